//! Reduced-cost fixing: an integer column at a bound cannot move so far that its reduced cost takes
//! the objective past the cutoff (Crowder, Johnson and Padberg, 1983).

use super::domain::Restriction;
use super::model::Bounds;
use super::relaxation::Relaxation;

/// What the reduced costs of one LP solution say about the integer columns.
#[derive(Default)]
pub(super) struct Prices {
    objective: f64,
    /// A column, its reduced cost, and the bound at which it stands.
    columns: Vec<(usize, f64, f64)>,
}

impl Prices {
    pub fn new(lp: &Relaxation, bounds: &Bounds, integers: &[usize]) -> Self {
        let at_bound = |&j: &usize| {
            let reduced_cost = lp.reduced_cost(j);
            let level = bounds.favouring(j, -reduced_cost);
            (reduced_cost.abs() > 1e-6 && (lp.x[j] - level).abs() < 1e-6).then_some((
                j,
                reduced_cost,
                level,
            ))
        };
        let unfixed = integers.iter().filter(|&&j| !bounds.is_fixed(j));
        Prices {
            objective: lp.objective,
            columns: unfixed.filter_map(at_bound).collect(),
        }
    }

    /// The bounds beyond which the objective would pass the cutoff.
    pub fn restrictions(&self, cutoff: f64) -> impl Iterator<Item = Restriction> {
        let room = (cutoff - self.objective).max(0.0) + 1e-9 * self.objective.abs();
        self.columns.iter().map(move |&(j, reduced_cost, level)| {
            let steps = (room / reduced_cost.abs() + 1e-6).floor();
            let steps = if steps < 1e6 { steps } else { f64::INFINITY };
            if reduced_cost > 0.0 {
                Restriction::new(j, f64::NEG_INFINITY, level + steps)
            } else {
                Restriction::new(j, level - steps, f64::INFINITY)
            }
        })
    }
}
