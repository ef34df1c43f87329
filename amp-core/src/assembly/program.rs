//! A model's algebra as the macro hands it over: a list of steps, each with its loops.

use super::read::Scope;
use super::write::{Collector, Costs, Entries, Extras, Settings, Terms, Updates};
use crate::data::{Keys, Kind, Schema, Sizes};
use crate::problem::Class;

/// Lists the keys that satisfy a `$` condition.
pub type DomainFn = fn(&Scope, &mut Collector);
/// Gives one number for each key.
pub type ValueFn = fn(&Scope, Keys<'_>, &mut Entries<'_>);
/// Writes one row for each key.
pub type RowFn = fn(&Scope, Keys<'_>, &mut Terms<'_, '_>);
/// Gives one number.
pub type NumberFn = fn(&Scope) -> f64;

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

impl Step {
    /// Whether it runs with the results, and not in the build.
    pub(super) fn follows_solve(&self, schema: &Schema) -> bool {
        match self.action {
            Action::Blank | Action::Report(_) | Action::Level(_) => true,
            Action::Replace(..) | Action::Update(..) => {
                matches!(schema.symbols[self.symbol].kind, Kind::Report)
            }
            Action::Loop { is_report, .. } => is_report,
            _ => false,
        }
    }

    /// The line of its statement.
    pub(super) fn line(&self, schema: &Schema) -> u32 {
        match self.action {
            Action::Replace(line, _)
            | Action::Update(line, _)
            | Action::Assign(_, line, _)
            | Action::Record(line, _) => line,
            _ => schema.symbols[self.symbol].location.1,
        }
    }
}

pub enum Action {
    /// Checks that this set has the integer that the algebra works out from sizes.
    Locate(usize, fn(&dyn Sizes) -> f64),
    /// Checks that the entries of an input lie in the subsets that it is declared over.
    Subsets,
    /// Checks a parameter against its limits.
    Limit(DataLimits),
    /// Checks that a subset's members are in the tuple sets that it is declared over.
    Within(ValueFn),
    Set,
    Compute(ValueFn),
    /// Gives one number to all the entries of an input that were not given.
    Default(NumberFn),
    /// Gives each entry of an input its given value or its default. The flag says that it is 0 at
    /// keys outside the domain, and not missing.
    Complete(ValueFn, bool),
    /// A step that gives every entry a new value, and its line.
    Replace(u32, ValueFn),
    /// A step for some entries, and its line.
    Update(u32, fn(&Scope, &mut Updates)),
    /// Runs steps for each key of the domain, where `test` holds when its turn comes.
    Loop {
        is_report: bool,
        test: Option<NumberFn>,
        steps: &'static [Step],
    },
    Check(ValueFn),
    /// A check that is one comparison: its sides, and the relation between them.
    Compare(ValueFn, fn(f64, f64) -> f64, ValueFn),
    Variable(Integrality, Limits),
    /// Keeps a variable's bounds and starting levels as tables, for statements that read them.
    Expose,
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
    /// A report that has no entries until its steps.
    Blank,
    /// The level of a named expression.
    Level(ValueFn),
    /// The objective and equations that a sub-model picks.
    Submodel(&'static [usize]),
}

pub struct Limits(pub Formula, pub Formula);

pub struct DataLimits {
    pub limits: Limits,
    /// Whether the lower and the upper limit are themselves refused.
    pub is_strict: [bool; 2],
    pub integrality: Integrality,
}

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
