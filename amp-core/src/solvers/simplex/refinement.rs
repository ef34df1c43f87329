//! Iterative refinement: the residual of a solve, worked out in extended precision, is solved for a
//! correction. One round makes the figures of an ordinary basis right to the last digit.

use super::engine::Engine;
use super::sparse::{Vector, dot, scatter};
use crate::problem::{exponent, power_of_two};
use crate::solvers::double_double::DoubleDouble;

/// A corrected figure below this share of the largest residual is what is left of a zero.
const DEBRIS: f64 = 1e-8;

/// Loads residuals, scaled up so that a solve does not drop them as noise, and gives their unit.
fn load(vector: &mut Vector, residuals: &[DoubleDouble]) -> Option<f64> {
    let largest = residuals
        .iter()
        .fold(0f64, |most, sum| most.max(sum.high.abs()));
    let unit = largest
        .is_normal()
        .then(|| power_of_two(exponent(largest)))?;
    (vector.values.iter_mut().zip(residuals)).for_each(|(value, sum)| *value = sum.high / unit);
    vector.density = 1.0;
    Some(unit)
}

fn correct(figure: &mut f64, correction: f64, unit: f64) {
    *figure += correction * unit;
    if figure.abs() <= DEBRIS * unit {
        *figure = 0.0;
    }
}

impl Engine {
    /// Refines the values and the reduced costs that have just been worked out.
    pub(super) fn refine(&mut self) {
        self.refine_values();
        let columns = self.columns();
        let mut duals = self.state.reduced[columns..].to_vec();
        self.refine_multipliers(&mut duals, |engine, variable| engine.state.cost[variable]);
        let state = &mut self.state;
        state.reduced.copy_from_slice(&state.cost);
        for (row, &dual) in duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0) {
            scatter(&mut state.reduced, self.lp.rows.line(row), -dual);
            state.reduced[columns + row] += dual;
        }
        (state.basis.iter()).for_each(|&variable| state.reduced[variable as usize] = 0.0);
    }

    /// Refines the row of the inverse that has just proved infeasibility.
    pub(super) fn refine_proof(&mut self) {
        if self.work.rho.places.is_empty() {
            return;
        }
        let mut multipliers = self.work.rho.values.clone();
        // The row times the basis is a unit vector.
        self.refine_multipliers(&mut multipliers, |engine, variable| {
            dot(&engine.work.rho.values, engine.lp.columns.line(variable)).round()
        });
        let rho = &mut self.work.rho;
        rho.places = (0..)
            .zip(&multipliers)
            .filter(|entry| *entry.1 != 0.0)
            .map(|entry| entry.0)
            .collect();
        rho.values = multipliers;
    }

    fn refine_values(&mut self) {
        let (state, correction) = (&mut self.state, &mut self.work.full);
        let mut residuals = vec![DoubleDouble::default(); state.basis.len()];
        for (variable, &value) in state
            .value
            .iter()
            .enumerate()
            .filter(|entry| *entry.1 != 0.0)
        {
            for (row, entry) in self.lp.columns.entries(variable) {
                residuals[row].add_product(-entry, value);
            }
        }
        if let Some(unit) = load(correction, &residuals) {
            state.lu.ftran(correction, false);
            for (row, change) in correction.entries() {
                correct(&mut state.value[state.basis[row] as usize], change, unit);
            }
        }
    }

    /// Refines multipliers of the rows whose product with each basic column should be its `target`.
    fn refine_multipliers(
        &mut self,
        multipliers: &mut [f64],
        target: impl Fn(&Engine, usize) -> f64,
    ) {
        let residual = |&variable: &u32| {
            let mut sum = DoubleDouble::from(target(self, variable as usize));
            for (row, entry) in self.lp.columns.entries(variable as usize) {
                sum.add_product(-entry, multipliers[row]);
            }
            sum
        };
        let residuals: Vec<_> = self.state.basis.iter().map(residual).collect();
        let correction = &mut self.work.full;
        if let Some(unit) = load(correction, &residuals) {
            self.state.lu.btran(correction, false);
            for (row, change) in correction.entries() {
                correct(&mut multipliers[row], change, unit);
            }
        }
    }
}
