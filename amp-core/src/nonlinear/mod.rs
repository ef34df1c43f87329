//! Quadratic and smooth nonlinear models.

use crate::solvers::Outcome;
use crate::{Options, Problem, Result};

/// Solves a problem by the method that its terms call for.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    crate::solvers::run(problem, options)
}
