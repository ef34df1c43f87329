//! Quick ways to good solutions, and when to try them.

mod diving;
mod neighbourhood;
mod rounding;

pub(super) use neighbourhood::complete_start;

use super::record::Halt;
use super::search::{Scope, Search};
use diving::Rule;

type Heuristic<S> = fn(&mut S) -> Result<(), Halt>;

impl Search<'_, '_> {
    /// Each starts from the solved relaxation, and leaves it as it was.
    pub(super) const ROOT_HEURISTICS: [Heuristic<Self>; 5] = [
        |search| search.dive(Rule::Locks),
        |search| search.dive(Rule::Cover),
        Self::search_roundings,
        |search| search.dive(Rule::Guided),
        Self::search_near_incumbent,
    ];

    /// Runs the next heuristic if one is due.
    pub(super) fn run_scheduled_heuristic(&mut self) -> Result<(), Halt> {
        let has_incumbent = self.record.best.is_some();
        if self.scope != Scope::Whole
            || !self
                .schedule
                .is_due(self.nodes, self.node_iterations, has_incumbent)
        {
            return Ok(());
        }
        let (before, objective) = (self.record.iterations, self.record.objective);
        match self.schedule.calls() % 6 {
            0 => self.dive(Rule::Gains),
            1 | 4 if objective.is_finite() => self.search_near_incumbent(),
            2 => self.dive(Rule::Guided),
            3 => self.dive(Rule::Cover),
            4 => self.search_roundings(),
            _ => self.dive(Rule::Locks),
        }?;
        let improved = self.record.objective < objective;
        self.schedule
            .note_call(self.nodes, self.record.iterations - before, improved);
        Ok(())
    }
}
