//! Labels, as members of the sets that they must be in.

use super::{Checker, Notes};
use crate::diagnostics::{Reported, Result, enumerate, nearest};
use crate::model::{Definition, Label, Members, SymbolId};
use crate::parse::syntax::Name;

impl Checker<'_> {
    /// A label as a member of a set or subset.
    pub(super) fn label(&mut self, label: &Name, set: SymbolId) -> Result<Label> {
        let (root, text) = (self.model.root(set), &label.text);
        if self.stars.contains_key(&root) {
            return Ok(self.star_label(label, root));
        }
        let position = match &self.model.symbol(root).definition {
            Definition::RootSet {
                members: Members::Range { first, last },
                ..
            } => text
                .parse::<i64>()
                .ok()
                .filter(|number| (first..=last).contains(&number))
                .map(|number| (number - first) as u32),
            Definition::RootSet {
                members: Members::Listed(_),
                ..
            } => self.notes[root.0]
                .labels
                .as_ref()
                .and_then(|labels| labels.get(text).copied()),
            _ => {
                return self
                    .in_subsets(label, set)
                    .map(|()| Label::Open(text.clone()));
            }
        };
        let Some(position) = position else {
            // One new member mends every use, whereas each slip is mended where it stands.
            let is_new = self.stray_labels.insert((root, text.clone()));
            if !is_new && !matches!(self.resembled(text, root), Some((_, true))) {
                return Err(Reported);
            }
            return Err(self.not_a_member(label, root));
        };
        self.context.fitting_sets.insert(root);
        self.in_subsets(label, set).map(|()| Label::Fixed(position))
    }

    /// The member that a stray label resembles, and whether it is the label that must be misspelt.
    /// A member that stands nowhere but in its set goes first, as the slip may be there.
    fn resembled(&self, text: &str, set: SymbolId) -> Option<(&str, bool)> {
        let near =
            (self.listed(set).into_iter()).filter(|&member| nearest(text, [member]).is_some());
        let (used, unused): (Vec<_>, Vec<_>) = near.partition(|member| self.is_spelt_again(member));
        let is_slip = unused.is_empty();
        Some((nearest(text, if is_slip { used } else { unused })?, is_slip))
    }

    fn listed(&self, set: SymbolId) -> Vec<&str> {
        let mut members = Vec::from_iter(self.notes[set.0].labels.iter().flatten());
        members.sort_unstable_by_key(|&(_, position)| position);
        members
            .into_iter()
            .map(|(label, _)| label.as_str())
            .collect()
    }

    /// The first fixed set that lists a label.
    pub(super) fn owner_of(&self, label: &str) -> Option<SymbolId> {
        let lists = |notes: &Notes| notes.labels.iter().any(|labels| labels.contains_key(label));
        self.notes.iter().position(lists).map(SymbolId)
    }

    fn in_subsets(&mut self, label: &Name, set: SymbolId) -> Result<()> {
        let Some(&parent) = self.sets_of(set).first() else {
            return Ok(());
        };
        if self.notes[set.0]
            .labels
            .as_ref()
            .is_some_and(|labels| !labels.contains_key(&label.text))
        {
            return Err(self.not_a_member(label, set));
        }
        self.in_subsets(label, parent)
    }

    fn not_a_member(&mut self, label: &Name, set: SymbolId) -> Reported {
        if self.notes[set.0].is_broken {
            return Reported;
        }
        let owner = (self.owner_of(&label.text))
            .filter(|&owner| self.model.root(owner) != self.model.root(set))
            .map(|owner| self.model.symbol(owner).name.clone());
        // While no label has fitted, the set may be what is wrong, so those of another count once.
        if let Some(owner) = &owner
            && !self.context.fitting_sets.contains(&set)
            && !self.context.reported.insert(format!("labels of {owner}"))
        {
            return Reported;
        }
        let members = self.listed(set);
        let help = match (
            &self.model.symbol(set).definition,
            self.resembled(&label.text, set),
        ) {
            (
                Definition::RootSet {
                    members: Members::Range { first, last },
                    ..
                },
                _,
            ) => format!("it has `{first}..={last}`"),
            (_, Some((near, _))) => format!("did you mean `{near}`?"),
            _ if members.is_empty() => "the set is empty".into(),
            _ => format!("it has {}", enumerate(members)),
        };
        let name = &self.model.symbol(set).name;
        let message = format!("`{}` is not a member of the set `{name}`", label.text);
        let error = self.error(label.site, message);
        if let Some(owner) = owner {
            error.note(format!("it is a member of `{owner}`"));
        }
        error.help(help)
    }

    pub(super) fn has_label(&self, label: &str, set: SymbolId) -> bool {
        match &self.model.symbol(self.model.root(set)).definition {
            Definition::RootSet {
                members: Members::Range { first, last },
                ..
            } => label
                .parse()
                .is_ok_and(|number| (*first..=*last).contains(&number)),
            _ => self.notes[self.model.root(set).0]
                .labels
                .as_ref()
                .is_none_or(|labels| labels.contains_key(label)),
        }
    }
}
