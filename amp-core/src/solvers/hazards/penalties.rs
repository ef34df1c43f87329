//! Costs that are so high that they stand for "never".

use crate::Problem;
use crate::problem::{hessian_entries, lower_quartile};

/// A cost this many times an ordinary one is a penalty.
const PENALTY: f64 = 1e7;
/// A lowered penalty is this many times the highest other cost.
const LOWERED: f64 = 1e4;

/// The problem with lower penalties. No point costs more in it than in the original, and one that
/// pays none costs the same. So if its optimum pays none, that is the original's optimum too.
pub(crate) struct Lowered {
    pub problem: Problem,
    pub columns: Vec<usize>,
}

impl Lowered {
    /// Nothing if there is no penalty that pushes its column to a bound of zero.
    pub fn of(original: &Problem) -> Option<Self> {
        let curvatures = || hessian_entries(original).map(|entry| entry.2);
        let ordinary = lower_quartile(original.cost.iter().copied().chain(curvatures()))?;
        let is_penalty = |&column: &usize| {
            let cost = original.sense.sign() * original.cost[column];
            let bounds = if cost > 0.0 {
                &original.column_lower
            } else {
                &original.column_upper
            };
            cost.abs() >= PENALTY * ordinary && bounds[column] == 0.0
        };
        let (columns, others): (Vec<_>, Vec<_>) = (0..original.columns()).partition(is_penalty);
        let others = others
            .into_iter()
            .map(|column| original.cost[column])
            .chain(curvatures());
        let ceiling = LOWERED * others.fold(0f64, |most, cost| most.max(cost.abs()));
        let columns = Vec::from_iter(
            columns
                .into_iter()
                .filter(|&j| original.cost[j].abs() > ceiling),
        );
        if columns.is_empty() {
            return None;
        }
        let mut problem = original.clone();
        for &column in &columns {
            problem.cost[column] = ceiling.copysign(original.cost[column]);
        }
        Some(Lowered { problem, columns })
    }

    /// Whether these levels pay no penalty, but for debris.
    pub fn is_unpaid(&self, levels: &[f64]) -> bool {
        self.columns
            .iter()
            .all(|&column| levels[column].abs() <= 1e-11)
    }
}
