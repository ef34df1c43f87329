//! Problems made from another, to solve it or to settle a question about it.

use std::sync::Arc;

use super::expression::Expressions;
use super::{Matrix, Problem, Values};

/// The entries of a row.
pub(crate) fn row_entries(
    matrix: &Matrix,
    row: usize,
) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
    let range = matrix.indptr().outer_inds_sz(row);
    let columns = matrix.indices()[range.clone()].iter();
    columns
        .zip(&matrix.data()[range])
        .map(|(&column, &value)| (column as usize, value))
}

/// Row, column and value of each entry of the upper triangle of `Q`.
pub(crate) fn hessian_entries(problem: &Problem) -> impl Iterator<Item = (usize, usize, f64)> {
    let entries = problem
        .hessian()
        .into_iter()
        .flat_map(|hessian| hessian.iter());
    entries.map(|(&value, (row, column))| (row as usize, column as usize, value))
}

/// `matrix` with more columns, and further rows whose terms are sorted.
fn extended(matrix: &Matrix, columns: usize, rows: &[Vec<(usize, f64)>]) -> Arc<Matrix> {
    let (mut starts, mut indices, mut values) = matrix.clone().into_raw_storage();
    for row in rows {
        indices.extend(row.iter().map(|term| term.0 as u32));
        values.extend(row.iter().map(|term| term.1));
        starts.push(indices.len() as u32);
    }
    Arc::new(Matrix::new(
        (starts.len() - 1, columns),
        starts,
        indices,
        values,
    ))
}

impl Problem {
    /// Whether the objective and all rows are linear.
    pub(crate) fn is_linear(&self) -> bool {
        self.hessian.is_none() && self.cones.is_empty() && self.nonlinear_terms().is_none()
    }

    /// The terms that are neither linear nor in the Hessian, if there are any.
    pub(crate) fn nonlinear_terms(&self) -> Option<&Expressions> {
        self.expressions.as_deref().filter(|all| !all.is_empty())
    }

    /// Whether each column is integer.
    pub(crate) fn integer_mask(&self) -> Vec<bool> {
        let mut mask = vec![false; self.columns()];
        self.integers
            .iter()
            .for_each(|&column| mask[column as usize] = true);
        mask
    }

    pub(crate) fn has_crossed_bounds(&self) -> bool {
        let crossed = |lower: &[f64], upper: &[f64]| {
            lower.iter().zip(upper).any(|(lower, upper)| lower > upper)
        };
        crossed(&self.column_lower, &self.column_upper) || crossed(&self.row_lower, &self.row_upper)
    }

    /// The problem without integrality.
    #[must_use]
    pub fn relaxation(&self) -> Problem {
        Problem {
            integers: Vec::new(),
            ..self.clone()
        }
    }

    pub(crate) fn feasibility(&self) -> Problem {
        Problem {
            cost: Values::constant(0.0, self.columns()),
            offset: 0.0,
            hessian: None,
            ..self.clone()
        }
    }

    /// Adds free columns without a cost, and then rows that must be zero.
    pub(crate) fn add_equations(&mut self, new_columns: usize, rows: &[Vec<(usize, f64)>]) {
        let columns = self.columns() + new_columns;
        self.cost.repeat(0.0, new_columns);
        self.column_lower.repeat(f64::NEG_INFINITY, new_columns);
        self.column_upper.repeat(f64::INFINITY, new_columns);
        let empty = vec![Vec::new(); new_columns];
        self.hessian = (self.hessian()).map(|hessian| extended(hessian, columns, &empty));
        self.matrix = extended(&self.matrix, columns, rows);
        self.row_lower.repeat(0.0, rows.len());
        self.row_upper.repeat(0.0, rows.len());
    }

    /// Its points are the directions, within the unit box, in which one can go on for ever and the
    /// objective is linear. If its optimum is not zero, that is a ray.
    pub(crate) fn directions(&self) -> Problem {
        let recede = |bounds: &[f64], open: f64| -> Values {
            let ends = bounds
                .iter()
                .map(|bound| if bound.is_finite() { 0.0 } else { open });
            ends.collect::<Vec<_>>().into()
        };
        let mut directions = Problem {
            offset: 0.0,
            hessian: None,
            row_lower: recede(&self.row_lower, f64::NEG_INFINITY),
            row_upper: recede(&self.row_upper, f64::INFINITY),
            column_lower: recede(&self.column_lower, -1.0),
            column_upper: recede(&self.column_upper, 1.0),
            ..self.relaxation()
        };
        if self.hessian.is_some() {
            let mut rows = vec![Vec::new(); self.columns()];
            for (row, column, value) in hessian_entries(self) {
                rows[row].push((column, value));
                if row != column {
                    rows[column].push((row, value));
                }
            }
            rows.retain(|row| !row.is_empty());
            directions.add_equations(0, &rows);
        }
        directions
    }
}
