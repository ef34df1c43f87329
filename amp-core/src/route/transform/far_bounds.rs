//! A far bound is left out until it is needed. People write 1e15 for "no limit", and a simplex method
//! that stands on such a bound has no digits left for the other numbers.

use super::{Applied, Transformation};
use crate::problem::row_entries;
use crate::route::classify::{Algebra, Class};
use crate::route::context::Context;
use crate::solvers::check::Activity;
use crate::solvers::{Outcome, Status};
use crate::{Error, Problem, Result};

/// A far bound is at least this, and this many times any bound below it.
const FAR: (f64, f64) = (1e8, 100.0);
/// After this many rounds, all bounds as near as a needed one come back with it.
const SELECTIVE_ROUNDS: usize = 4;

/// A far bound of a column or, counting on after the columns, of a row.
#[derive(Clone, Copy)]
struct Bound {
    variable: usize,
    value: f64,
    /// In units of the columns.
    distance: f64,
}

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    _: Context,
) -> Result<Option<Applied<'a>>> {
    let lists = [
        &original.column_lower,
        &original.column_upper,
        &original.row_lower,
        &original.row_upper,
    ];
    let is_large = |bound: &f64| bound.is_finite() && bound.abs() >= FAR.0;
    if class.algebra == Algebra::Nonlinear || !lists.iter().any(|list| list.iter().any(is_large)) {
        return Ok(None);
    }
    let columns = (0..original.columns()).map(|j| (lists[0][j], lists[1][j], 1.0));
    let rows = (0..original.rows()).map(|row| {
        let largest = row_entries(&original.matrix, row).fold(0f64, |most, a| most.max(a.1.abs()));
        (lists[2][row], lists[3][row], largest)
    });
    let (mut far, mut near) = (Vec::new(), 0f64);
    for (variable, (lower, upper, unit)) in columns.chain(rows).enumerate() {
        for (value, outwards) in [(lower, -1.0), (upper, 1.0)] {
            let distance = value.abs() / unit;
            if distance < FAR.0 {
                near = near.max(distance);
            } else if distance.is_finite() && outwards * value > 0.0 && lower < upper {
                far.push(Bound {
                    variable,
                    value,
                    distance,
                });
            }
        }
    }
    far.retain(|bound| bound.distance >= FAR.1 * near);
    if far.is_empty() {
        return Ok(None);
    }
    let mut relaxed = original.clone();
    far.iter()
        .for_each(|bound| bound.set(&mut relaxed, f64::INFINITY.copysign(bound.value)));
    Applied::by(FarBounds { relaxed, far })
}

impl Bound {
    fn set(&self, problem: &mut Problem, value: f64) {
        let columns = problem.columns();
        *match (self.variable.checked_sub(columns), self.value > 0.0) {
            (None, false) => &mut problem.column_lower[self.variable],
            (None, true) => &mut problem.column_upper[self.variable],
            (Some(row), false) => &mut problem.row_lower[row],
            (Some(row), true) => &mut problem.row_upper[row],
        } = value;
    }

    /// How far the variable is past `mark`, on the side of this bound, at these levels of the columns.
    fn past(&self, problem: &Problem, levels: &[f64], mark: f64) -> f64 {
        let above = match self.variable.checked_sub(problem.columns()) {
            None => levels[self.variable] - mark,
            Some(row) => Activity::new(problem, row, levels).above(mark),
        };
        self.value.signum() * above
    }
}

struct FarBounds {
    relaxed: Problem,
    /// Those that are still left out.
    far: Vec<Bound>,
}

impl FarBounds {
    /// The far bounds that stand in the way of an outcome.
    fn needed(&self, outcome: &Outcome) -> Vec<Bound> {
        let (far, problem) = (self.far.iter().copied(), &self.relaxed);
        match outcome {
            Outcome::Solved(answer) => far
                .filter(|bound| bound.past(problem, &answer.column_levels, bound.value) > 0.0)
                .collect(),
            // Only the first that the ray meets is sure to be needed.
            Outcome::Unbounded(ray) => {
                let speed = |bound: &Bound| bound.past(problem, ray, 0.0) / bound.value.abs();
                let fastest = far.clone().map(|bound| speed(&bound)).fold(0.0, f64::max);
                far.filter(|bound| fastest > 0.0 && speed(bound) >= 0.999 * fastest)
                    .collect()
            }
            Outcome::Infeasible(_) | Outcome::Stopped(_) => Vec::new(),
        }
    }
}

impl Transformation for FarBounds {
    fn problem(&self) -> &Problem {
        &self.relaxed
    }

    fn undo(
        mut self: Box<Self>,
        mut outcome: Result<Outcome>,
        context: Context,
    ) -> Result<Outcome> {
        for round in 0.. {
            let needed = match &outcome {
                Ok(outcome) => self.needed(outcome),
                // The bounds may be what keeps the problem within the solver's reach.
                Err(Error::Solver(_)) => self.far.clone(),
                Err(_) => Vec::new(),
            };
            if needed.is_empty() {
                break;
            }
            if let Ok(Outcome::Solved(answer)) = &outcome
                && let (Status::Feasible(_), Some(limit)) =
                    (answer.status, context.options.interruption())
            {
                return Ok(Outcome::Stopped(limit));
            }
            let furthest = needed
                .iter()
                .fold(0f64, |most, bound| most.max(bound.distance));
            let comes_back = |bound: &mut Bound| match round < SELECTIVE_ROUNDS {
                true => {
                    (needed.binary_search_by_key(&bound.variable, |other| other.variable)).is_ok()
                }
                false => bound.distance <= FAR.1 * furthest,
            };
            for bound in self.far.extract_if(.., comes_back) {
                bound.set(&mut self.relaxed, bound.value);
            }
            outcome = match (context.solve(&self.relaxed), outcome) {
                // The first failure is nearer to the cause.
                (Err(Error::Solver(_)), first @ Err(_)) => first,
                (again, _) => again,
            };
        }
        outcome
    }
}
