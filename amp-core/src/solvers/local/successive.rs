//! Successive linear programming (McCarl and Spreen, section 9.2.2).
//!
//! Each LP is the model's first-order expansion within a step limit for every variable. A row may
//! be missed at a penalty, so the LP always has an answer. A step is taken if it earns part of what
//! the LP promised; the limits shrink when it does not, and for a variable that turns back.

use super::newton::polish;
use super::point::{Point, Smooth, largest};
use super::search::{Budget, DIVERGED, Reached};
use super::start::{for_steps, inside, onto_linear_rows};
use crate::calculus::extension::by_rows;
use crate::error::Limit;
use crate::solvers::watchdog::watch;
use crate::solvers::{Abilities, Backend, Basis, Method, Outcome, simplex};
use crate::{Options, Problem, Result, Sense};

/// The most LPs of one search, unless the options say otherwise.
const STEPS: u64 = 5000;
/// The first step limit, and the one at which the search ends, relative to the level or to 1.
const FIRST_LIMIT: f64 = 0.5;
const LAST_LIMIT: f64 = 1e-10;
/// How far the penalty may grow beyond its first value.
const PENALTY_GROWTH: f64 = 1e12;

pub(in crate::solvers) struct SuccessiveLinear;

impl Backend for SuccessiveLinear {
    fn name(&self) -> &str {
        "successive linear programming"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.integers.is_empty() && problem.cones.is_empty()
    }

    fn abilities(&self, _: &Problem) -> Abilities {
        Abilities::local(&[Method::SuccessiveLinear])
    }

    fn solve(&self, problem: &Problem, options: &Options, _: Option<&Basis>) -> Result<Outcome> {
        // The Newton steps that finish the search factor a matrix.
        watch(problem, options, |problem, options| {
            super::solve(problem, options, search)
        })
        .unwrap_or_else(|limit| Ok(Outcome::Stopped(limit)))
    }
}

fn search(smooth: &mut Smooth, start: Point, budget: &mut Budget) -> Result<Reached> {
    let (problem, tolerance) = (&smooth.problem(), budget.options.feasibility_tolerance);
    let on_rows = onto_linear_rows(problem, &start.x, &budget.options)?.ok();
    let mut walk = Walk::new(
        on_rows.and_then(|x| smooth.defined_at(x)).unwrap_or(start),
        smooth,
    );
    let (options, ceiling) = (for_steps(&budget.options), PENALTY_GROWTH * walk.penalty);
    for count in 0..budget.options.iteration_limit.map_or(STEPS, |_| u64::MAX) {
        if let Some(limit) = budget.spend(walk.point.objective) {
            return Ok(Reached::new(walk.point, Some(limit)));
        }
        let Some(step) = walk.linear_step(smooth, &options)? else {
            return Ok(Reached::new(walk.point, options.interruption()));
        };
        let missed = walk.shortfall(problem, &walk.point.row_levels);
        let promised = walk.penalty * (missed - step.shortfall) - step.cost;
        let stride = step
            .moves
            .iter()
            .zip(&walk.limits)
            .fold(0.0, |most, (part, limit)| (part * limit).abs().max(most));
        let is_stalled =
            promised <= 1e-14 * walk.merit(problem, &walk.point).abs() || stride < LAST_LIMIT;
        let is_feasible = smooth.standings(&walk.point).violation() <= tolerance / 10.0;
        let sells_out = step.shortfall > missed * (1.0 + 1e-6) + tolerance;
        if (sells_out || is_stalled && !is_feasible) && walk.penalty < ceiling {
            walk.raise_penalty(is_stalled);
            continue;
        }
        walk.point.row_marginals.clone_from(&step.marginals);
        if is_stalled || largest(&walk.point.x) >= DIVERGED {
            break;
        }
        // Linear steps close in on a curved optimum only slowly.
        if count % 4 == 3
            && stride < 0.05
            && let Some(polished) =
                polish(smooth, &walk.point).filter(|polished| !polished.is_saddle)
        {
            return Ok(Reached::new(polished.point, None));
        }
        walk.advance(smooth, step, promised);
        if count + 1 == STEPS && budget.options.iteration_limit.is_none() {
            return Ok(Reached::new(walk.point, Some(Limit::Iterations)));
        }
    }
    Ok(Reached::new(walk.point, None))
}

struct Walk {
    point: Point,
    /// How far each column may move, relative to its level or to 1.
    limits: Vec<f64>,
    last_moves: Vec<f64>,
    /// What a unit of each row counts for in the shortfall, and what a unit of that costs.
    row_weights: Vec<f64>,
    penalty: f64,

    basis: Option<Basis>,
}

/// The answer of one LP.
struct Step {
    /// Each column's move as a part of its limit.
    moves: Vec<f64>,
    /// The change in the objective, as a minimisation, and the shortfall after the step.
    cost: f64,
    shortfall: f64,
    marginals: Vec<f64>,
}

impl Walk {
    fn new(point: Point, smooth: &Smooth) -> Self {
        let mut steepest = vec![0.0_f64; point.row_levels.len()];
        smooth
            .derivatives(&point)
            .for_each(|(row, _, slope)| steepest[row] = steepest[row].max(slope.abs()));
        Walk {
            limits: vec![FIRST_LIMIT; point.x.len()],
            last_moves: vec![0.0; point.x.len()],
            row_weights: steepest
                .into_iter()
                .map(|slope| if slope > 1e-6 { slope.recip() } else { 1.0 })
                .collect(),
            penalty: 2.0 * largest(&point.gradient).max(smooth.slope),

            basis: None,
            point,
        }
    }

    fn reach(&self, column: usize) -> f64 {
        self.limits[column] * self.point.x[column].abs().max(1.0)
    }

    fn shortfall(&self, problem: &Problem, levels: &[f64]) -> f64 {
        let miss = |(row, &level): (usize, &f64)| {
            self.row_weights[row]
                * (problem.row_lower[row] - level)
                    .max(level - problem.row_upper[row])
                    .max(0.0)
        };
        levels.iter().enumerate().map(miss).sum()
    }

    fn merit(&self, problem: &Problem, point: &Point) -> f64 {
        problem.sense.sign() * point.objective
            + self.penalty * self.shortfall(problem, &point.row_levels)
    }

    fn raise_penalty(&mut self, reopen: bool) {
        self.penalty *= 10.0;

        if reopen {
            self.limits
                .iter_mut()
                .for_each(|limit| *limit = limit.max(1e-3));
        }
    }

    /// Solves the LP at this point. Its columns are moves as parts of their limits, and then each
    /// row's miss to either side. It is scaled afresh so that tiny steps stay above the tolerances.
    fn linear_step(&mut self, smooth: &Smooth, options: &Options) -> Result<Option<Step>> {
        let (problem, point) = (&smooth.problem(), &self.point);
        let (rows, columns, sign) = (problem.rows(), problem.columns(), problem.sense.sign());
        let reaches: Vec<f64> = (0..columns).map(|column| self.reach(column)).collect();
        let mut row_units = vec![0.0_f64; rows];
        for (row, column, slope) in smooth.derivatives(point) {
            row_units[row] = row_units[row].max((slope * reaches[column]).abs());
        }
        row_units
            .iter_mut()
            .filter(|unit| **unit == 0.0)
            .for_each(|unit| *unit = 1.0);
        let mut derivatives = smooth.derivatives(point).peekable();
        let matrix = by_rows(rows, columns + 2 * rows, |row, found| {
            while let Some((_, column, slope)) = derivatives.next_if(|entry| entry.0 == row) {
                found.push((column as u32, slope * reaches[column] / row_units[row]));
            }
            found.extend([
                ((columns + 2 * row) as u32, 1.0),
                ((columns + 2 * row + 1) as u32, -1.0),
            ]);
        });
        let mut lp = Problem::new(Sense::Minimize, matrix);
        for (column, (&level, &reach)) in point.x.iter().zip(&reaches).enumerate() {
            lp.cost[column] = sign * point.gradient[column] * reach;
            lp.column_lower[column] = ((problem.column_lower[column] - level) / reach).max(-1.0);
            lp.column_upper[column] = ((problem.column_upper[column] - level) / reach).min(1.0);
        }
        for (row, (&level, &unit)) in point.row_levels.iter().zip(&row_units).enumerate() {
            // No step can cover more than one unit for each column.
            let span = columns as f64 + 1.0;
            let scaled = |bound: f64| {
                if bound.is_finite() {
                    ((bound - level) / unit).clamp(-span, span)
                } else {
                    bound
                }
            };
            (lp.row_lower[row], lp.row_upper[row]) = (
                scaled(problem.row_lower[row]),
                scaled(problem.row_upper[row]),
            );
            lp.cost[columns + 2 * row..][..2].fill(self.penalty * self.row_weights[row] * unit);
        }
        let cost_unit = largest(&lp.cost[..columns])
            .max(1e-6 * largest(&lp.cost))
            .max(f64::MIN_POSITIVE);
        lp.cost.iter_mut().for_each(|cost| *cost /= cost_unit);

        let Outcome::Solved(answer) = simplex::solve(&lp, options, self.basis.as_ref())? else {
            return Ok(None);
        };
        let moves = answer.column_levels[..columns].to_vec();
        let mut levels = point.row_levels.clone();
        smooth.derivatives(point).for_each(|(row, column, slope)| {
            levels[row] += slope * reaches[column] * moves[column]
        });
        let step = Step {
            cost: cost_unit
                * lp.cost
                    .iter()
                    .zip(&moves)
                    .map(|(cost, part)| cost * part)
                    .sum::<f64>(),
            shortfall: self.shortfall(problem, &levels),
            marginals: answer
                .row_marginals
                .iter()
                .zip(&row_units)
                .map(|(marginal, unit)| sign * marginal * cost_unit / unit)
                .collect(),
            moves,
        };
        drop(derivatives);
        self.basis = answer.basis;
        Ok(Some(step))
    }

    /// Takes the step if it pays, and adjusts the limits.
    fn advance(&mut self, smooth: &mut Smooth, step: Step, promised: f64) {
        let problem = &smooth.problem();
        // A whole step may end on a bound where a logarithm or a root fails.
        let trial = [1.0, 0.9].into_iter().find_map(|part| {
            let moved = self.point.x.iter().zip(&step.moves).enumerate();
            smooth.defined_at(
                moved
                    .map(|(j, (level, by))| {
                        inside(problem, j, level + part * by * self.reach(j), 0.0)
                    })
                    .collect(),
            )
        });
        let earned = |trial: &Point| {
            (self.merit(problem, &self.point) - self.merit(problem, trial)) / promised
        };
        let Some((earned, trial)) = trial
            .map(|trial| (earned(&trial), trial))
            .filter(|(earned, _)| *earned > 0.01)
        else {
            return self.limits.iter_mut().for_each(|limit| *limit /= 2.0);
        };
        for ((limit, &now), &before) in self
            .limits
            .iter_mut()
            .zip(&step.moves)
            .zip(&self.last_moves)
        {
            if earned < 0.25 || now * before < 0.0 {
                *limit /= 2.0;
            } else if earned > 0.5 && now.abs() > 0.99 {
                *limit = (2.0 * *limit).min(10.0);
            }
        }
        // A column that has been still must be able to follow the others.
        let narrowest = 1e-6 * largest(&self.limits);
        self.limits
            .iter_mut()
            .for_each(|limit| *limit = limit.max(narrowest));
        // A penalty far above the marginals only punishes steps along a curved row.
        if step.shortfall <= 1e-9 * self.shortfall(problem, &self.point.row_levels).max(1.0) {
            let needed = step
                .marginals
                .iter()
                .zip(&self.row_weights)
                .fold(smooth.slope, |most, (marginal, weight)| {
                    most.max(marginal.abs() / weight)
                });
            self.penalty = self.penalty.min((2.0 * needed).max(self.penalty / 2.0));
        }
        self.point = Point {
            row_marginals: step.marginals,
            ..trial
        };
        self.last_moves = step.moves;
    }
}
