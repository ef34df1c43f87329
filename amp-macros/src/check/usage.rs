//! A name in an expression: which kinds of symbol, and which attributes, may stand where.

use super::Checker;
use super::class::Shape;
use super::expr::Typed;
use super::names::kind;
use super::unit::Measure;
use crate::diagnostics::Result;
use crate::model::{Definition, Expr, SymbolId};
use crate::parse::syntax::{Body, Use};
use crate::source::Site;

impl Checker<'_> {
    pub(super) fn used(&mut self, used: &Use, site: Site) -> Result<Typed> {
        let Use {
            name,
            attribute,
            arguments,
        } = used;
        let text = &name.text;
        if attribute.is_none() && self.is_built_in(used) {
            return self.call(name, arguments, site);
        }
        if arguments.is_empty()
            && attribute.is_none()
            && (self.controlled(text).is_some() || self.find_set(text).is_some())
        {
            return Err(self
                .error(site, format!("`{text}` is an index or a set, not a number"))
                .help(format!(
                    "write `ord({text})` for its position, `val({text})` for an integer label, or \
                     `card({text})` for the size"
                )));
        }
        let symbol = self.resolve(name)?;
        let reference = self.reference(symbol, name, arguments);
        let (definition, measure) = (
            &self.model.symbol(symbol).definition,
            Measure::of(self.notes[symbol.0].unit.clone()),
        );
        let what = kind(definition);
        let tail = match &arguments[..] {
            [] => String::new(),
            [first, ..] => format!(
                "({})",
                self.quote(first.site.to(arguments[arguments.len() - 1].site))
            ),
        };
        let Some(attribute) = attribute else {
            return match (definition, self.context.data_only) {
                (Definition::Input(_) | Definition::Computed { .. }, _) => {
                    Ok(Typed::data(Expr::Parameter(reference?), site, measure))
                }
                (Definition::Report(_), _) if self.context.in_report => {
                    Ok(Typed::data(Expr::Parameter(reference?), site, measure))
                }
                (
                    Definition::RootSet { .. }
                    | Definition::Subset { .. }
                    | Definition::ComputedSet,
                    _,
                ) => Ok(Typed::data(Expr::Member(reference?), site, Measure::Count)),
                (Definition::Variable(_), None) => Ok(Typed {
                    expr: Expr::Variable(reference?),
                    site,
                    measure,
                    shape: self.variable_shape(symbol),
                }),
                (
                    Definition::Variable(_)
                    | Definition::Equation(_)
                    | Definition::Objective { .. },
                    _,
                ) if self.context.in_report => Err(self
                    .error(
                        name.site,
                        format!("a report reads the level or the marginal of {what} `{text}`"),
                    )
                    .help(format!("write `{text}.l{tail}`"))),
                (Definition::Variable(_), Some(super::rows::END)) => Err(self
                    .error(
                        name.site,
                        format!("the variable `{text}` cannot stand in an end of a two-sided row"),
                    )
                    .help("write each side as an equation of its own")),
                (Definition::Variable(_), Some(place)) => Err(self
                    .error(
                        name.site,
                        format!(
                            "the variable `{text}` cannot stand in {place}, which is worked out \
                             before the solve"
                        ),
                    )
                    .help(format!(
                        "state it as an equation, or read `{text}.l{tail}` in a `report`"
                    ))),
                (Definition::Report(_), _) => Err(self
                    .error(
                        name.site,
                        format!("the report `{text}` is known only after the solve"),
                    )
                    .help("read it in a later `report`, or make it a `param`")),
                _ => Err(self
                    .error(
                        name.site,
                        format!("{what} `{text}` has no value before the solve"),
                    )
                    .help("to use its value in a row, define a variable by an equation")),
            };
        };
        let has_level = matches!(
            definition,
            Definition::Variable(_) | Definition::Equation(_) | Definition::Objective { .. }
        );
        let has_marginal = has_level && !matches!(definition, Definition::Objective { .. });
        let itself = if matches!(definition, Definition::Variable(_))
            && attribute.text.eq_ignore_ascii_case("l")
        {
            format!("; in an equation, write `{text}{tail}`")
        } else {
            String::new()
        };
        match attribute.text.to_lowercase().as_str() {
            "l" | "m" if has_level && !self.context.in_report => Err(self
                .error(
                    attribute.site,
                    format!("`{text}.{}` is known only after the solve", attribute.text),
                )
                .help(format!("read it in a `report`{itself}"))),
            "l" if has_level => Ok(Typed::data(Expr::Level(reference?), site, measure)),
            "m" if has_marginal => Ok(Typed::data(
                Expr::Marginal(reference?),
                site,
                self.objective_unit().times(&measure, -1.0),
            )),
            _ => Err(self
                .error(
                    attribute.site,
                    format!("`.{}` of {what} `{text}` cannot be read", attribute.text),
                )
                .help(
                    "a report reads `.l` and `.m` of variables and equations, and `.l` of \
                     objectives",
                )),
        }
    }

    fn variable_shape(&self, id: SymbolId) -> Shape {
        let symbol = self.model.symbol(id);
        let gridded = self.file.statements.iter().any(|statement| {
            matches!(statement.body, Body::Points(..)) && statement.head.name.text == symbol.name
        });
        Shape {
            degree: 1,
            gridded,
            binary: self.notes[id.0].may_be_binary,
        }
    }
}
