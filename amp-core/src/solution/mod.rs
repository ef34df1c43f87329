//! A solved problem.

use std::sync::Arc;

use crate::solvers::{Answer, Basis};
use crate::{Problem, Status};

/// A solved problem without types. A model's own solution dereferences to one.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) problem: Arc<Problem>,
    pub(crate) answer: Answer,
}

impl Solution {
    pub(crate) fn new(problem: Arc<Problem>, answer: Answer) -> Self {
        Solution { problem, answer }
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
    pub fn column_levels(&self) -> &[f64] {
        &self.answer.column_levels
    }
    /// The marginal of each column.
    pub fn column_marginals(&self) -> &[f64] {
        &self.answer.column_marginals
    }
    /// The level of each row.
    pub fn row_levels(&self) -> &[f64] {
        &self.answer.row_levels
    }
    /// The marginal of each row.
    pub fn row_marginals(&self) -> &[f64] {
        &self.answer.row_marginals
    }
    /// The final basis, where the method has one.
    pub fn basis(&self) -> Option<&Basis> {
        self.answer.basis.as_ref()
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
    pub fn bound(&self) -> Option<f64> {
        self.answer.bound
    }
    /// The distance from the objective to the bound, relative to the objective or to 1 if that is larger.
    pub fn gap(&self) -> Option<f64> {
        self.bound()
            .map(|bound| (bound - self.objective()).abs() / self.objective().abs().max(1.0))
    }
}
