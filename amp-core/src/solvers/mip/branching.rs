//! Reliability branching: try both children until a column's history can be trusted to predict them.

use super::domain::Restriction;
use super::pseudocosts::Branch;
use super::relaxation::Lp;
use super::search::{Scope, Search};

/// Columns tried without finding a better one before the best is taken.
const LOOKAHEAD: usize = 8;

pub(super) enum Decision {
    Prune,
    /// Bounds have changed.
    SolveAgain,
    /// Branch. The objectives of the lower and the upper child are at least `bounds`.
    Split {
        column: usize,
        level: f64,
        bounds: [f64; 2],
    },
}

impl Search<'_, '_> {
    /// Notes what a branch did. `mark` is from before it was imposed.
    pub(super) fn learn(&mut self, branch: &Branch, mark: usize, alive: bool) {
        if alive {
            self.history
                .observe(branch, self.lp.objective, self.domain.mark() - mark);
        } else {
            self.history.observe_pruned(branch);
        }
    }

    pub(super) fn prefers_up(&self, column: usize, level: f64) -> bool {
        if self.record.best.is_none() && self.domain.is_binary(column) {
            return true;
        }
        let [down, up] = self.history.expected_gains(column, level);
        up <= down
    }

    /// Chooses among the fractional columns. A child found to be empty is added to `restrictions`.
    pub(super) fn choose_branch(&mut self, restrictions: &mut Vec<Restriction>) -> Decision {
        let score = |(j, level)| {
            (
                self.history.score(j, self.history.expected_gains(j, level)),
                j,
                level,
            )
        };
        let mut candidates: Vec<_> = self.fractional().into_iter().map(score).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (trusted, allowance) = if self.scope == Scope::Whole {
            (4.0, 20_000)
        } else {
            (1.0, 500)
        };
        let objective = self.lp.objective;
        let mut checkpoint = None;
        let mut best = (f64::NEG_INFINITY, Decision::SolveAgain);
        let mut failures = 0;
        for &(mut score, column, level) in &candidates {
            let mut bounds = [objective; 2];
            // Strong branching that has never moved the objective is unlikely to start.
            let affordable = !self.history.are_all_zero()
                && self.history.strong_iterations < allowance + self.node_iterations / 2;
            if self.history.reliability(column) < trusted
                && affordable
                && failures < LOOKAHEAD
                && candidates.len() > 1
            {
                let checkpoint = checkpoint.get_or_insert_with(|| self.lp.checkpoint());
                let mut gains = [0.0; 2];
                for up in [true, false] {
                    let branch = Branch {
                        column,
                        level,
                        up,
                        objective,
                    };
                    let status = self.try_branch(&branch);
                    let reached = self.lp.objective;
                    self.lp.restore(checkpoint);
                    match status {
                        Lp::Pruned => return self.exclude(&branch, restrictions),
                        Lp::Optimal => bounds[usize::from(up)] = reached.max(objective),
                        Lp::Unfinished => {}
                        Lp::Unbounded | Lp::Failed => continue,
                    }
                    gains[usize::from(up)] = reached - objective;
                }
                score = self.history.score(column, gains);
                failures += 1;
            }
            if score > best.0 {
                best = (
                    score,
                    Decision::Split {
                        column,
                        level,
                        bounds,
                    },
                );
                failures = 0;
            }
        }
        best.1
    }

    fn try_branch(&mut self, branch: &Branch) -> Lp {
        let (mark, before) = (self.domain.mark(), self.record.iterations);
        let status = match self.domain.impose(branch.restriction()) {
            Ok(()) => self.try_lp((2 * self.node_iterations / (self.nodes + 20)).clamp(25, 200)),
            Err(_) => Lp::Pruned,
        };
        self.history.strong_iterations += self.record.iterations - before + 2;
        if matches!(status, Lp::Optimal | Lp::Unfinished | Lp::Pruned) {
            self.learn(branch, mark, status != Lp::Pruned);
        }
        if status == Lp::Optimal {
            self.round_freely();
        }
        self.domain.undo(mark);
        status
    }

    fn exclude(&mut self, branch: &Branch, restrictions: &mut Vec<Restriction>) -> Decision {
        let other = Restriction::branch(branch.column, branch.level, !branch.up);
        restrictions.push(other);
        self.domain
            .impose(other)
            .map_or(Decision::Prune, |()| Decision::SolveAgain)
    }
}
