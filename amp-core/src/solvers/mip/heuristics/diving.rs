//! Diving: rounds one column at a time and solves again, backtracking at most one step.

use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::global::Halt;
use crate::solvers::mip::relaxation::LpStatus;
use crate::solvers::mip::worker::Worker;

/// In nonzeros.
const HASTY_FROM: usize = 20_000;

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
        // A first point is worth a larger share of the iterations so far.
        let share = if incumbent.is_none() && self.nodes == 0 {
            2
        } else {
            10
        };
        let mut budget = 1000 + self.node_iterations / share;
        // In a large model each solve is dear, so several columns are rounded for one until that fails.
        let mut is_hasty = self.model.nonzeros() >= HASTY_FROM;
        'dive: loop {
            let rate = |(j, level)| (self.rate(rule, j, level, incumbent.as_deref()), j, level);
            let mut choices = Vec::from_iter(self.fractional().into_iter().map(rate));
            choices.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
            let Some(&((_, up), j, level)) = choices.first() else {
                break;
            };
            let step = self.domain.mark();
            let batch = if is_hasty { choices.len() / 10 } else { 0 };
            for (up, batch) in [(up, batch), (up, 0), (!up, 0)]
                .into_iter()
                .skip(usize::from(batch < 2))
            {
                let before = self.global.iterations;
                let mut feasible = self.branch_to(BoundChange::branch(j, level, up));
                for &((_, up), j, level) in choices.iter().take(if feasible { batch } else { 0 }) {
                    // Only those that are nearly there already.
                    let distance = if up {
                        level.ceil() - level
                    } else {
                        level - level.floor()
                    };
                    let mark = self.domain.mark();
                    if distance < 0.35 && !self.branch_to(BoundChange::branch(j, level, up)) {
                        self.domain.undo(mark);
                    }
                }
                feasible = feasible && self.try_lp(budget) == LpStatus::Optimal;
                budget = budget.saturating_sub(self.global.iterations - before + 1);
                if feasible && budget > 0 {
                    self.simple_rounding();
                    continue 'dive;
                }
                is_hasty &= batch == 0;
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
