//! Conflicts: sets of bounds on integer columns that no improving solution meets together. Each is
//! watched through two of its literals, as in SAT solvers (Moskewicz et al., 2001).

use super::trail::Literal;
use crate::solvers::mip::model::Bounds;

/// Beyond this many, the half that was used longest ago is forgotten.
const CAPACITY: usize = 4000;

#[derive(Clone)]
struct Conflict {
    /// The first two are the watched ones.
    literals: Vec<Literal>,
    last_used: u64,
}

/// A conflict keeps its number until [`ConflictPool::reduce`].
#[derive(Clone, Default)]
pub(super) struct ConflictPool {
    conflicts: Vec<Conflict>,
    /// For each side of each column, the conflicts that watch it.
    watches: Vec<Vec<u32>>,
    clock: u64,
    /// How often a conflict has implied a bound.
    pub uses: u64,
}

impl ConflictPool {
    pub fn is_empty(&self) -> bool {
        self.conflicts.is_empty()
    }

    pub fn literals(&self, conflict: u32) -> &[Literal] {
        &self.conflicts[conflict as usize].literals
    }

    /// Takes two literals or more, of which the first two are the last to have come to hold.
    pub fn add(&mut self, literals: Vec<Literal>, columns: usize) {
        self.watches.resize(2 * columns, Vec::new());
        for literal in &literals[..2] {
            self.watches[literal.side()].push(self.conflicts.len() as u32);
        }
        self.clock += 1;
        self.conflicts.push(Conflict {
            literals,
            last_used: self.clock,
        });
    }

    /// Forgets conflicts if there are too many.
    pub fn reduce(&mut self) {
        if self.conflicts.len() > CAPACITY {
            let mut all = std::mem::take(&mut self.conflicts);
            // A short conflict is kept for longer.
            all.sort_by_key(|one| (self.clock - one.last_used + 100) * one.literals.len() as u64);
            all.truncate(CAPACITY / 2);
            self.watches.iter_mut().for_each(Vec::clear);
            for (number, conflict) in (0..).zip(&all) {
                conflict.literals[..2]
                    .iter()
                    .for_each(|literal| self.watches[literal.side()].push(number));
            }
            self.conflicts = all;
        }
    }

    /// After a change to a side, lists the conflicts in which all literals hold but perhaps the
    /// first. Returns the work done.
    pub fn visit(&mut self, side: usize, bounds: &Bounds, unit: &mut Vec<u32>) -> usize {
        let mut watchers = std::mem::take(&mut self.watches[side]);
        let mut work = 2 * watchers.len();
        watchers.retain(|&number| {
            let conflict = &mut self.conflicts[number as usize];
            let literals = &mut conflict.literals;
            if literals[0].side() == side {
                literals.swap(0, 1);
            }
            if !literals[1].holds(bounds) || literals[0].negated().holds(bounds) {
                return true;
            }
            let open = (2..literals.len()).find(|&place| !literals[place].holds(bounds));
            work += open.unwrap_or(literals.len());
            match open {
                Some(place) => {
                    literals.swap(1, place);
                    self.watches[literals[1].side()].push(number);
                }
                None => {
                    (conflict.last_used, self.uses) = (self.clock, self.uses + 1);
                    unit.push(number);
                }
            }
            open.is_none()
        });
        self.watches[side] = watchers;
        work
    }
}
