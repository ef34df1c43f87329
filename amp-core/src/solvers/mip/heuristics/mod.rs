//! Primal heuristics: quick ways to a good incumbent. See Berthold, *Primal Heuristics for Mixed
//! Integer Programs* (2006).

mod adaptive;
mod diving;
mod local_search;
mod neighbourhood;
mod rounding;

pub(super) use neighbourhood::complete_start;

use super::global::Halt;
use super::worker::{SearchKind, Worker};
use diving::Rule;

type Heuristic<S> = fn(&mut S) -> Result<(), Halt>;

impl Worker<'_, '_> {
    /// Each starts from the solved relaxation, and leaves it as it was.
    pub(super) const ROOT_HEURISTICS: [Heuristic<Self>; 5] = [
        |search| search.dive(Rule::Coefficient),
        |search| search.dive(Rule::VectorLength),
        Self::rens,
        |search| search.dive(Rule::Guided),
        Self::rins,
    ];

    /// Runs the next heuristic if one is due.
    pub(super) fn run_scheduled_heuristic(&mut self) -> Result<(), Halt> {
        let has_incumbent = self.global.incumbent.is_some();
        if self.kind != SearchKind::Main
            || !self
                .schedule
                .is_due(self.nodes, self.node_iterations, has_incumbent)
        {
            return Ok(());
        }
        let (before, objective) = (self.global.iterations, self.global.primal_bound);
        match self.schedule.calls() % 6 {
            0 => self.dive(Rule::Pseudocost),
            // A large search has rounds of its own for sub-MIPs.
            1 | 4 if self.schedule.is_large() => Ok(()),
            1 | 4 if objective.is_finite() => self.rins(),
            2 => self.dive(Rule::Guided),
            3 => self.dive(Rule::VectorLength),
            4 => self.rens(),
            _ => self.dive(Rule::Coefficient),
        }?;
        let improved = self.global.primal_bound < objective;
        self.schedule
            .note_call(self.nodes, self.global.iterations - before, improved);
        Ok(())
    }
}
