//! What the model and the other tables say of each set's members.

use std::rc::Rc;

use super::catalog::{Catalog, Role};
use super::cell::spelling::Listing;
use super::doubt::{Doubt, points};
use super::entries::{Entries, Used};

/// How fully a source is expected to list a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Coverage {
    /// A subset, or a parameter with a default.
    Sparse,
    Complete,
    /// The set itself.
    Closed,
}

pub(super) struct Evidence<'e, 'a> {
    catalog: &'e Catalog,
    by_root: Vec<Vec<(Coverage, &'e Rc<Used<'a>>)>>,
}

/// How the labels along an axis compare with what is known of a set.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overlap {
    coverage: Option<Coverage>,
    pub known: usize,
    pub labels: usize,
    members: usize,
}

impl Overlap {
    pub fn is_full(self) -> bool {
        self.known > 0 && self.known == self.labels
    }

    /// `is_required` says that the table should have every member.
    pub fn doubt(self, is_required: bool) -> Doubt {
        let covers = self.known >= self.members;
        points(match self.coverage {
            _ if self.labels == 0 => 0,
            None => 0,
            Some(Coverage::Sparse) if self.known == 0 => 3,
            Some(_) if self.known == 0 => 8,
            Some(Coverage::Sparse) if self.is_full() || covers => -8,
            Some(_) if self.is_full() => -10 - 2 * i32::from(covers && is_required),
            Some(_) => -1 - (5 * self.known / self.labels) as i32,
        })
    }
}

impl<'e, 'a> Evidence<'e, 'a> {
    pub fn new(catalog: &'e Catalog, tables: impl Iterator<Item = &'e Entries<'a>>) -> Self {
        let mut by_root = vec![Vec::new(); catalog.symbols.len()];
        for part in tables.flat_map(|entries| &entries.parts) {
            let declared = &catalog.symbols[part.target.symbol];
            for (dimension, used) in declared.dimensions.iter().zip(&part.labels) {
                let is_once = declared
                    .dimensions
                    .iter()
                    .filter(|other| other.root == dimension.root)
                    .count()
                    == 1;
                let coverage = match declared.role {
                    Role::Set => Coverage::Closed,
                    _ if declared.is_required && dimension.set == dimension.root && is_once => {
                        Coverage::Complete
                    }
                    _ => Coverage::Sparse,
                };
                by_root[dimension.root].extend((used.len > 0).then_some((coverage, used)));
            }
        }
        for sources in &mut by_root {
            if sources
                .iter()
                .any(|&(coverage, _)| coverage == Coverage::Closed)
            {
                sources.retain(|&(coverage, _)| coverage == Coverage::Closed);
            }
        }
        Evidence { catalog, by_root }
    }

    pub fn knows(&self, root: usize, label: &str) -> bool {
        match &self.catalog.symbols[root].fixed {
            Some(fixed) => fixed.find(label, true).is_some(),
            None => self.by_root[root]
                .iter()
                .any(|(_, used)| used.contains(label, true)),
        }
    }

    pub fn knows_anywhere(&self, label: &str) -> bool {
        (0..self.by_root.len()).any(|root| self.knows(root, label))
    }

    pub fn members(&self, root: usize) -> Vec<&str> {
        const MOST: usize = 2000;
        match &self.catalog.symbols[root].fixed {
            Some(fixed) => fixed.spelled().take(MOST).collect(),
            None => self.by_root[root]
                .iter()
                .flat_map(|(_, used)| used.labels())
                .take(MOST)
                .collect(),
        }
    }

    fn best(&self, root: usize) -> Option<(Coverage, usize)> {
        let fixed = self.catalog.symbols[root]
            .fixed
            .as_ref()
            .map(|fixed| (Coverage::Closed, fixed.labels.len()));
        fixed.or_else(|| {
            self.by_root[root]
                .iter()
                .map(|&(coverage, used)| (coverage, used.len))
                .max()
        })
    }

    pub fn is_known(&self, root: usize) -> bool {
        self.best(root).is_some()
    }

    pub fn is_closed(&self, root: usize) -> bool {
        self.best(root)
            .is_some_and(|(coverage, _)| coverage == Coverage::Closed)
    }

    /// A label that is `excused`, such as `Total`, does not count against the set.
    pub fn overlap(
        &self,
        root: usize,
        labels: &[&str],
        excused: impl Fn(usize) -> bool,
    ) -> Overlap {
        let Some((coverage, members)) = self.best(root) else {
            return Overlap::default();
        };
        let mut overlap = Overlap {
            coverage: Some(coverage),
            members,
            ..Overlap::default()
        };
        for (position, label) in labels.iter().enumerate() {
            let is_known = self.knows(root, label);
            overlap.known += usize::from(is_known);
            overlap.labels += usize::from(is_known || !excused(position));
        }
        overlap
    }
}
