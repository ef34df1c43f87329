//! A statement as one line of a LaTeX `align*` environment.

use crate::model::{
    Aggregate, Argument, CheckedModel, Constraint, Definition, Each, Expr, Function, IndexDomain,
    Label, Members, Operator, Reference, Relation, Row, Symbol, VariableKind,
};

/// Empty for a symbol that has no algebra.
pub(super) fn statement(model: &CheckedModel, symbol: &Symbol) -> String {
    let latex = Latex(model);
    let indices: Vec<Argument> = symbol
        .head
        .indices
        .iter()
        .map(|&index| Argument::Index(index))
        .collect();
    let own = latex.subscripted(&symbol.name, &indices);
    let (lead, body) = match &symbol.definition {
        _ if model.doubts.is_some() => return String::new(),
        Definition::Objective {
            maximize, value, ..
        } => (
            if *maximize { r"\max" } else { r"\min" }.into(),
            latex.expr(value),
        ),
        Definition::Equation(constraint) => (
            format!("{}:", name(&symbol.name)),
            latex.constraint(constraint),
        ),
        Definition::Computed { value, .. } => (
            r"\text{where}".into(),
            format!("{own} = {}", latex.expr(value)),
        ),
        Definition::Report(value) => (
            r"\text{report}".into(),
            format!("{own} = {}", latex.expr(value)),
        ),
        Definition::Variable(variable) => {
            let bounded = match (&variable.bounds.lower, &variable.bounds.upper) {
                (Some(lower), Some(upper)) => {
                    format!(r"{} \le {own} \le {}", latex.expr(lower), latex.expr(upper))
                }
                (Some(lower), None) => format!(r"{own} \ge {}", latex.expr(lower)),
                (None, Some(upper)) => format!(r"{own} \le {}", latex.expr(upper)),
                (None, None) => own,
            };
            let kind = match variable.kind {
                VariableKind::Continuous => "",
                VariableKind::Integer => r"\text{ integer}",
                VariableKind::Binary => r"\text{ binary}",
            };
            let zero = if variable.semicontinuous {
                r"\text{ or } 0"
            } else {
                ""
            };
            let values = variable.values.iter().map(|values| {
                format!(
                    r"\text{{ in }} \{{{}\}}",
                    latex.list(values, |value| latex.expr(value))
                )
            });
            (
                r"\text{variable}".into(),
                format!("{bounded}{kind}{zero}{}", String::from_iter(values)),
            )
        }
        _ => return String::new(),
    };
    let over = if indices.is_empty() && symbol.head.condition.is_none() {
        String::new()
    } else {
        format!(r" && \forall\, {}", latex.domain(&symbol.head))
    };
    format!(r"{lead} \quad & {body}{over}")
}

fn escape(text: &str) -> String {
    text.chars()
        .map(|c| match c {
            '_' | '%' | '&' | '#' | '$' | '{' | '}' => format!("\\{c}"),
            '\\' => r"\textbackslash{}".into(),
            '^' | '~' => format!("\\{c}{{}}"),
            _ => c.into(),
        })
        .collect()
}

fn name(name: &str) -> String {
    if name.len() == 1 && name != "_" {
        name.to_owned()
    } else {
        format!(r"\mathit{{{}}}", escape(name))
    }
}

fn relation(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => r"\le",
        Relation::Equal => "=",
        Relation::Unequal => r"\ne",
        Relation::AtLeast => r"\ge",
        Relation::Greater => ">",
    }
}

/// How tightly an expression holds together.
fn precedence(expr: &Expr) -> u8 {
    match expr {
        Expr::Or(_) => 0,
        Expr::And(_) => 1,
        Expr::Compare(..) | Expr::Same(..) | Expr::Member(_) => 2,
        Expr::Add(_) | Expr::Negate(_) => 3,
        Expr::Number(value) if *value < 0.0 => 3,
        Expr::Aggregate(..) | Expr::Guard { .. } | Expr::Binary(Operator::Multiply, ..) => 4,
        Expr::Binary(..) | Expr::Call(Function::Sqr, _) | Expr::Level(_) | Expr::Marginal(_) => 5,
        _ => 6,
    }
}

struct Latex<'a>(&'a CheckedModel);

impl Latex<'_> {
    fn join(&self, exprs: &[Expr], least: u8, separator: &str) -> String {
        Vec::from_iter(exprs.iter().map(|expr| self.within(expr, least))).join(separator)
    }

    fn within(&self, expr: &Expr, least: u8) -> String {
        if precedence(expr) < least {
            format!(r"\left({}\right)", self.expr(expr))
        } else {
            self.expr(expr)
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(value) => value.to_string().replace("inf", r"\infty"),
            Expr::Parameter(reference) | Expr::Variable(reference) => self.reference(reference),
            Expr::Level(reference) => format!("{}^{{*}}", self.reference(reference)),
            Expr::Marginal(reference) => format!(r"{}^{{\mathrm{{m}}}}", self.reference(reference)),
            Expr::Member(Reference { symbol, arguments }) if arguments.len() == 1 => format!(
                r"{} \in {}",
                self.arguments(arguments),
                name(&self.0.symbol(*symbol).name)
            ),
            Expr::Member(Reference { symbol, arguments }) => format!(
                r"({}) \in {}",
                self.arguments(arguments),
                name(&self.0.symbol(*symbol).name)
            ),
            Expr::Ord(index) => format!(
                r"\operatorname{{ord}}({})",
                name(&self.0.index(*index).name)
            ),
            Expr::Val(index) => name(&self.0.index(*index).name),
            Expr::Card(set) => format!("|{}|", name(&self.0.symbol(*set).name)),
            Expr::Same(left, right) => {
                format!("{} = {}", self.argument(left), self.argument(right))
            }
            Expr::Negate(inner) => format!("-{}", self.within(inner, 4)),
            Expr::Add(parts) => parts
                .iter()
                .enumerate()
                .map(|(position, part)| match part {
                    _ if position == 0 => self.within(part, 3),
                    Expr::Negate(inner) => format!(" - {}", self.within(inner, 4)),
                    Expr::Number(value) if *value < 0.0 => {
                        format!(" - {}", self.expr(&Expr::Number(-value)))
                    }
                    _ => format!(" + {}", self.within(part, 4)),
                })
                .collect(),
            // A sum reaches as far as it can, so one that is followed by a factor is closed off.
            Expr::Binary(Operator::Multiply, left, right) => format!(
                r"{} \cdot {}",
                self.within(left, if ends_open(left) { 5 } else { 4 }),
                self.within(right, 4)
            ),
            Expr::Binary(Operator::Divide, left, right) => {
                format!(r"\frac{{{}}}{{{}}}", self.expr(left), self.expr(right))
            }
            Expr::Binary(Operator::Power, base, exponent) => {
                format!("{}^{{{}}}", self.within(base, 6), self.expr(exponent))
            }
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Compare(kind, left, right) => format!(
                "{} {} {}",
                self.within(left, 3),
                relation(*kind),
                self.within(right, 3)
            ),
            Expr::And(parts) => self.join(parts, 2, r" \wedge "),
            Expr::Or(parts) => self.join(parts, 1, r" \vee "),
            Expr::Not(inner) => format!(r"\neg {}", self.within(inner, 5)),
            Expr::Guard { value, condition } => {
                format!(r"[{}]\, {}", self.expr(condition), self.within(value, 4))
            }
            Expr::Aggregate(aggregate, domain, body) => {
                let sign = match aggregate {
                    Aggregate::Sum => "sum",
                    Aggregate::Product => "prod",
                    Aggregate::Min => "min",
                    Aggregate::Max => "max",
                };
                format!(
                    r"\{sign}_{{{}}} {}",
                    self.domain(domain),
                    self.within(body, 4)
                )
            }
            Expr::Piecewise { argument, points } => format!(
                r"\operatorname{{piecewise}}\left({}; {}\right)",
                self.expr(argument),
                self.list(points, |(x, y)| format!(
                    "({}, {})",
                    self.expr(x),
                    self.expr(y)
                ))
            ),
        }
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> String {
        let inside = self.join(arguments, 0, ", ");
        match function {
            Function::Abs => format!(r"\left|{inside}\right|"),
            Function::Sqr => format!("{}^{{2}}", self.join(arguments, 6, "")),
            Function::Sqrt => format!(r"\sqrt{{{inside}}}"),
            Function::Floor => format!(r"\left\lfloor {inside}\right\rfloor"),
            Function::Ceil => format!(r"\left\lceil {inside}\right\rceil"),
            Function::NormalCdf => format!(r"\Phi\left({inside}\right)"),
            Function::NormalQuantile => format!(r"\Phi^{{-1}}\left({inside}\right)"),
            _ => format!(
                r"\operatorname{{{}}}\left({inside}\right)",
                format!("{function:?}").to_lowercase()
            ),
        }
    }

    fn reference(&self, reference: &Reference) -> String {
        self.subscripted(&self.0.symbol(reference.symbol).name, &reference.arguments)
    }

    fn subscripted(&self, symbol: &str, arguments: &[Argument]) -> String {
        if arguments.is_empty() {
            name(symbol)
        } else {
            format!("{}_{{{}}}", name(symbol), self.arguments(arguments))
        }
    }

    fn arguments(&self, arguments: &[Argument]) -> String {
        Vec::from_iter(arguments.iter().map(|argument| self.argument(argument))).join(",")
    }

    fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Index(index) => name(&self.0.index(*index).name),
            Argument::Label(set, label) => {
                let text = match (label, &self.0.symbol(*set).definition) {
                    (Label::Open(text), _) => text.clone(),
                    (
                        Label::Fixed(at),
                        Definition::RootSet {
                            members: Members::Listed(members),
                            ..
                        },
                    ) => members[*at as usize].0.clone(),
                    (
                        Label::Fixed(at),
                        Definition::RootSet {
                            members: Members::Range { first, .. },
                            ..
                        },
                    ) => (first + i64::from(*at)).to_string(),
                    _ => String::new(),
                };
                format!(r"\text{{{}}}", escape(&text))
            }
            Argument::Shifted {
                index,
                offset,
                circular,
            } => {
                let (signs, steps) = match &**offset {
                    Expr::Negate(steps) => (["-", r"\ominus "], self.within(steps, 4)),
                    Expr::Number(steps) if *steps < 0.0 => {
                        (["-", r"\ominus "], (-steps).to_string())
                    }
                    steps => (["+", r"\oplus "], self.within(steps, 4)),
                };
                format!(
                    "{}{}{steps}",
                    name(&self.0.index(*index).name),
                    signs[usize::from(*circular)]
                )
            }
        }
    }

    fn domain(&self, domain: &IndexDomain) -> String {
        let indices = domain.indices.iter().map(|&index| {
            let (index, set) = (
                self.0.index(index),
                &self.0.symbol(self.0.index(index).set).name,
            );
            if index.name == *set {
                name(set)
            } else {
                format!(r"{} \in {}", name(&index.name), name(set))
            }
        });
        let condition = domain
            .condition
            .iter()
            .map(|condition| format!(r" \mid {}", self.expr(condition)));
        Vec::from_iter(indices).join(r",\,") + &String::from_iter(condition)
    }

    fn list<T>(&self, items: &[Each<T>], show: impl Fn(&T) -> String) -> String {
        let item = |Each { domain, item }: &Each<T>| {
            if *domain == IndexDomain::default() {
                show(item)
            } else {
                format!(r"{}\ \forall\, {}", show(item), self.domain(domain))
            }
        };
        Vec::from_iter(items.iter().map(item)).join(r",\; ")
    }

    fn row(&self, row: &Row) -> String {
        match row {
            Row::Single {
                left,
                relation: kind,
                right,
            } => format!(
                "{} {} {}",
                self.within(left, 3),
                relation(*kind),
                self.within(right, 3)
            ),
            Row::Between { lower, body, upper } => format!(
                r"{} \le {} \le {}",
                self.within(lower, 3),
                self.within(body, 3),
                self.within(upper, 3)
            ),
        }
    }

    fn constraint(&self, constraint: &Constraint) -> String {
        match constraint {
            Constraint::Row(row) => self.row(row),
            Constraint::Indicator { row, switch, on } => format!(
                r"{} = {} \Rightarrow {}",
                self.reference(switch),
                u8::from(*on),
                self.row(row)
            ),
            Constraint::AtLeast { count, rows } => format!(
                r"\text{{at least }} {} \text{{ of }} \left\{{{}\right\}}",
                self.expr(count),
                self.list(rows, |row| self.row(row))
            ),
            Constraint::Sos { width, members } => format!(
                r"\operatorname{{SOS{width}}}\left({}\right)",
                self.list(members, |member| self.reference(member))
            ),
        }
    }
}

fn ends_open(expr: &Expr) -> bool {
    match expr {
        Expr::Aggregate(..) => true,
        Expr::Binary(Operator::Multiply, _, last) | Expr::Guard { value: last, .. } => {
            ends_open(last)
        }
        _ => false,
    }
}
