//! A solved problem.

mod fields;

use std::ops::Deref;
use std::sync::Arc;

pub use fields::{Equation, Expression, Interval, Variable};

use crate::data::{RawTable, Schema};
use crate::solvers::{Answer, Basis, WarmStart, gap};
use crate::{Problem, Status};

/// A solved problem without types. A model's own solution dereferences to one.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) problem: Arc<Problem>,
    pub(crate) answer: Answer,
    /// The model that the problem was built from, and its reports in order.
    pub(crate) schema: Option<&'static Schema>,
    pub(crate) reports: Vec<RawTable>,
}

impl Solution {
    pub(crate) fn new(problem: Arc<Problem>, answer: Answer) -> Self {
        Solution {
            problem,
            answer,
            schema: None,
            reports: Vec::new(),
        }
    }
    /// The value of the objective.
    pub fn objective(&self) -> f64 {
        self.answer.objective
    }
    /// How good the solution is known to be.
    pub fn status(&self) -> Status {
        self.answer.status
    }
    /// The problem that was solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }
    /// The level of each column.
    #[doc(alias("primal", "values"))]
    pub fn column_levels(&self) -> &[f64] {
        &self.answer.column_levels
    }
    /// The marginal of each column.
    #[doc(alias = "reduced_costs")]
    pub fn column_marginals(&self) -> &[f64] {
        &self.answer.column_marginals
    }
    /// The level of each row.
    #[doc(alias = "activities")]
    pub fn row_levels(&self) -> &[f64] {
        &self.answer.row_levels
    }
    /// The marginal of each row.
    #[doc(alias("duals", "shadow_prices", "Lagrange multipliers"))]
    pub fn row_marginals(&self) -> &[f64] {
        &self.answer.row_marginals
    }
    /// The distance from a row's level to its nearest bound.
    pub(crate) fn slack(&self, row: usize) -> f64 {
        let (level, problem) = (self.answer.row_levels[row], &self.problem);
        let slack = (level - problem.row_lower.at(row)).min(problem.row_upper.at(row) - level);
        // A binding row's level is a sum, and misses its bound by rounding.
        if slack <= (1e-12 * level.abs()).min(1e-3) {
            0.0
        } else {
            slack
        }
    }
    /// The final basis, where the method has one.
    pub fn basis(&self) -> Option<&Basis> {
        self.answer.basis.as_ref()
    }
    /// The basis and levels by name, to keep for [`Options::warm_start`](crate::Options::warm_start) or to write.
    pub fn warm_start(&self) -> WarmStart {
        WarmStart {
            column_names: self.problem.column_names.clone(),
            row_names: self.problem.row_names.clone(),
            levels: self.answer.column_levels.clone(),
            basis: self.answer.basis.clone(),
        }
    }
    /// The iterations that the solver took.
    pub fn iterations(&self) -> u64 {
        self.answer.iterations
    }
    /// The branch-and-bound nodes that the solver explored.
    pub fn nodes(&self) -> u64 {
        self.answer.nodes
    }
    /// The best bound on the objective of an integer model.
    #[doc(alias("best_bound", "dual_bound"))]
    pub fn bound(&self) -> Option<f64> {
        self.answer.bound
    }
    /// The distance from the objective to the bound, as a share of the objective's size: the gap
    /// that [`Options::gap`](crate::Options::gap) limits. It is infinite if only the objective is 0.
    #[doc(alias = "mip_gap")]
    pub fn gap(&self) -> Option<f64> {
        self.bound()
            .map(|bound| gap::relative(self.objective(), bound))
    }
}

impl From<&Solution> for WarmStart {
    fn from(solution: &Solution) -> Self {
        solution.warm_start()
    }
}

/// A model's own solution.
impl<S: Deref<Target = Solution>> From<&S> for WarmStart {
    fn from(solution: &S) -> Self {
        solution.warm_start()
    }
}
