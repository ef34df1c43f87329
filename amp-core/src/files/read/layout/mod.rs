//! Finds a symbol's entries in a sheet: below any title rows, in long form or as a grid.

mod grid;

use std::collections::HashSet;

use super::names::{heads_labels, is_named};
use super::number::is_number;
use super::sheet::{Cell, Sheet, at};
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
    pub labels: Vec<Cell>,
    pub values: Vec<Option<Cell>>,
    /// The row of the labels across the top of a grid.
    pub heading_row: Option<u32>,
}

/// Which columns hold what.
struct Layout {
    first_row: usize,
    /// The column of each dimension, but for the one that runs across a grid.
    labels: Vec<Option<u32>>,
    /// The columns of values, with their labels in a grid.
    values: Vec<(u32, Option<Cell>)>,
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
            errors.add(&sheet.source, cell.and_then(Cell::place), || message);
            Entries::default()
        }
    }
}

type Refusal = (Option<Cell>, String);

struct Reader<'a> {
    sheet: &'a Sheet,
    shape: &'a Shape<'a>,
    rows: &'a [&'a [Cell]],
}

impl Reader<'_> {
    fn arity(&self) -> usize {
        self.shape.dimensions.len()
    }

    fn is_comment(&self, row: &[Cell]) -> bool {
        self.sheet.text(row[0]).starts_with("# ") && !self.is_any_label(row[0])
    }

    fn is_number(&self, cell: Cell) -> bool {
        is_number(self.sheet.text(cell))
    }

    fn is_label(&self, cell: Cell, dimension: usize) -> bool {
        self.shape.dimensions[dimension]
            .labels
            .is_some_and(|labels| {
                super::load::find_heading(labels, self.sheet.text(cell)).is_some()
            })
    }

    fn is_any_label(&self, cell: Cell) -> bool {
        (0..self.arity()).any(|dimension| self.is_label(cell, dimension))
    }

    fn names(&self, cell: Cell, dimension: usize) -> bool {
        self.shape.dimensions[dimension]
            .names
            .iter()
            .any(|name| is_named(self.sheet.text(cell), name))
    }

    fn names_values(&self, cell: Cell) -> bool {
        [self.shape.symbol, "value"]
            .iter()
            .any(|name| is_named(self.sheet.text(cell), name))
    }

    fn is_heading(&self, cell: Cell) -> bool {
        let text = self.sheet.text(cell);
        let names_set = |dimension: &Dimension<'_>| {
            dimension
                .names
                .iter()
                .chain(&dimension.aliases)
                .any(|name| {
                    if name.len() > 1 {
                        is_named(text, name)
                    } else {
                        dimension.names.contains(&text)
                    }
                })
        };
        !self.is_any_label(cell)
            && (heads_labels(text)
                || self.names_values(cell)
                || self.shape.dimensions.iter().any(names_set))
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

    /// The column that a heading gives to each dimension. The declared index goes before its set.
    fn named_columns(&self, heading: &[Cell]) -> Vec<Option<u32>> {
        let mut columns = vec![None; self.arity()];
        for rank in 0..3 {
            for (position, dimension) in self.shape.dimensions.iter().enumerate() {
                let named = heading.iter().find(|&&cell| {
                    !columns.contains(&Some(cell.column))
                        && is_named(self.sheet.text(cell), dimension.names[rank])
                });
                columns[position] = columns[position].or(named.map(|cell| cell.column));
            }
        }
        columns
    }

    fn names_every_dimension(&self, row: &[Cell]) -> bool {
        let is_transposed = self.arity() == 1
            && row.len() > 2
            && row[1..].iter().all(|&cell| self.is_any_label(cell));
        row.len() >= self.arity() + usize::from(self.shape.has_values)
            && !is_transposed
            && self.named_columns(row).iter().all(Option::is_some)
            && !row.iter().any(|&cell| self.is_number(cell))
    }

    /// A row above the table: narrower than what follows, or with no more than words and a date.
    fn is_title(&self, row: &[Cell], below: &[&[Cell]]) -> bool {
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

    fn is_long_heading(&self, row: &[Cell], below: &[&[Cell]]) -> bool {
        let last = row[row.len() - 1];
        if self.shape.has_values {
            // A row with a bad number is data, and must be reported.
            let has_digits = self
                .sheet
                .text(last)
                .starts_with(|c: char| c.is_ascii_digit() || "+-.#".contains(c));
            return self.is_heading(row[0]) && !self.is_number(last)
                || !has_digits && !self.is_number(last) && !self.is_any_label(row[0]);
        }
        let all_known = self
            .shape
            .dimensions
            .iter()
            .all(|dimension| dimension.labels.is_some());
        let over_integers = !self.is_number(row[0])
            && below.len() > 1
            && below.iter().take(SAMPLE).all(|row| self.is_number(row[0]));
        row.iter().any(|&cell| self.is_heading(cell))
            || over_integers
            || (all_known && self.arity() > 1 && !row.iter().any(|&cell| self.is_any_label(cell)))
    }

    /// Columns go to dimensions by heading, and what is left by position.
    fn long(
        &self,
        first_row: usize,
        columns: &[u32],
        heading: Option<&[Cell]>,
    ) -> Result<Layout, Refusal> {
        let heading = heading.unwrap_or_default();
        let mut labels = self.named_columns(heading);
        let named_value = heading
            .iter()
            .find(|&&cell| {
                self.shape.has_values
                    && self.names_values(cell)
                    && !labels.contains(&Some(cell.column))
            })
            .map(|cell| cell.column);
        let mut rest: Vec<u32> = columns
            .iter()
            .rev()
            .copied()
            .filter(|&column| !labels.contains(&Some(column)) && Some(column) != named_value)
            .collect();
        labels
            .iter_mut()
            .for_each(|column| *column = column.or_else(|| rest.pop()));
        if self.shape.has_values && named_value.is_none() {
            // Of several columns, one of notes is not the values.
            let holds_numbers = |&column: &u32| {
                self.rows[first_row..]
                    .iter()
                    .take(SAMPLE)
                    .any(|row| at(row, column).is_some_and(|cell| self.is_number(cell)))
            };
            if rest.iter().filter(|column| holds_numbers(column)).count() > 1 {
                return Err((
                    heading.first().copied(),
                    format!(
                        "`{0}` takes {1}, and several columns could hold its values. Head the right one `{0}` or `value`",
                        self.shape.symbol,
                        self.expected()
                    ),
                ));
            }
            rest.sort_by_key(holds_numbers);
        }
        let value = named_value.or_else(|| rest.pop_if(|_| self.shape.has_values));
        // An unheaded column before the table is a row count, as pandas and R write one.
        rest.retain(|&column| at(heading, column).is_some());
        rest.extend(0..heading.first().map_or(0, |cell| cell.column));
        Ok(Layout {
            first_row,
            labels,
            values: value.map(|column| (column, None)).into_iter().collect(),
            ignored: rest,
        })
    }

    fn collect(&self, layout: &Layout, errors: &mut LoadError) -> Entries {
        let heading_row = layout
            .values
            .iter()
            .find_map(|&(_, label)| Some(label?.row));
        let mut entries = Entries {
            heading_row,
            ..Entries::default()
        };
        let used: HashSet<u32> = layout
            .labels
            .iter()
            .flatten()
            .chain(layout.values.iter().map(|(column, _)| column))
            .chain(&layout.ignored)
            .copied()
            .collect();
        let is_used: Vec<bool> = (0..=used.iter().copied().max().unwrap_or(0))
            .map(|column| used.contains(&column))
            .collect();
        let values = if self.shape.has_values {
            &layout.values[..]
        } else {
            &[(0, None)]
        };
        for row in &self.rows[layout.first_row..] {
            if let Some(&stray) = row
                .iter()
                .find(|cell| is_used.get(cell.column as usize) != Some(&true))
            {
                errors.add(&self.sheet.source, stray.place(), || format!("{} stands outside the table: `{}` takes {}. A number with a comma in it needs quotes", self.sheet.quoted(stray), self.shape.symbol, self.expected()));
            } else if let Some((dimension, column)) =
                layout
                    .labels
                    .iter()
                    .enumerate()
                    .find_map(|(dimension, &column)| {
                        column
                            .filter(|&column| at(row, column).is_none())
                            .map(|column| (dimension, column))
                    })
            {
                errors.add(
                    &self.sheet.source,
                    Cell::place(row[0]).map(|(row, _)| (row, column as usize + 1)),
                    || {
                        format!(
                            "the label of `{}` is blank. Write it in every row",
                            self.shape.dimensions[dimension].names[0]
                        )
                    },
                );
            } else {
                for &(column, across) in values {
                    entries.labels.extend(
                        layout
                            .labels
                            .iter()
                            .filter_map(|&column| column.map_or(across, |column| at(row, column))),
                    );
                    entries
                        .values
                        .push(at(row, column).filter(|_| self.shape.has_values));
                }
            }
        }
        entries
    }
}
