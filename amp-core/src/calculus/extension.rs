//! Helper columns and rows, appended to a problem.

use crate::Problem;
use crate::problem::Matrix;
use crate::problem::expression::merge_entries;

/// A constant plus linear entries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub constant: f64,
    pub entries: Vec<(u32, f64)>,
}

impl Linear {
    pub fn scaled(mut self, factor: f64) -> Linear {
        self.constant *= factor;
        self.entries.iter_mut().for_each(|entry| entry.1 *= factor);
        self
    }
}

pub(crate) struct Extension {
    /// The matrix and the names lag behind until [`Extension::finish`].
    pub problem: Problem,
    /// The row, column and coefficient of each new entry.
    entries: Vec<(usize, u32, f64)>,
    /// What the new columns are called.
    name: &'static str,
}

impl Extension {
    pub fn new(problem: &Problem) -> Self {
        Extension {
            problem: problem.clone(),
            entries: Vec::new(),
            name: "inner_sum",
        }
    }

    /// The problem with a column fixed at 1, which adds these constants to these rows.
    pub fn with_constants(problem: &Problem, constants: &[(usize, f64)]) -> Problem {
        let mut extension = Extension::new(problem);
        let one = extension.column();
        extension.name = "one";
        extension.problem.column_lower[one as usize] = 1.0;
        extension.problem.column_upper[one as usize] = 1.0;
        (extension.entries).extend(
            constants
                .iter()
                .map(|&(row, constant)| (row, one, constant)),
        );
        extension.finish()
    }

    /// Adds a free column.
    pub fn column(&mut self) -> u32 {
        self.problem.cost.to_mut().push(0.0);
        self.problem.column_lower.to_mut().push(f64::NEG_INFINITY);
        self.problem.column_upper.to_mut().push(f64::INFINITY);
        self.problem.cost.len() as u32 - 1
    }

    /// Adds a free column, and as the last row `value - column = 0`.
    pub fn define(&mut self, value: &Linear) -> u32 {
        let (column, row) = (self.column(), self.problem.row_lower.len());
        self.problem.row_lower.to_mut().push(0.0);
        self.problem.row_upper.to_mut().push(0.0);
        self.add(Some(row), value);
        self.entries.push((row, column, -1.0));
        column
    }

    /// Adds to a row, or to the objective.
    pub fn add(&mut self, row: Option<usize>, value: &Linear) {
        let Some(row) = row else {
            self.problem.offset += value.constant;
            let cost = self.problem.cost.to_mut();
            value
                .entries
                .iter()
                .for_each(|&(column, a)| cost[column as usize] += a);
            return;
        };
        self.problem.row_lower[row] -= value.constant;
        self.problem.row_upper[row] -= value.constant;
        self.entries
            .extend(value.entries.iter().map(|&(column, a)| (row, column, a)));
    }

    pub fn finish(self) -> Problem {
        let Extension {
            mut problem,
            mut entries,
            name,
        } = self;
        let (rows, columns) = (problem.row_lower.len(), problem.cost.len());
        let (new_rows, new_columns) = (rows - problem.rows(), columns - problem.columns());
        if new_columns == 0 && entries.is_empty() {
            return problem;
        }
        entries.sort_by_key(|entry| entry.0);
        let mut entries = entries.into_iter().peekable();
        let matrix = by_rows(rows, columns, |row, found| {
            found.extend(
                problem
                    .matrix
                    .outer_view(row)
                    .iter()
                    .flat_map(|old| old.iter())
                    .map(|(column, &a)| (column as u32, a)),
            );
            found.extend(
                std::iter::from_fn(|| entries.next_if(|entry| entry.0 == row))
                    .map(|(_, column, a)| (column, a)),
            );
        });
        problem.matrix = matrix.into();
        problem.hessian = problem.hessian.map(|old| {
            let entries = |row, found: &mut Vec<_>| {
                found.extend(
                    old.outer_view(row)
                        .iter()
                        .flat_map(|old| old.iter())
                        .map(|(column, &q)| (column as u32, q)),
                )
            };
            by_rows(columns, columns, entries).into()
        });
        for (names, count, name) in [
            (&mut problem.row_names, new_rows, "inner_sum_is"),
            (&mut problem.column_names, new_columns, name),
        ] {
            let first = names.len();
            if count > 0 {
                names.push_named(name, count, true, move |offset| {
                    format!("{name}({})", first + offset)
                });
            }
        }
        problem
    }
}

/// A matrix from the entries of each row, which may come in any order and repeat.
pub(crate) fn by_rows(
    rows: usize,
    columns: usize,
    mut entries: impl FnMut(usize, &mut Vec<(u32, f64)>),
) -> Matrix {
    let (mut ends, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    let mut found = Vec::new();
    for row in 0..rows {
        found.clear();
        entries(row, &mut found);
        let kept = merge_entries(&mut found);
        indices.extend(found[..kept].iter().map(|entry| entry.0));
        values.extend(found[..kept].iter().map(|entry| entry.1));
        ends.push(indices.len() as u32);
    }
    Matrix::new((rows, columns), ends, indices, values)
}
