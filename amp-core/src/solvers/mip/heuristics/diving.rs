//! Diving: rounds one column at a time and solves again, backtracking at most one step.

use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::global::Halt;
use crate::solvers::mip::relaxation::LpStatus;
use crate::solvers::mip::worker::Worker;

/// Which column to round, and which way.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The direction with the fewest locks.
    Coefficient,
    /// The way that costs least for each row it is in, which suits covering and partitioning.
    VectorLength,
    /// Towards the incumbent, or without one the nearest whole number.
    Guided,
    /// The direction whose pseudocost is clearly lower.
    Pseudocost,
}

impl Worker<'_, '_> {
    pub(super) fn dive(&mut self, rule: Rule) -> Result<(), Halt> {
        let (mark, checkpoint) = (self.domain.mark(), self.lp.checkpoint());
        let incumbent = self.global.projected_incumbent();
        let mut budget = 1000 + self.node_iterations / 10;
        'dive: loop {
            let rate = |(j, level)| (self.rate(rule, j, level, incumbent.as_deref()), j, level);
            let choices = self.fractional().into_iter().map(rate);
            let Some(((_, up), j, level)) = choices.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) else {
                break;
            };
            let step = self.domain.mark();
            for up in [up, !up] {
                let before = self.global.iterations;
                let feasible = self.branch_to(BoundChange::branch(j, level, up))
                    && self.try_lp(budget) == LpStatus::Optimal;
                budget = budget.saturating_sub(self.global.iterations - before + 1);
                if feasible && budget > 0 {
                    self.simple_rounding();
                    continue 'dive;
                }
                self.domain.undo(step);
            }
            break;
        }
        self.domain.undo(mark);
        self.lp.restore(&checkpoint);
        self.global.poll()
    }

    /// The penalty for rounding this column next, and whether to round it up.
    fn rate(&self, rule: Rule, j: usize, level: f64, incumbent: Option<&[f64]>) -> (f64, bool) {
        let part = level - level.floor();
        let distance = |up: bool| if up { 1.0 - part } else { part };
        let [down_locks, up_locks] = self.locks[j];
        let (penalty, up) = match rule {
            Rule::Coefficient => {
                let up = up_locks < down_locks || (up_locks == down_locks && part > 0.5);
                (f64::from(up_locks.min(down_locks)) + distance(up), up)
            }
            Rule::VectorLength => {
                let cost = self.model.cost[j];
                let rows = self.domain.columns[j].len() + 1;
                (
                    distance(cost >= 0.0) * (cost.abs() + 1e-6) / rows as f64,
                    cost >= 0.0,
                )
            }
            Rule::Guided => {
                let up = incumbent.map_or(part > 0.5, |best| best[j] > level);
                (distance(up), up)
            }
            Rule::Pseudocost => {
                let gains = self.pseudocosts.expected_gains(j, level);
                let up = part > 0.7 || (part > 0.3 && gains[1] <= gains[0]);
                (
                    (gains[usize::from(up)] + 1e-6) / (gains[usize::from(!up)] + 1e-6),
                    up,
                )
            }
        };
        (penalty, up)
    }
}
