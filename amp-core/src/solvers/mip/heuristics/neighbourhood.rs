//! Large neighbourhood search: fixes most integer columns and solves the sub-MIP that is left. RINS
//! is by Danna, Rothberg and Le Pape (2005), and RENS by Berthold (2014).

use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::driver::optimise;
use crate::solvers::mip::global::{GlobalState, Halt};
use crate::solvers::mip::model::Mip;
use crate::solvers::mip::worker::{SearchKind, Worker};

const NODES: u64 = 200;
/// A sub-MIP may have a quarter of the work that was done before it, or this.
const LEAST_WORK: u64 = 120_000_000;
/// With a smaller share fixed, the sub-MIP is about as hard as the whole.
const LEAST_FIXED: f64 = 0.4;

/// Completes the user's MIP start to an incumbent, if its levels allow one.
pub fn complete_start(
    global: &mut GlobalState,
    model: &Mip,
    start: &[(u32, f64)],
) -> Result<(), Halt> {
    if start.is_empty() {
        return Ok(());
    }
    let mut sub_mip = model.clone();
    let mut x = vec![0.0; model.columns()];
    let mut fixed = 0;
    for &(j, level) in start.iter().filter(|entry| entry.1.is_finite()) {
        let j = j as usize;
        x[j] = level;
        if model.integer[j] && model.bounds.range(j) >= 0.0 {
            let whole = model.bounds.clamp(j, level.round());
            (sub_mip.bounds.lower[j], sub_mip.bounds.upper[j]) = (whole, whole);
            fixed += 1;
        }
    }
    // A level that is not given may be meant as zero, or be left to the solver.
    if (0..model.columns()).all(|j| model.bounds.range(j) >= 0.0) {
        global.submit(&x);
    }
    if fixed == 0 {
        Ok(())
    } else {
        solve_sub_mip(global, sub_mip)
    }
}

fn solve_sub_mip(global: &mut GlobalState, sub_mip: Mip) -> Result<(), Halt> {
    let work = global.work + LEAST_WORK.max(global.work / 4);
    match optimise(global, sub_mip, SearchKind::SubMip { nodes: NODES, work }) {
        limit @ Err(Halt::Limit(_)) => limit,
        _ => Ok(()),
    }
}

impl Worker<'_, '_> {
    /// Searches all ways to round the solution of the relaxation.
    pub(super) fn rens(&mut self) -> Result<(), Halt> {
        let x = &self.lp.x;
        let around = |&j: &usize| BoundChange::new(j, (x[j] + 1e-6).floor(), (x[j] - 1e-6).ceil());
        self.search_within(self.integers.iter().map(around).collect())
    }

    /// Searches the columns on which the relaxation and the incumbent disagree.
    pub(super) fn rins(&mut self) -> Result<(), Halt> {
        let Some(best) = self.global.projected_incumbent() else {
            return Ok(());
        };
        let agreed = self
            .integers
            .iter()
            .filter(|&&j| (best[j] - self.lp.x[j]).abs() < 1e-6);
        self.search_within(
            agreed
                .map(|&j| BoundChange::fix(j, best[j].round()))
                .collect(),
        )
    }

    /// Bound changes that prove infeasible are left out.
    fn search_within(&mut self, bound_changes: Vec<BoundChange>) -> Result<(), Halt> {
        if self.kind != SearchKind::Main {
            return Ok(());
        }
        let mark = self.domain.mark();
        let together = bound_changes
            .iter()
            .try_for_each(|&one| self.domain.tighten(one));
        if together.and_then(|()| self.domain.propagate()).is_err() {
            self.domain.undo(mark);
            let budget = self.domain.work + 100_000 + 50 * self.model.nonzeros();
            for bound_change in bound_changes {
                let step = self.domain.mark();
                if self.domain.work < budget
                    && self.domain.tighten_and_propagate(bound_change).is_err()
                {
                    self.domain.undo(step);
                }
            }
        }
        let is_in_time = self.global.interrupt().check().is_ok();
        let sub_mip =
            (is_in_time && self.fixed_share() >= LEAST_FIXED).then(|| self.narrowed_model(&[]));
        self.domain.undo(mark);
        sub_mip.map_or(Ok(()), |sub_mip| solve_sub_mip(self.global, sub_mip))
    }
}
