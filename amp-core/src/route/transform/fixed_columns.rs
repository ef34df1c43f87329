//! Fixed columns with huge terms, such as a binary that switches a big M, are moved across exactly.
//! No solver then meets their coefficients.

use std::sync::Arc;

use super::{Applied, Transformation};
use crate::problem::{Matrix, row_entries};
use crate::route::classify::{Algebra, Class};
use crate::route::context::Context;
use crate::solvers::check::{Activity, Tolerances};
use crate::solvers::{Answer, Outcome};
use crate::{Problem, Result};

/// A coefficient or a term this many times the other coefficients of its row is huge.
const HUGE: f64 = 1e6;

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    let (lower, upper) = (original.column_lower(), original.column_upper());
    let is_fixed = |column: usize| lower[column] == upper[column];
    if class.algebra == Algebra::Nonlinear || !(0..lower.len()).any(is_fixed) {
        return Ok(None);
    }
    let has_huge_term = |row: usize| {
        let (mut fixed, mut others) = (0f64, 0f64);
        for (column, value) in row_entries(&original.matrix, row) {
            match is_fixed(column) {
                true => fixed = fixed.max(value.abs() * lower[column].abs().max(1.0)),
                false => others = others.max(value.abs()),
            }
        }
        fixed >= HUGE * if others > 0.0 { others } else { 1.0 }
    };
    if !(0..original.rows()).any(has_huge_term) {
        return Ok(None);
    }
    let levels = Vec::from_iter((0..lower.len()).map(|j| if is_fixed(j) { lower[j] } else { 0.0 }));
    let tolerance = Tolerances::new(context.options).primal / 10.0;
    let (mut moved, mut starts, mut columns, mut values) =
        (original.clone(), vec![0], Vec::new(), Vec::new());
    for row in 0..original.rows() {
        let before = columns.len();
        // A free row has no bound to take the terms, and may stand outside the basis at zero.
        let is_free =
            original.row_lower[row].is_infinite() && original.row_upper[row].is_infinite();
        for (column, value) in
            row_entries(&original.matrix, row).filter(|entry| is_free || !is_fixed(entry.0))
        {
            columns.push(column as u32);
            values.push(value);
        }
        starts.push(columns.len() as u32);
        let activity = Activity::new(original, row, &levels);
        for side in [&mut moved.row_lower[row], &mut moved.row_upper[row]] {
            let left = -activity.above(*side);
            let debris = match columns.len() == before {
                true => activity.allowance(*side, tolerance),
                false => activity.rounding(*side),
            };
            *side = if side.is_finite() && left.abs() <= debris {
                0.0
            } else {
                left
            };
        }
    }
    moved.matrix = Arc::new(Matrix::new(
        original.matrix.shape(),
        starts,
        columns,
        values,
    ));
    Applied::by(FixedColumns { original, moved })
}

struct FixedColumns<'a> {
    original: &'a Problem,
    /// With the same rows and columns. The fixed ones are empty.
    moved: Problem,
}

impl Transformation for FixedColumns<'_> {
    fn problem(&self) -> &Problem {
        &self.moved
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, _: Context) -> Result<Outcome> {
        let mut answer = match outcome? {
            Outcome::Solved(answer) => answer,
            other => return Ok(other),
        };
        let (levels, marginals) = (answer.column_levels.clone(), answer.row_marginals.clone());
        let true_figures = Answer::new(self.original, answer.status, levels, marginals);
        answer.row_levels = true_figures.row_levels;
        let (lower, upper) = (self.original.column_lower(), self.original.column_upper());
        for column in (0..lower.len()).filter(|&column| lower[column] == upper[column]) {
            answer.column_marginals[column] = true_figures.column_marginals[column];
        }
        Ok(Outcome::Solved(answer))
    }
}
