//! The state of the search on one presolved model.

use super::domain::{Domain, Empty};
use super::model::{Model, Row, fractionality};
use super::pseudocosts::History;
use super::reduced_cost_fixing::Prices;
use super::schedule::Schedule;

use super::record::{Halt, OPTIMAL_GAP, Record};
use super::relaxation::{Lp, Relaxation};

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// The whole problem, to the end.
    Whole,
    /// A part of it, for at most this many nodes, in the hope of a better solution.
    Part(u64),
}

/// How a search on one model ends.
pub(super) enum Ending {
    Finished,
    /// So many columns are fixed that this model is worth presolving afresh.
    Restart(Model),
}

pub(super) struct Search<'s, 'a> {
    pub model: &'s Model,
    pub record: &'s mut Record<'a>,
    pub scope: Scope,
    pub domain: Domain<'s>,
    pub lp: Relaxation,
    pub integers: Vec<usize>,
    /// For each column, the rows that resist a move down and a move up.
    pub locks: Vec<[u32; 2]>,
    pub history: History,
    pub schedule: Schedule,
    pub root_prices: Prices,
    pub nodes: u64,
    /// Iterations spent on the relaxations of nodes.
    pub node_iterations: u64,
    may_restart: bool,
    objective_step: Option<f64>,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        model: &'s Model,
        record: &'s mut Record<'a>,
        scope: Scope,
        may_restart: bool,
    ) -> Self {
        let mut locks = vec![[0; 2]; model.columns()];
        for row in &model.rows {
            for &(j, a) in &row.terms {
                locks[j][0] += u32::from(row.resists(-a));
                locks[j][1] += u32::from(row.resists(a));
            }
        }
        Search {
            model,
            scope,
            domain: Domain::new(model),
            lp: Relaxation::new(model, record.options),
            record,
            integers: model.integers().collect(),
            locks,
            history: History::new(model.columns()),
            schedule: Schedule::default(),
            root_prices: Prices::default(),
            nodes: 0,
            node_iterations: 0,
            may_restart,
            objective_step: model.objective_step(),
        }
    }

    /// The objective above which a node can hold nothing better than the best solution.
    pub fn cutoff(&self) -> f64 {
        let best = self.record.objective;
        if best == f64::INFINITY {
            return best;
        }
        let cutoff = best - self.record.margin(OPTIMAL_GAP.min(self.record.options.gap));
        self.objective_step.map_or(cutoff, |step| {
            let steps = ((best - self.model.offset) / step - 1e-4).ceil() - 1.0;
            cutoff.min(self.model.offset + step * steps + step_margin(step, best))
        })
    }

    /// The least objective that an integer point can have, given that of the relaxation.
    pub fn rounded_bound(&self, bound: f64) -> f64 {
        self.objective_step
            .filter(|_| bound.is_finite())
            .map_or(bound, |step| {
                let steps = ((bound - step_margin(step, bound) - self.model.offset) / step).ceil();
                bound.max(self.model.offset + step * steps)
            })
    }

    /// Records a bound on all that is left to search, and fails at a limit.
    pub fn report(&mut self, bound: f64) -> Result<(), Halt> {
        if self.scope == Scope::Whole {
            self.record.raise_bound(self.rounded_bound(bound));
        }
        self.record.poll()
    }

    /// Solves the relaxation within the current bounds, for at most so many iterations.
    pub fn try_lp(&mut self, iterations: u64) -> Lp {
        self.lp
            .solve(&self.domain.bounds, self.cutoff(), iterations, self.record)
    }

    /// Solves the relaxation to the end, and says whether it leaves room for a better solution.
    pub fn solve_lp(&mut self) -> Result<bool, Halt> {
        let before = self.record.iterations;
        let mut status = self.try_lp(u64::MAX);
        if matches!(status, Lp::Failed | Lp::Unbounded) {
            self.lp.start_afresh();
            status = self.try_lp(u64::MAX);
        }
        self.node_iterations += self.record.iterations - before;
        match status {
            Lp::Optimal => Ok(true),
            Lp::Pruned => Ok(false),
            Lp::Unbounded => Err(Halt::Unbounded),
            Lp::Unfinished | Lp::Failed => self.record.poll().and(Err(Halt::Trouble)),
        }
    }

    /// The integer columns that are not whole in the relaxation, with their levels.
    pub fn fractional(&self) -> Vec<(usize, f64)> {
        let levels = self.integers.iter().map(|&j| (j, self.lp.x[j]));
        let tolerance = self.record.options.integer_tolerance;
        // Most are at a bound, and comparing is quicker than rounding.
        let inside = |&(j, level): &(usize, f64)| {
            self.domain.bounds.lower[j] < level && level < self.domain.bounds.upper[j]
        };
        levels
            .filter(inside)
            .filter(|&(_, level)| fractionality(level) > tolerance)
            .collect()
    }

    pub fn prices(&self) -> Prices {
        Prices::new(&self.lp, &self.domain.bounds, &self.integers)
    }

    /// Narrows the domain by the reduced costs at the root.
    pub fn apply_root_prices(&mut self) -> Result<(), Empty> {
        for restriction in self.root_prices.restrictions(self.cutoff()) {
            self.domain.restrict(restriction)?;
        }
        self.domain.propagate()
    }

    pub fn fixed_share(&self) -> f64 {
        let fixed = self
            .integers
            .iter()
            .filter(|&&j| self.domain.bounds.is_fixed(j));
        fixed.count() as f64 / self.integers.len().max(1) as f64
    }

    /// The model within the current bounds, with these rows added.
    pub fn narrowed_model(&self, cuts: &[Row]) -> Model {
        let mut model = self.model.clone();
        model.bounds = self.domain.bounds.clone();
        model.rows.extend_from_slice(cuts);
        model
    }

    /// Asks for a restart if this share of the integer columns is fixed for good.
    pub fn restart_at(&self, share: f64) -> Option<Ending> {
        (self.may_restart && self.fixed_share() >= share)
            .then(|| Ending::Restart(self.narrowed_model(&self.lp.cuts)))
    }
}

/// The error allowed for in an LP objective before it is rounded to a step.
fn step_margin(step: f64, objective: f64) -> f64 {
    1e-3 * step + 1e-6 + 1e-9 * objective.abs()
}
