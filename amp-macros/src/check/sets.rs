//! Sets and aliases.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use super::names::Head;
use super::ranges::Range;
use super::{Binding, Checker};
use crate::diagnostics::{Reported, Result, count};
use crate::model::{self, Argument, Definition, Expr, IndexDomain, Label, SubsetOrigin, SymbolId};
use crate::parse::syntax::{Key, Members, Name, Statement};
use crate::source::Site;

impl Checker<'_> {
    pub(super) fn set(&mut self, statement: &Statement, members: &Members) {
        let (declared, name) = (&statement.head, &statement.head.name.text);
        self.warn_of_half_open_range(statement);
        if let Some(unit) = &declared.unit {
            self.error(unit.site, "a set has no unit").help("remove it");
        }
        if let Members::Computed(condition) = members {
            if declared.items.is_empty() || self.is_algebra(condition) {
                return self.combined_set(statement, condition);
            }
            self.warn_of_difference(condition);
            let head = self.head(declared, false, Some(condition));
            self.declare(statement, head, Definition::ComputedSet, None);
            return;
        }
        if let Some(condition) = declared.conditions.first() {
            let written = self.quote(condition.site);
            self.error(condition.site, "a set is computed with `=`")
                .help(format!("write `set {name}(…) = {written};`"));
        }
        let (fixed, sized) = match members {
            Members::Sized {
                first,
                last,
                is_inclusive,
            } => match self.range(first, last, *is_inclusive) {
                Range::Fixed(members) => (Some(members), None),
                Range::Sized(ends) => (None, Some(ends)),
            },
            _ => (None, None),
        };
        let members = fixed.as_ref().unwrap_or(members);
        if !declared.items.is_empty() {
            let head = self.head(declared, true, None);
            if sized.is_some() && head.domain.indices.len() > 1 {
                self.error(
                    declared.name.site,
                    "a range gives single members, and this set has tuples",
                )
                .help("define it by a condition");
            }
            self.subset(
                statement,
                head,
                members,
                sized.map_or(SubsetOrigin::Listed, SubsetOrigin::Sized),
            );
        } else if let Some(union) = self.unions.get(name.as_str()).copied() {
            self.part(statement, members, union);
        } else {
            self.root_set(statement, members, sized.map(model::Members::Sized));
        }
    }

    pub(super) fn label_variant(&mut self, set: &str, label: &Name, position: usize) -> Ident {
        let help = "each label is a variant of the set's enum; spell one of them differently";
        self.variant(
            &format!("set {set}"),
            label,
            &format!("Member{position}"),
            help,
        )
    }

    /// `derived` says how the members of an open set are worked out.
    pub(super) fn root_set(
        &mut self,
        statement: &Statement,
        members: &Members,
        derived: Option<model::Members>,
    ) {
        let name = &statement.head.name;
        if !self.is_new(name) {
            return;
        }
        let (member_type, mut is_whole, mut labels) = (self.type_name(name), true, None);
        let members = match members {
            Members::Range { first, last, site } if last.abs_diff(*first) >= i32::MAX as u64 => {
                self.error(*site, format!("a set has at most {} members", i32::MAX))
                    .help("shorten the range");
                model::Members::Open
            }
            Members::Range { first, last, .. } => model::Members::Range {
                first: *first,
                last: *last,
            },
            Members::Listed { keys, complete } => {
                let (mut listed, positions) = (Vec::new(), labels.insert(HashMap::new()));
                is_whole = *complete;
                for key in keys {
                    let [label] = &key.labels[..] else {
                        if std::mem::replace(&mut is_whole, false) {
                            self.error(key.site, "a set of tuples says which sets they come from")
                                .help(format!("write `set {}(i, j) = …;`", name.text));
                        }
                        continue;
                    };
                    if positions.contains_key(&label.text) {
                        self.repeated(label.site, &format!("the set `{}`", name.text));
                        continue;
                    }
                    positions.insert(label.text.clone(), listed.len() as u32);
                    listed.push((
                        label.text.clone(),
                        self.label_variant(&name.text, label, listed.len()),
                    ));
                }
                model::Members::Listed(listed)
            }
            _ => derived.unwrap_or(model::Members::Open),
        };
        let head = Head {
            domain: IndexDomain::default(),
            is_whole,
        };
        if let Some(id) = self.declare(
            statement,
            head,
            Definition::RootSet {
                member_type,
                members,
            },
            None,
        ) {
            self.notes[id.0].labels = labels;
        }
    }

    pub(super) fn subset(
        &mut self,
        statement: &Statement,
        mut head: Head,
        members: &Members,
        origin: SubsetOrigin,
    ) {
        let parents = head.domain.condition.take();
        let sets: Vec<SymbolId> = head
            .domain
            .indices
            .iter()
            .map(|&index| self.model.index(index).set)
            .collect();
        let (keys, mut is_complete) = self.listed_keys(members);
        let (owner, mut seen, mut listed) = (&statement.head.name.text, HashSet::new(), Vec::new());
        for key in keys.iter().filter(|_| head.is_whole) {
            match self.key(key, &sets, owner, &mut seen) {
                Ok(labels) => {
                    if let Some(parents) = &parents {
                        self.in_tuple_sets(parents, &head.domain, &labels, key.site);
                    }
                    listed.push(labels);
                }
                Err(Reported) => is_complete = false,
            }
        }
        if head.domain.indices.is_empty() {
            self.names.entry(owner.clone()).or_insert(Binding::Broken);
        } else if let Some(id) = self.declare(
            statement,
            head,
            Definition::Subset {
                members: listed,
                parents,
                origin,
            },
            None,
        ) && is_complete
            && !keys.is_empty()
        {
            self.notes[id.0].lists_all = true;
            self.notes[id.0].labels = (sets.len() == 1).then(|| {
                keys.iter()
                    .flat_map(|key| &key.labels)
                    .map(|label| label.text.clone())
                    .zip(0..)
                    .collect()
            });
        }
    }

    /// Refuses a member that a tuple set in the head, as in `set paved(road)`, does not list.
    fn in_tuple_sets(&mut self, parents: &Expr, head: &IndexDomain, labels: &[Label], site: Site) {
        let parent = match parents {
            Expr::And(all) => {
                return all
                    .iter()
                    .for_each(|one| self.in_tuple_sets(one, head, labels, site));
            }
            Expr::Member(parent) => parent,
            _ => return,
        };
        let label_of = |argument: &Argument| {
            let position = head
                .indices
                .iter()
                .position(|&index| *argument == Argument::Index(index))?;
            Some(labels[position].clone())
        };
        let symbol = self.model.symbol(parent.symbol);
        if let Definition::Subset { members, .. } = &symbol.definition
            && self.notes[parent.symbol.0].lists_all
            && let Some(member) = parent.arguments.iter().map(label_of).collect()
            && !members.contains(&member)
        {
            let (key, set) = (self.quote(site), symbol.name.clone());
            self.error(site, format!("`{key}` is not a member of the set `{set}`"))
                .help(format!("add it to `{set}`, or remove it here"));
        }
    }

    pub(super) fn repeated(&mut self, site: Site, owner: &str) -> Reported {
        let label = self.quote(site);
        self.error(site, format!("`{label}` is repeated in {owner}"))
            .help("keep one")
    }

    /// The members that a key of inline data names. It must not be among those `seen`.
    pub(super) fn key(
        &mut self,
        key: &Key,
        sets: &[SymbolId],
        owner: &str,
        seen: &mut HashSet<Vec<String>>,
    ) -> Result<Vec<Label>> {
        let labels: Vec<&Name> = key.labels.iter().collect();
        let site = key.site;
        let names =
            Vec::from_iter(sets.iter().map(|&set| self.model.symbol(set).name.as_str())).join(", ");
        if labels.len() != sets.len() {
            if !self.context.reported.insert("key length".into()) {
                return Err(Reported);
            }
            let (expected, found) = (
                count(sets.len(), "label", "labels"),
                count(labels.len(), "label", "labels"),
            );
            return Err(self
                .error(
                    site,
                    format!("a key of `{owner}` has {expected}, but this has {found}"),
                )
                .help(if sets.is_empty() {
                    format!("write one number, or name the sets: `{owner}(i)`")
                } else {
                    format!("give one label for each of `({names})`")
                }));
        }
        if let ([one, other], [first, second]) = (&labels[..], sets)
            && !self.stars.contains_key(second)
            && !self.has_label(&one.text, *first)
            && self.has_label(&one.text, *second)
            && self.has_label(&other.text, *first)
        {
            let help = format!("write `({}, {})`", other.text, one.text);
            return Err(self
                .error(
                    site,
                    format!("the labels are swapped: `{owner}` is declared over `({names})`"),
                )
                .help(help));
        }
        self.context.gives_labels = true;
        let members: Vec<Result<Label>> = labels
            .iter()
            .zip(sets)
            .map(|(label, &set)| self.label(label, set))
            .collect();
        self.context.gives_labels = false;
        let members = members.into_iter().collect::<Result<_>>()?;
        if seen.insert(labels.iter().map(|label| label.text.clone()).collect()) {
            Ok(members)
        } else {
            Err(self.repeated(site, &format!("`{owner}`")))
        }
    }

    pub(super) fn alias(&mut self, statement: &Statement, names: &[Name]) {
        let set = self.resolve_set(&statement.head.name);
        for name in names {
            if self.is_new(name) {
                self.names.insert(
                    name.text.clone(),
                    set.map_or(Binding::Broken, Binding::Alias),
                );
            }
        }
    }
}
