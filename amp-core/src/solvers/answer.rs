use super::check::Evaluation;
use crate::Problem;
use crate::calculus::terms::row_levels;
use crate::error::Limit;

/// How good a solution is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No feasible point is better.
    Optimal,
    /// No feasible point nearby is better.
    LocallyOptimal,
    /// The point is feasible, and the solver stopped before it could prove more.
    Feasible(Limit),
}

/// Where a column, or a row's level, stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BasisStatus {
    /// In the basis.
    Basic,
    /// At its lower bound.
    Lower,
    /// At its upper bound.
    Upper,
    /// Free, out of the basis, and at zero.
    Zero,
}

/// A simplex basis, by position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Basis {
    /// The status of each column.
    pub columns: Vec<BasisStatus>,
    /// The status of each row.
    pub rows: Vec<BasisStatus>,
}

/// A feasible point. Marginals are changes in the objective as the user wrote it, in either sense:
/// `column_marginals = gradient - A' row_marginals`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// How good the point is.
    pub status: Status,
    /// The objective, with its constant.
    pub objective: f64,
    /// The level of each column.
    pub column_levels: Vec<f64>,
    /// The marginal of each column.
    pub column_marginals: Vec<f64>,
    /// The level of each row.
    pub row_levels: Vec<f64>,
    /// The marginal of each row.
    pub row_marginals: Vec<f64>,
    /// The final basis, where the method has one.
    pub basis: Option<Basis>,
    /// The best bound on the objective of an integer problem.
    pub bound: Option<f64>,
    /// Iterations taken.
    pub iterations: u64,
    /// Branch-and-bound nodes explored.
    pub nodes: u64,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Status::Optimal => f.pad("optimal"),
            Status::LocallyOptimal => f.pad("locally optimal"),
            Status::Feasible(limit) => f.pad(&format!("feasible, not proven optimal: {limit}")),
        }
    }
}

impl Answer {
    /// The answer with these column levels and row marginals; its other figures follow from them.
    /// An integer problem needs no marginals, so `row_marginals` may be empty.
    pub fn new(
        problem: &Problem,
        status: Status,
        column_levels: Vec<f64>,
        mut row_marginals: Vec<f64>,
    ) -> Self {
        if row_marginals.is_empty() {
            row_marginals.resize(problem.rows(), 0.0);
        }
        let mut answer = Answer {
            status,
            objective: f64::NAN,
            column_levels,
            column_marginals: Vec::new(),
            row_levels: Vec::new(),
            row_marginals,
            basis: None,
            bound: None,
            iterations: 0,
            nodes: 0,
        };
        // Lists of the wrong length are left for the check to report.
        if let Ok(evaluation) = Evaluation::new(problem, &answer) {
            evaluation.correct(&mut answer);
        }
        answer
    }
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        Outcome::Solved(Box::new(answer))
    }
}

/// What a solver found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A feasible point.
    Solved(Box<Answer>),
    /// No feasible point. The proof is a multiplier `y` per row such that the largest `y'Ax` within
    /// the column bounds is below the smallest `y'r` within the row bounds. Crossed bounds and
    /// integrality need none.
    #[doc(alias = "Farkas certificate")]
    Infeasible(Option<Vec<f64>>),
    /// The problem is feasible, and the objective improves for ever along this direction. A back end
    /// that has no direction, or cannot tell unbounded from infeasible, gives an empty one.
    #[doc(alias = "ray")]
    Unbounded(Vec<f64>),
    /// Stopped with no feasible point.
    Stopped(Limit),
}

impl Outcome {
    /// The outcome for `problem`, given that for one with helper rows and columns after its own.
    pub(crate) fn restricted_to(mut self, problem: &Problem) -> Outcome {
        match &mut self {
            Outcome::Solved(answer) => {
                answer.column_levels.truncate(problem.columns());
                answer.column_marginals.truncate(problem.columns());
                answer.row_marginals.truncate(problem.rows());
                answer.row_levels = row_levels(problem, &answer.column_levels);
                answer.basis = None;
            }
            Outcome::Infeasible(Some(proof)) => proof.truncate(problem.rows()),
            Outcome::Unbounded(ray) => ray.truncate(problem.columns()),
            Outcome::Infeasible(None) | Outcome::Stopped(_) => {}
        }
        self
    }
}
