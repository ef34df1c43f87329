//! The logic and grids that a model states, and what was made of them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::expression::{Expressions, Operand, Term};
use super::{Class, Problem};

/// What a model states beside its rows. Operands are in the arena of the same build.
#[derive(Clone, Debug, Default)]
pub(crate) struct Logic {
    /// Each rule with the row that it takes, which the build leaves empty and free.
    pub rules: Vec<(u32, Rule)>,
    /// Columns that are zero or within their bounds.
    pub semicontinuous: Vec<u32>,
    /// Columns with the only values that they may take, ascending.
    pub values: Vec<(u32, Vec<f64>)>,
    pub points: BTreeMap<u32, Points>,
}

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// The condition holds while the switch is 1, or with `on` false while it is 0. A switch that
    /// does not exist is 0.
    Indicator {
        condition: Condition,
        switch: Option<u32>,
        on: bool,
    },
    AtLeast(f64, Vec<Condition>),
    /// No more than this many consecutive members are other than zero.
    Ordered(usize, Vec<Operand>),
}

/// `lower <= body <= upper`, where the body has no constant.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub(crate) body: Operand,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

/// What the `grid`, `rays` and `steps` statements gave one column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Points {
    /// Ascending and distinct.
    pub grid: Vec<f64>,
    pub rays: Vec<f64>,
    pub steps: Vec<f64>,
}

impl Logic {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
            && self.semicontinuous.is_empty()
            && self.values.is_empty()
            && self.points.is_empty()
    }
}

/// The statement that a helper serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Model,
    Objective,
    /// One of several objectives, by name.
    Declared(&'static str),
    Row(u32),
    Column(u32),
    /// A position among the meshes.
    Mesh(u32),
}

/// The points on which functions of some columns are interpolated.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    /// Ascending.
    pub columns: Vec<u32>,
    pub shape: Shape,
    /// The coordinates of one point after another.
    pub coordinates: Vec<f64>,
    /// The column of the first point's weight.
    pub first_weight: u32,
    /// The row that makes the weights add up to 1, after those that link each column. Rays have none.
    pub convexity: Option<u32>,
    pub functions: Vec<Interpolated>,
    /// Whether some function is not on its convex side, so that the weights must be kept adjacent.
    pub bent: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// Every combination of a point on each axis, the last axis running fastest.
    Grid(Vec<Vec<f64>>),
    /// Directions, with weights of any size.
    Rays,
    /// Points in no pattern: as stated, the origin and steps along rays.
    Steps,
}

/// The terms of one statement that share a mesh.
#[derive(Clone, Debug)]
pub(crate) struct Interpolated {
    pub owner: Owner,
    pub terms: Vec<Term>,
    /// Set where the weights are sound only if the solution pushes the function this way: up for 1,
    /// down for -1.
    pub presumed_push: Option<f64>,
}

impl Mesh {
    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.coordinates.chunks_exact(self.columns.len())
    }

    pub fn weights(&self) -> Range<usize> {
        let first = self.first_weight as usize;
        first..first + self.points().len()
    }
}

/// How a problem came from the model as stated, so that answers can be given in the model's terms.
#[derive(Clone, Debug)]
pub(crate) struct Rewritten {
    /// The problem before any helper. It always has an arena.
    pub source: Problem,
    pub logic: Logic,
    pub class: Option<Class>,
    pub trail: Trail,
}

impl Rewritten {
    pub fn arena(&self) -> &Expressions {
        self.source
            .expressions
            .as_deref()
            .expect("a source has an arena")
    }
}

/// A row with a big M. It is lifted while the constant and the binaries add up to 1.
#[derive(Clone, Debug)]
pub(crate) struct Switched {
    pub row: u32,
    pub constant: f64,
    pub binaries: Vec<(u32, f64)>,
}

/// What the helpers mean.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    /// The statement that each helper row serves.
    pub row_owners: Vec<Owner>,
    pub meshes: Vec<Mesh>,
    pub switched: Vec<Switched>,
    /// Rows that act as a bound of a column.
    pub bounds: Vec<(u32, u32)>,
    /// The binaries that keep weights adjacent, each with the first of its two rows.
    pub adjacency: Vec<(u32, u32)>,
}
