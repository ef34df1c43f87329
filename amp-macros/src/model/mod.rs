//! The checked model: what `check` hands to `plan` and `emit`. Every name in it is resolved and
//! every reference fits its declaration.

mod expr;
mod rewrite;

use std::collections::BTreeSet;

pub(crate) use expr::*;
use proc_macro2::{Ident, Span, TokenStream};

/// A position in [`CheckedModel::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(pub usize);

/// A position in [`CheckedModel::indices`]. Each head or sum that controls a name makes a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IndexId(pub usize);

#[derive(Clone, Debug)]
pub(crate) struct CheckedModel {
    pub name: Ident,
    pub visibility: TokenStream,
    pub doc: String,
    /// Every statement after the first, tidily printed with its comment.
    pub listing: String,
    /// The path of the runtime crate, `::amp_core` unless overridden.
    pub runtime: TokenStream,
    pub class: Option<Class>,
    /// In order of declaration. Aliases are resolved away.
    pub symbols: Vec<Symbol>,
    pub indices: Vec<Index>,
    /// In the order in which they run.
    pub statements: Vec<Statement>,
    /// While the steps of a `for` statement are planned: its indices with those of the loops around
    /// it, and the symbols that change from turn to turn.
    pub turning: Vec<IndexId>,
    pub changing: BTreeSet<SymbolId>,
    pub mentions: Mentions,
    /// Set if the model has errors: only its types are generated, and definitions may be placeholders.
    pub doubts: Option<Doubts>,
}

/// Where names stand in the model's text, for an editor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mentions {
    /// Each use of a symbol or, without one, of an alias.
    pub uses: Vec<(Ident, Option<SymbolId>)>,
    /// Each alias where it is declared, with the text of its statement.
    pub aliases: Vec<(Ident, String)>,
    /// The word that the editor wants completed.
    pub incomplete: Option<Ident>,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Declaration(SymbolId),
    Assignment(Assignment),
    /// The domain is the head of a symbol that has no name. `test` holds the conditions that the steps may change.
    Loop {
        head: SymbolId,
        test: Option<Expr>,
        body: Vec<Statement>,
    },
}

impl Statement {
    /// The symbols that it gives new values, bounds or points.
    pub fn targets(&self) -> Vec<SymbolId> {
        match self {
            Statement::Declaration(_) => Vec::new(),
            Statement::Assignment(assignment) => vec![assignment.target.symbol],
            Statement::Loop { body, .. } => body.iter().flat_map(Statement::targets).collect(),
        }
    }
}

/// What may change in a broken model's types when it is mended.
#[derive(Clone, Debug, Default)]
pub(crate) struct Doubts {
    /// Fields of any kind: names that are undeclared, declared twice or in an unreadable statement.
    pub names: Vec<Ident>,
    /// A statement could not be read, and may declare a name that stands nowhere else.
    pub has_gaps: bool,
    /// Symbols whose dimensions, and sets whose members, are not sure.
    pub shapes: BTreeSet<SymbolId>,
    /// Variants that a listed set may be meant to have, and that `Objective` or `Submodel` may.
    pub members: BTreeSet<(SymbolId, Ident)>,
    pub choices: BTreeSet<Ident>,
    /// Those of the choices that are written as an objective's name would be.
    pub objectives: BTreeSet<Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Lp,
    Mip,
    Qp,
    Nlp,
}

#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub name: String,
    /// The one-dimensional set that it runs over: a root set or a subset.
    pub set: SymbolId,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// As the modeller spells it, without `r#`.
    pub name: String,
    /// The Rust field, raw where needed, spanned at the declaration.
    pub field: Ident,
    /// For further items that are named after it: an editor finds them at the statement's end, and not at the name.
    pub aside: Span,
    /// The file and line of its declaration.
    pub location: (String, u32),
    pub doc: String,
    /// The statement, tidily printed.
    pub algebra: String,
    /// Its steps, likewise.
    pub steps: Vec<String>,
    /// The unit, declared or inferred, and that of the marginal. Empty if unknown.
    pub unit: String,
    pub marginal_unit: String,
    /// One index per dimension, with the `$` condition. Empty for root sets and scalars. In
    /// `cost(node, node)` the two positions are two indices.
    pub head: IndexDomain,
    /// The dimensions of an equation that are a lead or lag of another index, each with that lead.
    pub leads: Vec<(IndexId, Argument)>,
    pub definition: Definition,
    /// A statement reads this objective's level, or this variable's bounds or starting levels.
    pub is_read_back: bool,
    /// What a table is where it has no entry. Steps change this as the statements are planned.
    pub elsewhere: Elsewhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elsewhere {
    Zero,
    Missing,
    Unknown,
}

impl Symbol {
    /// A symbol with no dimensions, text or place.
    pub fn bare(name: &str, field: Ident, definition: Definition) -> Symbol {
        Symbol {
            name: name.to_owned(),
            field,
            aside: Span::call_site(),
            location: Default::default(),
            doc: String::new(),
            algebra: String::new(),
            steps: Vec::new(),
            unit: String::new(),
            marginal_unit: String::new(),
            head: IndexDomain::default(),
            leads: Vec::new(),
            definition,
            is_read_back: false,
            elsewhere: Elsewhere::Zero,
        }
    }

    /// Whether the model works out some of the values of this parameter or set.
    pub fn is_computed(&self) -> bool {
        match &self.definition {
            Definition::Computed { .. } | Definition::ComputedSet => true,
            Definition::Input(input) => input.formula.is_some() || !self.steps.is_empty(),
            Definition::Subset { .. } => !self.steps.is_empty(),
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Size,
    /// A set with members of its own, and the name of their Rust type.
    RootSet {
        member_type: Ident,
        members: Members,
    },
    /// A subset or tuple set that is an input, with its inline members. `parents` tests that a
    /// member is in the tuple sets of the head, as in `set paved(road)`.
    Subset {
        members: Vec<Vec<Label>>,
        parents: Option<Box<Expr>>,
        origin: SubsetOrigin,
    },
    /// The members are the head's domain: the defining condition is part of it.
    ComputedSet,
    Input(Input),
    Computed {
        value: Expr,
        limits: Limits,
    },
    Check(Expr),
    Variable(Variable),
    Objective {
        variant: Ident,
        maximize: bool,
        value: Expr,
    },
    Equation(Constraint),
    Report(Option<Expr>),
    /// `let name = value;`
    Named(Expr),
    /// The domain of a `for` statement.
    Loop,
    /// `submodel name = {…};` picks equations and at most one objective.
    Submodel {
        variant: Ident,
        objective: Option<SymbolId>,
        equations: Vec<SymbolId>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Members {
    /// Each label with its enum variant.
    Listed(Vec<(String, Ident)>),
    /// `first..=last`. Like an open set it has an index type, so the code does not grow with it.
    Range {
        first: i64,
        last: i64,
    },
    Open,
    /// The first and the last integer, worked out from sizes.
    Sized(Box<[Expr; 2]>),
    /// Those of its parts, of which some are open.
    Union(Vec<SymbolId>),
    /// The labels of a `*` dimension, where they take in a set that is not listed.
    Labels(Vec<Part>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Label(String),
    Set(SymbolId),
}

/// Where the members that a subset starts with come from.
#[derive(Clone, Debug)]
pub(crate) enum SubsetOrigin {
    Listed,
    Sized(Box<[Expr; 2]>),
    /// It gives its members to an open union. If the model depends on their order, that must be the union's.
    Part {
        is_open: bool,
        is_ordered: bool,
    },
}

/// A parameter that is a field of `Data`. A right side that names no symbol is folded: into
/// `entries` for a list or table, else into `default`. Inline data always have a default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    pub entries: Vec<(Vec<Label>, f64)>,
    pub default: Option<f64>,
    /// A default that is worked out from other data.
    pub formula: Option<Expr>,
    pub limits: Limits,
}

/// Data expressions over the head's indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
    /// A parameter may also be kept off the lower or the upper limit, and be `integer` or `binary`.
    pub is_strict: [bool; 2],
    pub kind: VariableKind,
}

impl Limits {
    pub fn is_empty(&self) -> bool {
        self.lower.is_none() && self.upper.is_none() && self.kind == VariableKind::Continuous
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variable {
    pub kind: VariableKind,
    pub bounds: Limits,
    /// `semicontinuous`: zero or within its bounds.
    pub semicontinuous: bool,
    /// `in {…}`: the only values that it may take.
    pub values: Option<Vec<Each<Expr>>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum VariableKind {
    #[default]
    Continuous,
    Integer,
    Binary,
}

#[derive(Clone, Debug)]
pub(crate) enum Constraint {
    Row(Row),
    /// `row if switch(i)` or `row if not switch(i)`, on a binary variable.
    Indicator {
        row: Row,
        switch: Reference,
        on: bool,
    },
    /// `at_least(count, row, …)`; `either(row, …)` has a count of 1.
    AtLeast {
        count: Expr,
        rows: Vec<Each<Row>>,
    },
    /// `sos1(x(a), …)` and `sos2(each(k, x(k)))`.
    Sos {
        width: u8,
        members: Vec<Each<Reference>>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Row {
    /// `relation` is `<=`, `>=` or `==`.
    Single {
        left: Expr,
        relation: Relation,
        right: Expr,
    },
    /// `lower <= body <= upper`, whose ends hold no variables.
    Between {
        lower: Expr,
        body: Expr,
        upper: Expr,
    },
}

/// A step, or a statement about part of a variable or, for `.scale`, of an equation.
#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub line: u32,
    /// The indices that the target controls, with the `$` condition.
    pub domain: IndexDomain,
    pub target: Reference,
    pub setting: Setting,
}

#[derive(Clone, Debug)]
pub(crate) enum Setting {
    /// A step for a parameter, a subset or a report.
    Value(Expr),
    Lower(Expr),
    Upper(Expr),
    Fixed(Expr),
    Start(Expr),
    Scale(Expr),
    /// `grid x(i) = {…};` or `= each(k, e);`, and the same with `rays` or `steps`.
    Points(PointKind, Vec<Each<Expr>>),
    /// `grid x(i) = even(from, to, count);`
    EvenGrid {
        from: Expr,
        to: Expr,
        count: Expr,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PointKind {
    Grid,
    Rays,
    Steps,
}

impl CheckedModel {
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }

    pub fn index(&self, id: IndexId) -> &Index {
        &self.indices[id.0]
    }

    /// Whether an index runs over only part of a root set.
    pub fn over_subset(&self, index: IndexId) -> bool {
        self.root(self.index(index).set) != self.index(index).set
    }

    /// The sets that a symbol is declared over.
    pub fn sets_of(&self, id: SymbolId) -> Vec<SymbolId> {
        self.symbol(id)
            .head
            .indices
            .iter()
            .map(|&index| self.index(index).set)
            .collect()
    }

    /// The root set that a one-dimensional set's members come from.
    pub fn root(&self, mut set: SymbolId) -> SymbolId {
        while let Some(&parent) = self.symbol(set).head.indices.first() {
            set = self.index(parent).set;
        }
        set
    }
}
