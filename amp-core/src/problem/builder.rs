//! A problem put together one column and one row at a time.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use crate::problem::{Matrix, Names, as_bound};
use crate::{Error, Problem, Result, Sense};

/// Builds a [`Problem`] from numbers, for programs that have no `model!`.
///
/// ```
/// use amp_core::{Problem, Sense};
///
/// let mut builder = Problem::builder(Sense::Maximize);
/// let x = builder.column("x", 3.0, 0.0..);
/// let y = builder.column("y", 2.0, 0.0..=4.0);
/// builder.row("labour", ..=10.0, [(x, 2.0), (y, 1.0)]);
/// assert_eq!(builder.build()?.nonzeros(), 2);
/// # Ok::<(), amp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProblemBuilder {
    pub(crate) name: String,
    pub(crate) objective_name: String,
    pub(crate) sense: Sense,
    pub(crate) offset: f64,
    pub(crate) cost: Vec<f64>,
    pub(crate) columns: Vec<Bounded>,
    pub(crate) rows: Vec<Bounded>,
    /// Row, column and coefficient, in any order. Repeats are added up.
    pub(crate) entries: Vec<(usize, usize, f64)>,
    /// Entries of the upper triangle of `Q`.
    pub(crate) hessian: Vec<(usize, usize, f64)>,
    pub(crate) integers: Vec<usize>,
    cones: Vec<Vec<usize>>,
    /// How many of the last rows and columns stand in for something that the form lacks.
    helpers: (usize, usize),
}

/// A row or a column.
#[derive(Clone, Debug)]
pub(crate) struct Bounded {
    pub name: String,
    pub lower: f64,
    pub upper: f64,
}

impl Bounded {
    pub(crate) fn new(name: String, bounds: impl RangeBounds<f64>) -> Self {
        let end = |bound: Bound<&f64>, none| match bound {
            Bound::Included(value) | Bound::Excluded(value) => as_bound(*value),
            Bound::Unbounded => none,
        };
        Bounded {
            name,
            lower: end(bounds.start_bound(), f64::NEG_INFINITY),
            upper: end(bounds.end_bound(), f64::INFINITY),
        }
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        if self.lower < f64::INFINITY && self.upper > f64::NEG_INFINITY {
            return Ok(());
        }
        Err(format!(
            "no number lies between the bounds {} and {} of {}",
            self.lower, self.upper, self.name
        ))
    }
}

impl Problem {
    /// Starts a problem with no rows or columns.
    pub fn builder(sense: Sense) -> ProblemBuilder {
        ProblemBuilder {
            name: "problem".into(),
            objective_name: "objective".into(),
            sense,
            offset: 0.0,
            cost: Vec::new(),
            columns: Vec::new(),
            rows: Vec::new(),
            entries: Vec::new(),
            hessian: Vec::new(),
            integers: Vec::new(),
            cones: Vec::new(),
            helpers: (0, 0),
        }
    }
}

impl ProblemBuilder {
    /// Adds a column and gives its position. Bounds always include their ends, and one of 1e20 or
    /// more in size is infinite.
    pub fn column(
        &mut self,
        name: impl Into<String>,
        cost: f64,
        bounds: impl RangeBounds<f64>,
    ) -> usize {
        self.cost.push(cost);
        self.columns.push(Bounded::new(name.into(), bounds));
        self.columns.len() - 1
    }

    /// Adds a row of `(column, coefficient)` terms and gives its position.
    pub fn row(
        &mut self,
        name: impl Into<String>,
        bounds: impl RangeBounds<f64>,
        terms: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        let row = self.rows.len();
        self.rows.push(Bounded::new(name.into(), bounds));
        let entries = terms
            .into_iter()
            .map(|(column, value)| (row, column, value));
        self.entries.extend(entries);
        row
    }

    /// Restricts a column to whole numbers.
    pub fn integer(&mut self, column: usize) -> &mut Self {
        self.integers.push(column);
        self
    }

    /// Adds a constant to the objective.
    pub fn constant(&mut self, value: f64) -> &mut Self {
        self.offset += value;
        self
    }

    /// Adds `coefficient` times the product of two columns, or the square of one, to the objective.
    pub fn product(&mut self, first: usize, second: usize, coefficient: f64) -> &mut Self {
        let entry = if first == second {
            2.0 * coefficient
        } else {
            coefficient
        };
        self.hessian
            .push((first.min(second), first.max(second), entry));
        self
    }

    /// Requires column `head` to be at least the Euclidean norm of the columns in `tail`.
    pub fn cone(&mut self, head: usize, tail: impl IntoIterator<Item = usize>) -> &mut Self {
        self.cones.push(std::iter::once(head).chain(tail).collect());
        self
    }

    /// Lets a column be zero as well as within its bounds. Comes after all other rows and columns.
    pub(crate) fn semicontinuous(&mut self, column: usize) -> Result<(), String> {
        let Bounded { name, lower, upper } = self.columns[column].clone();
        if lower <= 0.0 && 0.0 <= upper {
            return Ok(());
        }
        if !(lower.is_finite() && upper.is_finite()) {
            return Err(format!(
                "the semi-continuous column {name} needs finite bounds"
            ));
        }
        self.columns[column].lower = lower.min(0.0);
        self.columns[column].upper = upper.max(0.0);
        let on = self.column(format!("{name}.on"), 0.0, 0.0..=1.0);
        self.integer(on);
        self.row(
            format!("{name}.lower"),
            0.0..,
            [(column, 1.0), (on, -lower)],
        );
        self.row(
            format!("{name}.upper"),
            ..=0.0,
            [(column, 1.0), (on, -upper)],
        );
        self.helpers = (self.helpers.0 + 2, self.helpers.1 + 1);
        Ok(())
    }

    /// The problem. Fails on a number that is not finite, or a column that was never added.
    pub fn build(mut self) -> Result<Problem> {
        self.check_parts().map_err(Error::Invalid)?;
        let matrix = compress(&self.rows, &self.columns, self.entries)?;
        let mut problem = Problem::new(self.sense, matrix);
        if !self.hessian.is_empty() {
            let hessian = compress(&self.columns, &self.columns, self.hessian)?;
            problem.hessian = (hessian.nnz() > 0).then(|| Arc::new(hessian));
        }
        self.integers.sort_unstable();
        self.integers.dedup();
        let narrow = |list: &[usize]| list.iter().map(|&column| column as u32).collect();
        problem.cones = self.cones.iter().map(|cone| narrow(cone)).collect();
        problem.integers = narrow(&self.integers);
        problem.name = self.name.into();
        problem.objective_name = self.objective_name.into();
        problem.offset = self.offset;
        problem.cost = self.cost.into();
        let ends = |list: &[Bounded], end: fn(&Bounded) -> f64| {
            list.iter().map(end).collect::<Vec<_>>().into()
        };
        problem.row_lower = ends(&self.rows, |row| row.lower);
        problem.row_upper = ends(&self.rows, |row| row.upper);
        problem.column_lower = ends(&self.columns, |column| column.lower);
        problem.column_upper = ends(&self.columns, |column| column.upper);
        problem.row_names = names("rows", self.rows, self.helpers.0);
        problem.column_names = names("columns", self.columns, self.helpers.1);
        Ok(problem)
    }

    fn check_parts(&self) -> Result<(), String> {
        let sizes = [
            self.rows.len(),
            self.columns.len(),
            self.entries.len(),
            self.hessian.len(),
        ];
        if sizes.iter().any(|&size| size > i32::MAX as usize) {
            return Err(format!(
                "a problem has at most {} rows, columns and entries",
                i32::MAX
            ));
        }
        let mut used = (self.entries.iter().chain(&self.hessian))
            .map(|entry| &entry.1)
            .chain(&self.integers)
            .chain(self.cones.iter().flatten());
        if let Some(column) = used.find(|&&column| column >= self.columns.len()) {
            return Err(format!("column {column} is used but was never added"));
        }
        if let Some(column) = self.cost.iter().position(|cost| !cost.is_finite()) {
            return Err(format!(
                "the cost of {} is not finite",
                self.columns[column].name
            ));
        }
        if !self.offset.is_finite() {
            return Err("the constant of the objective is not finite".into());
        }
        self.rows
            .iter()
            .chain(&self.columns)
            .try_for_each(Bounded::check)
    }
}

/// Sorts and merges entries, and drops the zeros.
fn compress(
    rows: &[Bounded],
    columns: &[Bounded],
    mut entries: Vec<(usize, usize, f64)>,
) -> Result<Matrix> {
    entries.sort_by_key(|&(row, column, _)| (row, column));
    let mut starts = vec![0u32; rows.len() + 1];
    let (mut indices, mut values) = (Vec::new(), Vec::new());
    for repeats in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (row, column, _) = repeats[0];
        let value: f64 = repeats.iter().map(|entry| entry.2).sum();
        if !value.is_finite() {
            return Err(Error::Invalid(format!(
                "the coefficient of {} in {} is not finite",
                columns[column].name, rows[row].name
            )));
        }
        if value != 0.0 {
            starts[row + 1] += 1;
            indices.push(column as u32);
            values.push(value);
        }
    }
    for row in 0..rows.len() {
        starts[row + 1] += starts[row];
    }
    Ok(Matrix::new(
        (rows.len(), columns.len()),
        starts,
        indices,
        values,
    ))
}

fn names(block: &'static str, list: Vec<Bounded>, helpers: usize) -> Names {
    let mut own: Vec<String> = list.into_iter().map(|entry| entry.name).collect();
    let added = own.split_off(own.len() - helpers);
    let mut names = Names::default();
    names.push_named(block, own.len(), false, move |offset| own[offset].clone());
    if helpers > 0 {
        names.push_named("semicontinuous", helpers, true, move |offset| {
            added[offset].clone()
        });
    }
    names
}
