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

fn cell(value: f64, decimals: Option<usize>) -> String {
    match decimals {
        _ if is_missing(value) => String::new(),
        Some(decimals) => format!("{:.decimals$}", value + 0.0),
        None => number(value),
    }
}

pub(crate) fn write_cut(f: &mut fmt::Formatter<'_>, shown: usize, total: usize) -> fmt::Result {
    if shown < total {
        writeln!(
            f,
            "  ... and {} more of {total} entries; `{{:#}}` prints all",
            total - shown
        )?;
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
    // Further columns go below, as far as there are lines to spare.
    let width = if f.alternate() {
        usize::MAX
    } else {
        MOST_GRID_COLUMNS
    };
    let blocks = (shown(f) / (rows.len() + 1)).max(1);
    let columns = Vec::from_iter(columns.into_iter().take(width.saturating_mul(blocks)));
    let mut cells = vec![vec![String::new(); columns.len()]; rows.len()];
    let mut filled = 0;
    for (key, value) in table.iter().take(entries) {
        if let (Ok(row), Ok(column)) = (
            rows.binary_search(&row_field.get(key)),
            columns.binary_search(&column_field.get(key)),
        ) {
            cells[row][column] = cell(value, f.precision());
            filled += 1;
        }
    }
    let mut text = String::new();
    for (block, across) in columns.chunks(width).enumerate() {
        let mut part = TextTable::new("<>").indented(2);
        let labels = across.iter().map(|&column| column_set.label(column));
        part.row([corner].into_iter().chain(labels));
        for (&row, cells) in rows.iter().zip(&cells) {
            let cells = cells[block * width..][..across.len()]
                .iter()
                .map(String::as_str);
            part.row([row_set.label(row)].into_iter().chain(cells));
        }
        text += &format!("{}{part}", if block > 0 { "\n" } else { "" });
    }
    Some(
        f.write_str(&text)
            .and_then(|()| write_cut(f, filled, table.store.len())),
    )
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
    // Where not all fit, the lines go to the entries that are not zero.
    let is_zero = |key| tables.iter().all(|table| *table.value(key) == 0.0);
    let zeros = if total > shown(f) {
        first.iter().filter(|&(key, _)| is_zero(key)).count()
    } else {
        0
    };
    let listed = first.iter().filter(|&(key, _)| zeros == 0 || !is_zero(key));
    for (key, _) in listed.take(shown(f)) {
        text.row(
            [first.space.labels(key).join(", ")].into_iter().chain(
                tables
                    .iter()
                    .map(|table| cell(*table.value(key), f.precision())),
            ),
        );
    }
    write!(f, "{text}")?;
    if zeros > 0 {
        writeln!(f, "  ... and {zeros} of {total} entries that are 0")?;
    }
    write_cut(f, (total - zeros).min(shown(f)) + zeros, total)
}

pub(super) fn write_table(f: &mut fmt::Formatter<'_>, table: &RawTable) -> fmt::Result {
    writeln!(f, "{}", heading(table))?;
    write_grid(f, table, "").unwrap_or_else(|| write_lines(f, &[table]))
}

/// A heading and the entries, as a grid for two indices. A large table is cut, unless it is
/// printed with `{:#}`, and `{:.2}` fixes the decimals.
impl<D> fmt::Display for Table<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.raw)
    }
}
