//! Rows and columns as callers name them.

use crate::problem::Names;
use crate::text::counted;
use crate::{Error, Problem, Result, Solution};

/// A row or a column, by name (`"available(chicago)"`) or by position from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// The name, as messages write it.
    Name(String),
    /// The position.
    Position(usize),
}

macro_rules! from_names {
    ($($text:ty),*) => {$(
        impl From<$text> for Entry {
            fn from(name: $text) -> Self { Entry::Name(name.into()) }
        }
    )*};
}

from_names!(&str, &String, String);

impl From<usize> for Entry {
    fn from(position: usize) -> Self {
        Entry::Position(position)
    }
}

/// The most names that are compared with a misspelt one.
const SEARCHED: usize = 20_000;

impl Entry {
    pub(super) fn row(&self, problem: &Problem) -> Result<usize> {
        self.locate(&problem.row_names, problem.rows(), "row")
    }

    pub(super) fn column(&self, problem: &Problem) -> Result<usize> {
        self.locate(&problem.column_names, problem.columns(), "column")
    }

    /// A column, or else a row, numbered as in [`Problem::limits`].
    pub(super) fn variable(&self, problem: &Problem) -> Result<usize> {
        let columns = problem.columns();
        match self {
            Entry::Position(position) if *position >= columns => {
                Ok(columns + Entry::Position(position - columns).row(problem)?)
            }
            Entry::Position(position) => Ok(*position),
            Entry::Name(name) => (problem.column_names.find(name))
                .or_else(|| Some(columns + problem.row_names.find(name)?))
                .ok_or_else(|| {
                    let names = [&problem.column_names, &problem.row_names];
                    unknown(name, "column or row", &names)
                }),
        }
    }

    fn locate(&self, names: &Names, count: usize, noun: &str) -> Result<usize> {
        match self {
            Entry::Name(name) => names
                .find(name)
                .ok_or_else(|| unknown(name, noun, &[names])),
            Entry::Position(position) if *position < count => Ok(*position),
            Entry::Position(position) => Err(Error::Invalid(format!(
                "there is no {noun} {position}: the model has {}, counted from 0",
                counted(count, noun)
            ))),
        }
    }
}

fn unknown(name: &str, noun: &str, names: &[&Names]) -> Error {
    let blocks = || {
        names.iter().flat_map(|names| {
            let blocks = names.blocks().iter().filter(|block| !block.is_helper());
            blocks.map(move |block| (names, block))
        })
    };
    let symbol = name.split('(').next().unwrap_or(name).trim();
    let known_symbol = blocks().any(|(_, block)| block.name() == symbol);
    let nearest = blocks()
        .filter(|(_, block)| !known_symbol || block.name() == symbol)
        .flat_map(|(names, block)| block.range().map(|index| names.name(index)))
        .take(SEARCHED)
        .min_by_key(|known| strsim::osa_distance(name, known));
    Error::Invalid(match nearest {
        Some(nearest) => format!("there is no {noun} `{name}`; the nearest name is `{nearest}`"),
        None => format!("there is no {noun} `{name}`"),
    })
}

/// Whether a row or column is the modeller's own rather than a reformulation's.
pub(super) fn is_visible(names: &Names, index: usize) -> bool {
    !names.block(index).is_some_and(|block| block.is_helper())
}

/// The entries of the given symbols, and those named singly, ascending. No filter gives all.
pub(super) fn select(names: &Names, filter: &[&str], noun: &str) -> Result<Vec<usize>> {
    if filter.is_empty() {
        return Ok((0..names.len()).filter(|&i| is_visible(names, i)).collect());
    }
    let mut selected = Vec::new();
    for &name in filter {
        let mut blocks = names
            .blocks()
            .iter()
            .filter(|b| b.name() == name)
            .peekable();
        if blocks.peek().is_some() {
            selected.extend(blocks.flat_map(|block| block.range()));
        } else {
            let entry = names.find(name);
            selected.push(entry.ok_or_else(|| unknown(name, noun, &[names]))?);
        }
    }
    selected.sort_unstable();
    selected.dedup();
    Ok(selected)
}

/// The analyses number the columns and the rows' levels in one sequence, columns first, and call
/// both *variables*.
impl Problem {
    pub(super) fn variables(&self) -> usize {
        self.columns() + self.rows()
    }

    /// The bounds of a variable.
    pub(super) fn limits(&self, variable: usize) -> (f64, f64) {
        match variable.checked_sub(self.columns()) {
            None => (self.column_lower[variable], self.column_upper[variable]),
            Some(row) => (self.row_lower[row], self.row_upper[row]),
        }
    }

    pub(super) fn set_limits(&mut self, variable: usize, limits: (f64, f64)) {
        match variable.checked_sub(self.columns()) {
            None => (self.column_lower[variable], self.column_upper[variable]) = limits,
            Some(row) => (self.row_lower[row], self.row_upper[row]) = limits,
        }
    }

    fn names_of(&self, variable: usize) -> (&Names, usize) {
        match variable.checked_sub(self.columns()) {
            None => (&self.column_names, variable),
            Some(row) => (&self.row_names, row),
        }
    }

    pub(super) fn variable_name(&self, variable: usize) -> String {
        let (names, index) = self.names_of(variable);
        names.name(index)
    }

    pub(super) fn shows(&self, variable: usize) -> bool {
        let (names, index) = self.names_of(variable);
        is_visible(names, index)
    }
}

impl Solution {
    pub(super) fn level_and_marginal(&self, variable: usize) -> (f64, f64) {
        match variable.checked_sub(self.problem.columns()) {
            None => (
                self.column_levels()[variable],
                self.column_marginals()[variable],
            ),
            Some(row) => (self.row_levels()[row], self.row_marginals()[row]),
        }
    }
}
