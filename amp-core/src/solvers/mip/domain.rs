//! Bound propagation, with a trail to take it back.

use std::collections::VecDeque;

use super::model::{Bounds, FEASIBLE, Model, Terms};

/// No point lies within the bounds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Empty;

/// Bounds for one column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Restriction {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
}

impl Restriction {
    pub fn new(column: usize, lower: f64, upper: f64) -> Self {
        Restriction {
            column,
            lower,
            upper,
        }
    }

    pub fn fix(column: usize, level: f64) -> Self {
        Restriction::new(column, level, level)
    }

    /// One of the two branches that exclude a fractional level.
    pub fn branch(column: usize, level: f64, up: bool) -> Self {
        if up {
            Restriction::new(column, level.floor() + 1.0, f64::INFINITY)
        } else {
            Restriction::new(column, f64::NEG_INFINITY, level.floor())
        }
    }
}

/// The bounds at one place in the search.
pub(super) struct Domain<'a> {
    pub model: &'a Model,
    pub columns: Vec<Terms>,
    pub bounds: Bounds,
    /// Terms visited so far: a clock that is the same in every run.
    pub work: usize,
    /// The bounds that each change replaced.
    trail: Vec<Restriction>,
    /// For each row, the widest swing of one term. A side with more slack implies nothing.
    swing: Vec<f64>,
    /// Sides to visit: `2 * row` for the upper, one more for the lower.
    queue: VecDeque<usize>,
    queued: Vec<bool>,
}

impl<'a> Domain<'a> {
    pub fn new(model: &'a Model) -> Self {
        let swing = |terms: &Terms| {
            let swings = terms.iter().map(|&(j, a)| a.abs() * model.bounds.range(j));
            swings.fold(0.0, f64::max)
        };
        Domain {
            model,
            columns: model.transpose(),
            bounds: model.bounds.clone(),
            work: 0,
            trail: Vec::new(),
            swing: model.rows.iter().map(|row| swing(&row.terms)).collect(),
            queue: VecDeque::new(),
            queued: vec![false; 2 * model.rows.len()],
        }
    }

    pub fn is_binary(&self, j: usize) -> bool {
        self.model.integer[j] && self.bounds.lower[j] == 0.0 && self.bounds.upper[j] == 1.0
    }

    /// A place to return to.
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

    /// Narrows a column and draws the consequences.
    pub fn impose(&mut self, restriction: Restriction) -> Result<(), Empty> {
        self.restrict(restriction)?;
        self.propagate()
    }

    /// Narrows a column, and leaves the consequences to `propagate`.
    pub fn restrict(&mut self, restriction: Restriction) -> Result<(), Empty> {
        let j = restriction.column;
        let old = Restriction::new(j, self.bounds.lower[j], self.bounds.upper[j]);
        let (raised, lowered) = (restriction.lower > old.lower, restriction.upper < old.upper);
        if !raised && !lowered {
            return Ok(());
        }
        if restriction.lower > old.upper + FEASIBLE || restriction.upper < old.lower - FEASIBLE {
            return Err(Empty);
        }
        self.trail.push(old);
        self.bounds.lower[j] = self.bounds.clamp(j, restriction.lower);
        self.bounds.upper[j] = self.bounds.clamp(j, restriction.upper);
        self.work += self.columns[j].len();
        for &(i, a) in &self.columns[j] {
            for (moved, push) in [(raised, a), (lowered, -a)] {
                let side = 2 * i + usize::from(push < 0.0);
                if moved && !self.queued[side] && self.model.rows[i].resists(push) {
                    self.queued[side] = true;
                    self.queue.push_back(side);
                }
            }
        }
        Ok(())
    }

    pub fn propagate(&mut self) -> Result<(), Empty> {
        // Two rows can push unbounded columns up for ever, so visits are counted.
        let mut visits = 1000 + 10 * self.queued.len();
        while let Some(side) = self.queue.pop_front() {
            self.queued[side] = false;
            if visits > 0 {
                visits -= 1;
                self.visit(side)?;
            }
        }
        Ok(())
    }

    fn visit(&mut self, side: usize) -> Result<(), Empty> {
        let model = self.model;
        let row = &model.rows[side / 2];
        let (sign, limit) = [(1.0, row.upper), (-1.0, -row.lower)][side % 2];
        let least = self.bounds.least(&row.terms, sign);
        self.work += row.terms.len();
        if least.exceeds(limit) {
            return Err(Empty);
        }
        let slack = limit - least.finite;
        if least.infinite > 1 || (least.infinite == 0 && slack >= self.swing[side / 2]) {
            return Ok(());
        }
        for &(j, a) in &row.terms {
            if least.infinite == 0 && a.abs() * self.bounds.range(j) <= slack.max(0.0) {
                continue;
            }
            let room = limit - self.bounds.least_without(least, j, sign * a);
            if let Some((lower, upper)) = self.bounds.narrowed(j, sign * a, room, model.integer[j])
            {
                self.restrict(Restriction::new(j, lower, upper))?;
            }
        }
        Ok(())
    }

    /// Tries a binary column both ways. What holds either way is imposed, and `observe` sees the
    /// bounds under each value. Returns what each value implies, unless the column was fixed.
    pub fn probe(
        &mut self,
        j: usize,
        mut observe: impl FnMut(&Self, f64),
    ) -> Result<Option<[Vec<Restriction>; 2]>, Empty> {
        let mark = self.mark();
        let mut implied = [Vec::new(), Vec::new()];
        for (list, level) in implied.iter_mut().zip([0.0, 1.0]) {
            if self.impose(Restriction::fix(j, level)).is_err() {
                self.undo(mark);
                return self.impose(Restriction::fix(j, 1.0 - level)).map(|()| None);
            }
            let now = |k| Restriction::new(k, self.bounds.lower[k], self.bounds.upper[k]);
            list.extend(self.changed_since(mark).filter(|&k| k != j).map(now));
            list.sort_unstable_by_key(|change| change.column);
            list.dedup_by_key(|change| change.column);
            observe(self, level);
            self.undo(mark);
        }
        for (off, on) in in_both(&implied) {
            let (lower, upper) = (off.lower.min(on.lower), off.upper.max(on.upper));
            self.restrict(Restriction::new(off.column, lower, upper))?;
        }
        self.propagate()?;
        Ok(Some(implied))
    }
}

/// The columns that both values of a binary restrict.
pub(super) fn in_both(
    [off, on]: &[Vec<Restriction>; 2],
) -> impl Iterator<Item = (Restriction, Restriction)> {
    off.iter().filter_map(|first| {
        let found = on.binary_search_by_key(&first.column, |second| second.column);
        Some((*first, on[found.ok()?]))
    })
}
