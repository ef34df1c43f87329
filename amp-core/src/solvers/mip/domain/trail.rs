//! The bound changes that led to a node, each with its reason.

use crate::solvers::mip::model::Bounds;

const NONE: u32 = u32::MAX;

/// One bound of one column, as a statement that holds or does not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Literal {
    pub column: usize,
    pub is_upper: bool,
    pub value: f64,
}

impl Literal {
    /// Whether this bound, on the literal's side of its column, implies it.
    pub fn follows_from(self, bound: f64) -> bool {
        if self.is_upper {
            bound <= self.value
        } else {
            bound >= self.value
        }
    }

    pub(in crate::solvers::mip) fn holds(self, bounds: &Bounds) -> bool {
        self.follows_from(if self.is_upper {
            bounds.upper[self.column]
        } else {
            bounds.lower[self.column]
        })
    }

    /// Its opposite, for an integer column.
    pub fn negated(self) -> Literal {
        Literal {
            is_upper: !self.is_upper,
            value: self.value + if self.is_upper { 1.0 } else { -1.0 },
            ..self
        }
    }

    /// A number for its column and side.
    pub fn side(self) -> usize {
        2 * self.column + usize::from(self.is_upper)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    /// A branch, or anything else that propagation did not infer.
    Decision,
    /// A side of a row: `2 * row` for the upper, one more for the lower.
    Row(u32),
    Conflict(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub literal: Literal,
    /// The bound that it replaced, and the place of the change that had made that.
    pub old: f64,
    previous: u32,
    pub reason: Reason,
}

#[derive(Clone)]
pub(super) struct Trail {
    pub changes: Vec<Change>,
    /// The changes before this place hold everywhere in the tree.
    pub root: usize,
    /// The place of the last change to each side of each column.
    latest: Vec<u32>,
}

impl Trail {
    pub fn new(columns: usize) -> Self {
        Trail {
            changes: Vec::new(),
            root: 0,
            latest: vec![NONE; 2 * columns],
        }
    }

    pub fn push(&mut self, literal: Literal, old: f64, reason: Reason) {
        let previous =
            std::mem::replace(&mut self.latest[literal.side()], self.changes.len() as u32);
        self.changes.push(Change {
            literal,
            old,
            previous,
            reason,
        });
    }

    /// Takes back the changes from `mark` on.
    pub fn undo(&mut self, mark: usize, bounds: &mut Bounds) {
        for change in self.changes.drain(mark..).rev() {
            let side = if change.literal.is_upper {
                &mut bounds.upper
            } else {
                &mut bounds.lower
            };
            side[change.literal.column] = change.old;
            self.latest[change.literal.side()] = change.previous;
        }
        self.root = self.root.min(mark);
    }

    /// The places of the changes to a side below the root, latest first.
    pub fn history(&self, side: usize) -> impl Iterator<Item = usize> {
        let is_local =
            |place: u32| (place != NONE && place as usize >= self.root).then_some(place as usize);
        std::iter::successors(is_local(self.latest[side]), move |&place| {
            is_local(self.changes[place].previous)
        })
    }

    /// The place of the change that made a literal hold, unless it holds at the root.
    pub fn origin(&self, literal: Literal) -> Option<usize> {
        self.history(literal.side())
            .find(|&place| !literal.follows_from(self.changes[place].old))
    }
}
