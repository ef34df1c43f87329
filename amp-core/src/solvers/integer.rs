//! Judging and completing what a back end says of an integer problem.

use super::session::{Session, Verdict};
use super::{Answer, Options, Outcome, Solver, Status, check, run};
use crate::error::Limit;
use crate::text::number;
use crate::{Problem, Result};

/// The widest relative gap of a solution that is called optimal.
const OPTIMAL_GAP: f64 = 1e-6;
/// The nodes spent on looking for a point where another solver saw none.
const SECOND_OPINION_NODES: u64 = 200;

impl Session<'_> {
    /// On the `last` attempt a point that falls short of its bound is kept, as merely feasible.
    pub(super) fn judge_integer(
        &self,
        problem: &Problem,
        claim: Outcome,
        last: bool,
    ) -> Result<Verdict> {
        let embedded = matches!(self.solver, Solver::Embedded);
        match claim {
            Outcome::Solved(answer) => self.complete(problem, &answer, last),
            Outcome::Infeasible(proof) => {
                match proof.and_then(|proof| check::infeasibility(problem, proof)) {
                    None if !embedded => {
                        self.without_integer_optimum(problem, Some(SECOND_OPINION_NODES))
                    }
                    proof => Ok(Ok(Outcome::Infeasible(proof))),
                }
            }
            // The embedded search says so only when it holds an integer point.
            Outcome::Unbounded(ray) if embedded => match check::ray(problem, ray) {
                Some(ray) => Ok(Ok(Outcome::Unbounded(ray))),
                None => self.find_ray(problem),
            },
            Outcome::Unbounded(_) => self.without_integer_optimum(problem, None),
            stopped @ Outcome::Stopped(_) => Ok(Ok(stopped)),
        }
    }

    /// A problem with an integer point is unbounded exactly if its relaxation is. If the search for
    /// a point ends after `doubt` nodes, the back end's word that there is none stands.
    fn without_integer_optimum(&self, problem: &Problem, doubt: Option<u64>) -> Result<Verdict> {
        let unbounded = self.find_ray(problem)?;
        let doubt = doubt.filter(|_| unbounded.is_err());
        let mut options = self.helper_options();
        options.node_limit = doubt.or(options.node_limit);
        Ok(match run(&problem.feasibility(), &options)? {
            Outcome::Solved(_) => unbounded,
            Outcome::Stopped(_) if doubt.is_some() => Ok(Outcome::Infeasible(None)),
            outcome => Ok(outcome),
        })
    }

    /// Makes the integer levels exact, and takes all other figures from the problem with them fixed.
    fn complete(&self, problem: &Problem, claim: &Answer, last: bool) -> Result<Verdict> {
        let failed = |flaw| match claim.status {
            Status::Feasible(limit) if last => Ok(Ok(Outcome::Stopped(limit))),
            _ => Ok(Err(flaw)),
        };
        let fixed = match self.fix_integers(problem, &claim.column_levels) {
            Ok(fixed) => fixed,
            Err(flaw) => return failed(flaw),
        };
        // No limits here: a search that was stopped still owes the user its best point.
        let options = Options::new()
            .feasibility_tolerance(self.options.feasibility_tolerance)
            .optimality_tolerance(self.options.optimality_tolerance);
        let mut answer = match run(&fixed, &options)? {
            Outcome::Solved(answer) => answer,
            unbounded @ Outcome::Unbounded(_) => return Ok(Ok(unbounded)),
            _ => {
                return failed(
                    "the rows cannot hold once its integer levels are made exact".into(),
                );
            }
        };
        (answer.iterations, answer.nodes) = (claim.iterations, claim.nodes);
        let proved = claim.status == Status::Optimal;
        let bound = claim
            .bound
            .or(proved.then_some(claim.objective))
            .filter(|bound| !bound.is_nan());
        let gap = bound.map_or(f64::INFINITY, |bound| {
            problem.sense.sign() * (answer.objective - bound) / answer.objective.abs().max(1.0)
        });
        let mismatch = || {
            let bound = number(bound.unwrap_or(f64::NAN));
            format!(
                "its point has the objective {}, and its bound is {bound}",
                number(answer.objective)
            )
        };
        if gap < -10.0 * OPTIMAL_GAP || (proved && !last && gap > OPTIMAL_GAP + self.options.gap) {
            return Ok(Err(mismatch()));
        }
        answer.status = if proved && gap > OPTIMAL_GAP {
            Status::Feasible(Limit::Gap)
        } else {
            claim.status
        };
        answer.bound = if gap < 1e-12 {
            Some(answer.objective)
        } else {
            bound.filter(|bound| bound.is_finite())
        };
        Ok(Ok(Outcome::Solved(answer)))
    }

    fn fix_integers(&self, problem: &Problem, levels: &[f64]) -> Result<Problem, check::Flaw> {
        check::lengths("levels", levels, problem.columns())?;
        let slack = 10.0 * self.options.integer_tolerance.max(1e-6);
        let mut fixed = problem.relaxation();
        let (lower, upper) = (&mut *fixed.column_lower, &mut *fixed.column_upper);
        for column in problem.integers.iter().map(|&column| column as usize) {
            // Adding zero turns -0 into 0.
            let whole = levels[column].round() + 0.0;
            let within = lower[column] - 1e-6 <= whole && whole <= upper[column] + 1e-6;
            if !within || (levels[column] - whole).abs() > slack {
                let name = problem.column_names.name(column);
                return Err(format!(
                    "{name} is {}, not a whole number within its bounds",
                    levels[column]
                ));
            }
            (lower[column], upper[column]) = (whole, whole);
        }
        Ok(fixed)
    }
}
