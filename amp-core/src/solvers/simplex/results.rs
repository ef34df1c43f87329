//! The values, duals, tableau and proofs of the current basis, unscaled.

use super::engine::Engine;
use super::sparse::dot;
use super::state::NONBASIC;
use crate::solvers::check::largest;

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
        let (lp, duals) = (&self.lp, &self.work.full.values);
        let reduced = |variable| lp.cost[variable] - dot(duals, lp.columns.line(variable));
        self.safe_bound(reduced, largest(duals.iter().copied()))
    }

    /// [`Engine::dual_bound`] straight after an optimal solve, from what that has worked out.
    pub fn bound_at_optimum(&self) -> f64 {
        let state = &self.state;
        let reduced = |variable: usize| match state.row_of[variable] {
            NONBASIC => state.reduced[variable],
            row => self.work.basic_residuals[row as usize],
        };
        self.safe_bound(
            reduced,
            largest(state.reduced[self.columns()..].iter().copied()),
        )
    }

    /// The bound of Neumaier and Shcherbina (2004), which holds however wrong the dual values are: each
    /// variable goes to the bound that its reduced cost prefers, and the rounding of every product is
    /// taken off. Where that bound is missing, a reduced cost within tolerance counts at the level.
    fn safe_bound(&self, reduced_cost: impl Fn(usize) -> f64, largest_dual: f64) -> f64 {
        let (lp, mut bound, mut size) = (&self.lp, 0.0, 0.0);
        for (variable, cost) in lp.cost.iter().enumerate() {
            let reduced = reduced_cost(variable);
            let level = match if reduced > 0.0 {
                lp.lower[variable]
            } else {
                lp.upper[variable]
            } {
                end if end.is_infinite() && reduced.abs() <= self.dual_tolerance => {
                    self.state.value[variable]
                }
                end => end,
            };
            if level != 0.0 {
                bound += reduced * level;
                // No scaled entry is much above 1.
                size += (cost.abs() + largest_dual * lp.columns.range(variable).len() as f64)
                    * level.abs();
            }
        }
        (bound - 4.0 * f64::EPSILON * size) / lp.cost_scale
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
