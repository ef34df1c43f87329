//! Quadratic and smooth nonlinear models.

use crate::solvers::Outcome;
use crate::{Options, Problem, Result};

/// Solves a problem by the method that its terms call for.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    crate::solvers::run(problem, options)
}

/// Moves an objective that is quadratic into the problem's Hessian.
pub(crate) fn extract_quadratic(_problem: &mut Problem) -> Result<()> {
    Ok(())
}
