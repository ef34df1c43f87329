//! Moving through the tokens, and getting past those that make no sense.

use super::syntax::Name;
use crate::diagnostics::{Diagnostic, Diagnostics, Reported, Result};
use crate::source::{Site, Source, Token};
use std::collections::BTreeSet;
use std::ops::Range;

/// How deep an expression may go. Every later stage recurses on it.
pub(crate) const DEEPEST: usize = 64;

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub diagnostics: &'a mut Diagnostics,
    pub position: usize,
    /// Where the current group ends.
    end: usize,
    depth: usize,
    /// The current statement has been refused as too deep, which is said once.
    pub too_deep: bool,
    pub skipped: BTreeSet<String>,
    /// The names so far, since a keyword may be one of them.
    pub declared: BTreeSet<String>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, diagnostics: &'a mut Diagnostics) -> Self {
        Parser {
            source,
            diagnostics,
            position: 0,
            end: source.tokens.len(),
            depth: 0,
            too_deep: false,
            skipped: BTreeSet::new(),
            declared: BTreeSet::new(),
        }
    }

    pub fn token(&self, position: usize) -> Option<&'a Token> {
        (position < self.end).then(|| &self.source.tokens[position])
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.token(self.position)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.end
    }

    pub fn is_outermost(&self) -> bool {
        self.end == self.source.tokens.len()
    }

    /// The next token, or the whole group that it opens.
    pub fn here(&self) -> Site {
        let start = self
            .position
            .min(self.source.tokens.len().saturating_sub(1));
        Site {
            start,
            end: self.source.after(start),
        }
    }

    pub fn advance(&mut self) -> Site {
        let site = self.here();
        self.position = site.end;
        site
    }

    pub fn since(&self, start: usize) -> Site {
        Site {
            start,
            end: self.position.max(start + 1),
        }
    }

    pub fn word_at(&self, position: usize) -> Option<&'a str> {
        match self.token(position) {
            Some(Token::Word(word)) => Some(word),
            _ => None,
        }
    }

    pub fn word(&self) -> Option<&'a str> {
        self.word_at(self.position)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word() == Some(word);
        self.position += usize::from(found);
        found
    }

    pub fn punct_at(&self, position: usize, operator: &str) -> bool {
        let bytes = operator.as_bytes();
        let mut offset = 0;
        while let Some(Token::Punct { char, joint }) = self.token(position + offset) {
            if *char != bytes[offset] as char {
                break;
            }
            offset += 1;
            if offset == bytes.len() {
                return true;
            }
            if !joint {
                break;
            }
        }
        false
    }

    pub fn find(&self, mut positions: Range<usize>, operator: &str) -> Option<usize> {
        positions.find(|&position| self.punct_at(position, operator))
    }

    /// Whether the latest error is that this separator came too soon.
    pub fn stumbled_on(&self, position: usize, separator: &str) -> bool {
        self.punct_at(position, separator)
            && self.diagnostics.error_sites().next_back() == Some(Site::token(position))
    }

    pub fn at(&self, operator: &str) -> bool {
        self.punct_at(self.position, operator)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.at(operator);
        if found {
            self.position += operator.len();
        }
        found
    }

    pub fn opens_at(&self, position: usize, bracket: char) -> bool {
        matches!(self.token(position), Some(Token::Open { char, .. }) if *char == bracket)
    }

    pub fn opens(&self, bracket: char) -> bool {
        self.opens_at(self.position, bracket)
    }

    /// The first `{` from here on, unless one of these operators comes before it.
    pub fn brace_ahead(&self, stops: &[&str]) -> Option<usize> {
        std::iter::successors(Some(self.position), |&at| Some(self.source.after(at)))
            .take_while(|&at| at < self.end && !stops.iter().any(|stop| self.punct_at(at, stop)))
            .find(|&at| self.opens_at(at, '{'))
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        match self.word() {
            Some(word) => Ok(Name {
                text: word.to_owned(),
                site: self.advance(),
            }),
            None => self.fail(what),
        }
    }

    pub fn expected(&mut self, what: &str) -> &mut Diagnostic {
        let mut site = self.here();
        if ["<=", ">=", "==", "!=", "..", "**"]
            .iter()
            .any(|operator| self.at(operator))
        {
            site.end += 1;
        }
        let found = match self.source.tokens.get(self.position) {
            Some(_) => format!("`{}`", self.source.quote(site)),
            None => "the end of the model".to_owned(),
        };
        self.diagnostics
            .error(site, format!("expected {what}, found {found}"))
    }

    pub fn fail<T>(&mut self, what: &str) -> Result<T> {
        self.expected(what);
        Err(Reported)
    }

    /// Runs a rule that may come back to itself.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= DEEPEST {
            return Err(self.refuse_depth(Site::token(self.here().start)));
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    pub fn refuse_depth(&mut self, site: Site) -> Reported {
        if !std::mem::replace(&mut self.too_deep, true) {
            self.diagnostics
                .error(
                    site,
                    format!("this expression is nested more than {DEEPEST} levels deep"),
                )
                .note(
                    "each factor of a product counts as a level, but a sum may have any number of \
                     terms",
                )
                .help("use `prod(…)`, or move a part into a parameter or variable of its own");
        }
        Reported
    }

    /// Parses the inside of the group that opens here, and moves past it whatever happens.
    pub fn group<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let site = self.here();
        let outer_end = std::mem::replace(&mut self.end, site.end - 1);
        self.position += 1;
        let result = rule(self).and_then(|value| {
            if self.at_end() {
                Ok(value)
            } else {
                let closing = self.source.text(Site::token(self.end));
                self.fail(&format!("`{closing}`"))
            }
        });
        self.end = outer_end;
        self.position = site.end;
        result
    }

    /// The items of the group that opens here. A bad one does not hide those after it.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Vec<Result<T>> {
        let items = self.group(|parser| {
            let mut items = Vec::new();
            while !parser.at_end() {
                let parsed = item(parser).and_then(|value| {
                    if parser.at_end() || parser.at(separator) {
                        Ok(value)
                    } else {
                        parser.fail(&format!("`{separator}`"))
                    }
                });
                if parsed.is_err() && parser.stumbled_on(parser.position, separator) {
                    // The separator may be the slip, and what follows the rest of this item.
                    let start = parser.position + 1;
                    let end = parser
                        .find(start..parser.end, separator)
                        .unwrap_or(parser.end)
                        + 1;
                    parser.diagnostics.mute(Site { start, end });
                }
                while !parser.at_end() && !parser.eat(separator) {
                    parser.advance();
                }
                items.push(parsed);
            }
            Ok(items)
        });
        items.unwrap_or_default()
    }

    /// Steps over a token or group that is part of a mistake.
    pub fn skip(&mut self) {
        if let Some(word) = self.word() {
            self.skipped.insert(word.to_owned());
        }
        self.advance();
    }
}
