//! What a broken model leaves open. The mistake may lie in a declaration or in its use, so the
//! Rust around the model is not held to either.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span};

use super::{Binding, Checker, rust_names};
use crate::model::{Definition, Doubts, SymbolId};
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

        // A statement reaches up to the next one, over what was skipped.
        let starts = Vec::from_iter(self.file.statements.iter().map(|next| next.site.start));
        let faulty: BTreeSet<usize> = (self.diagnostics.error_sites())
            .map(|site| starts.partition_point(|&start| start <= site.start))
            .filter_map(|after| after.checked_sub(1))
            .collect();
        let (mut declared, mut mentioned) = (BTreeSet::new(), BTreeSet::new());
        for statement in faulty.into_iter().map(|at| &self.file.statements[at]) {
            declared.extend(statement.declares().iter().map(|name| &name.text));
            for token in &self.source.tokens[statement.site.start..statement.site.end] {
                if let Token::Word(word) = token {
                    mentioned.insert(word);
                }
            }
        }
        for (id, (symbol, notes)) in self.model.symbols.iter().zip(&self.notes).enumerate() {
            let in_doubt = match symbol.definition {
                Definition::RootSet { .. } => &declared,
                _ => &mentioned,
            };
            if notes.is_broken || in_doubt.contains(&symbol.name) || lost.contains(&*symbol.name) {
                doubts.shapes.insert(SymbolId(id));
            }
        }
        for (set, label) in &self.stray_labels {
            let (variant, owner) = (rust_names::camel_case(label), &self.model.symbol(*set).name);
            let is_taken = (self.rust_names).contains_key(&format!("set {owner} {variant}"));
            if !variant.is_empty() && !is_taken {
                (doubts.members).insert((*set, Ident::new(&variant, Span::call_site())));
            }
        }
        doubts
    }
}
