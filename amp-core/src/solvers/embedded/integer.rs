//! A MIP: branch and cut in doubles where the numbers allow it or can be made to, and otherwise the
//! search in extended precision.

use crate::error::Limit;
use crate::solvers::hazards::penalties::Lowered;
use crate::solvers::hazards::{self, Hazard, big_m};
use crate::solvers::{Answer, Outcome, Status, gap, mip, precise};
use crate::{Error, Options, Problem, Result};

/// A problem with more integer columns would only waste the budget of the precise search.
const FEW_INTEGERS: usize = 40;
/// The nodes spent on a point whose objective bounds the variables beside a big M.
const SCOUTING_NODES: u64 = 200;

pub(super) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let hazard = hazards::assess(problem);
    let is_small = problem.integers.len() <= FEW_INTEGERS;
    let is_hazardous = !matches!(hazard, Hazard::None);
    if is_hazardous && mip::has_no_whole_solution(problem) {
        return Ok(Outcome::Infeasible(None));
    }
    let budget = match hazard {
        _ if options.is_retry => precise::QUICK,
        Hazard::Severe(_) if is_small => precise::QUICK,
        Hazard::Doubtful if is_small => precise::QUICK / 10,
        _ => 0,
    };
    if budget > 0
        && let Some(outcome) = precise::solve_mip(problem, &options.inner(), budget)
    {
        let limit = match &outcome {
            Outcome::Stopped(limit) => Some(*limit),
            Outcome::Solved(answer) if let Status::Feasible(limit) = answer.status => Some(limit),
            _ => None,
        };
        // Branch and cut makes more of a few nodes.
        if !matches!(limit, Some(Limit::Nodes | Limit::Iterations)) {
            return Ok(outcome);
        }
    }
    let Hazard::Severe(cause) = hazard else {
        return mip::solve(problem, options);
    };
    options
        .monitor
        .note(format_args!("taking care, as {cause}"));
    let mut problem = problem.clone();
    if !options.is_retry
        && let Some(outcome) = without_penalties(&mut problem, options)
    {
        return Ok(outcome);
    }
    options
        .monitor
        .note(format_args!("searching in extended precision"));
    // With a limit of the user's, the search may go on until that.
    let is_limited = options.get_time_limit().is_some() || options.node_limit.is_some();
    let budget = if is_limited {
        u64::MAX
    } else {
        precise::THOROUGH
    };
    precise::solve_mip(&problem, options, budget).ok_or_else(|| {
        Error::Unsupported(format!(
            "rounding errors leave no way to prove an optimum of {} in reasonable time: {cause}. With a time limit the search goes on, and gives the best point that it finds",
            problem.name()
        ))
    })
}

/// Solves with lower penalties, if that gives the same optimum. A point found on the way to no
/// outcome becomes the problem's start.
fn without_penalties(problem: &mut Problem, options: &Options) -> Option<Outcome> {
    let Some(mut lowered) = Lowered::of(problem) else {
        return without_big_ms(problem, options);
    };
    let outcome = without_big_ms(&mut lowered.problem, options);
    problem.start = std::mem::take(&mut lowered.problem.start);
    let mut answer = match outcome? {
        Outcome::Solved(answer) => answer,
        Outcome::Unbounded(_) => return None,
        other => return Some(other),
    };
    if lowered.is_unpaid(&answer.column_levels) || answer.status != Status::Optimal {
        return Some(Outcome::Solved(answer));
    }
    // Penalties are paid, so they are all that counts within the gap, if no point can pay less.
    start_from(problem, &answer);
    let mut penalties = problem.feasibility();
    let highest = (lowered.columns.iter()).fold(0f64, |most, &j| most.max(problem.cost[j].abs()));
    (lowered.columns.iter()).for_each(|&j| penalties.cost[j] = problem.cost[j] / highest);
    let Outcome::Solved(least) =
        without_big_ms(&mut penalties, &options.clone().absolute_gap(0.0))?
    else {
        return None;
    };
    // A point's cost is its lowered cost, plus its penalties less the share of them in that.
    let ceiling = lowered.problem.cost[lowered.columns[0]].abs();
    let lowest =
        (lowered.columns.iter()).fold(highest, |least, &j| least.min(problem.cost[j].abs()));
    let bound = answer.bound? + least.bound? * highest * (1.0 - ceiling / lowest);
    let objective = Answer::new(
        problem,
        Status::Optimal,
        answer.column_levels.clone(),
        Vec::new(),
    )
    .objective;
    answer.bound = Some(bound);
    let allowed = gap::margin(objective, 1e-7).max(options.allowed_gap(objective));
    match least.status {
        Status::Optimal if (objective - bound).abs() > allowed => None,
        status => Some(Answer { status, ..*answer }.into()),
    }
}

/// Solves with smaller Ms, if bounds can be found that allow them.
fn without_big_ms(problem: &mut Problem, options: &Options) -> Option<Outcome> {
    let is_safe = |problem: &Problem| !matches!(hazards::assess(problem), Hazard::Severe(_));
    let tight = big_m::tightened(problem, None);
    if is_safe(&tight) {
        return mip::solve(&tight, options).ok();
    }
    let boxed = Some(big_m::tightened(&big_m::boxed(problem), None)).filter(is_safe)?;
    let nodes = options.node_limit.unwrap_or(u64::MAX).min(SCOUTING_NODES);
    let Ok(Outcome::Solved(mut found)) = mip::solve(&boxed, &options.inner().node_limit(nodes))
    else {
        return None;
    };
    if let Some(limit @ (Limit::Time | Limit::Cancelled)) = options.interruption() {
        (found.status, found.bound) = (Status::Feasible(limit), None);
        return Some(Outcome::Solved(found));
    }
    start_from(problem, &found);
    let tight = Some(big_m::tightened(problem, Some(found.objective))).filter(is_safe)?;
    // The point that was found is in this problem, so any other verdict is a failure.
    mip::solve(&tight, options)
        .ok()
        .filter(|outcome| matches!(outcome, Outcome::Solved(_)))
}

fn start_from(problem: &mut Problem, answer: &Answer) {
    problem.start = (0..).zip(answer.column_levels.iter().copied()).collect();
}
