//! Quick ways to good solutions, and when to try them.

mod diving;
mod neighbourhood;
mod rounding;

pub(super) use neighbourhood::complete_start;

use super::record::Halt;
use super::search::{Scope, Search};
use diving::Rule;

/// The effort that heuristics have had in the tree, and what came of it.
#[derive(Default)]
pub(super) struct Schedule {
    iterations: u64,
    calls: u64,
    successes: u64,
    next_node: u64,
}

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

    /// Runs the next heuristic if one is due. Success earns a larger share of the work.
    pub(super) fn run_scheduled_heuristic(&mut self) -> Result<(), Halt> {
        let Schedule {
            iterations,
            calls,
            successes,
            next_node,
        } = self.schedule;
        let share = 0.05
            + 0.4 * (successes as f64 + f64::from(self.record.best.is_none())) / (calls + 2) as f64;
        if self.scope != Scope::Whole
            || self.nodes < next_node + 10
            || iterations as f64 > share * self.node_iterations as f64
        {
            return Ok(());
        }
        let (before, objective) = (self.record.iterations, self.record.objective);
        match calls % 6 {
            0 => self.dive(Rule::Gains),
            1 | 4 if objective.is_finite() => self.search_near_incumbent(),
            2 => self.dive(Rule::Guided),
            3 => self.dive(Rule::Cover),
            4 => self.search_roundings(),
            _ => self.dive(Rule::Locks),
        }?;
        self.schedule = Schedule {
            iterations: iterations + self.record.iterations - before + 50,
            calls: calls + 1,
            successes: successes + u64::from(self.record.objective < objective),
            next_node: self.nodes,
        };
        Ok(())
    }
}
