//! Expressions: their meaning, their unit, and how they depend on variables.

use super::Checker;
use super::class::Shape;
use super::fold::fold;

use super::unit::Measure;
use crate::diagnostics::{Reported, Result};
use crate::model::{Expr, Operator};
use crate::parse::syntax::{self, Kind};
use crate::source::Site;

pub(super) struct Typed {
    pub expr: Expr,
    pub site: Site,
    pub measure: Measure,
    pub shape: Shape,
}

impl Typed {
    pub(super) fn data(expr: Expr, site: Site, measure: Measure) -> Typed {
        Typed {
            expr,
            site,
            measure,
            shape: Shape::DATA,
        }
    }

    pub(super) fn measured(&self) -> (&Measure, Site) {
        (&self.measure, self.site)
    }
}

/// Stands for what was wrong. It is not a constant, so no check of values is made on it.
pub(super) fn placeholder() -> Expr {
    Expr::And(Vec::new())
}

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: &syntax::Expr) -> Typed {
        self.context.depth += 1;
        let checked = self.try_expr(expr);
        self.context.depth -= 1;
        checked.unwrap_or_else(|Reported| Typed::data(placeholder(), expr.site, Measure::Unknown))
    }

    /// An expression in a place where variables may not stand.
    pub(super) fn data(&mut self, expr: &syntax::Expr, place: &'static str) -> Typed {
        let outer = self.context.data_only.replace(place);
        let typed = self.expr(expr);
        self.context.data_only = outer;
        typed
    }

    pub(super) fn condition(&mut self, expr: &syntax::Expr) -> Expr {
        self.data(expr, "a condition").expr
    }

    /// Checks something under a condition that may keep indices within subsets.
    pub(super) fn restricted<T>(
        &mut self,
        condition: &syntax::Expr,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let restrictions = self.context.restrictions.len();
        self.restrict(condition);
        let result = inside(self);
        self.context.restrictions.truncate(restrictions);
        result
    }

    fn try_expr(&mut self, expr: &syntax::Expr) -> Result<Typed> {
        let site = expr.site;
        let logical = |expr: Expr| Typed::data(expr, site, Measure::Count);
        Ok(match &expr.kind {
            Kind::Number { value, .. } => Typed::data(Expr::Number(*value), site, Measure::Unknown),
            Kind::Use(used) => self.used(used, site)?,
            Kind::If(parts) => self.choice(parts, site)?,
            Kind::Negate(inner) => {
                let inner = self.part_of(site, inner);
                Typed {
                    expr: Expr::Negate(inner.expr.into()),
                    site,
                    ..inner
                }
            }
            Kind::Sum(first, rest) => {
                let mut parts = vec![self.part_of(site, first)];
                for (sign, part) in rest {
                    let part = self.part_of(site, part);
                    parts.push(if sign.minus && !sign.doubled {
                        Typed {
                            expr: Expr::Negate(part.expr.into()),
                            ..part
                        }
                    } else {
                        part
                    });
                }
                let (measure, mut shape) = self.alike(&parts);
                let varying = parts.iter().filter(|part| part.shape.degree > 0).count();
                if self.context.ratio == Some(site) && self.context.has_ratio && varying > 1 {
                    self.context.has_ratio = false;
                    shape = self.raise(shape, Shape::BEYOND, site, "adds variables to a ratio");
                }
                Typed {
                    expr: Expr::Add(parts.into_iter().map(|part| part.expr).collect()),
                    site,
                    measure,
                    shape,
                }
            }
            Kind::Product(first, rest) => self.product(first, rest, site),
            Kind::Guard(value, condition) => self.restricted(condition, |checker| {
                let (value, condition) = (checker.expr(value), checker.condition(condition));
                Typed {
                    expr: Expr::Guard {
                        value: value.expr.into(),
                        condition: condition.into(),
                    },
                    site,
                    ..value
                }
            }),
            Kind::Not(inner) => logical(Expr::Not(self.condition(inner).into())),
            Kind::And(parts) => logical(Expr::And(self.restricted(expr, |checker| {
                parts.iter().map(|part| checker.condition(part)).collect()
            }))),
            Kind::Or(parts) => logical(Expr::Or(
                parts.iter().map(|part| self.condition(part)).collect(),
            )),
            Kind::Compare(first, rest) => logical(self.comparisons(first, rest)?),
            Kind::Text(text) => {
                return Err(self
                    .error(site, format!("the label `\"{text}\"` is not a number"))
                    .help(
                        "a label stands as an index, `price(\"corn\")`, or beside one, `crop == \
                         \"corn\"`",
                    ));
            }
            Kind::In(names) => {
                return Err(self
                    .error(site, "`in` names an index of a head or a sum")
                    .help(format!(
                        "to test membership, write `{}({})`",
                        names.1.text, names.0.text
                    )));
            }
            Kind::Within(..) => {
                return Err(self
                    .error(site, "`in` says which set a lag or lead steps in")
                    .help("it stands in an index, as in `stock(t - 1 in week0)`"));
            }
            Kind::Star => return Err(self.misplaced_star(site)),
            Kind::Tuple(_) => {
                return Err(self
                    .error(site, "expected one number, found a list")
                    .help("a tuple stands in a domain, as in `sum((i, j), …)`"));
            }
            Kind::Error => return Err(Reported),
        })
    }

    /// A part of a sum or negation, which may be a ratio if the whole may.
    fn part_of(&mut self, whole: Site, part: &syntax::Expr) -> Typed {
        let ratio = self.context.ratio;
        if ratio == Some(whole) {
            self.context.ratio = Some(part.site);
        }
        let part = self.expr(part);
        self.context.ratio = ratio;
        part
    }

    /// The unit and shape of things that are added, or of which one is picked.
    pub(super) fn alike(&mut self, parts: &[Typed]) -> (Measure, Shape) {
        (
            self.common_unit(parts.iter().map(Typed::measured)),
            parts
                .iter()
                .fold(Shape::DATA, |shape, part| shape.with(part.shape)),
        )
    }

    fn product(
        &mut self,
        first: &syntax::Expr,
        rest: &[(Operator, syntax::Expr)],
        whole: Site,
    ) -> Typed {
        let mut ratios = usize::from(self.context.ratio == Some(whole));
        let mut left = self.expr(first);
        for (operator, right) in rest {
            let right = self.expr(right);
            let (site, both) = (first.site.to(right.site), left.shape.with(right.shape));
            let (measure, shape) = match operator {
                Operator::Multiply => (
                    left.measure.times(&right.measure, 1.0),
                    self.product_shape(left.shape, right.shape, site),
                ),
                Operator::Divide => {
                    let is_fraction = right.shape.degree == 1
                        && left.shape.degree <= 1
                        && std::mem::take(&mut ratios) > 0;
                    self.context.has_ratio |= is_fraction;
                    let shape = if right.shape.degree == 0 || is_fraction {
                        both
                    } else {
                        self.raise(both, Shape::BEYOND, site, "divides by a variable")
                    };
                    (left.measure.times(&right.measure, -1.0), shape)
                }
                Operator::Power => {
                    let exponent = fold(&right.expr);
                    let degree = match exponent {
                        _ if both.degree == 0 => 0,
                        Some(1.0) => left.shape.degree,
                        Some(2.0) => left.shape.squared_degree(),
                        _ => Shape::BEYOND,
                    };
                    (
                        exponent.map_or(Measure::Unknown, |exponent| {
                            Measure::Count.times(&left.measure, exponent)
                        }),
                        self.raise(both, degree, site, "has a variable in a power"),
                    )
                }
            };
            left = Typed {
                expr: Expr::Binary(*operator, left.expr.into(), right.expr.into()),
                site,
                measure,
                shape,
            };
        }
        Typed {
            site: whole,
            ..left
        }
    }
}
