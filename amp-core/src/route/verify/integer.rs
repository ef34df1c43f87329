//! Claims about a problem with integer columns.

use std::sync::Arc;

use super::Verdict;
use super::no_optimum::find_ray;
use crate::error::Limit;
use crate::route::context::Context;
use crate::solvers::check::{self, Flaw, Tolerances};
use crate::solvers::hazards::{self, Hazard};
use crate::solvers::{Abilities, Answer, Basis, BasisStatus, Outcome, Status, gap, precise};
use crate::text::number;
use crate::{Options, Problem, Result};

/// The nodes spent on looking for a point where another solver saw none.
const SECOND_OPINION_NODES: u64 = 200;

/// On the last attempt a point that falls short of its bound is kept, as merely feasible.
pub(super) fn claim(
    problem: &Problem,
    claim: Outcome,
    abilities: &Abilities,
    is_last: bool,
    context: Context,
) -> Result<Verdict> {
    if !abilities.is_last_resort
        && let Err(flaw) = confirm(problem, &claim, context.options)
    {
        return Ok(Err(flaw));
    }
    match claim {
        Outcome::Solved(answer) => point(problem, &answer, is_last, context),
        Outcome::Infeasible(proof) => {
            match proof.and_then(|proof| check::infeasibility(problem, proof)) {
                None if !abilities.is_last_resort => {
                    without_optimum(problem, Some(SECOND_OPINION_NODES), context)
                }
                proof => Ok(Ok(Outcome::Infeasible(proof))),
            }
        }
        // The embedded search says so only when it holds an integer point.
        Outcome::Unbounded(ray) if abilities.is_last_resort => match check::ray(problem, ray) {
            Some(ray) => Ok(Ok(Outcome::Unbounded(ray))),
            None => find_ray(problem, context),
        },
        Outcome::Unbounded(_) => without_optimum(problem, None, context),
        stopped @ Outcome::Stopped(_) => Ok(Ok(stopped)),
    }
}

/// The bound of a search has no short proof. Where the numbers can mislead another solver's search,
/// its verdict stands only if the precise one agrees.
fn confirm(problem: &Problem, claim: &Outcome, options: &Options) -> Result<(), Flaw> {
    let bound = match claim {
        Outcome::Solved(answer) if answer.status == Status::Optimal => {
            answer.bound.unwrap_or(answer.objective)
        }
        Outcome::Infeasible(_) => problem.sense.sign() * f64::INFINITY,
        _ => return Ok(()),
    };
    let cause = match hazards::assess(problem) {
        Hazard::None => return Ok(()),
        Hazard::Doubtful => None,
        Hazard::Severe(cause) => Some(cause),
    };
    match (
        precise::solve_mip(problem, &options.uncounted(), precise::QUICK),
        cause,
    ) {
        (Some(Outcome::Solved(found)), _)
            if problem.sense.sign() * (bound - found.objective)
                > gap::margin(found.objective, gap::OPTIMAL) + noise(problem, &found, options) =>
        {
            Err(format!(
                "it missed a point with the objective {}",
                number(found.objective)
            ))
        }
        (Some(Outcome::Solved(found)), Some(cause)) if found.status != Status::Optimal => {
            Err(unconfirmed(cause))
        }
        (Some(Outcome::Stopped(_)) | None, Some(cause)) => Err(unconfirmed(cause)),
        _ => Ok(()),
    }
}

fn unconfirmed(cause: String) -> Flaw {
    format!("its search cannot be trusted, as {cause}")
}

/// A problem with an integer point is unbounded exactly if its relaxation is. If a search of `nodes`
/// nodes finds no integer point either, the back end's verdict of infeasible is accepted.
fn without_optimum(problem: &Problem, nodes: Option<u64>, context: Context) -> Result<Verdict> {
    let unbounded = find_ray(problem, context)?;
    let nodes = nodes.filter(|_| unbounded.is_err());
    let mut options = context.settling_options();
    options.node_limit = nodes.or(options.node_limit);
    Ok(
        match context.settle_with(&problem.feasibility(), &options)? {
            Outcome::Solved(_) => unbounded,
            Outcome::Stopped(_) if nodes.is_some() => Ok(Outcome::Infeasible(None)),
            outcome => Ok(outcome),
        },
    )
}

/// Makes the integer levels exact, takes all other figures from the LP in which they are fixed, and
/// compares the objective with the claimed bound.
fn point(problem: &Problem, claim: &Answer, is_last: bool, context: Context) -> Result<Verdict> {
    let options = context.options;
    let failed = |flaw| match claim.status {
        Status::Feasible(limit) if is_last => Ok(Ok(Outcome::Stopped(limit))),
        _ => Ok(Err(flaw)),
    };
    let (fixed, levels) = match fix_integers(problem, &claim.column_levels, options) {
        Ok(fixed) => fixed,
        Err(flaw) => return failed(flaw),
    };
    let mut answer = match complete(&fixed, levels, context)? {
        Outcome::Solved(answer) => answer,
        Outcome::Infeasible(_) => {
            return failed("the rows cannot hold once its integer levels are made exact".into());
        }
        other => return Ok(Ok(other)),
    };
    (answer.iterations, answer.nodes) = (claim.iterations, claim.nodes);
    let is_proved = claim.status == Status::Optimal;
    let claimed = claim.bound.or(is_proved.then_some(claim.objective));
    let bound = match claimed.filter(|bound| !bound.is_nan()) {
        Some(bound) if (answer.objective - bound).abs() <= noise(problem, &answer, options) => {
            answer.objective
        }
        Some(bound) => bound,
        None => -problem.sense.sign() * f64::INFINITY,
    };
    let gap = gap::relative(answer.objective, bound);
    let beats_bound = problem.sense.sign() * (answer.objective - bound) < 0.0;
    let falls_short = is_proved && !beats_bound && gap > gap::OPTIMAL;
    let was_completed = answer.status == Status::Optimal;
    let allowed =
        gap::margin(answer.objective, gap::OPTIMAL) + options.allowed_gap(answer.objective);
    let is_too_far = (answer.objective - bound).abs() > allowed;
    if beats_bound && gap > 10.0 * gap::OPTIMAL
        || falls_short && was_completed && !is_last && is_too_far
    {
        return Ok(Err(format!(
            "its point has the objective {}, and its bound is {}",
            number(answer.objective),
            number(bound)
        )));
    }
    if falls_short && was_completed {
        answer.status = Status::Feasible(Limit::Gap);
    } else if was_completed || !is_proved {
        answer.status = claim.status;
    }
    answer.bound = Some(if beats_bound { answer.objective } else { bound });
    answer.bound = answer.bound.filter(|bound| bound.is_finite());
    Ok(Ok(Outcome::Solved(answer)))
}

/// The difference in the objective that rounding and the tolerance on one level can account for.
/// Without it no objective of 0 would be near its bound.
fn noise(problem: &Problem, answer: &Answer, options: &Options) -> f64 {
    let priced = (problem.cost.iter().zip(&answer.column_levels)).filter(|(cost, _)| **cost != 0.0);
    let (size, cheapest) = priced.fold((0.0, None), |(size, cheapest), (cost, level)| {
        let cheapest = cost.abs().min(cheapest.unwrap_or(f64::INFINITY));
        (size + (cost * level).abs(), Some(cheapest))
    });
    1e-12 * (size + problem.offset.abs()) + options.feasibility_tolerance * cheapest.unwrap_or(0.0)
}

/// The relaxation with the integer columns fixed at their rounded levels, and the levels so rounded.
fn fix_integers(
    problem: &Problem,
    levels: &[f64],
    options: &Options,
) -> Result<(Problem, Vec<f64>), Flaw> {
    check::lengths("levels", levels, problem.columns())?;
    let slack = 10.0 * options.integer_tolerance.max(1e-6);
    let (mut fixed, mut levels) = (problem.relaxation(), levels.to_vec());
    let (lower, upper) = (&mut *fixed.column_lower, &mut *fixed.column_upper);
    for column in problem.integers.iter().map(|&column| column as usize) {
        // Adding zero turns -0 into 0.
        let whole = levels[column].round() + 0.0;
        let within = lower[column] - 1e-6 <= whole && whole <= upper[column] + 1e-6;
        if !within || (levels[column] - whole).abs() > slack {
            let name = problem.column_names.name(column);
            return Err(format!(
                "{name} is {}, not a whole number within its bounds",
                levels[column]
            ));
        }
        (lower[column], levels[column], upper[column]) = (whole, whole, whole);
    }
    Ok((fixed, levels))
}

/// Solves the LP that remains, from the claimed point and within the deadline and its grace. If
/// those run out, the claimed point is the answer if it is feasible, and it has no basis.
fn complete(fixed: &Problem, levels: Vec<f64>, context: Context) -> Result<Outcome> {
    let mut claimed = Answer::new(fixed, Status::Optimal, levels, Vec::new());
    let stopped = context.options.interruption();
    let mut options = context.settling_options().uncounted().with_grace();
    options.basis = basis_at(fixed, &claimed).map(Arc::new);
    let limit = match context.settle_with(fixed, &options.presolve(true))? {
        Outcome::Stopped(limit) => limit,
        Outcome::Solved(answer) if let Status::Feasible(limit) = answer.status => limit,
        settled => return Ok(settled),
    };
    let limit = stopped.unwrap_or(limit);
    claimed.status = Status::Feasible(limit);
    let checked = check::answer(fixed, &mut claimed, Tolerances::new(context.options));
    Ok(checked.map_or(Outcome::Stopped(limit), |()| claimed.into()))
}

/// What is off its bounds is basic. A vertex has no more of those than rows, and the simplex method
/// makes up the number.
fn basis_at(problem: &Problem, point: &Answer) -> Option<Basis> {
    let statuses = |levels: &[f64], lower: &[f64], upper: &[f64]| -> Vec<BasisStatus> {
        let status = |(index, &level): (usize, &f64)| {
            let is_at = |bound: f64| (level - bound).abs() <= 1e-9 * level.abs().max(1.0);
            match (is_at(lower[index]), is_at(upper[index])) {
                (true, _) => BasisStatus::Lower,
                (false, true) => BasisStatus::Upper,
                (false, false) => BasisStatus::Basic,
            }
        };
        levels.iter().enumerate().map(status).collect()
    };
    let columns = statuses(
        &point.column_levels,
        &problem.column_lower,
        &problem.column_upper,
    );
    let rows = statuses(&point.row_levels, &problem.row_lower, &problem.row_upper);
    (rows.len() == problem.rows()).then_some(Basis { columns, rows })
}
