//! What runs over a domain or a list: `sum` and its kin, `each`, and the points of `piecewise`.

use super::Checker;
use super::class::Shape;
use super::expr::Typed;
use super::unit::Measure;
use crate::diagnostics::{Reported, Result};
use crate::model::{Aggregate, Each, Expr, IndexDomain};
use crate::parse::syntax::{self, Kind, Name};
use crate::source::Site;

impl Checker<'_> {
    pub(super) fn is_domain(&mut self, expr: &syntax::Expr) -> bool {
        match &expr.kind {
            Kind::Guard(inner, _) => self.is_domain(inner),
            Kind::In(_) | Kind::Tuple(_) => true,
            _ => expr
                .name()
                .is_some_and(|name| self.find_set(&name.text).is_some()),
        }
    }

    /// The domain and the body of `name(domain, body)`.
    pub(super) fn split_domain<'e>(
        &mut self,
        name: &Name,
        arguments: &'e [syntax::Expr],
    ) -> Result<(&'e [syntax::Expr], &'e syntax::Expr)> {
        let word = &name.text;
        match arguments {
            [_, body] => Ok((&arguments[..1], body)),
            _ if arguments.iter().any(syntax::Expr::is_error) => Err(Reported),
            [first, .., last, body] => {
                let (site, indices) = (
                    first.site.to(last.site),
                    self.quote(first.site.to(last.site)),
                );
                self.error(site, "several indices go in one pair of parentheses")
                    .help(format!("write `{word}(({indices}), …)`"));
                Ok((&arguments[..arguments.len() - 1], body))
            }
            _ => Err(self
                .error(
                    name.site,
                    format!("`{word}` takes a domain and an expression"),
                )
                .help(format!("write `{word}(i, …)`"))),
        }
    }

    pub(super) fn aggregate(
        &mut self,
        aggregate: Aggregate,
        name: &Name,
        arguments: &[syntax::Expr],
        site: Site,
    ) -> Result<Typed> {
        // A domain that could not be parsed may have controlled anything.
        let (items, body) = self.split_domain(name, arguments)?;
        if items.iter().any(syntax::Expr::is_error) {
            return Err(Reported);
        }
        let (domain, body) = self.within(items, &format!("this `{}`", name.text), |checker| {
            checker.expr(body)
        });
        let (measure, shape) = match aggregate {
            Aggregate::Product if body.shape.degree == 1 && body.shape.binary => {
                (Measure::Unknown, body.shape)
            }
            Aggregate::Product => (
                Measure::Unknown,
                self.raise(
                    body.shape,
                    Shape::BEYOND * body.shape.degree,
                    site,
                    "multiplies variables",
                ),
            ),
            _ => (body.measure, body.shape),
        };
        Ok(Typed {
            expr: Expr::Aggregate(aggregate, domain, body.expr.into()),
            site,
            measure,
            shape,
        })
    }

    /// A list whose items may be `each(domain, item)`.
    pub(super) fn list<T>(
        &mut self,
        items: &[syntax::Expr],
        check: &mut impl FnMut(&mut Self, &syntax::Expr) -> Result<T>,
    ) -> Vec<Each<T>> {
        items
            .iter()
            .filter_map(|item| match item.call() {
                Some((name, arguments))
                    if name.text == "each" && !self.names.contains_key("each") =>
                {
                    let (items, body) = self.split_domain(name, arguments).ok()?;
                    let (domain, item) =
                        self.within(items, "this `each`", |checker| check(checker, body));
                    Some(Each {
                        domain,
                        item: item.ok()?,
                    })
                }
                _ => Some(Each {
                    domain: IndexDomain::default(),
                    item: check(self, item).ok()?,
                }),
            })
            .collect()
    }

    pub(super) fn piecewise(
        &mut self,
        name: &Name,
        arguments: &[syntax::Expr],
        site: Site,
    ) -> Result<Typed> {
        const FORM: &str =
            "write `piecewise(x, (0, 0), (10, 4))` or `piecewise(x, each(k, (at(k), value(k))))`";
        let [argument, points @ ..] = arguments else {
            return Err(Reported);
        };
        if points.is_empty() {
            return Err(self
                .error(name.site, "`piecewise` takes an argument and its points")
                .help(FORM));
        }
        let argument = self.expr(argument);
        let (mut along, mut values) = (vec![(argument.measure.clone(), argument.site)], Vec::new());
        let points = self.list(points, &mut |checker, point| match &point.kind {
            Kind::Tuple(pair) if pair.len() == 2 => {
                let (x, y) = (
                    checker.data(&pair[0], "a point"),
                    checker.data(&pair[1], "a point"),
                );
                along.push((x.measure, x.site));
                values.push((y.measure, y.site));
                Ok((x.expr, y.expr))
            }
            Kind::Error => Err(Reported),
            _ => Err(checker
                .error(point.site, "a point is a pair of numbers")
                .help(FORM)),
        });
        let [_, measure] = [along, values]
            .map(|parts| self.common_unit(parts.iter().map(|(measure, site)| (measure, *site))));
        Ok(Typed {
            expr: Expr::Piecewise {
                argument: argument.expr.into(),
                points,
            },
            site,
            measure,
            shape: Shape {
                binary: argument.shape.degree == 0,
                ..argument.shape
            },
        })
    }
}
