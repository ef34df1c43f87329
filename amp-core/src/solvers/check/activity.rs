//! The level of a row, and how far from its bounds it may be.

use crate::Problem;
use crate::problem::{DEBRIS, row_entries};
use crate::solvers::double_double::DoubleDouble;

/// What rounding each number in a sum to a double can do to it, as a share of the terms' sizes.
pub(crate) const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A row at a point. A column that is fixed or at a bound has an exact level, so its term is moved
/// across to the row's bound; the other terms are the rest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Activity {
    pub level: DoubleDouble,
    /// The terms of the fixed columns, and of all that are moved.
    fixed: DoubleDouble,
    moved: DoubleDouble,
    /// The sizes of the moved terms, of those among them whose data are rounded, and of the rest.
    moved_size: f64,
    rounded_size: f64,
    pub rest_size: f64,
    /// The sizes of the smallest and the largest coefficient; 1 in an empty row.
    smallest: f64,
    pub largest: f64,
    /// What a unit of the row's columns does to it, and at most 1.
    pub unit: f64,
}

impl Activity {
    pub fn new(problem: &Problem, row: usize, levels: &[f64]) -> Self {
        let bounds = (problem.column_lower(), problem.column_upper());
        Activity::within(row_entries(&problem.matrix, row), levels, bounds)
    }

    /// The activity of these entries, under these lower and upper bounds of the columns.
    pub fn within(
        entries: impl Iterator<Item = (usize, f64)> + Clone,
        levels: &[f64],
        (lower, upper): (&[f64], &[f64]),
    ) -> Self {
        let (mut smallest, mut largest, mut movable) = (f64::INFINITY, 0f64, 0f64);
        for (column, value) in entries.clone() {
            (smallest, largest) = (smallest.min(value.abs()), largest.max(value.abs()));
            if lower[column] < upper[column] {
                movable = movable.max(value.abs());
            }
        }
        if largest == 0.0 {
            (smallest, largest) = (1.0, 1.0);
        }
        let mut activity = Activity {
            level: DoubleDouble::default(),
            fixed: DoubleDouble::default(),
            moved: DoubleDouble::default(),
            moved_size: 0.0,
            rounded_size: 0.0,
            rest_size: 0.0,
            smallest,
            largest,
            unit: movable.max(smallest).min(1.0),
        };
        for (column, value) in entries.filter(|entry| levels[entry.0] != 0.0) {
            let (level, size) = (levels[column], (value * levels[column]).abs());
            if level == lower[column] || level == upper[column] {
                let part = match lower[column] == upper[column] {
                    true => &mut activity.fixed,
                    false => &mut activity.moved,
                };
                part.add_product(value, level);
                activity.moved_size += size;
                if !(activity.is_exact(value) && is_multiple(level, 1.0)) {
                    activity.rounded_size += size;
                }
            } else {
                activity.level.add_product(value, level);
                activity.rest_size += size;
            }
        }
        activity.moved = activity.moved + activity.fixed;
        activity.level = activity.level + activity.moved;
        activity
    }

    /// Whether a coefficient or a bound has so few digits that it is surely what the modeller meant,
    /// as 1e15 is and 0.1 is not.
    fn is_exact(&self, number: f64) -> bool {
        is_multiple(number, 1.0) || is_multiple(number, self.smallest)
    }

    /// The level less a bound.
    pub fn above(&self, bound: f64) -> f64 {
        if bound.is_finite() {
            (self.level - bound.into()).high
        } else {
            -bound
        }
    }

    /// The bound that the level is beyond, and by how much.
    pub fn violation(&self, lower: f64, upper: f64) -> Option<(f64, f64)> {
        [(lower, -self.above(lower)), (upper, self.above(upper))]
            .into_iter()
            .find(|side| side.1 > 0.0)
    }

    /// What rounding of the data can account for at this bound.
    fn data_rounding(&self, bound: f64) -> f64 {
        let own = if self.is_exact(bound) {
            0.0
        } else {
            bound.abs()
        };
        ROUNDING * (self.rounded_size + own)
    }

    /// What rounding of the data and of the levels can account for at this bound.
    pub fn rounding(&self, bound: f64) -> f64 {
        self.data_rounding(bound) + ROUNDING * self.rest_size
    }

    /// How far beyond this bound the level may be. Large terms that cancel earn no allowance, unless
    /// the bound that is left is zero, where they are all that the row can be measured by.
    pub fn allowance(&self, bound: f64, tolerance: f64) -> f64 {
        let left_of = |terms| (DoubleDouble::from(bound) - terms).high.abs();
        let left = left_of(self.fixed).min(left_of(self.moved));
        let stated = bound.abs().max(self.moved_size);
        // A small bound must not be lost in the tolerance, unless it is the debris of a subtraction.
        let floor = if stated > DEBRIS * self.unit {
            self.unit.min(1e3 * stated)
        } else {
            self.unit
        };
        let is_balance = left <= 1e-6 * self.unit + self.data_rounding(bound);
        let balance = f64::from(is_balance) * (1e-3 * tolerance).max(ROUNDING) * self.rest_size;
        tolerance * (left + floor) + balance + self.data_rounding(bound)
    }
}

/// Whether a number has no binary digit further down than a millionth of `unit`.
fn is_multiple(number: f64, unit: f64) -> bool {
    let bits = number.to_bits();
    let exponent = |bits: u64| (bits >> 52 & 0x7FF) as i32;
    let lowest = exponent(bits) - 52 + (bits | 1 << 52).trailing_zeros() as i32;
    number == 0.0 || lowest >= exponent(unit.to_bits()) - 20
}
