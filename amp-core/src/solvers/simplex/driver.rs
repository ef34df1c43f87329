//! Chooses between the dual and the primal method, and alternates until a basis is optimal.

use super::engine::Engine;
use super::limits::{End, Limits};

/// The dual method shifts costs and the primal method bounds, and the other must then clean up. They
/// alternate at most this many times.
const MOST_TURNS: usize = 30;
const POLL_EVERY: u64 = 32;

impl Engine {
    pub fn solve(&mut self, limits: &mut Limits<'_>) -> End {
        if self
            .lp
            .lower
            .iter()
            .zip(&self.lp.upper)
            .any(|(lower, upper)| lower - upper > self.primal_tolerance)
        {
            self.work.rho.clear();
            return End::Infeasible;
        }
        self.last_iteration = self.iterations.saturating_add(limits.iterations);
        let is_cold = std::mem::take(&mut self.is_cold);
        let mut has_failed = false;
        for turn in 0..MOST_TURNS {
            if let Err(limit) = self.evaluate(if turn > 1 { 2 } else { 1 }, limits.interrupt) {
                return End::Stopped(limit);
            }
            if !self
                .state
                .value
                .iter()
                .chain(&self.state.reduced)
                .all(|number| number.is_finite())
            {
                return End::NumericalFailure;
            }
            let is_feasible = self.is_primal_feasible();
            if is_feasible && self.is_dual_feasible() {
                return End::Optimal;
            }
            if let Err(limit) = limits.interrupt.check() {
                return End::Stopped(limit);
            }
            // From no basis at all the dual method is the quicker, even where zero is feasible.
            let primal = if turn == 0 {
                limits.primal.unwrap_or(is_feasible && !is_cold)
            } else {
                is_feasible || (has_failed && turn % 2 == 0)
            };
            match if primal {
                self.primal(limits)
            } else {
                self.dual(limits, turn == 0 && is_cold)
            } {
                End::Optimal => self.state.is_factored &= turn < 2,
                End::NumericalFailure => {
                    (
                        has_failed,
                        self.factorizer.strict_pivoting,
                        self.state.is_factored,
                    ) = (true, true, false)
                }
                End::Unbounded
                    if self.state.lower != self.lp.lower || self.state.upper != self.lp.upper =>
                {
                    // The ray holds, but feasibility was shown only within widened bounds.
                    self.recompute(1);
                    if self.is_primal_feasible() {
                        return End::Unbounded;
                    }
                }
                end => return end,
            }
        }
        End::NumericalFailure
    }

    pub(super) fn check_limits(&self, limits: &mut Limits<'_>) -> Option<End> {
        if self.iterations >= self.last_iteration {
            return Some(End::IterationLimit);
        }
        if let Err(limit) = limits.interrupt.step(self.lp.cost.len()) {
            return Some(End::Stopped(limit));
        }
        let poll = limits
            .poll
            .as_mut()
            .filter(|_| self.iterations.is_multiple_of(POLL_EVERY))?;
        poll(self.iterations, self.objective()).map(End::Stopped)
    }
}
