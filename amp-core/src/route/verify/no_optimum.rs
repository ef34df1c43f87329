//! Proofs of infeasibility and unboundedness, where a back end gave none that holds.

use super::Verdict;
use crate::route::context::Context;
use crate::solvers::{Outcome, Status, check};
use crate::{Problem, Result};

/// Proves a problem infeasible or unbounded. `ray` has been checked, or is empty.
pub(in crate::route) fn without_optimum(
    problem: &Problem,
    ray: Vec<f64>,
    context: Context,
) -> Result<Verdict> {
    match context.settle(&problem.feasibility())? {
        Outcome::Solved(_) if !ray.is_empty() => Ok(Ok(Outcome::Unbounded(ray))),
        Outcome::Solved(_) => find_ray(problem, context),
        outcome => Ok(Ok(outcome)),
    }
}

/// The unbounded outcome of a problem that is known to be feasible.
pub(super) fn find_ray(problem: &Problem, context: Context) -> Result<Verdict> {
    let flaw = || "it found no optimum, but the model is feasible and bounded".into();
    Ok(match context.settle(&problem.directions())? {
        Outcome::Solved(best) => match (check::ray(problem, best.column_levels), best.status) {
            (Some(ray), _) => Ok(Outcome::Unbounded(ray)),
            (None, Status::Feasible(limit)) => Ok(Outcome::Stopped(limit)),
            (None, _) => Err(flaw()),
        },
        stopped @ Outcome::Stopped(_) => Ok(stopped),
        _ => Err(flaw()),
    })
}
