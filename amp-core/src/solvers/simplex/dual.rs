//! The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992).

use super::engine::Engine;
use super::interrupt::Interrupt;
use super::limits::{End, Limits};
use super::state::{InfeasibleRows, jitter};
use crate::error::Limit;

/// A warm start is often over in a few iterations, so its costs are perturbed only after this many.
const PERTURB_AFTER: u64 = 40;
const LEAST_WEIGHT: f64 = 1e-4;

impl Engine {
    /// Reaches primal feasibility. The costs in force may be left shifted.
    pub(super) fn dual(&mut self, limits: &mut Limits<'_>, perturb: bool) -> End {
        if perturb {
            self.perturb_costs();
        }
        let state = &self.state;
        let needs_phase_one = |variable: usize| {
            state.dual_infeasibility(variable) > 10.0 * self.dual_tolerance
                && state.upper[variable] - state.lower[variable] == f64::INFINITY
        };
        if (0..state.value.len()).any(needs_phase_one) {
            // Phase 1: within these artificial bounds every basis is dual feasible, and the optimum
            // has the least dual infeasibility. Cost shifting removes what is left, and the primal
            // method later decides whether the problem is unbounded.
            let state = &mut self.state;
            for variable in 0..state.value.len() {
                let reach = if state.is_free(variable) { 1000.0 } else { 1.0 };
                let open = |bound: f64| {
                    if bound.is_finite() {
                        0.0
                    } else {
                        reach * bound.signum()
                    }
                };
                (state.lower[variable], state.upper[variable]) =
                    (open(state.lower[variable]), open(state.upper[variable]));
                if !state.is_basic(variable) {
                    state.place(variable, state.reduced[variable] < 0.0);
                }
            }
            self.compute_values(1);
            let end = self
                .dual_iterations(limits, f64::INFINITY, perturb)
                .unwrap_or_else(End::Stopped);
            self.compute_reduced_costs();
            self.restore_bounds();
            self.compute_values(1);
            if matches!(end, End::IterationLimit | End::Stopped(_)) {
                return end;
            }
        }
        self.dual_iterations(limits, limits.cutoff, perturb)
            .unwrap_or_else(End::Stopped)
    }

    /// Against degeneracy, moves each cost a little in the direction that keeps its variable where it
    /// is.
    fn perturb_costs(&mut self) {
        let state = &mut self.state;
        let dearest = self
            .lp
            .cost
            .iter()
            .fold(0f64, |dearest, cost| dearest.max(cost.abs()));
        let base = 5.0
            * self.dual_tolerance
            * if dearest > 100.0 {
                dearest.sqrt().sqrt()
            } else {
                dearest.clamp(1.0, 4.0)
            };
        for variable in 0..state.value.len() {
            let direction = match state.direction[variable] {
                0 => continue,
                _ if state.dual_infeasibility(variable) > 0.0
                    && (state.upper[variable] - state.lower[variable]).is_finite() =>
                {
                    -state.direction[variable]
                }
                direction => direction,
            };
            let shift =
                f64::from(direction) * base * (1.0 + state.cost[variable].abs()) * jitter(variable);
            state.cost[variable] += shift;
            state.reduced[variable] += shift;
        }
    }

    /// Flips or shifts each variable whose reduced cost has the wrong sign, and lists the violated rows anew.
    fn prepare_dual(&mut self, mut values_are_stale: bool) {
        let state = &mut self.state;
        for variable in 0..state.value.len() {
            if state.dual_infeasibility(variable) <= self.dual_tolerance {
                continue;
            } else if (state.upper[variable] - state.lower[variable]).is_finite() {
                state.place(variable, state.direction[variable] > 0);
                values_are_stale = true;
            } else {
                let wanted =
                    f64::from(state.direction[variable]) * self.dual_tolerance * jitter(variable);
                state.cost[variable] +=
                    wanted - std::mem::replace(&mut state.reduced[variable], wanted);
            }
        }
        if values_are_stale {
            self.compute_values(1);
        }
        let rows = self.state.basis.len();
        self.infeasible_rows.rows.clear();
        self.infeasible_rows.is_listed.clear();
        self.infeasible_rows.is_listed.resize(rows, false);
        self.infeasible_rows.size.resize(rows, 0.0);
        (0..rows).for_each(|row| self.note_row(row));
    }

    fn rebuild_dual(&mut self, interrupt: Interrupt<'_>) -> Result<(), Limit> {
        self.refactor(interrupt)?;
        self.compute_reduced_costs();
        self.prepare_dual(true);
        Ok(())
    }

    #[inline(always)]
    fn note_row(&mut self, row: usize) {
        let (excess, infeasible_rows) = (
            self.state.bound_violation(self.state.basis[row] as usize),
            &mut self.infeasible_rows,
        );
        let is_violated = excess.abs() > self.primal_tolerance;
        infeasible_rows.size[row] = if is_violated { excess * excess } else { 0.0 };
        if is_violated && !std::mem::replace(&mut infeasible_rows.is_listed[row], true) {
            infeasible_rows.rows.push(row as u32);
        }
    }

    /// The row whose violation is steepest, with its row of the inverse solved.
    fn choose_row(&mut self, interrupt: &mut Interrupt<'_>) -> Result<Option<usize>, Limit> {
        loop {
            let (
                InfeasibleRows {
                    rows,
                    is_listed,
                    size,
                },
                state,
            ) = (&mut self.infeasible_rows, &self.state);
            let (mut best, mut steepest) = (None, 0.0);
            rows.retain(|&row| {
                let (row, size) = (row as usize, size[row as usize]);
                let weight = state.weight[state.basis[row] as usize];
                if size > steepest * weight {
                    (best, steepest) = (Some(row), size / weight);
                }
                is_listed[row] = size > 0.0;
                size > 0.0
            });
            let Some(row) = best else { return Ok(None) };
            self.solve_row(row);
            let exact: f64 = self
                .work
                .rho
                .entries()
                .map(|(_, value)| value * value)
                .sum();
            let estimate = std::mem::replace(
                &mut self.state.weight[self.state.basis[row] as usize],
                exact.clamp(1e-30, 1e200),
            );
            if estimate >= 0.25 * exact || !(..1e200).contains(&exact) {
                return Ok(Some(row));
            }
            // After a warm start every weight may be wrong, and each costs a solve to correct.
            interrupt.step(self.rows())?;
        }
    }

    fn dual_iterations(
        &mut self,
        limits: &mut Limits<'_>,
        cutoff: f64,
        mut is_perturbed: bool,
    ) -> Result<End, Limit> {
        self.prepare_dual(false);
        let (started, mut rejected) = (self.iterations, false);
        let mut objective = if cutoff.is_finite() {
            self.shifted_objective()
        } else {
            f64::NEG_INFINITY
        };
        loop {
            let Some(row) = self.choose_row(&mut limits.interrupt)? else {
                return Ok(if rejected {
                    End::NumericalFailure
                } else {
                    End::Optimal
                });
            };
            if let Some(end) = self.check_limits(limits) {
                return Ok(end);
            }
            let leaving = self.state.basis[row] as usize;
            let excess = self.state.bound_violation(leaving);
            self.price(false);
            let updates = self.state.lu.updates();
            let smallest = if updates < 10 {
                1e-9
            } else if updates < 20 {
                3e-8
            } else {
                1e-6
            };
            let chosen = self.ratio_test.choose(
                &self.state,
                &self.work.row,
                excess,
                smallest,
                self.dual_tolerance,
            );
            if chosen.is_none() && self.proves_infeasible(excess.signum(), updates == 0) {
                return Ok(End::Infeasible);
            }
            chosen.inspect(|&(entering, _)| self.solve_column(entering));
            let Some((entering, alpha)) =
                chosen.filter(|&(_, alpha)| !self.is_inaccurate(row, alpha))
            else {
                if updates == 0 {
                    // Another row may give a better pivot, and change this one.
                    (self.infeasible_rows.size[row], rejected) = (0.0, true);
                } else {
                    self.factorizer.strict_pivoting |= chosen.is_some() && updates < 5;
                    self.rebuild_dual(limits.interrupt)?;
                }
                continue;
            };
            objective += self.dual_step(row, entering, alpha, excess > 0.0);

            if !is_perturbed && self.iterations - started >= PERTURB_AFTER {
                self.perturb_costs();
                is_perturbed = true;
            }
            if objective > cutoff * self.lp.cost_scale {
                if self.dual_bound() > cutoff {
                    return Ok(End::Cutoff);
                }
                objective = f64::NEG_INFINITY;
            }
            if self.wants_refactoring() {
                self.rebuild_dual(limits.interrupt)?;
                objective = self.shifted_objective();
            }
        }
    }

    fn shifted_objective(&self) -> f64 {
        self.state
            .cost
            .iter()
            .zip(&self.state.value)
            .map(|(cost, value)| cost * value)
            .sum()
    }

    /// Makes the pivot, and gives the change in the objective.
    fn dual_step(&mut self, row: usize, entering: usize, alpha: f64, to_upper: bool) -> f64 {
        let (state, work, mut change) = (&mut self.state, &mut self.work, 0.0);
        let leaving = state.basis[row] as usize;
        // A reduced cost that is on the wrong side within tolerance would make the step go backwards.
        if (state.reduced[entering] / alpha < 0.0) == to_upper {
            state.cost[entering] -= std::mem::take(&mut state.reduced[entering]);
        }
        work.flips.clear();
        for variable in self.ratio_test.flips() {
            let before = state.value[variable];
            state.place(variable, state.direction[variable] > 0);
            work.flips.add_multiple(
                self.lp.columns.line(variable),
                state.value[variable] - before,
            );
            change += state.reduced[variable] * (state.value[variable] - before);
        }
        if !work.flips.places.is_empty() {
            state.lu.ftran(&mut work.flips, false);
            work.flips
                .entries()
                .for_each(|(row, shift)| state.value[state.basis[row] as usize] -= shift);
        }

        work.tau.clear();
        work.rho
            .entries()
            .for_each(|(at, value)| work.tau.values[at] = value);
        work.tau.places.extend_from_slice(&work.rho.places);
        state.lu.ftran(&mut work.tau, false);
        let pivot = work.column.values[row];
        let (weight, cross) = (state.weight[leaving] / (pivot * pivot), -2.0 / pivot);
        for (at, entry) in work.column.entries() {
            let other = &mut state.weight[state.basis[at] as usize];
            *other =
                (*other + entry * (weight * entry + cross * work.tau.values[at])).max(LEAST_WEIGHT);
        }
        state.weight[entering] = weight.max(LEAST_WEIGHT);

        let bound = if to_upper {
            state.upper[leaving]
        } else {
            state.lower[leaving]
        };
        let (step, reduced) = (
            (state.value[leaving] - bound) / pivot,
            state.reduced[entering],
        );
        self.advance(entering, step);
        self.exchange(row, entering, reduced / alpha, to_upper);
        for at in 0..self.work.column.places.len() {
            self.note_row(self.work.column.places[at] as usize);
        }
        for at in 0..self.work.flips.places.len() {
            self.note_row(self.work.flips.places[at] as usize);
        }
        change + reduced * step
    }

    /// Whether `sign * rho` is a Farkas proof: the rows, so weighted, cannot hold within the bounds.
    /// The sum is made from the matrix, so errors in the factors cannot give a false proof. With
    /// fresh factors, entries too small to pivot on count as zero.
    fn proves_infeasible(&mut self, sign: f64, is_fresh: bool) -> bool {
        let (state, columns) = (&self.state, self.lp.column_count());
        let mut sum = vec![0.0; state.value.len()];
        for (row, multiple) in self.work.rho.entries() {
            super::sparse::scatter(&mut sum, self.lp.rows.line(row), sign * multiple);
            sum[columns + row] = -sign * multiple;
        }
        let noise = if is_fresh {
            1e-9 * self
                .work
                .rho
                .entries()
                .fold(1f64, |largest, (_, value)| largest.max(1e-4 * value.abs()))
        } else {
            1e-11
        };
        let most = |(variable, &rate): (usize, &f64)| match if rate > 0.0 {
            state.upper[variable]
        } else {
            state.lower[variable]
        } {
            bound if bound.is_infinite() && rate.abs() <= noise => 0.0,
            bound => rate * bound,
        };
        self.proof_sign = sign;
        let terms = sum.iter().enumerate().map(most);
        let (total, size) = terms.fold((0.0, 0.0), |(total, size), term| {
            (total + term, size + term.abs())
        });
        total + 16.0 * f64::EPSILON * size < -0.5 * self.primal_tolerance
    }
}
