//! Telling a grid from long form, and which way round it is.

use std::collections::HashSet;

use super::{Layout, Reader, SAMPLE};
use crate::files::read::names::is_named;
use crate::files::read::sheet::{SheetCell, at};

impl Reader<'_> {
    /// The columns that a grid's heading gives to the indices down its side.
    fn label_columns(&self, heading: &[SheetCell]) -> Vec<u32> {
        let names_index = |cell: &&SheetCell| {
            !self.is_any_label(**cell)
                && (0..self.arity()).any(|dimension| self.names(**cell, dimension))
        };
        heading
            .iter()
            .filter(names_index)
            .map(|cell| cell.column)
            .collect()
    }

    pub(super) fn is_grid(&self, start: usize, columns: &[u32]) -> bool {
        let (heading, body, arity) = (
            self.rows[start],
            &self.rows[start + 1..self.rows.len().min(start + SAMPLE)],
            self.arity(),
        );
        if arity == 1 {
            // Labels above one row of values.
            let [values] = body else { return false };
            let labels_in_heading = heading
                .iter()
                .filter(|&&cell| self.is_any_label(cell))
                .count();
            return values.len() > 1
                && (heading.len() > 2
                    || labels_in_heading == 2
                    || !heading
                        .iter()
                        .any(|&cell| self.is_number(cell) || self.is_heading(cell))
                        && values.iter().all(|&cell| self.is_number(cell))
                        && self.shape.dimensions[0].labels.is_none()
                        && !self.is_long_heading(&heading[1..], body));
        }
        let (Some(&across), Some(&last)) = (columns.get(arity - 1), heading.last()) else {
            return false;
        };
        let across_cells = || body.iter().filter_map(|row| at(row, across));
        if self.label_columns(heading).len() == arity - 1
            && heading.iter().any(|&cell| self.is_any_label(cell))
        {
            return true;
        }
        if at(heading, columns[0]).is_none() || columns.len() == arity {
            return heading.iter().any(|&cell| self.is_any_label(cell))
                || !self.names_values(last)
                    && across_cells().all(|cell| self.is_number(cell))
                    && !body.is_empty();
        }
        if heading[1..].iter().any(|&cell| self.is_any_label(cell))
            && !self.is_any_label(heading[0])
            && (self.is_heading(heading[0])
                || self.is_any_label(last) && (!self.is_number(last) || columns.len() > arity + 1))
        {
            return true;
        }
        if heading.len() < columns.len()
            && heading.iter().all(|&cell| self.is_any_label(cell))
            && body.iter().all(|row| row.len() > heading.len())
            && across_cells().all(|cell| self.is_number(cell))
        {
            return true;
        }
        // The labels do not show it. In long form the last index's column holds labels, and the others repeat.
        let mut seen = HashSet::new();
        let rows_differ = body.iter().all(|row| {
            seen.insert(Vec::from_iter(
                row.iter()
                    .take(arity - 1)
                    .map(|&cell| self.sheet.text(cell)),
            ))
        });
        let is_headed =
            self.is_heading(heading[0]) || !self.is_number(last) || columns.len() > arity + 1;
        let holds_labels = across_cells().all(|cell| self.is_any_label(cell))
            || across_cells().any(|cell| !self.is_number(cell));
        is_headed
            && rows_differ
            && !holds_labels
            && !self.names_values(last)
            && !self.is_any_label(heading[0])
            && !at(heading, across).is_some_and(|cell| self.is_heading(cell))
    }

    pub(super) fn grid(&self, start: usize, columns: &[u32]) -> Layout {
        let (heading, body, arity) = (self.rows[start], &self.rows[start + 1..], self.arity());
        let is_named_row = arity == 1
            && body
                .first()
                .and_then(|row| at(row, columns[0]))
                .is_some_and(|cell| !self.is_number(cell));
        let named = self.label_columns(heading);
        let down = if arity > 1 && named.len() == arity - 1 {
            &named
        } else {
            &columns[..if is_named_row { 1 } else { arity - 1 }]
        };
        let holds_notes = |&column: &u32| {
            let mut cells = body.iter().filter_map(|row| at(row, column)).peekable();
            at(heading, column).is_some_and(|cell| !self.is_any_label(cell))
                && cells.peek().is_some()
                && !cells.any(|cell| self.is_number(cell))
        };
        let (notes, across): (Vec<u32>, Vec<u32>) = columns
            .iter()
            .copied()
            .filter(|column| !down.contains(column))
            .partition(holds_notes);
        // R writes no corner, so its heading stands one column to the left.
        let is_short = arity > 1
            && heading.len() == across.len()
            && heading[0].column == columns[0]
            && heading.iter().all(|&cell| !self.is_heading(cell));
        let values: Vec<(u32, Option<SheetCell>)> = if is_short {
            across
                .iter()
                .zip(heading)
                .map(|(&column, &cell)| (column, Some(cell)))
                .collect()
        } else {
            heading
                .iter()
                .filter(|cell| !down.contains(&cell.column) && !notes.contains(&cell.column))
                .map(|&cell| (cell.column, Some(cell)))
                .collect()
        };
        let corner = &Vec::from_iter(
            heading
                .iter()
                .copied()
                .filter(|cell| !is_short && down.contains(&cell.column)),
        );
        let arrangement = |across: usize| {
            let mut labels = self.named_columns(corner);
            labels[across] = None;
            let mut rest: Vec<u32> = down
                .iter()
                .rev()
                .copied()
                .filter(|&column| !labels.contains(&Some(column)))
                .collect();
            for dimension in (0..arity).filter(|&dimension| dimension != across) {
                labels[dimension] = labels[dimension].or_else(|| rest.pop());
            }
            labels
        };
        let evidence = |&across: &usize| {
            let fits = |cell: SheetCell, dimension: usize| {
                self.shape.dimensions[dimension].labels.map_or(0, |_| {
                    if self.is_label(cell, dimension) {
                        1
                    } else {
                        -1
                    }
                })
            };
            let in_heading: isize = values
                .iter()
                .filter_map(|&(_, cell)| cell)
                .map(|cell| fits(cell, across))
                .sum();
            let labels = arrangement(across);
            let in_row = |row: &&[SheetCell]| {
                labels
                    .iter()
                    .enumerate()
                    .filter_map(|(dimension, &column)| Some(fits(at(row, column?)?, dimension)))
                    .sum::<isize>()
            };
            let is_named_down = corner.iter().any(|&cell| {
                self.names(cell, across)
                    && !(0..arity).any(|other| other != across && self.names(cell, other))
            });
            let is_index_down = corner.iter().any(|&cell| {
                is_named(
                    self.sheet.text(cell),
                    self.shape.dimensions[across].names[0],
                ) && self
                    .shape
                    .dimensions
                    .iter()
                    .filter(|other| other.names[0] == self.shape.dimensions[across].names[0])
                    .count()
                    == 1
            });
            (
                in_heading + body.iter().take(SAMPLE).map(in_row).sum::<isize>(),
                !is_named_down && !is_index_down,
            )
        };
        // Of equals the last wins, which is the declared way round.
        let labels = arrangement((0..arity).max_by_key(evidence).unwrap_or_default());
        Layout {
            first_row: start + 1,
            labels,
            values,
            ignored: if is_named_row { down.to_vec() } else { notes },
        }
    }
}
