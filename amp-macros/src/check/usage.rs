//! A name in an expression: which kinds of symbol, and which attributes, may stand where.

use super::Checker;
use super::class::Shape;
use super::expr::Typed;
use super::names::kind;
use super::unit::Measure;
use super::unknown::Wanted;
use crate::diagnostics::{Reported, Result};
use crate::model::{Attribute, Definition, Expr, Reference, SymbolId};
use crate::parse::syntax::{Body, Name, Use};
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
            return Err(self.set_as_number(name));
        }
        let wanted = self.wanted(arguments);
        let symbol = self.resolve(name, wanted)?;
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
                (Definition::Size, _) => reference.map(|_| Typed::data(Expr::Size(symbol), site, Measure::Count)),
 (Definition::Named(_), place) if place.is_none() || !self.holds_variables(symbol) => self.expand(reference?, site),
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
                (Definition::Variable(_) | Definition::Named(_), _) if self.context.in_setting => Err(self
                    .error(name.site, format!("{what} `{text}` has no value yet, as this statement runs before the solve"))
                    .help(format!("write `{text}.l{tail}` for the starting level; a bound that follows the solution is an equation"))),
                (Definition::Variable(_) | Definition::Named(_) | Definition::Equation(_) | Definition::Objective { .. }, _) if self.context.in_report => Err(self
                    .error(
                        name.site,
                        format!("a report reads the level or the marginal of {what} `{text}`"),
                    )
                    .help(format!("write `{text}.l{tail}`"))),
                (Definition::Variable(_) | Definition::Named(_), Some(super::rows::END)) => Err(self
                    .error(
                        name.site,
                        format!("{what} `{text}` cannot stand in an end of a two-sided row"),
                    )
                    .help("write each side as an equation of its own")),
                (Definition::Variable(_) | Definition::Named(_), Some(place)) => Err(self
                    .error(
                        name.site,
                        format!(
                            "{what} `{text}` cannot stand in {place}, which is worked out \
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
                    .help("name its expression with `let`, and use that name in both places")),
            };
        };
        self.attribute(
            symbol,
            reference,
            attribute,
            (&format!("{text}{tail}"), site),
        )
    }

    /// `x.l(i)` and the like. `bare` is the reference as it would be written without its attribute.
    fn attribute(
        &mut self,
        symbol: SymbolId,
        reference: Result<Reference>,
        attribute: &Name,
        (bare, site): (&str, Site),
    ) -> Result<Typed> {
        let (declared, word) = (self.model.symbol(symbol), attribute.text.to_lowercase());
        let (what, text, measure) = (
            kind(&declared.definition),
            declared.name.clone(),
            Measure::of(self.notes[symbol.0].unit.clone()),
        );
        let (in_report, in_setting) = (self.context.in_report, self.context.in_setting);
        let (message, help) = match (&declared.definition, word.as_str()) {
            (Definition::Variable(_), "l" | "lo" | "up") if in_setting || in_report && word != "l" => {
                self.model.symbols[symbol.0].is_read_back = true;
                let attribute = match word.as_str() {
                    "lo" => Attribute::Lower,
                    "up" => Attribute::Upper,
                    _ => Attribute::Start,
                };
                return Ok(Typed::data(Expr::Setting(attribute, reference?), site, measure));
            }
            (Definition::Named(_), "l") if in_setting || in_report => return self.level_of_named(reference?, site),
            (Definition::Objective { .. }, "l") if in_report => {
                self.model.symbols[symbol.0].is_read_back = true;
                return Ok(Typed::data(Expr::Level(reference?), site, measure));
            }
            (Definition::Variable(_) | Definition::Equation(_), "l") if in_report => return Ok(Typed::data(Expr::Level(reference?), site, measure)),
            (Definition::Variable(_) | Definition::Equation(_), "m") if in_report => {
                return Ok(Typed::data(Expr::Marginal(reference?), site, self.objective_unit().times(&measure, -1.0)));
            }
            (Definition::Variable(_) | Definition::Named(_), "l") if self.context.data_only.is_none() => {
                (format!("`{text}.l` is known only after the solve"), format!("in an equation, write `{bare}`"))
            }
            (Definition::Variable(_) | Definition::Named(_) | Definition::Equation(_) | Definition::Objective { .. }, "l")
            | (Definition::Variable(_) | Definition::Equation(_), "m") => {
                (format!("`{text}.{word}` is known only after the solve"), "read it in a `report`".into())
            }
            (Definition::Variable(_), "lo" | "up") => (
                format!("`{text}.{word}` is read only in reports, and in statements about bounds or starting levels"),
                "make the bound a `param`, and use that in both places".into(),
            ),
            (Definition::Input(_) | Definition::Computed { .. } | Definition::Report(_) | Definition::Size, _) => {
                (format!("{what} `{text}` has no `.{}`", attribute.text), format!("write `{bare}`"))
            }
            (_, "val" | "ord" | "first" | "last") if self.is_set(symbol) => {
                (format!("`{word}` is a function"), format!("write `{word}({})`", self.source.text(Site::token(site.start))))
            }
            _ => (
                format!("`.{}` of {what} `{text}` cannot be read", attribute.text),
                "a report reads `.l`, `.m`, `.lo` and `.up` of variables, `.l` and `.m` of equations, and `.l` of objectives and named expressions".into(),
            ),
        };
        Err(self.error(attribute.site, message).help(help))
    }

    /// What a name with these arguments is meant to be.
    pub(super) fn wanted(&mut self, arguments: &[crate::parse::syntax::Expr]) -> Wanted {
        let mut indices = 0;
        for argument in arguments {
            let is_unknown = argument
                .name()
                .is_some_and(|name| self.find(&name.text).is_none());
            if !(self.is_member(argument)
                || is_unknown
                || self.is_sized(argument)
                || argument.label().is_some())
            {
                return Wanted::Function;
            }
            indices += argument
                .name()
                .and_then(|name| self.controlled(&name.text))
                .map_or(1, |controlled| controlled.indices.len().max(1));
        }
        Wanted::Entry(indices)
    }

    fn set_as_number(&mut self, name: &Name) -> Reported {
        let text = &name.text;
        let help = match self
            .controlled(text)
            .map(|controlled| controlled.indices.clone())
            .as_deref()
        {
            Some(&[index]) => {
                let help = self.by_label_or_position(self.model.index(index).set, |function| {
                    format!("{function}({text})")
                });
                format!("{help}; `card({text})` is the size of its set")
            }
            _ => format!(
                "write `card({text})` for its size, or `{text}(…)` to test whether it has a member"
            ),
        };
        self.error(
            name.site,
            format!("`{text}` is an index or a set, not a number"),
        )
        .help(help)
    }

    fn variable_shape(&self, id: SymbolId) -> Shape {
        let symbol = self.model.symbol(id);
        let gridded = self.file.statements.iter().any(|statement| {
            statement.flattened().iter().any(|inner| {
                matches!(inner.body, Body::Points(..)) && inner.head.name.text == symbol.name
            })
        });
        Shape {
            degree: 1,
            gridded,
            binary: self.notes[id.0].may_be_binary,
        }
    }
}
