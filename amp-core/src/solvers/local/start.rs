//! Where a local search begins.

use super::point::{Point, Smooth, largest};
use crate::calculus::extension::by_rows;
use crate::calculus::terms::{owner_name, owners};
use crate::problem::expression::{Expressions, Node, Term};
use crate::solvers::{Method, Outcome, simplex};
use crate::text::number;
use crate::{Error, Options, Problem, Result, Sense};

/// Levels for the variables that were given none, tried in turn until every function is defined.
const GUESSES: [f64; 7] = [1.0, 0.4, 0.01, 3.0, 30.0, 1000.0, -1.0];
/// How many starts with widely differing levels are tried after those.
const SCATTERED: usize = 20;
/// How far inside its bounds a start is put, relative to the bound or to the room between them.
const MARGIN: f64 = 0.01;

/// A number in `[0, 1)` that differs from column to column. A start with equal levels can lead
/// straight to a saddle point between two symmetric optima.
pub(super) fn irregular(column: usize) -> f64 {
    ((column + 1) as f64 * 0.618_033_988_749_895).fract()
}

/// The level nearest to `level` that is `margin` inside a column's bounds.
pub(super) fn inside(problem: &Problem, column: usize, level: f64, margin: f64) -> f64 {
    let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
    let room = |bound: f64| {
        if bound.is_finite() {
            margin * bound.abs().max(1.0).min(upper - lower)
        } else {
            0.0
        }
    };
    level.max(lower + room(lower)).min(upper - room(upper))
}

/// Levels near `guess`, well inside the bounds.
pub(super) fn guessed(problem: &Problem, guess: f64) -> Vec<f64> {
    let level = |column| {
        inside(
            problem,
            column,
            guess * (1.0 + 0.01 * irregular(column)),
            0.3 * guess.abs().min(1.0) * (1.0 + 0.1 * irregular(column)),
        )
    };
    (0..problem.columns()).map(level).collect()
}

/// The modeller's starting levels, completed so that every function is defined. Sets the typical slope.
pub(super) fn first(smooth: &mut Smooth, options: &Options) -> Result<Point> {
    let problem = &smooth.problem();
    let completed = |mut x: Vec<f64>, margin: f64| {
        for &(column, level) in &problem.start {
            x[column as usize] = inside(problem, column as usize, level, margin);
        }
        x
    };
    let mut candidates = GUESSES
        .into_iter()
        .flat_map(|guess| [(guess, 0.0), (guess, MARGIN)]);
    let mut found = candidates
        .find_map(|(guess, margin)| smooth.defined_at(completed(guessed(problem, guess), margin)));
    // A difference such as `log(x - y)` needs levels that are unlike.
    found = found.or_else(|| {
        (1..=SCATTERED).find_map(|round| {
            let level = |column| {
                inside(
                    problem,
                    column,
                    10.0_f64.powf(2.0 * irregular(round * (column + 1)) - 1.0),
                    MARGIN,
                )
            };
            smooth.defined_at(completed(
                (0..problem.columns()).map(level).collect(),
                MARGIN,
            ))
        })
    });
    // The rows may be all that keeps an argument in its domain.
    if found.is_none()
        && problem.start.is_empty()
        && let Ok(x) = onto_linear_rows(problem, &guessed(problem, GUESSES[0]), options)?
    {
        found = smooth.defined_at(x);
    }
    let point =
        found.ok_or_else(|| undefined(smooth, completed(guessed(problem, GUESSES[0]), 0.0)))?;
    // The given start may be an optimum, where the slopes say nothing.
    let elsewhere = smooth
        .defined_at(guessed(problem, GUESSES[0]))
        .map_or(0.0, |other| largest(&other.gradient));
    let slope = largest(&point.gradient).max(elsewhere);
    smooth.slope = if slope > 0.0 {
        slope.clamp(1e-10, 1.0)
    } else {
        1.0
    };
    Ok(point)
}

/// The point nearest to `x` that meets the linear rows, off the bounds if it can be. Otherwise the
/// outcome of looking for it.
pub(super) fn onto_linear_rows(
    problem: &Problem,
    x: &[f64],
    options: &Options,
) -> Result<Result<Vec<f64>, Outcome>> {
    // Columns `2j` and `2j + 1` move column `j` up and down.
    let is_linear = |row| {
        problem
            .expressions
            .as_ref()
            .is_none_or(|arena| arena.row(row).is_empty())
    };
    let matrix = by_rows(problem.rows(), 2 * x.len(), |row, found| {
        let entries = problem.matrix.outer_view(row).filter(|_| is_linear(row));
        found.extend(
            entries
                .iter()
                .flat_map(|row| row.iter())
                .flat_map(|(j, &a)| [(2 * j as u32, a), (2 * j as u32 + 1, -a)]),
        );
    });
    let mut moves = Problem::new(Sense::Minimize, matrix);
    moves.cost.fill(1.0);
    for (row, entries) in problem
        .matrix
        .outer_iterator()
        .enumerate()
        .filter(|(row, _)| is_linear(*row))
    {
        let level: f64 = entries.iter().map(|(column, a)| a * x[column]).sum();
        moves.row_lower[row] = problem.row_lower[row] - level;
        moves.row_upper[row] = problem.row_upper[row] - level;
    }
    let mut outcome = Outcome::Infeasible(None);
    for margin in [MARGIN, 1e-5, 0.0] {
        for (j, &level) in x.iter().enumerate() {
            moves.column_upper[2 * j] =
                (inside(problem, j, f64::INFINITY, margin) - level).max(0.0);
            moves.column_upper[2 * j + 1] =
                (level - inside(problem, j, f64::NEG_INFINITY, margin)).max(0.0);
        }
        outcome = simplex::solve(&moves, &for_steps(options), None)?;
        if let Outcome::Solved(answer) = &outcome {
            let moved = x.iter().zip(answer.column_levels.chunks(2)).enumerate();
            return Ok(Ok(moved
                .map(|(j, (level, by))| inside(problem, j, level + by[0] - by[1], 0.0))
                .collect()));
        }
    }
    Ok(Err(outcome))
}

/// Options for the LPs within a solve, which the modeller's limits and callbacks do not concern.
pub(super) fn for_steps(options: &Options) -> Options {
    options.uncounted().method(Method::Automatic)
}

/// The error for a start at which some function or derivative is undefined.
fn undefined(smooth: &mut Smooth, x: Vec<f64>) -> Error {
    let (problem, point) = (&smooth.problem(), smooth.evaluate(x));
    let is_bad = |number: &f64| !number.is_finite();
    let in_row = point.row_levels.iter().position(is_bad);
    let cause = problem.expressions.as_deref().and_then(|arena| {
        let level = |column: u32| point.x[column as usize];
        let (owner, node) = owners(arena).find_map(|(owner, terms)| {
            Some((
                owner,
                terms
                    .iter()
                    .find_map(|term| innermost_undefined(arena, term.node, &level))?,
            ))
        })?;
        let columns = arena
            .columns(&[Term {
                coefficient: 1.0,
                node,
            }])
            .into_iter()
            .map(|column| column as usize)
            .collect();
        Some((
            format!(
                "{} is undefined in {}",
                arena.describe(node),
                owner_name(problem, owner)
            ),
            columns,
        ))
    });
    let (what, columns) = cause.unwrap_or_else(|| {
        let in_objective = point
            .gradient
            .iter()
            .position(is_bad)
            .map(|column| (None, column));
        let in_rows = || {
            smooth
                .derivatives(&point)
                .find(|entry| is_bad(&entry.2))
                .map(|(row, column, _)| (Some(row), column))
        };
        match in_objective.or_else(in_rows) {
            Some((owner, column)) => (
                format!("{} has no derivative", owner_name(problem, owner)),
                vec![column],
            ),
            None => (
                format!("{} is not finite", owner_name(problem, in_row)),
                Vec::new(),
            ),
        }
    });
    let mut levels: Vec<_> = columns
        .iter()
        .take(5)
        .map(|&j| {
            format!(
                ", {} = {}",
                problem.column_names.name(j),
                number(point.x[j])
            )
        })
        .collect();
    levels.extend((columns.len() > 5).then(|| ", and so on".to_owned()));
    Error::Invalid(format!(
        "{what} at the starting point{}. Give the variables bounds, or starting levels with `.l`, that keep it defined",
        levels.concat().replacen(", ", ", where ", 1)
    ))
}

fn innermost_undefined(
    arena: &Expressions,
    node: Node,
    level: &impl Fn(u32) -> f64,
) -> Option<Node> {
    let mut inner = arena
        .operands(node)
        .flat_map(|operand| arena.form(operand).terms);
    inner
        .find_map(|term| innermost_undefined(arena, term.node, level))
        .or_else(|| (!arena.node_value(node, level).is_finite()).then_some(node))
}
