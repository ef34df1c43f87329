//! One solve: the choice of a back end, and the attempts that it gets.

use std::borrow::Cow;

use super::check::{Flaw, Tolerances};
use super::{Basis, Method, Options, Outcome, Progress, Solver, convexity};
use crate::{Error, Problem, Result};

/// Picks a back end for an LP, MIP, QP or cone problem, runs it and checks what it says.
pub(crate) fn run(problem: &Problem, options: &Options) -> Result<Outcome> {
    if let Some(basis) = &options.basis {
        return run_from(problem, options, Some(basis));
    }
    let start = options
        .warm_start
        .as_ref()
        .and_then(|start| start.basis_for(problem));
    run_from(problem, options, start.as_ref())
}

/// Like [`run`], from a basis given by position.
fn run_from(problem: &Problem, options: &Options, start: Option<&Basis>) -> Result<Outcome> {
    if options.relax && !problem.integers.is_empty() {
        return run_from(&problem.relaxation(), options, start);
    }
    let session = Session {
        solver: Solver::choose(problem, options)?,
        options,
        tolerances: Tolerances::new(options),
    };
    convexity::require(problem)?;
    if let Some(limit) = options.interruption() {
        return Ok(Outcome::Stopped(limit));
    }
    options.monitor.note(format_args!(
        "{}: {} rows, {} columns ({} integer), {} nonzeros; solving with {}",
        problem.name(),
        problem.rows(),
        problem.columns(),
        problem.integers.len(),
        problem.nonzeros(),
        session.solver.backend()?.name()
    ));
    let outcome = if problem.has_crossed_bounds() {
        Outcome::Infeasible(None)
    } else if let Some(wider) = problem.with_separate_cones() {
        problem.narrow(session.solve(&wider, None)?)
    } else {
        session.solve(problem, start)?
    };
    session.report(&outcome);
    Ok(outcome)
}

pub(super) struct Session<'a> {
    pub solver: Solver,
    pub options: &'a Options,
    /// What an answer must meet, however tight a later attempt's own tolerances are.
    pub tolerances: Tolerances,
}

/// An outcome that passed its check, or what was wrong with it.
pub(super) type Verdict = Result<Outcome, Flaw>;

impl Session<'_> {
    fn solve(&self, problem: &Problem, start: Option<&Basis>) -> Result<Outcome> {
        let backend = self.solver.backend()?;
        // Clarabel has settings of its own to go through.
        let attempts = if matches!(self.solver, Solver::Clarabel) {
            1
        } else {
            3
        };
        let mut flaw = Flaw::new();
        for attempt in 0..attempts {
            let last = attempt + 1 == attempts;
            let options = self.safer(attempt);
            let verdict = match backend.solve(problem, &options, start.filter(|_| attempt == 0)) {
                Ok(Outcome::Stopped(limit)) => Ok(Outcome::Stopped(limit)),
                Ok(claim) if problem.integers.is_empty() => {
                    self.judge_continuous(problem, claim)?
                }
                Ok(claim) => self.judge_integer(problem, claim, last)?,
                Err(Error::Solver(cause)) => Err(cause),
                Err(error) => return Err(error),
            };
            match verdict {
                Ok(outcome) => return Ok(outcome),
                Err(found) => flaw = found,
            }
            self.options
                .monitor
                .note(format_args!("answer rejected: {flaw}"));
            if let Some(limit) = self.options.interruption() {
                return Ok(Outcome::Stopped(limit));
            }
        }
        if matches!(self.solver, Solver::Clarabel) && problem.cones.is_empty() {
            // Interior point methods stall on problems at the edge of having an optimum.
            if problem.is_linear() {
                self.options
                    .monitor
                    .note(format_args!("finishing with the simplex method"));
                return run(problem, &self.helper_options());
            } else if let Ok(outcome) = self.without_optimum(problem, Vec::new())? {
                return Ok(outcome);
            }
        }
        Err(Error::Solver(format!(
            "{} gave no answer that passes the check against the model: {flaw}. Bring the largest and smallest coefficients closer together, or try another solver",
            backend.name()
        )))
    }

    /// The options of each attempt: as given; tighter and without presolve; then by another method.
    fn safer(&self, attempt: u32) -> Cow<'_, Options> {
        if attempt == 0 {
            return Cow::Borrowed(self.options);
        }
        let mut options = self.options.clone().presolve(false);
        for tolerance in [
            &mut options.feasibility_tolerance,
            &mut options.optimality_tolerance,
            &mut options.integer_tolerance,
        ] {
            *tolerance = tolerance.min(if attempt == 1 { 1e-9 } else { 1e-10 });
        }
        if attempt > 1 {
            options.method = match options.method {
                Method::PrimalSimplex | Method::InteriorPoint => Method::DualSimplex,
                _ => Method::PrimalSimplex,
            };
        }
        Cow::Owned(options)
    }

    /// The options for a solve that checks or completes the back end's answer.
    pub(super) fn helper_options(&self) -> Options {
        let options = self.options.inner();
        options.solver(Solver::Automatic).method(Method::Automatic)
    }

    fn report(&self, outcome: &Outcome) {
        let monitor = &self.options.monitor;
        match outcome {
            Outcome::Solved(answer) => {
                let progress = Progress {
                    iterations: answer.iterations,
                    nodes: answer.nodes,
                    objective: Some(answer.objective),
                    bound: answer.bound,
                };
                monitor.report(self.options.deadline(), &progress, true);
                monitor.note(format_args!("status: {:?}", answer.status));
            }
            Outcome::Infeasible(_) => monitor.note(format_args!("status: infeasible")),
            Outcome::Unbounded(_) => monitor.note(format_args!("status: unbounded")),
            Outcome::Stopped(limit) => monitor.note(format_args!("status: {limit}")),
        }
    }
}
