//! Redundant, forcing and singleton rows, and doubleton equations.

use super::postsolve::Undo;
use super::working::{Abort, TOLERANCE, WorkingLp, scaled};
use crate::solvers::BasisStatus;
use crate::solvers::simplex::interrupt::Interrupt;

impl WorkingLp {
    pub(super) fn reduce_rows(&mut self, mut interrupt: Interrupt<'_>) -> Result<(), Abort> {
        for row in self.columns..self.is_alive.len() {
            if self.is_alive[row] {
                interrupt.step(self.count[row] as usize)?;
                self.reduce_row(row)?;
            }
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: usize) -> Result<(), Abort> {
        let ((least, most), lower, upper) = (self.activity(row), self.lower[row], self.upper[row]);
        let (least, most) = (
            least.value().unwrap_or(f64::NEG_INFINITY),
            most.value().unwrap_or(f64::INFINITY),
        );
        if least > upper + 100.0 * TOLERANCE || most < lower - 100.0 * TOLERANCE {
            return Err(Abort::NoOptimum);
        }
        if self.count[row] == 0 || (least >= lower - TOLERANCE && most <= upper + TOLERANCE) {
            self.remove(row);
        } else if self.count[row] == 1 {
            let (column, value) = self.remove(row)[0];
            let owns = self.tighten(column, scaled(1.0 / value, lower, upper))?;
            self.undos.push(Undo::SingletonRow {
                row,
                column,
                value,
                owns,
            });
        } else if least >= upper - TOLERANCE || most <= lower + TOLERANCE {
            let (at_upper, entries) = (least >= upper - TOLERANCE, self.remove(row));
            self.undos.push(Undo::ForcingRow {
                row,
                at_upper,
                entries: entries.clone(),
            });
            for (column, value) in entries {
                self.fix(
                    column,
                    if (value > 0.0) == at_upper {
                        BasisStatus::Lower
                    } else {
                        BasisStatus::Upper
                    },
                );
            }
        } else if self.count[row] == 2 && self.is_fixed(row) && self.budget > 0 {
            self.reduce_doubleton(row)?;
        }
        Ok(())
    }

    /// One column goes, and the other takes on its bounds.
    fn reduce_doubleton(&mut self, row: usize) -> Result<(), Abort> {
        let mut pair = self.line(row);
        let ratio = (pair[0].1 / pair[1].1).abs();
        let first_goes = if (0.1..=10.0).contains(&ratio) {
            self.count[pair[0].0] <= self.count[pair[1].0]
        } else {
            ratio > 1.0
        };
        pair.swap(0, usize::from(!first_goes));
        let ((gone, pivot), (kept, value), level) = (pair[0], pair[1], self.lower[row]);
        let (low, high) = scaled(-pivot / value, self.lower[gone], self.upper[gone]);
        let owns = self.tighten(kept, (low + level / value, high + level / value))?;
        self.undos.push(Undo::DoubletonEquation {
            row,
            kept: (kept, value),
            gone: (gone, pivot),
            owns,
        });
        self.substitute(row, gone, pivot);
        Ok(())
    }
}
