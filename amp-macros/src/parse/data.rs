//! Inline data: labels, the members of sets, and lists of values.

use super::cursor::Parser;
use super::syntax::{Data, Key, Members, Name};
use crate::diagnostics::Result;
use crate::source::{Site, Token};

/// The most members that a range in a list, or of a subset, is written out to.
pub(crate) const LONGEST_LISTED_RANGE: u64 = 100_000;

impl Parser<'_> {
    fn label(&mut self) -> Result<Name> {
        let start = self.position;
        let negative = self.eat("-");
        let text = match self.peek() {
            Some(Token::Word(text) | Token::Text(text)) if !negative => text.clone(),
            Some(Token::Number(text)) => {
                let sign = if negative { "-" } else { "" };
                if !text
                    .bytes()
                    .all(|byte| byte.is_ascii_digit() || byte == b'_')
                {
                    self.diagnostics
                        .error(
                            Site::token(self.position),
                            format!(
                                "the label `{sign}{text}` is neither an identifier nor an integer"
                            ),
                        )
                        .help(format!("put it in quotes: `\"{sign}{text}\"`"));
                    self.diagnostics.mute(Site::token(start));
                }
                format!("{sign}{}", text.replace('_', ""))
            }
            Some(Token::Other(text)) if text.starts_with('\'') => {
                return Err(self.single_quotes(text));
            }
            _ => return self.fail("a label"),
        };
        self.position += 1;
        Ok(Name {
            text,
            site: self.since(start),
        })
    }

    pub(super) fn key(&mut self) -> Result<Key> {
        let start = self.position;
        let labels = if self.opens('(') {
            self.separated(",", Self::label)
                .into_iter()
                .collect::<Result<_>>()?
        } else {
            vec![self.label()?]
        };
        Ok(Key {
            labels,
            site: self.since(start),
        })
    }

    /// A key where punctuation after it can only be a habit from GAMS.
    pub(super) fn lone_key(&mut self) -> Result<Key> {
        let key = self.key()?;
        let first = self.source.quote(key.site);
        let joiner = ["-", ".", "*"].into_iter().find(|joiner| self.at(joiner));
        let (Some(joiner), Some(Token::Word(next) | Token::Number(next))) =
            (joiner, self.token(self.position + 1))
        else {
            return Ok(key);
        };
        let site = key.site.to(Site::token(self.position + 1));
        let (message, help) = match joiner {
            "-" => (
                "a label with a `-` needs quotes",
                format!("write `\"{first}-{next}\"`"),
            ),
            "." => (
                "a tuple is written in parentheses",
                format!("write `({first}, {next})`"),
            ),
            _ if next.parse::<i64>().is_ok() => (
                "a range is written with `..=`",
                format!("write `{first}..={next}`"),
            ),
            _ => (
                "only integers form a range",
                "list the labels, or number the members: `1..=20`".to_owned(),
            ),
        };
        Err(self.diagnostics.error(site, message).help(help))
    }

    fn at_range(&self) -> bool {
        let first = self.position + usize::from(self.at("-"));
        let after = self.source.after(first);
        match self.token(first) {
            Some(Token::Number(_)) => self.punct_at(after, "..") || self.punct_at(after, "*"),
            _ => self.punct_at(after, ".."),
        }
    }

    fn integer(&mut self) -> Result<i64> {
        let key = self.key()?;
        if let [label] = &key.labels[..]
            && let Ok(number) = label.text.parse()
        {
            return Ok(number);
        }
        Err(self
            .diagnostics
            .error(
                key.site,
                format!(
                    "the end of a range is an integer, but this is `{}`",
                    self.source.quote(key.site)
                ),
            )
            .help("for a size known only at run time, declare an open set: `set name;`"))
    }

    fn range(&mut self) -> Result<(i64, i64, Site)> {
        let start = self.position;
        let first = self.integer()?;
        let operator = self.position;
        let inclusive = self.eat("..=");
        let _ = inclusive || self.eat("..") || self.eat("*");
        let operator = self.since(operator);
        let last = self.integer()?;
        let site = self.since(start);
        if !inclusive {
            self.diagnostics
                .error(operator, "a range is written with `..=`")
                .help(format!(
                    "write `{first}..={last}`, which includes both ends"
                ));
        }
        if first > last {
            return Err(self
                .diagnostics
                .error(
                    site,
                    format!("this range runs backwards, from {first} to {last}"),
                )
                .help(format!("write `{last}..={first}`")));
        }
        Ok((first, last, site))
    }

    fn listed_range(&mut self) -> Result<Vec<Key>> {
        let (first, last, site) = self.range()?;
        if last.abs_diff(first) >= LONGEST_LISTED_RANGE {
            return Err(self
                .diagnostics
                .error(
                    site,
                    format!("this range lists more than {LONGEST_LISTED_RANGE} members"),
                )
                .help(
                    "a set may be one long range, `set t = 1..=500000;`, and a subset a condition \
                     on `val(t)`",
                ));
        }
        let key = |number: i64| Key {
            labels: vec![Name {
                text: number.to_string(),
                site,
            }],
            site,
        };
        Ok((first..=last).map(key).collect())
    }

    /// What follows the `=` of a set.
    pub fn members(&mut self, has_parent: bool) -> Result<Members> {
        if self.opens('{') {
            let items = self.separated(",", |parser| {
                if parser.at_range() {
                    parser.listed_range()
                } else {
                    Ok(vec![parser.lone_key()?])
                }
            });
            let complete = items.iter().all(Result::is_ok);
            let keys = items.into_iter().flatten().flatten().collect();
            return Ok(Members::Listed { keys, complete });
        }
        // A subset's condition may begin as `2 * …` does.
        if self.at_range() && !has_parent {
            let (first, last, site) = self.range()?;
            return Ok(Members::Range { first, last, site });
        }
        if self.at_range() && (1..4).any(|ahead| self.punct_at(self.position + ahead, "..")) {
            return Ok(Members::Listed {
                keys: self.listed_range()?,
                complete: true,
            });
        }
        if !has_parent {
            return Err(self.expected("members in braces or a range").help(
                "write `{a, b}` or `1..=5`; a computed set names its parent, as in `set big(city) \
                 = size(city) > 9;`",
            ));
        }
        Ok(Members::Computed(self.expression()?))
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
                let key = parser.lone_key()?;
                parser.colon(&key)?;
                Ok((key, parser.sum()?))
            });
            return Ok(Data::List(entries.into_iter().flatten().collect()));
        }
        if self.word() == Some("table") && self.opens_at(self.position + 1, '{') {
            self.position += 1;
            return self.table().map(Data::Table);
        }
        self.expression().map(Data::Formula)
    }

    pub(super) fn colon(&mut self, key: &Key) -> Result<()> {
        if self.eat(":") {
            return Ok(());
        }
        let key = self.source.quote(key.site);
        Err(self
            .expected(&format!("`:` after `{key}`"))
            .help("each value follows its key and a colon, as in `corn: 1.5`"))
    }
}
