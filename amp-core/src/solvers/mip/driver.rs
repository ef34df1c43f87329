//! The loop of presolve and search, which restarts, sub-MIPs and components all go through.

use super::components::components;
use super::domain::Empty;
use super::model::Model;
use super::presolve::{Effort, presolve};
use super::record::{Halt, Record};
use super::search::{Ending, Scope, Search};
use crate::error::Limit;

/// Restarts in one solve.
const RESTARTS: usize = 8;
/// A part that needs more nodes is left to the main search, with all larger ones.
const COMPONENT_NODES: u64 = 5000;

/// Searches a model for solutions better than the record's.
pub(super) fn optimise(record: &mut Record, mut model: Model, scope: Scope) -> Result<(), Halt> {
    let depth = record.reductions.len();
    let effort = match scope {
        _ if !record.options.presolve => Effort::None,
        Scope::Whole => Effort::Full,
        Scope::Part(_) => Effort::Quick,
    };
    let mut result = Ok(());
    for restarts in 0.. {
        let Ok((reduced, reduction)) = presolve(model, effort, || record.poll().is_err()) else {
            break;
        };
        record.reductions.push(reduction);
        if reduced.columns() == 0 {
            if record.submit(&[]).is_none() {
                result = record.poll().and(Err(Halt::Trouble));
            }
            break;
        }
        let may_restart = effort == Effort::Full && restarts < RESTARTS;
        if may_restart {
            match solve_small_components(&reduced, record) {
                Ok(None) => {}
                Ok(Some(rest)) => {
                    model = rest;
                    continue;
                }
                Err(Empty) => break,
            }
        }
        match branch_and_cut(Search::new(&reduced, record, scope, may_restart)) {
            Ok(Ending::Restart(next)) => model = next,
            ending => {
                result = ending.map(|_| ());
                break;
            }
        }
    }
    record.reductions.truncate(depth);
    result
}

fn branch_and_cut(mut search: Search) -> Result<Ending, Halt> {
    match search.process_root()? {
        Some(ending) => Ok(ending),
        None => search.explore_tree(),
    }
}

/// Solves the smaller parts. If any were solved, returns the model with their columns fixed.
fn solve_small_components(model: &Model, record: &mut Record) -> Result<Option<Model>, Empty> {
    let mut components = components(model);
    components.pop();
    let mut options = record.options.uncounted();
    // Half of the time is kept for finding a solution of the whole.
    if let Some(left) = options.get_time_limit() {
        options = options.within(left / 2);
    }
    (options.gap, options.node_limit) = (0.0, Some(COMPONENT_NODES));
    let mut rest = None;
    for component in components {
        let small = component.extract(model);
        let mut own = Record::new(&small, &options);
        let ending = optimise(&mut own, small.clone(), Scope::Whole);
        record.iterations += own.iterations;
        if !matches!(ending, Ok(()) | Err(Halt::Limit(Limit::Gap))) || record.poll().is_err() {
            break;
        }
        let rest = rest.get_or_insert_with(|| model.clone());
        for (&j, level) in component.columns.iter().zip(own.best.ok_or(Empty)?) {
            (rest.bounds.lower[j], rest.bounds.upper[j]) = (level, level);
        }
        for &i in &component.rows {
            (rest.rows[i].lower, rest.rows[i].upper) = (f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    Ok(rest)
}
