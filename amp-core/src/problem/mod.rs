//! The plain form that joins modelling, solving and reporting:
//!
//! ```text
//! minimise or maximise   constant + cost'x + x'Qx/2 + f(x)
//! subject to             row_lower <= Ax + g(x) <= row_upper
//!                        column_lower <= x <= column_upper, some x integer
//! ```
//!
//! A bound of 1e20 or more in size is infinite, which is no bound. Rows of `A` are sorted, merged and free of zeros.

pub(crate) mod builder;
mod derived;
pub(crate) mod expression;
pub(crate) mod logic;
mod magnitude;
mod names;
mod values;

use std::sync::Arc;

pub use builder::ProblemBuilder;
pub(crate) use derived::{hessian_entries, row_entries};
pub(crate) use magnitude::{DEBRIS, INFINITE, as_bound, exponent, lower_quartile, power_of_two};
pub use names::{Block, Names};
pub(crate) use values::Values;

/// A sparse matrix, stored by rows.
pub type Matrix = sprs::CsMatI<f64, u32>;

/// The direction of an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Smaller is better.
    Minimize,
    /// Larger is better.
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(self) -> f64 {
        if self == Sense::Minimize { 1.0 } else { -1.0 }
    }
}

/// The class that a model declares with `mod name: lp;`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Lp,
    Mip,
    Qp,
    Nlp,
}

/// A model without types: numbers, and names for its rows and columns.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) name: std::borrow::Cow<'static, str>,
    pub(crate) objective_name: std::borrow::Cow<'static, str>,
    pub(crate) sense: Sense,
    pub(crate) offset: f64,
    pub(crate) cost: Values,
    pub(crate) matrix: Arc<Matrix>,
    pub(crate) row_lower: Values,
    pub(crate) row_upper: Values,
    pub(crate) column_lower: Values,
    pub(crate) column_upper: Values,
    /// The integer columns, ascending.
    pub(crate) integers: Vec<u32>,
    /// The upper triangle of Q, with the diagonal.
    pub(crate) hessian: Option<Arc<Matrix>>,
    /// Second-order cones: the first column is at least the Euclidean norm of the others.
    pub(crate) cones: Vec<Vec<u32>>,
    /// `f` and `g`.
    pub(crate) expressions: Option<Arc<expression::Expressions>>,
    /// How the helpers came from the model as stated.
    pub(crate) rewritten: Option<Arc<logic::Rewritten>>,
    /// Starting levels by column, ascending.
    pub(crate) start: Vec<(u32, f64)>,
    /// The user's `.scale` factors by row and by column, ascending. The numbers above are unscaled.
    pub(crate) row_scale: Vec<(u32, f64)>,
    pub(crate) column_scale: Vec<(u32, f64)>,
    pub(crate) row_names: Names,
    pub(crate) column_names: Names,
}

impl Problem {
    /// A problem on this matrix with no cost, free rows and non-negative columns.
    pub(crate) fn new(sense: Sense, matrix: Matrix) -> Self {
        let (rows, columns) = matrix.shape();
        Problem {
            name: "problem".into(),
            objective_name: "objective".into(),
            sense,
            offset: 0.0,
            cost: Values::constant(0.0, columns),
            matrix: Arc::new(matrix),
            row_lower: Values::constant(f64::NEG_INFINITY, rows),
            row_upper: Values::constant(f64::INFINITY, rows),
            column_lower: Values::constant(0.0, columns),
            column_upper: Values::constant(f64::INFINITY, columns),
            integers: Vec::new(),
            hessian: None,
            cones: Vec::new(),
            expressions: None,
            rewritten: None,
            start: Vec::new(),
            row_scale: Vec::new(),
            column_scale: Vec::new(),
            row_names: Names::default(),
            column_names: Names::default(),
        }
    }

    /// The name of the model or file.
    pub fn name(&self) -> &str {
        &self.name
    }
    /// The number of rows. The objective is not one.
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }
    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.matrix.cols()
    }
    /// The number of entries in the matrix.
    pub fn nonzeros(&self) -> usize {
        self.matrix.nnz()
    }
    /// The matrix `A`.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }
    /// The direction of the objective.
    pub fn sense(&self) -> Sense {
        self.sense
    }
    /// The constant in the objective.
    pub fn constant(&self) -> f64 {
        self.offset
    }
    /// The objective coefficient of each column.
    pub fn cost(&self) -> &[f64] {
        &self.cost
    }
    /// The lower bound of each row.
    pub fn row_lower(&self) -> &[f64] {
        &self.row_lower
    }
    /// The upper bound of each row.
    pub fn row_upper(&self) -> &[f64] {
        &self.row_upper
    }
    /// The lower bound of each column.
    pub fn column_lower(&self) -> &[f64] {
        &self.column_lower
    }
    /// The upper bound of each column.
    pub fn column_upper(&self) -> &[f64] {
        &self.column_upper
    }
    /// The integer columns, ascending.
    pub fn integers(&self) -> &[u32] {
        &self.integers
    }
    /// The upper triangle of `Q`, with its diagonal.
    pub fn hessian(&self) -> Option<&Matrix> {
        self.hessian.as_deref()
    }
    /// Second-order cones: in each, the first column is at least the Euclidean norm of the others.
    pub fn cones(&self) -> &[Vec<u32>] {
        &self.cones
    }
    /// Starting levels as `(column, level)`, ascending.
    pub fn start(&self) -> &[(u32, f64)] {
        &self.start
    }
    /// The names of the rows.
    pub fn row_names(&self) -> &Names {
        &self.row_names
    }
    /// The names of the columns.
    pub fn column_names(&self) -> &Names {
        &self.column_names
    }
}
