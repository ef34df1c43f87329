//! Plain branch and bound. It has no presolve, cuts or tolerance for integers, so a big M or a penalty
//! cannot mislead it.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::lp::{Lp, Stop};
use super::real::Real;
use super::simplex::{End, Vertex};
use crate::error::Limit;
use crate::problem::{lower_quartile, row_entries};
use crate::solvers::{Answer, BasisStatus, Outcome, Progress, Status, gap};

/// An integer column's bound this near a whole number is that number.
const WHOLE: f64 = 1e-7;
/// From here on not every whole number is a double.
const LARGEST_LEVEL: f64 = 9e15;

struct Node {
    /// The objective of the parent's relaxation.
    bound: Real,
    /// The column, lower and upper bound of each branch on the way here.
    branches: Vec<(usize, f64, f64)>,
    statuses: Rc<[BasisStatus]>,
    /// The way that the last branch went.
    is_up: bool,
}

/// The best bound comes first, and among equals the shallowest, as a dive may have no end.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.rounded().total_cmp(&self.bound.rounded()))
            .then(other.branches.len().cmp(&self.branches.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

pub(super) struct Search<'a> {
    lp: Lp<'a>,
    /// Each integer column with its whole bounds.
    integers: Vec<(usize, f64, f64)>,
    /// The size of each column's largest coefficient, by which a fraction of it matters.
    weights: Vec<f64>,
    /// Pseudocosts: for each column and direction, the sum and the number of the gains seen. They are
    /// for a whole branch, since beside a big M the fraction says nothing.
    gains: Vec<[(f64, f64); 2]>,
    open: BinaryHeap<Node>,
    incumbent: Option<(Real, Vec<f64>)>,
    /// A difference in the objective that is too small to search for.
    resolution: f64,
    /// The least bound of the node in hand and of those that the user's gap has closed.
    floor: f64,
    nodes: u64,
}

impl<'a> Search<'a> {
    pub fn new(lp: Lp<'a>) -> Self {
        let problem = lp.problem;
        let whole = |&column: &u32| {
            let column = column as usize;
            let (lower, upper) = (lp.lower[column], lp.upper[column]);
            (column, (lower - WHOLE).ceil(), (upper + WHOLE).floor())
        };
        let mut weights = vec![0f64; problem.columns()];
        for (column, value) in (0..problem.rows()).flat_map(|row| row_entries(&problem.matrix, row))
        {
            weights[column] = weights[column].max(value.abs());
        }
        Search {
            integers: problem.integers.iter().map(whole).collect(),
            weights,
            gains: vec![Default::default(); problem.columns()],
            open: BinaryHeap::new(),
            incumbent: None,
            resolution: 1e-9 * lower_quartile(problem.cost.iter().copied()).unwrap_or(0.0),
            floor: f64::NEG_INFINITY,
            nodes: 0,
            lp,
        }
    }

    /// Nothing if the budget runs out.
    pub fn run(mut self) -> Option<Outcome> {
        // A point that meets the rows exactly goes before a better one that leans on the tolerance.
        self.lp.is_tolerant = false;
        let mut settled = self.settle();
        if settled.is_ok() && self.incumbent.is_none() && self.lp.has_near_miss {
            self.lp.is_tolerant = true;
            settled = self.settle();
        }
        let limit = match settled {
            Ok(Some(outcome)) => return Some(outcome),
            Ok(None) => None,
            Err(Stop::Limit(limit)) => Some(limit),
            Err(Stop::GivenUp) => return None,
        };
        let bound = self.dual_bound();
        let Some((_, levels)) = self.incumbent.take() else {
            return Some(limit.map_or(Outcome::Infeasible(None), Outcome::Stopped));
        };
        let status = limit.map_or(Status::Optimal, Status::Feasible);
        Some(Outcome::from(Answer {
            bound: self.shown(bound),
            iterations: self.lp.iterations,
            nodes: self.nodes,
            ..Answer::new(self.lp.problem, status, levels, Vec::new())
        }))
    }

    /// Searches to the end. Gives an outcome only if the relaxation has no optimum.
    fn settle(&mut self) -> Result<Option<Outcome>, Stop> {
        if self.integers.iter().any(|&(_, lower, upper)| lower > upper) {
            return Ok(None);
        }
        self.restrict(&[]);
        match self.lp.solve(None)? {
            End::Infeasible(proof) => Ok(Some(Outcome::Infeasible(Some(proof)))),
            // Then the problem is unbounded if it has any integer point.
            End::Unbounded(ray) => {
                let none = vec![Real::ZERO; self.lp.cost.len()];
                let cost = std::mem::replace(&mut self.lp.cost, none);
                let explored = self.explore(Real::ZERO);
                self.lp.cost = cost;
                if self.incumbent.is_none() {
                    explored?;
                }
                Ok(self.incumbent.is_some().then_some(Outcome::Unbounded(ray)))
            }
            End::Optimal(root) => {
                self.try_start()?;
                self.explore(root.objective).map(|()| None)
            }
            End::Cutoff => Err(Stop::GivenUp),
        }
    }

    /// Takes the starting levels as a solution, if they cover all integer columns and allow one.
    fn try_start(&mut self) -> Result<(), Stop> {
        let mut levels = vec![f64::NAN; self.lp.problem.columns()];
        (self.lp.problem.start.iter()).for_each(|&(column, level)| levels[column as usize] = level);
        if self
            .integers
            .iter()
            .all(|integer| levels[integer.0].is_finite())
        {
            self.submit(|column| levels[column])?;
        }
        Ok(())
    }

    fn explore(&mut self, bound: Real) -> Result<(), Stop> {
        let mut next = Some(Node {
            bound,
            branches: Vec::new(),
            statuses: self.lp.statuses[..].into(),
            is_up: false,
        });
        let mut closed = f64::INFINITY;
        while let Some(node) = next.take().or_else(|| self.open.pop()) {
            self.floor = closed.min(node.bound.rounded());
            let cutoff = self.cutoff();
            if cutoff.is_none_or(|cutoff| node.bound.is_below(cutoff)) {
                self.poll()?;
                if let Some([first, second]) = self.expand(&node)? {
                    self.open.push(second);
                    match first.branches.len() < 20 + 2 * self.integers.len() {
                        true => next = Some(first),
                        false => self.open.push(first),
                    }
                }
            }
            closed = self
                .cutoff()
                .map_or(closed, |cutoff| closed.min(cutoff.rounded()));
        }
        self.floor = if self.is_gap_wide() {
            closed
        } else {
            f64::INFINITY
        };
        Ok(())
    }

    fn is_gap_wide(&self) -> bool {
        self.lp.options.gap > gap::OPTIMAL || self.lp.options.absolute_gap > 0.0
    }

    /// A node whose objective is this or more holds nothing better, as far as the gap asks.
    fn cutoff(&self) -> Option<Real> {
        let best = self.incumbent.as_ref()?.0;
        let margin = self.lp.options.allowed_gap(self.shown(best.rounded())?);
        // A penalty that must be paid would make the usual gap swallow every ordinary cost.
        Some(
            best - if self.is_gap_wide() {
                margin
            } else {
                margin.min(self.resolution)
            }
            .into(),
        )
    }

    fn dual_bound(&self) -> f64 {
        let open = self.open.peek().map(|node| node.bound);
        let best = self.incumbent.as_ref().map(|incumbent| incumbent.0);
        (open.into_iter().chain(best)).fold(self.floor, |least, bound| least.min(bound.rounded()))
    }

    /// An objective as the user wrote it.
    fn shown(&self, objective: f64) -> Option<f64> {
        let problem = self.lp.problem;
        objective
            .is_finite()
            .then_some(problem.offset + problem.sense.sign() * objective)
    }

    fn poll(&mut self) -> Result<(), Stop> {
        let progress = Progress {
            iterations: self.lp.iterations,
            nodes: self.nodes,
            objective: (self.incumbent.as_ref()).and_then(|best| self.shown(best.0.rounded())),
            bound: self.shown(self.dual_bound()),
        };
        let options = self.lp.options;
        let is_last = options.node_limit == Some(self.nodes);
        match options.report(progress).or(is_last.then_some(Limit::Nodes)) {
            Some(limit) => Err(Stop::Limit(limit)),
            None => {
                self.nodes += 1;
                Ok(())
            }
        }
    }

    fn restrict(&mut self, branches: &[(usize, f64, f64)]) {
        for &(column, lower, upper) in self.integers.iter().chain(branches) {
            (self.lp.lower[column], self.lp.upper[column]) = (lower, upper);
        }
    }

    /// Solves a node and gives its children, the nearer first.
    fn expand(&mut self, node: &Node) -> Result<Option<[Node; 2]>, Stop> {
        self.restrict(&node.branches);
        self.lp.statuses.copy_from_slice(&node.statuses);
        self.lp.spend(4 * node.branches.len())?;
        let vertex = match self.lp.solve(self.cutoff())? {
            End::Optimal(vertex) => Some(vertex),
            End::Infeasible(_) | End::Cutoff => None,
            End::Unbounded(_) => return Err(Stop::GivenUp),
        };
        let reached = vertex
            .as_ref()
            .map(|vertex| vertex.objective)
            .or(self.cutoff());
        if let (Some(&(column, ..)), Some(reached)) = (node.branches.last(), reached) {
            let (sum, count) = &mut self.gains[column][usize::from(node.is_up)];
            (*sum, *count) = (
                *sum + (reached - node.bound).rounded().max(0.0),
                *count + 1.0,
            );
        }
        let Some(vertex) = vertex else {
            return Ok(None);
        };
        let statuses: Rc<[BasisStatus]> = self.lp.statuses[..].into();
        let level = |column: usize| vertex.values[column].rounded();
        let is_near_whole = |column: usize| (level(column) - level(column).round()).abs() <= 1e-9;
        if self.integers.iter().all(|integer| is_near_whole(integer.0)) {
            self.submit(level)?;
            self.restrict(&node.branches);
            if self
                .cutoff()
                .is_some_and(|cutoff| !vertex.objective.is_below(cutoff))
            {
                return Ok(None);
            }
        }
        let Some(column) = self.choose_column(&vertex) else {
            return Ok(None);
        };
        let (lower, upper) = (self.lp.lower[column], self.lp.upper[column]);
        let below = vertex.values[column].floor().clamp(lower, upper - 1.0);
        if below.abs() > LARGEST_LEVEL {
            return Err(Stop::GivenUp);
        }
        let is_up = level(column) - below > 0.5;
        Ok(Some([is_up, !is_up].map(|is_up| {
            let branch = if is_up {
                (column, below + 1.0, upper)
            } else {
                (column, lower, below)
            };
            Node {
                bound: vertex.objective,
                branches: [&node.branches[..], &[branch]].concat(),
                statuses: statuses.clone(),
                is_up,
            }
        })))
    }

    /// The fractional column that promises most, or failing that any that is not fixed.
    fn choose_column(&self, vertex: &Vertex) -> Option<usize> {
        let (sum, count) = (self.gains.iter().flatten())
            .fold((0.0, 0.0), |all, one| (all.0 + one.0, all.1 + one.1));
        let average = if sum > 0.0 { sum / count } else { 1.0 };
        let merit = |column: usize| {
            let value = vertex.values[column];
            let distance = (value - value.rounded().round().into()).rounded().abs();
            let [down, up] = self.gains[column].map(|(sum, count)| (sum + average) / (count + 1.0));
            (
                down * up * (distance * self.weights[column].max(1.0)).sqrt(),
                column,
            )
        };
        let columns = self.integers.iter().map(|integer| integer.0);
        let unfixed = columns.filter(|&column| self.lp.lower[column] < self.lp.upper[column]);
        unfixed
            .map(merit)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// Fixes the integer columns near these levels, solves for the rest, and keeps the point if it is
    /// the best so far.
    fn submit(&mut self, level: impl Fn(usize) -> f64) -> Result<(), Stop> {
        for &(column, lower, upper) in &self.integers {
            let whole = level(column).round().clamp(lower, upper);
            (self.lp.lower[column], self.lp.upper[column]) = (whole, whole);
            // A basic column could stray from its whole number by what a big M makes much of.
            self.lp.statuses[column] = BasisStatus::Lower;
        }
        let best = self.incumbent.as_ref().map(|incumbent| incumbent.0);
        if let End::Optimal(vertex) = self.lp.solve(best)? {
            self.incumbent = Some((vertex.objective, self.lp.levels(&vertex)));
        }
        Ok(())
    }
}
