//! What a basis makes of a change in some levels or costs.

use super::point::{basis_of, largest, lost_accuracy};
use crate::solvers::BasisStatus;
use crate::solvers::simplex::Engine;
use crate::{Problem, Result};

/// Scaled entries below this share of the largest in their row or column are rounding error.
const NOISE: f64 = 1e-11;

/// The sparse factors of a basis. Rates go in and come out as `(variable, rate)`, in any order.
pub(super) struct Factors {
    engine: Engine,
    is_basic: Vec<bool>,
}

impl Factors {
    pub fn new(problem: &Problem, statuses: &[BasisStatus]) -> Result<Self> {
        let mut engine = Engine::of(problem);
        engine.set_basis(&basis_of(problem, statuses));
        engine.factorize();
        let is_basic: Vec<_> = statuses.iter().map(|&s| s == BasisStatus::Basic).collect();
        // The engine repairs a singular basis, and its rates would then be another's.
        let kept = |(variable, &basic)| (engine.status(variable) == BasisStatus::Basic) == basic;
        if !is_basic.iter().enumerate().all(kept) {
            return Err(lost_accuracy());
        }
        Ok(Factors { engine, is_basic })
    }

    /// How the basic levels change as some nonbasic ones do.
    pub fn level_rates(&mut self, nonbasic: &[(usize, f64)]) -> Vec<(usize, f64)> {
        combine(nonbasic, |variable| {
            let column = self.engine.tableau_column(variable);
            let unit = self.engine.unit(variable);
            without_noise(column, |basic| unit / self.engine.unit(basic))
        })
    }

    /// How the nonbasic marginals change as some costs do.
    pub fn marginal_rates(&mut self, costs: &[(usize, f64)]) -> Vec<(usize, f64)> {
        combine(costs, |variable| {
            if !self.is_basic[variable] {
                return vec![(variable, 1.0)];
            }
            let mut row = self.engine.tableau_row(variable);
            row.iter_mut().for_each(|entry| entry.1 = -entry.1);
            let unit = self.engine.unit(variable);
            without_noise(row, |nonbasic| self.engine.unit(nonbasic) / unit)
        })
    }
}

fn without_noise(
    mut entries: Vec<(usize, f64)>,
    scale: impl Fn(usize) -> f64,
) -> Vec<(usize, f64)> {
    let size = |&(variable, value): &(usize, f64)| value.abs() * scale(variable);
    let noise = NOISE * largest(entries.iter().map(size)).max(1.0);
    entries.retain(|entry| size(entry) > noise);
    entries
}

/// The weighted sum of some sparse vectors, without what cancels.
fn combine(
    weights: &[(usize, f64)],
    mut vector: impl FnMut(usize) -> Vec<(usize, f64)>,
) -> Vec<(usize, f64)> {
    if let [(only, 1.0)] = *weights {
        return vector(only);
    }
    // Each sum, with the size of its terms.
    let mut sums = Vec::new();
    for &(variable, weight) in weights {
        for (place, value) in vector(variable) {
            sums.resize(sums.len().max(place + 1), (0.0, 0.0));
            sums[place].0 += weight * value;
            sums[place].1 += (weight * value).abs();
        }
    }
    (sums.into_iter().enumerate())
        .filter(|(_, (sum, size))| f64::abs(*sum) > NOISE * size)
        .map(|(place, (sum, _))| (place, sum))
        .collect()
}
