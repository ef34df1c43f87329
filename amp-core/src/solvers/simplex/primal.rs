//! The primal simplex method, with Devex pricing and the two-pass ratio test (both Harris, 1973). Its
//! phase 1 minimises the sum of the bound violations.

use super::engine::Engine;
use super::limits::{End, Limits};
use super::state::jitter;

/// After this many degenerate pivots in a row, the bounds of the basic variables are perturbed.
const MAX_DEGENERATE_PIVOTS: u32 = 50;

/// What ends the entering variable's move.
enum Blocking {
    /// The row, and whether its variable reaches its upper bound.
    Row(usize, bool),
    OwnBound,
    Nothing,
}

impl Engine {
    /// Reaches dual feasibility. The bounds in force may be left widened. It gives no proof of
    /// infeasibility: it fails, and the dual method finds one.
    pub(super) fn primal(&mut self, limits: &mut Limits<'_>) -> End {
        let mut weights = vec![1.0; self.state.value.len()];
        let (mut is_feasible, mut stalled, mut rejected) = (self.is_primal_feasible(), 0, false);
        loop {
            if !is_feasible {
                is_feasible = self.set_phase_one_costs();
            }
            let Some(entering) = self.choose_column(&weights) else {
                return if is_feasible && !rejected {
                    End::Optimal
                } else {
                    End::NumericalFailure
                };
            };
            if let Some(end) = self.check_limits(limits) {
                return end;
            }
            let direction = -self.state.reduced[entering].signum();
            self.solve_column(entering);
            let is_fresh = self.state.lu.updates() == 0;
            let is_sound = match self.primal_ratio_test(entering, direction, is_feasible) {
                Blocking::Nothing if is_fresh && is_feasible => {
                    (self.ray_variable, self.proof_sign) = (entering, direction);
                    return End::Unbounded;
                }
                Blocking::Nothing => false,
                Blocking::OwnBound => {
                    self.advance(
                        entering,
                        direction * (self.state.upper[entering] - self.state.lower[entering]),
                    );
                    self.state.place(entering, direction > 0.0);
                    self.iterations += 1;
                    true
                }
                Blocking::Row(row, to_upper) => {
                    let step = self.primal_step(row, entering, direction, to_upper, &mut weights);
                    stalled = if step.is_some_and(|step| step.abs() > 1e-11) {
                        0
                    } else {
                        stalled + 1
                    };
                    step.is_some()
                }
            };
            if stalled >= MAX_DEGENERATE_PIVOTS {
                self.perturb_bounds();
                stalled = 0;
            }
            if !is_sound && is_fresh {
                (weights[entering], rejected) = (f64::INFINITY, true);
            } else if !is_sound || self.wants_refactoring() {
                if let Err(limit) = self.refactor(limits.interrupt) {
                    return End::Stopped(limit);
                }
                self.compute_values(1);
                self.compute_reduced_costs();
                is_feasible = is_feasible && self.absorb_drift();
            }
        }
    }

    /// Makes the costs those of the violations or, if there are none, the true ones. Says if there are none.
    fn set_phase_one_costs(&mut self) -> bool {
        let is_feasible = self.is_primal_feasible();
        let state = &mut self.state;
        for variable in 0..state.cost.len() {
            let excess = state.bound_violation(variable);
            state.cost[variable] = if is_feasible {
                self.lp.cost[variable]
            } else if excess.abs() > self.primal_tolerance {
                excess.signum()
            } else {
                0.0
            };
        }
        self.compute_reduced_costs();
        is_feasible
    }

    fn choose_column(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (variable, weight) in weights.iter().enumerate() {
            let gain = self.state.dual_infeasibility(variable);
            if gain > self.dual_tolerance && gain * gain > steepest * weight {
                (best, steepest) = (Some(variable), gain * gain / weight);
            }
        }
        best
    }

    fn primal_ratio_test(&self, entering: usize, direction: f64, is_feasible: bool) -> Blocking {
        let state = &self.state;
        let smallest = if state.lu.updates() < 10 { 1e-9 } else { 1e-7 };
        // Each row that the move takes towards a bound, with its rate and its room.
        let blocking = || {
            self.work
                .column
                .entries()
                .filter(|(_, alpha)| alpha.abs() > smallest)
                .filter_map(|(row, alpha)| {
                    let (variable, rises) = (state.basis[row] as usize, direction * alpha < 0.0);
                    let excess = state.bound_violation(variable);
                    let to_upper = match !is_feasible && excess.abs() > self.primal_tolerance {
                        true if rises == (excess > 0.0) => return None,
                        true => !rises,
                        false => rises,
                    };
                    let distance = if to_upper {
                        state.upper[variable]
                    } else {
                        state.lower[variable]
                    } - state.value[variable];
                    distance.is_finite().then_some((
                        row,
                        to_upper,
                        alpha.abs(),
                        if rises { distance } else { -distance },
                    ))
                })
        };
        let reach = blocking().fold(f64::INFINITY, |reach, (_, _, rate, room)| {
            reach.min((room.max(0.0) + 0.5 * self.primal_tolerance) / rate)
        });
        let range = state.upper[entering] - state.lower[entering];
        if range.is_finite() && range <= reach {
            return Blocking::OwnBound;
        }
        let best = blocking()
            .filter(|&(_, _, rate, room)| room / rate <= reach)
            .max_by(|left, right| left.2.total_cmp(&right.2));
        best.map_or(Blocking::Nothing, |(row, to_upper, ..)| {
            Blocking::Row(row, to_upper)
        })
    }

    /// Makes the pivot and gives the length of the step, unless the pivot cannot be trusted.
    fn primal_step(
        &mut self,
        row: usize,
        entering: usize,
        direction: f64,
        to_upper: bool,
        weights: &mut [f64],
    ) -> Option<f64> {
        self.solve_row(row);
        self.price(false);
        let &(_, alpha) = self.work.row.iter().find(|&&(variable, alpha)| {
            variable as usize == entering && !self.is_inaccurate(row, alpha)
        })?;
        let (state, pivot) = (&mut self.state, self.work.column.values[row]);
        let leaving = state.basis[row] as usize;
        let bound = if to_upper {
            &mut state.upper[leaving]
        } else {
            &mut state.lower[leaving]
        };
        // Bound shifting: a bound that is already violated moves to the value, so that no step goes
        // backwards.
        if (state.value[leaving] - *bound) / pivot * direction < 0.0 {
            *bound = state.value[leaving];
        }
        let step = (state.value[leaving] - *bound) / pivot;
        let reference = weights[entering] / (pivot * pivot);
        if reference > 1e8 {
            weights.fill(1.0);
        } else {
            self.work.row.iter().for_each(|&(variable, alpha)| {
                weights[variable as usize] =
                    weights[variable as usize].max(alpha * alpha * reference)
            });
            weights[leaving] = reference.max(1.0);
        }
        state.weight[entering] = 1.0;
        let dual_step = state.reduced[entering] / alpha;
        self.advance(entering, step);
        self.exchange(row, entering, dual_step, to_upper);
        Some(step)
    }

    fn perturb_bounds(&mut self) {
        let state = &mut self.state;
        for variable in state.basis.iter().map(|&variable| variable as usize) {
            let (value, width) = (
                state.value[variable],
                5.0 * self.primal_tolerance * jitter(variable + self.iterations as usize),
            );
            if (value - state.lower[variable]).abs() <= self.primal_tolerance {
                state.lower[variable] -= width;
            }
            if (value - state.upper[variable]).abs() <= self.primal_tolerance {
                state.upper[variable] += width;
            }
        }
    }

    /// Widens the bounds over the small violations that fresh values show, and says if all were small.
    fn absorb_drift(&mut self) -> bool {
        let state = &mut self.state;
        let is_small = state
            .basis
            .iter()
            .all(|&variable| state.bound_violation(variable as usize).abs() < 1e-4);
        for variable in state
            .basis
            .iter()
            .map(|&variable| variable as usize)
            .filter(|_| is_small)
        {
            state.lower[variable] =
                state.lower[variable].min(state.value[variable] + self.primal_tolerance / 2.0);
            state.upper[variable] =
                state.upper[variable].max(state.value[variable] - self.primal_tolerance / 2.0);
        }
        is_small
    }
}
