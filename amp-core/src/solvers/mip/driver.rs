//! The loop of presolve and search, which restarts, sub-MIPs and components all go through.

use super::components::{Component, components};
use super::divisibility::has_no_whole_solution;
use super::domain::Infeasibility;
use super::global::{GlobalState, Halt};
use super::model::Mip;
use super::presolve::{Abort, PresolveLevel, presolve};
use super::worker::{Ending, SearchKind, Worker};
use crate::error::Limit;

/// The most restarts in one solve.
const RESTARTS: usize = 8;
/// A component that needs more nodes is left to the main search, with all larger ones.
const COMPONENT_NODES: u64 = 5000;

/// Searches a model for solutions better than the incumbent.
pub(super) fn optimise(global: &mut GlobalState, model: Mip, kind: SearchKind) -> Result<(), Halt> {
    let depth = global.reductions.len();
    // A sub-MIP need not hold an optimum.
    #[cfg(test)]
    let optima = (kind != SearchKind::Main).then(|| std::mem::take(&mut global.optima));
    let result = presolve_and_search(global, model, kind);
    #[cfg(test)]
    global.optima.extend(optima.into_iter().flatten());
    global.reductions.truncate(depth);
    result
}

fn presolve_and_search(
    global: &mut GlobalState,
    mut model: Mip,
    kind: SearchKind,
) -> Result<(), Halt> {
    let interrupt = global.interrupt();
    let level = match kind {
        _ if !global.options.presolve => PresolveLevel::None,
        SearchKind::Main => PresolveLevel::Full,
        SearchKind::SubMip { .. } => PresolveLevel::Quick,
    };
    for restarts in 0.. {
        global.work += 30 * (model.nonzeros() + model.columns()) as u64;
        let (reduced, reduction) =
            match presolve(model, level, interrupt, || global.poll().is_err()) {
                Ok(presolved) => presolved,
                Err(Abort::Infeasible) => break,
                Err(Abort::Interrupted(limit)) => return Err(limit.into()),
            };
        global.work += 150 * (reduced.nonzeros() + reduced.columns()) as u64;
        global.reductions.push(reduction);
        #[cfg(test)]
        global.audit_model("presolve", &reduced);
        if reduced.columns() == 0 {
            return match global.submit(&[]) {
                // An interruption may have left the continuous columns short of their optimum.
                Some(_) => Ok(interrupt.check()?),
                None => global.poll().and(Err(Halt::NumericalFailure)),
            };
        }
        // Presolve makes equations of pairs of inequalities.
        if level == PresolveLevel::Full && restarts == 0 && has_no_whole_solution(&reduced) {
            break;
        }
        let may_restart = level == PresolveLevel::Full && restarts < RESTARTS;
        if may_restart {
            match solve_small_components(&reduced, components(&reduced, interrupt)?, global) {
                Ok(None) => {}
                Ok(Some(rest)) => {
                    model = rest;
                    continue;
                }
                Err(Infeasibility) => break,
            }
        }
        match branch_and_cut(Worker::new(&reduced, global, kind, may_restart)?)? {
            Ending::Restart(next) => model = next,
            Ending::Finished => break,
        }
    }
    Ok(())
}

fn branch_and_cut(mut worker: Worker) -> Result<Ending, Halt> {
    match worker.process_root()? {
        Some(ending) => Ok(ending),
        None => worker.explore_tree(),
    }
}

/// Solves all components but the largest. If any were solved, returns the model with their columns
/// fixed.
fn solve_small_components(
    model: &Mip,
    mut components: Vec<Component>,
    global: &mut GlobalState,
) -> Result<Option<Mip>, Infeasibility> {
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
        global.work += own.work;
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
