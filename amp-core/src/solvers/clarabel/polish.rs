//! From an interior point to an exact one: guess which bounds bind, solve the optimality conditions
//! with those as equations, and mend the guess where the result contradicts it.

use super::form::Triplets;
use crate::Problem;
use crate::problem::{hessian_entries, row_entries};
use crate::solvers::check::{self, Evaluation, Flaw, Tolerances, largest};
use crate::solvers::convexity::factor;
use crate::solvers::{Answer, Options, Status};

const GUESSES: usize = 8;
const STEPS: usize = 12;
/// Added to the diagonal of the balanced system. Where the optimum is not unique, it keeps the
/// steps close to the interior point.
const REGULARISATION: f64 = 1e-8;
/// A relative difference that is taken for rounding.
const NOISE: f64 = 1e-11;

/// The polished answer; or failing that, the rough one moved onto its bounds; or as it is.
pub(super) fn polish(
    problem: &Problem,
    mut rough: Answer,
    options: &Options,
) -> Result<Answer, Flaw> {
    let tolerances = Tolerances::new(options);
    let mut guess = ActiveSet::guess(problem, &rough)?;
    let checked = |mut answer: Answer| {
        answer.iterations = rough.iterations;
        check::answer(problem, &mut answer, tolerances)
            .ok()
            .map(|()| answer)
    };
    let mut fallback = checked(guess.snap(&rough).answer(problem));
    for _ in (0..GUESSES).take_while(|_| options.interruption().is_none()) {
        let Some(point) = guess.newton(&rough) else {
            break;
        };
        let answer = guess.tidy(point);
        if answer.objective.is_nan() {
            // The system was too close to singular.
            break;
        }
        let settled = !guess.mend(&answer);
        match checked(answer) {
            Some(answer) if settled => return Ok(answer),
            None if settled => break,
            passed => fallback = passed.or(fallback),
        }
    }
    match fallback {
        Some(answer) => Ok(answer),
        None => check::answer(problem, &mut rough, tolerances).map(|()| rough),
    }
}

struct Point {
    levels: Vec<f64>,
    marginals: Vec<f64>,
}

impl Point {
    fn answer(self, problem: &Problem) -> Answer {
        Answer::new(problem, Status::Optimal, self.levels, self.marginals)
    }
}

struct ActiveSet<'a> {
    problem: &'a Problem,
    /// The bound at which each column and row is held.
    columns: Vec<Option<f64>>,
    rows: Vec<Option<f64>>,
    /// The cones whose surface binds, away from the tip.
    cones: Vec<&'a [u32]>,
    /// The largest coefficient of each row.
    norms: Vec<f64>,
    level_unit: f64,
    marginal_unit: f64,
}

impl<'a> ActiveSet<'a> {
    /// Of a slack and its marginal, an interior point method drives one to zero: the smaller.
    fn guess(problem: &'a Problem, rough: &Answer) -> Result<Self, Flaw> {
        let evaluation = Evaluation::new(problem, rough)?;
        let (x, sign) = (&rough.column_levels, problem.sense.sign());
        let level_unit = largest(x.iter().copied()).max(1e-3);
        let marginal_unit = largest(problem.cost.iter().copied().chain([evaluation.steepest]));
        let marginal_unit = if marginal_unit > 0.0 {
            marginal_unit
        } else {
            1.0
        };
        let rate = sign * level_unit / marginal_unit;
        let held = |level: f64, push: f64, lower: f64, upper: f64| {
            if lower == upper || level - lower < push.max(0.0) {
                Some(lower)
            } else {
                (upper - level < (-push).max(0.0)).then_some(upper)
            }
        };
        let push = |column: usize| rate * evaluation.columns[column].value();
        let mut columns: Vec<_> = (0..problem.columns())
            .map(|j| {
                held(
                    x[j],
                    push(j),
                    problem.column_lower[j],
                    problem.column_upper[j],
                )
            })
            .collect();
        let rows = evaluation.rows.iter().enumerate().map(|(i, row)| {
            held(
                row.level.high,
                rate * row.largest * row.largest * rough.row_marginals[i],
                problem.row_lower[i],
                problem.row_upper[i],
            )
        });
        let mut cones = Vec::new();
        for cone in &problem.cones {
            let norm = |entry: &dyn Fn(usize) -> f64| {
                cone[1..]
                    .iter()
                    .map(|&j| entry(j as usize).powi(2))
                    .sum::<f64>()
                    .sqrt()
            };
            let head = cone[0] as usize;
            let at_tip = x[head] < push(head) - norm(&push) || x[head] < 1e-8 * level_unit;
            cone.iter()
                .for_each(|&j| columns[j as usize] = at_tip.then_some(0.0));
            if !at_tip && x[head] - norm(&|j| x[j]) < push(head) {
                cones.push(&cone[..]);
            }
        }
        let norms = evaluation.rows.iter().map(|row| row.largest).collect();
        Ok(ActiveSet {
            problem,
            columns,
            rows: rows.collect(),
            cones,
            norms,
            level_unit,
            marginal_unit,
        })
    }

    /// Held columns at their bounds, and no marginal on a loose row.
    fn snap(&self, rough: &Answer) -> Point {
        let levels = self
            .columns
            .iter()
            .zip(&rough.column_levels)
            .map(|(held, level)| held.unwrap_or(*level));
        let marginals = self
            .rows
            .iter()
            .zip(&rough.row_marginals)
            .map(|(held, y)| held.map_or(0.0, |_| *y));
        Point {
            levels: levels.collect(),
            marginals: marginals.collect(),
        }
    }

    /// Solves the optimality conditions with the held rows and cones as equations. The unknowns are
    /// the steps of the columns, and minus those of the multipliers of the rows and of the cones.
    fn newton(&self, rough: &Answer) -> Option<Point> {
        let (problem, sign) = (self.problem, self.problem.sense.sign());
        let (columns, rows) = (problem.columns(), problem.rows());
        let mut point = self.snap(rough);
        let weight = |cone: &&[u32]| {
            sign * rough.column_marginals[cone[0] as usize] / point.levels[cone[0] as usize]
        };
        let mut weights: Vec<f64> = self.cones.iter().map(weight).collect();
        let (mut system, mut previous) = (None, f64::INFINITY);
        for _ in 0..STEPS {
            let mut step = self.residual(&point, &weights);
            if system.is_none() || !self.cones.is_empty() {
                system = Some(self.system(&point.levels, &weights)?);
            }
            let size = system.as_mut()?(&mut step);
            if size == 0.0 || size > 0.9 * previous {
                break;
            }
            previous = size;
            point
                .levels
                .iter_mut()
                .zip(&step)
                .for_each(|(level, step)| *level += step);
            point
                .marginals
                .iter_mut()
                .zip(&step[columns..])
                .for_each(|(y, step)| *y -= sign * step);
            weights
                .iter_mut()
                .zip(&step[columns + rows..])
                .for_each(|(weight, step)| *weight -= step);
        }
        Some(point)
    }

    /// A cone is the equation `(head² - tail²) / 2 = 0`; these are its columns and their signs.
    fn members(cone: &[u32]) -> impl Iterator<Item = (usize, f64)> {
        cone.iter()
            .enumerate()
            .map(|(place, &column)| (column as usize, if place == 0 { 1.0 } else { -1.0 }))
    }

    fn residual(&self, point: &Point, weights: &[f64]) -> Vec<f64> {
        let (problem, sign, x) = (self.problem, self.problem.sense.sign(), &point.levels);
        let mut residual: Vec<f64> = problem.cost.iter().map(|cost| -sign * cost).collect();
        for (i, j, value) in hessian_entries(problem) {
            residual[i] -= sign * value * x[j];
            if i != j {
                residual[j] -= sign * value * x[i];
            }
        }
        for (row, held) in self.rows.iter().enumerate() {
            let mut shortfall = held.unwrap_or(0.0);
            for (column, value) in row_entries(&problem.matrix, row).take_while(|_| held.is_some())
            {
                residual[column] += sign * value * point.marginals[row];
                shortfall -= value * x[column];
            }
            residual.push(shortfall);
        }
        for (cone, weight) in self.cones.iter().zip(weights) {
            Self::members(cone).for_each(|(j, side)| residual[j] += weight * side * x[j]);
            residual.push(
                Self::members(cone)
                    .map(|(j, side)| -side * x[j] * x[j] / 2.0)
                    .sum(),
            );
        }
        for (entry, _) in residual
            .iter_mut()
            .zip(&self.columns)
            .filter(|(_, held)| held.is_some())
        {
            *entry = 0.0;
        }
        residual
    }

    /// Factors the system. The result turns a residual into a step, and gives the residual's size.
    fn system(&self, x: &[f64], weights: &[f64]) -> Option<impl FnMut(&mut [f64]) -> f64 + use<>> {
        let problem = self.problem;
        let (columns, first_cone) = (problem.columns(), problem.columns() + problem.rows());
        let size = first_cone + self.cones.len();
        let loose = |column: usize| self.columns[column].is_none();
        let mut entries: Vec<_> = hessian_entries(problem)
            .filter(|entry| loose(entry.0) && loose(entry.1))
            .map(|(i, j, value)| (i, j, problem.sense.sign() * value))
            .collect();
        for row in (0..problem.rows()).filter(|&row| self.rows[row].is_some()) {
            let terms = row_entries(&problem.matrix, row).filter(|term| loose(term.0));
            entries.extend(terms.map(|(column, value)| (column, columns + row, value)));
        }
        for (index, (cone, weight)) in self.cones.iter().zip(weights).enumerate() {
            for (j, side) in Self::members(cone) {
                entries.extend([(j, j, -weight * side), (j, first_cone + index, side * x[j])]);
            }
        }
        let balance = (self.level_unit / self.marginal_unit).sqrt();
        let mut scales: Vec<f64> = (0..size)
            .map(|i| if i < columns { balance } else { 1.0 / balance })
            .collect();
        for _ in 0..6 {
            let mut norms = vec![0.0f64; size];
            for &(i, j, value) in &entries {
                let scaled = (value * scales[i] * scales[j]).abs();
                (norms[i], norms[j]) = (norms[i].max(scaled), norms[j].max(scaled));
            }
            for (scale, norm) in scales.iter_mut().zip(norms).filter(|(_, norm)| *norm > 0.0) {
                *scale /= norm.sqrt();
            }
        }
        entries
            .iter_mut()
            .for_each(|entry| entry.2 *= scales[entry.0] * scales[entry.1]);
        entries.extend((0..size).map(|i| {
            (
                i,
                i,
                if i < columns {
                    REGULARISATION
                } else {
                    -REGULARISATION
                },
            )
        }));
        let mut factors = factor(&Triplets(entries).compress(size, size))?;
        Some(move |vector: &mut [f64]| {
            let scale = |vector: &mut [f64]| {
                vector
                    .iter_mut()
                    .zip(&scales)
                    .for_each(|(entry, scale)| *entry *= scale)
            };
            scale(vector);
            let size = largest(vector.iter().copied());
            factors.solve(vector);
            scale(vector);
            size
        })
    }

    /// The answer, without what rounding has left of zeros and of levels at a bound.
    fn tidy(&self, mut point: Point) -> Answer {
        let problem = self.problem;
        for (column, level) in point.levels.iter_mut().enumerate() {
            let near = |place: &f64| (*level - place).abs() <= 1e-3 * NOISE * self.level_unit;
            let places = [
                problem.column_lower[column],
                problem.column_upper[column],
                0.0,
            ];
            *level = places.into_iter().find(near).unwrap_or(*level);
        }
        for (marginal, norm) in point.marginals.iter_mut().zip(&self.norms) {
            if marginal.abs() * norm <= 1e-3 * NOISE * self.marginal_unit {
                *marginal = 0.0;
            }
        }
        point.answer(problem)
    }

    /// Holds what has crossed a bound and releases what pulls away from one. Says if anything changed.
    fn mend(&mut self, answer: &Answer) -> bool {
        let problem = self.problem;
        let mut changed = false;
        let mut mend = |held: &mut Option<f64>,
                        level: f64,
                        marginal: f64,
                        norm: f64,
                        lower: f64,
                        upper: f64| {
            let push = problem.sense.sign() * marginal * norm / self.marginal_unit;
            let pulls =
                |bound| (bound == lower && push < -NOISE) || (bound == upper && push > NOISE);
            let mended = match *held {
                Some(bound) if lower < upper && pulls(bound) => None,
                None if level < lower => Some(lower),
                None if level > upper => Some(upper),
                unchanged => unchanged,
            };
            changed |= std::mem::replace(held, mended) != mended;
        };
        for (j, held) in self.columns.iter_mut().enumerate() {
            mend(
                held,
                answer.column_levels[j],
                answer.column_marginals[j],
                1.0,
                problem.column_lower[j],
                problem.column_upper[j],
            );
        }
        for (i, held) in self.rows.iter_mut().enumerate() {
            mend(
                held,
                answer.row_levels[i],
                answer.row_marginals[i],
                self.norms[i],
                problem.row_lower[i],
                problem.row_upper[i],
            );
        }
        changed
    }
}
