//! Problems made from another, to solve it or to settle a question about it.

use std::sync::Arc;

use super::{Answer, Outcome};
use crate::Problem;
use crate::problem::{Matrix, Values};

/// The entries of a row.
pub(crate) fn terms(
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
pub(super) fn hessian_entries(problem: &Problem) -> impl Iterator<Item = (usize, usize, f64)> {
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
    pub(super) fn is_linear(&self) -> bool {
        self.hessian.is_none() && self.cones.is_empty()
    }

    pub(super) fn has_crossed_bounds(&self) -> bool {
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

    pub(super) fn feasibility(&self) -> Problem {
        Problem {
            cost: Values::constant(0.0, self.columns()),
            offset: 0.0,
            hessian: None,
            ..self.clone()
        }
    }

    fn add_equations(&mut self, columns: usize, rows: &[Vec<(usize, f64)>]) {
        self.matrix = extended(&self.matrix, columns, rows);
        self.row_lower.repeat(0.0, rows.len());
        self.row_upper.repeat(0.0, rows.len());
    }

    /// Its points are the directions, within the unit box, in which one can go on for ever and the
    /// objective is linear. If its optimum is not zero, that is a ray.
    pub(super) fn directions(&self) -> Problem {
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
            directions.add_equations(self.columns(), &rows);
        }
        directions
    }

    /// The same problem with free copies of those cone columns that have bounds or lie in two
    /// cones, if there are any. A cone's multipliers are then just the marginals of its columns.
    pub(super) fn with_separate_cones(&self) -> Option<Problem> {
        if self.cones.is_empty() {
            return None;
        }
        let (mut cones, mut taken, mut links) =
            (self.cones.clone(), vec![false; self.columns()], Vec::new());
        for cone in &mut cones {
            for (place, member) in cone.iter_mut().enumerate() {
                let column = *member as usize;
                let implied = if place == 0 { 0.0 } else { f64::NEG_INFINITY };
                let free = self.column_lower[column] <= implied
                    && self.column_upper[column] == f64::INFINITY;
                if !free || std::mem::replace(&mut taken[column], true) {
                    let copy = self.columns() + links.len();
                    links.push(vec![(column, 1.0), (copy, -1.0)]);
                    *member = copy as u32;
                }
            }
        }
        if links.is_empty() {
            return None;
        }
        let columns = self.columns() + links.len();
        let mut wider = Problem {
            cones,
            ..self.clone()
        };
        wider.add_equations(columns, &links);
        wider.cost.repeat(0.0, links.len());
        wider.column_lower.repeat(f64::NEG_INFINITY, links.len());
        wider.column_upper.repeat(f64::INFINITY, links.len());
        wider.hessian = self
            .hessian()
            .map(|hessian| extended(hessian, columns, &vec![Vec::new(); links.len()]));
        Some(wider)
    }

    /// The outcome for this problem, given that of [`Problem::with_separate_cones`].
    pub(super) fn narrow(&self, outcome: Outcome) -> Outcome {
        let cut = |list: Vec<f64>, length: usize| list[..length].to_vec();
        match outcome {
            Outcome::Solved(wide) => {
                let levels = cut(wide.column_levels, self.columns());
                let answer = Answer::new(
                    self,
                    wide.status,
                    levels,
                    cut(wide.row_marginals, self.rows()),
                );
                Answer {
                    iterations: wide.iterations,
                    nodes: wide.nodes,
                    bound: wide.bound,
                    ..answer
                }
                .into()
            }
            Outcome::Infeasible(proof) => {
                Outcome::Infeasible(proof.map(|proof| cut(proof, self.rows())))
            }
            Outcome::Unbounded(ray) => Outcome::Unbounded(cut(ray, self.columns())),
            stopped @ Outcome::Stopped(_) => stopped,
        }
    }
}
