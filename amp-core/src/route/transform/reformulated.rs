//! A model whose logic, kinks and grids [`reformulate`] has written as rows. Those are solved, and
//! the levels and marginals are restated as the model's own.

use std::collections::BTreeSet;

use super::{Applied, Transformation};
use crate::problem::logic::{Condition, Owner, Rewritten, Rule, Switched, Trail};
use crate::route::classify::Class;
use crate::route::context::Context;
use crate::solvers::{Answer, Outcome};
use crate::{Options, Problem, Result, Status, reformulate};

/// A grid's weight that counts as zero.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) fn apply<'a>(problem: &'a Problem, _: Class, _: Context) -> Result<Option<Applied<'a>>> {
    let Some(rewritten) = problem.rewritten.as_deref() else {
        return Ok(None);
    };
    let rows = Problem {
        rewritten: None,
        ..problem.clone()
    };
    Applied::by(Reformulated {
        rewritten,
        without_adjacency: without_adjacency(&rows, &rewritten.trail),
        rows,
    })
}

struct Reformulated<'a> {
    rewritten: &'a Rewritten,
    rows: Problem,
    /// Tried first. If its weights are adjacent anyway, as where an equality is pushed one way, it
    /// spares the search and keeps the LP's marginals.
    without_adjacency: Option<Problem>,
}

impl Transformation for Reformulated<'_> {
    fn problem(&self) -> &Problem {
        self.without_adjacency.as_ref().unwrap_or(&self.rows)
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, context: Context) -> Result<Outcome> {
        let (problem, rewritten, mut outcome) = (&self.rows, self.rewritten, outcome?);
        if self.without_adjacency.is_some() && !restore_adjacency(&mut outcome, &rewritten.trail) {
            outcome = context.solve(problem)?;
        }
        if let Outcome::Solved(answer) = &mut outcome {
            reformulate::check_presumptions(rewritten, answer)?;
            restate(problem, rewritten, answer, context);
            reformulate::price_bounds(problem, &rewritten.trail, answer);
        }
        Ok(outcome)
    }
}

/// The LP without the adjacency rows, if their binaries are the only integers.
fn without_adjacency(problem: &Problem, trail: &Trail) -> Option<Problem> {
    if trail.adjacency.is_empty()
        || problem.integers.len() != trail.adjacency.len()
        || problem.expressions.is_some()
    {
        return None;
    }
    let mut relaxed = problem.relaxation();
    for &(binary, row) in &trail.adjacency {
        relaxed.column_upper[binary as usize] = 0.0;
        relaxed.row_upper[row as usize..][..2].fill(f64::INFINITY);
    }
    Some(relaxed)
}

/// Sets the binaries to match the weights, and says whether that could be done.
fn restore_adjacency(outcome: &mut Outcome, trail: &Trail) -> bool {
    let Outcome::Solved(answer) = outcome else {
        return false;
    };
    for &(binary, row) in &trail.adjacency {
        let sides = &mut answer.row_levels[row as usize..][..2];
        if sides[0] > NEGLIGIBLE {
            if sides[1] > NEGLIGIBLE {
                return false;
            }
            (sides[0], sides[1]) = (sides[0] - 1.0, sides[1] + 1.0);
            answer.column_levels[binary as usize] = 1.0;
        }
    }
    answer.bound = (answer.status == Status::Optimal).then_some(answer.objective);
    answer.basis = None;
    true
}

fn restate(problem: &Problem, rewritten: &Rewritten, answer: &mut Answer, context: Context) {
    unprice_lifted_rows(problem, rewritten, answer, context);
    for &(row, column) in &rewritten.trail.bounds {
        let coefficient = problem
            .matrix
            .get(row as usize, column as usize)
            .copied()
            .unwrap_or(0.0);
        answer.column_marginals[column as usize] +=
            coefficient * answer.row_marginals[row as usize];
    }
    true_levels(rewritten, answer, context.options);
}

/// A row that its binaries have lifted is tight where its variables are at their bounds, and may
/// then take the marginal of those bounds. If one has, the marginals are found again without it.
fn unprice_lifted_rows(
    problem: &Problem,
    rewritten: &Rewritten,
    answer: &mut Answer,
    context: Context,
) {
    let levels = &answer.column_levels;
    let is_lifted = |switched: &&Switched| {
        let terms = switched
            .binaries
            .iter()
            .map(|&(binary, a)| a * levels[binary as usize]);
        switched.constant + terms.sum::<f64>() > 1.0 - 1e-9
    };
    let lifted = rewritten.trail.switched.iter().filter(is_lifted);
    let lifted: Vec<usize> = lifted.map(|switched| switched.row as usize).collect();
    let whole = problem
        .integers
        .iter()
        .all(|&column| levels[column as usize].fract() == 0.0);
    if !whole || lifted.iter().all(|&row| answer.row_marginals[row] == 0.0) {
        return;
    }
    let mut fixed = problem.clone();
    for column in std::mem::take(&mut fixed.integers)
        .into_iter()
        .map(|column| column as usize)
    {
        (fixed.column_lower[column], fixed.column_upper[column]) = (levels[column], levels[column]);
    }
    for row in lifted {
        (fixed.row_lower[row], fixed.row_upper[row]) = (f64::NEG_INFINITY, f64::INFINITY);
    }
    // The first marginals are valid too, so they stay if this fails.
    if let Ok(Outcome::Solved(again)) = context
        .with(&context.options.inner().with_grace())
        .solve(&fixed)
        && !matches!(again.status, Status::Feasible(_))
        && (again.objective - answer.objective).abs() <= 1e-7 * answer.objective.abs().max(1.0)
    {
        (answer.row_marginals, answer.column_marginals) =
            (again.row_marginals, again.column_marginals);
    }
}

/// A helper may overstate its term in a row that is slack, and a big M is no part of a level.
/// Rows on a grid keep their interpolated level, which is the one that their bounds hold.
fn true_levels(rewritten: &Rewritten, answer: &mut Answer, options: &Options) {
    let (arena, levels) = (rewritten.arena(), &answer.column_levels);
    let level = |column: u32| levels[column as usize];
    let functions = rewritten
        .trail
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.functions);
    let gridded: BTreeSet<u32> = functions
        .filter_map(|function| {
            if let Owner::Row(row) = function.owner {
                Some(row)
            } else {
                None
            }
        })
        .collect();
    for (row, terms) in arena
        .rows()
        .filter(|&(row, _)| !gridded.contains(&(row as u32)))
    {
        let linear = rewritten
            .source
            .matrix
            .outer_view(row)
            .map_or(0.0, |entries| {
                entries.iter().map(|(column, a)| a * levels[column]).sum()
            });
        answer.row_levels[row] = linear + arena.terms_value(terms, &level);
    }
    let holds = |condition: &&Condition| {
        let value = arena.operand_value(condition.body, &level);
        let tolerance = 10.0 * options.feasibility_tolerance * value.abs().max(1.0);
        condition.lower - tolerance <= value && value <= condition.upper + tolerance
    };
    for (row, rule) in &rewritten.logic.rules {
        let row_level = &mut answer.row_levels[*row as usize];
        match rule {
            Rule::Indicator { condition, .. } => {
                *row_level = arena.operand_value(condition.body, &level)
            }
            Rule::AtLeast(_, conditions) => {
                *row_level = row_level.max(conditions.iter().filter(holds).count() as f64)
            }
            Rule::Ordered(..) => {}
        }
    }
}
