//! Heads and the domains of sums: which indices they control, and under what condition.

use super::names::Head;
use super::unknown::Wanted;
use super::{Checker, Controlled};
use crate::diagnostics::{Lint, Reported, Result};
use crate::model::{Argument, Expr, Index, IndexDomain, IndexId, Reference, SymbolId};
use crate::parse::syntax::{self, Kind, Name};

pub(super) const MOST_DIMENSIONS: usize = 12;
/// Each index of a domain is a loop within a loop, and rustc recurses on those.
const MOST_CONTROLLED: usize = 40;

/// A domain whose indices are controlled, and whose conditions are still to be checked.
#[derive(Default)]
pub(super) struct Opened<'s> {
    pub indices: Vec<IndexId>,
    pub conditions: Vec<&'s syntax::Expr>,
    /// Those that bare tuple sets stand for.
    pub memberships: Vec<Expr>,
    pub has_failed: bool,
    /// A declaration may name a set twice, and the dimensions then go by position.
    pub may_repeat: bool,
}

impl Checker<'_> {
    pub(super) fn controlled(&mut self, name: &str) -> Option<&mut Controlled> {
        self.context
            .controlled
            .iter_mut()
            .rev()
            .find(|controlled| controlled.name == name)
    }

    pub(super) fn new_index(&mut self, name: &str, set: SymbolId) -> IndexId {
        self.context.reads.insert(set);
        self.model.indices.push(Index {
            name: name.to_owned(),
            set,
        });
        IndexId(self.model.indices.len() - 1)
    }

    /// Puts a name in control of a set, or of an unknown one.
    fn control(&mut self, name: &Name, set: Result<SymbolId>, opened: &mut Opened<'_>) {
        let indices = match set.map(|set| (set, self.model.symbol(set).head.indices.clone())) {
            Ok(_) if self.context.controlled.len() >= MOST_CONTROLLED => {
                if self.context.reported.insert("too many indices".into()) {
                    self.error(
                        name.site,
                        format!("more than {MOST_CONTROLLED} indices are controlled here"),
                    )
                    .help("work out a part as a parameter");
                }
                Vec::new()
            }
            Ok((set, own)) if own.len() > 1 => {
                let indices: Vec<IndexId> = own
                    .into_iter()
                    .map(|own| self.model.index(own).clone())
                    .collect::<Vec<_>>()
                    .iter()
                    .map(|own| self.new_index(&own.name, own.set))
                    .collect();
                opened.memberships.push(Expr::Member(Reference {
                    symbol: set,
                    arguments: indices.iter().copied().map(Argument::Index).collect(),
                }));
                indices
            }
            Ok((set, _)) => vec![self.new_index(&name.text, set)],
            Err(Reported) => Vec::new(),
        };
        opened.indices.extend(&indices);
        if indices.is_empty() {
            let stand_in = self.stand_in_set(name);
            opened.indices.push(self.new_index(&name.text, stand_in));
            opened.has_failed = true;
        }
        match self.controlled(&name.text) {
            Some(earlier) if opened.may_repeat => earlier.is_repeated = true,
            Some(earlier) => {
                earlier.is_used = true;
                let (text, set) = (
                    &name.text,
                    set.map_or(name.text.clone(), |set| self.model.symbol(set).name.clone()),
                );
                self.error(
                    name.site,
                    format!("`{text}` is already controlled, so it cannot be run over again here"),
                )
                .help(format!(
                    "give the second index its own name: `{text}2 in {set}`, or declare `alias \
                     {set}: {text}2;`"
                ));
            }
            None => self.context.controlled.push(Controlled {
                name: name.text.clone(),
                binding: self.uses.get(&name.site.start).copied(),
                site: name.site,
                indices,
                is_used: false,
                is_repeated: false,
            }),
        }
    }

    /// Takes in one item of a domain.
    pub(super) fn open<'s>(&mut self, item: &'s syntax::Expr, opened: &mut Opened<'s>) {
        match (&item.kind, item.name(), item.call()) {
            (Kind::Tuple(items), ..) => items.iter().for_each(|item| self.open(item, opened)),
            (Kind::Guard(inner, condition), ..) => {
                self.open(inner, opened);
                opened.conditions.push(condition);
            }
            (Kind::In(names), ..) => {
                let set = self.resolve_set(&names.1);
                self.control(&names.0, set, opened);
            }
            (Kind::Star, ..) if self.context.takes_star => {
                let index = self.star(item.site);
                opened.indices.push(index);
            }
            (Kind::Star, ..) => {
                self.misplaced_star(item.site);
                self.give_up_on(item, opened);
            }
            (Kind::Sum(..) | Kind::Within(..), ..) if self.is_member(item) => {
                self.error(
                    item.site,
                    "a lag or lead stands in the head of an equation or a step, but not here",
                )
                .help("run over the plain index, and shift the references to it");
                self.give_up_on(item, opened);
            }
            (_, Some(name), _) => self.open_name(name, opened),
            (_, _, Some((name, arguments))) => self.open_slice(item, name, arguments, opened),
            _ => {
                if !item.is_error() {
                    let found = self.quote(item.site);
                    self.error(
                        item.site,
                        format!("expected an index to run over, found `{found}`"),
                    )
                    .help(
                        "write `i`, `(i, j)`, `arc(i, j)` or `k in crop`; a condition with an \
                         operator needs parentheses: `i$(…)`",
                    );
                }
                self.give_up_on(item, opened);
            }
        }
    }

    /// Controls every name in an item that could not be read, so that none is called uncontrolled.
    fn give_up_on(&mut self, item: &syntax::Expr, opened: &mut Opened<'_>) {
        opened.has_failed = true;
        let site = if item.is_error() {
            item.site.start..self.source.after(item.site.start)
        } else {
            item.site.start..item.site.end
        };
        for token in self.source.tokens.get(site).unwrap_or_default() {
            if let crate::source::Token::Word(word) = token {
                self.context.reported.insert(word.clone());
            }
        }
    }

    fn open_name(&mut self, name: &Name, opened: &mut Opened<'_>) {
        let local = self
            .controlled(&name.text)
            .and_then(|controlled| controlled.indices.first().copied());
        let set = match local {
            Some(index) if self.find_set(&name.text).is_none() => Ok(self.model.index(index).set),
            _ => self.resolve_set(name),
        };
        // A misspelt set goes on as the one that it resembles, so the symbol keeps its Rust type.
        let meant = self
            .nearest_name(&name.text, Wanted::Set)
            .filter(|_| set.is_err() && !self.names.contains_key(&name.text))
            .map(str::to_owned);
        match meant.and_then(|meant| self.find_set(&meant)) {
            Some(set) if self.model.symbol(set).head.indices.len() <= 1 => {
                self.control(name, Ok(set), opened);
                opened.has_failed = true;
            }
            _ => self.control(name, set, opened),
        }
    }

    /// `arc(i, j)` runs over those of its indices that are free.
    fn open_slice<'s>(
        &mut self,
        item: &'s syntax::Expr,
        name: &Name,
        arguments: &'s [syntax::Expr],
        opened: &mut Opened<'s>,
    ) {
        let Ok(set) = self.resolve_set(name) else {
            return self.give_up_on(item, opened);
        };
        let sets = self.sets_of(set);
        let is_named_twice = |name: &Name| {
            let names = arguments.iter().filter_map(syntax::Expr::name);
            names.filter(|other| other.text == name.text).count() > 1
        };
        for (position, argument) in arguments.iter().enumerate() {
            match argument.name() {
                // `var x(arc(node, node))` is refused, and not taken for the diagonal.
                Some(name) if opened.may_repeat && is_named_twice(name) => {
                    self.open_name(name, opened)
                }
                Some(name) if self.controlled(&name.text).is_some() => {}
                Some(name) if self.names.contains_key(&name.text) => self.open_name(name, opened),
                Some(name) => self.control(
                    name,
                    sets.get(position)
                        .copied()
                        .or(sets.is_empty().then_some(set))
                        .ok_or(Reported),
                    opened,
                ),
                None => {}
            }
        }
        opened.conditions.push(item);
    }

    /// Notes the subsets that a condition keeps indices within.
    pub(super) fn restrict(&mut self, condition: &syntax::Expr) {
        if let Kind::And(parts) = &condition.kind {
            parts.iter().for_each(|part| self.restrict(part));
        } else if let Some((name, [argument])) = condition.call()
            && let Some(set) = self.find_set(&name.text)
            && let Some(&mut Controlled { ref indices, .. }) =
                argument.name().and_then(|name| self.controlled(&name.text))
            && let &[index] = &indices[..]
        {
            self.context.restrictions.push((index, set));
        }
    }

    /// Checks the conditions, now that all the indices are known.
    pub(super) fn close(&mut self, opened: Opened<'_>) -> Head {
        opened
            .conditions
            .iter()
            .for_each(|condition| self.restrict(condition));
        self.context.has_broken_domain |= opened.has_failed;
        self.context.takes_star = false;
        let mut conditions = opened.memberships;
        conditions.extend(
            opened
                .conditions
                .iter()
                .map(|condition| self.condition(condition)),
        );
        let condition = if conditions.len() > 1 {
            Some(Expr::And(conditions))
        } else {
            conditions.pop()
        };
        Head {
            domain: IndexDomain {
                indices: opened.indices,
                condition: condition.map(Box::new),
            },
            is_whole: !opened.has_failed,
        }
    }

    /// Controls a declaration's indices for the rest of its statement. `extra` is a further condition.
    pub(super) fn head(
        &mut self,
        head: &syntax::Head,
        may_repeat: bool,
        extra: Option<&syntax::Expr>,
    ) -> Head {
        let mut opened = Opened {
            may_repeat,
            ..Opened::default()
        };
        head.items
            .iter()
            .for_each(|item| self.open(item, &mut opened));
        opened
            .conditions
            .extend(head.conditions.iter().chain(extra));
        self.close_head(head, opened)
    }

    pub(super) fn close_head(&mut self, head: &syntax::Head, mut opened: Opened<'_>) -> Head {
        if opened.indices.len() > MOST_DIMENSIONS {
            self.error(
                head.name.site,
                format!(
                    "`{}` has {} dimensions, and the limit is {MOST_DIMENSIONS}",
                    head.name.text,
                    opened.indices.len()
                ),
            )
            .help("combine some sets into one");
            opened.indices.truncate(MOST_DIMENSIONS);
            opened.has_failed = true;
        }
        self.close(opened)
    }

    /// Checks something that stands within a domain, as a sum's body does.
    pub(super) fn within<T>(
        &mut self,
        items: &[syntax::Expr],
        what: &str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (IndexDomain, T) {
        let (controlled, restrictions, mut opened) = (
            self.context.controlled.len(),
            self.context.restrictions.len(),
            Opened::default(),
        );
        let had_broken_domain = self.context.has_broken_domain;
        items.iter().for_each(|item| self.open(item, &mut opened));
        let (domain, result) = (self.close(opened).domain, inside(self));
        self.context.has_broken_domain = had_broken_domain;
        self.warn_ignored(
            controlled,
            what,
            "the same term is taken once for each member; use the index or remove it",
        );
        self.context.controlled.truncate(controlled);
        self.context.restrictions.truncate(restrictions);
        (domain, result)
    }

    pub(super) fn warn_ignored(&mut self, from: usize, what: &str, help: &str) {
        let ignored: Vec<_> = self.context.controlled[from..]
            .iter()
            .filter(|controlled| !controlled.is_used)
            .map(|controlled| (controlled.site, controlled.name.clone()))
            .collect();
        for (site, name) in ignored {
            self.warn(
                Lint::IgnoredIndex,
                site,
                format!("{what} ignores its index `{name}`"),
                help,
            );
        }
    }
}
