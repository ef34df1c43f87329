//! A model's statements as the lines of a LaTeX `align*` environment.

use crate::model::{
    Aggregate, Argument, Assignment, Attribute, CheckedModel, Constraint, Definition, Each, Expr,
    Function, IndexDomain, IndexId, Label, Members, Operator, Reference, Relation, Row, Setting,
    Statement, Symbol, SymbolId, VariableKind,
};

pub(super) fn statements(model: &CheckedModel) -> String {
    let sound = model.statements.iter().filter(|_| model.doubts.is_none());
    Vec::from_iter(sound.flat_map(|statement| lines(model, statement))).join(" \\\\\n")
}

fn lines(model: &CheckedModel, statement: &Statement) -> Vec<String> {
    match statement {
        Statement::Declaration(id) => Vec::from_iter(declaration(model, model.symbol(*id))),
        Statement::Assignment(assignment) => Vec::from_iter(step(model, assignment)),
        Statement::Loop { head, test, body } => {
            let mut domain = model.symbol(*head).head.clone();
            test.iter().for_each(|test| domain.require(test.clone()));
            let head = format!(r"\text{{for}} \quad & {}:", Latex(model).domain(&domain));
            let steps = body.iter().flat_map(|statement| lines(model, statement));
            [head]
                .into_iter()
                .chain(steps.map(|line| line.replacen("& ", r"& \qquad ", 1)))
                .collect()
        }
    }
}

fn step(
    model: &CheckedModel,
    Assignment {
        domain,
        target,
        setting,
        ..
    }: &Assignment,
) -> Option<String> {
    let latex = Latex(model);
    let (attribute, value) = match setting {
        Setting::Value(value) => ("", value),
        Setting::Lower(value) => ("lo", value),
        Setting::Upper(value) => ("up", value),
        Setting::Fixed(value) => ("fx", value),
        _ => return None,
    };
    let target = match model.symbol(target.symbol).definition {
        Definition::Subset { .. } | Definition::ComputedSet => {
            format!("[{}]", latex.expr(&Expr::Member(target.clone())))
        }
        _ => latex.attribute(target, attribute),
    };
    Some(format!(
        r"\text{{then}} \quad & {target} \leftarrow {}{}",
        latex.expr(value),
        latex.for_all(domain)
    ))
}

/// Nothing for a symbol that has no algebra.
fn declaration(model: &CheckedModel, symbol: &Symbol) -> Option<String> {
    let latex = Latex(model);
    let indices: Vec<Argument> = symbol
        .head
        .indices
        .iter()
        .map(
            |&index| match symbol.leads.iter().find(|lead| lead.0 == index) {
                Some((_, member)) => member.clone(),
                None => Argument::Index(index),
            },
        )
        .collect();
    let own = latex.subscripted(&symbol.name, &indices);
    let (lead, body) = match &symbol.definition {
        Definition::Objective {
            maximize, value, ..
        } => (
            if *maximize { r"\max" } else { r"\min" }.into(),
            latex.expr(value),
        ),
        Definition::Equation(constraint) => (
            format!(
                "{}:",
                if symbol.leads.is_empty() {
                    name(&symbol.name)
                } else {
                    own
                }
            ),
            latex.constraint(constraint),
        ),
        Definition::Input(input) => (
            r"\text{default}".into(),
            format!("{own} = {}", latex.expr(input.formula.as_ref()?)),
        ),
        Definition::ComputedSet => {
            return Some(format!(
                r"\text{{where}} \quad & {} = \{{{}\}}",
                name(&symbol.name),
                latex.domain(&symbol.head)
            ));
        }
        Definition::Computed { value, .. } | Definition::Named(value) => (
            r"\text{where}".into(),
            format!("{own} = {}", latex.expr(value)),
        ),
        Definition::Report(Some(value)) => (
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
        _ => return None,
    };
    let head = IndexDomain {
        indices: indices.iter().filter_map(Argument::index).collect(),
        ..symbol.head.clone()
    };
    Some(format!(r"{lead} \quad & {body}{}", latex.for_all(&head)))
}

/// The value where a condition holds, that condition, and the value elsewhere, as `if` is written.
fn as_choice(expr: &Expr) -> Option<[&Expr; 3]> {
    if let Expr::Add(sides) = expr
        && let [
            Expr::Guard { value, condition },
            Expr::Guard {
                value: otherwise,
                condition: opposite,
            },
        ] = &sides[..]
        && matches!(&**opposite, Expr::Not(inner) if inner == condition)
    {
        return Some([value, condition, otherwise]);
    }
    None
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
        _ if as_choice(expr).is_some() => 5,
        Expr::Or(_) => 0,
        Expr::And(_) => 1,
        Expr::Compare(..) | Expr::Same(..) | Expr::Member(_) => 2,
        Expr::Add(_) | Expr::Negate(_) => 3,
        Expr::Number(value) if *value < 0.0 => 3,
        Expr::Aggregate(..) | Expr::Guard { .. } | Expr::Binary(Operator::Multiply, ..) => 4,
        Expr::Binary(..)
        | Expr::Call(Function::Sqr, _)
        | Expr::Level(_)
        | Expr::Marginal(_)
        | Expr::Setting(..) => 5,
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

    fn for_all(&self, domain: &IndexDomain) -> String {
        if *domain == IndexDomain::default() {
            String::new()
        } else {
            format!(r" && \forall\, {}", self.domain(domain))
        }
    }

    fn attribute(&self, reference: &Reference, attribute: &str) -> String {
        match attribute {
            "" => self.reference(reference),
            _ => format!(r"{}^{{\mathrm{{{attribute}}}}}", self.reference(reference)),
        }
    }

    fn cases(&self, mut expr: &Expr) -> String {
        let mut cases = String::new();
        while let Some([value, condition, otherwise]) = as_choice(expr) {
            cases += &format!(
                r"{} & \text{{if }} {} \\ ",
                self.expr(value),
                self.expr(condition)
            );
            expr = otherwise;
        }
        format!(
            r"\begin{{cases}} {cases}{} & \text{{otherwise}} \end{{cases}}",
            self.expr(expr)
        )
    }

    /// The set that a position or a lag counts in, as a subscript, unless the index runs over it.
    fn other_set(&self, index: IndexId, set: SymbolId) -> String {
        if self.0.index(index).set == set {
            String::new()
        } else {
            format!("_{{{}}}", name(&self.0.symbol(set).name))
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        if let Some(domain) = expr.as_existence() {
            return format!(r"\exists\, {}", self.domain(domain));
        }
        match expr {
            _ if as_choice(expr).is_some() => self.cases(expr),
            Expr::Size(size) => name(&self.0.symbol(*size).name),
            Expr::Named(reference, _) => self.reference(reference),
            Expr::Setting(Attribute::Lower, reference) => self.attribute(reference, "lo"),
            Expr::Setting(Attribute::Upper, reference) => self.attribute(reference, "up"),
            Expr::Setting(Attribute::Start, reference) => self.attribute(reference, "l"),
            Expr::Number(value) => value.to_string().replace("inf", r"\infty"),
            Expr::Parameter(reference) | Expr::Variable(reference) => self.reference(reference),
            Expr::Level(reference) => format!("{}^{{*}}", self.reference(reference)),
            Expr::Marginal(reference) => self.attribute(reference, "m"),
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
            Expr::Ord(index, set) => format!(
                r"\operatorname{{ord}}{}({})",
                self.other_set(*index, *set),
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
            Argument::Index(index) | Argument::Translated(index, _) => {
                name(&self.0.index(*index).name)
            }
            Argument::Label(_, Label::Sized(number)) => self.expr(number),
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
                within,
            } => {
                let (signs, steps) = match &**offset {
                    Expr::Negate(steps) => (["-", r"\ominus "], self.within(steps, 4)),
                    Expr::Number(steps) if *steps < 0.0 => {
                        (["-", r"\ominus "], (-steps).to_string())
                    }
                    steps => (["+", r"\oplus "], self.within(steps, 4)),
                };
                format!(
                    "{}{}{}{steps}",
                    name(&self.0.index(*index).name),
                    signs[usize::from(*circular)],
                    self.other_set(*index, *within)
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
