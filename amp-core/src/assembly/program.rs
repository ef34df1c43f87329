//! A model's algebra as the macro hands it over: a list of steps, each with its loops.

use super::read::Scope;
use super::write::{Collector, Costs, Entries, Extras, Settings, Terms};
use crate::data::{Keys, Schema};
use crate::problem::Class;

/// Lists the keys that satisfy a `$` condition.
pub type DomainFn = fn(&Scope, &mut Collector);
/// Gives one number for each key.
pub type ValueFn = fn(&Scope, Keys<'_>, &mut Entries<'_>);
/// Writes one row for each key.
pub type RowFn = fn(&Scope, Keys<'_>, &mut Terms<'_, '_>);

pub struct Program {
    pub schema: &'static Schema,
    pub class: Option<Class>,
    /// The labels of open sets that the algebra names: the set, the label, and the symbol that names it.
    pub labels: &'static [(usize, &'static str, usize)],
    pub steps: &'static [Step],
}

pub struct Step {
    pub symbol: usize,
    /// Without one, the symbol has every key of its sets.
    pub domain: Option<DomainFn>,
    pub action: Action,
}

pub enum Action {
    /// Checks an input against its limits.
    Limit(Limits),
    /// Checks that a subset's members are in the tuple sets that it is declared over.
    Within(ValueFn),
    Set,
    Compute(ValueFn, Limits),
    Check(ValueFn),
    /// A check that is one comparison: its sides, and the relation between them.
    Compare(ValueFn, fn(f64, f64) -> f64, ValueFn),
    Variable(Integrality, Limits),
    /// A statement such as `x.lo(i) = …`, and its line.
    Assign(Attribute, u32, fn(&Scope, &mut Settings)),
    /// Records logic or grid points for a variable, from the statement on this line.
    Record(u32, fn(&Scope, &mut Extras)),
    Objective {
        maximize: bool,
        /// A report reads its level.
        reported: bool,
        terms: fn(&Scope, &mut Costs<'_>),
    },
    /// The rows, and the width of each of their terms.
    Rows(RowFn, &'static [Width]),
    Report(ValueFn),
    /// The objective and equations that a sub-model picks.
    Submodel(&'static [usize]),
}

pub struct Limits(pub Formula, pub Formula);

pub enum Formula {
    Number(f64),
    /// The same for every key.
    Uniform(ValueFn),
    Each(ValueFn),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integrality {
    Continuous,
    Integer,
    Binary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Lower,
    Upper,
    Fixed,
    Start,
    Scale,
}

/// How many entries one term puts in the matrix.
pub enum Width {
    /// In each row, at most the product of the sizes of `sets`; far fewer if one of `tables` is sparse.
    Product {
        sets: &'static [usize],
        tables: &'static [usize],
    },
    /// In all rows together, likely about as many as this symbol has.
    Like(usize),
    /// Rows with such a term are written in order, on one thread, and may record extras.
    Unknown,
}
