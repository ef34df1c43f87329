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

/// Solves a problem of any class.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    route(problem, Context::new(options, route))
}

/// Classifies a problem, transforms it, chooses a back end, runs it, verifies the answer and maps it
/// back. A transformed problem takes the same way, as does any that a stage needs solved.
fn route(problem: &Problem, mut context: Context) -> Result<Outcome> {
    let class = classify::classify(problem);

    match transform::next_that_applies(problem, class, &mut context)? {
        Some(Applied::Transformed(transformation)) => {
            let options = transformation.options(context.options);
            let outcome = route(transformation.problem(), context.with(&options));
            return transformation.undo(outcome, context);
        }
        Some(Applied::Settled(outcome)) => return Ok(outcome),
        None => {}
    }

    let choice = match choose::backend(problem, class, context.options)? {
        Ok(choice) => choice,
        Err(limit) => return Ok(Outcome::Stopped(limit)),
    };
    run::until_verified(problem, &choice, context, |claim, is_last| {
        verify::claim(problem, claim, &choice.abilities, is_last, context)
    })
}
