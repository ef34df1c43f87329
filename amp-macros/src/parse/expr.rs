//! Expressions, from the loosest operator to the tightest.

use super::cursor::{DEEPEST, Parser};
use super::syntax::{Comparison, Expr, Kind, Sign, Use};
use crate::diagnostics::Result;
use crate::model::{Operator, Relation};
use crate::source::{Site, Token};

/// Each spelling with the word that GAMS also has for it. The longer spellings come first.
const RELATIONS: [(&str, &str, Relation); 6] = [
    ("<=", "le", Relation::AtMost),
    (">=", "ge", Relation::AtLeast),
    ("==", "eq", Relation::Equal),
    ("!=", "ne", Relation::Unequal),
    ("<", "lt", Relation::Less),
    (">", "gt", Relation::Greater),
];

const CONDITION_HELP: &str =
    "a condition follows `$`, after a term, a sum's domain or a head: `sum(i$(p(i) > 0), x(i))`";

const CHOICE_HELP: &str = "each side of a choice goes in braces: `if … { … } else { … }`";

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.connect("or", "||", Kind::Or, |parser| {
            parser.connect("and", "&&", Kind::And, Self::negation)
        })
    }

    /// The expressions in the group that opens here.
    pub fn expressions(&mut self) -> Vec<Expr> {
        let site = self.here();
        self.separated(",", Self::argument)
            .into_iter()
            .map(|item| item.unwrap_or_else(|_| Expr::error(site)))
            .collect()
    }

    fn argument(&mut self) -> Result<Expr> {
        let start = self.position;
        if self.at("*") && (self.token(start + 1).is_none() || self.punct_at(start + 1, ",")) {
            self.position += 1;
            return self.node(start, Kind::Star);
        }
        let argument = self.expression()?;
        self.refuse_juxtaposition(&argument)?;
        Ok(argument)
    }

    /// `2 x` or `price(i) x(i)`.
    pub fn refuse_juxtaposition(&mut self, before: &Expr) -> Result<()> {
        if self.at_operand() && !before.is_error() {
            let is_if = before.name().is_some_and(|name| name.text == "if");
            let help = match self.word() {
                _ if is_if => CHOICE_HELP,
                Some("if" | "where" | "when" | "with") => CONDITION_HELP,
                Some("for") => {
                    "the domain comes first: `sum(i, x(i))`, or `name(i).. …` for a row each"
                }
                _ => "a product needs its `*`, and the items of a list need a `,` between them",
            };
            return Err(self.expected("an operator").help(help));
        }
        Ok(())
    }

    fn at_operand(&self) -> bool {
        matches!(
            self.peek(),
            Some(
                Token::Word(_) | Token::Number(_) | Token::Text(_) | Token::Open { char: '(', .. }
            )
        )
    }

    pub(super) fn node(&mut self, start: usize, kind: Kind) -> Result<Expr> {
        fn tallest<'e>(items: impl IntoIterator<Item = &'e Expr>) -> usize {
            items.into_iter().map(|item| item.height).max().unwrap_or(0)
        }
        let height = match &kind {
            Kind::Number { .. } | Kind::Text(_) | Kind::In(_) | Kind::Star | Kind::Error => 0,
            Kind::Within(shift, _) => shift.height,
            Kind::If(parts) => 2 + tallest(parts),
            Kind::Use(Use {
                arguments: items, ..
            })
            | Kind::Tuple(items)
            | Kind::And(items)
            | Kind::Or(items) => 1 + tallest(items),
            Kind::Negate(inner) | Kind::Not(inner) => 1 + inner.height,
            Kind::Guard(value, condition) => 1 + value.height.max(condition.height),
            Kind::Sum(first, rest) => {
                1 + first.height.max(tallest(rest.iter().map(|(_, term)| term)))
            }
            Kind::Compare(first, rest) => {
                1 + first.height.max(tallest(rest.iter().map(|(_, side)| side)))
            }
            Kind::Product(first, rest) => rest.iter().fold(first.height, |height, (_, factor)| {
                1 + height.max(factor.height)
            }),
        };
        if height > DEEPEST {
            return Err(self.refuse_depth(Site::token(start)));
        }
        Ok(Expr {
            site: self.since(start),
            height,
            kind,
        })
    }

    fn connect(
        &mut self,
        word: &str,
        operator: &str,
        kind: fn(Vec<Expr>) -> Kind,
        operand: fn(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let start = self.position;
        let first = operand(self)?;
        if self.word() != Some(word) && !self.at(operator) {
            return Ok(first);
        }
        let mut items = vec![first];
        while self.eat_word(word) || self.eat(operator) {
            items.push(operand(self)?);
        }
        self.node(start, kind(items))
    }

    fn eat_not(&mut self) -> bool {
        let start = self.position;
        if self.eat_word("not") && !self.at_operand() {
            self.position = start;
        }
        self.position > start || self.eat("!")
    }

    fn negation(&mut self) -> Result<Expr> {
        let start = self.position;
        if !self.eat_not() {
            return self.comparison();
        }
        let inner = self.nested(Self::negation)?;
        self.node(start, Kind::Not(Box::new(inner)))
    }

    fn comparison(&mut self) -> Result<Expr> {
        let start = self.position;
        let first = self.sum()?;
        let mut rest = Vec::new();
        loop {
            let operator = self.position;
            let Some(relation) = self.relation() else {
                break;
            };
            let site = self.since(operator);
            rest.push((Comparison { relation, site }, self.sum()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        self.node(start, Kind::Compare(Box::new(first), rest))
    }

    fn relation(&mut self) -> Option<Relation> {
        let start = self.position;
        if let Some(word) = self.word() {
            let (ours, _, relation) = RELATIONS
                .iter()
                .find(|(_, gams, _)| word.eq_ignore_ascii_case(gams))?;
            if self.at_statement() {
                return None;
            }
            self.position += 1;
            return Some(self.misspelt_relation(start, ours, *relation));
        }
        if !matches!(
            self.peek(),
            Some(Token::Punct {
                char: '<' | '>' | '=' | '!',
                ..
            })
        ) {
            return None;
        }
        if self.source.is_relation_letter(start + 1) {
            self.position += 3;
            return Some(match self.word_at(start + 1)? {
                "L" | "l" => Relation::AtMost,
                "G" | "g" => Relation::AtLeast,
                "E" | "e" => Relation::Equal,
                _ => {
                    self.diagnostics
                        .error(self.since(start), "there are no rows without a relation")
                        .help("write `<= inf`, or use a `report` to see a value after the solve");
                    Relation::AtMost
                }
            });
        }
        for (slip, ours, relation) in [
            ("<>", "!=", Relation::Unequal),
            ("=<", "<=", Relation::AtMost),
            ("=>", ">=", Relation::AtLeast),
        ] {
            if self.eat(slip) {
                return Some(self.misspelt_relation(start, ours, relation));
            }
        }
        if let Some((.., relation)) = RELATIONS.iter().find(|(ours, ..)| self.eat(ours)) {
            return Some(*relation);
        }
        self.eat("=")
            .then(|| self.misspelt_relation(start, "==", Relation::Equal))
    }

    fn misspelt_relation(&mut self, start: usize, ours: &str, relation: Relation) -> Relation {
        let site = self.since(start);
        let written = self.source.text(site).replace(' ', "");
        self.diagnostics
            .error(site, format!("`{written}` is not a comparison"))
            .help(format!("write `{ours}`"));
        relation
    }

    /// An expression without comparisons.
    pub fn sum(&mut self) -> Result<Expr> {
        let start = self.position;
        let first = self.product()?;
        let mut rest = Vec::new();
        while let Some(Token::Punct {
            char: char @ ('+' | '-'),
            ..
        }) = self.peek()
        {
            let minus = *char == '-';
            let doubled = self.at(if minus { "--" } else { "++" });
            self.position += 1 + usize::from(doubled);
            rest.push((Sign { minus, doubled }, self.product()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        let sum = self.node(start, Kind::Sum(Box::new(first), rest))?;
        if !self.at_in_set() {
            return Ok(sum);
        }
        self.position += 1;
        let set = self.name("a set")?;
        self.node(start, Kind::Within(Box::new(sum), set))
    }

    /// In `var x$used in each(…)`, the `in` belongs to the statement.
    pub(super) fn at_in_set(&self) -> bool {
        self.word() == Some("in")
            && self.word_at(self.position + 1).is_some()
            && !self.opens_at(self.position + 2, '(')
    }

    /// Whether `if` begins a choice here, and is not the name of a symbol.
    pub(super) fn at_choice(&self) -> bool {
        let ends_condition = |open: usize| match &self.source.tokens[open - 1] {
            Token::Word(word) => {
                open > self.position + 1
                    && (self.declared.contains(word) || word != "in" && word != "table")
            }
            Token::Punct { .. } => false,
            _ => true,
        };
        self.word() == Some("if")
            && self
                .brace_ahead(&[";", ",", ".."])
                .is_some_and(ends_condition)
    }

    /// `if c { a } else if d { b } else { e }`.
    pub(super) fn choice(&mut self) -> Result<Expr> {
        let start = self.position;
        self.position += 1;
        let mut parts = vec![self.expression()?, self.side()?];
        if self.eat_word("else") {
            parts.push(if self.at_choice() {
                self.nested(Self::choice)?
            } else {
                self.side()?
            });
        }
        self.node(start, Kind::If(parts))
    }

    fn side(&mut self) -> Result<Expr> {
        if !self.opens('{') {
            return Err(self.expected("`{`").help(CHOICE_HELP));
        }
        self.group(Self::expression)
    }

    fn product(&mut self) -> Result<Expr> {
        self.chain(Self::signed)
    }

    /// Operands joined by `*` and `/`.
    pub fn chain(&mut self, operand: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let start = self.position;
        let first = operand(self)?;
        let mut rest = Vec::new();
        loop {
            let operator = match self.peek() {
                Some(Token::Punct { char: '*', .. }) => Operator::Multiply,
                Some(Token::Punct { char: '/', .. }) => Operator::Divide,
                Some(Token::Punct { char: '%', .. }) => {
                    return Err(self
                        .diagnostics
                        .error(self.here(), "`%` is not an operator")
                        .help("write `mod(a, b)` for a remainder"));
                }
                _ => break,
            };
            self.position += 1;
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        self.node(start, Kind::Product(Box::new(first), rest))
    }

    fn signed(&mut self) -> Result<Expr> {
        self.with_sign(Self::power)
    }

    pub fn with_sign(&mut self, operand: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let start = self.position;
        match self.peek() {
            Some(Token::Punct {
                char: char @ ('+' | '-'),
                ..
            }) => {
                self.position += 1;
                let inner = self.nested(|parser| parser.with_sign(operand))?;
                if *char == '+' {
                    return Ok(inner);
                }
                self.node(start, Kind::Negate(Box::new(inner)))
            }
            _ => operand(self),
        }
    }

    fn power(&mut self) -> Result<Expr> {
        let start = self.position;
        let mut base = self.primary()?;
        while self.eat("$") {
            let condition = self.condition()?;
            base = self.node(start, Kind::Guard(Box::new(base), Box::new(condition)))?;
        }
        if !self.eat("**") && !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.node(
            start,
            Kind::Product(Box::new(base), vec![(Operator::Power, exponent)]),
        )
    }

    /// What follows a `$`.
    pub fn condition(&mut self) -> Result<Expr> {
        let start = self.position;
        if !self.eat_not() {
            return self.primary();
        }
        self.primary()?;
        let site = self.since(start);
        self.diagnostics
            .error(site, "a condition with an operator needs parentheses")
            .help(format!("write `$({})`", self.source.quote(site)));
        Ok(Expr::error(site))
    }
}
