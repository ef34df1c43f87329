//! Domain propagation: tightening bounds by the activities of rows (Savelsbergh, 1994) and by
//! learnt conflicts, with a trail to undo and to explain it.

mod analysis;
mod conflict_pool;
mod trail;

use std::collections::VecDeque;

use super::model::{Bounds, FEASIBLE, Mip, SparseVector};
use crate::error::Limit;
use crate::solvers::simplex::Interrupt;
use conflict_pool::ConflictPool;
pub(super) use trail::Literal;
use trail::{Reason, Trail};

/// No point lies within the bounds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Infeasibility;

/// Bounds for one column.
#[derive(Clone, Copy, Debug)]
pub(super) struct BoundChange {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
}

impl BoundChange {
    pub fn new(column: usize, lower: f64, upper: f64) -> Self {
        BoundChange {
            column,
            lower,
            upper,
        }
    }

    pub fn fix(column: usize, level: f64) -> Self {
        BoundChange::new(column, level, level)
    }

    /// One of the two branches that exclude a fractional level.
    pub fn branch(column: usize, level: f64, up: bool) -> Self {
        if up {
            BoundChange::new(column, level.floor() + 1.0, f64::INFINITY)
        } else {
            BoundChange::new(column, f64::NEG_INFINITY, level.floor())
        }
    }
}

impl From<Literal> for BoundChange {
    fn from(literal: Literal) -> Self {
        match literal.is_upper {
            true => BoundChange::new(literal.column, f64::NEG_INFINITY, literal.value),
            false => BoundChange::new(literal.column, literal.value, f64::INFINITY),
        }
    }
}

/// The bounds at one node of the search.
#[derive(Clone)]
pub(super) struct LocalDomain<'a> {
    pub model: &'a Mip,
    pub columns: Vec<SparseVector>,
    pub bounds: Bounds,
    /// Terms visited so far: a measure of work that is the same in every run.
    pub work: usize,
    trail: Trail,
    conflicts: ConflictPool,
    /// The changes before this place have been shown to the conflicts.
    watched: usize,
    /// Bounds that hold everywhere, and wait until the search is back at the root.
    lasting: Vec<Literal>,
    /// What made the last propagation fail.
    failure: Option<Reason>,
    /// For each row, the widest range of one term. A side with more slack than that tightens no
    /// bound.
    max_term_range: Vec<f64>,
    /// Sides to visit: `2 * row` for the upper, one more for the lower.
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// Ends propagation early, which leaves the bounds valid but less tight.
    pub interrupt: Interrupt<'a>,
}

impl<'a> LocalDomain<'a> {
    pub fn new(model: &'a Mip, interrupt: Interrupt<'a>) -> Result<Self, Limit> {
        let max_term_range = |terms: &SparseVector| {
            let ranges = terms.iter().map(|&(j, a)| a.abs() * model.bounds.range(j));
            ranges.fold(0.0, f64::max)
        };
        Ok(LocalDomain {
            model,
            columns: model.transpose(interrupt)?,
            bounds: model.bounds.clone(),
            work: 0,
            trail: Trail::new(model.columns()),
            conflicts: ConflictPool::default(),
            watched: 0,
            lasting: Vec::new(),
            failure: None,
            max_term_range: model
                .rows
                .iter()
                .map(|row| max_term_range(&row.terms))
                .collect(),
            queue: VecDeque::new(),
            queued: vec![false; 2 * model.rows.len()],
            interrupt,
        })
    }

    pub fn is_binary(&self, j: usize) -> bool {
        self.model.integer[j] && self.bounds.lower[j] == 0.0 && self.bounds.upper[j] == 1.0
    }

    /// The length of the trail, to pass to `undo`.
    pub fn mark(&self) -> usize {
        self.trail.changes.len()
    }

    /// The columns changed since the mark, with repeats.
    pub fn changed_since(&self, mark: usize) -> impl Iterator<Item = usize> {
        self.trail.changes[mark..]
            .iter()
            .map(|change| change.literal.column)
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.undo(mark, &mut self.bounds);
        (self.watched, self.failure) = (self.watched.min(mark), None);
        for side in self.queue.drain(..) {
            self.queued[side] = false;
        }
    }

    /// Tightens a column's bounds, and then all that the rows imply.
    pub fn tighten_and_propagate(
        &mut self,
        bound_change: BoundChange,
    ) -> Result<(), Infeasibility> {
        self.tighten(bound_change)?;
        self.propagate()
    }

    /// Tightens a column's bounds, and queues its rows for `propagate`.
    pub fn tighten(&mut self, bound_change: BoundChange) -> Result<(), Infeasibility> {
        self.tighten_for(bound_change, Reason::Decision)
    }

    fn tighten_for(
        &mut self,
        bound_change: BoundChange,
        reason: Reason,
    ) -> Result<(), Infeasibility> {
        let j = bound_change.column;
        let old = BoundChange::new(j, self.bounds.lower[j], self.bounds.upper[j]);
        let (raised, lowered) = (
            bound_change.lower > old.lower,
            bound_change.upper < old.upper,
        );
        if !raised && !lowered {
            return Ok(());
        }
        if bound_change.lower > old.upper + FEASIBLE || bound_change.upper < old.lower - FEASIBLE {
            return Err(Infeasibility);
        }
        self.bounds.lower[j] = self.bounds.clamp(j, bound_change.lower);
        self.bounds.upper[j] = self.bounds.clamp(j, bound_change.upper);
        for (is_upper, old, value) in [
            (false, old.lower, self.bounds.lower[j]),
            (true, old.upper, self.bounds.upper[j]),
        ] {
            if value != old {
                self.trail.push(
                    Literal {
                        column: j,
                        is_upper,
                        value,
                    },
                    old,
                    reason,
                );
            }
        }
        self.work += self.columns[j].len();
        for &(i, a) in &self.columns[j] {
            for (moved, push) in [(raised, a), (lowered, -a)] {
                let side = 2 * i + usize::from(push < 0.0);
                if moved && !self.queued[side] && self.model.rows[i].locks(push) {
                    self.queued[side] = true;
                    self.queue.push_back(side);
                }
            }
        }
        Ok(())
    }

    pub fn propagate(&mut self) -> Result<(), Infeasibility> {
        // Two rows can push unbounded columns up for ever, so visits are counted.
        let mut visits = 1000 + 10 * self.queued.len();
        while let Some(side) = self.next_side()? {
            self.queued[side] = false;
            let length = self.model.rows[side / 2].terms.len();
            if visits > 0 && self.interrupt.step(length).is_ok() {
                visits -= 1;
                self.visit(side)?;
            }
        }
        Ok(())
    }

    /// Draws what follows from the conflicts, which is quick, and gives the next side of a row to visit.
    fn next_side(&mut self) -> Result<Option<usize>, Infeasibility> {
        let mut unit = Vec::new();
        while let Some(change) = self
            .trail
            .changes
            .get(self.watched)
            .filter(|_| !self.conflicts.is_empty())
        {
            self.watched += 1;
            self.work += self
                .conflicts
                .visit(change.literal.side(), &self.bounds, &mut unit);
            for conflict in unit.drain(..) {
                let (open, reason) = (
                    self.conflicts.literals(conflict)[0],
                    Reason::Conflict(conflict),
                );
                (self.tighten_for(open.negated().into(), reason))
                    .inspect_err(|_| self.failure = Some(reason))?;
            }
        }
        self.watched = self.trail.changes.len();
        Ok(self.queue.pop_front())
    }

    /// Takes a set of literals that no improving solution meets together, the latest first.
    pub fn add_conflict(&mut self, literals: Vec<Literal>) {
        match literals[..] {
            [] => {}
            [only] => self.lasting.push(only.negated()),
            _ => self.conflicts.add(literals, self.columns.len()),
        }
    }

    /// How often a conflict has implied a bound.
    pub fn conflict_uses(&self) -> u64 {
        self.conflicts.uses
    }

    /// Says that the present bounds hold everywhere in the tree, and adds those that were learnt to.
    pub fn settle_root(&mut self) -> Result<(), Infeasibility> {
        while let Some(literal) = self.lasting.pop() {
            self.tighten_and_propagate(literal.into())?;
        }
        self.trail.root = self.trail.changes.len();
        self.conflicts.reduce();
        Ok(())
    }

    fn visit(&mut self, side: usize) -> Result<(), Infeasibility> {
        let model = self.model;
        let row = &model.rows[side / 2];
        let (sign, limit) = [(1.0, row.upper), (-1.0, -row.lower)][side % 2];
        let activity = self.bounds.min_activity(&row.terms, sign);
        self.work += row.terms.len();
        let reason = Reason::Row(side as u32);
        if activity.exceeds(limit) {
            self.failure = Some(reason);
            return Err(Infeasibility);
        }
        let slack = limit - activity.finite;
        if activity.infinite > 1
            || (activity.infinite == 0 && slack >= self.max_term_range[side / 2])
        {
            return Ok(());
        }
        for &(j, a) in &row.terms {
            if activity.infinite == 0 && a.abs() * self.bounds.range(j) <= slack.max(0.0) {
                continue;
            }
            let room = limit - self.bounds.residual_activity(activity, j, sign * a);
            if let Some((lower, upper)) = self.bounds.narrowed(j, sign * a, room, model.integer[j])
            {
                self.tighten_for(BoundChange::new(j, lower, upper), reason)?;
            }
        }
        Ok(())
    }

    /// Probing: fixes a binary column at 0 and at 1 in turn. Bounds that hold either way are applied,
    /// and `observe` sees the bounds under each value. Returns what each value implies, unless one
    /// was infeasible.
    pub fn probe(
        &mut self,
        j: usize,
        mut observe: impl FnMut(&Self, f64),
    ) -> Result<Option<[Vec<BoundChange>; 2]>, Infeasibility> {
        let mark = self.mark();
        let mut implied = [Vec::new(), Vec::new()];
        for (list, level) in implied.iter_mut().zip([0.0, 1.0]) {
            if self
                .tighten_and_propagate(BoundChange::fix(j, level))
                .is_err()
            {
                self.undo(mark);
                return self
                    .tighten_and_propagate(BoundChange::fix(j, 1.0 - level))
                    .map(|()| None);
            }
            let now = |k| BoundChange::new(k, self.bounds.lower[k], self.bounds.upper[k]);
            list.extend(self.changed_since(mark).filter(|&k| k != j).map(now));
            list.sort_unstable_by_key(|change| change.column);
            list.dedup_by_key(|change| change.column);
            observe(self, level);
            self.undo(mark);
        }
        for (off, on) in in_both(&implied) {
            let (lower, upper) = (off.lower.min(on.lower), off.upper.max(on.upper));
            self.tighten(BoundChange::new(off.column, lower, upper))?;
        }
        self.propagate()?;
        Ok(Some(implied))
    }
}

/// The columns that both values of a binary restrict.
pub(super) fn in_both(
    [off, on]: &[Vec<BoundChange>; 2],
) -> impl Iterator<Item = (BoundChange, BoundChange)> {
    off.iter().filter_map(|first| {
        let found = on.binary_search_by_key(&first.column, |second| second.column);
        Some((*first, on[found.ok()?]))
    })
}
