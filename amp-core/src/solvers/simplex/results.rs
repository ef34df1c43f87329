//! The values, duals, tableau and proofs of the current basis, unscaled.

use super::engine::Engine;
use super::sparse::dot;

impl Engine {
    pub fn objective(&self) -> f64 {
        self.lp
            .cost
            .iter()
            .zip(&self.state.value)
            .map(|(cost, value)| cost * value)
            .sum::<f64>()
            / self.lp.cost_scale
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.state.value[variable] * self.lp.scale[variable]
    }

    /// The size of a variable's scaled unit.
    pub fn unit(&self, variable: usize) -> f64 {
        self.lp.scale[variable]
    }

    /// Of a row's level, it is the row's dual value. It is exact after an optimal solve or `factorize`.
    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.state.reduced[variable] / (self.lp.scale[variable] * self.lp.cost_scale)
    }

    /// A lower bound on the objective from the current dual values. The basis must be factored, and
    /// need not be optimal.
    pub fn dual_bound(&mut self) -> f64 {
        self.compute_duals();
        let (lp, state, duals) = (&self.lp, &self.state, &self.work.full);
        let least = |variable: usize| {
            let reduced = lp.cost[variable] - dot(&duals.values, lp.columns.line(variable));
            match if reduced > 0.0 {
                lp.lower[variable]
            } else {
                lp.upper[variable]
            } {
                bound if bound.is_infinite() && reduced.abs() <= self.dual_tolerance => {
                    reduced * state.value[variable]
                }
                bound => reduced * bound,
            }
        };
        (0..lp.cost.len()).map(least).sum::<f64>() / lp.cost_scale
    }

    /// The multiplier of each row that gives a basic variable's row of the tableau.
    pub fn inverse_row(&mut self, basic: usize) -> Vec<(usize, f64)> {
        self.solve_row(self.state.row_of[basic] as usize);
        let (scale, columns) = (&self.lp.scale, self.columns());
        self.work
            .rho
            .entries()
            .map(|(row, value)| (row, value * scale[basic] / scale[columns + row]))
            .collect()
    }

    /// The nonbasic variables, each with its `alpha` in `x[basic] + sum(alpha * x) = 0`.
    pub fn tableau_row(&mut self, basic: usize) -> Vec<(usize, f64)> {
        self.solve_row(self.state.row_of[basic] as usize);
        self.price(true);
        self.work
            .row
            .iter()
            .map(|&(variable, alpha)| {
                (
                    variable as usize,
                    alpha * self.lp.scale[basic] / self.lp.scale[variable as usize],
                )
            })
            .collect()
    }

    /// The basic variables, each with its change per unit that a nonbasic one rises.
    pub fn tableau_column(&mut self, nonbasic: usize) -> Vec<(usize, f64)> {
        self.solve_column(nonbasic);
        let change = |(row, alpha): (usize, f64)| {
            let basic = self.state.basis[row] as usize;
            (
                basic,
                -alpha * self.lp.scale[basic] / self.lp.scale[nonbasic],
            )
        };
        self.work.column.entries().map(change).collect()
    }

    /// Straight after an infeasible end, the multipliers of [`Outcome::Infeasible`](crate::solvers::Outcome). Crossed bounds have none.
    pub fn farkas(&self) -> Option<Vec<f64>> {
        let multipliers = self
            .work
            .rho
            .values
            .iter()
            .zip(&self.lp.scale[self.columns()..])
            .map(|(value, scale)| self.proof_sign * value / scale);
        (!self.work.rho.places.is_empty()).then(|| multipliers.collect())
    }

    /// Straight after an unbounded end, the direction of the columns.
    pub fn ray(&mut self) -> Vec<f64> {
        let mut ray = vec![0.0; self.lp.cost.len()];
        for (variable, change) in self
            .tableau_column(self.ray_variable)
            .into_iter()
            .chain([(self.ray_variable, 1.0)])
        {
            ray[variable] = self.proof_sign * change;
        }
        ray.truncate(self.columns());
        ray
    }

    /// The worst unscaled violation of a bound, and of the sign of a reduced cost, each relative to its size.
    pub(super) fn violations(&self) -> (f64, f64) {
        let (lp, state) = (&self.lp, &self.state);
        (0..lp.cost.len()).fold((0f64, 0f64), |(primal, dual), variable| {
            let excess = state.bound_violation(variable).abs() * lp.scale[variable]
                / self.value(variable).abs().max(1.0);
            let gain = state.dual_infeasibility(variable)
                / (lp.scale[variable] * lp.cost_scale).max(lp.cost[variable].abs());
            (primal.max(excess), dual.max(gain))
        })
    }
}
