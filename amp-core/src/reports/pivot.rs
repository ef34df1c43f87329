use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::data::{Dimensions, RawTable, Table, is_missing};
use crate::text::{TextTable, number};
use crate::{Error, Result};

/// A table arranged for display, from [`Table::pivot`].
#[derive(Clone, Debug)]
pub struct PivotTable {
    table: RawTable,
    down: Vec<usize>,
    across: Vec<usize>,
    totals: bool,
    decimals: Option<usize>,
}

impl<D: Dimensions> Table<D> {
    /// Arranges the table with some indices down the side and others across the top, by their names
    /// in the symbol's declaration. Indices in neither list are summed over.
    pub fn pivot(&self, down: &[&str], across: &[&str]) -> Result<PivotTable> {
        let symbol = self.raw.space.symbol;
        let mut placed: Vec<usize> = Vec::new();
        for name in down.iter().chain(across) {
            let dimension = (0..symbol.indices.len()).find(|dimension| {
                symbol.indices[*dimension] == *name && !placed.contains(dimension)
            });
            placed.push(dimension.ok_or_else(|| {
                Error::Invalid(format!(
                    "`{}` has no index `{name}` left to pivot on: its indices are {}",
                    symbol.name,
                    symbol.indices.join(", ")
                ))
            })?);
        }
        let across = placed.split_off(down.len());
        Ok(PivotTable {
            table: self.raw.clone(),
            down: placed,
            across,
            totals: false,
            decimals: None,
        })
    }
}

impl PivotTable {
    /// Adds a row and a column of totals.
    #[must_use]
    pub fn totals(self) -> Self {
        PivotTable {
            totals: true,
            ..self
        }
    }

    /// Shows this many decimals. Totals are of the unrounded numbers.
    #[must_use]
    pub fn round(self, decimals: u8) -> Self {
        PivotTable {
            decimals: Some(decimals.into()),
            ..self
        }
    }

    fn show(&self, value: f64) -> String {
        match self.decimals.map(|decimals| format!("{value:.decimals$}")) {
            Some(text) if text.bytes().all(|byte| b"-0.".contains(&byte)) => text.replace('-', ""),
            Some(text) => text,
            None => number(value),
        }
    }

    /// `None` stands for the total.
    fn label(&self, dimensions: &[usize], members: &Option<Vec<u32>>) -> String {
        let Some(members) = members else {
            return "total".into();
        };
        Vec::from_iter(
            dimensions
                .iter()
                .zip(members)
                .map(|(&dimension, &member)| self.table.space.sets[dimension].label(member)),
        )
        .join(", ")
    }
}

impl fmt::Display for PivotTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = &self.table.space.fields;
        // The flag sorts totals last.
        let places = |dimensions: &[usize], key: u128| {
            let members = Some(Vec::from_iter(
                dimensions
                    .iter()
                    .map(|&dimension| fields[dimension].get(key)),
            ));
            Vec::from_iter(
                [(false, members)]
                    .into_iter()
                    .chain((self.totals && !dimensions.is_empty()).then_some((true, None))),
            )
        };
        let (mut rows, mut columns) = (BTreeMap::<_, BTreeMap<_, f64>>::new(), BTreeSet::new());
        for (key, value) in self.table.iter().filter(|&(_, value)| !is_missing(value)) {
            for row in places(&self.down, key) {
                for column in places(&self.across, key) {
                    *rows
                        .entry(row.clone())
                        .or_default()
                        .entry(column.clone())
                        .or_default() += value;
                    columns.insert(column);
                }
            }
        }
        let mut text = TextTable::new("<>").indented(2);
        if !self.across.is_empty() {
            text.row(
                [String::new()].into_iter().chain(
                    columns
                        .iter()
                        .map(|column| self.label(&self.across, &column.1)),
                ),
            );
        }
        for (row, cells) in &rows {
            let cells = columns.iter().map(|column| {
                cells
                    .get(column)
                    .map(|&value| self.show(value))
                    .unwrap_or_default()
            });
            text.row([self.label(&self.down, &row.1)].into_iter().chain(cells));
        }
        write!(f, "{}\n{text}", super::grid::heading(&self.table))
    }
}
