//! Other problems to solve in the place of the given one, each with its way back.

mod cones;
pub(super) mod conic;
mod far_bounds;
mod fixed_columns;
mod fraction;
mod penalties;
mod reformulated;
mod relaxation;
mod scaling;

use std::borrow::Cow;

use super::classify::Class;
use super::context::Context;
use crate::solvers::Outcome;
use crate::{Options, Problem, Result};

/// Every transformation, in the order in which they are tried. The problem that one makes is
/// offered only to those after it.
const TRANSFORMATIONS: &[Apply] = &[
    reformulated::apply,
    relaxation::apply,
    fraction::apply,
    conic::apply,
    cones::apply,
    fixed_columns::apply,
    far_bounds::apply,
    penalties::apply,
    scaling::apply,
];

/// Nothing if the transformation does not apply to the problem.
type Apply = for<'a> fn(&'a Problem, Class, Context) -> Result<Option<Applied<'a>>>;

/// A problem that stands for another.
pub(super) trait Transformation {
    /// The problem to solve.
    fn problem(&self) -> &Problem;

    /// The options to solve it with.
    fn options<'a>(&self, options: &'a Options) -> Cow<'a, Options> {
        Cow::Borrowed(options)
    }

    /// The original problem's outcome, given that of [`Transformation::problem`]. It may solve again.
    fn undo(self: Box<Self>, outcome: Result<Outcome>, context: Context) -> Result<Outcome>;
}

pub(super) enum Applied<'a> {
    Transformed(Box<dyn Transformation + 'a>),
    /// Preparing the transformation has shown the outcome.
    Settled(Outcome),
}

impl<'a> Applied<'a> {
    fn by(transformation: impl Transformation + 'a) -> Result<Option<Self>> {
        Ok(Some(Applied::Transformed(Box::new(transformation))))
    }
}

pub(super) fn next_that_applies<'a>(
    problem: &'a Problem,
    class: Class,
    context: &mut Context,
) -> Result<Option<Applied<'a>>> {
    for apply in &TRANSFORMATIONS[context.tried..] {
        context.tried += 1;
        if let Some(applied) = apply(problem, class, *context)? {
            return Ok(Some(applied));
        }
    }
    Ok(None)
}
