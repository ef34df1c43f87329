//! Labels, as members of the sets that they must be in.

use super::Checker;
use crate::diagnostics::{Reported, Result, enumerate, nearest};
use crate::model::{Definition, Label, Members, SymbolId};
use crate::parse::syntax::Name;

impl Checker<'_> {
    /// A label as a member of a set or subset.
    pub(super) fn label(&mut self, label: &Name, set: SymbolId) -> Result<Label> {
        let (root, text) = (self.model.root(set), &label.text);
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
            let members = self.notes[root.0]
                .labels
                .iter()
                .flat_map(|labels| labels.keys());
            let is_slip = || {
                members.into_iter().any(|member| {
                    nearest(text, [member.as_str()]).is_some() && self.is_spelt_again(member)
                })
            };
            if !is_new && !is_slip() {
                return Err(Reported);
            }
            return Err(self.not_a_member(label, root));
        };
        self.in_subsets(label, set).map(|()| Label::Fixed(position))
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
        let mut members: Vec<(&u32, &str)> = self.notes[set.0]
            .labels
            .iter()
            .flatten()
            .map(|(label, position)| (position, label.as_str()))
            .collect();
        members.sort_unstable();
        let members = members.into_iter().map(|(_, label)| label);
        let help = match (
            &self.model.symbol(set).definition,
            nearest(&label.text, members.clone()),
        ) {
            (
                Definition::RootSet {
                    members: Members::Range { first, last },
                    ..
                },
                _,
            ) => format!("it has `{first}..={last}`"),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ if members.len() == 0 => "the set is empty".into(),
            _ => format!("it has {}", enumerate(members)),
        };
        self.error(
            label.site,
            format!(
                "`{}` is not a member of the set `{}`",
                label.text,
                self.model.symbol(set).name
            ),
        )
        .help(help)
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
