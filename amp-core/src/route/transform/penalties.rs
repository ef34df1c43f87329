//! An interior point method cannot see ordinary costs beside a penalty, so a quadratic or cone problem
//! is tried with lower penalties first.

use super::{Applied, Transformation};
use crate::route::classify::{Algebra, Class};
use crate::route::context::Context;
use crate::solvers::hazards::penalties::Lowered;
use crate::solvers::{Answer, Outcome};
use crate::{Problem, Result};

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    _: Context,
) -> Result<Option<Applied<'a>>> {
    let is_curved = matches!(class.algebra, Algebra::Quadratic | Algebra::Conic);
    match is_curved.then(|| Lowered::of(original)).flatten() {
        Some(lowered) => Applied::by(Penalties { original, lowered }),
        None => Ok(None),
    }
}

struct Penalties<'a> {
    original: &'a Problem,
    lowered: Lowered,
}

impl Transformation for Penalties<'_> {
    fn problem(&self) -> &Problem {
        &self.lowered.problem
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, context: Context) -> Result<Outcome> {
        match outcome {
            Ok(Outcome::Solved(mut answer)) if self.lowered.is_unpaid(&answer.column_levels) => {
                for &column in &self.lowered.columns {
                    answer.column_levels[column] = 0.0;
                    answer.column_marginals[column] +=
                        self.original.cost[column] - self.lowered.problem.cost[column];
                }
                let levels = answer.column_levels.clone();
                answer.objective =
                    Answer::new(self.original, answer.status, levels, Vec::new()).objective;
                Ok(Outcome::Solved(answer))
            }
            Ok(Outcome::Infeasible(_) | Outcome::Stopped(_)) => outcome,
            _ => context.solve(self.original),
        }
    }
}
