//! Nothing that a back end claims is taken on trust. [`check`](crate::solvers::check) does the
//! arithmetic; this stage decides what to check, and finds the proofs that a back end lacks.

mod continuous;
mod integer;
mod local;
mod no_optimum;

use super::context::Context;
use crate::solvers::check::Flaw;
use crate::solvers::{Abilities, Outcome};
use crate::{Problem, Result};
pub(super) use no_optimum::without_optimum;

/// An outcome that passed its check, or what was wrong with the claim.
pub(super) type Verdict = Result<Outcome, Flaw>;

/// Judges a claim by the user's tolerances, however tight those of the attempt were.
pub(super) fn claim(
    problem: &Problem,
    claim: Outcome,
    abilities: &Abilities,
    is_last: bool,
    context: Context,
) -> Result<Verdict> {
    if abilities.is_local {
        local::claim(problem, claim, context.options)
    } else if problem.integers.is_empty() {
        continuous::claim(problem, claim, abilities, context)
    } else {
        integer::claim(problem, claim, abilities, is_last, context)
    }
}
