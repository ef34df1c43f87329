//! `+`, `-` and `*` of sets. A union of root sets becomes the root, with its parts as subsets.

use std::collections::{BTreeMap, HashSet};

use super::Checker;
use super::names::Head;
use crate::diagnostics::{Lint, Reported, Result};
use crate::model::{
    self, Argument, Definition, Expr, IndexDomain, Label, Operator, Reference, SubsetOrigin,
    SymbolId,
};
use crate::parse::syntax::{self, Body, File, Kind, Members, Name, Statement};

/// The sets that a statement adds up, if it has no head and does nothing else.
fn summands(statement: &Statement) -> Option<Vec<&Name>> {
    let Body::Set(Members::Computed(
        sum @ syntax::Expr {
            kind: Kind::Sum(first, rest),
            ..
        },
    )) = &statement.body
    else {
        return None;
    };
    let is_plain = first.name().is_some()
        && rest
            .iter()
            .all(|(sign, part)| !sign.minus && part.name().is_some());
    sum.operands()
        .filter(|_| is_plain && statement.head.items.is_empty())
}

fn members_of(statement: &Statement) -> Option<&Members> {
    match &statement.body {
        Body::Set(members @ (Members::Open | Members::Listed { .. } | Members::Range { .. }))
            if statement.head.items.is_empty() =>
        {
            Some(members)
        }
        _ => None,
    }
}

/// For each root set that is a part of a union, the statement of that union.
pub(super) fn find(file: &File) -> BTreeMap<&str, &Statement> {
    let (mut unions, mut roots) = (BTreeMap::new(), HashSet::new());
    for statement in &file.statements {
        if members_of(statement).is_some() {
            roots.insert(statement.head.name.text.as_str());
        } else if let Some(parts) = summands(statement)
            && parts.iter().all(|part| roots.contains(&*part.text))
        {
            for part in parts {
                roots.remove(&*part.text);
                unions.insert(part.text.as_str(), statement);
            }
        }
    }
    unions
}

impl Checker<'_> {
    /// Declares a part of a union, and before its first part the union itself.
    pub(super) fn part(&mut self, statement: &Statement, members: &Members, union: &Statement) {
        let (file, names) = (self.file, summands(union).unwrap_or_default());
        let declared = |name: &&Name| {
            file.statements
                .iter()
                .find(|part| part.head.name.text == name.text && members_of(part).is_some())
        };
        let parts = Vec::from_iter(names.iter().filter_map(declared));
        if parts.iter().all(|part| part.site >= statement.site) {
            let all = Vec::from_iter(parts.iter().filter_map(|part| members_of(part)));
            let (mut keys, mut seen) = (Vec::new(), HashSet::new());
            if all.iter().any(|members| matches!(members, Members::Open)) {
                self.root_set(
                    union,
                    &Members::Open,
                    Some(model::Members::Union(Vec::new())),
                );
            } else {
                all.into_iter()
                    .for_each(|members| keys.extend(self.listed_keys(members).0));
                keys.retain(|key| {
                    seen.insert(Vec::from_iter(
                        key.labels.iter().map(|label| label.text.clone()),
                    ))
                });
                self.root_set(
                    union,
                    &Members::Listed {
                        keys,
                        complete: true,
                    },
                    None,
                );
            }
        }
        let Some(root) = self.find_set(&union.head.name.text) else {
            return self.root_set(statement, members, None);
        };
        let indices = vec![self.new_index(&union.head.name.text, root)];
        let head = Head {
            domain: IndexDomain {
                indices,
                condition: None,
            },
            is_whole: true,
        };
        let origin = match self.model.symbol(root).definition {
            Definition::RootSet {
                members: model::Members::Union(_),
                ..
            } => SubsetOrigin::Part {
                is_open: matches!(members, Members::Open),
                is_ordered: false,
            },
            _ => SubsetOrigin::Listed,
        };
        self.subset(statement, head, members, origin);
    }

    /// The statement of a union, whose set and parts are declared by now.
    fn close_union(&mut self, statement: &Statement, names: &[&Name]) {
        let parts = Vec::from_iter(names.iter().filter_map(|name| self.resolve_set(name).ok()));
        if let Some(root) = self.find_set(&statement.head.name.text) {
            self.notes[root.0].is_used = true;
            if let Definition::RootSet {
                members: model::Members::Union(own),
                ..
            } = &mut self.model.symbols[root.0].definition
            {
                *own = parts;
            }
        }
    }

    /// A part takes its order from the union. Where that matters, the two must agree.
    pub(super) fn order_parts(&mut self) {
        for (part, union) in self.unions.clone() {
            let Some(id) = self.find_set(part).filter(|id| self.notes[id.0].is_ordered) else {
                continue;
            };
            let position = |key: &Vec<Label>| {
                if let [Label::Fixed(position)] = key[..] {
                    position
                } else {
                    0
                }
            };
            match &mut self.model.symbols[id.0].definition {
                Definition::Subset {
                    origin: SubsetOrigin::Part { is_ordered, .. },
                    ..
                } => *is_ordered = true,
                Definition::Subset { members, .. } if !members.is_sorted_by_key(position) => {
                    let whole = &union.head.name;
                    self.error(whole.site, format!("`{part}` takes its order from `{}`, which has its members in another, and the model depends on that order", whole.text))
                        .help(format!("name `{part}` first in the union, or list the shared members in one order"));
                }
                _ => {}
            }
        }
    }

    /// Whether this only combines sets by their bare names.
    pub(super) fn is_algebra(&self, expr: &syntax::Expr) -> bool {
        expr.operands()
            .is_some_and(|names| names.iter().any(|name| self.find_set(&name.text).is_some()))
    }

    /// `set both(n) = p + q;`. Without a head, it is over what its first operand is.
    pub(super) fn combined_set(&mut self, statement: &Statement, algebra: &syntax::Expr) {
        let names = algebra.operands().unwrap_or_default();
        if names
            .first()
            .and_then(|first| self.unions.get(&*first.text))
            .is_some_and(|union| union.site == statement.site)
        {
            return self.close_union(statement, &names);
        }
        let mut head = self.head(&statement.head, true, None);
        if statement.head.items.is_empty() {
            let Some(Ok(first)) = names.first().map(|name| self.resolve_set(name)) else {
                self.names
                    .insert(statement.head.name.text.clone(), super::Binding::Broken);
                return;
            };
            for set in self.roots_of(first) {
                let name = self.model.symbol(set).name.clone();
                head.domain.indices.push(self.new_index(&name, set));
            }
        }
        let members = Vec::from_iter(
            head.domain
                .indices
                .iter()
                .map(|&index| Argument::Index(index)),
        );
        let roots = Vec::from_iter(head.domain.indices.iter().map(|&index| self.root_of(index)));
        if let Ok(condition) = head
            .is_whole
            .then_some(())
            .ok_or(Reported)
            .and_then(|()| self.membership(algebra, &members, &roots))
        {
            head.domain.require(condition);
        }
        self.declare(statement, head, Definition::ComputedSet, None);
    }

    /// The root set of each dimension of a symbol. A root set is its own one dimension.
    pub(super) fn roots_of(&self, id: SymbolId) -> Vec<SymbolId> {
        match &self.sets_of(id)[..] {
            [] => vec![id],
            sets => sets.iter().map(|&set| self.model.root(set)).collect(),
        }
    }

    /// The condition that some members of these root sets are in a combination of sets.
    pub(super) fn membership(
        &mut self,
        algebra: &syntax::Expr,
        members: &[Argument],
        roots: &[SymbolId],
    ) -> Result<Expr> {
        match (&algebra.kind, algebra.name()) {
            (Kind::Sum(first, rest), _) => {
                let mut so_far = self.membership(first, members, roots)?;
                for (sign, part) in rest {
                    let part = self.membership(part, members, roots)?;
                    so_far = match (so_far, sign.minus) {
                        (Expr::And(all), true) => {
                            Expr::And([all, vec![Expr::Not(part.into())]].concat())
                        }
                        (Expr::Or(any), false) => Expr::Or([any, vec![part]].concat()),
                        (other, true) => Expr::And(vec![other, Expr::Not(part.into())]),
                        (other, false) => Expr::Or(vec![other, part]),
                    };
                }
                if so_far.height() > crate::parse::DEEPEST {
                    return Err(self
                        .error(algebra.site, "this changes between `+` and `-` too often")
                        .help("give a part of it a name of its own"));
                }
                Ok(so_far)
            }
            (Kind::Product(first, rest), _) => {
                let parts = [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(_, part): &(Operator, _)| part));
                parts
                    .map(|part| self.membership(part, members, roots))
                    .collect::<Result<_>>()
                    .map(Expr::And)
            }
            (_, Some(name)) => {
                let set = self.resolve_set(name)?;
                if self.roots_of(set) == roots {
                    return Ok(Expr::Member(Reference {
                        symbol: set,
                        arguments: members.to_vec(),
                    }));
                }
                let [own, wanted] = [&self.roots_of(set)[..], roots].map(|sets| {
                    Vec::from_iter(sets.iter().map(|&set| &*self.model.symbol(set).name)).join(", ")
                });
                Err(self.error(name.site, format!("`{}` has members of `({own})`, but these are members of `({wanted})`", name.text)).help(
                    "combine subsets of the same sets; open or listed sets become those through one union of them all, as in `set node = plant + depot + market;`",
                ))
            }
            _ => Err(Reported),
        }
    }

    /// In GAMS `p(i) - q(i)` is a difference of sets. Here it is a number, which is not 0 in `q` alone either.
    pub(super) fn warn_of_difference(&mut self, condition: &syntax::Expr) {
        let Kind::Sum(first, rest) = &condition.kind else {
            return;
        };
        let is_membership = |part: &syntax::Expr| {
            part.call()
                .is_some_and(|(name, _)| self.find_set(&name.text).is_some())
        };
        if let Some((_, part)) = rest
            .iter()
            .find(|(sign, part)| sign.minus && !sign.doubled && is_membership(part))
        {
            let (before, taken) = (self.quote(first.site), self.quote(part.site));
            let help = format!(
                "for a difference of sets, write `{} and not {taken}`",
                if rest.len() == 1 { &before } else { "…" }
            );
            self.warn(
                Lint::SetDifference,
                condition.site,
                format!("this is a number, which is not 0 where only `{taken}` holds either"),
                &help,
            );
        }
    }
}
