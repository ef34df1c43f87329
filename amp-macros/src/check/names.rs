//! Declaring names, and finding what they stand for.

use proc_macro2::{Ident, Span};

use super::unit::Unit;
use super::unknown::Wanted;
use super::{Binding, Checker, Notes};
use crate::diagnostics::{Lint, Reported, Result};
use crate::model::{self, Definition, IndexDomain, Members, Symbol, SymbolId};
use crate::parse::syntax::{Name, Statement};

pub(super) fn kind(definition: &Definition) -> &'static str {
    match definition {
        Definition::RootSet { .. } | Definition::Subset { .. } | Definition::ComputedSet => {
            "the set"
        }
        Definition::Input(_) | Definition::Computed { .. } => "the parameter",
        Definition::Size => "the size",
        Definition::Named(_) => "the named expression",
        Definition::Loop => "the loop",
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
        let symbol = Symbol::bare(&name.text, self.field_name(name), definition);
        let id = self.add_symbol(
            statement,
            Symbol {
                head: head.domain,
                ..symbol
            },
        );
        let notes = &mut self.notes[id.0];
        (notes.is_broken, notes.unit) = (!head.is_whole, unit);
        self.names.insert(name.text.clone(), Binding::Symbol(id));
        self.model
            .statements
            .push(model::Statement::Declaration(id));
        Some(id)
    }

    /// Adds a symbol with the text and the place of its statement.
    pub(super) fn add_symbol(&mut self, statement: &Statement, symbol: Symbol) -> SymbolId {
        let name = statement.head.name.site;
        self.model.symbols.push(Symbol {
            aside: self.aside(name),
            location: self.source.location(name.start),
            doc: statement.attributes.doc.clone(),
            algebra: self.source.text(statement.site),
            ..symbol
        });
        self.notes.push(Notes {
            may_be_unused: self.context.allowed.contains(&Lint::Unused),
            ..Notes::new(name)
        });
        SymbolId(self.notes.len() - 1)
    }

    /// A nameless set in place of an unknown one, so that a table over it is still a table in Rust.
    pub(super) fn stand_in_set(&mut self, name: &Name) -> SymbolId {
        let id = SymbolId(self.model.symbols.len());
        let ident = |stem: &str| Ident::new(&format!("{stem}{}", id.0), Span::call_site());
        let definition = Definition::RootSet {
            member_type: ident("__Unknown"),
            members: Members::Listed(Vec::new()),
        };
        self.model
            .symbols
            .push(Symbol::bare(&name.text, ident("__unknown"), definition));
        self.notes.push(Notes {
            is_used: true,
            is_broken: true,
            ..Notes::new(name.site)
        });
        id
    }

    /// `ship(plant, market)`, with the sets that it is declared over.
    pub(super) fn signature(&self, id: SymbolId) -> String {
        let sets: Vec<&str> = self
            .sets_of(id)
            .into_iter()
            .map(|set| {
                if self.stars.contains_key(&set) {
                    "*"
                } else {
                    &self.model.symbol(set).name
                }
            })
            .collect();
        let name = &self.model.symbol(id).name;
        if sets.is_empty() {
            name.clone()
        } else {
            format!("{name}({})", sets.join(", "))
        }
    }

    pub(super) fn sets_of(&self, id: SymbolId) -> Vec<SymbolId> {
        self.model.sets_of(id)
    }

    pub(super) fn is_set(&self, id: SymbolId) -> bool {
        matches!(
            self.model.symbol(id).definition,
            Definition::RootSet { .. } | Definition::Subset { .. } | Definition::ComputedSet
        )
    }

    /// The set that a name or its alias stands for, without complaint.
    pub(super) fn find_set(&self, name: &str) -> Option<SymbolId> {
        self.find(name).filter(|&id| self.is_set(id))
    }

    /// The symbol that a name stands for, without complaint.
    pub(super) fn find(&self, name: &str) -> Option<SymbolId> {
        match self.names.get(name)? {
            Binding::Symbol(id) | Binding::Alias(id) => Some(*id),
            Binding::Broken => None,
        }
    }

    pub(super) fn resolve(&mut self, name: &Name, wanted: Wanted) -> Result<SymbolId> {
        match self.names.get(&name.text) {
            Some(&binding @ (Binding::Symbol(id) | Binding::Alias(id))) => {
                self.notes[id.0].is_used = true;
                self.context.reads.insert(id);
                self.uses.insert(name.site.start, binding);
                Ok(id)
            }
            Some(Binding::Broken) => Err(Reported),
            None => {
                let reported = self.unknown(name, wanted);
                // One declaration mends every use, whereas each slip is mended where it stands.
                let is_slip = self
                    .nearest_name(&name.text, wanted)
                    .is_some_and(|near| self.is_spelt_again(near));
                if self.declaration_of(&name.text).is_some() || !is_slip {
                    self.missing.insert(name.text.clone());
                }
                Err(reported)
            }
        }
    }

    pub(super) fn resolve_set(&mut self, name: &Name) -> Result<SymbolId> {
        let id = self.resolve(name, Wanted::Set)?;
        if !self.is_set(id) {
            let (found, text) = (kind(&self.model.symbol(id).definition), &name.text);
            let help = match self.model.symbol(id).definition {
                Definition::Size => {
                    format!("declare a set of that size, `set i = 1..={text};`, and name it here")
                }
                _ => {
                    format!("name a set here; to keep only where it is not zero, add `${text}(…)`")
                }
            };
            return Err(self
                .error(
                    name.site,
                    format!("expected a set, found {found} `{}`", name.text),
                )
                .help(help));
        }
        if self.notes[id.0].is_broken && !self.model.symbol(id).head.indices.is_empty() {
            Err(Reported)
        } else {
            Ok(id)
        }
    }
}
