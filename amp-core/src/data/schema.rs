use std::fmt;

use crate::Error;
use crate::error::{DataError, DataErrorKind};

/// What the macro knows about a model, apart from its algebra.
#[derive(Debug)]
pub struct Schema {
    pub name: &'static str,
    pub doc: &'static str,
    /// The statements as lines of a LaTeX `align*` environment.
    pub latex: &'static str,
    /// In order of declaration. Elsewhere a symbol is named by its position here.
    pub symbols: &'static [Symbol],
}

/// A declared symbol.
#[derive(Debug)]
pub struct Symbol {
    pub name: &'static str,
    pub doc: &'static str,
    pub algebra: &'static str,
    pub unit: &'static str,
    pub marginal_unit: &'static str,
    pub location: (&'static str, u32),
    /// The set or subset of each dimension, and the name of the index that runs over it.
    pub sets: &'static [usize],
    pub indices: &'static [&'static str],
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Debug)]
pub enum Kind {
    Size,
    ListedSet(&'static [&'static str]),
    RangeSet(i64, i64),
    OpenSet,
    /// The labels of a `*` dimension that takes in the members of a set which is not listed.
    LabelSet,
    Subset(Inline),
    ComputedSet,
    /// An input parameter, with its default.
    Input(Inline, Option<f64>),
    Computed,
    Check,
    Variable,
    Objective,
    Equation,
    /// A report, or the level of a named expression.
    Report,
    Submodel,
    /// The domain of a `for` statement.
    Loop,
}

/// Where a set's members, or a parameter's entries, come from.
#[derive(Debug)]
pub enum Origin {
    /// They are written in the model or given as data.
    Stated,
    /// The integers between two ends.
    Range(fn(&dyn Sizes) -> [f64; 2]),
    Union(&'static [Part]),
    /// A subset that gives its members to a union.
    Part {
        is_open: bool,
        /// The model depends on the order of its members.
        is_ordered: bool,
    },
    /// A default or a step works out entries that are not given.
    Formula,
}

#[derive(Debug)]
pub enum Part {
    Label(&'static str),
    Set(usize),
}

/// The values of a model's `size` statements.
pub trait Sizes {
    fn size(&self, symbol: usize) -> f64;
}

/// Entries written in the model.
#[derive(Debug)]
pub struct Inline {
    /// A little-endian `u32` per dimension and entry: a position in a fixed set or, counted
    /// down from `u32::MAX`, in `labels`.
    pub keys: &'static [u8],
    pub labels: &'static [&'static str],
    /// A little-endian `f64` per entry.
    pub values: &'static [u8],
}

impl Inline {
    pub(crate) fn keys(&self, dimensions: usize) -> impl Iterator<Item = &[[u8; 4]]> {
        self.keys.as_chunks().0.chunks(dimensions)
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = f64> {
        self.values
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f64::from_le_bytes(bytes))
    }
}

impl Schema {
    /// The set that the members of a set or subset come from.
    pub(crate) fn root(&self, mut set: usize) -> usize {
        while let Some(&parent) = self.symbols[set].sets.first() {
            set = parent;
        }
        set
    }
}

impl Symbol {
    pub(crate) fn is_root_set(&self) -> bool {
        matches!(
            self.kind,
            Kind::ListedSet(_) | Kind::RangeSet(..) | Kind::OpenSet | Kind::LabelSet
        )
    }

    /// Whether its members are a field of `Sets`.
    pub(crate) fn takes_members(&self) -> bool {
        matches!(
            (&self.kind, &self.origin),
            (Kind::OpenSet, Origin::Stated) | (_, Origin::Part { is_open: true, .. })
        )
    }

    /// Prints the label at a position of this fixed set.
    pub fn write_label(&self, position: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            Kind::RangeSet(first, _) => fmt::Display::fmt(&(first + position as i64), f),
            Kind::ListedSet(labels) => f.pad(labels.get(position).unwrap_or(&"?")),
            _ => Ok(()),
        }
    }

    /// An error about this symbol, placed at its declaration.
    pub(crate) fn error(&self, kind: DataErrorKind, labels: Vec<String>, message: String) -> Error {
        self.error_at(self.location, kind, labels, message)
    }

    pub(crate) fn error_at(
        &self,
        location: (&'static str, u32),
        kind: DataErrorKind,
        labels: Vec<String>,
        message: String,
    ) -> Error {
        Error::Data(Box::new(DataError {
            kind,
            symbol: self.name,
            labels,
            location,
            message,
        }))
    }
}
