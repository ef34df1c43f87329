//! Where each name stands in the text, for an editor.

use proc_macro2::Span;

use super::{Binding, Checker, rust_names};
use crate::parse::syntax::{Body, Statement};
use crate::source::{Site, Token};

/// rust-analyzer puts one of these into the word that it wants completed.
const COMPLETION_MARKERS: [&str; 2] = ["raCompletionMarker", "intellijRulezz"];

impl Checker<'_> {
    /// A span for an item that is named after a symbol but does not define it: the end of its statement.
    /// With the span of the name, an editor would show it on hover, and rename it to the new name as it is.
    pub(super) fn aside(&self, name: Site) -> Span {
        let statements = &self.file.statements;
        let after = statements.partition_point(|statement| statement.site.start <= name.start);
        let end = after
            .checked_sub(1)
            .map_or(name.end, |own| statements[own].site.end);
        match self.source.tokens.get(end) {
            Some(Token::Punct { char: ';', .. }) => {
                Span::mixed_site().located_at(self.source.span(end))
            }
            _ => Span::mixed_site(),
        }
    }

    pub(super) fn gather_mentions(&mut self) {
        let ident = |position: usize| match &self.source.tokens[position] {
            Token::Word(word) => Some((
                word.as_str(),
                rust_names::field(word, self.source.span(position)),
            )),
            _ => None,
        };
        let mut uses = self.uses.clone();
        // A statement that is half typed is not checked to its end.
        for statement in self.faulty_statements() {
            let declares = |position: &usize| {
                statement
                    .declares()
                    .iter()
                    .any(|name| name.site.start == *position)
            };
            for position in
                (statement.site.start..statement.site.end).filter(|position| !declares(position))
            {
                if let Some(binding) = ident(position).and_then(|(word, _)| self.names.get(word)) {
                    uses.entry(position).or_insert(*binding);
                }
            }
        }
        let uses = uses
            .into_iter()
            .filter_map(|(position, binding)| match binding {
                Binding::Symbol(id) => Some((ident(position)?.1, Some(id))),
                Binding::Alias(_) => Some((ident(position)?.1, None)),
                Binding::Broken => None,
            });
        let aliases = self
            .file
            .statements
            .iter()
            .filter(|statement| matches!(statement.body, Body::Alias(_)));
        let aliases = aliases.flat_map(|statement: &Statement| {
            let declared = statement
                .declares()
                .iter()
                .filter(|name| matches!(self.names.get(&name.text), Some(Binding::Alias(_))));
            declared.filter_map(|name| {
                Some((ident(name.site.start)?.1, self.source.text(statement.site)))
            })
        });
        let is_marked = |token: &Token| matches!(token, Token::Word(word) if COMPLETION_MARKERS.iter().any(|marker| word.contains(marker)));
        let incomplete = self
            .source
            .tokens
            .iter()
            .position(is_marked)
            .and_then(ident)
            .map(|(_, ident)| ident);
        self.model.mentions = crate::model::Mentions {
            uses: uses.collect(),
            aliases: aliases.collect(),
            incomplete,
        };
    }
}
