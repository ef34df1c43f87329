//! Reading a problem's numbers, and making problems from them.

use std::sync::Arc;

use super::entry::is_visible;
use crate::problem::row_entries;
use crate::problem::{Matrix, Values};
use crate::text::number;
use crate::{Problem, Sense};

pub(super) const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// The matrix whose rows are the columns of this one.
pub(super) fn transposed(matrix: &Matrix) -> Matrix {
    matrix.to_csc().transpose_into()
}

/// A matrix from rows whose columns ascend. Zeros are left out.
pub(super) fn matrix_of(
    columns: usize,
    rows: impl Iterator<Item = impl IntoIterator<Item = (usize, f64)>>,
) -> Matrix {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in rows {
        for (column, value) in row.into_iter().filter(|entry| entry.1 != 0.0) {
            indices.push(column as u32);
            values.push(value);
        }
        starts.push(indices.len() as u32);
    }
    Matrix::new((starts.len() - 1, columns), starts, indices, values)
}

/// A sum in which rounding error left by cancellation reads as zero.
pub(super) fn clean_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, size) = (terms.into_iter()).fold((0.0, 0.0), |(sum, size): (f64, f64), term| {
        (sum + term, size + term.abs())
    });
    if sum.is_finite() && sum.abs() <= 1e-12 * size {
        0.0
    } else {
        sum
    }
}

/// Of two limits, the one that is a row's right-hand side: the finite one, or of two the one nearer
/// to its level. Gives it and whether it is the upper.
pub(super) fn right_hand_side((lower, upper): (f64, f64), level: f64) -> (f64, bool) {
    if lower < upper && level - lower < upper - level {
        (lower, false)
    } else {
        (upper, true)
    }
}

/// `body` with its limits: `body <= 5`, `1 <= body <= 5`.
pub(super) fn with_limits(body: &str, (lower, upper): (f64, f64)) -> String {
    match (lower > f64::NEG_INFINITY, upper < f64::INFINITY) {
        _ if lower == upper => format!("{body} = {}", number(lower)),
        (true, true) => format!("{} <= {body} <= {}", number(lower), number(upper)),
        (true, false) => format!("{body} >= {}", number(lower)),
        (false, true) => format!("{body} <= {}", number(upper)),
        (false, false) => format!("{body} is free"),
    }
}

/// Appends a term to a sum that is being written.
pub(super) fn push_term(sum: &mut String, coefficient: f64, name: &str) {
    *sum += match (sum.is_empty(), coefficient < 0.0) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    };
    if coefficient.abs() != 1.0 {
        *sum += &number(coefficient.abs());
        sum.push(' ');
    }
    *sum += name;
}

impl Problem {
    /// Whether the objective and the rows are linear. Columns may be integer.
    pub(super) fn has_only_linear_terms(&self) -> bool {
        !self.has_nonlinear_objective() && !self.has_nonlinear_rows()
    }

    pub(super) fn has_nonlinear_objective(&self) -> bool {
        let expressions = self.expressions.as_ref();
        self.hessian.is_some() || expressions.is_some_and(|e| !e.objective().is_empty())
    }

    pub(super) fn has_nonlinear_rows(&self) -> bool {
        !self.cones.is_empty() || (self.expressions.as_ref()).is_some_and(|e| e.rows().len() > 0)
    }

    pub(super) fn is_integer(&self, variable: usize) -> bool {
        self.integers.binary_search(&(variable as u32)).is_ok()
    }

    pub(super) fn is_nonlinear_row(&self, row: usize) -> bool {
        (self.expressions.as_ref()).is_some_and(|e| !e.row(row).is_empty())
    }

    /// The columns under a row's nonlinear terms, ascending.
    pub(super) fn nonlinear_columns(&self, row: usize) -> Vec<usize> {
        let mut columns = Vec::new();
        if let Some(expressions) = &self.expressions {
            for term in expressions.row(row) {
                expressions.for_each_column(term.node, &mut |c| columns.push(c as usize));
            }
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Visits the columns under the objective's nonlinear terms, repeats included.
    pub(super) fn for_each_curved_cost(&self, visit: &mut impl FnMut(u32)) {
        for (_, (first, second)) in self.hessian.iter().flat_map(|hessian| hessian.iter()) {
            visit(first);
            visit(second);
        }
        if let Some(expressions) = &self.expressions {
            for term in expressions.objective() {
                expressions.for_each_column(term.node, visit);
            }
        }
    }

    /// Which columns stand in a nonlinear term of a row or of the objective.
    pub(super) fn in_nonlinear_terms(&self) -> Vec<bool> {
        let mut marked = vec![false; self.columns()];
        let mut mark = |column: u32| marked[column as usize] = true;
        self.cones.iter().flatten().for_each(|&column| mark(column));
        self.for_each_curved_cost(&mut mark);
        if let Some(expressions) = &self.expressions {
            for term in expressions.rows().flat_map(|(_, terms)| terms) {
                expressions.for_each_column(term.node, &mut mark);
            }
        }
        marked
    }

    /// The least and the greatest value of a row's linear terms within the columns' bounds.
    pub(super) fn reach(&self, row: usize) -> (f64, f64) {
        let end = |greatest: bool| {
            clean_sum(row_entries(&self.matrix, row).map(|(column, value)| {
                let (lower, upper) = self.limits(column);
                value
                    * if (value > 0.0) == greatest {
                        upper
                    } else {
                        lower
                    }
            }))
        };
        (end(false), end(true))
    }

    /// A stated row within these limits, cut short after `most` terms; or the statement of a rule.
    pub(super) fn row_text(&self, row: usize, limits: (f64, f64), most: usize) -> String {
        match self.row_names.block(row).filter(|_| self.is_rule(row)) {
            Some(block) => {
                let statement = block.algebra();
                statement
                    .split_once(".. ")
                    .map_or(statement, |(_, rule)| rule)
                    .to_owned()
            }
            None => with_limits(&self.stated().terms_text(row, most), limits),
        }
    }

    fn terms_text(&self, row: usize, most: usize) -> String {
        let mut sum = String::new();
        let terms = row_entries(&self.matrix, row);
        let hidden = terms.len().saturating_sub(most);
        for (column, value) in terms.take(most) {
            push_term(&mut sum, value, &self.column_names.name(column));
        }
        if hidden > 0 {
            push_term(&mut sum, 1.0, &format!("... ({hidden} more)"));
        }
        if self.is_nonlinear_row(row) {
            let columns = self.nonlinear_columns(row);
            let own = columns
                .iter()
                .filter(|&&c| is_visible(&self.column_names, c));
            let mut names: Vec<_> = (own.take(most))
                .map(|&column| self.column_names.name(column))
                .collect();
            if columns.len() > most {
                names.push("...".into());
            }
            push_term(&mut sum, 1.0, &format!("f({})", names.join(", ")));
        }
        if sum.is_empty() { "0".into() } else { sum }
    }

    /// The same rows and bounds with nothing to optimise.
    pub(super) fn without_objective(&self) -> Problem {
        let mut problem = self.clone();
        problem.sense = Sense::Minimize;
        problem.offset = 0.0;
        problem.rewritten = None;
        problem.cost = Values::constant(0.0, self.columns());
        problem.hessian = None;
        problem.expressions = self.expressions.clone().and_then(|mut expressions| {
            Arc::make_mut(&mut expressions).set_objective(Vec::new());
            (!expressions.is_empty()).then_some(expressions)
        });
        problem
    }
}
