//! Reliability branching: try both children until a column's history can be trusted to predict them.

use super::domain::Restriction;
use super::relaxation::Lp;
use super::search::{Scope, Search};

/// Columns tried without finding a better one before the best is taken.
const LOOKAHEAD: usize = 8;

/// The step from a node to one child.
pub(super) struct Branch {
    pub column: usize,
    pub level: f64,
    pub up: bool,
    /// The objective of the parent's relaxation.
    pub objective: f64,
}

impl Branch {
    pub fn restriction(&self) -> Restriction {
        Restriction::branch(self.column, self.level, self.up)
    }
}

fn distances(level: f64) -> [f64; 2] {
    let down = level - level.floor();
    [down, 1.0 - down]
}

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

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn or(self, default: f64) -> f64 {
        if self.count > 0.0 {
            self.sum / self.count
        } else {
            default
        }
    }
}

/// One effect of branching, averaged by column and direction, and over all.
struct Effect {
    columns: Vec<[Mean; 2]>,
    overall: Mean,
}

impl Effect {
    fn add(&mut self, branch: &Branch, value: f64) {
        for mean in [
            &mut self.columns[branch.column][usize::from(branch.up)],
            &mut self.overall,
        ] {
            mean.sum += value;
            mean.count += 1.0;
        }
    }

    fn expected(&self, j: usize) -> [f64; 2] {
        self.columns[j].map(|mean| mean.or(self.overall.or(1.0)))
    }

    /// The product of the effects on two children, against the average, squeezed below one.
    fn merit(&self, effects: [f64; 2]) -> f64 {
        let average = self.overall.or(1.0).max(1e-9);
        let [down, up] = effects.map(|effect| (effect / average).max(1e-4));
        1.0 - 1.0 / (1.0 + (down * up).sqrt())
    }
}

/// What branching on each column has done so far.
pub(super) struct History {
    /// The rise in the objective for each unit that the column moved.
    gains: Effect,
    /// Bounds implied.
    inferences: Effect,
    /// Children pruned at once.
    prunings: Effect,
    /// Iterations spent trying children.
    iterations: u64,
}

impl History {
    pub fn new(columns: usize) -> Self {
        let effect = || Effect {
            columns: vec![Default::default(); columns],
            overall: Mean::default(),
        };
        History {
            gains: effect(),
            inferences: effect(),
            prunings: effect(),
            iterations: 0,
        }
    }

    /// The expected rise in the objective of the lower and the upper child.
    pub fn expected_gains(&self, j: usize, level: f64) -> [f64; 2] {
        let (rates, distances) = (self.gains.expected(j), distances(level));
        [rates[0] * distances[0], rates[1] * distances[1]]
    }

    fn score(&self, j: usize, gains: [f64; 2]) -> f64 {
        let usual = |effect: &Effect| effect.merit(effect.expected(j));
        self.gains.merit(gains) + 1e-2 * usual(&self.prunings) + 1e-3 * usual(&self.inferences)
    }

    fn trials(&self, j: usize) -> f64 {
        let [down, up] = self.gains.columns[j];
        down.count.min(up.count)
    }
}

impl Search<'_, '_> {
    /// Notes what a branch did. `mark` is from before it was imposed.
    pub(super) fn learn(&mut self, branch: &Branch, mark: usize, alive: bool) {
        let history = &mut self.history;
        history.prunings.add(branch, f64::from(!alive));
        if alive {
            let distance = distances(branch.level)[usize::from(branch.up)].max(1e-3);
            history.gains.add(
                branch,
                (self.lp.objective - branch.objective).max(0.0) / distance,
            );
            history
                .inferences
                .add(branch, (self.domain.mark() - mark) as f64);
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
            // Trials that have never moved the objective are unlikely to start.
            let telling =
                self.history.gains.overall.count < 20.0 || self.history.gains.overall.sum > 1e-7;
            let affordable =
                telling && self.history.iterations < allowance + self.node_iterations / 2;
            if self.history.trials(column) < trusted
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
        self.history.iterations += self.record.iterations - before + 2;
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
