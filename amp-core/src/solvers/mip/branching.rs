//! Reliability branching (Achterberg, Koch and Martin, 2005): strong branching solves both children
//! of a candidate, until the column's pseudocosts rest on enough observations to predict them.

use super::domain::BoundChange;
use super::pseudocosts::Branch;
use super::relaxation::LpStatus;
use super::worker::{SearchKind, Worker};

/// Strong branching ends after this many candidates in a row that are no better than the best.
const LOOKAHEAD: usize = 8;
/// The most work of strong branching for one choice.
const MOST_WORK: u64 = 60_000_000;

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

impl Worker<'_, '_> {
    /// `mark` is the place in the trail before the branch was applied.
    pub(super) fn update_pseudocosts(&mut self, branch: &Branch, mark: usize, alive: bool) {
        let child = alive.then(|| (self.lp.objective, self.domain.mark() - mark));
        self.pseudocosts.observe((*branch, child));
    }

    pub(super) fn prefers_up(&self, column: usize, level: f64) -> bool {
        if self.global.incumbent.is_none() && self.domain.is_binary(column) {
            return true;
        }
        let [down, up] = self.pseudocosts.expected_gains(column, level);
        up <= down
    }

    /// Chooses among the fractional columns. If strong branching prunes one child, the bound of the
    /// other is applied and added to `bound_changes`.
    pub(super) fn choose_branch(&mut self, bound_changes: &mut Vec<BoundChange>) -> Decision {
        let score = |(j, level)| {
            (
                self.pseudocosts
                    .score(j, self.pseudocosts.expected_gains(j, level)),
                j,
                level,
            )
        };
        let mut candidates: Vec<_> = self.fractional().into_iter().map(score).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (reliable, allowance) = if self.kind == SearchKind::Main {
            (4.0, 20_000)
        } else {
            (1.0, 500)
        };
        let (objective, until) = (self.lp.objective, self.global.work + MOST_WORK);
        let mut checkpoint = None;
        let mut best = (f64::NEG_INFINITY, Decision::SolveAgain);
        let mut failures = 0;
        for &(mut score, column, level) in &candidates {
            let mut bounds = [objective; 2];
            // Strong branching that has never moved the objective is unlikely to start.
            let affordable = self.global.work < until
                && !self.pseudocosts.are_all_zero()
                && self.pseudocosts.strong_iterations < allowance + self.node_iterations / 2;
            if self.pseudocosts.reliability(column) < reliable
                && affordable
                && failures < LOOKAHEAD
                && candidates.len() > 1
            {
                if self.global.interrupt().check().is_err() {
                    // The caller polls before it acts on a decision.
                    return Decision::SolveAgain;
                }
                let checkpoint = checkpoint.get_or_insert_with(|| self.lp.checkpoint());
                let mut gains = [0.0; 2];
                for up in [true, false] {
                    let branch = Branch {
                        column,
                        level,
                        up,
                        objective,
                    };
                    let status = self.strong_branch(&branch);
                    let reached = self.lp.objective;
                    self.lp.restore(checkpoint);
                    match status {
                        LpStatus::Pruned => return self.exclude(&branch, bound_changes),
                        LpStatus::Optimal => bounds[usize::from(up)] = reached.max(objective),
                        LpStatus::Unfinished => {}
                        LpStatus::Unbounded | LpStatus::NumericalFailure => continue,
                    }
                    gains[usize::from(up)] = reached - objective;
                }
                score = self.pseudocosts.score(column, gains);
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

    fn strong_branch(&mut self, branch: &Branch) -> LpStatus {
        let (mark, before) = (self.domain.mark(), self.global.iterations);
        let status = match self.branch_to(branch.bound_change()) {
            true => self.try_lp((2 * self.node_iterations / (self.nodes + 20)).clamp(25, 200)),
            false => LpStatus::Pruned,
        };
        self.pseudocosts.strong_iterations += self.global.iterations - before + 2;
        if matches!(
            status,
            LpStatus::Optimal | LpStatus::Unfinished | LpStatus::Pruned
        ) {
            self.update_pseudocosts(branch, mark, status != LpStatus::Pruned);
        }
        if status == LpStatus::Optimal {
            self.simple_rounding();
        }
        self.domain.undo(mark);
        status
    }

    fn exclude(&mut self, branch: &Branch, bound_changes: &mut Vec<BoundChange>) -> Decision {
        let other = BoundChange::branch(branch.column, branch.level, !branch.up);
        bound_changes.push(other);
        if self.branch_to(other) {
            Decision::SolveAgain
        } else {
            Decision::Prune
        }
    }
}
