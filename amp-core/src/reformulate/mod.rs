//! Logic and nonlinear terms rewritten as linear rows.

use crate::solvers::Outcome;
use crate::{Options, Problem, Result};

/// Solves a problem, through a transformation where one applies.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    crate::nonlinear::solve(problem, options)
}
