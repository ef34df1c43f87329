//! An LP: the simplex method in doubles and, where that leans on a tolerance, in extended precision.

use crate::solvers::check::{self, Tolerances};
use crate::solvers::{Basis, Outcome, Status, precise, simplex};
use crate::{Options, Problem, Result};

/// Up to this many rows or columns, whichever are fewer, and this many nonzeros, every answer is made
/// exact. A larger problem's is only if it fails the check.
const SMALL: (usize, usize) = (200, 20_000);

pub(super) fn solve(
    problem: &Problem,
    options: &Options,
    start: Option<&Basis>,
) -> Result<Outcome> {
    let (outcome, basis) = simplex::solve_to_basis(problem, options, start);
    let is_small =
        problem.rows().min(problem.columns()) <= SMALL.0 && problem.nonzeros() <= SMALL.1;
    let is_settled = match &outcome {
        Ok(Outcome::Stopped(_)) => true,
        Ok(Outcome::Solved(answer)) if answer.status != Status::Optimal => true,
        Ok(outcome) => !(is_small || options.is_retry) || check::is_exact(problem, outcome),
        Err(_) => false,
    };
    if is_settled {
        return outcome;
    }
    let (basis, iterations) = match &outcome {
        Ok(Outcome::Solved(answer)) => (answer.basis.as_ref(), answer.iterations),
        _ => (basis.as_ref(), 0),
    };
    let budget = if options.is_retry {
        precise::THOROUGH / 4
    } else {
        precise::QUICK
    };
    let passes = |outcome: &Result<Outcome>| match outcome {
        Ok(Outcome::Solved(answer)) => {
            check::answer(problem, &mut answer.clone(), Tolerances::new(options)).is_ok()
        }
        _ => false,
    };
    match precise::review_lp(problem, options, outcome.as_ref().ok(), basis, budget) {
        Some(Outcome::Solved(mut answer)) => {
            answer.iterations += iterations;
            Ok(Outcome::Solved(answer))
        }
        Some(Outcome::Stopped(_)) if passes(&outcome) => outcome,
        Some(exact) => Ok(exact),
        None => outcome,
    }
}
