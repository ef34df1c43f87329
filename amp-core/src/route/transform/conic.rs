//! A convex problem of products and square roots, solved as one with second-order cones.

use super::{Applied, Transformation};
use crate::calculus::conic::{Sizes, rewrite};
use crate::calculus::terms::{owner_name, owners};
use crate::problem::expression::{Expressions, Term};
use crate::route::classify::Class;
use crate::route::context::Context;
use crate::solvers::local::{Smooth, newton};
use crate::solvers::watchdog::watch;
use crate::solvers::{Answer, Outcome, convexity};
use crate::{Error, Options, Problem, Result, Status};

/// The most second derivatives of nested terms that polishing may take on.
const POLISHABLE: usize = 250_000;

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    let Some(arena) = original.nonlinear_terms() else {
        return Ok(None);
    };
    if class.has_integers || context.options.method.is_local() {
        return Ok(None);
    }
    let Ok(cones) = rewrite(original, arena, Sizes::Guessed(1.0)) else {
        return Ok(None);
    };
    match convexity::wrong_curvature(&cones, context.options) {
        Ok(None) => Applied::by(Conic {
            original,
            arena,
            cones,
        }),
        Ok(Some(_)) => Ok(None),
        Err(limit) => Ok(Some(Applied::Settled(Outcome::Stopped(limit)))),
    }
}

/// In words, what keeps a problem from being solved with cones.
pub(in crate::route) fn obstacle(problem: &Problem, options: &Options) -> Option<String> {
    match rewrite(problem, problem.nonlinear_terms()?, Sizes::Guessed(1.0)) {
        Ok(cones) => {
            let column = convexity::wrong_curvature(&cones, options).ok()??;
            Some(convexity::describe(&cones, column))
        }
        Err(obstacle) => Some(obstacle),
    }
}

struct Conic<'a> {
    original: &'a Problem,
    arena: &'a Expressions,
    cones: Problem,
}

impl Transformation for Conic<'_> {
    fn problem(&self) -> &Problem {
        &self.cones
    }

    fn undo(self: Box<Self>, mut outcome: Result<Outcome>, context: Context) -> Result<Outcome> {
        let (problem, arena, options) = (self.original, self.arena, context.options);
        for factor in [1e4, 1e8, 1e-4] {
            if let Err(Error::Solver(_)) = outcome
                && let Ok(rescaled) = rewrite(problem, arena, Sizes::Guessed(factor))
            {
                outcome = context.solve(&rescaled);
            }
        }
        let mut outcome = outcome?.restricted_to(problem);
        let mut may_rescale = true;
        while let Outcome::Solved(answer) = &mut outcome {
            if answer.status == Status::Optimal && second_derivatives(arena) <= POLISHABLE {
                let rough = answer.clone();
                let polish = move |problem: &Problem, _: &Options| polished(problem, &rough);
                if let Some(polished) = watch(problem, options, polish).unwrap_or(Ok(None))? {
                    return Ok(Outcome::Solved(polished));
                }
            }
            let Some(row) = missed_row(problem, arena, answer, options.feasibility_tolerance)
            else {
                break;
            };
            // A cone whose squares are far larger than was guessed is met only loosely.
            let rescaled = rewrite(problem, arena, Sizes::At(&answer.column_levels)).ok();
            let Some(rescaled) = rescaled.filter(|_| std::mem::take(&mut may_rescale)) else {
                return Err(Error::Solver(format!(
                    "the cone solver's answer does not meet {} accurately. Choose units that bring its terms nearer to 1",
                    owner_name(problem, Some(row))
                )));
            };
            outcome = context.solve(&rescaled)?.restricted_to(problem);
        }
        Ok(outcome)
    }
}

/// On a curved boundary, levels are only as exact as the square root of the solver's gap.
fn polished(problem: &Problem, answer: &Answer) -> Result<Option<Box<Answer>>> {
    let mut smooth = Smooth::new(problem)?;
    let polished = smooth
        .defined_at(answer.column_levels.clone())
        .and_then(|mut point| {
            point.row_marginals.clone_from(&answer.row_marginals);
            newton::polish(&mut smooth, &point)
        });
    Ok(polished.map(|polished| smooth.answer(polished.point, Status::Optimal, answer.iterations)))
}

/// A row that the answer does not meet, for the size of its terms.
fn missed_row(
    problem: &Problem,
    arena: &Expressions,
    answer: &Answer,
    tolerance: f64,
) -> Option<usize> {
    let is_missed = |&(row, terms): &(usize, &[Term])| {
        let level = answer.row_levels[row];
        let size = terms.iter().map(|term| {
            arena
                .terms_value(&[*term], &|column| answer.column_levels[column as usize])
                .abs()
        });
        let miss = (problem.row_lower[row] - level).max(level - problem.row_upper[row]);
        miss > 10.0 * tolerance * size.sum::<f64>().max(1.0)
    };
    arena.rows().find(is_missed).map(|(row, _)| row)
}

fn second_derivatives(arena: &Expressions) -> usize {
    let terms = owners(arena).flat_map(|(_, terms)| terms);
    terms
        .map(|term| arena.columns(&[*term]).len())
        .filter(|&count| count > 8)
        .map(|count| count.saturating_pow(2))
        .fold(0, usize::saturating_add)
}
