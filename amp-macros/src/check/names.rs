//! Declaring names, and finding what they stand for.

use proc_macro2::{Ident, Span};

use super::calls::{BUILT_IN, foreign_function};
use super::unit::Unit;
use super::{Binding, Checker, Notes};
use crate::diagnostics::{Lint, Reported, Result, nearest};
use crate::model::{Definition, IndexDomain, Members, Symbol, SymbolId};
use crate::parse::syntax::{Name, Statement};
use crate::source::Token;

pub(super) fn kind(definition: &Definition) -> &'static str {
    match definition {
        Definition::RootSet { .. } | Definition::Subset { .. } | Definition::ComputedSet => {
            "the set"
        }
        Definition::Input(_) | Definition::Computed { .. } => "the parameter",
        Definition::Check(_) => "the check",
        Definition::Variable(_) => "the variable",
        Definition::Objective { .. } => "the objective",
        Definition::Equation(_) => "the equation",
        Definition::Report(_) => "the report",
        Definition::Submodel { .. } => "the sub-model",
    }
}

/// A head, and whether all its dimensions are known.
pub(super) struct Head {
    pub domain: IndexDomain,
    pub is_whole: bool,
}

impl Checker<'_> {
    /// Whether a name is free. If not, that has been reported, and the uses of the name are no longer judged.
    pub(super) fn is_new(&mut self, name: &Name) -> bool {
        let first = match self.names.get(&name.text) {
            None => return true,
            Some(Binding::Symbol(id)) => format!(
                "it is already {} `{}`",
                kind(&self.model.symbol(*id).definition),
                self.signature(*id)
            ),
            Some(_) => "it is already declared above".into(),
        };
        self.error(name.site, format!("`{}` is defined twice", name.text))
            .note(first)
            .help(
                "rename one of them; sets, parameters, variables and equations share one list of \
                 names",
            );
        self.names.insert(name.text.clone(), Binding::Broken);
        false
    }

    pub(super) fn declare(
        &mut self,
        statement: &Statement,
        head: Head,
        definition: Definition,
        unit: Option<Unit>,
    ) -> Option<SymbolId> {
        let name = &statement.head.name;
        if !self.is_new(name) {
            return None;
        }
        let (id, field) = (SymbolId(self.model.symbols.len()), self.field_name(name));
        let algebra = self.source.text(statement.site);
        self.model.symbols.push(Symbol {
            name: name.text.clone(),
            field,
            doc: statement.attributes.doc.clone(),
            algebra,
            unit: String::new(),
            marginal_unit: String::new(),
            head: head.domain,
            definition,
        });
        self.notes.push(Notes {
            name: name.site,
            is_used: false,
            may_be_unused: self.context.allowed.contains(&Lint::Unused),
            is_broken: !head.is_whole,
            lists_all: false,
            may_be_binary: false,
            unit,
            labels: None,
        });
        self.names.insert(name.text.clone(), Binding::Symbol(id));
        Some(id)
    }

    /// A nameless set in place of an unknown one, so that a table over it is still a table in Rust.
    pub(super) fn stand_in_set(&mut self, name: &Name) -> SymbolId {
        let id = SymbolId(self.model.symbols.len());
        let ident = |stem: &str| Ident::new(&format!("{stem}{}", id.0), Span::call_site());
        self.model.symbols.push(Symbol {
            name: name.text.clone(),
            field: ident("__unknown"),
            doc: String::new(),
            algebra: String::new(),
            unit: String::new(),
            marginal_unit: String::new(),
            head: IndexDomain::default(),
            definition: Definition::RootSet {
                member_type: ident("__Unknown"),
                members: Members::Listed(Vec::new()),
            },
        });
        self.notes.push(Notes {
            name: name.site,
            is_used: true,
            may_be_unused: true,
            is_broken: true,
            lists_all: false,
            may_be_binary: false,
            unit: None,
            labels: None,
        });
        id
    }

    /// `ship(plant, market)`, with the sets that it is declared over.
    pub(super) fn signature(&self, id: SymbolId) -> String {
        let sets: Vec<&str> = self
            .sets_of(id)
            .into_iter()
            .map(|set| self.model.symbol(set).name.as_str())
            .collect();
        let name = &self.model.symbol(id).name;
        if sets.is_empty() {
            name.clone()
        } else {
            format!("{name}({})", sets.join(", "))
        }
    }

    pub(super) fn sets_of(&self, id: SymbolId) -> Vec<SymbolId> {
        self.model
            .symbol(id)
            .head
            .indices
            .iter()
            .map(|&index| self.model.index(index).set)
            .collect()
    }

    pub(super) fn is_set(&self, id: SymbolId) -> bool {
        matches!(
            self.model.symbol(id).definition,
            Definition::RootSet { .. } | Definition::Subset { .. } | Definition::ComputedSet
        )
    }

    /// The set that a name or its alias stands for, without complaint.
    pub(super) fn find_set(&self, name: &str) -> Option<SymbolId> {
        match self.names.get(name)? {
            Binding::Symbol(id) | Binding::Alias(id) => self.is_set(*id).then_some(*id),
            Binding::Broken => None,
        }
    }

    pub(super) fn resolve(&mut self, name: &Name) -> Result<SymbolId> {
        match self.names.get(&name.text) {
            Some(&(Binding::Symbol(id) | Binding::Alias(id))) => {
                self.notes[id.0].is_used = true;
                Ok(id)
            }
            Some(Binding::Broken) => Err(Reported),
            None => {
                let reported = self.unknown(name);
                // One declaration mends every use, whereas each slip is mended where it stands.
                let is_slip = self
                    .nearest_name(&name.text)
                    .is_some_and(|near| self.is_spelt_again(near));
                if self.is_declared_anywhere(&name.text) || !is_slip {
                    self.missing.insert(name.text.clone());
                }
                Err(reported)
            }
        }
    }

    pub(super) fn resolve_set(&mut self, name: &Name) -> Result<SymbolId> {
        let id = self.resolve(name)?;
        if !self.is_set(id) {
            let found = kind(&self.model.symbol(id).definition);
            return Err(self
                .error(
                    name.site,
                    format!("expected a set, found {found} `{}`", name.text),
                )
                .help(format!(
                    "name a set here; to keep only where it is not zero, add `${}(…)`",
                    name.text
                )));
        }
        if self.notes[id.0].is_broken && !self.model.symbol(id).head.indices.is_empty() {
            Err(Reported)
        } else {
            Ok(id)
        }
    }

    /// The declared or controlled name that this one is most likely a slip for.
    pub(super) fn nearest_name(&self, name: &str) -> Option<&str> {
        let controlled = self
            .context
            .controlled
            .iter()
            .map(|controlled| controlled.name.as_str());
        nearest(
            name,
            controlled
                .chain(self.names.keys().map(String::as_str))
                .chain(BUILT_IN.split(' ')),
        )
    }

    /// Whether a word stands in more than one place. If not, it may be the one that is misspelt.
    pub(super) fn is_spelt_again(&self, word: &str) -> bool {
        let spells =
            |token: &&Token| matches!(token, Token::Word(text) | Token::Text(text) if text == word);
        BUILT_IN.split(' ').any(|built_in| built_in == word)
            || self.source.tokens.iter().filter(spells).nth(1).is_some()
    }

    fn is_declared_anywhere(&self, name: &str) -> bool {
        let mut declared = self.file.statements.iter().flat_map(Statement::declares);
        declared.any(|declared| declared.text == name)
    }

    pub(super) fn unknown(&mut self, name: &Name) -> Reported {
        let text = &name.text;
        self.unresolved.insert(text.clone());
        if self.missing.contains(text) || !self.context.reported.insert(text.clone()) {
            return Reported;
        }
        let is_later = self.is_declared_anywhere(text);
        let is_strange = foreign_function(text).is_none() && self.nearest_name(text).is_none();
        if self.nameless > 0 && !is_later && (is_strange || self.is_spelt_again(text)) {
            self.nameless -= 1;
            self.missing.insert(text.clone());
            return Reported;
        }
        let owner = self.owner_of(text).map(|set| self.model.symbol(set));
        let (message, help) = match (owner, foreign_function(text), self.nearest_name(text)) {
            _ if *text == self.context.name && is_later => (
                format!("`{text}` is used in its own declaration"),
                "only a parameter's value may read its own earlier entries".into(),
            ),
            _ if is_later => (
                format!("`{text}` is used before it is declared"),
                "move its declaration above this statement".into(),
            ),
            (Some(set), ..) => (
                format!("`{text}` is a label of `{}`, not a name", set.name),
                format!("put it in quotes: `\"{text}\"`"),
            ),
            _ if matches!(text.as_str(), "either" | "at_least" | "sos1" | "sos2") => (
                format!("`{text}` cannot be part of an expression"),
                format!("make it a whole equation: `name.. {text}(…);`"),
            ),
            _ if matches!(text.as_str(), "each" | "even") => (
                format!("`{text}` cannot be part of an expression"),
                "it stands in a list of rows, members, values or grid points".into(),
            ),
            (_, Some(ours), _) => (
                format!("there is no function `{text}`"),
                format!("write {ours}"),
            ),
            (_, _, Some(near)) => (
                format!("unknown name `{text}`"),
                format!("did you mean `{near}`?"),
            ),
            _ => (
                format!("unknown name `{text}`"),
                "declare it above with `set`, `alias`, `param` or `var`".into(),
            ),
        };
        self.error(name.site, message).help(help)
    }
}
