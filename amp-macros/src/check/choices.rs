//! `if`, `all` and `any`. Each becomes the conditions and sums that would be written without it, so
//! that it is planned as those are.

use super::Checker;
use super::expr::Typed;
use super::unit::Measure;
use crate::diagnostics::{Reported, Result};
use crate::model::{Aggregate, Expr, Relation};
use crate::parse::syntax::{self, Name};
use crate::source::Site;

/// The condition that holds where this one fails, in a form that can drive a loop if there is one.
fn opposite(condition: Expr) -> Expr {
    match condition {
        Expr::Not(inner) => *inner,
        Expr::Or(parts) => Expr::And(parts.into_iter().map(opposite).collect()),
        Expr::Compare(relation, left, right) => {
            let relation = match relation {
                Relation::Less => Relation::AtLeast,
                Relation::AtMost => Relation::Greater,
                Relation::Equal => Relation::Unequal,
                Relation::Unequal => Relation::Equal,
                Relation::AtLeast => Relation::Less,
                Relation::Greater => Relation::AtMost,
            };
            Expr::Compare(relation, left, right)
        }
        other => Expr::Not(other.into()),
    }
}

impl Checker<'_> {
    pub(super) fn choice(&mut self, parts: &[syntax::Expr], site: Site) -> Result<Typed> {
        let [condition, sides @ ..] = parts else {
            return Err(Reported);
        };
        let (holds, mut checked) = self.restricted(condition, |checker| {
            (
                checker.condition(condition),
                Vec::from_iter(sides.first().map(|side| checker.expr(side))),
            )
        });
        checked.extend(sides.get(1).map(|side| self.expr(side)));
        let (measure, shape) = self.alike(&checked);
        let mut sides = checked.into_iter().map(|side| side.expr);
        let expr = match (sides.next().ok_or(Reported)?, sides.next()) {
            (value, None | Some(Expr::Number(0.0))) => value.guarded(holds),
            (value, Some(otherwise)) => {
                self.grow(holds.weight(), site)?;
                Expr::Add(vec![
                    value.guarded(holds.clone()),
                    otherwise.guarded(Expr::Not(holds.into())),
                ])
            }
        };
        Ok(Typed {
            expr,
            site,
            measure,
            shape,
        })
    }

    /// `any` counts the members that pass, and `all` those that fail.
    pub(super) fn quantifier(
        &mut self,
        name: &Name,
        arguments: &[syntax::Expr],
        site: Site,
    ) -> Result<Typed> {
        let (items, condition) = self.split_domain(name, arguments)?;
        if items.iter().any(syntax::Expr::is_error) {
            return Err(Reported);
        }
        let (mut domain, holds) = self.within(items, &format!("this `{}`", name.text), |checker| {
            checker.condition(condition)
        });
        let is_all = name.text == "all";
        domain.require(if is_all { opposite(holds) } else { holds });
        let count = Expr::Aggregate(Aggregate::Sum, domain, Expr::Number(1.0).into());
        let exists = Expr::Compare(Relation::Greater, count.into(), Expr::Number(0.0).into());
        Ok(Typed::data(
            if is_all {
                Expr::Not(exists.into())
            } else {
                exists
            },
            site,
            Measure::Count,
        ))
    }
}
