//! Fixed, dominated, singleton and implied free columns.

use super::postsolve::Undo;
use super::working::{Abort, TOLERANCE, WorkingLp, scaled};
use crate::solvers::BasisStatus;
use crate::solvers::simplex::interrupt::Interrupt;

/// A substitution may add this many nonzeros, and its pivot be this share of the largest beside it.
const MAX_FILL_IN: i64 = 3;
const PIVOT_THRESHOLD: f64 = 0.01;
const DUAL_TOLERANCE: f64 = 1e-7;

impl WorkingLp {
    pub(super) fn reduce_columns(
        &mut self,
        may_substitute: bool,
        mut interrupt: Interrupt<'_>,
    ) -> Result<(), Abort> {
        let duals = self.dual_bounds()?;
        for column in 0..self.columns {
            if self.is_alive[column] {
                interrupt.step(self.count[column] as usize)?;
                self.fix_if_dominated(column, &duals)?;
            }
        }
        for column in 0..self.columns {
            if self.is_alive[column]
                && self.budget > 0
                && (self.count[column] == 1 || may_substitute)
            {
                interrupt.step(self.count[column] as usize)?;
                self.eliminate(column);
            }
        }
        Ok(())
    }

    /// Bounds on each row's dual value, from its sides and its singleton columns. A row whose dual
    /// value cannot be 0 becomes an equation.
    fn dual_bounds(&mut self) -> Result<Vec<(f64, f64)>, Abort> {
        let reach = |bound: f64| {
            if bound.is_finite() {
                f64::INFINITY
            } else {
                0.0
            }
        };
        let mut duals: Vec<(f64, f64)> = (self.columns..self.is_alive.len())
            .map(|row| (-reach(self.upper[row]), reach(self.lower[row])))
            .collect();
        for column in (0..self.columns).filter(|&column| self.count[column] == 1) {
            for (row, value) in self.entries(column) {
                let (low, high) = scaled(
                    1.0 / value,
                    self.cost[column] - reach(self.lower[column]),
                    self.cost[column] + reach(self.upper[column]),
                );
                let range = &mut duals[row - self.columns];
                *range = (range.0.max(low), range.1.min(high));
            }
        }
        for (row, &(low, high)) in (self.columns..).zip(&duals) {
            if low > high + DUAL_TOLERANCE {
                return Err(Abort::NoOptimum);
            } else if self.is_alive[row]
                && !self.is_fixed(row)
                && (low > DUAL_TOLERANCE || high < -DUAL_TOLERANCE)
            {
                let (level, status) = if low > 0.0 {
                    (self.lower[row], BasisStatus::Lower)
                } else {
                    (self.upper[row], BasisStatus::Upper)
                };
                (self.lower[row], self.upper[row]) = (level, level);
                self.undos.push(Undo::ImpliedEquation { row, status });
            }
        }
        Ok(duals)
    }

    fn fix_if_dominated(&mut self, column: usize, duals: &[(f64, f64)]) -> Result<(), Abort> {
        let (cost, lower, upper) = (self.cost[column], self.lower[column], self.upper[column]);
        // The range of the reduced cost, and whether the column can fall or rise without violating a
        // row.
        let (mut least, mut most, mut may_fall, mut may_rise) =
            (cost, cost, cost >= 0.0, cost <= 0.0);
        for (row, value) in self.entries(column) {
            let ((low, high), sides) = (
                duals[row - self.columns],
                scaled(value.signum(), self.lower[row], self.upper[row]),
            );
            let (low, high) = scaled(-value, low, high);
            (least, most) = (least + low, most + high);
            may_fall &= sides.0 == f64::NEG_INFINITY;
            may_rise &= sides.1 == f64::INFINITY;
        }
        if lower == upper || (lower.is_finite() && (may_fall || least > DUAL_TOLERANCE)) {
            self.fix(column, BasisStatus::Lower);
        } else if upper.is_finite() && (may_rise || most < -DUAL_TOLERANCE) {
            self.fix(column, BasisStatus::Upper);
        } else if lower > upper || least > DUAL_TOLERANCE || most < -DUAL_TOLERANCE {
            return Err(Abort::NoOptimum);
        } else if self.count[column] == 0 && may_fall && may_rise {
            self.fix(column, BasisStatus::Zero);
        }
        Ok(())
    }

    fn eliminate(&mut self, column: usize) {
        let count = i64::from(self.count[column]);
        let fill = |row: usize| {
            (count - 1) * (i64::from(self.count[row]) - 1) - count - i64::from(self.count[row]) + 1
        };
        let equations = self
            .entries(column)
            .filter(|&(row, _)| self.is_fixed(row) && fill(row) <= MAX_FILL_IN);
        let Some((row, pivot)) = equations.min_by_key(|&(row, _)| self.count[row]) else {
            return;
        };
        if count == 1 {
            let (level, price) = (self.lower[row], self.cost[column] / pivot);
            let (low, high) = scaled(-pivot, self.lower[column], self.upper[column]);
            self.remove(column);
            self.spread_cost(price, &self.line(row), level);
            (self.lower[row], self.upper[row]) = (level + low, level + high);
            self.undos.push(Undo::SingletonColumn {
                row,
                column,
                pivot,
                price,
            });
        } else if self.is_implied_free(column)
            && [row, column].iter().all(|&line| {
                self.entries(line)
                    .all(|(_, value)| pivot.abs() >= PIVOT_THRESHOLD * value.abs())
            })
        {
            self.substitute(row, column, pivot);
        }
    }

    /// Whether the rows alone keep a column within its bounds.
    fn is_implied_free(&mut self, column: usize) -> bool {
        let (lower, upper) = (self.lower[column], self.upper[column]);
        let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
        for (row, value) in self.line(column) {
            let ((least, most), own) = (self.activity(row), scaled(value, lower, upper));
            let below = most
                .without(own.1)
                .map_or(f64::NEG_INFINITY, |rest| self.lower[row] - rest);
            let above = least
                .without(own.0)
                .map_or(f64::INFINITY, |rest| self.upper[row] - rest);
            let implied = scaled(1.0 / value, below, above);
            (low, high) = (low.max(implied.0), high.min(implied.1));
        }
        low >= lower - TOLERANCE && high <= upper + TOLERANCE
    }
}
