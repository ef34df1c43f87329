//! Rounds the solution of the relaxation.

use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::relaxation::LpStatus;
use crate::solvers::mip::worker::Worker;

impl Worker<'_, '_> {
    /// Submits the solution of the relaxation if each fractional column can be rounded in a direction
    /// that has no locks.
    pub fn simple_rounding(&mut self) {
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
            self.global.submit(&x);
        }
    }

    /// Fixes the integer columns by propagation alone, and solves for the rest.
    pub fn fix_and_propagate(&mut self) {
        let mark = self.domain.mark();
        if self.fix_integers() {
            let checkpoint = self.lp.checkpoint();
            if self.try_lp(1000 + self.model.rows.len() as u64) == LpStatus::Optimal {
                self.simple_rounding();
            }
            self.lp.restore(&checkpoint);
        }
        self.domain.undo(mark);
    }

    /// A short depth-first search near the solution of the relaxation. Says whether it fixed them
    /// all.
    fn fix_integers(&mut self) -> bool {
        let (x, domain) = (&self.lp.x, &mut self.domain);
        let mut order = self.integers.clone();
        // Columns that the relaxation uses decide most; those at zero follow from them.
        order.sort_by(|&a, &b| x[b].abs().min(1.0).total_cmp(&x[a].abs().min(1.0)));
        let budget = domain.work + 100_000 + 100 * self.model.nonzeros();
        // Each holds a place in the order, the mark there, and the choice not yet tried.
        let mut alternatives = Vec::new();
        let mut place = 0;
        while let Some(&j) = order.get(place) {
            if domain.bounds.is_fixed(j) {
                place += 1;
                continue;
            }
            if domain.interrupt.step(0).is_err() {
                return false;
            }
            let [down, up] = self.locks[j];
            // With as many locks either way, setting a binary to 1 implies more than setting it to 0.
            let threshold = if up == down && domain.is_binary(j) {
                0.0
            } else {
                (f64::from(up) + 0.5) / (f64::from(up + down) + 1.0)
            };
            let level = domain
                .bounds
                .clamp(j, (x[j] + 1.0 - threshold.clamp(0.01, 0.99)).floor());
            let rise =
                level < domain.bounds.upper[j] && (x[j] > level || level == domain.bounds.lower[j]);
            let other = BoundChange::branch(j, if rise { level } else { level - 1.0 }, rise);
            alternatives.push((place, domain.mark(), other));
            let mut choice = BoundChange::fix(j, level);
            while domain.tighten_and_propagate(choice).is_err() || domain.work > budget {
                let Some((earlier, mark, other)) =
                    alternatives.pop().filter(|_| domain.work <= budget)
                else {
                    return false;
                };
                domain.undo(mark);
                domain.work += place - earlier;
                (place, choice) = (earlier, other);
            }
        }
        true
    }
}
