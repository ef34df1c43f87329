//! The simplex method and branch and bound in extended precision, for what doubles cannot settle.
//! They are many times slower than the usual ones, so each call has a budget of operations.

mod lp;
mod lu;
mod real;
mod search;
mod simplex;

use super::{Basis, Options, Outcome, check};
use crate::Problem;
use lp::{Lp, Stop};
use search::Search;
use simplex::End;

/// The budget for making sure of an answer, and for finding one when there is no other way. An
/// optimised build does about 50 million operations a second.
pub(crate) const QUICK: u64 = 20_000_000;
pub(crate) const THOROUGH: u64 = 1_000_000_000;

/// Solves an LP again from the statuses at which the usual method made its `claim`, if it made one.
/// Nothing if the budget does not suffice.
pub(crate) fn review_lp(
    problem: &Problem,
    options: &Options,
    claim: Option<&Outcome>,
    start: Option<&Basis>,
    budget: u64,
) -> Option<Outcome> {
    let outcome = solve_lp(problem, options, start, budget)?;
    let (Some(Outcome::Infeasible(Some(proof))), Outcome::Solved(_) | Outcome::Unbounded(_)) =
        (claim, &outcome)
    else {
        return Some(outcome);
    };
    // The optimum may lie far out where other points do not, so it is no witness.
    Some(
        match solve_lp(&problem.feasibility(), options, start, budget)? {
            Outcome::Solved(point)
                if check::escapes_by_rounding(problem, proof.clone(), &point.column_levels) =>
            {
                Outcome::Infeasible(Some(proof.clone()))
            }
            _ => outcome,
        },
    )
}

fn solve_lp(
    problem: &Problem,
    options: &Options,
    start: Option<&Basis>,
    budget: u64,
) -> Option<Outcome> {
    let mut lp = Lp::new(problem, options, start, budget);
    match lp.solve(None) {
        Ok(End::Optimal(vertex)) => Some(lp.answer(&vertex).into()),
        Ok(End::Infeasible(proof)) => Some(Outcome::Infeasible(Some(proof))),
        Ok(End::Unbounded(ray)) => Some(Outcome::Unbounded(ray)),
        Err(Stop::Limit(limit)) => Some(Outcome::Stopped(limit)),
        Ok(End::Cutoff) | Err(Stop::GivenUp) => None,
    }
}

/// Solves a MIP, from its starting levels if they are a solution. Nothing if the budget does not suffice.
pub(crate) fn solve_mip(problem: &Problem, options: &Options, budget: u64) -> Option<Outcome> {
    Search::new(Lp::new(problem, options, None, budget)).run()
}
