//! What stands between a symbol's name and its definition: domain, unit, kind and limits.

use super::cursor::Parser;
use super::syntax::{Expr, Head, Limits, Parameter, Unit, Variable};
use crate::diagnostics::{Reported, Result, nearest};
use crate::model::VariableKind;
use crate::source::{Site, Token};

type Powers = Vec<(String, f64)>;

impl Parser<'_> {
    pub fn head(&mut self, head: &mut Head) -> Result<()> {
        if self.opens('(') {
            let site = self.here();
            head.items = self.arguments().unwrap_or_else(|_| vec![Expr::error(site)]);
        }
        loop {
            if self.eat("$") {
                head.conditions.push(self.condition()?);
            } else if self.opens('[') && head.unit.is_none() {
                let site = self.here();
                head.unit = self
                    .group(Self::unit)
                    .ok()
                    .map(|powers| Unit { site, powers });
            } else if let Some(Token::Text(text)) = self.peek() {
                let site = self.advance();
                self.diagnostics
                    .error(site, "a description is written as a comment")
                    .help(format!("put `/// {text}` on the line above"));
            } else {
                return Ok(());
            }
        }
    }

    fn unit(&mut self) -> Result<Powers> {
        let mut powers = self.unit_factor(1.0)?;
        loop {
            let sign = if self.eat("*") {
                1.0
            } else if self.eat("/") {
                -1.0
            } else {
                return Ok(powers);
            };
            powers.extend(self.unit_factor(sign)?);
        }
    }

    fn unit_factor(&mut self, mut exponent: f64) -> Result<Powers> {
        let mut powers = match self.peek() {
            Some(Token::Open { char: '(', .. }) => {
                self.nested(|parser| parser.group(Self::unit))?
            }
            Some(Token::Word(_)) => vec![(self.name("a unit")?.text, 1.0)],
            Some(Token::Number(one)) if one == "1" => {
                self.position += 1;
                Vec::new()
            }
            _ => {
                return Err(self.expected("a unit").help(
                    "a unit is made of names, `*`, `/` and `^`, as in `[usd/ton]`; `[1]` is a \
                     pure number",
                ));
            }
        };
        if self.eat("^") || self.eat("**") {
            exponent *= if self.opens('(') {
                self.group(Self::unit_exponent)?
            } else {
                self.unit_exponent()?
            };
        }
        for (_, power) in &mut powers {
            *power *= exponent;
        }
        Ok(powers)
    }

    fn unit_exponent(&mut self) -> Result<f64> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        if let Some(Token::Number(text)) = self.peek()
            && let Ok(number) = text.parse::<f64>()
        {
            self.position += 1;
            return Ok(sign * number);
        }
        self.fail("a number")
    }

    /// Reads `>= lower` or `<= upper`, if one is next. Only data may have `>` and `<`.
    fn limit(&mut self, limits: &mut Limits, is_data: bool) -> Result<bool> {
        let start = self.position;
        let (operator, side, limit) = match self.peek() {
            Some(Token::Punct { char: '>', .. }) => (">=", "lower", &mut limits.lower),
            Some(Token::Punct { char: '<', .. }) => ("<=", "upper", &mut limits.upper),
            _ => return Ok(false),
        };
        if !self.eat(operator) {
            let site = self.advance();
            limits.is_strict[usize::from(side == "upper")] = is_data;
            if !is_data {
                self.diagnostics.error(site, "a bound includes its end point").help(format!(
                    "write `{operator}`; to keep clear of the end point, also move it by 1 or by a small margin"
                ));
            }
        }
        if limit.replace(self.sum()?).is_some() {
            self.diagnostics
                .error(self.since(start), format!("this is a second {side} limit"))
                .help("write `>= lower, <= upper`");
        }
        Ok(true)
    }

    pub fn parameter(&mut self, parameter: &mut Parameter) -> Result<()> {
        if self.at(":") {
            let start = self.position;
            let written = self.word_at(start + 1);
            self.position += 1 + usize::from(written.is_some());
            let help = match written {
                Some("bool" | "binary") => "write `binary`, without `:`",
                Some(word) if word.starts_with(['i', 'u']) => "write `integer`, without `:`",
                _ => "remove it",
            };
            self.diagnostics
                .error(
                    self.since(start),
                    "a parameter has no type, as all are numbers",
                )
                .help(help);
        }
        loop {
            if parameter.default.is_none() && self.eat_word("default") {
                parameter.default = Some(self.sum()?);
            } else if self.at("/") || self.at("=") && self.punct_at(self.position + 1, "/") {
                self.eat("=");
                self.slashes(false);
            } else if parameter.data.is_none() && self.eat("=") {
                parameter.data = Some(self.data()?);
            } else if !self.kind(&mut parameter.kind, "a parameter")
                && !self.limit(&mut parameter.limits, true)?
                && !self.clause_comma("param")?
            {
                return Ok(());
            }
        }
    }

    pub fn variable(&mut self, variable: &mut Variable) -> Result<()> {
        if self.at(":") {
            let colon = self.advance();
            self.diagnostics
                .error(colon, "a variable's kind follows without `:`")
                .help("write `var x(i) integer >= 0;`");
            if matches!(self.word(), Some("f64" | "f32")) {
                self.position += 1;
            }
        }
        loop {
            let start = self.position;
            match self.word() {
                _ if self.kind(&mut variable.kind, "a variable") => {}
                Some("semicontinuous") => variable.semicontinuous = Some(self.advance()),
                Some("in") if variable.values.is_none() => {
                    self.position += 1;
                    variable.values = Some((self.list()?, self.since(start)));
                }
                Some(word) if !self.at_statement() => return Err(self.unknown_kind(word)),
                _ if self.at("=") => {
                    return Err(self
                        .diagnostics
                        .error(self.here(), "a variable is not given a value")
                        .help(
                            "use `param` for data, `x.fx = …;` to fix a variable, or an equation \
                             to define it",
                        ));
                }
                _ if self.limit(&mut variable.bounds, false)? || self.clause_comma("var")? => {}
                _ => {
                    variable.is_whole = self.at_statement_end();
                    return Ok(());
                }
            }
        }
    }

    /// Reads `integer` or `binary`, if one is next.
    fn kind(&mut self, known: &mut Option<(VariableKind, Site)>, owner: &str) -> bool {
        let kind = match self.word() {
            Some("integer") => VariableKind::Integer,
            Some("binary") => VariableKind::Binary,
            _ => return false,
        };
        let site = self.advance();
        if known.replace((kind, site)).is_some() {
            self.diagnostics
                .error(site, format!("{owner} has one kind"))
                .help("keep either `integer` or `binary`");
        }
        true
    }

    fn unknown_kind(&mut self, word: &str) -> Reported {
        let help = match (word, nearest(word, ["integer", "binary", "semicontinuous"])) {
            ("positive" | "nonnegative", _) => "write `>= 0`".to_owned(),
            ("negative" | "nonpositive", _) => "write `<= 0`".to_owned(),
            ("free" | "continuous" | "real", _) => {
                "remove it: a variable is continuous and free unless declared otherwise".to_owned()
            }
            (_, Some(kind)) => format!("did you mean `{kind}`?"),
            _ => "the kinds are `integer`, `binary` and `semicontinuous`".to_owned(),
        };
        self.diagnostics
            .error(self.here(), format!("`{word}` is not a kind of variable"))
            .help(help)
    }

    /// Reads the optional comma between two clauses.
    fn clause_comma(&mut self, keyword: &str) -> Result<bool> {
        if !self.eat(",") {
            return Ok(false);
        }
        match self.word() {
            None | Some("default" | "integer" | "binary" | "semicontinuous" | "in") => Ok(true),
            Some(name) => Err(self
                .diagnostics
                .error(self.here(), "a statement declares one symbol")
                .help(format!("write `; {keyword} {name}`"))),
        }
    }

    /// `{item, …}`, or one `each(…)` alone.
    pub fn list(&mut self) -> Result<Vec<Expr>> {
        let site = self.here();
        if self.word().is_some() && self.opens_at(self.position + 1, '(') {
            return Ok(vec![self.primary()?]);
        }
        if !self.opens('{') {
            return self.fail("a list in braces or `each(…)`");
        }
        let items = self.expressions();
        if items.is_empty() {
            return Err(self
                .diagnostics
                .error(site, "this list is empty")
                .help("write the values, as in `{0, 5, 10}`"));
        }
        Ok(items)
    }
}
