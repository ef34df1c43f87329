//! A marginal or a level, taken apart term by term.

use std::fmt;

use crate::analysis::Entry;
use crate::analysis::linear::{clean_sum, right_hand_side};
use crate::problem::Names;
use crate::problem::row_entries;
use crate::text::{TextTable, number};
use crate::{Result, Solution};

/// A coefficient times a marginal or a level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// The row or column.
    pub name: String,
    /// The entry in the matrix.
    pub coefficient: f64,
    /// The row's marginal in a [`Budget`], and the column's level in a [`RowSum`].
    pub value: f64,
}

impl Item {
    /// The coefficient times the value.
    pub fn product(&self) -> f64 {
        self.coefficient * self.value
    }
}

/// A column's use of each row, valued at the rows' marginals:
/// `marginal = cost + nonlinear - sum`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Budget {
    /// The column.
    pub name: String,
    /// An item for each row that it stands in.
    pub items: Vec<Item>,
    /// The sum of their products.
    pub sum: f64,
    /// Its objective coefficient.
    pub cost: f64,
    /// What a further unit is worth through nonlinear terms and logic.
    pub nonlinear: f64,
    /// Its marginal, or reduced cost.
    pub marginal: f64,
}

/// What each column adds to a row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RowSum {
    /// The row.
    pub name: String,
    /// An item for each column that stands in it.
    pub items: Vec<Item>,
    /// The value of its nonlinear terms.
    pub nonlinear: f64,
    /// Its level: the sum of the products and the nonlinear terms.
    pub sum: f64,
    /// Its right-hand side; of two, the nearer.
    pub rhs: f64,
    /// The room left before the right-hand side.
    pub slack: f64,
}

impl Solution {
    /// Why a column has its marginal: its coefficient in each row times that row's marginal.
    #[doc(alias = "pricing out")]
    pub fn budget(&self, column: impl Into<Entry>) -> Result<Budget> {
        let problem = self.problem().stated();
        let column = column.into().column(problem)?;
        let coefficients =
            (0..problem.rows()).filter_map(|row| Some((row, *problem.matrix.get(row, column)?)));
        let items = itemize(coefficients, &problem.row_names, self.row_marginals());
        let sum = clean_sum(items.iter().map(Item::product));
        let (cost, marginal) = (problem.cost[column], self.column_marginals()[column]);
        let curved = self.problem.rewritten.is_some() || problem.in_nonlinear_terms()[column];
        Ok(Budget {
            name: problem.column_names.name(column),
            items,
            sum,
            cost,
            nonlinear: if curved {
                clean_sum([marginal, sum, -cost])
            } else {
                0.0
            },
            marginal,
        })
    }

    /// Why a row has its level: each coefficient times its column's level.
    pub fn row_sum(&self, row: impl Into<Entry>) -> Result<RowSum> {
        let problem = self.problem().stated();
        let row = row.into().row(problem)?;
        let levels = self.column_levels();
        let items = itemize(
            row_entries(&problem.matrix, row),
            &problem.column_names,
            levels,
        );
        let nonlinear = problem.expressions.as_ref().map_or(0.0, |expressions| {
            expressions.terms_value(expressions.row(row), &|column| levels[column as usize])
        });
        let sum = clean_sum(items.iter().map(Item::product).chain([nonlinear]));
        let (rhs, upper) = right_hand_side(problem.limits(problem.columns() + row), sum);
        Ok(RowSum {
            name: problem.row_names.name(row),
            items,
            nonlinear,
            sum,
            rhs,
            slack: clean_sum(if upper { [rhs, -sum] } else { [sum, -rhs] }),
        })
    }
}

fn itemize(
    coefficients: impl Iterator<Item = (usize, f64)>,
    names: &Names,
    values: &[f64],
) -> Vec<Item> {
    let item = |(index, coefficient)| Item {
        name: names.name(index),
        coefficient,
        value: values[index],
    };
    coefficients.map(item).collect()
}

fn account(heading: [&str; 4], items: &[Item], totals: &[Option<(&str, f64)>]) -> TextTable {
    let mut table = TextTable::new("<>");
    table.row(heading);
    for item in items {
        table.numbers(&item.name, [item.coefficient, item.value, item.product()]);
    }
    for &(label, value) in totals.iter().flatten() {
        table.row([label, "", "", &number(value)]);
    }
    table
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = [
            Some(("value of what it uses", self.sum)),
            Some(("objective coefficient", self.cost)),
            (self.nonlinear != 0.0).then_some(("nonlinear terms", self.nonlinear)),
            Some(("marginal", self.marginal)),
        ];
        let table = account(
            ["row", "coefficient", "marginal", "product"],
            &self.items,
            &totals,
        );
        write!(f, "Budget of {}\n{table}", self.name)
    }
}

impl fmt::Display for RowSum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = [
            (self.nonlinear != 0.0).then_some(("nonlinear terms", self.nonlinear)),
            Some(("sum", self.sum)),
            Some(("right-hand side", self.rhs)),
            Some(("slack", self.slack)),
        ];
        let table = account(
            ["column", "coefficient", "level", "product"],
            &self.items,
            &totals,
        );
        write!(f, "Sum of {}\n{table}", self.name)
    }
}
