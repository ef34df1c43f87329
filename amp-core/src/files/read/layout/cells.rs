//! What a cell may be: a number, a label or a heading.

use super::{Dimension, Reader};
use crate::files::read::load::find_heading;
use crate::files::read::names::{heads_labels, is_named};
use crate::files::read::number::is_number;
use crate::files::read::sheet::SheetCell;

impl Reader<'_> {
    pub(super) fn is_comment(&self, row: &[SheetCell]) -> bool {
        self.sheet.text(row[0]).starts_with("# ") && !self.is_any_label(row[0])
    }

    pub(super) fn is_number(&self, cell: SheetCell) -> bool {
        is_number(self.sheet.text(cell))
    }

    pub(super) fn is_label(&self, cell: SheetCell, dimension: usize) -> bool {
        self.shape.dimensions[dimension]
            .labels
            .is_some_and(|labels| find_heading(labels, self.sheet.text(cell)).is_some())
    }

    pub(super) fn is_any_label(&self, cell: SheetCell) -> bool {
        (0..self.arity()).any(|dimension| self.is_label(cell, dimension))
    }

    pub(super) fn names(&self, cell: SheetCell, dimension: usize) -> bool {
        self.shape.dimensions[dimension]
            .names
            .iter()
            .any(|name| is_named(self.sheet.text(cell), name))
    }

    pub(super) fn names_values(&self, cell: SheetCell) -> bool {
        [self.shape.symbol, "value"]
            .iter()
            .any(|name| is_named(self.sheet.text(cell), name))
    }

    pub(super) fn is_heading(&self, cell: SheetCell) -> bool {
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
}
