//! Reduced-cost fixing: an integer column at a bound cannot move so far that its reduced cost takes
//! the objective past the cutoff (Crowder, Johnson and Padberg, 1983).

use super::domain::BoundChange;
use super::model::Bounds;
use super::relaxation::Relaxation;

/// The reduced costs of one LP solution, kept to be applied whenever the cutoff falls.
#[derive(Clone, Default)]
pub(super) struct ReducedCostFixing {
    objective: f64,
    /// A column, its reduced cost, and the bound at which it stands.
    columns: Vec<(usize, f64, f64)>,
}

impl ReducedCostFixing {
    pub fn new(lp: &Relaxation, bounds: &Bounds, integers: &[usize]) -> Self {
        let at_bound = |&j: &usize| {
            let reduced_cost = lp.reduced_cost(j);
            let level = bounds.maximising_bound(j, -reduced_cost);
            (reduced_cost.abs() > 1e-6 && (lp.x[j] - level).abs() < 1e-6).then_some((
                j,
                reduced_cost,
                level,
            ))
        };
        let unfixed = integers.iter().filter(|&&j| !bounds.is_fixed(j));
        ReducedCostFixing {
            objective: lp.objective,
            columns: unfixed.filter_map(at_bound).collect(),
        }
    }

    /// The bounds beyond which the objective would pass the cutoff.
    pub fn bound_changes(&self, cutoff: f64) -> impl Iterator<Item = BoundChange> {
        let room = (cutoff - self.objective).max(0.0) + 1e-9 * self.objective.abs();
        self.columns.iter().map(move |&(j, reduced_cost, level)| {
            let steps = (room / reduced_cost.abs() + 1e-6).floor();
            let steps = if steps < 1e6 { steps } else { f64::INFINITY };
            if reduced_cost > 0.0 {
                BoundChange::new(j, f64::NEG_INFINITY, level + steps)
            } else {
                BoundChange::new(j, level - steps, f64::INFINITY)
            }
        })
    }
}
