use std::rc::Rc;

use super::profile::Profile;
use crate::files::read::catalog::{Catalog, Declared, Dimension, Meaning};
use crate::files::read::cell::content::Content;
use crate::files::read::evidence::{Evidence, Overlap};
use crate::files::read::region::table::Region;
use crate::files::read::sheet::SheetCell;

/// A table, and all that it is judged against.
pub struct Context<'c, 'a> {
    pub region: &'c Region<'a>,
    pub catalog: &'c Catalog,
    pub evidence: &'c Evidence<'c, 'a>,
    /// For each symbol, whether some table is named after it.
    pub claimed: &'c [bool],
}

impl<'a> Context<'_, 'a> {
    pub fn text(&self, cell: SheetCell) -> &'a str {
        self.region.text(cell)
    }

    pub fn meaning(&self, cell: SheetCell) -> Rc<Meaning> {
        self.catalog.meaning(self.text(cell))
    }

    pub fn declared(&self, symbol: usize) -> &Declared {
        &self.catalog.symbols[symbol]
    }

    pub fn own(&self) -> Option<(usize, &Declared)> {
        self.region.own.map(|own| (own, self.declared(own)))
    }

    pub fn is_member(&self, text: &str, dimensions: &[Dimension]) -> bool {
        dimensions
            .iter()
            .any(|dimension| self.evidence.knows(dimension.root, text))
    }

    /// Whether a cell is a member of some set. A number could be that by chance.
    pub fn is_known_word(&self, cell: SheetCell) -> bool {
        !self.region.content(cell).is_number() && self.evidence.knows_anywhere(self.text(cell))
    }

    /// The symbol that a cell among the labels of these dimensions names instead.
    pub fn symbol_among_labels(&self, text: &str, dimensions: &[Dimension]) -> Option<usize> {
        let is_sure = !self.catalog.meaning(text).is_faint()
            || dimensions
                .iter()
                .all(|dimension| self.evidence.is_known(dimension.root));
        self.catalog
            .clearly_valued(text)
            .filter(|_| is_sure && !self.is_member(text, dimensions))
    }

    pub fn overlap(&self, profile: &Profile<'a>, root: usize) -> Overlap {
        if let Some(&(_, overlap)) = profile
            .overlaps
            .borrow()
            .iter()
            .find(|(known, _)| *known == root)
        {
            return overlap;
        }
        let labels = &profile.labels;
        let is_margin = |position: usize| {
            position + 3 >= labels.len() && self.catalog.clearly_valued(labels[position]).is_some()
        };
        let is_excused = |position| {
            profile.count(Content::Word) > 0
                && (self.catalog.meaning(labels[position]).total.is_some() || is_margin(position))
        };
        let overlap = self.evidence.overlap(root, labels, is_excused);
        profile.overlaps.borrow_mut().push((root, overlap));
        overlap
    }
}
