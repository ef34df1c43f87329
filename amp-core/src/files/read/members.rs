//! The members of an open set: its own list, or else what the tables over it agree on.

use std::rc::Rc;

use foldhash::HashSet;

use super::catalog::{Catalog, Declared, Role};
use super::cell::content::is_error;
use super::cell::spelling::respelled;
use super::cell::words::is_misspelling;
use super::entries::Used;
use super::fill::Source;
use crate::data::Members;

/// The labels that one symbol has for a set.
struct Witness<'w, 'a> {
    declared: &'w Declared,
    source: &'w str,
    /// For each part, those of each dimension over the set.
    used: Vec<Vec<&'w Rc<Used<'a>>>>,
}

impl<'a> Witness<'_, 'a> {
    fn all(&self) -> impl Iterator<Item = &Rc<Used<'a>>> {
        self.used.iter().flatten().copied()
    }

    /// The labels of another that this one lacks.
    fn lacks<'s>(&'s self, other: &'s Witness<'_, 'a>) -> impl Iterator<Item = &'a str> + 's {
        let foreign = other
            .all()
            .filter(|theirs| !self.all().any(|ours| Rc::ptr_eq(ours, theirs)));
        foreign.flat_map(|theirs| {
            theirs.labels().filter(|label| {
                !self
                    .all()
                    .any(|ours| ours.contains(label, theirs.line.is_across()))
            })
        })
    }

    fn covers(&self, other: &Witness<'_, 'a>) -> bool {
        self.lacks(other).next().is_none()
    }

    fn len(&self) -> usize {
        self.all().map(|used| used.len).max().unwrap_or(0)
    }

    /// In the order of the entries, each once in whatever spelling.
    fn labels(&self) -> Vec<&'a str> {
        let mut labels = Vec::new();
        for part in &self.used {
            let mut placed = Vec::from_iter(
                part.iter()
                    .flat_map(|used| used.ids().map(|(id, entry)| (entry, used.line.labels[id]))),
            );
            placed.sort_by_key(|&(entry, _)| entry);
            labels.extend(placed.into_iter().map(|(_, label)| label));
        }
        let is_list = self.declared.role == Role::Set;
        if self.all().count() > 1
            || !is_list && labels.iter().any(|label| respelled(label).is_some())
        {
            let mut seen = HashSet::default();
            labels
                .retain(|&label| seen.insert(respelled(label).unwrap_or_else(|| label.to_owned())));
        }
        labels.retain(|label| is_list || !is_error(label));
        labels
    }

    /// Whether it shows that the extra labels of one that covers it are mistakes, and not members
    /// for which it has no value.
    fn contradicts(&self, cover: &Witness<'_, 'a>, is_earlier: bool) -> bool {
        const MOST_COMPARED: usize = 200;
        let is_extra = |label: &&str| {
            !self
                .all()
                .any(|ours| ours.line.is_across() && ours.contains(label, true))
        };
        let (extra, ours) = (
            Vec::from_iter(self.lacks(cover).filter(is_extra).take(MOST_COMPARED)),
            || {
                self.all()
                    .flat_map(|used| used.labels())
                    .take(10 * MOST_COMPARED)
            },
        );
        let should_have_all = self.declared.is_required
            && (self.declared.arity() <= cover.declared.arity() || !cover.declared.is_required);
        let is_typo = |label: &&str| {
            ours().any(|known| {
                known.eq_ignore_ascii_case(label) || should_have_all && is_misspelling(label, known)
            })
        };
        let is_nearly_whole = is_earlier
            && self.declared.is_required
            && self.declared.arity() == 1
            && extra.len() < self.len();
        !extra.is_empty() && (is_nearly_whole || extra.iter().any(is_typo))
    }
}

/// The members of an open set or of a part of a union, and the source that they come from. Each other table is then checked against them.
pub(super) fn members<'w>(
    root: usize,
    sources: &'w [Vec<Source<'w, '_>>],
    catalog: &'w Catalog,
) -> Option<(Members, &'w str)> {
    let witness = |id: usize, sources: &'w [Source<'w, '_>]| {
        let declared = &catalog.symbols[id];
        let used = sources.iter().map(|source| {
            let sides = declared.dimensions.iter().zip(&source.part.labels);
            Vec::from_iter(
                sides
                    .filter(|(dimension, _)| dimension.set == root || id == root)
                    .map(|(_, used)| used),
            )
        });
        let witness = Witness {
            declared,
            source: &sources.first()?.region.sheet.source,
            used: used.collect(),
        };
        // A subset never defines its parent, and nor does a symbol over one.
        let may_define = id == root || declared.role != Role::Subset || declared.arity() > 1;
        (witness.all().count() > 0 && may_define).then_some(witness)
    };
    let lists = &sources[root];
    let list = (0..lists.len()).min_by_key(|&at| {
        (
            lists[at].entries.parts.len() > 1,
            lists[at].region.own != Some(root),
        )
    });
    let witnesses = match list {
        Some(at) => Vec::from_iter(witness(root, &lists[at..=at])),
        None => Vec::from_iter(
            sources
                .iter()
                .enumerate()
                .filter_map(|(id, sources)| witness(id, sources)),
        ),
    };
    let is_agreed = |&(at, cover): &(usize, &Witness<'_, '_>)| {
        witnesses.iter().all(|other| cover.covers(other))
            && !witnesses
                .iter()
                .enumerate()
                .any(|(position, other)| other.contradicts(cover, position < at))
    };
    // Without agreement, the mistakes are sought outside the table that is most likely whole.
    let likeliest = || {
        let support = |one: &Witness<'_, '_>| {
            witnesses
                .iter()
                .filter(|other| one.covers(other) && other.covers(one))
                .count()
        };
        let is_refuted = |one: &Witness<'_, '_>| witnesses.iter().all(|other| one.covers(other));
        witnesses.iter().rev().max_by_key(|one| {
            (
                !is_refuted(one),
                one.declared.is_required,
                support(one),
                std::cmp::Reverse(one.declared.arity()),
                one.len(),
            )
        })
    };
    let chosen = witnesses
        .iter()
        .enumerate()
        .find(is_agreed)
        .map(|(_, cover)| cover)
        .or_else(likeliest)?;
    Some((chosen.labels().into_iter().collect(), chosen.source))
}
