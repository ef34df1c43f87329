//! The one way from a problem to a verified outcome. Each stage has a module.

mod choose;
mod classify;
mod context;
mod run;
mod transform;
mod verify;

use crate::solvers::Outcome;
use crate::{Options, Problem, Result};
use context::Context;
use transform::Applied;

/// Classifies a problem, transforms it, chooses a back end, runs it, verifies the answer and maps it
/// back. A transformed problem takes the same way, as does any that a stage needs solved.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let context = Context { options, solve };
    let class = classify::classify(problem);

    match transform::first_that_applies(problem, class, context)? {
        Some(Applied::Transformed(transformation)) => {
            let outcome = solve(transformation.problem(), options);
            return transformation.undo(outcome, context);
        }
        Some(Applied::Settled(outcome)) => return Ok(outcome),
        None => {}
    }

    let choice = match choose::backend(problem, class, options)? {
        Ok(choice) => choice,
        Err(limit) => return Ok(Outcome::Stopped(limit)),
    };
    run::until_verified(problem, &choice, context, |claim, is_last| {
        verify::claim(problem, claim, &choice.abilities, is_last, context)
    })
}
