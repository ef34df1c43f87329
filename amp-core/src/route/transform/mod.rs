//! Other problems to solve in the place of the given one, each with its way back.

mod cones;
pub(super) mod conic;
mod fraction;
mod reformulated;
mod relaxation;

use super::classify::Class;
use super::context::Context;
use crate::solvers::Outcome;
use crate::{Problem, Result};

/// Every transformation, in the order in which they are tried. None may apply to its own result.
const TRANSFORMATIONS: &[Apply] = &[
    reformulated::apply,
    relaxation::apply,
    fraction::apply,
    conic::apply,
    cones::apply,
];

/// Nothing if the transformation does not apply to the problem.
type Apply = for<'a> fn(&'a Problem, Class, Context) -> Result<Option<Applied<'a>>>;

/// A problem that stands for another.
pub(super) trait Transformation {
    /// The problem to solve.
    fn problem(&self) -> &Problem;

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

pub(super) fn first_that_applies<'a>(
    problem: &'a Problem,
    class: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    let mut tried = TRANSFORMATIONS.iter();
    tried
        .find_map(|apply| apply(problem, class, context).transpose())
        .transpose()
}
