//! Domain propagation: tightening bounds by the activities of rows (Savelsbergh, 1994), with a trail
//! to undo it.

use std::collections::VecDeque;

use super::model::{Bounds, FEASIBLE, Mip, SparseVector};
use crate::error::Limit;
use crate::solvers::simplex::Interrupt;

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

/// The bounds at one node of the search.
pub(super) struct LocalDomain<'a> {
    pub model: &'a Mip,
    pub columns: Vec<SparseVector>,
    pub bounds: Bounds,
    /// Terms visited so far: a measure of work that is the same in every run.
    pub work: usize,
    /// The bounds that each change replaced.
    trail: Vec<BoundChange>,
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
            trail: Vec::new(),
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
        self.trail.len()
    }

    /// The columns changed since the mark, with repeats.
    pub fn changed_since(&self, mark: usize) -> impl Iterator<Item = usize> {
        self.trail[mark..].iter().map(|change| change.column)
    }

    pub fn undo(&mut self, mark: usize) {
        for old in self.trail.drain(mark..).rev() {
            self.bounds.lower[old.column] = old.lower;
            self.bounds.upper[old.column] = old.upper;
        }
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
        self.trail.push(old);
        self.bounds.lower[j] = self.bounds.clamp(j, bound_change.lower);
        self.bounds.upper[j] = self.bounds.clamp(j, bound_change.upper);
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
        while let Some(side) = self.queue.pop_front() {
            self.queued[side] = false;
            let length = self.model.rows[side / 2].terms.len();
            if visits > 0 && self.interrupt.step(length).is_ok() {
                visits -= 1;
                self.visit(side)?;
            }
        }
        Ok(())
    }

    fn visit(&mut self, side: usize) -> Result<(), Infeasibility> {
        let model = self.model;
        let row = &model.rows[side / 2];
        let (sign, limit) = [(1.0, row.upper), (-1.0, -row.lower)][side % 2];
        let activity = self.bounds.min_activity(&row.terms, sign);
        self.work += row.terms.len();
        if activity.exceeds(limit) {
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
                self.tighten(BoundChange::new(j, lower, upper))?;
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
