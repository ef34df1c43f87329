//! What operators stand between: numbers, labels, references, calls and parentheses.

use super::cursor::Parser;
use super::syntax::{Expr, Kind, Use};
use crate::diagnostics::{Reported, Result};
use crate::source::{Site, Token};

impl Parser<'_> {
    pub fn primary(&mut self) -> Result<Expr> {
        let start = self.position;
        let kind = match self.peek() {
            Some(Token::Word(_)) if self.at_choice() => return self.nested(Self::choice),
            Some(Token::Word(_)) if !self.at_next_declaration() => self.reference()?,
            Some(Token::Number(text)) => self.number(text, 1)?,
            Some(Token::Punct { char: '.', .. }) => match self.token(start + 1) {
                Some(Token::Number(text)) => self.number(&format!("0.{text}"), 2)?,
                _ => return self.fail("an expression"),
            },
            Some(Token::Text(text)) => {
                self.position += 1;
                Kind::Text(text.clone())
            }
            Some(Token::Open { char: '(', .. }) => {
                let mut items = self.arguments()?;
                if items.len() == 1 {
                    return Ok(Expr {
                        site: self.since(start),
                        ..items.remove(0)
                    });
                }
                Kind::Tuple(items)
            }
            Some(Token::Other(text)) if text.starts_with('\'') => {
                return Err(self.single_quotes(text));
            }
            Some(Token::Open { char: '[', .. }) => {
                return Err(self
                    .expected("an expression")
                    .help("only parentheses group terms; `[…]` holds a unit"));
            }
            _ => return self.fail("an expression"),
        };
        self.node(start, kind)
    }

    pub fn single_quotes(&mut self, text: &str) -> Reported {
        self.diagnostics
            .error(self.here(), "a label takes double quotes")
            .help(format!("write `{}`", text.replace('\'', "\"")))
    }

    pub fn arguments(&mut self) -> Result<Vec<Expr>> {
        let site = self.here();
        let items = self.nested(|parser| Ok(parser.expressions()))?;
        if items.is_empty() {
            return Err(self
                .diagnostics
                .error(site, "these parentheses are empty")
                .help("a symbol without indices is written without parentheses"));
        }
        Ok(items)
    }

    pub fn at_attribute(&self) -> bool {
        self.at(".") && self.word_at(self.position + 1).is_some()
    }

    fn reference(&mut self) -> Result<Kind> {
        // In `t - lag in set`, the `in` belongs to the whole lag.
        let is_operand = ["+", "-", "*", "/"]
            .iter()
            .any(|operator| self.punct_at(self.position.wrapping_sub(1), operator));
        let name = self.name("a name")?;
        if self.at("::") {
            return Err(self.rust_path(name.site.start));
        }
        if self.at_in_set() && !is_operand {
            self.position += 1;
            return Ok(Kind::In(Box::new((name, self.name("a set")?))));
        }
        let mut attribute = None;
        if self.at_attribute() {
            self.position += 1;
            attribute = Some(self.name("an attribute")?);
        }
        let mut arguments = Vec::new();
        if self.opens('(') {
            let indices = self.here();
            arguments = self.arguments()?;
            if attribute.is_none() && self.at_attribute() {
                attribute = Some(self.late_attribute(&name.text, indices)?);
            }
        }
        Ok(Kind::Use(Use {
            name,
            attribute,
            arguments,
        }))
    }

    fn rust_path(&mut self, start: usize) -> Reported {
        while self.eat("::") && self.word().is_some() {
            self.position += 1;
        }
        let site = self.since(start);
        let path = self.source.text(site).replace(' ', "");
        let help = if self.opens('(') {
            "declare a `param` for its results, and give them from Rust with `fill`".to_owned()
        } else {
            format!(
                "declare a `param` without a value, and set its field of `Data` to `{path}` in Rust"
            )
        };
        self.diagnostics
            .error(
                site,
                format!("`{path}` is an item of Rust, which a model cannot name"),
            )
            .help(help)
    }

    /// The `.l` of `x(i).l`.
    pub fn late_attribute(&mut self, symbol: &str, indices: Site) -> Result<super::syntax::Name> {
        self.position += 1;
        let mut attribute = self.name("an attribute")?;
        if self.opens('(') {
            let (function, entry) = (&attribute.text, self.source.quote(indices));
            return Err(self
                .diagnostics
                .error(attribute.site, "a model has functions, not methods")
                .help(format!("write `{function}({symbol}{entry})`")));
        }
        let written = attribute.text.clone();
        match written.as_str() {
            "level" | "value" => attribute.text = "l".into(),
            "marginal" | "dual" => attribute.text = "m".into(),
            _ => {}
        }
        self.diagnostics
            .error(
                attribute.site,
                format!("`.{written}` goes before the indices"),
            )
            .help(format!(
                "write `{symbol}.{}{}`",
                attribute.text,
                self.source.quote(indices)
            ));
        Ok(attribute)
    }

    fn number(&mut self, written: &str, tokens: usize) -> Result<Kind> {
        let start = self.position;
        self.position += tokens;
        let text = written.replace('_', "");
        if let Ok(value) = text.strip_suffix("f64").unwrap_or(&text).parse::<f64>() {
            if value.is_infinite() {
                return Err(self
                    .diagnostics
                    .error(
                        self.since(start),
                        format!("`{written}` is too large for a number"),
                    )
                    .help("write `inf` for no limit"));
            }
            let digits = text
                .bytes()
                .all(|byte| byte.is_ascii_digit())
                .then_some(text);
            return Ok(Kind::Number { value, digits });
        }
        let (number, name) = written.split_at(written.find(char::is_alphabetic).unwrap_or(0));
        Err(self
            .diagnostics
            .error(self.since(start), format!("`{written}` is not a number"))
            .help(format!(
                "write `{number} * {name}` for a product, or `\"{written}\"` for a label"
            )))
    }
}
