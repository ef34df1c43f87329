//! The cells of one file, worksheet or JSON value, before anything is known of their layout.

use crate::data::memory::has_room;
use crate::files::input::MOST_BYTES;

/// The most cells in one file or sheet.
const MOST_CELLS: usize = 100_000_000;

/// The mark before the decimals of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decimal {
    Point,
    Comma,
}

/// How much the source itself says of the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Nothing: there may be titles, notes and several tables.
    Free,
    /// It is one table, with or without headings.
    Rows,
    /// The first row is the heading.
    Records,
    /// There is no heading.
    Nested,
    /// There is no heading, and the labels are in declared order.
    Written,
}

#[derive(Debug)]
pub(super) struct Sheet {
    /// What to call it in an error.
    pub source: String,
    /// The name of its file, worksheet or key.
    pub name: String,
    /// The name of the Excel table or range that it was cut from.
    pub area: Option<String>,
    pub form: Form,
    pub is_hidden: bool,
    /// Its rows are numbered by the lines of a text, of which one cell may take several.
    pub counts_lines: bool,
    /// What each of `1.234` and `1,234` means where no other number in the table shows it.
    pub usual: [Option<Decimal>; 2],
    text: String,
    /// Only those that hold something.
    cells: Vec<SheetCell>,
}

/// How a cell was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stored {
    Text,
    /// As a number, so its text is in Rust's own form.
    Number,
    /// It has no value: an error, a formula never calculated, or a list where one value belongs.
    Fault,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SheetCell {
    pub row: u32,
    pub column: u32,
    start: u32,
    end: u32,
    pub stored: Stored,
}

/// The cells of one row that hold something. It is never empty.
pub(super) type Row<'a> = &'a [SheetCell];

impl SheetCell {
    /// A small number that no other cell of the sheet has.
    pub fn id(self) -> usize {
        self.start as usize
    }

    /// The row and the column, counted from 1.
    pub fn place(self) -> Option<(usize, usize)> {
        Some((self.row as usize + 1, self.column as usize + 1))
    }
}

/// Drops what cannot be seen around a cell's text.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(
                c,
                '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}'
            )
    })
}

impl Sheet {
    pub fn new(source: &str, name: &str, form: Form) -> Self {
        Sheet {
            source: source.to_owned(),
            name: name.to_owned(),
            area: None,
            form,
            is_hidden: false,
            counts_lines: false,
            usual: [Some(Decimal::Point), None],
            text: String::new(),
            cells: Vec::new(),
        }
    }

    /// A blank cell is left out. Cells that come out of order need a [`Sheet::sort`].
    pub fn push(
        &mut self,
        row: u32,
        column: u32,
        text: &str,
        stored: Stored,
    ) -> Result<(), String> {
        if self.cells.len() == MOST_CELLS || (self.text.len() + text.len()) as u64 >= 2 * MOST_BYTES
        {
            return Err(format!(
                "it is too large: the limits are {MOST_CELLS} cells and 1 GiB"
            ));
        }
        if !text.is_empty() {
            // Loading takes about this many bytes for each cell, and the list is about to double.
            if self.cells.len() == self.cells.capacity() && !has_room(2 * self.cells.len(), 64) {
                return Err("it is too large for the memory that is left".into());
            }
            let start = self.text.len() as u32;
            self.text.push_str(text);
            self.cells.push(SheetCell {
                row,
                column,
                start,
                end: self.text.len() as u32,
                stored,
            });
        }
        Ok(())
    }

    /// Puts the cells in order. Of two in one place, the earlier stays.
    pub fn sort(&mut self) {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
    }

    #[cfg(feature = "xlsx")]
    pub fn retain(&mut self, keep: impl FnMut(&SheetCell) -> bool) {
        self.cells.retain(keep);
    }

    pub fn cells(&self) -> &[SheetCell] {
        &self.cells
    }

    pub fn text(&self, cell: SheetCell) -> &str {
        &self.text[cell.start as usize..cell.end as usize]
    }

    /// A cell's text for a message.
    pub fn quoted(&self, cell: SheetCell) -> String {
        let text = self.text(cell);
        match text.char_indices().nth(60) {
            Some((end, _)) => format!("`{}…`", text[..end].escape_debug()),
            None => format!("`{text}`"),
        }
    }

    /// What is wrong with a cell that is stored as a fault.
    pub fn fault(&self, cell: SheetCell) -> String {
        match self.text(cell).as_bytes()[0] {
            b'=' => format!(
                "the formula {} has no stored value. Open the workbook in a spreadsheet, recalculate and save it, or write the value",
                self.quoted(cell)
            ),
            b'[' => "a list or map stands where a label or number belongs".into(),
            _ => format!(
                "the cell holds the error {}. Correct its formula, or write the value",
                self.quoted(cell)
            ),
        }
    }

    /// How many rows after one row the next stands.
    pub fn step(&self, row: Row<'_>, next: Row<'_>) -> u32 {
        let breaks = |cell: &SheetCell| self.text(*cell).matches('\n').count() as u32;
        match next[0].row - row[0].row {
            step if step > 1 && self.counts_lines => {
                step.saturating_sub(row.iter().map(breaks).sum()).max(1)
            }
            step => step,
        }
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> Vec<Row<'_>> {
        (self.cells.chunk_by(|left, right| left.row == right.row)).collect()
    }
}

/// The cell of a row in this column.
#[inline]
pub(super) fn at(row: Row<'_>, column: u32) -> Option<SheetCell> {
    // Most rows have no holes.
    match row.get(column.wrapping_sub(row[0].column) as usize) {
        Some(&cell) if cell.column == column => Some(cell),
        _ => (row.binary_search_by_key(&column, |cell| cell.column).ok())
            .map(|position| row[position]),
    }
}
