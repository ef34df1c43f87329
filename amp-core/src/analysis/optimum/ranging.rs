//! How far costs and right-hand sides may move before the basis changes.

use std::fmt;

use super::direction::{Direction, Moved};
use super::factors::Factors;
use super::point::Point;
use crate::analysis::linear::{FREE, clean_sum};
use crate::solvers::BasisStatus;
use crate::text::{TextTable, number};
use crate::{Result, Solution};

/// The end points between which each cost and right-hand side, moved alone, leaves the basis
/// optimal.
///
/// The range of a slack row runs from its level to infinity. Of a row's two sides the one nearer to
/// its level is ranged, and a row with no finite side has the whole line.
#[derive(Clone, Debug)]
pub struct Ranging {
    solution: Solution,
    /// By variable: the costs, then the right-hand sides.
    lower: Vec<f64>,
    upper: Vec<f64>,
}

/// The steps along a [`Direction`] that leave the basis optimal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepRange {
    /// The least step: zero or below.
    pub lower: f64,
    /// The greatest step: zero or above.
    pub upper: f64,
    /// The change in the objective per step within them.
    pub slope: f64,
    /// The row or column that changes its part in the basis at `lower`, if that is finite.
    pub lower_limited_by: Option<String>,
    /// The same for `upper`.
    pub upper_limited_by: Option<String>,
}

/// The steps that are allowed so far, down and up, with the variable that limits each.
pub(super) struct Steps(pub [(f64, Option<usize>); 2]);

impl Steps {
    fn unlimited() -> Self {
        Steps([(f64::NEG_INFINITY, None), (f64::INFINITY, None)])
    }

    /// Requires `room + step * rate >= 0`.
    fn require(&mut self, room: f64, rate: f64, variable: usize) {
        if rate != 0.0 {
            let (step, end) = (
                -room.max(0.0) / rate + 0.0,
                &mut self.0[usize::from(rate < 0.0)],
            );
            if step.abs() < end.0.abs() {
                *end = (step, Some(variable));
            }
        }
    }
}

/// The steps for which the basis stays feasible as the limits of some variables move. The
/// variables ascend.
pub(super) fn rhs_steps(point: &Point, factors: &mut Factors, rates: &[(usize, f64)]) -> Steps {
    let problem = point.problem;
    let mut steps = Steps::unlimited();
    let mut stay_within = |variable: usize, rate: f64, limit_rates: (f64, f64)| {
        let ((lower, upper), level) = (problem.limits(variable), point.levels[variable]);
        let (room_below, room_above) = (clean_sum([level, -lower]), clean_sum([upper, -level]));
        steps.require(room_below, clean_sum([rate, -limit_rates.0]), variable);
        steps.require(room_above, clean_sum([limit_rates.1, -rate]), variable);
    };
    let is_pushed = |variable| !point.is_basic(variable) && point.rhs(variable).is_finite();
    let pushed: Vec<_> = (rates.iter().copied())
        .filter(|rate| is_pushed(rate.0))
        .collect();
    let mut level_rates: Vec<_> = (rates.iter())
        .map(|&(variable, rate)| if is_pushed(variable) { rate } else { 0.0 })
        .collect();
    for (variable, rate) in factors.level_rates(&pushed) {
        match rates.binary_search_by_key(&variable, |rate| rate.0) {
            Ok(place) => level_rates[place] = rate,
            Err(_) => stay_within(variable, rate, (0.0, 0.0)),
        }
    }
    for (&(variable, rate), level_rate) in rates.iter().zip(level_rates) {
        stay_within(variable, level_rate, point.limit_rates(variable, rate));
    }
    steps
}

/// The steps for which the basis stays optimal as the costs of some columns move.
fn cost_steps(point: &Point, factors: &mut Factors, rates: &[(usize, f64)]) -> Steps {
    let (problem, sign) = (point.problem, point.problem.sense.sign());
    let mut steps = Steps::unlimited();
    for (variable, rate) in factors.marginal_rates(rates) {
        let (lower, upper) = problem.limits(variable);
        if lower == upper {
            continue;
        }
        let (pressure, rate) = (sign * point.marginals[variable], sign * rate);
        if point.statuses[variable] != BasisStatus::Upper {
            steps.require(pressure, rate, variable);
        }
        if point.statuses[variable] != BasisStatus::Lower {
            steps.require(-pressure, -rate, variable);
        }
    }
    steps
}

impl Solution {
    /// The range of every cost and right-hand side. It needs an LP and its basis, and takes one
    /// sparse solve for each range.
    #[doc(alias = "sensitivity analysis")]
    pub fn ranging(&self) -> Result<Ranging> {
        let point = Point::of_basis(self, "ranging")?;
        let problem = point.problem;
        let mut factors = Factors::new(problem, &point.statuses)?;
        let range = |variable: usize| {
            let alone = [(variable, 1.0)];
            let (value, Steps([down, up])) = match problem.cost.get(variable) {
                Some(&cost) => (cost, cost_steps(&point, &mut factors, &alone)),
                None if problem.limits(variable) == FREE => return FREE,
                None => (point.rhs(variable), rhs_steps(&point, &mut factors, &alone)),
            };
            (clean_sum([value, down.0]), clean_sum([value, up.0]))
        };
        let (lower, upper) = (0..problem.variables()).map(range).unzip();
        Ok(Ranging {
            solution: self.clone(),
            lower,
            upper,
        })
    }

    /// How many steps several right-hand sides, or several costs, may move together before the
    /// basis changes.
    pub fn range_along(&self, direction: &Direction) -> Result<StepRange> {
        let point = Point::of_basis(self, "ranging")?;
        let (moved, rates) = direction.resolve(point.problem)?;
        let mut factors = Factors::new(point.problem, &point.statuses)?;
        let (Steps([down, up]), weights) = match moved {
            Moved::Rhs => (rhs_steps(&point, &mut factors, &rates), &point.marginals),
            Moved::Costs => (cost_steps(&point, &mut factors, &rates), &point.levels),
        };
        let name = |variable| point.problem.variable_name(variable);
        Ok(StepRange {
            lower: down.0,
            upper: up.0,
            slope: clean_sum(
                rates
                    .iter()
                    .map(|&(variable, rate)| rate * weights[variable]),
            ),
            lower_limited_by: down.1.map(name),
            upper_limited_by: up.1.map(name),
        })
    }
}

impl Ranging {
    /// The least objective coefficient of each column.
    pub fn cost_lower(&self) -> &[f64] {
        &self.lower[..self.solution.problem.columns()]
    }
    /// The greatest objective coefficient of each column.
    pub fn cost_upper(&self) -> &[f64] {
        &self.upper[..self.solution.problem.columns()]
    }
    /// The least right-hand side of each row.
    pub fn rhs_lower(&self) -> &[f64] {
        &self.lower[self.solution.problem.columns()..]
    }
    /// The greatest right-hand side of each row.
    pub fn rhs_upper(&self) -> &[f64] {
        &self.upper[self.solution.problem.columns()..]
    }
}

impl fmt::Display for Ranging {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = Point::of_basis(&self.solution, "ranging").map_err(|_| fmt::Error)?;
        let problem = point.problem;
        let mut table = TextTable::new("<>");
        for (heading, variables) in [
            (
                ["column", "level", "lower", "cost", "upper"],
                0..problem.columns(),
            ),
            (
                ["row", "marginal", "lower", "rhs", "upper"],
                problem.columns()..problem.variables(),
            ),
        ] {
            table.row(heading);
            for variable in variables.filter(|&variable| problem.shows(variable)) {
                let (slope, value) = match problem.cost.get(variable) {
                    Some(&cost) => (point.levels[variable], cost),
                    None => (point.marginals[variable], point.rhs(variable)),
                };
                let figures = [slope, self.lower[variable], value, self.upper[variable]];
                table.numbers(problem.variable_name(variable), figures);
            }
        }
        table.fmt(f)?;
        (self.solution.caveats().iter()).try_for_each(|caveat| writeln!(f, "{caveat}"))
    }
}

impl fmt::Display for StepRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |step, name: &Option<String>| match name {
            Some(name) => format!("{} (limited by {name})", number(step)),
            None => number(step),
        };
        writeln!(
            f,
            "The basis holds for steps from {} to {}; the objective changes by {} a step.",
            end(self.lower, &self.lower_limited_by),
            end(self.upper, &self.upper_limited_by),
            number(self.slope)
        )
    }
}
