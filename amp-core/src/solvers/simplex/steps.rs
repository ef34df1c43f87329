//! The steps that the dual and the primal method share.

use super::engine::Engine;
use super::interrupt::Interrupt;
use super::sparse::{TINY, dot, scatter};
use super::state::{NONBASIC, WorkVectors};
use crate::error::Limit;

impl Engine {
    /// Works out the values and reduced costs of the current basis, without iterating.
    pub fn factorize(&mut self) {
        self.evaluate(1, Interrupt::default())
            .expect("nothing can interrupt it");
    }

    /// [`Engine::factorize`], with `passes` of iterative refinement. Only factoring can be interrupted.
    pub(super) fn evaluate(
        &mut self,
        passes: usize,
        interrupt: Interrupt<'_>,
    ) -> Result<(), Limit> {
        if !self.state.is_factored {
            self.refactor(interrupt)?;
        }
        self.recompute(passes);
        Ok(())
    }

    /// Works out the values and reduced costs from the factors, under the true costs and bounds.
    pub(super) fn recompute(&mut self, passes: usize) {
        self.state.cost.clone_from(&self.lp.cost);
        self.compute_reduced_costs();
        self.restore_bounds();
        self.compute_values(passes);
    }

    /// Factors the basis, and repairs it if it is singular. An interruption changes nothing: earlier
    /// factors still hold, and a basis without any is factored by the next solve.
    pub(super) fn refactor(&mut self, interrupt: Interrupt<'_>) -> Result<(), Limit> {
        let state = &mut self.state;
        let dropped =
            self.factorizer
                .factor(&mut state.lu, &self.lp.columns, &mut state.basis, interrupt)?;
        for variable in dropped.iter().map(|&variable| variable as usize) {
            state.row_of[variable] = NONBASIC;
            state.place(
                variable,
                state.upper[variable] - state.value[variable]
                    < state.value[variable] - state.lower[variable],
            );
        }
        for (row, &variable) in (0..).zip(&state.basis) {
            (
                state.row_of[variable as usize],
                state.direction[variable as usize],
            ) = (row, 0);
        }
        if !dropped.is_empty() {
            state.weight.fill(1.0);
        }
        state.is_factored = true;
        Ok(())
    }

    /// Works out the basic values from the others. A second pass corrects the first one's residual.
    pub(super) fn compute_values(&mut self, passes: usize) {
        let (state, residual) = (&mut self.state, &mut self.work.full);
        state
            .basis
            .iter()
            .for_each(|&variable| state.value[variable as usize] = 0.0);
        for _ in 0..passes {
            residual.values.fill(0.0);
            for (variable, &value) in state
                .value
                .iter()
                .enumerate()
                .filter(|&(_, &value)| value != 0.0)
            {
                scatter(&mut residual.values, self.lp.columns.line(variable), -value);
            }
            residual.density = 1.0;
            state.lu.ftran(residual, false);
            residual
                .entries()
                .for_each(|(row, value)| state.value[state.basis[row] as usize] += value);
        }
    }

    /// Leaves the rows' dual values, under the costs in force, in `work.full`.
    pub(super) fn compute_duals(&mut self) {
        let (state, duals) = (&mut self.state, &mut self.work.full);
        duals
            .values
            .iter_mut()
            .zip(&state.basis)
            .for_each(|(price, &variable)| *price = state.cost[variable as usize]);
        duals.density = 1.0;
        state.lu.btran(duals, false);
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.compute_duals();
        let (state, duals) = (&mut self.state, &self.work.full);
        let columns = self.lp.column_count();
        state.reduced.copy_from_slice(&state.cost);
        for (row, price) in duals.entries() {
            scatter(&mut state.reduced, self.lp.rows.line(row), -price);
            state.reduced[columns + row] += price;
        }
        let residual = |&variable: &u32| std::mem::take(&mut state.reduced[variable as usize]);
        self.work.basic_residuals.clear();
        self.work
            .basic_residuals
            .extend(state.basis.iter().map(residual));
    }

    /// Goes back to the true bounds, with each nonbasic variable on the side where it was.
    pub(super) fn restore_bounds(&mut self) {
        let state = &mut self.state;
        state.lower.clone_from(&self.lp.lower);
        state.upper.clone_from(&self.lp.upper);
        for variable in 0..state.value.len() {
            if !state.is_basic(variable) {
                let direction = state.direction[variable];
                state.place(
                    variable,
                    direction < 0 || (direction == 0 && state.reduced[variable] < 0.0),
                );
            }
        }
    }

    pub(super) fn solve_row(&mut self, row: usize) {
        self.work.rho.clear();
        self.work.rho.add(row as u32, 1.0);
        self.state.lu.btran(&mut self.work.rho, true);
    }

    pub(super) fn solve_column(&mut self, variable: usize) {
        self.work.column.clear();
        self.work
            .column
            .add_multiple(self.lp.columns.line(variable), 1.0);
        self.state.lu.ftran(&mut self.work.column, true);
    }

    /// PRICE: the row of the tableau for `rho`, by rows or by columns, whichever reads fewer entries.
    pub(super) fn price(&mut self, with_fixed: bool) {
        let (
            state,
            lp,
            WorkVectors {
                rho, row, priced, ..
            },
        ) = (&self.state, &self.lp, &mut self.work);
        let columns = lp.column_count();
        let is_wanted = |variable: usize| {
            state.direction[variable] != 0
                || (!state.is_basic(variable)
                    && (with_fixed || state.lower[variable] != state.upper[variable]))
        };
        let entries: usize = rho
            .places
            .iter()
            .map(|&at| lp.rows.range(at as usize).len())
            .sum();
        row.clear();
        let mut take = |variable: usize, alpha: f64| {
            if alpha.abs() > TINY && is_wanted(variable) {
                row.push((variable as u32, alpha));
            }
        };
        if entries < columns / 3 {
            rho.entries()
                .for_each(|(at, multiple)| priced.add_multiple(lp.rows.line(at), multiple));
            priced.places.drain(..).for_each(|variable| {
                take(
                    variable as usize,
                    std::mem::take(&mut priced.values[variable as usize]),
                )
            });
        } else if 4 * entries < 3 * lp.rows.places.len() + 8 * columns {
            rho.entries()
                .for_each(|(at, multiple)| scatter(&mut priced.values, lp.rows.line(at), multiple));
            priced
                .values
                .iter_mut()
                .enumerate()
                .for_each(|(variable, alpha)| take(variable, std::mem::take(alpha)));
        } else {
            (0..columns)
                .filter(|&variable| is_wanted(variable))
                .for_each(|variable| take(variable, dot(&rho.values, lp.columns.line(variable))));
        }
        rho.entries()
            .for_each(|(at, multiple)| take(columns + at, -multiple));
    }

    /// Moves the entering variable by `step`, and the basic ones with it.
    pub(super) fn advance(&mut self, entering: usize, step: f64) {
        let state = &mut self.state;
        state.value[entering] += step;
        self.work
            .column
            .entries()
            .for_each(|(row, alpha)| state.value[state.basis[row] as usize] -= step * alpha);
    }

    /// Swaps `entering` for the variable at `row`, which goes to a bound, and updates the reduced costs.
    pub(super) fn exchange(&mut self, row: usize, entering: usize, dual_step: f64, to_upper: bool) {
        let state = &mut self.state;
        if dual_step != 0.0 {
            self.work.row.iter().for_each(|&(variable, alpha)| {
                state.reduced[variable as usize] -= dual_step * alpha
            });
        }
        let leaving = std::mem::replace(&mut state.basis[row], entering as u32) as usize;
        (
            state.row_of[entering],
            state.direction[entering],
            state.reduced[entering],
        ) = (row as u32, 0, 0.0);
        (state.row_of[leaving], state.reduced[leaving]) = (NONBASIC, -dual_step);
        state.place(leaving, to_upper);
        state.lu.update(row, self.work.column.values[row]);
        self.iterations += 1;
    }

    /// Whether the pivot, as the row and as the column give it, disagrees by more than rounding.
    pub(super) fn is_inaccurate(&self, row: usize, from_row: f64) -> bool {
        let from_column = self.work.column.values[row];
        let tolerance = if self.state.lu.updates() > 0 {
            1e-7
        } else {
            1e-3
        };
        let agrees =
            (from_row - from_column).abs() <= tolerance * from_column.abs().min(from_row.abs());
        !agrees
    }

    pub(super) fn wants_refactoring(&self) -> bool {
        self.state
            .lu
            .is_stale((2 * self.lp.rows.places.len() + 8 * self.lp.cost.len()) as f64)
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.state.basis.iter().all(|&variable| {
            self.state.bound_violation(variable as usize).abs() <= self.primal_tolerance
        })
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        (0..self.state.value.len())
            .all(|variable| self.state.dual_infeasibility(variable) <= self.dual_tolerance)
    }
}
