use std::cell::RefCell;

use crate::files::read::cell::content::{Content, content};
use crate::files::read::sheet::{Row, Sheet, SheetCell, Stored};

/// One table of a sheet, with the titles above it.
#[derive(Clone)]
pub struct Region<'a> {
    pub sheet: &'a Sheet,
    pub rows: Vec<Row<'a>>,
    /// The remarks and captions that were taken out from between its rows.
    pub remarks: Vec<Row<'a>>,
    /// The symbol that its file, sheet or title names.
    pub own: Option<usize>,
    /// The name only mentions that symbol, as `Cost by lane` does.
    pub is_loosely_named: bool,
    /// It is one of several blocks of that symbol, each with a label as its title.
    pub is_block: bool,
    /// It is on a hidden sheet or one of notes.
    pub is_aside: bool,
    /// What the first cells of the sheet hold, by their ids. Every reading asks again.
    contents: RefCell<Vec<Option<Content>>>,
}

impl<'a> Region<'a> {
    pub fn new(sheet: &'a Sheet, rows: Vec<Row<'a>>) -> Self {
        Region {
            sheet,
            rows,
            remarks: Vec::new(),
            own: None,
            is_loosely_named: false,
            is_block: false,
            is_aside: false,
            contents: RefCell::default(),
        }
    }

    pub fn text(&self, cell: SheetCell) -> &'a str {
        self.sheet.text(cell)
    }

    pub fn content(&self, cell: SheetCell) -> Content {
        const MOST_KEPT: usize = 1 << 16;
        match (cell.stored, self.text(cell)) {
            (Stored::Fault, "[text]") => Content::Word,
            (Stored::Fault, _) => Content::Placeholder,
            (_, text) if cell.id() >= MOST_KEPT => content(text),
            (_, text) => {
                let mut contents = self.contents.borrow_mut();
                if contents.len() <= cell.id() {
                    contents.resize(cell.id() + 1, None);
                }
                *contents[cell.id()].get_or_insert_with(|| content(text))
            }
        }
    }

    /// Whether a cell is a number, or a formula or error in the place of one.
    pub fn is_number(&self, cell: SheetCell) -> bool {
        self.content(cell).is_number()
            || cell.stored == Stored::Fault && self.content(cell).is_figure()
    }

    pub fn has_number(&self, row: Row<'_>) -> bool {
        row.iter().rev().any(|&cell| self.is_number(cell))
    }

    /// The cells that tell what a table is about: the start of its first rows.
    pub fn first_cells(&self, rows: usize) -> impl Iterator<Item = SheetCell> {
        self.rows
            .iter()
            .take(rows)
            .flat_map(|row| row.iter().take(100).copied())
    }

    pub fn has_numbers(&self) -> bool {
        self.first_cells(200).any(|cell| self.is_number(cell))
    }

    pub fn has_values(&self) -> bool {
        self.first_cells(200)
            .any(|cell| self.is_number(cell) || self.content(cell) == Content::Flag)
    }

    pub fn width(&self) -> usize {
        self.rows
            .iter()
            .take(200)
            .map(|row| row.len())
            .max()
            .unwrap_or(0)
    }

    /// The rows of one cell that stand above a wider table.
    pub fn titles(&self) -> &[Row<'a>] {
        let first_wide = self.rows.iter().take(30).position(|row| row.len() > 1);
        &self.rows[..first_wide.unwrap_or(0)]
    }

    pub fn place(&self) -> Option<(usize, usize)> {
        self.rows.first().and_then(|row| row[0].place())
    }

    /// Whether a blank row follows this one, in a table that is not spaced so throughout.
    pub fn has_gap_after(&self, row: usize) -> bool {
        let step = |pair: &[Row<'_>]| self.sheet.step(pair[0], pair[1]);
        let usual = self
            .rows
            .windows(2)
            .take(20)
            .map(step)
            .min()
            .filter(|_| self.rows.len() > 2);
        self.rows
            .get(row..row + 2)
            .is_some_and(|pair| step(pair) > usual.unwrap_or(1))
    }
}
