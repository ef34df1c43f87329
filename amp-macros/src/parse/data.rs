//! Inline data: the members of sets, and lists of values.

use super::cursor::Parser;
use super::keys::stem_and_ends;
use super::syntax::{Data, Key, Members, Name};
use crate::diagnostics::Result;
use crate::source::{Site, Token};

impl Parser<'_> {
    /// Whether `t1..=t20` comes next, with two labels for its ends.
    fn at_label_range(&self) -> bool {
        let label = |at: usize| match self.token(at) {
            Some(Token::Word(text)) if !self.declared.contains(text) => Some(text),
            Some(Token::Text(text)) => Some(text),
            _ => None,
        };
        let last = self.position + 3 + usize::from(self.punct_at(self.position + 1, "..="));
        let ends = label(self.position).zip(label(last));
        self.punct_at(self.position + 1, "..")
            && ends.is_some_and(|(first, last)| stem_and_ends(first, last).is_some())
    }

    /// What follows the `=` of a set.
    pub fn members(&mut self, has_parent: bool) -> Result<Members> {
        if self.opens('{') {
            let items = self.separated(",", Self::lone_keys);
            let complete = items.iter().all(Result::is_ok);
            let keys = items.into_iter().flatten().flatten().collect();
            return Ok(Members::Listed { keys, complete });
        }
        if self.at_label_range() {
            return Ok(Members::Listed {
                keys: self.keys()?,
                complete: true,
            });
        }
        let start = self.position;
        // A subset's condition may begin as `2 * …` does.
        if let (Some(Token::Number(first)), Some(Token::Number(last))) =
            (self.peek(), self.token(start + 2))
            && self.punct_at(start + 1, "*")
            && !has_parent
            && self.punct_at(start + 3, ";")
        {
            let error = self
                .diagnostics
                .error(Site::token(start + 1), "a range is written with `..=`");
            return Err(error.help(format!(
                "write `{first}..={last}`, which includes both ends"
            )));
        }
        let first = self.expression()?;
        if self.at("..") {
            let (is_inclusive, last) = (self.range_operator(), self.sum()?);
            let [Some(from), Some(to)] = [&first, &last].map(|end| end.label()?.text.parse().ok())
            else {
                return Ok(Members::Sized {
                    first: first.into(),
                    last: last.into(),
                    is_inclusive,
                });
            };
            let site = self.since(start);
            return Ok(Members::Range {
                first: from,
                last: self.range_end(from, to, is_inclusive, site)?,
                site,
            });
        }
        if !has_parent && first.operands().is_none() {
            let error = self.diagnostics.error(
                first.site,
                "expected members in braces, a range, or a union of sets",
            );
            return Err(error.help(
                "write `{a, b}` or `1..=5`; a computed set names its parent, as in `set big(city) = people(city) > 9;`",
            ));
        }
        Ok(Members::Computed(first))
    }

    /// Reports data written between slashes, and reads them if they are plain labels.
    pub fn slashes(&mut self, is_set: bool) -> Members {
        let start = self.position;
        self.position += 1;
        let mut items = vec![Vec::new()];
        while !self.at_end() && !self.at(";") && !self.eat("/") {
            let site = self.advance();
            match (&self.source.tokens[site.start], items.last_mut()) {
                (Token::Punct { char: ',', .. }, _) | (_, None) => items.push(Vec::new()),
                (_, Some(item)) => item.push(site),
            }
        }
        let text = |site: &Site| self.source.quote(*site);
        let words: Vec<Vec<String>> = items
            .iter()
            .map(|item| item.iter().map(text).collect())
            .collect();
        let ours = match &words[..] {
            [item] if is_set && item.len() == 3 && item[1] == "*" => {
                format!("{}..={}", item[0], item[2])
            }
            [item] if !is_set && item.len() == 1 => item[0].clone(),
            _ if is_set && words.iter().all(|item| item.len() == 1) => {
                format!("{{{}}}", words.concat().join(", "))
            }
            _ if is_set => "{a, b}".to_owned(),
            _ if words.iter().all(|item| item.len() == 2) => {
                format!(
                    "{{{}}}",
                    words
                        .iter()
                        .map(|item| item.join(": "))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            _ => "{a: 1, b: 2}".to_owned(),
        };
        self.diagnostics
            .error(self.since(start), "data are not written between slashes")
            .help(format!("write `= {ours}`"));
        let keys = items.iter().filter_map(|item| {
            match (
                &item[..],
                item.first().map(|site| &self.source.tokens[site.start]),
            ) {
                (&[site], Some(Token::Word(text) | Token::Text(text) | Token::Number(text))) => {
                    Some(Key {
                        labels: vec![Name {
                            text: text.clone(),
                            site,
                        }],
                        site,
                    })
                }
                _ => None,
            }
        });
        Members::Listed {
            keys: keys.collect(),
            complete: false,
        }
    }

    /// What follows the `=` of a parameter.
    pub fn data(&mut self) -> Result<Data> {
        if self.opens('{') {
            let entries = self.separated(",", |parser| {
                let keys = parser.keys_and_colon()?;
                Ok((keys, parser.sum()?))
            });
            return Ok(Data::List(entries.into_iter().flatten().collect()));
        }
        if !self.at_table() {
            return self.expression().map(Data::Formula);
        }
        let mut blocks = Vec::new();
        loop {
            self.position += 1;
            blocks.push(self.table());
            if !self.eat("+") {
                return blocks.into_iter().collect::<Result<_>>().map(Data::Table);
            } else if !self.at_table() {
                return Err(self
                    .expected("a further block of the table")
                    .help("write `table {…}`"));
            }
        }
    }

    pub(super) fn at_table(&self) -> bool {
        self.word() == Some("table") && self.opens_at(self.position + 1, '{')
    }

    pub(super) fn keys_and_colon(&mut self) -> Result<Vec<Key>> {
        let start = self.position;
        let keys = self.lone_keys()?;
        if self.eat(":") {
            return Ok(keys);
        }
        let key = self.source.quote(self.since(start));
        Err(self
            .expected(&format!("`:` after `{key}`"))
            .help("each value follows its key and a colon, as in `corn: 1.5`"))
    }
}
