//! One table as text: a grid for two indices, else a line for each entry.

use std::collections::BTreeSet;
use std::fmt;

use crate::data::{RawTable, Table, is_missing};
use crate::text::{TextTable, number, shown};

const MOST_GRID_COLUMNS: usize = 12;

/// A symbol with its sets and unit, then its doc comment: `ship(plant, market) [ton]: Tons sent.`
pub(super) fn heading(table: &RawTable) -> String {
    let symbol = table.space.symbol;
    let mut heading = symbol.name.to_owned();
    if !table.part.is_empty() {
        heading = format!("{heading}.{}", table.part);
    }
    heading = crate::data::entry_name(&heading, symbol.indices) + &unit(table);
    with_doc(heading, symbol.doc)
}

pub(super) fn with_doc(heading: String, doc: &str) -> String {
    let doc: Vec<&str> = doc.split_whitespace().collect();
    if doc.is_empty() {
        heading
    } else {
        format!("{heading}: {}", doc.join(" "))
    }
}

/// ` [usd/ton]`, or nothing.
pub(super) fn unit(table: &RawTable) -> String {
    let symbol = table.space.symbol;
    let is_price = table.part == "marginal"
        || (matches!(table.part, "lower" | "upper")
            && matches!(symbol.kind, crate::data::Kind::Variable));
    bracketed(if is_price {
        symbol.marginal_unit
    } else {
        symbol.unit
    })
}

pub(crate) fn bracketed(unit: &str) -> String {
    if unit.is_empty() {
        String::new()
    } else {
        format!(" [{unit}]")
    }
}

fn cell(value: f64) -> String {
    if is_missing(value) {
        String::new()
    } else {
        number(value)
    }
}

pub(crate) fn write_cut(f: &mut fmt::Formatter<'_>, shown: usize, total: usize) -> fmt::Result {
    if shown < total {
        writeln!(f, "  ... and {} more of {total} entries", total - shown)?;
    }
    Ok(())
}

/// Writes a table with two indices as a grid, unless most of its cells would be blank.
pub(super) fn write_grid(
    f: &mut fmt::Formatter<'_>,
    table: &RawTable,
    corner: &str,
) -> Option<fmt::Result> {
    let ([row_field, column_field], [row_set, column_set]) =
        (&table.space.fields[..], &table.space.sets[..])
    else {
        return None;
    };
    let (mut rows, mut columns, mut entries) = (Vec::new(), BTreeSet::new(), 0);
    for (key, _) in table.iter() {
        if rows.last() != Some(&row_field.get(key)) {
            if rows.len() == shown(f) {
                break;
            }
            rows.push(row_field.get(key));
        }
        columns.insert(column_field.get(key));
        entries += 1;
    }
    if entries == 0
        || (columns.len() > MOST_GRID_COLUMNS && 4 * entries < rows.len() * columns.len())
    {
        return None;
    }
    let columns: Vec<u32> = columns
        .into_iter()
        .take(if f.alternate() {
            usize::MAX
        } else {
            MOST_GRID_COLUMNS
        })
        .collect();
    let mut cells = vec![vec![String::new(); columns.len()]; rows.len()];
    let mut filled = 0;
    for (key, value) in table.iter().take(entries) {
        if let (Ok(row), Ok(column)) = (
            rows.binary_search(&row_field.get(key)),
            columns.binary_search(&column_field.get(key)),
        ) {
            cells[row][column] = cell(value);
            filled += 1;
        }
    }
    let mut text = TextTable::new("<>").indented(2);
    text.row(
        [corner]
            .into_iter()
            .chain(columns.iter().map(|&column| column_set.label(column))),
    );
    for (&row, cells) in rows.iter().zip(cells) {
        text.row([row_set.label(row).to_owned()].into_iter().chain(cells));
    }
    Some(write!(f, "{text}").and_then(|()| write_cut(f, filled, table.store.len())))
}

/// Writes tables with the same keys side by side, a line for each key.
pub(super) fn write_lines(f: &mut fmt::Formatter<'_>, tables: &[&RawTable]) -> fmt::Result {
    let (first, total) = (tables[0], tables[0].store.len());
    if total == 0 {
        return writeln!(f, "  (no entries)");
    }
    let mut text = TextTable::new("<>").indented(2);
    if tables.len() > 1 {
        text.row(
            [String::new()].into_iter().chain(
                tables
                    .iter()
                    .map(|table| format!("{}{}", table.part, unit(table))),
            ),
        );
    }
    for (key, _) in first.iter().take(shown(f)) {
        text.row(
            [first.space.labels(key).join(", ")]
                .into_iter()
                .chain(tables.iter().map(|table| cell(*table.value(key)))),
        );
    }
    write!(f, "{text}")?;
    write_cut(f, total.min(shown(f)), total)
}

pub(super) fn write_table(f: &mut fmt::Formatter<'_>, table: &RawTable) -> fmt::Result {
    writeln!(f, "{}", heading(table))?;
    write_grid(f, table, "").unwrap_or_else(|| write_lines(f, &[table]))
}

/// A heading and the entries, as a grid for two indices. A large table is cut, unless it is
/// printed with `{:#}`.
impl<D> fmt::Display for Table<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.raw)
    }
}
