use crate::data::memory::has_room;

/// The most cells in one file or sheet, and the most bytes.
pub(super) const MOST_CELLS: usize = 100_000_000;
pub(super) const MOST_BYTES: u64 = 1 << 30;

/// The mark before the decimals of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decimal {
    Point,
    Comma,
}

/// The cells that hold something, by row.
#[derive(Debug, Default)]
pub(super) struct Sheet {
    /// What to call it in an error.
    pub source: String,
    /// What each of `1.234` and `1,234` means where no other number in the sheet shows it.
    pub usual: [Option<Decimal>; 2],
    /// The first row is data, in declared order: nothing is to be guessed.
    pub bare: bool,
    text: String,
    cells: Vec<SheetCell>,
    row_starts: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SheetCell {
    pub row: u32,
    pub column: u32,
    start: u32,
    end: u32,
    /// A workbook or JSON file stored it as a number, so its text is in Rust's own form.
    pub typed: bool,
}

impl SheetCell {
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
    pub fn new(source: String) -> Self {
        Sheet {
            source,
            usual: [Some(Decimal::Point), None],
            ..Sheet::default()
        }
    }

    /// Cells come row by row, from left to right. A blank one is left out.
    pub fn push(&mut self, row: u32, column: u32, text: &str, typed: bool) -> Result<(), String> {
        if self.cells.len() == MOST_CELLS || (self.text.len() + text.len()) as u64 > 2 * MOST_BYTES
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
            if self.cells.last().is_none_or(|last| last.row != row) {
                self.row_starts.push(self.cells.len() as u32);
            }
            let start = self.text.len() as u32;
            self.text.push_str(text);
            self.cells.push(SheetCell {
                row,
                column,
                start,
                end: self.text.len() as u32,
                typed,
            });
        }
        Ok(())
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

    /// The rows that are not blank.
    pub fn rows(&self) -> Vec<&[SheetCell]> {
        let ends = self
            .row_starts
            .iter()
            .skip(1)
            .map(|&start| start as usize)
            .chain([self.cells.len()]);
        self.row_starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| &self.cells[start as usize..end])
            .collect()
    }

    #[cfg(feature = "xlsx")]
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }
}

/// The cell of a row in this column.
pub(super) fn at(row: &[SheetCell], column: u32) -> Option<SheetCell> {
    row.binary_search_by_key(&column, |cell| cell.column)
        .ok()
        .map(|position| row[position])
}
