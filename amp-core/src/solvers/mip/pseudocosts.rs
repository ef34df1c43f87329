//! Pseudocosts: the average rise in the objective for each unit that branching has moved a column
//! (Bénichou et al., 1971). The score also counts prunings and inferences, as in hybrid branching
//! (Achterberg and Berthold, 2009).

use super::domain::{BoundChange, Literal};

/// The step from a node to one child.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub column: usize,
    pub level: f64,
    pub up: bool,
    /// The objective of the parent's relaxation.
    pub objective: f64,
}

impl Branch {
    pub fn bound_change(&self) -> BoundChange {
        BoundChange::branch(self.column, self.level, self.up)
    }
}

fn distances(level: f64) -> [f64; 2] {
    let down = level - level.floor();
    [down, 1.0 - down]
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
#[derive(Clone)]
struct Statistic {
    columns: Vec<[Mean; 2]>,
    overall: Mean,
}

impl Statistic {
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

    /// The product score of two children, relative to the average and mapped into 0 to 1.
    fn merit(&self, values: [f64; 2]) -> f64 {
        let average = self.overall.or(1.0).max(1e-9);
        let [down, up] = values.map(|statistic| (statistic / average).max(1e-4));
        1.0 - 1.0 / (1.0 + (down * up).sqrt())
    }
}

/// A branch and, unless its child was pruned, the child's objective and the bound changes that led to it.
pub(super) type Observation = (Branch, Option<(f64, usize)>);

/// What branching on each column has done so far.
#[derive(Clone)]
pub(super) struct Pseudocosts {
    /// The rise in the objective for each unit that the column moved.
    gains: Statistic,
    /// The bound changes that propagation inferred.
    inferences: Statistic,
    /// The share of children that were infeasible or above the cutoff.
    prunings: Statistic,
    /// How often each column was in a recent conflict, the sum of that, and what the next one adds.
    conflicts: (Vec<f64>, f64, f64),
    /// What other workers have yet to be told, once there are any.
    news: Option<Vec<Observation>>,
    /// Iterations spent on strong branching.
    pub strong_iterations: u64,
}

impl Pseudocosts {
    pub fn new(columns: usize) -> Self {
        let statistic = || Statistic {
            columns: vec![Default::default(); columns],
            overall: Mean::default(),
        };
        Pseudocosts {
            gains: statistic(),
            inferences: statistic(),
            prunings: statistic(),
            conflicts: (vec![0.0; columns], 0.0, 1.0),
            news: None,
            strong_iterations: 0,
        }
    }

    /// The expected rise in the objective of the lower and the upper child.
    pub fn expected_gains(&self, j: usize, level: f64) -> [f64; 2] {
        let (rates, distances) = (self.gains.expected(j), distances(level));
        [rates[0] * distances[0], rates[1] * distances[1]]
    }

    pub fn observe(&mut self, observation: Observation) {
        self.replay(&[observation]);
        self.news.iter_mut().for_each(|news| news.push(observation));
    }

    /// Takes in observations without passing them on.
    pub fn replay(&mut self, observations: &[Observation]) {
        for (branch, child) in observations {
            self.prunings.add(branch, f64::from(child.is_none()));
            if let Some((objective, inferences)) = *child {
                let distance = distances(branch.level)[usize::from(branch.up)].max(1e-3);
                self.gains
                    .add(branch, (objective - branch.objective).max(0.0) / distance);
                self.inferences.add(branch, inferences as f64);
            }
        }
    }

    /// The observations since the last call.
    pub fn take_observations(&mut self) -> Vec<Observation> {
        self.news.replace(Vec::new()).unwrap_or_default()
    }

    /// Later conflicts count for more, as in the VSIDS rule of SAT solvers.
    pub fn observe_conflict(&mut self, literals: &[Literal]) {
        let (counts, total, weight) = &mut self.conflicts;
        literals
            .iter()
            .for_each(|literal| counts[literal.column] += *weight);
        (*total, *weight) = (*total + *weight * literals.len() as f64, *weight * 1.02);
        if *weight > 1e50 {
            counts
                .iter_mut()
                .chain([total, weight])
                .for_each(|count| *count *= 1e-50);
        }
    }

    /// Whether many branches have been seen, and none has moved the objective.
    pub fn are_all_zero(&self) -> bool {
        self.gains.overall.count >= 20.0 && self.gains.overall.sum <= 1e-7
    }

    /// The hybrid score: the gains decide, and conflicts, prunings and inferences break ties.
    pub fn score(&self, j: usize, gains: [f64; 2]) -> f64 {
        let usual = |statistic: &Statistic| statistic.merit(statistic.expected(j));
        let (counts, total, _) = &self.conflicts;
        let in_conflicts = counts[j] / (counts[j] + 10.0 * total / counts.len() as f64 + 1e-30);
        self.gains.merit(gains)
            + 2e-2 * in_conflicts
            + 1e-2 * usual(&self.prunings)
            + 1e-3 * usual(&self.inferences)
    }

    /// The observations of a column in the direction that has fewer.
    pub fn reliability(&self, j: usize) -> f64 {
        let [down, up] = self.gains.columns[j];
        down.count.min(up.count)
    }
}
