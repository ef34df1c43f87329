//! The language's own functions.

use super::Checker;
use super::class::Shape;
use super::expr::Typed;
use super::unit::Measure;
use crate::diagnostics::{Reported, Result};
use crate::model::{Aggregate, Class, Expr, Function, Relation};
use crate::parse::syntax::{self, Name, Use};
use crate::source::Site;

pub(super) const BUILT_IN: &str = "sum prod smin smax ord card first last val inf abs sqr sqrt \
                                   exp log log10 sin cos min max floor ceil round mod normal_cdf \
                                   normal_quantile piecewise all any sign tan atan tanh";
/// These give way to a symbol of the same name wherever its arguments could be members.
const YIELDING: [&str; 6] = ["all", "any", "sign", "tan", "atan", "tanh"];

/// Our spelling of a function from GAMS or elsewhere.
pub(super) fn foreign_function(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().as_str() {
        "power" | "pow" | "powi" | "powf" | "rpower" => "`base ** exponent`",
        "sameas" | "diag" => "`i == j`",
        "ifthen" => "`if … { … } else { … }`",
        "forall" => "`all`",
        "exists" => "`any`",
        "arctan" => "`atan`",
        "sgn" | "signum" => "`sign`",
        "ln" => "`log`",
        "errorf" => "`normal_cdf`",
        _ => return None,
    })
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "abs" => Function::Abs,
        "sqr" => Function::Sqr,
        "sqrt" => Function::Sqrt,
        "exp" => Function::Exp,
        "log" => Function::Log,
        "log10" => Function::Log10,
        "sin" => Function::Sin,
        "cos" => Function::Cos,
        "tan" => Function::Tan,
        "atan" => Function::Atan,
        "tanh" => Function::Tanh,
        "sign" => Function::Sign,
        "min" => Function::Min,
        "max" => Function::Max,
        "floor" => Function::Floor,
        "ceil" => Function::Ceil,
        "round" => Function::Round,
        "mod" => Function::Mod,
        "normal_cdf" => Function::NormalCdf,
        "normal_quantile" => Function::NormalQuantile,
        _ => return None,
    })
}

impl Checker<'_> {
    /// A symbol may have a function's name. It is meant where the arguments are members that fit it in number.
    pub(super) fn is_built_in(
        &mut self,
        Use {
            name, arguments, ..
        }: &Use,
    ) -> bool {
        if !BUILT_IN.split(' ').any(|word| word == name.text)
            || arguments.is_empty() != (name.text == "inf")
        {
            return false;
        }
        match self.names.get(&name.text).copied() {
            None => true,
            Some(_)
                if YIELDING.contains(&&*name.text)
                    && arguments.iter().any(|argument| self.is_member(argument)) =>
            {
                !arguments
                    .iter()
                    .all(|argument| self.is_member(argument) || argument.label().is_some())
            }
            Some(_) if YIELDING.contains(&&*name.text) && self.find_set(&name.text).is_some() => {
                !arguments.iter().all(|argument| argument.label().is_some())
            }
            Some(super::Binding::Symbol(id)) => {
                self.sets_of(id).len() != arguments.len()
                    || !arguments
                        .iter()
                        .all(|argument| self.is_member(argument) || argument.label().is_some())
            }
            Some(_) => !arguments.is_empty(),
        }
    }

    fn takes<'e, const N: usize>(
        &mut self,
        name: &Name,
        arguments: &'e [syntax::Expr],
        form: &str,
    ) -> Result<&'e [syntax::Expr; N]> {
        arguments.try_into().map_err(|_| {
            let expected = crate::diagnostics::count(N, "argument", "arguments");
            self.error(
                name.site,
                format!(
                    "`{}` takes {expected}, but has {} here",
                    name.text,
                    arguments.len()
                ),
            )
            .help(format!("write `{}({form})`", name.text))
        })
    }

    pub(super) fn call(
        &mut self,
        name: &Name,
        arguments: &[syntax::Expr],
        site: Site,
    ) -> Result<Typed> {
        let counted = |expr: Expr| Ok(Typed::data(expr, site, Measure::Count));
        match name.text.as_str() {
            "inf" => Ok(Typed::data(
                Expr::Number(f64::INFINITY),
                site,
                Measure::Unknown,
            )),
            "sum" => self.aggregate(Aggregate::Sum, name, arguments, site),
            "prod" => self.aggregate(Aggregate::Product, name, arguments, site),
            "smin" => self.aggregate(Aggregate::Min, name, arguments, site),
            "smax" => self.aggregate(Aggregate::Max, name, arguments, site),
            "all" | "any" => self.quantifier(name, arguments, site),
            "piecewise" => self.piecewise(name, arguments, site),
            "card" => {
                let [set] = self.takes(name, arguments, "set")?;
                counted(Expr::Card(match set.name() {
                    Some(name)
                        if self
                            .controlled(&name.text)
                            .is_none_or(|controlled| controlled.indices.len() > 1) =>
                    {
                        self.resolve_set(name)?
                    }
                    _ => self
                        .index(set, "`card`")
                        .map(|index| self.model.index(index).set)?,
                }))
            }
            word @ ("ord" | "first" | "last" | "val") => {
                let [argument] = self.takes(name, arguments, "index")?;
                let index = self.index(argument, &format!("`{word}`"))?;
                let set = self.model.index(index).set;
                let ord = Expr::Ord(index, set);
                self.notes[set.0].is_ordered |= word != "val";
                let is = |position: Expr| {
                    Expr::Compare(Relation::Equal, ord.clone().into(), position.into())
                };
                match word {
                    "ord" => counted(ord),
                    "first" => counted(is(Expr::Number(1.0))),
                    "last" => counted(is(Expr::Card(set))),
                    _ if self.has_integer_labels(set) == Some(false) => {
                        let index = self.quote(argument.site);
                        Err(self
                            .error(
                                argument.site,
                                format!("`val` needs integer labels, and `{index}` has none"),
                            )
                            .help(format!("write `ord({index})` for its position")))
                    }
                    _ => Ok(Typed::data(Expr::Val(index), site, Measure::Unknown)),
                }
            }
            word => self.function(function(word).ok_or(Reported)?, name, arguments, site),
        }
    }

    fn function(
        &mut self,
        function: Function,
        name: &Name,
        arguments: &[syntax::Expr],
        site: Site,
    ) -> Result<Typed> {
        match function {
            Function::Min | Function::Max
                if arguments.len() < 2 || self.is_domain(&arguments[0]) =>
            {
                let word = &name.text;
                return Err(self
                    .error(
                        name.site,
                        format!("`{word}` picks among two or more numbers"),
                    )
                    .help(format!(
                        "write `{word}(a, b)`, or over a set `s{word}(i, …)`"
                    )));
            }
            Function::Min | Function::Max => {}
            Function::Round if arguments.len() == 2 => {}
            Function::Mod => drop(self.takes::<2>(name, arguments, "a, b")?),
            _ => drop(self.takes::<1>(name, arguments, "x")?),
        }
        let parts: Vec<Typed> = arguments
            .iter()
            .map(|argument| self.expr(argument))
            .collect();
        let (measure, shape) = match (function, &parts[..]) {
            (Function::Round, [value, digits]) => {
                (value.measure.clone(), value.shape.with(digits.shape))
            }
            _ => self.alike(&parts),
        };
        let cause = format!("takes `{}` of a variable", name.text);
        let (measure, shape) = match function {
            Function::Floor
            | Function::Ceil
            | Function::Round
            | Function::Mod
            | Function::Sign
            | Function::NormalQuantile
                if shape.degree > 0 =>
            {
                return Err(self
                    .error(
                        name.site,
                        format!(
                            "`{}` applies to data, but its argument has a variable",
                            name.text
                        ),
                    )
                    .help("use an integer variable, or `piecewise` through some of its points"));
            }
            Function::Abs
            | Function::Min
            | Function::Max
            | Function::Floor
            | Function::Ceil
            | Function::Round
            | Function::Mod => (
                measure,
                Shape {
                    binary: shape.degree == 0,
                    ..shape
                },
            ),
            Function::Sign => (Measure::Count, shape),
            Function::Sqr => (
                Measure::Count.times(&measure, 2.0),
                self.raise(shape, shape.squared_degree(), site, "squares a variable"),
            ),
            // The root of a sum of squares is a cone.
            Function::Sqrt if shape.degree == 2 && self.model.class == Some(Class::Qp) => {
                (Measure::Count.times(&measure, 0.5), shape)
            }
            _ => {
                let measure = if function == Function::Sqrt {
                    Measure::Count.times(&measure, 0.5)
                } else {
                    Measure::Unknown
                };
                (
                    measure,
                    self.raise(shape, Shape::BEYOND * shape.degree, site, &cause),
                )
            }
        };
        Ok(Typed {
            expr: Expr::Call(function, parts.into_iter().map(|part| part.expr).collect()),
            site,
            measure,
            shape,
        })
    }
}
