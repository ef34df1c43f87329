//! How far a reading goes against the evidence.
//!
//! Points are rough odds against it, and what speaks for a reading counts below zero:
//!
//! | Points | Stands for |
//! |---|---|
//! | 1 or 2 | A hint, which alone never decides, such as a heading's usual meaning. |
//! | 4 to 6 | Something that tables seldom do, such as a column of numbers left over. |
//! | 8 to 10 | A name from the model, or labels that other tables know. |
//! | More | What hardly happens, such as a member used as a heading. |

use std::iter::Sum;
use std::ops::{Add, AddAssign};

/// A reading is taken only if every other has this many points more.
pub(super) const MARGIN: i32 = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Doubt {
    pub points: i32,
    /// It is too odd to be taken unasked, even where nothing else fits.
    pub is_strained: bool,
}

pub(super) fn points(points: i32) -> Doubt {
    Doubt {
        points,
        is_strained: false,
    }
}

pub(super) fn when(holds: bool, weight: i32) -> Doubt {
    points(if holds { weight } else { 0 })
}

pub(super) fn strained_when(holds: bool, weight: i32) -> Doubt {
    Doubt {
        is_strained: holds,
        ..when(holds, weight)
    }
}

/// For cells that will be reported as mistakes. A few weigh little, so that the true layout with a
/// typo is not given up for a false one without.
pub(super) fn faults(count: usize, of: usize, weight: i32) -> Doubt {
    when(
        count > 0,
        weight / 4 + (weight as usize * count / of.max(count).max(1)) as i32,
    )
}

impl Add for Doubt {
    type Output = Doubt;

    fn add(self, other: Doubt) -> Doubt {
        Doubt {
            points: self.points + other.points,
            is_strained: self.is_strained || other.is_strained,
        }
    }
}

impl AddAssign for Doubt {
    fn add_assign(&mut self, other: Doubt) {
        *self = *self + other;
    }
}

impl Sum for Doubt {
    fn sum<I: Iterator<Item = Doubt>>(doubts: I) -> Doubt {
        doubts.fold(Doubt::default(), Add::add)
    }
}
