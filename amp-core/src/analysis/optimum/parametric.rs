//! The objective as a price or a resource moves.

use std::fmt;
use std::ops::{Bound, RangeBounds};

use super::direction::{Direction, Moved};
use super::point::{Point, ZERO};
use super::walk::Walk;
use crate::analysis::Entry;
use crate::analysis::linear::clean_sum;
use crate::text::{TextTable, number};
use crate::{Error, Result, Solution};

/// The optimal objective as a function of one parameter: straight segments, joined at breakpoints.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parametric {
    /// What the parameter is, as in `the cost of x(slurry)`.
    pub parameter: String,
    /// The segments, ascending. There are none if no value in the range has an optimum.
    pub segments: Vec<Segment>,
    /// What lies below the first segment.
    pub below: Beyond,
    /// What lies above the last segment.
    pub above: Beyond,
}

/// A stretch of the parameter over which the objective is straight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it starts.
    pub from: f64,
    /// Where it ends.
    pub to: f64,
    /// The change in the objective per unit of the parameter. For one cost it is the column's
    /// level, and for one right-hand side the row's marginal.
    pub slope: f64,
    /// A finite point of the line, as parameter and objective.
    anchor: (f64, f64),
}

/// Why a [`Parametric`] analysis ends where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Beyond {
    /// The range that was asked for ends there.
    OutOfRange,
    /// The model turns infeasible.
    Infeasible,
    /// The model turns unbounded.
    Unbounded,
}

impl Segment {
    /// The objective on this segment's line.
    pub fn objective(&self, parameter: f64) -> f64 {
        if self.slope == 0.0 {
            return self.anchor.1;
        }
        clean_sum([self.anchor.1, self.slope * (parameter - self.anchor.0)])
    }
}

impl Parametric {
    /// The values of the parameter at which the slope changes.
    pub fn breakpoints(&self) -> Vec<f64> {
        self.segments.iter().skip(1).map(|s| s.from).collect()
    }

    /// The segment that holds a value of the parameter; at a breakpoint, the lower one.
    pub fn segment(&self, parameter: f64) -> Option<&Segment> {
        (self.segments.iter()).find(|segment| (segment.from..=segment.to).contains(&parameter))
    }

    /// The optimal objective at a value of the parameter.
    pub fn objective(&self, parameter: f64) -> Option<f64> {
        Some(self.segment(parameter)?.objective(parameter))
    }
}

impl Solution {
    /// The objective as a column's objective coefficient runs over `range`. The slopes are the
    /// column's levels: its demand or supply schedule.
    pub fn parametric_cost(
        &self,
        column: impl Into<Entry>,
        range: impl RangeBounds<f64>,
    ) -> Result<Parametric> {
        let point = Point::of_optimum(self, WHAT)?;
        let column = column.into().column(point.problem)?;
        let parameter = format!("the cost of {}", point.problem.variable_name(column));
        let start = (point.problem.cost[column], self.objective());
        follow(
            &point,
            parameter,
            start,
            (Moved::Costs, vec![(column, 1.0)]),
            ends(range)?,
        )
    }

    /// The objective as a row's right-hand side runs over `range`. The slopes are its marginals.
    pub fn parametric_rhs(
        &self,
        row: impl Into<Entry>,
        range: impl RangeBounds<f64>,
    ) -> Result<Parametric> {
        let point = Point::of_optimum(self, WHAT)?;
        let variable = point.problem.columns() + row.into().row(point.problem)?;
        let name = point.problem.variable_name(variable);
        if point.rhs(variable).is_infinite() {
            return Err(Error::Invalid(format!(
                "{name} has no finite right-hand side to move: give it one and solve again"
            )));
        }
        let parameter = format!("the right-hand side of {name}");
        let start = (point.rhs(variable), self.objective());
        follow(
            &point,
            parameter,
            start,
            (Moved::Rhs, vec![(variable, 1.0)]),
            ends(range)?,
        )
    }

    /// The objective as the number of steps along a direction runs over `range`. The model as it
    /// was solved is at step 0.
    pub fn parametric_along(
        &self,
        direction: &Direction,
        range: impl RangeBounds<f64>,
    ) -> Result<Parametric> {
        let point = Point::of_optimum(self, WHAT)?;
        let (direction, start) = (direction.resolve(point.problem)?, (0.0, self.objective()));
        follow(&point, "the step".into(), start, direction, ends(range)?)
    }
}

const WHAT: &str = "parametric analysis";

fn ends(range: impl RangeBounds<f64>) -> Result<(f64, f64)> {
    let end = |bound: Bound<&f64>, otherwise| match bound {
        Bound::Included(&end) | Bound::Excluded(&end) => end,
        Bound::Unbounded => otherwise,
    };
    let low = end(range.start_bound(), f64::NEG_INFINITY);
    let high = end(range.end_bound(), f64::INFINITY);
    if low < high {
        return Ok((low, high));
    }
    Err(Error::Invalid(format!(
        "the range {low}..{high} of a parametric analysis is empty: give the lower end first"
    )))
}

/// Walks down and up from `start`, which is the parameter and the objective as solved.
fn follow(
    point: &Point,
    parameter: String,
    start: (f64, f64),
    (moved, rates): (Moved, Vec<(usize, f64)>),
    (low, high): (f64, f64),
) -> Result<Parametric> {
    let mut segments = Vec::new();
    let mut beyond = [Beyond::OutOfRange; 2];
    for (beyond, (sign, end)) in beyond.iter_mut().zip([(-1.0, low), (1.0, high)]) {
        let rates: Vec<_> = rates.iter().map(|&(v, rate)| (v, sign * rate)).collect();
        let (mut walk, mut anchor) = (Walk::new(point, moved, &rates), start);
        while sign * anchor.0 < sign * end {
            let Some(piece) = walk.advance()? else {
                *beyond = match moved {
                    Moved::Rhs => Beyond::Infeasible,
                    Moved::Costs => Beyond::Unbounded,
                };
                break;
            };
            let reached = clean_sum([anchor.0, sign * piece.length]);
            segments.push(Segment {
                from: anchor.0.min(reached).max(low),
                to: anchor.0.max(reached).min(high),
                slope: sign * piece.slope + 0.0,
                anchor,
            });
            anchor = (reached, anchor.1 + piece.slope * piece.length);
        }
    }
    let is_stuck = segments.is_empty() && (low..=high).contains(&start.0);
    segments.retain(|segment| segment.from < segment.to);
    segments.sort_by(|a, b| a.from.total_cmp(&b.from));
    segments.dedup_by(|next, last| {
        let straight =
            (next.slope - last.slope).abs() <= ZERO * next.slope.abs().max(last.slope.abs());
        if straight {
            last.to = next.to;
        }
        straight
    });
    if is_stuck {
        segments.push(Segment {
            from: start.0,
            to: start.0,
            slope: 0.0,
            anchor: start,
        });
    }
    Ok(Parametric {
        parameter,
        segments,
        below: beyond[0],
        above: beyond[1],
    })
}

impl fmt::Display for Parametric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The objective as {} moves", self.parameter)?;
        let mut table = TextTable::new(">");
        table.row(["from", "to", "slope", "objective from", "objective to"]);
        for s in &self.segments {
            table.row(
                [
                    s.from,
                    s.to,
                    s.slope,
                    s.objective(s.from),
                    s.objective(s.to),
                ]
                .map(number),
            );
        }
        if !self.segments.is_empty() {
            table.fmt(f)?;
        }
        let first = self
            .segments
            .first()
            .map(|s| format!("Below {}", number(s.from)));
        let last = self
            .segments
            .last()
            .map(|s| format!("Above {}", number(s.to)));
        for (place, beyond) in [(first, self.below), (last, self.above)] {
            let state = match beyond {
                Beyond::OutOfRange => continue,
                Beyond::Infeasible => "infeasible",
                Beyond::Unbounded => "unbounded",
            };
            let place = place.as_deref().unwrap_or("Within the range");
            writeln!(f, "{place} the model is {state}.")?;
        }
        Ok(())
    }
}
