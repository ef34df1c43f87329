//! Where a statement ends, and how parsing goes on when it has gone wrong.

use super::cursor::Parser;
use super::syntax::{Expr, Head};
use crate::diagnostics::Result;
use crate::source::Site;

impl Parser<'_> {
    pub(super) fn at_statement_end(&self) -> bool {
        self.at_end() || self.at(";") || self.at_statement()
    }

    pub(super) fn end_statement(&mut self) -> Result<()> {
        if !self.at_statement_end() {
            return self.fail("`;`");
        }
        // The last step in braces needs no `;`.
        if !self.eat(";") && (self.is_outermost() || !self.at_end()) {
            let last = Site::token(self.position - 1);
            self.diagnostics
                .error(last, "this statement does not end")
                .help("add `;`");
        }
        Ok(())
    }

    /// Leaves a statement unfinished. What was read of it may mean something else once it is mended.
    pub(super) fn abandon(&mut self, head: &mut Head) {
        let (name, stop) = (head.name.site, self.position);
        self.recover();
        let end = self.position;
        let start = match head.items[..] {
            [] if stop == name.end => name.start,
            [] => name.end,
            _ => self.source.after(name.end),
        };
        self.diagnostics.mute(Site { start, end });

        let has_body = (name.end..stop).any(|at| self.punct_at(at, "=") || self.punct_at(at, ".."));
        if head.items.is_empty()
            && !has_body
            && let Some(indices) = (stop..end).find(|&at| self.opens_at(at, '('))
        {
            head.items.push(Expr::error(Site::token(indices)));
        }
        if self.find(stop..end, "..").is_some() {
            // A slip for `;` has joined two statements, so any word read may name the second.
            let words = (name.end..stop).filter_map(|at| self.word_at(at));
            self.skipped.extend(Vec::from_iter(words.map(String::from)));
        }
    }

    /// Moves to the next statement.
    pub(super) fn recover(&mut self) {
        while !self.at_end() && !self.eat(";") && !self.at_declaration() {
            self.skip();
        }
    }

    /// Moves past the rest of a statement that a stray `;` has cut short.
    pub(super) fn skip_remnant(&mut self) {
        let ends_early = self.stumbled_on(self.position - 1, ";");
        let has_keyword = self.word().is_some() && self.word_at(self.position + 1).is_some();
        if ends_early && !has_keyword && !self.at_statement() && !self.at("#") && !self.at("*") {
            self.recover();
        }
    }

    /// Whether the next statement begins where an operand was due.
    pub(super) fn at_next_declaration(&self) -> bool {
        self.is_outermost()
            && self.at_declaration()
            && self
                .word()
                .is_some_and(|word| !self.declared.contains(word))
    }
}
