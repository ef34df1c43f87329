//! Objectives and equations.

use super::Checker;
use super::domain::Opened;
use super::expr::placeholder;
use super::members::Written;
use super::names::Head;
use super::unit::Measure;
use crate::diagnostics::{Reported, Result};
use crate::model::{Argument, Constraint, Definition, Expr, IndexId, Reference, Relation, Row};
use crate::parse::syntax::{self, Kind, Statement};

pub(super) const END: &str = "an end of a two-sided row";

impl Checker<'_> {
    pub(super) fn objective(
        &mut self,
        statement: &Statement,
        maximize: bool,
        value: &syntax::Expr,
    ) {
        let (head, name) = (
            self.scalar_head(statement, "an objective"),
            &statement.head.name,
        );
        let (value, unit) = if let Kind::Compare(_, rest) = &value.kind {
            self.error(
                rest[0].0.site,
                "an objective is an expression, without a relation",
            )
            .help(format!(
                "write only what is to be optimised; a report reads its value as `{}.l`",
                name.text
            ));
            (placeholder(), None)
        } else {
            self.context.ratio = Some(value.site);
            let value = self.expr(value);
            let unit = self.settle_unit(statement, value.measured());
            (value.expr, unit)
        };
        if self.is_new(name) {
            let help = "each objective is a variant of `Objective`; rename one of them";
            let variant = self.variant("objective", name, "Unnamed", help);
            self.declare(
                statement,
                head,
                Definition::Objective {
                    variant,
                    maximize,
                    value,
                },
                unit,
            );
        }
    }

    pub(super) fn equation(
        &mut self,
        statement: &Statement,
        body: &syntax::Expr,
        switch: Option<&syntax::Expr>,
    ) {
        let ((head, leads), mut measure) =
            (self.head_with_leads(&statement.head), Measure::Unknown);
        let logic = body.call().filter(|(name, _)| {
            matches!(name.text.as_str(), "either" | "at_least" | "sos1" | "sos2")
                && !self.names.contains_key(&name.text)
        });
        let constraint = match (logic, switch) {
            (Some((name, _)), Some(switch)) => Err(self
                .error(
                    switch.site,
                    format!("`if` switches one row, not `{}`", name.text),
                )
                .help("state the rows one by one")),
            (Some((name, arguments)), None) => {
                self.needs_integers(name.site, &format!("`{}`", name.text));
                Ok(self.logic(&name.text, arguments))
            }
            (None, _) => {
                let (row, switch) = (
                    self.row(body),
                    switch.map(|switch| self.switch(switch)).transpose(),
                );
                row.and_then(|(row, unit)| {
                    measure = unit;
                    Ok(match switch? {
                        Some((switch, on)) => Constraint::Indicator { row, switch, on },
                        None => Constraint::Row(row),
                    })
                })
            }
        };
        let what = format!("the equation `{}`", statement.head.name.text);
        self.warn_ignored(
            0,
            &what,
            "the same row is made once for each member; use the index or remove it from the head",
        );
        let unit = self.settle_unit(statement, (&measure, body.site));
        let broken = Constraint::Row(Row::Single {
            left: placeholder(),
            relation: Relation::Equal,
            right: placeholder(),
        });
        if let Some(id) = self.declare(
            statement,
            head,
            Definition::Equation(constraint.unwrap_or(broken)),
            unit,
        ) {
            self.model.symbols[id.0].leads = leads;
        }
    }

    /// In `growth(t + 1)`, the rows run over `t` and are named for the lead. Each lead gets a dimension of its own.
    fn head_with_leads(&mut self, written: &syntax::Head) -> (Head, Vec<(IndexId, Argument)>) {
        let mut opened = Opened::default();
        written
            .items
            .iter()
            .for_each(|item| self.open(item.shifted().unwrap_or(item), &mut opened));
        opened.conditions.extend(&written.conditions);
        let (mut head, mut leads) = (self.close_head(written, opened), Vec::new());
        let items = Vec::from_iter(written.items.iter().filter(|item| item.shifted().is_some()));
        for item in &items {
            if let Ok([Written::Member(lead @ Argument::Shifted { within, .. }, index)]) =
                self.written(item).as_deref()
            {
                let name = self.model.index(*index).name.clone();
                let dimension = self.new_index(&name, *within);
                head.domain
                    .indices
                    .iter_mut()
                    .filter(|own| *own == index)
                    .for_each(|own| *own = dimension);
                leads.push((dimension, lead.clone()));
            }
        }
        let is_shifted =
            |index: &IndexId| leads.iter().any(|(_, lead)| lead.index() == Some(*index));
        let mut offsets = leads
            .iter()
            .zip(items)
            .filter_map(|((_, lead), item)| Some((lead.offset()?, item)));
        if let Some((_, item)) =
            offsets.find(|(offset, _)| offset.free_indices().iter().any(is_shifted))
        {
            self.error(item.site, "this lead depends on an index that is itself shifted, so two rows could get one name")
                .help("name the row for the plain index");
        }
        (head, leads)
    }

    fn row(&mut self, written: &syntax::Expr) -> Result<(Row, Measure)> {
        let Kind::Compare(first, rest) = &written.kind else {
            let help = if matches!(written.kind, Kind::If(_)) {
                "`if` chooses between numbers; a row that holds only sometimes has its condition in the head: `name(…)$(…).. …`"
            } else if matches!(written.kind, Kind::And(_) | Kind::Or(_)) {
                "give each row its own equation, or write `either(row, row)`"
            } else {
                "add `<=`, `>=` or `==` and a right-hand side"
            };
            return Err(if written.is_error() {
                Reported
            } else {
                self.error(written.site, "expected a row: two sides and a relation")
                    .help(help)
            });
        };
        let mut is_sound = true;
        for (comparison, _) in rest {
            let help = match comparison.relation {
                Relation::Less => {
                    "write `<=`; where both sides are whole numbers, also take 1 from the right"
                }
                Relation::Greater => {
                    "write `>=`; where both sides are whole numbers, also add 1 to the right"
                }
                Relation::Unequal => "for integers, write `either(a <= b - 1, a >= b + 1)`",
                _ => continue,
            };
            let operator = self.quote(comparison.site);
            self.error(
                comparison.site,
                format!("a row's relation is `<=`, `>=` or `==`, not `{operator}`"),
            )
            .help(help);
            is_sound = false;
        }
        match &rest[..] {
            [(comparison, right)] => {
                let (left, right) = (self.expr(first), self.expr(right));
                let measure = self.common_unit([left.measured(), right.measured()]);
                Ok((
                    Row::Single {
                        left: left.expr,
                        relation: comparison.relation,
                        right: right.expr,
                    },
                    measure,
                ))
            }
            [(one, body), (other, last)]
                if one.relation == other.relation && one.relation != Relation::Equal =>
            {
                let (first, body, last) =
                    (self.data(first, END), self.expr(body), self.data(last, END));
                let measure =
                    self.common_unit([body.measured(), first.measured(), last.measured()]);
                let (lower, upper) = if one.relation == Relation::AtMost {
                    (first, last)
                } else {
                    (last, first)
                };
                Ok((
                    Row::Between {
                        lower: lower.expr,
                        body: body.expr,
                        upper: upper.expr,
                    },
                    measure,
                ))
            }
            _ if !is_sound => Err(Reported),
            _ => Err(self
                .error(
                    rest[rest.len() - 1].0.site,
                    "a row has one relation, or two that point the same way",
                )
                .help("write `lower <= expression <= upper`")),
        }
    }

    fn logic(&mut self, word: &str, arguments: &[syntax::Expr]) -> Constraint {
        if let Some(width) = word.strip_prefix("sos") {
            let members = self.list(arguments, &mut |checker, member| {
                checker.lone_variable(
                    member,
                    "a member of a special ordered set",
                    "define a variable for it by an equation",
                )
            });
            return Constraint::Sos {
                width: if width == "1" { 1 } else { 2 },
                members,
            };
        }
        let (count, rows) = match arguments {
            [count, rows @ ..]
                if word == "at_least"
                    && !rows.is_empty()
                    && !matches!(count.kind, Kind::Compare(..)) =>
            {
                (self.data(count, "a count").expr, rows)
            }
            [first, ..] if word == "at_least" => {
                self.error(first.site, "`at_least` takes a count, and then rows")
                    .help("write `at_least(2, row, row, row)`");
                (placeholder(), &[][..])
            }
            _ => (Expr::Number(1.0), arguments),
        };
        Constraint::AtLeast {
            count,
            rows: self.list(rows, &mut |checker, row| Ok(checker.row(row)?.0)),
        }
    }

    fn lone_variable(
        &mut self,
        written: &syntax::Expr,
        role: &str,
        help: &str,
    ) -> Result<Reference> {
        let mut expr = self.expr(written).expr;
        expr.write_out();
        match expr {
            Expr::Variable(reference) => Ok(reference),
            other if other.any(&|inner| *inner == placeholder()) => Err(Reported),
            _ => {
                let found = self.quote(written.site);
                Err(self
                    .error(
                        written.site,
                        format!("{role} is one variable, but this is `{found}`"),
                    )
                    .help(help))
            }
        }
    }

    /// The binary variable after `if`, and whether the row holds when it is 1.
    fn switch(&mut self, written: &syntax::Expr) -> Result<(Reference, bool)> {
        let (variable, on) = match &written.kind {
            Kind::Not(inner) => (&**inner, false),
            Kind::Compare(left, rest) => match (
                &rest[..],
                rest[0].1.label().as_ref().map(|label| label.text.as_str()),
            ) {
                ([(comparison, _)], Some(value @ ("0" | "1")))
                    if comparison.relation == Relation::Equal =>
                {
                    (&**left, value == "1")
                }
                _ => {
                    return Err(self
                        .error(written.site, "what follows `if` is one binary variable")
                        .help(
                            "write `if b` or `if not b`; a condition on data is written with `$` \
                             in the head",
                        ));
                }
            },
            _ => (written, true),
        };
        let reference = self.lone_variable(
            variable,
            "what follows `if`",
            "name a binary variable; a condition on data is written with `$` in the head",
        )?;
        let symbol = self.model.symbol(reference.symbol);
        if self.notes[reference.symbol.0].may_be_binary {
            return Ok((reference, on));
        }
        let (name, signature) = (symbol.name.clone(), self.signature(reference.symbol));
        Err(self
            .error(
                variable.site,
                format!("`{name}` switches a row, so it must be binary"),
            )
            .help(format!("declare `var {signature} binary;`")))
    }
}
