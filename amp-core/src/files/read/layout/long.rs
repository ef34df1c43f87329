//! Long form: a column for each index, and one of values.

use super::{Layout, Reader, Refusal, SAMPLE};
use crate::files::read::names::is_named;
use crate::files::read::sheet::{SheetCell, at};

impl Reader<'_> {
    /// The column that a heading gives to each dimension. The declared index goes before its set.
    pub(super) fn named_columns(&self, heading: &[SheetCell]) -> Vec<Option<u32>> {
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

    pub(super) fn names_every_dimension(&self, row: &[SheetCell]) -> bool {
        let is_transposed = self.arity() == 1
            && row.len() > 2
            && row[1..].iter().all(|&cell| self.is_any_label(cell));
        row.len() >= self.arity() + usize::from(self.shape.has_values)
            && !is_transposed
            && self.named_columns(row).iter().all(Option::is_some)
            && !row.iter().any(|&cell| self.is_number(cell))
    }

    pub(super) fn is_long_heading(&self, row: &[SheetCell], below: &[&[SheetCell]]) -> bool {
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
    pub(super) fn long(
        &self,
        first_row: usize,
        columns: &[u32],
        heading: Option<&[SheetCell]>,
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
}
