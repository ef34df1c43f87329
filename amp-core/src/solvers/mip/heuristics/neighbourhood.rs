//! Fixes most integer columns and searches the small problem that is left.

use crate::solvers::mip::domain::Restriction;
use crate::solvers::mip::driver::optimise;
use crate::solvers::mip::model::Model;
use crate::solvers::mip::record::{Halt, Record};
use crate::solvers::mip::search::{Scope, Search};

const NODES: u64 = 200;
/// With fewer columns fixed, the part is about as hard as the whole.
const LEAST_FIXED: f64 = 0.4;

/// Makes a solution of the user's starting levels, if they allow one.
pub fn complete_start(
    record: &mut Record,
    model: &Model,
    start: &[(u32, f64)],
) -> Result<(), Halt> {
    if start.is_empty() {
        return Ok(());
    }
    let mut part = model.clone();
    let mut x = vec![0.0; model.columns()];
    let mut fixed = 0;
    for &(j, level) in start.iter().filter(|entry| entry.1.is_finite()) {
        let j = j as usize;
        x[j] = level;
        if model.integer[j] && model.bounds.range(j) >= 0.0 {
            let whole = model.bounds.clamp(j, level.round());
            (part.bounds.lower[j], part.bounds.upper[j]) = (whole, whole);
            fixed += 1;
        }
    }
    // A level that is not given may be meant as zero, or be left to the solver.
    if (0..model.columns()).all(|j| model.bounds.range(j) >= 0.0) {
        record.submit(&x);
    }
    if fixed == 0 {
        Ok(())
    } else {
        search_part(record, part)
    }
}

fn search_part(record: &mut Record, part: Model) -> Result<(), Halt> {
    match optimise(record, part, Scope::Part(NODES)) {
        limit @ Err(Halt::Limit(_)) => limit,
        _ => Ok(()),
    }
}

impl Search<'_, '_> {
    /// Searches all ways to round the solution of the relaxation (RENS).
    pub(super) fn search_roundings(&mut self) -> Result<(), Halt> {
        let x = &self.lp.x;
        let around = |&j: &usize| Restriction::new(j, (x[j] + 1e-6).floor(), (x[j] - 1e-6).ceil());
        self.search_within(self.integers.iter().map(around).collect())
    }

    /// Searches where the relaxation and the best solution disagree (RINS).
    pub(super) fn search_near_incumbent(&mut self) -> Result<(), Halt> {
        let Some(best) = self.record.incumbent() else {
            return Ok(());
        };
        let agreed = self
            .integers
            .iter()
            .filter(|&&j| (best[j] - self.lp.x[j]).abs() < 1e-6);
        self.search_within(
            agreed
                .map(|&j| Restriction::fix(j, best[j].round()))
                .collect(),
        )
    }

    /// Restrictions that prove infeasible are left out.
    fn search_within(&mut self, restrictions: Vec<Restriction>) -> Result<(), Halt> {
        if self.scope != Scope::Whole {
            return Ok(());
        }
        let mark = self.domain.mark();
        let together = restrictions
            .iter()
            .try_for_each(|&one| self.domain.restrict(one));
        if together.and_then(|()| self.domain.propagate()).is_err() {
            self.domain.undo(mark);
            let budget = self.domain.work + 100_000 + 50 * self.model.nonzeros();
            for restriction in restrictions {
                let step = self.domain.mark();
                if self.domain.work < budget && self.domain.impose(restriction).is_err() {
                    self.domain.undo(step);
                }
            }
        }
        let part = (self.fixed_share() >= LEAST_FIXED).then(|| self.narrowed_model(&[]));
        self.domain.undo(mark);
        part.map_or(Ok(()), |part| search_part(self.record, part))
    }
}
