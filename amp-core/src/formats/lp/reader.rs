//! The sections of an LP file.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::tokens::{Section, Token, Tokens};
use crate::formats::source::{LineError, bound, coefficient, quoted};
use crate::problem::ProblemBuilder;
use crate::problem::builder::Bounded;
use crate::{Problem, Sense};

type Step<T = ()> = Result<T, LineError>;

pub(in crate::formats) fn read(text: &str) -> Step<ProblemBuilder> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        problem: Problem::builder(Sense::Minimize),
        columns: HashMap::new(),
        labels: HashSet::new(),
        semicontinuous: BTreeMap::new(),
    };
    reader.objective()?;
    reader.sections()?;
    reader.finish(text)
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    problem: ProblemBuilder,
    columns: HashMap<&'a str, usize>,
    labels: HashSet<&'a str>,
    /// The line of each such column.
    semicontinuous: BTreeMap<usize, usize>,
}

#[derive(Default)]
struct Expression {
    terms: Vec<(usize, f64)>,
    constant: f64,
}

impl<'a> Reader<'a> {
    fn error(&self, cause: impl Into<String>) -> LineError {
        LineError {
            line: self.tokens.line,
            cause: cause.into(),
        }
    }

    fn fault_behind(&self, cause: impl Into<String>) -> LineError {
        LineError {
            line: self.tokens.previous_line,
            cause: cause.into(),
        }
    }

    fn expected(&self, what: &str) -> LineError {
        match self.tokens.peek() {
            Token::Finish => self.error(format!(
                "expected {what}, but the file ends; it may have been cut short"
            )),
            _ => self.error(format!(
                "expected {what}, found {}",
                quoted(self.tokens.text.trim_end())
            )),
        }
    }

    fn objective(&mut self) -> Step {
        let Token::Section(Section::Objective(sense)) = self.tokens.peek() else {
            return Err(self.expected("`Minimize` or `Maximize`, as a CPLEX LP file starts"));
        };
        self.problem.sense = sense;
        self.tokens.advance();
        if let Token::Label(name) = self.tokens.peek() {
            self.problem.objective_name = name.into();
            self.tokens.advance();
        }
        let objective = self.expression(true)?;
        self.problem.offset = objective.constant;
        for (column, value) in objective.terms {
            self.problem.cost[column] += value;
        }
        Ok(())
    }

    fn sections(&mut self) -> Step {
        let mut section = None;
        loop {
            match (self.tokens.peek(), section) {
                (Token::Section(Section::End), _) => return Ok(()),
                (Token::Section(Section::Objective(_)), _) => {
                    return Err(self.error("a file has only one objective"));
                }
                (Token::Section(next), _) => {
                    section = Some(next);
                    self.tokens.advance();
                }
                (Token::Finish, _) => return Err(self.expected("`End`")),
                (_, None) => {
                    return Err(self.expected("`+`, `-` or a heading such as `Subject To`"));
                }
                (_, Some(Section::Rows)) => self.row()?,
                (_, Some(Section::Bounds)) => self.bounds()?,
                (_, Some(Section::Unsupported)) => {
                    return Err(self
                        .error("special ordered sets and general constraints are not supported"));
                }
                (_, Some(list)) => self.listed(list)?,
            }
        }
    }

    fn column(&mut self) -> Step<usize> {
        let Token::Name(name) = self.tokens.peek() else {
            return Err(self.expected("a variable"));
        };
        // A typeset minus or `≤` would otherwise pass for a variable.
        if let Some(symbol) = name
            .chars()
            .find(|c| "−–—≤≥×".contains(*c) || c.is_control())
        {
            return Err(self.error(format!(
                "{symbol:?} has no meaning here; signs are written +, -, <= and >="
            )));
        }
        self.tokens.advance();
        Ok(*self
            .columns
            .entry(name)
            .or_insert_with(|| self.problem.column(name, 0.0, 0.0..)))
    }

    /// The product of the signs that come next, if there are any.
    fn signs(&mut self) -> Option<f64> {
        let mut product = None;
        while let Token::Sign(sign @ ('+' | '-')) = self.tokens.peek() {
            product = Some(product.unwrap_or(1.0) * if sign == '-' { -1.0 } else { 1.0 });
            self.tokens.advance();
        }
        product
    }

    fn number(&mut self, parse: fn(&str) -> Result<f64, String>) -> Step<Option<f64>> {
        let Token::Number(text) = self.tokens.peek() else {
            return Ok(None);
        };
        let value = parse(text).map_err(|cause| self.error(cause))?;
        self.tokens.advance();
        Ok(Some(value))
    }

    fn side(&mut self) -> Step<f64> {
        let sign = self.signs().unwrap_or(1.0);
        Ok(sign
            * self
                .number(bound)?
                .ok_or_else(|| self.expected("a number"))?)
    }

    fn relation(&mut self) -> Option<char> {
        let Token::Relation(relation) = self.tokens.peek() else {
            return None;
        };
        self.tokens.advance();
        Some(relation)
    }

    /// A number and a relation at the start of a row or bound, turned to read from the other side.
    fn leading_side(&mut self) -> Option<(char, f64)> {
        let start = self.tokens.clone();
        let side = self.side().ok().and_then(|side| match self.relation()? {
            '<' => Some(('>', side)),
            '>' => Some(('<', side)),
            equal => Some((equal, side)),
        });
        if side.is_none() {
            self.tokens = start;
        }
        side
    }

    /// Applies the side before, if any, and the side after, which may be left out if there is one before.
    fn sides(&mut self, before: Option<(char, f64)>, constant: f64, bounds: &mut Bounded) -> Step {
        let after = match self.relation() {
            Some(relation) => Some((relation, self.side()?)),
            None if before.is_some() => None,
            None => return Err(self.expected("`<=`, `>=` or `=`, or a sign before the next term")),
        };
        if before
            .zip(after)
            .is_some_and(|(a, b)| !matches!((a.0, b.0), ('<', '>') | ('>', '<')))
        {
            return Err(self.fault_behind("both relations must be `<=`, or both `>=`"));
        }
        for (relation, side) in before.into_iter().chain(after) {
            if relation != '<' {
                bounds.lower = side - constant;
            }
            if relation != '>' {
                bounds.upper = side - constant;
            }
        }
        bounds.check().map_err(|cause| self.fault_behind(cause))
    }

    fn expression(&mut self, is_objective: bool) -> Step<Expression> {
        let mut expression = Expression::default();
        let starts = matches!(
            self.tokens.peek(),
            Token::Name(_) | Token::Number(_) | Token::Sign('[')
        );
        let mut next = self.signs().or(starts.then_some(1.0));
        while let Some(sign) = next {
            if self.tokens.peek() == Token::Sign('[') {
                if !is_objective {
                    return Err(self.error("quadratic rows are not supported"));
                }
                self.products(sign)?;
            } else {
                match self.number(coefficient)? {
                    Some(value) if !matches!(self.tokens.peek(), Token::Name(_)) => {
                        expression.constant += sign * value
                    }
                    value => expression
                        .terms
                        .push((self.column()?, sign * value.unwrap_or(1.0))),
                }
            }
            next = self.signs();
        }
        Ok(expression)
    }

    /// `[ 2 x^2 + 3 x * y ] / 2`.
    fn products(&mut self, outer: f64) -> Step {
        self.tokens.advance();
        let mut first_term = true;
        while !self.tokens.eat(Token::Sign(']')) {
            let sign = self
                .signs()
                .or(first_term.then_some(1.0))
                .ok_or_else(|| self.expected("`+`, `-` or `]`"))?;
            let value = outer * sign * self.number(coefficient)?.unwrap_or(1.0);
            let first = self.column()?;
            let second = if self.tokens.eat(Token::Sign('*')) {
                self.column()?
            } else if self.tokens.eat(Token::Sign('^')) && self.number(coefficient)? == Some(2.0) {
                first
            } else {
                return Err(
                    self.fault_behind("a term in brackets is a square `x^2` or a product `x * y`")
                );
            };
            let entry = if first == second { value } else { value / 2.0 };
            self.problem
                .hessian
                .push((first.min(second), first.max(second), entry));
            first_term = false;
        }
        if self.tokens.eat(Token::Sign('/')) && self.number(coefficient)? == Some(2.0) {
            return Ok(());
        }
        Err(self.fault_behind("the quadratic part of an objective ends in `] / 2`"))
    }

    fn row(&mut self) -> Step {
        let mut name = "";
        if let Token::Label(label) = self.tokens.peek() {
            if !self.labels.insert(label) {
                return Err(self.error(format!("the row {} is given twice", quoted(label))));
            }
            name = label;
            self.tokens.advance();
        }
        let before = self.leading_side();
        let expression = self.expression(false)?;
        let mut bounds = Bounded::new(if name.is_empty() { "the row" } else { name }.into(), ..);
        self.sides(before, expression.constant, &mut bounds)?;
        // Read on, `x <= 2 y` would end at the 2 and give the `y` to the next row.
        if self.tokens.line == self.tokens.previous_line
            && !matches!(self.tokens.peek(), Token::Label(_) | Token::Finish)
        {
            return Err(self.expected("the end of the row, whose right-hand side is one number"));
        }
        self.problem
            .row(name, bounds.lower..=bounds.upper, expression.terms);
        Ok(())
    }

    fn bounds(&mut self) -> Step {
        let before = self.leading_side();
        let column = self.column()?;
        let mut bounds = self.problem.columns[column].clone();
        if matches!(self.tokens.peek(), Token::Name(word) if before.is_none() && word.eq_ignore_ascii_case("free"))
        {
            (bounds.lower, bounds.upper) = (f64::NEG_INFINITY, f64::INFINITY);
            self.tokens.advance();
        } else {
            self.sides(before, 0.0, &mut bounds)?;
        }
        self.problem.columns[column] = bounds;
        Ok(())
    }

    fn listed(&mut self, section: Section) -> Step {
        let column = self.column()?;
        if section == Section::Semicontinuous {
            self.semicontinuous
                .insert(column, self.tokens.previous_line);
            return Ok(());
        }
        self.problem.integer(column);
        if section == Section::Binaries {
            let bounds = &mut self.problem.columns[column];
            (bounds.lower, bounds.upper) = (bounds.lower.max(0.0), bounds.upper.min(1.0));
        }
        Ok(())
    }

    fn finish(mut self, text: &str) -> Step<ProblemBuilder> {
        // GLPK and amp give the name in a comment, and GLPK the objective's constant as well.
        for comment in text
            .lines()
            .filter_map(|line| line.trim().strip_prefix("\\* ")?.strip_suffix(" *\\"))
        {
            if let Some(name) = comment.strip_prefix("Problem: ") {
                self.problem.name = name.into();
            } else if let Some(Ok(constant)) =
                comment.strip_prefix("constant term = ").map(coefficient)
            {
                self.problem.offset += constant;
            }
        }
        for (index, row) in self
            .problem
            .rows
            .iter_mut()
            .enumerate()
            .filter(|(_, row)| row.name.is_empty())
        {
            row.name = format!("c{}", index + 1);
            while self.labels.contains(&*row.name) {
                row.name.push('_');
            }
        }
        for (column, line) in self.semicontinuous {
            self.problem
                .semicontinuous(column)
                .map_err(|cause| LineError { line, cause })?;
        }
        self.problem.remove_stand_ins();
        Ok(self.problem)
    }
}
