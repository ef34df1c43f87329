//! Sizes, and the ranges that they end.

use super::Checker;
use super::expr::placeholder;
use super::fold::fold;
use super::unknown::Wanted;
use crate::diagnostics::{Lint, Reported, Result};
use crate::model::{Definition, Expr};
use crate::parse::LONGEST_LISTED_RANGE;
use crate::parse::syntax::{self, Key, Members, Name, Statement};
use crate::source::{Site, Token};

/// Whether this is arithmetic on numbers and sizes, and so known before any set is.
pub(super) fn is_of_sizes(expr: &Expr) -> bool {
    !expr.any(&|inner| {
        inner.reference().is_some()
            || matches!(
                inner,
                Expr::Ord(..)
                    | Expr::Val(_)
                    | Expr::Card(_)
                    | Expr::Same(..)
                    | Expr::Aggregate(..)
                    | Expr::Piecewise { .. }
            )
    })
}

/// A range whose ends are expressions.
pub(super) enum Range {
    /// They came to integers, or were wrong.
    Fixed(Members),
    Sized(Box<[Expr; 2]>),
}

impl Checker<'_> {
    pub(super) fn size(&mut self, statement: &Statement) {
        if let Some(unit) = &statement.head.unit {
            self.error(unit.site, "a size has no unit")
                .help("remove it");
        }
        let head = self.scalar_head(statement, "a size");
        self.declare(statement, head, Definition::Size, None);
    }

    pub(super) fn of_sizes(&mut self, written: &syntax::Expr, place: &'static str) -> Result<Expr> {
        if let Some(name) = written.shifted().unwrap_or(written).name() {
            self.resolve(name, Wanted::Size)?;
        }
        let mut number = self.data(written, place).expr;
        number.write_out();
        if number.any(&|inner| *inner == placeholder()) {
            return Err(Reported);
        } else if is_of_sizes(&number) {
            return Ok(number);
        }
        let found = self.quote(written.site);
        let name = written.name().map_or("n", |name| &name.text);
        Err(self.error(written.site, format!("{place} is made of integers and sizes, but this is `{found}`")).help(format!(
            "declare `size {name};` for a number that is given at run time, or `let {name} = …;` for a fixed one"
        )))
    }

    pub(super) fn range(
        &mut self,
        first: &syntax::Expr,
        last: &syntax::Expr,
        is_inclusive: bool,
    ) -> Range {
        let (site, broken) = (
            first.site.to(last.site),
            Range::Fixed(Members::Listed {
                keys: Vec::new(),
                complete: false,
            }),
        );
        let [Ok(first), Ok(last)] =
            [first, last].map(|end| self.of_sizes(end, "the end of a range"))
        else {
            return broken;
        };
        let last = if is_inclusive {
            last
        } else {
            Expr::Add(vec![last, Expr::Number(-1.0)])
        };
        let is_integer = |end: f64| end == f64::from(end as i32);
        match (fold(&first), fold(&last)) {
            (Some(first), Some(last)) if is_integer(first) && is_integer(last) && first <= last => {
                Range::Fixed(Members::Range {
                    first: first as i64,
                    last: last as i64,
                    site,
                })
            }
            (Some(first), Some(last)) => {
                self.error(site, format!("this range would run from {first} to {last}"))
                    .help("its ends are integers, the smaller first");
                broken
            }
            _ => Range::Sized(Box::new([first, last])),
        }
    }

    /// In AMPL `1..12` has twelve members. One who means eleven rarely counts from 1.
    pub(super) fn warn_of_half_open_range(&mut self, statement: &Statement) {
        let tokens = &self.source.tokens[statement.site.start..statement.site.end];
        let is =
            |token: &Token, sign: char| matches!(token, Token::Punct { char, .. } if *char == sign);
        let is_one = |token: &Token| matches!(token, Token::Number(digits) if digits == "1");
        let is_half_open = |range: &[Token]| {
            !is(&range[0], '-')
                && !is(&range[0], '+')
                && is_one(&range[1])
                && is(&range[2], '.')
                && is(&range[3], '.')
                && !is(&range[4], '=')
        };
        let goes_one_further = matches!(tokens, [.., plus, one] if is(plus, '+') && is_one(one));
        if let Some(at) = tokens
            .windows(5)
            .position(is_half_open)
            .filter(|_| !goes_one_further)
        {
            let site = Site::token(statement.site.start + at + 1);
            self.warn(
                Lint::HalfOpenRange,
                site,
                "this range counts from 1, and leaves out its end".into(),
                "write `..=` to include the end",
            );
        }
    }

    /// The keys that are written for a set, and whether they are all.
    pub(super) fn listed_keys(&mut self, members: &Members) -> (Vec<Key>, bool) {
        match *members {
            Members::Listed { ref keys, complete } => (keys.clone(), complete),
            Members::Range { first, last, site } if last.abs_diff(first) < LONGEST_LISTED_RANGE => {
                let key = |number: i64| Key {
                    labels: vec![Name {
                        text: number.to_string(),
                        site,
                    }],
                    site,
                };
                ((first..=last).map(key).collect(), true)
            }
            Members::Range { site, .. } => {
                self.error(
                    site,
                    format!("this lists more than {LONGEST_LISTED_RANGE} members"),
                )
                .help("define the subset by a condition on `val(t)`");
                (Vec::new(), false)
            }
            _ => (Vec::new(), false),
        }
    }
}
