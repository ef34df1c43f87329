//! The rows and columns that a model generated, written out.

use std::fmt;

use crate::analysis::entry::{is_visible, select};
use crate::analysis::linear::{transposed, with_limits};
use crate::problem::Names;
use crate::problem::row_entries;
use crate::text::TextTable;
use crate::{Problem, Result};

/// Some rows or columns of a problem, with their coefficients.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    listed: Vec<Listed>,
    of_rows: bool,
}

/// A row or a column in a [`Listing`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listed {
    /// Its position.
    pub index: usize,
    /// Its name.
    pub name: String,
    /// Its lower limit, or `-inf`.
    pub lower: f64,
    /// Its upper limit, or `inf`.
    pub upper: f64,
    /// A row's linear coefficients by column, or a column's by objective and row.
    pub coefficients: Vec<(String, f64)>,
    /// The row, or the column's bounds, written out. `f(x, y)` stands for nonlinear terms.
    pub algebra: String,
}

impl Problem {
    /// Writes out rows. `filter` holds equations (`"required"`) or single rows
    /// (`"required(miami)"`); none means all.
    pub fn list_rows(&self, filter: &[&str]) -> Result<Listing> {
        let rows = select(&self.row_names, filter, "row")?.into_iter();
        let stated = self.stated();
        let listed = rows.filter(|&row| row < stated.rows()).map(|row| {
            let limits = stated.limits(stated.columns() + row);
            Listed {
                index: row,
                name: self.row_names.name(row),
                lower: limits.0,
                upper: limits.1,
                coefficients: named(row_entries(&stated.matrix, row), &self.column_names).collect(),
                algebra: self.row_text(row, limits, usize::MAX),
            }
        });
        Ok(Listing {
            listed: listed.collect(),
            of_rows: true,
        })
    }

    /// Writes out columns. `filter` holds variables or single columns; none means all.
    pub fn list_columns(&self, filter: &[&str]) -> Result<Listing> {
        let columns = select(&self.column_names, filter, "column")?.into_iter();
        let stated = self.stated();
        let (by_column, curved) = (transposed(&stated.matrix), stated.in_nonlinear_terms());
        let listed = columns
            .filter(|&column| column < stated.columns())
            .map(|column| {
                let (name, limits) = (self.column_names.name(column), stated.limits(column));
                let mut algebra = with_limits(&name, limits);
                if self.is_integer(column) {
                    algebra += ", integer";
                }
                if curved[column] {
                    algebra += ", also in nonlinear terms";
                }
                let cost = stated.cost[column];
                let objective = (cost != 0.0).then(|| (self.objective_name.to_string(), cost));
                let rows = named(row_entries(&by_column, column), &self.row_names);
                Listed {
                    index: column,
                    name,
                    lower: limits.0,
                    upper: limits.1,
                    coefficients: objective.into_iter().chain(rows).collect(),
                    algebra,
                }
            });
        Ok(Listing {
            listed: listed.collect(),
            of_rows: false,
        })
    }
}

fn named(
    entries: impl Iterator<Item = (usize, f64)>,
    names: &Names,
) -> impl Iterator<Item = (String, f64)> {
    entries
        .filter(|entry| is_visible(names, entry.0))
        .map(|(index, value)| (names.name(index), value))
}

impl std::ops::Deref for Listing {
    type Target = [Listed];

    fn deref(&self) -> &[Listed] {
        &self.listed
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for listed in &self.listed {
            if self.of_rows {
                writeln!(f, "{}: {}", listed.name, listed.algebra)?;
            } else {
                let mut table = TextTable::new("<>").indented(2);
                for (row, value) in &listed.coefficients {
                    table.numbers(row, [*value]);
                }
                write!(f, "{}\n{table}", listed.algebra)?;
            }
        }
        Ok(())
    }
}
