//! Taking the entries out of a sheet whose layout is known.

use std::collections::HashSet;

use super::{Entries, Layout, Reader};
use crate::error::LoadError;
use crate::files::read::sheet::{SheetCell, at};

impl Reader<'_> {
    pub(super) fn collect(&self, layout: &Layout, errors: &mut LoadError) -> Entries {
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
                errors.add(&self.sheet.source, stray.place(), || {
                    format!(
                        "{} stands outside the table: `{}` takes {}. A number with a comma in it \
                         needs quotes",
                        self.sheet.quoted(stray),
                        self.shape.symbol,
                        self.expected()
                    )
                });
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
                    SheetCell::place(row[0]).map(|(row, _)| (row, column as usize + 1)),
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
