//! The embedded simplex method: sparse, revised and bounded, dual and primal. See Koberstein, *The
//! Dual Simplex Method, Techniques for a Fast and Stable Implementation* (2005).

mod crash;
mod driver;
mod dual;
mod engine;
mod interrupt;
mod limits;
mod lu;
mod presolve;
mod primal;
mod ratio;
mod refinement;
mod results;
mod scaled;
mod sparse;
mod state;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use engine::Engine;
pub(crate) use interrupt::Interrupt;
pub(crate) use limits::{End, Limits};
pub(crate) use state::Snapshot;

use super::{Answer, Basis, Options, Outcome, Status};
use super::{Method, Progress};
use crate::error::Limit;
use crate::{Error, Problem, Result};
use interrupt::Grace;

/// The share of the feasibility tolerance that an answer may use up.
pub(crate) const FEASIBILITY_SHARE: f64 = 0.02;
const NUMERICAL_FAILURE: &str = "the simplex method could not get past its rounding errors";

/// Solves the linear part of a problem, ignoring integrality. `start` may hold any statuses.
pub(crate) fn solve(
    problem: &Problem,
    options: &Options,
    start: Option<&Basis>,
) -> Result<Outcome> {
    solve_to_basis(problem, options, start).0
}

/// [`solve`], with the last basis if the outcome has none.
pub(crate) fn solve_to_basis(
    problem: &Problem,
    options: &Options,
    start: Option<&Basis>,
) -> (Result<Outcome>, Option<Basis>) {
    let grace = Grace::new(options);
    let mut run = Run {
        problem,
        options,
        interrupt: Interrupt::by(options),
        after_grace: Interrupt::by(&grace),
        iterations: 0,
        last_basis: None,
    };
    let outcome = match run.solve(start) {
        Ok(Some(outcome)) => Ok(outcome),
        Err(limit) => Ok(Outcome::Stopped(limit)),
        Ok(None) => Err(Error::Solver(NUMERICAL_FAILURE.into())),
    };
    (outcome, run.last_basis)
}

/// One solve, which may use an engine for the reduced problem and another for the original.
struct Run<'a> {
    problem: &'a Problem,
    options: &'a Options,
    interrupt: Interrupt<'a>,
    /// For the work of handing over a point that is already found.
    after_grace: Interrupt<'a>,
    iterations: u64,
    last_basis: Option<Basis>,
}

impl Run<'_> {
    /// Gives nothing after a numerical failure, and the limit if it stops without a feasible point.
    fn solve(&mut self, start: Option<&Basis>) -> Result<Option<Outcome>, Limit> {
        let (problem, options) = (self.problem, self.options);
        self.interrupt.check()?;
        // The user's scales are for the problem as stated.
        let may_reduce = options.presolve
            && start.is_none()
            && problem.row_scale.is_empty()
            && problem.column_scale.is_empty();
        let postsolved = if may_reduce {
            self.solve_reduced()?
        } else {
            None
        };
        let mut engine;
        if let Some(basis) = postsolved {
            engine = Engine::try_of(problem, self.after_grace)?;
            engine.set_basis(&basis);
            engine.refactor(self.after_grace)?;
        } else {
            engine = Engine::try_of(problem, self.interrupt)?;
            match start {
                Some(basis) => engine.set_basis(basis),
                None => self.crash(&mut engine)?,
            }
        }
        let end = self.on(&mut engine, 0.0, |engine, limits| {
            optimize(engine, limits, options)
        });
        if !matches!(end, End::Optimal | End::Stopped(_)) {
            self.last_basis = Some(engine.basis());
        }
        let status = match end {
            End::Optimal => Status::Optimal,
            End::Infeasible => {
                engine.refine_proof();
                return Ok(Some(Outcome::Infeasible(engine.farkas())));
            }
            End::Unbounded => return Ok(Some(Outcome::Unbounded(engine.ray()))),
            End::IterationLimit if options.iteration_limit.is_some() => {
                Status::Feasible(Limit::Iterations)
            }
            End::Stopped(limit) => Status::Feasible(limit),
            End::IterationLimit | End::Cutoff | End::NumericalFailure => return Ok(None),
        };
        if let Status::Feasible(limit) = status {
            self.require_feasible(&mut engine, limit)?;
        }
        Ok(Some(answer(self, &engine, status).into()))
    }

    /// Presolves and solves, and gives the basis that the original is to start from.
    fn solve_reduced(&mut self) -> Result<Option<Basis>, Limit> {
        let Some(mut reduced) = presolve::reduce(self.problem, self.interrupt)? else {
            return Ok(None);
        };
        self.crash(&mut reduced.engine)?;
        match self.on(&mut reduced.engine, reduced.offset, Engine::solve) {
            End::Optimal => {}
            End::IterationLimit => reduced.engine.evaluate(1, self.after_grace)?,
            // Postsolving and factoring the original are worth the time only for a feasible point.
            End::Stopped(limit) => self.require_feasible(&mut reduced.engine, limit)?,
            _ => return Ok(None),
        }
        reduced.basis(self.after_grace).map(Some)
    }

    fn crash(&self, engine: &mut Engine) -> Result<(), Limit> {
        engine.crash(self.options.method == Method::PrimalSimplex, self.interrupt)
    }

    /// Works out the point of an engine that stopped at `limit`, and fails unless it is feasible.
    fn require_feasible(&self, engine: &mut Engine, limit: Limit) -> Result<(), Limit> {
        engine.evaluate(1, self.after_grace)?;
        engine.refine();
        if engine.violations().0 > self.options.feasibility_tolerance {
            return Err(limit);
        }
        Ok(())
    }

    /// Runs a new engine within what is left of the limits. `offset` is missing from its objective.
    fn on(
        &mut self,
        engine: &mut Engine,
        offset: f64,
        solve: impl FnOnce(&mut Engine, &mut Limits<'_>) -> End,
    ) -> End {
        let Run {
            problem,
            options,
            interrupt,
            iterations: before,
            ..
        } = *self;
        let mut poll = |iterations: u64, objective: f64| {
            let objective = Some(problem.offset + problem.sense.sign() * (objective + offset));
            options.report(Progress {
                iterations: before + iterations,
                objective,
                ..Progress::default()
            })
        };
        let primal = match options.method {
            Method::PrimalSimplex => Some(true),
            Method::DualSimplex => Some(false),
            _ => None,
        };

        // Only a solve that cycles takes this many.
        let endless = 100_000 + 200 * (problem.rows() + problem.columns()) as u64;
        let iterations = options
            .iteration_limit
            .map_or(endless, |limit| limit.saturating_sub(before));
        (engine.primal_tolerance, engine.dual_tolerance) =
            (options.feasibility_tolerance, options.optimality_tolerance);
        let end = solve(
            engine,
            &mut Limits {
                iterations,
                poll: Some(&mut poll),
                interrupt,
                primal,
                ..Limits::default()
            },
        );
        self.iterations += engine.iterations();
        end
    }
}

/// Solves, then tightens the engine's tolerances until the unscaled answer is well within the user's.
fn optimize(engine: &mut Engine, limits: &mut Limits<'_>, options: &Options) -> End {
    const TIGHTEST: f64 = 1e-11;
    let (allowed, mut end) = (limits.iterations, engine.solve(limits));
    while end == End::Optimal {
        if engine.state.lu.updates() >= 20 {
            // If there is no time for fresh factors, the updated ones serve.
            let _ = engine.refactor(limits.interrupt);
        }
        engine.recompute(1);
        engine.refine();
        let (primal, dual) = engine.violations();
        let tighten = |tolerance: &mut f64, is_violated: bool| {
            let can = is_violated && *tolerance > TIGHTEST;
            *tolerance /= if can { 30.0 } else { 1.0 };
            can
        };
        let tightened = tighten(
            &mut engine.primal_tolerance,
            primal > FEASIBILITY_SHARE * options.feasibility_tolerance,
        ) | tighten(
            &mut engine.dual_tolerance,
            dual > 0.2 * options.optimality_tolerance,
        );
        if !tightened {
            break;
        }
        let fallback = (primal <= options.feasibility_tolerance
            && dual <= options.optimality_tolerance)
            .then(|| engine.state.clone());
        (limits.iterations, limits.primal) = (allowed.saturating_sub(engine.iterations), None);
        end = engine.solve(limits);
        if let (End::NumericalFailure | End::IterationLimit | End::Stopped(_), Some(snapshot)) =
            (end, fallback)
        {
            engine.restore(&snapshot);
            return End::Optimal;
        }
    }
    end
}

fn answer(run: &Run<'_>, engine: &Engine, status: Status) -> Answer {
    let problem = run.problem;
    let variables = 0..engine.columns() + engine.rows();
    // Adding zero turns -0 into 0.
    let mut column_levels: Vec<f64> = variables
        .clone()
        .map(|variable| engine.value(variable) + 0.0)
        .collect();
    let mut column_marginals: Vec<f64> = variables
        .map(|variable| problem.sense.sign() * engine.reduced_cost(variable) + 0.0)
        .collect();
    let (row_levels, row_marginals) = (
        column_levels.split_off(engine.columns()),
        column_marginals.split_off(engine.columns()),
    );
    let objective = problem.offset
        + problem
            .cost()
            .iter()
            .zip(&column_levels)
            .map(|(cost, level)| cost * level)
            .sum::<f64>();
    Answer {
        status,
        objective,
        column_levels,
        column_marginals,
        row_levels,
        row_marginals,
        basis: Some(engine.basis()),
        bound: None,
        iterations: run.iterations,
        nodes: 0,
    }
}
