//! Finds a symbol's entries in a sheet: below any title rows, in long form or as a grid.

mod cells;
mod collect;
mod grid;
mod long;

use super::sheet::{Sheet, SheetCell};
use crate::data::Labels;
use crate::error::LoadError;

/// A heading is looked for in this many rows.
const MOST_TITLE_ROWS: usize = 30;
/// The layout is judged on this many rows.
const SAMPLE: usize = 200;

/// What a sheet is expected to hold.
pub(super) struct Shape<'a> {
    pub symbol: &'a str,
    pub dimensions: Vec<Dimension<'a>>,
    pub has_values: bool,
}

pub(super) struct Dimension<'a> {
    /// The index as declared, then its set and that set's root.
    pub names: [&'a str; 3],
    /// Other indices over the same set. They mark a heading, but do not say which column is which.
    pub aliases: Vec<&'a str>,
    /// Nothing while this sheet is the one that defines them.
    pub labels: Option<&'a Labels>,
}

/// A label for each dimension and entry, and a value for each entry of a parameter.
#[derive(Default)]
pub(super) struct Entries {
    pub labels: Vec<SheetCell>,
    pub values: Vec<Option<SheetCell>>,
    /// The row of the labels across the top of a grid.
    pub heading_row: Option<u32>,
}

/// Which columns hold what.
struct Layout {
    first_row: usize,
    /// The column of each dimension, but for the one that runs across a grid.
    labels: Vec<Option<u32>>,
    /// The columns of values, with their labels in a grid.
    values: Vec<(u32, Option<SheetCell>)>,
    /// Columns that the heading names as something else.
    ignored: Vec<u32>,
}

pub(super) fn entries(sheet: &Sheet, shape: &Shape<'_>, errors: &mut LoadError) -> Entries {
    let mut rows = sheet.rows();
    let mut reader = Reader {
        sheet,
        shape,
        rows: &[],
    };
    // Below the top, a remark is told from an entry by standing alone in a wider table.
    let (mut at_top, is_wide) = (
        true,
        shape.dimensions.len() + usize::from(shape.has_values) > 1,
    );
    rows.retain(|row| {
        let is_remark =
            !sheet.bare && reader.is_comment(row) && (at_top || is_wide && row.len() == 1);
        at_top &= is_remark;
        !is_remark
    });
    reader.rows = &rows;
    match reader.layout() {
        Ok(layout) => reader.collect(&layout, errors),
        Err((cell, message)) => {
            errors.add(&sheet.source, cell.and_then(SheetCell::place), || message);
            Entries::default()
        }
    }
}

type Refusal = (Option<SheetCell>, String);

struct Reader<'a> {
    sheet: &'a Sheet,
    shape: &'a Shape<'a>,
    rows: &'a [&'a [SheetCell]],
}

impl Reader<'_> {
    fn arity(&self) -> usize {
        self.shape.dimensions.len()
    }

    fn layout(&self) -> Result<Layout, Refusal> {
        let width = self.arity() + usize::from(self.shape.has_values);
        if self.rows.is_empty() && self.shape.has_values && !self.sheet.bare {
            return Err((
                None,
                format!(
                    "it is empty. To give `{}` no entries, keep the heading",
                    self.shape.symbol
                ),
            ));
        }
        if self.sheet.bare || self.rows.is_empty() {
            return self.long(0, &Vec::from_iter(0..width as u32), None);
        }
        if self.arity() == 0 {
            return self.scalar();
        }
        let top = &self.rows[..self.rows.len().min(MOST_TITLE_ROWS)];
        let before_data = top
            .iter()
            .position(|row| self.is_any_label(row[0]))
            .unwrap_or(top.len());
        if let Some(heading) = top[..before_data]
            .iter()
            .position(|row| self.names_every_dimension(row))
        {
            return self.long(
                heading + 1,
                &Vec::from_iter(self.rows[heading].iter().map(|cell| cell.column)),
                Some(self.rows[heading]),
            );
        }
        let start = top
            .iter()
            .enumerate()
            .position(|(position, row)| !self.is_title(row, &top[position + 1..]))
            .unwrap_or(0);
        let mut columns: Vec<u32> = self.rows[start..]
            .iter()
            .take(SAMPLE)
            .flat_map(|row| row.iter().map(|cell| cell.column))
            .collect();
        columns.sort_unstable();
        columns.dedup();
        if self.shape.has_values && self.is_grid(start, &columns) {
            return Ok(self.grid(start, &columns));
        }
        let first = self.rows[start];
        if columns.len() < width {
            return Err((
                Some(first[0]),
                format!(
                    "`{}` takes {}, but there are only {} here. Separate them by commas, semicolons or tabs",
                    self.shape.symbol,
                    self.expected(),
                    columns.len()
                ),
            ));
        }
        if self.is_long_heading(first, &self.rows[start + 1..]) {
            self.long(start + 1, &columns, Some(first))
        } else {
            self.long(start, &columns[..width], None)
        }
    }

    fn expected(&self) -> String {
        let names: Vec<&str> = self
            .shape
            .dimensions
            .iter()
            .map(|dimension| dimension.names[0])
            .chain(self.shape.has_values.then_some("value"))
            .collect();
        format!(
            "{} ({})",
            crate::text::counted(names.len(), "column"),
            names.join(", ")
        )
    }

    fn scalar(&self) -> Result<Layout, Refusal> {
        let mut numbers = self
            .rows
            .iter()
            .flat_map(|row| row.iter().copied())
            .filter(|&cell| self.is_number(cell));
        let last = self.rows.len() - 1;
        let value = self.rows[last][self.rows[last].len() - 1];
        let first_row = if self.is_heading(value) && numbers.clone().next().is_none() {
            last + 1
        } else {
            last
        };
        match numbers.find(|cell| (cell.row, cell.column) != (value.row, value.column)) {
            Some(other) => Err((
                Some(other),
                format!(
                    "`{}` is one number, but there are {} and {}",
                    self.shape.symbol,
                    self.sheet.quoted(other),
                    self.sheet.quoted(value)
                ),
            )),
            None => Ok(Layout {
                first_row,
                labels: Vec::new(),
                values: vec![(value.column, None)],
                ignored: (0..value.column).collect(),
            }),
        }
    }

    /// A row above the table: narrower than what follows, or with no more than words and a date.
    fn is_title(&self, row: &[SheetCell], below: &[&[SheetCell]]) -> bool {
        let widest = below.iter().map(|row| row.len()).max().unwrap_or(0);
        let over_grid = below.first().is_some_and(|next| {
            row.len() == 1 && next.len() == 2 && row[0].column > next[0].column
        });
        let is_narrow = (row.len() == 1 && widest > 1 && !over_grid)
            || (row.len() + 1 < widest && !row.iter().any(|&cell| self.is_number(cell)));
        let over_heading = below.first().is_some_and(|next| {
            next[0].row > row[0].row + 1 && next.iter().all(|&cell| self.is_heading(cell))
        });
        !row.iter().any(|&cell| self.is_any_label(cell)) && (is_narrow || over_heading)
    }
}
