//! A triangular crash basis, to start from in place of the slack basis. See Bixby, *Implementing the
//! Simplex Method: The Initial Basis* (1992).

use super::engine::Engine;
use super::interrupt::Interrupt;
use crate::error::Limit;
use crate::solvers::BasisStatus;

/// A pivot is at least this share of the largest entry of its column.
const PIVOT_THRESHOLD: f64 = 0.5;

impl Engine {
    /// The level of an equation has to leave the basis, and a free column has to enter it. This
    /// makes such swaps without iterating, as long as the basis stays triangular. For the dual method
    /// it takes only columns without a cost, which leave the reduced costs as they are.
    pub(super) fn crash(
        &mut self,
        for_primal: bool,
        mut interrupt: Interrupt<'_>,
    ) -> Result<(), Limit> {
        interrupt.check()?;
        let (lp, columns) = (&self.lp, self.columns());
        let bounds = |column: usize| {
            usize::from(lp.lower[column].is_finite()) + usize::from(lp.upper[column].is_finite())
        };
        let is_wanted = |&column: &usize| {
            if for_primal {
                bounds(column) < 2
            } else {
                bounds(column) == 0 && lp.cost[column] == 0.0
            }
        };
        let mut candidates: Vec<usize> = (0..columns).filter(is_wanted).collect();
        if candidates.is_empty() {
            return Ok(());
        }
        candidates.sort_by_key(|&column| (bounds(column), lp.columns.range(column).len()));
        let mut is_open: Vec<bool> = (columns..lp.cost.len())
            .map(|row| lp.lower[row] == lp.upper[row])
            .collect();
        let mut basis = self.basis();
        for column in candidates {
            interrupt.step(lp.columns.range(column).len())?;
            let largest = lp
                .columns
                .entries(column)
                .fold(0f64, |largest, (_, value)| largest.max(value.abs()));
            let pivots = lp
                .columns
                .entries(column)
                .filter(|&(row, value)| is_open[row] && value.abs() >= PIVOT_THRESHOLD * largest);
            if let Some((row, _)) = pivots.min_by_key(|&(row, _)| lp.rows.range(row).len()) {
                (basis.columns[column], basis.rows[row]) = (BasisStatus::Basic, BasisStatus::Lower);
                lp.columns
                    .entries(column)
                    .for_each(|(row, _)| is_open[row] = false);
            }
        }
        self.set_statuses(basis.columns.into_iter().chain(basis.rows));
        Ok(())
    }
}
