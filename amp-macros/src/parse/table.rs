//! Inline tables: a line of columns, then a row of cells for each key.

use super::cursor::Parser;
use super::syntax::{Expr, Key, Kind, Table};
use crate::diagnostics::{Diagnostic, Reported, Result, count};
use crate::source::Site;

struct Row {
    keys: Vec<Key>,
    /// Where the keys are written.
    name: Site,
    cells: Vec<Option<Expr>>,
    site: Site,
}

impl Parser<'_> {
    pub(super) fn table(&mut self) -> Result<Table> {
        let (site, errors) = (self.here(), self.diagnostics.errors());
        let (mut columns, mut knows_width) = (None, false);
        let rows = self.separated(";", |parser| {
            if columns.is_some() {
                return parser.table_row().map(Some);
            }
            let read = columns.insert(parser.table_columns());
            knows_width = parser.diagnostics.errors() == errors;
            read.as_ref().map(|_| None).map_err(|_| Reported)
        });
        let Some(columns) = columns else {
            return Err(self
                .diagnostics
                .error(site, "this table is empty")
                .help("write `{}` for no entries"));
        };
        let columns = columns?;
        let (rows, ragged): (Vec<_>, Vec<_>) = (rows.into_iter().flatten().flatten())
            .partition(|row| row.cells.len() == columns.len());
        if knows_width {
            self.refuse_ragged(&ragged, &columns, rows.is_empty());
        }
        let rows = rows.into_iter().map(|row| (row.keys, row.cells)).collect();
        Ok(Table { columns, rows })
    }

    fn table_columns(&mut self) -> Result<Vec<Key>> {
        let mut columns = Vec::new();
        while !self.at_end() && !self.at(";") {
            if self.punct_at(self.source.after(self.position), ":") {
                return Err(self
                    .diagnostics
                    .error(
                        self.here(),
                        "this row begins before the table's columns have ended",
                    )
                    .help("the first line of a table lists the columns, and ends with `;`"));
            }
            columns.extend(self.keys()?);
            self.eat(",");
        }
        Ok(columns)
    }

    fn table_row(&mut self) -> Result<Row> {
        let (start, keys) = (self.position, self.keys_and_colon()?);
        let name = Site {
            start,
            end: self.position - 1,
        };
        let mut cells = Vec::new();
        while !self.at_end() && !self.at(";") {
            if self.punct_at(self.source.after(self.position), ":") {
                let row = self.source.quote(name);
                return Err(self
                    .expected("`;`")
                    .help(format!("end the row `{row}` with `;`")));
            }
            cells.push(if self.eat_word("_") {
                None
            } else {
                Some(self.chain(|parser| parser.with_sign(Self::cell))?)
            });
            self.eat(",");
        }
        Ok(Row {
            keys,
            name,
            cells,
            site: self.since(start),
        })
    }

    /// Cells stand side by side, so `inf (1 + 2)` is two of them and not a call.
    fn cell(&mut self) -> Result<Expr> {
        if self.word() == Some("inf") {
            let kind = Kind::Number {
                value: f64::INFINITY,
                digits: None,
            };
            return Ok(Expr {
                site: self.advance(),
                height: 0,
                kind,
            });
        }
        self.primary()
    }

    /// Where all rows of a table agree with each other, the one mistake is in its first line.
    fn refuse_ragged(&mut self, rows: &[Row], columns: &[Key], is_every_row: bool) {
        if is_every_row
            && let [first, _, ..] = rows
            && rows.iter().all(|row| row.cells.len() == first.cells.len())
        {
            self.ragged(first, columns)
                .note("every row has as many cells as this one")
                .help("give the first line a column for each cell");
            return;
        }
        for row in rows {
            let help = match columns.get(row.cells.len()) {
                Some(column) => format!(
                    "the row ends before the column `{}`; write `_` for a blank cell",
                    self.source.quote(column.site)
                ),
                None => "remove a cell, or add a column to the first line".to_owned(),
            };
            self.ragged(row, columns).help(help);
        }
    }

    fn ragged(&mut self, row: &Row, columns: &[Key]) -> &mut Diagnostic {
        let message = format!(
            "the row `{}` has {}, but the table has {}",
            self.source.quote(row.name),
            count(row.cells.len(), "cell", "cells"),
            count(columns.len(), "column", "columns"),
        );
        self.diagnostics.error(row.site, message)
    }
}
