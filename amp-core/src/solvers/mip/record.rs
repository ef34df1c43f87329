//! What every part of a solve shares: the best solution, the bound, the effort spent and the limits.

use super::model::Model;
use super::presolve::{Effort, Postsolve, presolve};
use crate::error::Limit;
use crate::solvers::{Options, Progress, gap};
use crate::solvers::{Outcome, simplex};

/// The search closes its gap further than an optimum needs, as the check works out the objective afresh.
pub(super) const OPTIMAL_GAP: f64 = gap::OPTIMAL / 10.0;

/// Why a search ends before it is complete.
#[derive(Clone, Copy, Debug)]
pub(super) enum Halt {
    Limit(Limit),
    /// The relaxation is unbounded.
    Unbounded,
    /// The simplex method failed.
    Trouble,
}

pub(super) struct Record<'a> {
    pub original: &'a Model,
    pub options: &'a Options,
    /// The reductions that lead from the original to the model being searched.
    pub reductions: Vec<Postsolve>,
    /// The best solution, in the original's columns.
    pub best: Option<Vec<f64>>,
    /// Its objective, or infinity.
    pub objective: f64,
    pub bound: f64,
    pub iterations: u64,
    pub nodes: u64,
    /// A limit once met stays met, so that code which cannot fail may leave it to the next poll.
    stopped: Option<Limit>,
}

impl<'a> Record<'a> {
    pub fn new(original: &'a Model, options: &'a Options) -> Self {
        let costs: Vec<_> = (original.cost.iter().copied().enumerate())
            .filter(|term| term.1 != 0.0)
            .collect();
        Record {
            original,
            options,
            reductions: Vec::new(),
            best: None,
            objective: f64::INFINITY,
            bound: original.offset + original.bounds.least(&costs, 1.0).value(),
            iterations: 0,
            nodes: 0,
            stopped: None,
        }
    }

    /// A record for another model, under what is left of the limits.
    pub fn continued_on(&self, model: &'a Model) -> Self {
        Record {
            iterations: self.iterations,
            nodes: self.nodes,
            ..Record::new(model, self.options)
        }
    }

    pub fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound).min(self.objective);
    }

    /// The difference in the objective that amounts to this relative gap.
    pub fn margin(&self, gap: f64) -> f64 {
        gap::margin(self.objective, gap) + 1e-9
    }

    pub fn is_within(&self, gap: f64) -> bool {
        self.objective.is_finite() && self.objective - self.bound <= self.margin(gap)
    }

    /// Reports progress, and fails at any limit.
    pub fn poll(&mut self) -> Result<(), Halt> {
        self.limit().map_or(Ok(()), |limit| Err(Halt::Limit(limit)))
    }

    /// Reports progress, and says whether to stop.
    pub fn limit(&mut self) -> Option<Limit> {
        let shown = |value: f64| value.is_finite().then_some(self.original.sign * value);
        let progress = Progress {
            iterations: self.iterations,
            nodes: self.nodes,
            objective: shown(self.objective),
            bound: shown(self.bound),
        };
        let spent = (self.options.iteration_limit).is_some_and(|limit| self.iterations >= limit);
        self.stopped = (self.stopped)
            .or_else(|| self.options.report(progress))
            .or(spent.then_some(Limit::Iterations))
            .or(self.is_within(self.options.gap).then_some(Limit::Gap));
        self.stopped
    }

    /// The best solution in the columns of the model being searched.
    pub fn incumbent(&self) -> Option<Vec<f64>> {
        let best = self.best.clone()?;
        Some((self.reductions.iter()).fold(best, |x, reduction| reduction.project(&x)))
    }

    /// Takes a nearly integer point of the model being searched, and keeps it if it is the best.
    /// Returns its objective once its integers are exact, unless it is then infeasible.
    pub fn submit(&mut self, point: &[f64]) -> Option<f64> {
        let model = self.original;
        let mut x = (self.reductions.iter().rev())
            .fold(point.to_vec(), |x, reduction| reduction.expand(&x));
        for (j, level) in x.iter_mut().enumerate() {
            *level = model.bounds.clamp(
                j,
                if model.integer[j] {
                    level.round() + 0.0
                } else {
                    *level
                },
            );
        }
        if !model.satisfies_rows(&x, 0.01 * self.options.feasibility_tolerance) {
            x = self.complete(&x)?;
        }
        let objective = model.objective(&x);
        if objective < self.objective {
            (self.best, self.objective) = (Some(x), objective);
            self.bound = self.bound.min(objective);
        }
        Some(objective)
    }

    /// The best continuous levels for these integers. The integers leave the LP altogether, so that
    /// no large coefficient can magnify a tolerance.
    fn complete(&self, x: &[f64]) -> Option<Vec<f64>> {
        let mut model = self.original.clone();
        for j in self.original.integers() {
            (model.bounds.lower[j], model.bounds.upper[j]) = (x[j], x[j]);
        }
        let (model, reduction) = presolve(model, Effort::None, || false).ok()?;
        match simplex::solve(&model.to_lp(), &self.options.uncounted(), None) {
            Ok(Outcome::Solved(answer)) => Some(reduction.expand(&answer.column_levels)),
            _ => None,
        }
    }
}
