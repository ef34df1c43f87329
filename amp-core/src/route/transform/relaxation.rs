//! [`Options::relax`](crate::Options::relax): the problem without integrality.

use super::{Applied, Transformation};
use crate::route::classify::Class;
use crate::route::context::Context;
use crate::solvers::Outcome;
use crate::{Problem, Result};

pub(super) fn apply<'a>(
    problem: &'a Problem,
    class: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    if !(class.has_integers && context.options.relax) {
        return Ok(None);
    }
    Applied::by(Relaxation(problem.relaxation()))
}

struct Relaxation(Problem);

impl Transformation for Relaxation {
    fn problem(&self) -> &Problem {
        &self.0
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, _: Context) -> Result<Outcome> {
        outcome
    }
}
