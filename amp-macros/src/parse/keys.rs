//! The keys of inline data: labels, ranges of them, and tuples that stand for several at once.

use super::cursor::Parser;
use super::syntax::{Key, Name};
use crate::diagnostics::{Reported, Result};
use crate::source::{Site, Token};

/// The most keys that one range or tuple is written out to.
pub(crate) const LONGEST_LISTED_RANGE: u64 = 100_000;

/// `t01` as its stem, its number and its count of digits.
fn numbered(label: &str) -> Option<(&str, i64, usize)> {
    let stem = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some((
        stem,
        label[stem.len()..].parse().ok()?,
        label.len() - stem.len(),
    ))
}

/// The stem that two labels share, the least count of digits after it, and their numbers.
pub(super) fn stem_and_ends<'a>(first: &'a str, last: &str) -> Option<(&'a str, usize, i64, i64)> {
    if let (Ok(first), Ok(last)) = (first.parse(), last.parse()) {
        return Some(("", 0, first, last));
    }
    let ((stem, from, digits), (_, to, _)) = (numbered(first)?, numbered(last)?);
    (format!("{stem}{to:0digits$}") == last).then_some((stem, digits, from, to))
}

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

    /// A label, a range, keys in braces, or a tuple of any of these, which gives every combination.
    pub(super) fn keys(&mut self) -> Result<Vec<Key>> {
        let site = self.here();
        if !self.opens('(') && !self.opens('{') {
            let label = self.label()?;
            return if self.at("..") {
                self.listed_range(&label)
            } else {
                Ok(vec![Key {
                    site: label.site,
                    labels: vec![label],
                }])
            };
        }
        let is_tuple = self.opens('(');
        let parts = self.nested(|parser| Ok(parser.separated(",", Self::lone_keys)))?;
        let parts = parts.into_iter().collect::<Result<Vec<_>>>()?;
        let counts = parts.iter().map(|part| part.len() as u64);
        let count = if is_tuple {
            counts.fold(1, u64::saturating_mul)
        } else {
            counts.sum()
        };
        if count > LONGEST_LISTED_RANGE {
            return Err(self.too_many_keys(site));
        } else if !is_tuple {
            return Ok(parts.concat());
        }
        let mut keys = vec![Key {
            labels: Vec::new(),
            site,
        }];
        for part in parts.iter().filter(|_| count > 0) {
            let longer = |key: Key| {
                part.iter().map(move |rest| Key {
                    labels: [&key.labels[..], &rest.labels].concat(),
                    site,
                })
            };
            keys = keys.into_iter().flat_map(longer).collect();
        }
        keys.truncate(count as usize);
        Ok(keys)
    }

    /// Keys where punctuation after them can only be a habit from GAMS.
    pub(super) fn lone_keys(&mut self) -> Result<Vec<Key>> {
        let start = self.position;
        let keys = self.keys()?;
        let first = self.source.quote(self.since(start));
        let joiner = ["-", ".", "*"].into_iter().find(|joiner| self.at(joiner));
        let (Some(joiner), Some(Token::Word(next) | Token::Number(next))) =
            (joiner, self.token(self.position + 1))
        else {
            return Ok(keys);
        };
        let site = Site {
            start,
            end: self.position + 2,
        };
        let (message, help) = match joiner {
            "-" => (
                "a label with a `-` needs quotes",
                format!("write `\"{first}-{next}\"`"),
            ),
            "." => (
                "a tuple is written in parentheses",
                format!("write `({first}, {next})`"),
            ),
            _ if stem_and_ends(&first, next).is_some() => (
                "a range is written with `..=`",
                format!("write `{first}..={next}`"),
            ),
            _ => (
                "these labels do not form a range",
                "list them all".to_owned(),
            ),
        };
        Err(self.diagnostics.error(site, message).help(help))
    }

    /// Reads `..=` or `..`, and says whether the range includes its end.
    pub(super) fn range_operator(&mut self) -> bool {
        if self.eat("...") {
            let site = self.since(self.position - 3);
            self.diagnostics
                .error(site, "a range is written with `..=`")
                .help("write `..=`, which includes both ends");
            return true;
        }
        self.eat("..=") || !self.eat("..")
    }

    /// The last number of a range that has at least one.
    pub(super) fn range_end(
        &mut self,
        first: i64,
        end: i64,
        is_inclusive: bool,
        site: Site,
    ) -> Result<i64> {
        if first < end || first == end && is_inclusive {
            return Ok(end - i64::from(!is_inclusive));
        }
        Err(if first == end {
            self.diagnostics
                .error(site, "this range is empty, as `..` leaves out its end")
                .help("write `..=` to include it")
        } else {
            let error = self.diagnostics.error(
                site,
                format!("this range runs backwards, from {first} to {end}"),
            );
            error.help("write the smaller end first")
        })
    }

    /// The rest of `1..=5`, `0..96` or `t1..=t20`.
    fn listed_range(&mut self, first: &Name) -> Result<Vec<Key>> {
        let (is_inclusive, last) = (self.range_operator(), self.label()?);
        let site = first.site.to(last.site);
        let Some((stem, digits, from, to)) = stem_and_ends(&first.text, &last.text) else {
            let help = if self.declared.contains(&last.text) || self.declared.contains(&first.text)
            {
                "a range that ends with a size stands alone, without braces: `set t = 1..=n;`"
            } else {
                "both ends are integers, or one stem and a number, as in `t1..=t20`; list other labels one by one"
            };
            return Err(self
                .diagnostics
                .error(site, "these labels do not form a range")
                .help(help));
        };
        let to = self.range_end(from, to, is_inclusive, site)?;
        if to.abs_diff(from) >= LONGEST_LISTED_RANGE {
            return Err(self.too_many_keys(site));
        }
        let key = |number: i64| Key {
            labels: vec![Name {
                text: format!("{stem}{number:0digits$}"),
                site,
            }],
            site,
        };
        Ok((from..=to).map(key).collect())
    }

    fn too_many_keys(&mut self, site: Site) -> Reported {
        self.diagnostics
            .error(site, format!("this lists more than {LONGEST_LISTED_RANGE} members"))
            .help("a set may be one long range, `set t = 1..=500000;`, and a subset a condition on `val(t)`")
    }
}
