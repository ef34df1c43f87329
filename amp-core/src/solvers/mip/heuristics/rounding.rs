//! Rounds the solution of the relaxation.

use crate::solvers::mip::domain::Restriction;
use crate::solvers::mip::relaxation::Lp;
use crate::solvers::mip::search::Search;

impl Search<'_, '_> {
    /// Submits the solution of the relaxation if each fractional column can be rounded in a
    /// direction that no row resists.
    pub fn round_freely(&mut self) {
        let mut objective = self.lp.objective;
        let mut moves = self.fractional();
        for (j, level) in &mut moves {
            let whole = match self.locks[*j] {
                [0, _] => level.floor(),
                [_, 0] => level.ceil(),
                _ => return,
            };
            objective += self.model.cost[*j] * (whole - *level);
            *level = whole;
        }
        if objective <= self.cutoff() {
            let mut x = self.lp.x.clone();
            for (j, whole) in moves {
                x[j] = whole;
            }
            self.record.submit(&x);
        }
    }

    /// Fixes the integer columns one by one, the surest first, and solves for the rest.
    pub fn round_and_propagate(&mut self) {
        let (mark, x) = (self.domain.mark(), self.lp.x.clone());
        let mut order = self.integers.clone();
        // Columns that the relaxation uses decide most; those at zero follow from them.
        order.sort_by(|&a, &b| x[b].abs().min(1.0).total_cmp(&x[a].abs().min(1.0)));
        let budget = self.domain.work + 100_000 + 20 * self.model.nonzeros();
        let complete = order.into_iter().all(|j| {
            let [down, up] = self.locks[j];
            let threshold = (f64::from(up) + 0.5) / (f64::from(up + down) + 1.0);
            let nearest = (x[j] + 1.0 - threshold.clamp(0.01, 0.99)).floor();
            let other = if x[j] < nearest || nearest >= self.domain.bounds.upper[j] {
                nearest - 1.0
            } else {
                nearest + 1.0
            };
            self.domain.work < budget && (self.try_fixing(j, nearest) || self.try_fixing(j, other))
        });
        if complete {
            let checkpoint = self.lp.checkpoint();
            if self.try_lp(1000 + self.model.rows.len() as u64) == Lp::Optimal {
                self.round_freely();
            }
            self.lp.restore(&checkpoint);
        }
        self.domain.undo(mark);
    }

    /// Fixes a column as near a level as its bounds allow, unless that proves infeasible.
    pub(super) fn try_fixing(&mut self, j: usize, level: f64) -> bool {
        let mark = self.domain.mark();
        let fixed = self
            .domain
            .impose(Restriction::fix(j, self.domain.bounds.clamp(j, level)));
        fixed.inspect_err(|_| self.domain.undo(mark)).is_ok()
    }
}
