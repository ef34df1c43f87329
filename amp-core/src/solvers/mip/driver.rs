//! The loop of presolve and search, which restarts, sub-MIPs and components all go through.

use super::components::components;
use super::domain::Infeasibility;
use super::global::{GlobalState, Halt};
use super::model::Mip;
use super::presolve::{PresolveLevel, presolve};
use super::search::{Ending, Search, SearchKind};
use crate::error::Limit;

/// The most restarts in one solve.
const RESTARTS: usize = 8;
/// A component that needs more nodes is left to the main search, with all larger ones.
const COMPONENT_NODES: u64 = 5000;

/// Searches a model for solutions better than the incumbent.
pub(super) fn optimise(
    global: &mut GlobalState,
    mut model: Mip,
    kind: SearchKind,
) -> Result<(), Halt> {
    let depth = global.reductions.len();
    let level = match kind {
        _ if !global.options.presolve => PresolveLevel::None,
        SearchKind::Main => PresolveLevel::Full,
        SearchKind::SubMip(_) => PresolveLevel::Quick,
    };
    let mut result = Ok(());
    for restarts in 0.. {
        let Ok((reduced, reduction)) = presolve(model, level, || global.poll().is_err()) else {
            break;
        };
        global.reductions.push(reduction);
        if reduced.columns() == 0 {
            if global.submit(&[]).is_none() {
                result = global.poll().and(Err(Halt::NumericalFailure));
            }
            break;
        }
        let may_restart = level == PresolveLevel::Full && restarts < RESTARTS;
        if may_restart {
            match solve_small_components(&reduced, global) {
                Ok(None) => {}
                Ok(Some(rest)) => {
                    model = rest;
                    continue;
                }
                Err(Infeasibility) => break,
            }
        }
        match branch_and_cut(Search::new(&reduced, global, kind, may_restart)) {
            Ok(Ending::Restart(next)) => model = next,
            ending => {
                result = ending.map(|_| ());
                break;
            }
        }
    }
    global.reductions.truncate(depth);
    result
}

fn branch_and_cut(mut search: Search) -> Result<Ending, Halt> {
    match search.process_root()? {
        Some(ending) => Ok(ending),
        None => search.explore_tree(),
    }
}

/// Solves all components but the largest. If any were solved, returns the model with their columns
/// fixed.
fn solve_small_components(
    model: &Mip,
    global: &mut GlobalState,
) -> Result<Option<Mip>, Infeasibility> {
    let mut components = components(model);
    components.pop();
    let mut options = global.options.uncounted();
    // Half of the time is kept for finding a solution of the whole.
    if let Some(left) = options.get_time_limit() {
        options = options.within(left / 2);
    }
    (options.gap, options.node_limit) = (0.0, Some(COMPONENT_NODES));
    let mut rest = None;
    for component in components {
        let small = component.extract(model);
        let mut own = GlobalState::new(&small, &options);
        let ending = optimise(&mut own, small.clone(), SearchKind::Main);
        global.iterations += own.iterations;
        if !matches!(ending, Ok(()) | Err(Halt::Limit(Limit::Gap))) || global.poll().is_err() {
            break;
        }
        let rest = rest.get_or_insert_with(|| model.clone());
        for (&j, level) in component
            .columns
            .iter()
            .zip(own.incumbent.ok_or(Infeasibility)?)
        {
            (rest.bounds.lower[j], rest.bounds.upper[j]) = (level, level);
        }
        for &i in &component.rows {
            (rest.rows[i].lower, rest.rows[i].upper) = (f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    Ok(rest)
}
