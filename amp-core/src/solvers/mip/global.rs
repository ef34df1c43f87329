//! What every part of a solve shares: the incumbent, the dual bound, the work done and the limits.

use super::model::Mip;
use super::presolve::{Postsolve, PresolveLevel, presolve};
use crate::error::Limit;
use crate::solvers::Outcome;
use crate::solvers::simplex::{self, Interrupt};
use crate::solvers::{Options, Progress, gap};
use crate::system::threads;

/// The search closes its gap further than an optimum needs, as the check works out the objective afresh.
pub(super) const OPTIMAL_GAP: f64 = gap::OPTIMAL / 10.0;

/// Why a search ends before it is complete.
#[derive(Clone, Copy, Debug)]
pub(super) enum Halt {
    Limit(Limit),
    /// The relaxation is unbounded.
    Unbounded,
    /// The simplex method failed.
    NumericalFailure,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Halt::Limit(limit)
    }
}

/// Each worker but the first has a view of its own, which catches up between rounds.
#[derive(Clone)]
pub(super) struct GlobalState<'a> {
    pub original: &'a Mip,
    pub options: &'a Options,
    /// The reductions that lead from the original to the model being searched.
    pub reductions: Vec<Postsolve>,
    /// The best solution so far, in the original's columns.
    pub incumbent: Option<Vec<f64>>,
    /// The incumbent's objective, or infinity.
    pub primal_bound: f64,
    pub dual_bound: f64,
    pub iterations: u64,
    pub nodes: u64,
    /// A clock that is the same in every run. Its unit is about one term of a sparse loop.
    pub work: u64,
    /// Only the first worker reports progress.
    is_silent: bool,
    /// The optima that no step has removed yet, where a test knows them.
    #[cfg(test)]
    pub optima: Vec<Vec<f64>>,
    /// The first limit that was met. It is kept so that code which cannot return an error can leave
    /// it for the next poll to raise.
    stopped: Option<Limit>,
}

impl<'a> GlobalState<'a> {
    pub fn new(original: &'a Mip, options: &'a Options) -> Self {
        let costs: Vec<_> = (original.cost.iter().copied().enumerate())
            .filter(|term| term.1 != 0.0)
            .collect();
        GlobalState {
            original,
            options,
            reductions: Vec::new(),
            incumbent: None,
            primal_bound: f64::INFINITY,
            dual_bound: original.offset + original.bounds.min_activity(&costs, 1.0).value(),
            iterations: 0,
            nodes: 0,
            work: 0,
            is_silent: false,
            #[cfg(test)]
            optima: Vec::new(),
            stopped: None,
        }
    }

    /// The state for another model, under what is left of the limits.
    pub fn continued_on(&self, model: &'a Mip) -> Self {
        GlobalState {
            iterations: self.iterations,
            nodes: self.nodes,
            ..GlobalState::new(model, self.options)
        }
    }

    /// The number of workers in a large search. A count of nodes or iterations is exact only with one.
    pub fn threads(&self) -> usize {
        match (self.options.node_limit, self.options.iteration_limit) {
            (None, None) => self.options.threads.unwrap_or_else(threads::cores),
            _ => 1,
        }
    }

    /// A copy for another worker.
    pub fn view(&self) -> Self {
        GlobalState {
            is_silent: true,
            ..self.clone()
        }
    }

    pub fn counts(&self) -> (u64, u64) {
        (self.iterations, self.nodes)
    }

    /// Takes in what another worker has done since both had these [counts](GlobalState::counts).
    pub fn absorb(&mut self, view: &GlobalState, (iterations, nodes): (u64, u64)) {
        self.iterations += view.iterations - iterations;
        self.nodes += view.nodes - nodes;
        self.work = self.work.max(view.work);
        self.take_incumbent(view);
    }

    /// Brings a view up to date.
    pub fn follow(&mut self, leader: &GlobalState) {
        (self.iterations, self.nodes, self.work) = (leader.iterations, leader.nodes, leader.work);
        self.take_incumbent(leader);
    }

    fn take_incumbent(&mut self, other: &GlobalState) {
        if other.primal_bound < self.primal_bound {
            self.incumbent.clone_from(&other.incumbent);
            self.primal_bound = other.primal_bound;
        }
        self.raise_dual_bound(other.dual_bound);
    }

    pub fn raise_dual_bound(&mut self, bound: f64) {
        self.dual_bound = self.dual_bound.max(bound).min(self.primal_bound);
    }

    /// The difference in the objective that amounts to this relative gap.
    pub fn margin(&self, gap: f64) -> f64 {
        gap::margin(self.primal_bound, gap) + 1e-9
    }

    pub fn is_within(&self, gap: f64) -> bool {
        self.primal_bound.is_finite() && self.primal_bound - self.dual_bound <= self.margin(gap)
    }

    /// The deadline and the cancel token alone. Whatever they cut short, the next poll fails.
    pub fn interrupt(&self) -> Interrupt<'a> {
        Interrupt::by(self.options)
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
            objective: shown(self.primal_bound),
            bound: shown(self.dual_bound),
        };
        let spent = (self.options.iteration_limit).is_some_and(|limit| self.iterations >= limit);
        let is_near_enough = self.is_within(self.options.gap)
            || self.primal_bound - self.dual_bound <= self.options.absolute_gap;
        self.stopped = (self.stopped)
            .or_else(|| {
                if self.is_silent {
                    self.options.interruption()
                } else {
                    self.options.report(progress)
                }
            })
            .or(spent.then_some(Limit::Iterations))
            .or(is_near_enough.then_some(Limit::Gap));
        self.stopped
    }

    /// The incumbent in the columns of the model being searched.
    pub fn projected_incumbent(&self) -> Option<Vec<f64>> {
        let best = self.incumbent.clone()?;
        Some((self.reductions.iter()).fold(best, |x, reduction| reduction.project(&x)))
    }

    /// Rounds a nearly integer point of the model being searched, and makes it the incumbent if it is
    /// better. Returns its objective, or nothing if it is infeasible once rounded.
    pub fn submit(&mut self, point: &[f64]) -> Option<f64> {
        self.submit_point(point, true)
    }

    /// [`GlobalState::submit`] for a point whose continuous levels need not be the best for its integers.
    pub fn submit_integers(&mut self, point: &[f64]) -> Option<f64> {
        self.submit_point(
            point,
            self.original.integer.iter().all(|&is_integer| is_integer),
        )
    }

    fn submit_point(&mut self, point: &[f64], may_keep_levels: bool) -> Option<f64> {
        let model = self.original;
        self.work += 4 * (model.nonzeros() + model.columns()) as u64;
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
        if !may_keep_levels || !model.satisfies_rows(&x, 0.01 * self.options.feasibility_tolerance)
        {
            x = self.solve_fixed_lp(&x)?;
        }
        let objective = model.objective(&x);
        if objective < self.primal_bound {
            (self.incumbent, self.primal_bound) = (Some(x), objective);
            self.dual_bound = self.dual_bound.min(objective);
        }
        Some(objective)
    }

    /// The best continuous levels for these integers. The integers leave the LP altogether, so that
    /// no large coefficient can magnify a tolerance. After an interruption the result may be missing or
    /// not the best, so a caller must poll before it concludes anything from that.
    fn solve_fixed_lp(&mut self, x: &[f64]) -> Option<Vec<f64>> {
        self.interrupt().check().ok()?;
        let mut model = self.original.clone();
        for j in self.original.integers() {
            (model.bounds.lower[j], model.bounds.upper[j]) = (x[j], x[j]);
        }
        let (model, reduction) =
            presolve(model, PresolveLevel::None, self.interrupt(), || false).ok()?;
        self.work += (20 * self.original.nonzeros() + 200 * model.nonzeros()) as u64;
        match simplex::solve(&model.to_lp(), &self.options.uncounted(), None) {
            Ok(Outcome::Solved(answer)) => Some(reduction.expand(&answer.column_levels)),
            _ => None,
        }
    }
}
