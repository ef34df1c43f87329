//! The model as written. Names are unresolved, so `sum(…)`, a domain and a reference all parse as
//! plain expressions; `check` tells them apart, which is why few words need to be reserved.

use crate::diagnostics::Lint;
use crate::model::{Class, Operator, PointKind, Relation, VariableKind};
use crate::source::Site;
use std::collections::BTreeSet;

#[derive(Default)]
pub(crate) struct File {
    pub header: Header,
    pub statements: Vec<Statement>,
    /// Words in text that could not be parsed. Any of them may have been meant as a declaration.
    pub skipped: BTreeSet<String>,
    /// How many declarations lack their name, and whether any statement could not be read at all.
    pub nameless: usize,
    pub has_gaps: bool,
}

#[derive(Default)]
pub(crate) struct Header {
    pub attributes: Attributes,
    pub visibility: Option<Site>,
    pub name: Option<Name>,
    pub class: Option<Class>,
}

#[derive(Default)]
pub(crate) struct Attributes {
    pub doc: String,
    pub allowed: Vec<Lint>,
    /// The path in `#[amp(crate = path)]`.
    pub runtime: Option<Site>,
}

/// A name or a label.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub site: Site,
}

pub(crate) struct Statement {
    pub attributes: Attributes,
    pub site: Site,
    pub head: Head,
    pub body: Body,
}

/// `name(items)$condition [unit]`.
pub(crate) struct Head {
    pub name: Name,
    pub items: Vec<Expr>,
    pub conditions: Vec<Expr>,
    pub unit: Option<Unit>,
}

pub(crate) struct Unit {
    pub site: Site,
    pub powers: Vec<(String, f64)>,
}

pub(crate) enum Body {
    Size,
    Set(Members),
    /// The head's name is the set.
    Alias(Vec<Name>),
    Parameter(Parameter),
    Check(Expr),
    Variable(Variable),
    Objective {
        maximize: bool,
        value: Expr,
    },
    Equation {
        row: Expr,
        switch: Option<Expr>,
    },
    /// Without a value, it has only what its steps give it.
    Report(Option<Expr>),
    /// `let name(i) = value`.
    Named(Expr),
    /// `p(i) = value`. The head's name is the symbol that it changes.
    Step(Expr),
    /// `for domain { steps }`. The head's one item is the domain.
    Loop(Vec<Statement>),
    Submodel(Vec<Name>),
    /// `x.lo(i) = value`. The head's name is the variable.
    Assignment {
        attribute: Name,
        value: Expr,
    },
    /// `grid x(i) = {points}`. The head's name is the variable.
    Points(PointKind, Vec<Expr>),
}

pub(crate) enum Members {
    Open,
    /// `complete` unless some could not be parsed.
    Listed {
        keys: Vec<Key>,
        complete: bool,
    },
    Range {
        first: i64,
        last: i64,
        site: Site,
    },
    /// A range with an end that is not a plain integer.
    Sized {
        first: Box<Expr>,
        last: Box<Expr>,
        is_inclusive: bool,
    },
    Computed(Expr),
}

/// A label, or a tuple of labels.
#[derive(Clone)]
pub(crate) struct Key {
    pub labels: Vec<Name>,
    pub site: Site,
}

#[derive(Default)]
pub(crate) struct Limits {
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
    /// Whether the lower and the upper limit are written `>` and `<`.
    pub is_strict: [bool; 2],
}

#[derive(Default)]
pub(crate) struct Parameter {
    pub kind: Option<(VariableKind, Site)>,
    pub default: Option<Expr>,
    pub limits: Limits,
    pub data: Option<Data>,
}

pub(crate) enum Data {
    /// Each value with the keys that have it.
    List(Vec<(Vec<Key>, Expr)>),
    /// The blocks of a table.
    Table(Vec<Table>),
    Formula(Expr),
}

pub(crate) struct Table {
    pub columns: Vec<Key>,
    /// A blank cell is `None`.
    pub rows: Vec<(Vec<Key>, Vec<Option<Expr>>)>,
}

#[derive(Default)]
pub(crate) struct Variable {
    pub kind: Option<(VariableKind, Site)>,
    pub semicontinuous: Option<Site>,
    pub bounds: Limits,
    pub values: Option<(Vec<Expr>, Site)>,
    /// All of its statement could be read.
    pub is_whole: bool,
}

pub(crate) struct Expr {
    pub site: Site,
    /// How deep the checked form of this expression goes.
    pub height: usize,
    pub kind: Kind,
}

pub(crate) enum Kind {
    /// `digits` is set for a plain integer, which may be a label.
    Number {
        value: f64,
        digits: Option<String>,
    },
    Text(String),
    Use(Use),
    /// `name in set`.
    In(Box<(Name, Name)>),
    /// `t - 1 in set`.
    Within(Box<Expr>, Name),
    /// `*` as a dimension.
    Star,
    /// The condition, the value where it holds, and any value for elsewhere.
    If(Vec<Expr>),
    Tuple(Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Sum(Box<Expr>, Vec<(Sign, Expr)>),
    /// Applied from left to right.
    Product(Box<Expr>, Vec<(Operator, Expr)>),
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// `value$condition`.
    Guard(Box<Expr>, Box<Expr>),
    /// Could not be parsed, and has been reported.
    Error,
}

/// `name.attribute(arguments)`.
pub(crate) struct Use {
    pub name: Name,
    pub attribute: Option<Name>,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Copy)]
pub(crate) struct Sign {
    pub minus: bool,
    /// `--` or `++`: circular after an index, else two signs in a row.
    pub doubled: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub relation: Relation,
    pub site: Site,
}

impl Expr {
    pub fn error(site: Site) -> Expr {
        Expr {
            site,
            height: 0,
            kind: Kind::Error,
        }
    }

    pub fn is_error(&self) -> bool {
        matches!(self.kind, Kind::Error)
    }

    /// The name, if that is all there is.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            Kind::Use(Use {
                name,
                attribute: None,
                arguments,
            }) if arguments.is_empty() => Some(name),
            _ => None,
        }
    }

    /// The name and arguments of `name(arguments)`.
    pub fn call(&self) -> Option<(&Name, &[Expr])> {
        match &self.kind {
            Kind::Use(Use {
                name,
                attribute: None,
                arguments,
            }) if !arguments.is_empty() => Some((name, arguments)),
            _ => None,
        }
    }

    /// The index that a lag or lead starts from, if this is one.
    pub fn shifted(&self) -> Option<&Expr> {
        match &self.kind {
            Kind::Sum(first, _) => Some(first),
            Kind::Within(shift, _) => shift.shifted(),
            _ => None,
        }
    }

    /// The names in an expression that only adds, subtracts and multiplies bare names.
    pub fn operands(&self) -> Option<Vec<&Name>> {
        let parts: Vec<&Expr> = match &self.kind {
            Kind::Sum(first, rest) if rest.iter().all(|(sign, _)| !sign.doubled) => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, part)| part))
                .collect(),
            Kind::Product(first, rest)
                if rest
                    .iter()
                    .all(|(operator, _)| *operator == Operator::Multiply) =>
            {
                [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(_, part)| part))
                    .collect()
            }
            _ => return Some(vec![self.name()?]),
        };
        let names: Option<Vec<_>> = parts.into_iter().map(Expr::operands).collect();
        Some(names?.concat())
    }

    /// A string or an integer, read as a label.
    pub fn label(&self) -> Option<Name> {
        let text = match &self.kind {
            Kind::Text(text)
            | Kind::Number {
                digits: Some(text), ..
            } => text.clone(),
            Kind::Negate(inner) => match &inner.kind {
                Kind::Number {
                    digits: Some(digits),
                    ..
                } => format!("-{digits}"),
                _ => return None,
            },
            _ => return None,
        };
        Some(Name {
            text,
            site: self.site,
        })
    }
}

impl Statement {
    /// This statement, or for a loop all those within it that are not loops.
    pub fn flattened(&self) -> Vec<&Statement> {
        match &self.body {
            Body::Loop(body) => body.iter().flat_map(Statement::flattened).collect(),
            _ => vec![self],
        }
    }

    /// The names that it declares.
    pub fn declares(&self) -> &[Name] {
        match &self.body {
            Body::Alias(names) => names,
            Body::Assignment { .. } | Body::Points(..) | Body::Step(_) | Body::Loop(_) => &[],
            _ => std::slice::from_ref(&self.head.name),
        }
    }
}
