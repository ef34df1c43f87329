//! An objective that is a ratio of linear expressions.
//!
//! Charnes and Cooper's `t = scale / denominator` and `y = t x` make it an LP. With integers, or
//! where that LP ends at `t = 0`, Dinkelbach's method takes over from its value.

use super::{Applied, Transformation};
use crate::error::Limit;
use crate::problem::{Matrix, Values};
use crate::reformulate::draft::Sum;
use crate::reformulate::fraction::Fraction;
use crate::route::classify::Class;
use crate::route::context::Context;
use crate::solvers::{Answer, Outcome};
use crate::{Error, Options, Problem, Result, Sense, Status, text};

/// A `t` or a denominator below this, relative to its terms, counts as zero.
const VANISHING: f64 = 1e-9;
/// A smaller `t` magnifies the LP's tolerances, so then the levels come from the rows as they stand.
const SMALL_T: f64 = 1e-3;
/// Dinkelbach's method converges faster than linearly, and needs a handful of rounds.
const MOST_ROUNDS: usize = 100;

pub(super) fn apply<'a>(
    problem: &'a Problem,
    _: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    match Fraction::of(problem) {
        Some(fraction) if !context.options.method.is_local() => {
            fraction.transform(problem, context.with(&for_other_objectives(context)))
        }
        _ => Ok(None),
    }
}

/// An absolute gap is in the ratio's unit, which none of the integer problems solved here has.
fn for_other_objectives(context: Context) -> Options {
    context.options.clone().absolute_gap(0.0)
}

struct CharnesCooper<'a> {
    original: &'a Problem,
    /// With a positive denominator, whose least value is `least`.
    fraction: Fraction,
    least: f64,
    /// The ratio at some feasible point.
    feasible: f64,
    /// With integers `t` is 0, so that this gives the best ratio that an endless ray approaches.
    lp: Problem,
}

impl Transformation for CharnesCooper<'_> {
    fn problem(&self) -> &Problem {
        &self.lp
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, context: Context) -> Result<Outcome> {
        let (problem, sign) = (self.original, self.original.sense.sign());
        let has_integers = !problem.integers.is_empty();
        let ratio = match outcome? {
            Outcome::Solved(ray) if has_integers => {
                sign * (sign * ray.objective / self.least).min(sign * self.feasible)
            }
            Outcome::Infeasible(_) if has_integers => self.feasible,
            Outcome::Solved(scaled) if scaled.column_levels[problem.columns()] >= SMALL_T => {
                return Ok(self.divide_by_t(scaled));
            }
            Outcome::Solved(scaled) => match scaled.status {
                Status::Feasible(limit) => return Ok(Outcome::Stopped(limit)),
                _ => scaled.objective / self.least,
            },
            Outcome::Infeasible(_) => {
                return Err(Error::Solver(
                    "the ratio objective is too badly scaled to transform. Rescale its denominator"
                        .into(),
                ));
            }
            other => return Ok(other.restricted_to(problem)),
        };
        (self.fraction).dinkelbach(problem, ratio, context.with(&for_other_objectives(context)))
    }
}

impl CharnesCooper<'_> {
    fn divide_by_t(&self, mut answer: Box<Answer>) -> Outcome {
        let problem = self.original;
        let t = answer.column_levels[problem.columns()];
        answer.column_levels = (0..problem.columns())
            .map(|j| {
                (answer.column_levels[j] / t)
                    .clamp(problem.column_lower.at(j), problem.column_upper.at(j))
            })
            .collect();
        let mut marginals = vec![0.0; problem.rows()];
        let origins = sides(&problem.row_lower, &problem.row_upper);
        for (&marginal, (row, ..)) in answer.row_marginals.iter().zip(origins) {
            marginals[row] += marginal * t / self.least;
        }
        answer.row_marginals = marginals;
        self.fraction.conclude(problem, answer)
    }
}

/// The sum of the magnitudes of the parts, against which a value is small or not.
fn size(sum: &Sum, levels: &[f64]) -> f64 {
    sum.entries
        .iter()
        .fold(sum.constant.abs(), |total, &(column, a)| {
            total + (a * levels[column as usize]).abs()
        })
}

impl Fraction {
    /// Finds the sign and the least size of the denominator, which the LP is made from.
    fn transform<'a>(self, problem: &'a Problem, context: Context) -> Result<Option<Applied<'a>>> {
        let settled = |outcome| Ok(Some(Applied::Settled(outcome)));
        let start = match context.solve(&Sum::default().as_objective_of(problem, problem.sense))? {
            Outcome::Solved(answer) => answer,
            other => return settled(other),
        };
        let sign = self.below.linear_value(&start.column_levels).signum();
        let positive = Fraction {
            above: self.above.times(sign),
            below: self.below.times(sign),
        };
        let lowest = positive.below.as_objective_of(problem, Sense::Minimize);
        let is_clear = |answer: &Answer| {
            answer.objective > VANISHING * size(&positive.below, &answer.column_levels)
        };
        let mut outcome = context.solve(&lowest.relaxation())?;
        if !problem.integers.is_empty()
            && !matches!(&outcome, Outcome::Solved(answer) if is_clear(answer))
        {
            outcome = context.solve(&lowest)?;
        }
        let least = match outcome {
            Outcome::Solved(answer) => match answer.status {
                _ if !is_clear(&answer) => return Err(vanishing(problem, sign * answer.objective)),
                Status::Feasible(limit) if answer.bound.is_none_or(|bound| bound <= 0.0) => {
                    return settled(Outcome::Stopped(limit));
                }
                _ => answer.objective,
            },
            Outcome::Unbounded(_) => return Err(vanishing(problem, -sign * f64::INFINITY)),
            other => return settled(other),
        };
        let mut lp = positive.charnes_cooper(problem, least);
        if !problem.integers.is_empty() {
            lp.column_upper[problem.columns()] = 0.0;
        }
        Applied::by(CharnesCooper {
            original: problem,
            feasible: positive.ratio(&start.column_levels),
            fraction: positive,
            least,
            lp,
        })
    }

    /// The LP in `y` and, last, `t`. Its objective is `scale` times the ratio, and `t` is at most 1 if
    /// `scale` is the least denominator.
    fn charnes_cooper(&self, problem: &Problem, scale: f64) -> Problem {
        let t = problem.columns() as u32;
        let (mut starts, mut columns, mut values, mut lower, mut upper) =
            (vec![0], Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut push =
            |entries: &mut dyn Iterator<Item = (u32, f64)>, in_t: f64, (low, high): (f64, f64)| {
                for (column, a) in entries.chain([(t, in_t)]).filter(|entry| entry.1 != 0.0) {
                    columns.push(column);
                    values.push(a);
                }
                starts.push(columns.len() as u32);
                lower.push(low);
                upper.push(high);
            };
        for (row, bound, limits) in sides(&problem.row_lower, &problem.row_upper) {
            let entries = problem.matrix.outer_view(row).expect("the row exists");
            push(
                &mut entries.iter().map(|(column, &a)| (column as u32, a)),
                -bound,
                limits,
            );
        }
        let (mut column_lower, mut column_upper) = (
            vec![f64::NEG_INFINITY; t as usize],
            vec![f64::INFINITY; t as usize],
        );
        for (column, bound, limits) in sides(&problem.column_lower, &problem.column_upper) {
            if bound == 0.0 {
                (column_lower[column], column_upper[column]) = (
                    column_lower[column].max(limits.0),
                    column_upper[column].min(limits.1),
                );
            } else {
                push(&mut [(column as u32, 1.0)].into_iter(), -bound, limits);
            }
        }
        push(
            &mut self
                .below
                .entries
                .iter()
                .map(|&(column, a)| (column, a / scale)),
            self.below.constant / scale,
            (1.0, 1.0),
        );
        column_lower.push(0.0);
        column_upper.push(f64::INFINITY);
        let mut lp = Problem::new(
            problem.sense,
            Matrix::new((lower.len(), t as usize + 1), starts, columns, values),
        );
        (lp.row_lower, lp.row_upper) = (lower.into(), upper.into());
        (lp.column_lower, lp.column_upper) = (column_lower.into(), column_upper.into());
        Sum {
            constant: 0.0,
            ..self.above.clone()
        }
        .plus(t, self.above.constant)
        .as_objective_of(&lp, problem.sense)
    }

    fn ratio(&self, levels: &[f64]) -> f64 {
        self.above.linear_value(levels) / self.below.linear_value(levels)
    }

    /// Optimises `above - ratio * below` and moves to the ratio found, until that gains nothing.
    /// Feasible points reach or approach the first ratio.
    fn dinkelbach(&self, problem: &Problem, mut ratio: f64, context: Context) -> Result<Outcome> {
        for _ in 0..MOST_ROUNDS {
            let mut objective = self.above.clone();
            objective.add(-ratio, &self.below);
            let mut answer =
                match context.solve(&objective.as_objective_of(problem, problem.sense))? {
                    Outcome::Solved(answer) => answer,
                    Outcome::Unbounded(_) => return Err(unattained(problem, ratio)),
                    other => return Ok(other),
                };
            let below = self.below.linear_value(&answer.column_levels);
            let gain = problem.sense.sign() * (ratio - self.ratio(&answer.column_levels));
            let rounding =
                VANISHING * (size(&self.above, &answer.column_levels) / below + ratio.abs());
            if answer.status == Status::Optimal && gain > rounding {
                ratio = self.ratio(&answer.column_levels);
            } else if answer.status == Status::Optimal && gain < -100.0 * rounding {
                return Err(unattained(problem, ratio));
            } else {
                answer
                    .row_marginals
                    .iter_mut()
                    .for_each(|marginal| *marginal /= below);
                return Ok(self.conclude(problem, answer));
            }
        }
        Ok(Outcome::Stopped(Limit::Iterations))
    }

    /// Works out the rest of an answer from its column levels and row marginals.
    fn conclude(&self, problem: &Problem, mut answer: Box<Answer>) -> Outcome {
        let levels = &answer.column_levels;
        let (ratio, below) = (self.ratio(levels), self.below.linear_value(levels));
        let mut gradient = self.above.times(1.0 / below);
        gradient.add(-ratio / below, &self.below);
        let (mut marginals, mut sizes) = (vec![0.0; levels.len()], vec![0.0; levels.len()]);
        let mut add = |column: usize, part: f64| {
            marginals[column] += part;
            sizes[column] += part.abs();
        };
        gradient
            .entries
            .iter()
            .for_each(|&(column, a)| add(column as usize, a));
        answer.row_levels.clear();
        for (entries, marginal) in problem.matrix.outer_iterator().zip(&answer.row_marginals) {
            entries
                .iter()
                .for_each(|(column, a)| add(column, -a * marginal));
            answer
                .row_levels
                .push(entries.iter().map(|(column, a)| a * levels[column]).sum());
        }
        answer.column_marginals = marginals
            .into_iter()
            .zip(sizes)
            .map(|(marginal, size)| {
                if marginal.abs() <= 1e-12 * size {
                    0.0
                } else {
                    marginal
                }
            })
            .collect();
        answer.objective = problem.offset + ratio;
        answer.bound = answer
            .bound
            .filter(|_| answer.status == Status::Optimal)
            .map(|_| answer.objective);
        answer.basis = None;
        Outcome::Solved(answer)
    }
}

/// Each finite bound, or each pair of equal ones: its position, its value, and the limits on `body - value * t`.
fn sides<'a>(
    lower: &'a Values,
    upper: &'a Values,
) -> impl Iterator<Item = (usize, f64, (f64, f64))> + 'a {
    lower
        .iter()
        .zip(upper.iter())
        .enumerate()
        .flat_map(|(at, (&lower, &upper))| {
            let sides = if lower == upper {
                [Some((at, lower, (0.0, 0.0))), None]
            } else {
                [
                    Some((at, lower, (0.0, f64::INFINITY))),
                    Some((at, upper, (f64::NEG_INFINITY, 0.0))),
                ]
            };
            sides
                .into_iter()
                .flatten()
                .filter(|side| side.1.is_finite())
        })
}

fn vanishing(problem: &Problem, reached: f64) -> Error {
    Error::Unsupported(format!(
        "the denominator of {} can vanish or change sign: the rows and bounds let it reach {}. Add a row or bound that keeps it away from zero",
        problem.objective_name,
        text::number(reached + 0.0)
    ))
}

fn unattained(problem: &Problem, ratio: f64) -> Error {
    Error::Unsupported(format!(
        "the optimum of {} is not attained: the ratio approaches {} only as its variables grow without end. Bound them",
        problem.objective_name,
        text::number(problem.offset + ratio)
    ))
}
