//! The back ends that search a smooth problem for a local optimum, and the restarts and checks that
//! they share.

mod lift;
pub(crate) mod newton;
mod point;
#[cfg(feature = "nlp")]
mod pounce;
mod search;
mod start;
mod successive;

pub(crate) use point::Smooth;
#[cfg(feature = "nlp")]
pub(super) use pounce::Pounce;
pub(super) use successive::SuccessiveLinear;

use crate::calculus::terms::with_idle_columns_fixed;
use crate::solvers::Outcome;
use crate::text::number;
use crate::{Error, Options, Problem, Result, Status};
use newton::{Polished, polish};
use point::{Point, largest};
use search::{Budget, DIVERGED, Failure, Reached, Search};

/// The largest relative error in the Kuhn-Tucker conditions of a point that is called locally optimal.
const STATIONARY: f64 = 1e-6;
/// The relative distance at which a search has all but reached a bound.
const NEAR: f64 = 1e-5;
/// A level beyond this has run away, if going further still pays.
const FAR: f64 = 1e7;

fn solve(problem: &Problem, options: &Options, search: Search) -> Result<Outcome> {
    let mut budget = Budget {
        options: options.clone(),
        iterations: 0,
    };
    let problem = &with_idle_columns_fixed(problem);
    let mut smooth = Smooth::new(problem)?;
    let first = start::first(&mut smooth, options)?;
    let Some(lifted) = lift::lift(problem, &first.x) else {
        return search_from(&mut smooth, first, &mut budget, search);
    };
    let slope = smooth.slope;
    smooth = Smooth::new(&lifted)?;
    smooth.slope = slope;
    let helpers = lifted.start[problem.start.len()..]
        .iter()
        .map(|&(_, level)| level);
    let first = smooth.evaluate(first.x.into_iter().chain(helpers).collect());
    search_from(&mut smooth, first, &mut budget, search)
        .map(|outcome| outcome.restricted_to(problem))
}

fn search_from(
    smooth: &mut Smooth,
    first: Point,
    budget: &mut Budget,
    search: Search,
) -> Result<Outcome> {
    let (problem, tolerance) = (&smooth.problem(), budget.options.feasibility_tolerance);
    let mut best: Option<Point> = None;
    let mut first_failure: Option<(Point, Option<Failure>)> = None;
    let mut steep = Vec::new();
    let mut from = Some(first.clone());
    for attempt in 0..4 {
        let Some(start) = from.take() else {
            from = next_start(smooth, best.as_ref(), attempt);
            continue;
        };
        let origin = start.x.clone();
        let mut reached = search(smooth, start, budget)?;
        while reached.limit.is_none()
            && let Some(start) = fix_steep_columns(smooth, &reached.point, &mut steep)
        {
            reached = search(smooth, start, budget)?;
        }
        let Reached {
            point,
            limit,
            failure,
        } = reached;
        if let Some(failure) = &failure {
            budget
                .options
                .monitor
                .note(format_args!("{}", failure.account));
        }
        if let Some(ray) = runaway(smooth, &origin, &point, tolerance) {
            return Ok(Outcome::Unbounded(ray));
        }
        if let Some(limit) = limit {
            let feasible = best
                .or(Some(point))
                .filter(|point| smooth.standings(point).violation() <= tolerance);
            return Ok(feasible.map_or(Outcome::Stopped(limit), |point| {
                Outcome::Solved(smooth.answer(point, Status::Feasible(limit), budget.iterations))
            }));
        }
        let Polished { point, is_saddle } = polish(smooth, &point).unwrap_or(Polished {
            point,
            is_saddle: false,
        });
        let standings = smooth.standings(&point);
        if standings.violation() <= tolerance && standings.error() <= STATIONARY {
            let onward = better_onward(smooth, &origin, &point);
            // A search that never moved has not shown that it is not on a flat shoulder.
            let is_doubtful = is_saddle || point.x == origin || onward.is_some();
            from = onward;
            let gain = |best: &Point| {
                problem.sense.sign() * (best.objective - point.objective)
                    / best.objective.abs().max(smooth.slope)
            };
            let is_better = best.as_ref().is_none_or(|best| gain(best) > 1e-9);
            if is_better {
                best = Some(point);
            }
            if is_better && !is_doubtful || !is_better && attempt >= 2 {
                break;
            }
        } else if best.is_none() && first_failure.is_none() {
            if standings.violation() > tolerance
                && let Err(outcome) = start::onto_linear_rows(problem, &first.x, &budget.options)?
            {
                return Ok(outcome);
            }
            first_failure = Some((point, failure));
        }
        from = from.or_else(|| next_start(smooth, best.as_ref(), attempt));
    }
    let Some(point) = best else {
        let (point, failure) = first_failure.unwrap_or((first, None));
        return Err(Error::Solver(match failure {
            Some(failure) if failure.is_breakdown => failure.account,
            Some(failure) => format!(
                "{}. {}",
                diagnosis(smooth, &point, tolerance),
                failure.account
            ),
            None => diagnosis(smooth, &point, tolerance),
        }));
    };
    let mut answer = smooth.answer(point, Status::LocallyOptimal, budget.iterations);
    for (column, marginal) in steep {
        answer.column_marginals[column] = marginal;
    }
    Ok(Outcome::Solved(answer))
}

/// A concave cost such as `sqrt(x)` presses its variable against a bound where the slope is
/// infinite, and no search can arrive there. Fixes such columns, notes their last marginals, and
/// returns the point to go on from.
fn fix_steep_columns(
    smooth: &mut Smooth,
    point: &Point,
    steep: &mut Vec<(usize, f64)>,
) -> Option<Point> {
    let standings = smooth.standings(point);
    if standings.violation() > NEAR {
        return None;
    }
    let on_bounds = point
        .x
        .iter()
        .zip(&standings.columns)
        .map(|(&level, column)| {
            if column.binds() && column.slack < NEAR {
                column.bound
            } else {
                level
            }
        });
    let there = smooth.evaluate(on_bounds.collect());
    let in_rows = smooth
        .derivatives(&there)
        .map(|(_, column, slope)| (column, slope));
    let slopes = there.gradient.iter().copied().enumerate().chain(in_rows);
    let columns: Vec<usize> = slopes
        .filter(|&(j, slope)| !slope.is_finite() && there.x[j] != point.x[j])
        .map(|(j, _)| j)
        .collect();
    if columns.is_empty() {
        return None;
    }
    let mut fixed = smooth.clone();
    columns.iter().for_each(|&j| fixed.fix(j, there.x[j]));
    let start = fixed.defined_at(there.x)?;
    steep.extend(columns.iter().map(|&j| (j, standings.reduced[j])));
    *smooth = fixed;
    Some(start)
}

/// A better point a little further along the way that a search came, as beyond the shoulder of `x^3`.
fn better_onward(smooth: &mut Smooth, origin: &[f64], point: &Point) -> Option<Point> {
    let problem = smooth.problem();
    let further = point
        .x
        .iter()
        .zip(origin)
        .enumerate()
        .map(|(j, (level, from))| start::inside(&problem, j, level + 0.05 * (level - from), 0.0));
    let further = smooth.defined_at(further.collect())?;
    let gain = problem.sense.sign() * (point.objective - further.objective);
    (gain > 1e-9 * point.objective.abs().max(smooth.slope)
        && smooth.standings(&further).violation() <= 1e-12)
        .then_some(further)
}

/// A start to either side of a doubtful optimum or, after a failure, one somewhere else.
fn next_start(smooth: &mut Smooth, doubtful: Option<&Point>, attempt: usize) -> Option<Point> {
    let problem = &smooth.problem();
    let Some(doubtful) = doubtful else {
        return smooth.defined_at(start::guessed(problem, *[3.0, -1.0, 0.1].get(attempt)?));
    };
    let side = if attempt.is_multiple_of(2) {
        0.05
    } else {
        -0.05
    };
    let nudged = doubtful.x.iter().enumerate().map(|(j, &level)| {
        start::inside(
            problem,
            j,
            level + side * (start::irregular(j) - 0.4) * level.abs().max(1.0),
            1e-3,
        )
    });
    smooth.defined_at(nudged.collect())
}

/// The direction in which a search ran far away, if further on is feasible and better still.
fn runaway(smooth: &mut Smooth, origin: &[f64], point: &Point, tolerance: f64) -> Option<Vec<f64>> {
    let (problem, far) = (&smooth.problem(), largest(&point.x));
    if far < FAR * largest(origin).max(1.0) || smooth.standings(point).violation() > tolerance {
        return None;
    }
    let is_far = |level: f64| level.abs() > far.sqrt();
    let pays = |factor: f64| {
        let further = smooth.evaluate(
            point
                .x
                .iter()
                .map(|&level| if is_far(level) { factor * level } else { level })
                .collect(),
        );
        let gain = problem.sense.sign() * (point.objective - further.objective);
        gain > 1e-6 * point.objective.abs().max(1.0)
            && smooth.standings(&further).violation() <= tolerance
    };
    (far >= DIVERGED || [2.0, DIVERGED / far].into_iter().all(pays)).then(|| {
        point
            .x
            .iter()
            .map(|&level| if is_far(level) { level / far } else { 0.0 })
            .collect()
    })
}

/// Why the point at which a search ended is no optimum.
fn diagnosis(smooth: &Smooth, point: &Point, tolerance: f64) -> String {
    let (problem, standings) = (&smooth.problem(), smooth.standings(point));
    if let Some(column) = point.x.iter().position(|level| level.abs() >= DIVERGED) {
        return format!(
            "the model may be unbounded: the search ran away, with {} at {}. Give it bounds",
            problem.column_names.name(column),
            number(point.x[column])
        );
    }
    let mut violated: Vec<_> = (0..problem.rows())
        .filter(|&row| standings.rows[row].slack < -tolerance)
        .collect();
    violated.sort_by(|&a, &b| standings.rows[a].slack.total_cmp(&standings.rows[b].slack));
    if violated.is_empty() {
        let unsettled = |j: &usize| {
            standings.columns[*j]
                .slack
                .min(standings.columns[*j].pressure)
        };
        let worst = (0..problem.columns()).max_by(|a, b| unsettled(a).total_cmp(&unsettled(b)));
        let detail = worst.map_or_else(String::new, |j| {
            format!(
                ": {} is at {} and still has a marginal of {}",
                problem.column_names.name(j),
                number(point.x[j]),
                number(standings.reduced[j])
            )
        });
        return format!(
            "the search ended at a point that is feasible but not a local optimum{detail}. The optimum may lie where a derivative is undefined, or not be attained. Bound the variables, scale them, or give other starting levels with `.l`"
        );
    }
    let misses = violated.iter().take(10).map(|&row| {
        format!(
            "  {} misses by {}\n",
            problem.row_names.name(row),
            number((point.row_levels[row] - standings.rows[row].bound).abs())
        )
    });
    format!(
        "the model is locally infeasible: the search found no way to meet all rows, and ended where\n{}A feasible point may still exist elsewhere. If you know of one, start from it with `.l`",
        misses.collect::<String>()
    )
}
