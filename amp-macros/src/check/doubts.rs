//! What a broken model leaves open. The mistake may lie in a declaration or in its use, so the
//! Rust around the model is not held to either.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span};

use super::{Binding, Checker, rust_names};
use crate::model::{Definition, Doubts, Symbol, SymbolId};
use crate::parse::syntax::{Body, Statement};
use crate::source::Token;

impl Checker<'_> {
    pub(super) fn doubts(&self) -> Doubts {
        let mut doubts = Doubts {
            has_gaps: self.file.has_gaps,
            ..Doubts::default()
        };
        let mut lost: BTreeSet<&str> = (self.unresolved.iter().chain(&self.file.skipped))
            .map(String::as_str)
            .filter(|name| !self.names.contains_key(*name))
            .collect();
        lost.extend(self.names.iter().filter_map(|(name, binding)| {
            matches!(binding, Binding::Broken).then_some(name.as_str())
        }));
        doubts.names = (lost.iter())
            .map(|name| rust_names::field(name, Span::call_site()))
            .collect();

        let faulty = self.faulty_statements();
        let declared: BTreeSet<&str> = (faulty.iter().flat_map(|statement| statement.declares()))
            .map(|name| name.text.as_str())
            .collect();
        let mentioned: BTreeSet<&str> = faulty
            .iter()
            .flat_map(|statement| self.words(statement))
            .collect();
        for (id, (symbol, notes)) in self.model.symbols.iter().zip(&self.notes).enumerate() {
            let in_doubt = match symbol.definition {
                Definition::Loop => continue,
                Definition::RootSet { .. } if self.stars.contains_key(&SymbolId(id)) => {
                    doubts.shapes.insert(SymbolId(id));
                    continue;
                }
                Definition::RootSet { .. } => &declared,
                _ => &mentioned,
            };
            if notes.is_broken || in_doubt.contains(&*symbol.name) || lost.contains(&*symbol.name) {
                doubts.shapes.insert(SymbolId(id));
            }
        }
        doubts.choices = lost
            .union(&declared)
            .filter_map(|name| variant(name))
            .collect();
        doubts.objectives = (self.source.tokens.windows(3))
            .filter_map(objective_name)
            .filter(|name| lost.contains(name) || declared.contains(name))
            .filter_map(variant)
            .collect();
        doubts.members = (self.stray_labels.iter())
            .filter_map(|(set, label)| Some((*set, variant(label)?)))
            .collect();
        for statement in faulty {
            let declares = |symbol: &Symbol| symbol.name == statement.head.name.text;
            if let Body::Set(_) = statement.body
                && let Some(set) = self.model.symbols.iter().position(declares)
            {
                let variants = self.words(statement).filter_map(variant);
                doubts
                    .members
                    .extend(variants.map(|variant| (SymbolId(set), variant)));
            }
        }
        doubts
    }

    /// The statements that have an error. Each reaches up to the next, over what was skipped.
    pub(super) fn faulty_statements(&self) -> Vec<&Statement> {
        let statements = &self.file.statements;
        let positions: BTreeSet<usize> = (self.diagnostics.error_sites())
            .map(|site| statements.partition_point(|next| next.site.start <= site.start))
            .filter_map(|after| after.checked_sub(1))
            .collect();
        positions.into_iter().map(|at| &statements[at]).collect()
    }

    /// Whatever may be a name or a label, up to the statement's `;`.
    pub(super) fn words(&self, statement: &Statement) -> impl Iterator<Item = &str> {
        let (read, rest) = self.source.tokens.split_at(statement.site.end);
        let unread = rest
            .iter()
            .take_while(|token| !matches!(token, Token::Punct { char: ';', .. }));
        read[statement.site.start..]
            .iter()
            .chain(unread)
            .filter_map(|token| match token {
                Token::Word(text) | Token::Text(text) | Token::Number(text) => Some(text.as_str()),
                _ => None,
            })
    }
}

fn objective_name(tokens: &[Token]) -> Option<&str> {
    let is_dot = |token: &Token| matches!(token, Token::Punct { char: '.', .. });
    match tokens {
        [Token::Word(keyword), Token::Word(name), _]
            if matches!(keyword.as_str(), "minimize" | "maximize") =>
        {
            Some(name)
        }
        [Token::Word(name), dots @ ..] if dots.iter().all(is_dot) => Some(name),
        _ => None,
    }
}

fn variant(label: &str) -> Option<Ident> {
    let name = rust_names::camel_case(label);
    (!name.is_empty()).then(|| Ident::new(&name, Span::call_site()))
}
