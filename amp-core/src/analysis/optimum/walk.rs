//! Following the optimum as limits or costs move, one straight piece at a time.
//!
//! Each piece comes from a small LP that starts at the current basis and finds the way on. That
//! settles all ties at a breakpoint at once, so the walk neither cycles nor skips a piece.

use super::direction::Moved;
use super::point::{Point, ZERO, largest, levels_of, lost_accuracy, marginals_of, statuses_of};
use crate::analysis::linear::clean_sum;
use crate::solvers::{Answer, BasisStatus, Outcome};
use crate::{Options, Result};

/// Rates below this share of the largest are rounding error.
const NOISE: f64 = 1e-11;

/// A stretch over which the objective is straight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub length: f64,
    pub slope: f64,
}

pub(super) struct Walk<'a> {
    point: Point<'a>,
    moved: Moved,
    /// By variable, how its two limits move, or its cost twice, scaled so that the largest is 1.
    rates: Vec<(f64, f64)>,
    scale: f64,
    /// The scaled distance so far.
    travelled: f64,
}

impl<'a> Walk<'a> {
    pub fn new(point: &Point<'a>, moved: Moved, rates: &[(usize, f64)]) -> Self {
        let scale = Some(largest(rates.iter().map(|rate| rate.1))).filter(|&scale| scale > 0.0);
        let scale = scale.unwrap_or(1.0);
        let mut all = vec![(0.0, 0.0); point.levels.len()];
        for &(variable, rate) in rates {
            all[variable] = match moved {
                Moved::Rhs => point.limit_rates(variable, rate / scale),
                Moved::Costs => (rate / scale, rate / scale),
            };
        }
        Walk {
            point: point.clone(),
            moved,
            rates: all,
            scale,
            travelled: 0.0,
        }
    }

    /// The next piece, or none where the problem turns infeasible or unbounded. No piece follows an
    /// infinite one.
    pub fn advance(&mut self) -> Result<Option<Piece>> {
        // Each pass brings a variable to a limit, so this many without progress mean trouble.
        for _ in 0..100 + self.rates.len() {
            let piece = match self.moved {
                Moved::Rhs => self.move_limits()?,
                Moved::Costs => self.move_costs()?,
            };
            let Some(piece) = piece else { return Ok(None) };
            let is_rounding = piece.length <= 0.01 * ZERO * self.travelled.max(1.0);
            self.travelled += piece.length;
            if !is_rounding {
                return Ok(Some(Piece {
                    length: piece.length / self.scale,
                    slope: piece.slope * self.scale,
                }));
            }
        }
        Err(lost_accuracy())
    }

    /// The levels move by the best rates that respect the limits which bind now.
    fn move_limits(&mut self) -> Result<Option<Piece>> {
        let problem = self.point.problem;
        let limits = |variable: usize| {
            let ((lower, upper), rates) = (problem.limits(variable), self.rates[variable]);
            (
                lower + self.travelled * rates.0,
                upper + self.travelled * rates.1,
            )
        };
        let touching: Vec<_> = (0..self.rates.len())
            .map(|variable| self.point.touches(variable, limits(variable)))
            .collect();
        let mut cone = problem.clone();
        for (variable, (&(at_lower, at_upper), rates)) in
            touching.iter().zip(&self.rates).enumerate()
        {
            let lower = if at_lower { rates.0 } else { f64::NEG_INFINITY };
            let upper = if at_upper { rates.1 } else { f64::INFINITY };
            cone.set_limits(variable, (lower, upper));
        }
        let options = Options::new().feasibility_tolerance(ZERO);
        let answer = match self.point.solve_nearby(&cone, &options)? {
            Outcome::Solved(answer) => answer,
            Outcome::Infeasible(_) => return Ok(None),
            _ => return Err(lost_accuracy()),
        };
        let speeds = levels_of(&answer);
        let noise = NOISE * largest(speeds.iter().copied()).max(1.0);
        let (mut length, mut arrival) = (f64::INFINITY, None);
        for (variable, (&speed, rates)) in speeds.iter().zip(&self.rates).enumerate() {
            let ((lower, upper), level) = (limits(variable), self.point.levels[variable]);
            for (touches, room, closing, limit, rate) in [
                (
                    touching[variable].0,
                    level - lower,
                    rates.0 - speed,
                    lower,
                    rates.0,
                ),
                (
                    touching[variable].1,
                    upper - level,
                    speed - rates.1,
                    upper,
                    rates.1,
                ),
            ] {
                if !touches && closing > noise && room / closing < length {
                    length = room / closing;
                    arrival = Some((variable, limit + length * rate));
                }
            }
        }
        if let Some((variable, limit)) = arrival {
            add_multiple(&mut self.point.levels, length, &speeds);
            self.point.levels[variable] = limit;
        }
        self.take_basis(&answer);
        let slope = clean_sum(
            problem
                .cost()
                .iter()
                .zip(&speeds)
                .map(|(c, speed)| c * speed),
        );
        Ok(Some(Piece { length, slope }))
    }

    /// Among the present optima, the one that is best under the added costs stays optimal longest.
    fn move_costs(&mut self) -> Result<Option<Piece>> {
        let problem = self.point.problem;
        let mut face = self.point.face();
        (face.cost.iter_mut().zip(&self.rates)).for_each(|(cost, rates)| *cost = rates.0);
        let options = Options::new().optimality_tolerance(ZERO);
        let answer = match self.point.solve_nearby(&face, &options)? {
            Outcome::Solved(answer) => answer,
            Outcome::Unbounded(_) => return Ok(None),
            _ => return Err(lost_accuracy()),
        };
        let speeds = marginals_of(&answer);
        let noise = NOISE * largest(speeds.iter().copied()).max(1.0);
        let (mut length, mut released) = (f64::INFINITY, None);
        for (variable, &speed) in speeds.iter().enumerate() {
            let (lower, upper) = problem.limits(variable);
            if !self.point.is_held(variable) {
                self.point.marginals[variable] = 0.0;
            } else if lower < upper && speed.abs() > noise {
                let step = -self.point.marginals[variable] / speed;
                if step > 0.0 && step < length {
                    (length, released) = (step, Some(variable));
                }
            }
        }
        if let Some(variable) = released {
            add_multiple(&mut self.point.marginals, length, &speeds);
            self.point.marginals[variable] = 0.0;
        }
        self.point.levels = levels_of(&answer);
        self.take_basis(&answer);
        // A fixed variable's status does not say which of the model's limits it stands at.
        for variable in 0..speeds.len() {
            match self.point.touches(variable, problem.limits(variable)) {
                _ if self.point.is_basic(variable) => {}
                (true, _) => self.point.statuses[variable] = BasisStatus::Lower,
                (_, true) => self.point.statuses[variable] = BasisStatus::Upper,
                _ => {}
            }
        }
        let slope = clean_sum(
            face.cost()
                .iter()
                .zip(&answer.column_levels)
                .map(|(c, x)| c * x),
        );
        Ok(Some(Piece { length, slope }))
    }

    fn take_basis(&mut self, answer: &Answer) {
        if let Some(basis) = &answer.basis {
            self.point.statuses = statuses_of(basis);
        }
    }
}

fn add_multiple(values: &mut [f64], factor: f64, added: &[f64]) {
    (values.iter_mut().zip(added)).for_each(|(value, added)| *value += factor * added);
}
