//! One thread's state in the search of one presolved model.

use std::sync::{Arc, OnceLock};

use fastrand::Rng;

use super::domain::{BoundChange, Infeasibility, Literal, LocalDomain};
use super::global::{GlobalState, Halt, OPTIMAL_GAP};
use super::model::{Mip, Row, fractionality};
use super::pseudocosts::Pseudocosts;
use super::reduced_cost_fixing::ReducedCostFixing;
use super::relaxation::{LpStatus, Relaxation};
use super::schedule::HeuristicSchedule;
use super::symmetry::Symmetry;
use crate::error::Limit;

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SearchKind {
    /// The problem itself, or one of its components, searched to the end.
    Main,
    /// A heuristic's sub-MIP, searched for at most this many nodes and until this much work is done.
    SubMip { nodes: u64, work: u64 },
}

/// How a search on one model ends.
pub(super) enum Ending {
    Finished,
    /// So many columns are fixed that this model is worth presolving afresh.
    Restart(Mip),
}

pub(super) struct Worker<'s, 'a> {
    pub model: &'s Mip,
    pub global: &'s mut GlobalState<'a>,
    pub kind: SearchKind,
    pub domain: LocalDomain<'s>,
    pub lp: Relaxation,
    pub integers: Vec<usize>,
    /// For each column, its down-locks and up-locks: the rows that a move that way can violate.
    pub locks: Vec<[u32; 2]>,
    pub pseudocosts: Pseudocosts,
    pub schedule: HeuristicSchedule,
    pub root_fixing: ReducedCostFixing,
    pub nodes: u64,
    /// Iterations spent on the relaxations of nodes.
    pub node_iterations: u64,
    pub random: Rng,
    /// The nodes that have failed, and those of them that were analysed.
    pub failures: u64,
    pub analyses: u64,
    /// The conflicts that other workers have yet to be told, once there are any.
    pub new_conflicts: Option<Vec<Vec<Literal>>>,
    /// The cutoff by which the root's reduced costs last fixed columns.
    pub root_cutoff: f64,
    /// In a symmetric model, the branches that led to the node in hand.
    pub branches: Vec<BoundChange>,
    /// How often a branch with only one child was looked for, and found.
    pub forced_branches: (u64, u64),
    /// Looked for only once the root is not enough.
    symmetry: Arc<OnceLock<Option<Symmetry>>>,
    /// The part of the domain's work that has been added to the whole.
    counted_propagation: usize,
    may_restart: bool,
    objective_step: Option<f64>,
}

impl<'s, 'a> Worker<'s, 'a> {
    pub fn new(
        model: &'s Mip,
        global: &'s mut GlobalState<'a>,
        kind: SearchKind,
        may_restart: bool,
    ) -> Result<Self, Limit> {
        global.interrupt().check()?;
        let mut locks = vec![[0; 2]; model.columns()];
        for row in &model.rows {
            for &(j, a) in &row.terms {
                locks[j][0] += u32::from(row.locks(-a));
                locks[j][1] += u32::from(row.locks(a));
            }
        }
        Ok(Worker {
            model,
            kind,
            domain: LocalDomain::new(model, global.interrupt())?,
            lp: Relaxation::new(model, global.options)?,
            global,
            integers: model.integers().collect(),
            locks,
            pseudocosts: Pseudocosts::new(model.columns()),
            schedule: HeuristicSchedule::default(),
            root_fixing: ReducedCostFixing::default(),
            nodes: 0,
            node_iterations: 0,
            random: Rng::with_seed(0),
            failures: 0,
            analyses: 0,
            new_conflicts: None,
            root_cutoff: f64::INFINITY,
            branches: Vec::new(),
            forced_branches: (0, 0),
            symmetry: Arc::default(),
            counted_propagation: 0,
            may_restart,
            objective_step: model.objective_step(),
        })
    }

    /// A worker that starts from all that this one knows, and has its own view of the rest.
    pub fn fork<'v>(&mut self, global: &'v mut GlobalState<'a>, place: usize) -> Worker<'v, 'a>
    where
        's: 'v,
    {
        let mut schedule = self.schedule.clone();
        schedule.vary(place);
        Worker {
            global,
            domain: self.domain.clone(),
            lp: self.lp.clone(),
            integers: self.integers.clone(),
            locks: self.locks.clone(),
            pseudocosts: self.pseudocosts.clone(),
            schedule,
            root_fixing: self.root_fixing.clone(),
            random: self.random.fork(),
            new_conflicts: None,
            branches: Vec::new(),
            symmetry: self.symmetry.clone(),
            ..*self
        }
    }

    /// A sub-MIP's search is too short to repay looking.
    pub fn symmetry(&self) -> Option<&Symmetry> {
        let is_wanted = self.kind == SearchKind::Main && self.global.options.presolve;
        let detect = || is_wanted.then(|| Symmetry::detect(self.model, self.global.interrupt()))?;
        self.symmetry.get_or_init(detect).as_ref()
    }

    /// Adds the work of propagation since the last call to the whole.
    pub fn count_propagation(&mut self) {
        let done =
            self.domain.work - std::mem::replace(&mut self.counted_propagation, self.domain.work);
        self.global.work += 3 * done as u64;
    }

    /// Says in the log that a phase of the main search is over.
    pub fn log(&self, phase: &str) {
        if self.kind == SearchKind::Main {
            let options = self.global.options;
            options.monitor.note(format_args!(
                "{:8.3} s  {phase}: {} rows, {} cuts, {} columns",
                options.deadline().elapsed().as_secs_f64(),
                self.model.rows.len(),
                self.lp.cuts.len(),
                self.model.columns()
            ));
        }
    }

    /// Whether a sub-MIP has had its nodes or its work.
    pub fn is_spent(&self) -> bool {
        matches!(self.kind, SearchKind::SubMip { nodes, work } if self.nodes >= nodes || self.global.work >= work)
    }

    /// The cutoff bound: a node with a higher objective holds nothing better than the incumbent.
    pub fn cutoff(&self) -> f64 {
        let best = self.global.primal_bound;
        if best == f64::INFINITY {
            return best;
        }
        let cutoff = best - self.global.margin(OPTIMAL_GAP.min(self.global.options.gap));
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

    /// Raises the dual bound to that of all open nodes, and fails at a limit.
    pub fn report(&mut self, bound: f64) -> Result<(), Halt> {
        if self.kind == SearchKind::Main {
            self.global.raise_dual_bound(self.rounded_bound(bound));
        }
        self.global.poll()
    }

    /// Solves the relaxation within the current bounds, for at most so many iterations.
    pub fn try_lp(&mut self, iterations: u64) -> LpStatus {
        let status = (self.lp).solve(&self.domain.bounds, self.cutoff(), iterations, self.global);
        if status == LpStatus::Pruned {
            self.learn_from_relaxation();
        }
        status
    }

    /// Solves the relaxation to the end, and says whether it leaves room for a better solution.
    pub fn solve_lp(&mut self) -> Result<bool, Halt> {
        let before = self.global.iterations;
        let mut status = self.try_lp(u64::MAX);
        if matches!(status, LpStatus::NumericalFailure | LpStatus::Unbounded) {
            self.lp.reset();
            status = self.try_lp(u64::MAX);
        }
        self.node_iterations += self.global.iterations - before;
        match status {
            LpStatus::Optimal => Ok(true),
            LpStatus::Pruned => Ok(false),
            LpStatus::Unbounded => Err(Halt::Unbounded),
            LpStatus::Unfinished | LpStatus::NumericalFailure => {
                self.global.poll().and(Err(Halt::NumericalFailure))
            }
        }
    }

    /// The integer columns that are not whole in the relaxation, with their levels.
    pub fn fractional(&self) -> Vec<(usize, f64)> {
        let levels = self.integers.iter().map(|&j| (j, self.lp.x[j]));
        let tolerance = self.global.options.integer_tolerance;
        // Most are at a bound, and comparing is quicker than rounding.
        let inside = |&(j, level): &(usize, f64)| {
            self.domain.bounds.lower[j] < level && level < self.domain.bounds.upper[j]
        };
        levels
            .filter(inside)
            .filter(|&(_, level)| fractionality(level) > tolerance)
            .collect()
    }

    pub fn reduced_cost_fixing(&self) -> ReducedCostFixing {
        ReducedCostFixing::new(&self.lp, &self.domain.bounds, &self.integers)
    }

    /// Narrows the domain by the reduced costs at the root.
    pub fn fix_by_root_reduced_costs(&mut self) -> Result<(), Infeasibility> {
        for bound_change in self.root_fixing.bound_changes(self.cutoff()) {
            self.domain.tighten(bound_change)?;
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
    pub fn narrowed_model(&self, cuts: &[Row]) -> Mip {
        let mut model = self.model.clone();
        model.bounds = self.domain.bounds.clone();
        model.rows.extend_from_slice(cuts);
        model
    }

    /// Asks for a restart if this share of the integer columns is fixed globally.
    pub fn restart_at(&self, share: f64) -> Option<Ending> {
        // Fixings and cuts are seldom symmetric themselves, so a restart would lose the symmetry.
        let is_symmetric = || {
            self.symmetry()
                .is_some_and(|symmetry| symmetry.moved_share() > 0.3)
        };
        let fixed = self.fixed_share();
        (self.may_restart && fixed >= share && (fixed >= 0.7 || !is_symmetric()))
            .then(|| Ending::Restart(self.narrowed_model(&self.lp.cuts)))
    }
}

/// The error allowed for in an LP objective before it is rounded to a step.
fn step_margin(step: f64, objective: f64) -> f64 {
    1e-3 * step + 1e-6 + 1e-9 * objective.abs()
}
