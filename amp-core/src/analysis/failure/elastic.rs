//! Rows that may give way, at a price.

use std::fmt;
use std::sync::Arc;

use crate::analysis::entry::{is_visible, select};
use crate::analysis::linear::matrix_of;
use crate::problem::row_entries;
use crate::text::{TextTable, number};
use crate::{Error, Options, Problem, Result, Solution};

/// The least total amount by which rows must be broken for the rest of a model to hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violations {
    /// The sum of the amounts, without their signs. Zero for a feasible model.
    pub total: f64,
    /// The rows that are broken, and the rows that hold but press on them, in the model's order.
    pub rows: Vec<Violation>,
    /// The solution of the elastic problem, whose first columns are the model's.
    pub solution: Solution,
}

/// A row's part in the least violation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The position of the row.
    pub index: usize,
    /// Its name.
    pub name: String,
    /// What must be added to its right-hand side. Zero for a row that holds.
    pub amount: f64,
    /// The change in the total per unit added to its right-hand side.
    pub marginal: f64,
}

/// A column that moves a row's level up (1) or down (-1).
struct Artificial {
    row: usize,
    sign: f64,
}

impl Problem {
    /// Finds the least total by which the rows must be broken. Bounds, integrality and logic stay.
    /// `filter` holds the equations (`"required"`) or single rows (`"required(miami)"`) that may
    /// give way; an empty one means all.
    #[doc(alias("feasopt", "feasibility relaxation", "elastic"))]
    pub fn least_violation(&self, filter: &[&str]) -> Result<Violations> {
        self.least_violation_with(filter, &Options::default())
    }

    /// [`least_violation`](Self::least_violation) with options.
    pub fn least_violation_with(&self, filter: &[&str], options: &Options) -> Result<Violations> {
        let stated = self.stated();
        let artificials = stated.artificials(filter)?;
        let elastic = stated.without_objective().with_columns(&artificials, 1.0);
        let solution = self.rewrite_changed(elastic, |_| ())?.solve_with(options)?;
        let mut amounts = vec![0.0; self.rows()];
        let levels = &solution.column_levels()[stated.columns()..];
        for (artificial, level) in artificials.iter().zip(levels) {
            amounts[artificial.row] -= artificial.sign * level;
        }
        let significant = |value: f64, tolerance| if value.abs() > tolerance { value } else { 0.0 };
        let mut rows: Vec<_> = (0..stated.rows())
            .filter(|&row| is_visible(&self.row_names, row))
            .filter_map(|row| {
                let amount = significant(amounts[row], 0.01 * options.feasibility_tolerance);
                let marginal =
                    significant(solution.row_marginals()[row], options.optimality_tolerance);
                (amount != 0.0 || marginal != 0.0).then(|| Violation {
                    index: row,
                    name: self.row_names.name(row),
                    amount,
                    marginal,
                })
            })
            .collect();
        let total = rows.iter().fold(0.0, |sum, row| sum + row.amount.abs());
        if total == 0.0 {
            rows.clear();
        }
        Ok(Violations {
            total,
            rows,
            solution,
        })
    }

    /// The problem with artificial variables that let rows be broken at `penalty` a unit, beside
    /// its own objective. They are named `under_` or `over_` and the row. `filter` is as in
    /// [`least_violation`](Self::least_violation).
    pub fn with_artificials(&self, filter: &[&str], penalty: f64) -> Result<Problem> {
        if !(penalty.is_finite() && penalty > 0.0) {
            return Err(Error::Invalid(format!(
                "the penalty on a broken row must be positive and finite in either sense, not {penalty}"
            )));
        }
        let stated = self.stated();
        self.rewrite_changed(
            stated.with_columns(&stated.artificials(filter)?, penalty),
            |_| (),
        )
    }

    fn artificials(&self, filter: &[&str]) -> Result<Vec<Artificial>> {
        let rows = select(&self.row_names, filter, "row")?.into_iter();
        let sides = rows.flat_map(|row| {
            [(self.row_lower[row], 1.0), (self.row_upper[row], -1.0)]
                .map(|(limit, sign)| limit.is_finite().then_some(Artificial { row, sign }))
        });
        Ok(sides.flatten().collect())
    }

    fn with_columns(&self, artificials: &[Artificial], penalty: f64) -> Problem {
        let (first, count) = (self.columns(), artificials.len());
        let mut problem = self.clone();
        let rows = (0..self.rows()).map(|row| {
            let from = |row| artificials.partition_point(|artificial| artificial.row < row);
            let added = (from(row)..from(row + 1)).map(|at| (first + at, artificials[at].sign));
            row_entries(&self.matrix, row).chain(added)
        });
        problem.matrix = Arc::new(matrix_of(first + count, rows));
        problem.hessian = self.hessian.as_ref().map(|hessian| {
            let rows = (0..first + count).map(|row| {
                (row < first)
                    .then(|| row_entries(hessian, row))
                    .into_iter()
                    .flatten()
            });
            Arc::new(matrix_of(first + count, rows))
        });
        problem.cost.repeat(self.sense.sign() * penalty, count);
        problem.column_lower.repeat(0.0, count);
        problem.column_upper.repeat(f64::INFINITY, count);
        let names = self.row_names.clone();
        let sides: Vec<_> = artificials.iter().map(|a| (a.row, a.sign > 0.0)).collect();
        (problem.column_names).push_named("artificial", count, false, move |at| {
            let (row, under) = sides[at];
            format!(
                "{}_{}",
                if under { "under" } else { "over" },
                names.name(row)
            )
        });
        problem
    }
}

impl fmt::Display for Violations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return writeln!(f, "No row needs to be broken.");
        }
        let mut table = TextTable::new("<>");
        table.row(["row", "add to its right-hand side", "marginal"]);
        for row in &self.rows {
            table.numbers(&row.name, [row.amount, row.marginal]);
        }
        write!(f, "Least total violation: {}\n{table}", number(self.total))
    }
}
