//! A name that is not declared, and what may have been meant.

use std::collections::BTreeSet;

use super::Checker;
use super::calls::{BUILT_IN, foreign_function};
use crate::diagnostics::{Reported, nearest};
use crate::model::Definition;
use crate::parse::syntax::{Body, Name, Statement};
use crate::source::Token;

/// What may stand where a name does. Only such a thing is offered in its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Set,
    Member,
    /// A symbol with so many indices.
    Entry(usize),
    /// A function, since an argument is a number or a domain.
    Function,
    /// The end of a range.
    Size,
    /// An equation or an objective.
    Row,
}

/// One letter more or less makes another function of a short name, as with `sin` and `sinh`.
fn is_slip_for_function(word: &str, function: &str) -> bool {
    let letters = |word: &str| BTreeSet::from_iter(word.to_lowercase().chars());
    function.len() > 5 || letters(word) == letters(function)
}

impl Checker<'_> {
    /// The name that this one is most likely a slip for.
    pub(super) fn nearest_name(&self, name: &str, wanted: Wanted) -> Option<&str> {
        let fits = |known: &&str| {
            self.find(known)
                .is_some_and(|id| match (wanted, &self.model.symbol(id).definition) {
                    (Wanted::Set | Wanted::Member, _) => self.is_set(id),
                    (Wanted::Entry(0), _) if self.is_set(id) => false,
                    (Wanted::Entry(indices), _) => {
                        self.sets_of(id).len() == indices || self.notes[id.0].is_broken
                    }
                    (Wanted::Size, Definition::Size | Definition::Named(_)) => true,
                    (Wanted::Row, Definition::Equation(_) | Definition::Objective { .. }) => true,
                    _ => false,
                })
        };
        let controlled = self
            .context
            .controlled
            .iter()
            .map(|controlled| controlled.name.as_str());
        let functions = BUILT_IN.split(' ').filter(|&function| {
            let fits = match wanted {
                Wanted::Entry(0) => function == "inf",
                Wanted::Entry(1) => matches!(function, "ord" | "card" | "first" | "last" | "val"),
                _ => wanted == Wanted::Function && function != "inf",
            };
            fits && is_slip_for_function(name, function)
        });
        let symbols = self.names.keys().map(String::as_str).filter(fits);
        nearest(
            name,
            controlled
                .filter(|_| wanted == Wanted::Member)
                .chain(symbols)
                .chain(functions),
        )
    }

    /// Whether a word stands in more than one place. If not, it may be the one that is misspelt.
    pub(super) fn is_spelt_again(&self, word: &str) -> bool {
        let spells =
            |token: &&Token| matches!(token, Token::Word(text) | Token::Text(text) if text == word);
        BUILT_IN.split(' ').any(|built_in| built_in == word)
            || self.source.tokens.iter().filter(spells).nth(1).is_some()
    }

    pub(super) fn declaration_of(&self, name: &str) -> Option<&Statement> {
        let declares = |statement: &&Statement| {
            statement
                .declares()
                .iter()
                .any(|declared| declared.text == name)
        };
        self.file.statements.iter().find(declares)
    }

    /// Whether a later declaration needs the current statement's symbol, so that it cannot move above it.
    fn needs_current(&self, later: &str) -> bool {
        let (mut waiting, mut seen) = (vec![later], BTreeSet::new());
        while let Some(name) = waiting.pop() {
            if name == self.context.name {
                return true;
            } else if !self.names.contains_key(name) && seen.insert(name) {
                waiting.extend(
                    self.declaration_of(name)
                        .into_iter()
                        .flat_map(|statement| self.words(statement)),
                );
            }
        }
        false
    }

    fn declared_later(&self, text: &str) -> (String, String) {
        let own = &self.context.name;
        let is_parameter = |name: &str| {
            self.declaration_of(name)
                .is_some_and(|statement| matches!(statement.body, Body::Parameter(_)))
        };
        if text == own {
            (
                format!("`{text}` is used in its own declaration"),
                "only a parameter's value or default may read its own earlier entries".into(),
            )
        } else if self.declaration_of(own).is_none() || !self.needs_current(text) {
            (
                format!("`{text}` is used before it is declared"),
                "move its declaration above this statement".into(),
            )
        } else if is_parameter(own) && is_parameter(text) {
            let help = format!(
                "declare both with `default 0`, then work them out in turn: `for … {{ {own}(…) = …; {text}(…) = …; }}`"
            );
            (
                format!("`{own}` and `{text}` are worked out from each other"),
                help,
            )
        } else {
            (
                format!("`{own}` and `{text}` are declared in terms of each other"),
                "declare the first without the second, and tie them by a later step or an equation"
                    .into(),
            )
        }
    }

    pub(super) fn unknown(&mut self, name: &Name, wanted: Wanted) -> Reported {
        let text = &name.text;
        self.unresolved.insert(text.clone());
        if self.missing.contains(text) || !self.context.reported.insert(text.clone()) {
            return Reported;
        }
        let is_later = self.declaration_of(text).is_some();
        let is_strange =
            foreign_function(text).is_none() && self.nearest_name(text, wanted).is_none();
        if self.nameless > 0 && !is_later && (is_strange || self.is_spelt_again(text)) {
            self.nameless -= 1;
            self.missing.insert(text.clone());
            return Reported;
        }
        let owner = self
            .owner_of(text)
            .filter(|_| wanted == Wanted::Member)
            .map(|set| self.model.symbol(set));
        let is_star = wanted == Wanted::Member
            && self
                .context
                .expected
                .is_some_and(|set| self.stars.contains_key(&set));
        let (unknown, lowercase) = (format!("unknown name `{text}`"), text.to_lowercase());
        let (message, help) = match (owner, foreign_function(text), self.nearest_name(text, wanted)) {
            _ if is_later => self.declared_later(text),
            (Some(set), ..) => (format!("`{text}` is a label of `{}`, not a name", set.name), format!("put it in quotes: `\"{text}\"`")),
            _ if matches!(text.as_str(), "either" | "at_least" | "sos1" | "sos2") => {
                (format!("`{text}` cannot be part of an expression"), format!("make it a whole equation: `name.. {text}(…);`"))
            }
            _ if matches!(text.as_str(), "each" | "even") => {
                (format!("`{text}` cannot be part of an expression"), "it stands in a list of rows, members, values or grid points".into())
            }
            _ if wanted == Wanted::Entry(0) && matches!(&*lowercase, "yes" | "true" | "no" | "false") => {
                let number = u8::from(matches!(&*lowercase, "yes" | "true"));
                (unknown, format!("a condition is a number: write `{number}`"))
            }
            (_, Some(ours), _) => (format!("there is no function `{text}`"), format!("write {ours}")),
            (_, _, Some(near)) => (unknown, format!("did you mean `{near}`?")),
            _ if is_star => (unknown, format!("a label goes in quotes: `\"{text}\"`")),
            _ if wanted == Wanted::Size => (unknown, format!("declare it above with `size {text};`")),
            _ if wanted == Wanted::Function => (
                format!("there is no function `{text}`"),
                "write it out with the language's functions, or work it out in Rust and give it as a `param`".into(),
            ),
            _ => (unknown, "declare it above with `set`, `alias`, `param` or `var`".into()),
        };
        self.error(name.site, message).help(help)
    }
}
