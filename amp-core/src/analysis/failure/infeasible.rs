//! From a conflict to the words of the error.

use super::Allowance;
use super::conflict::{Relaxation, among_linear};
use super::filter::{Conflict, Member, Side};
use super::whole::among_all;
use crate::analysis::linear::{FREE, with_limits};
use crate::error::{Cause, Condition, ConditionKind, Infeasible};
use crate::problem::row_entries;
use crate::text::{counted, number};
use crate::{Error, Options, Problem};

/// The most terms that a message shows of a row, and the most names that it lists in a line.
const SHOWN: usize = 8;

/// The error for an infeasible problem. `proof` is as in [`Outcome::Infeasible`].
///
/// [`Outcome::Infeasible`]: crate::solvers::Outcome::Infeasible
pub(crate) fn why_infeasible(
    problem: &Problem,
    proof: Option<Vec<f64>>,
    options: &Options,
) -> Error {
    let (widened, mut notes) = (problem.widened(), Vec::new());
    let proof = proof.filter(|_| problem.rewritten.is_none());
    let (cause, conflict) = match plain_conflict(&widened, options, &mut notes) {
        Some(members) => (Cause::Linear, Conflict::evident(members)),
        None => search(
            problem,
            &widened,
            proof.as_deref(),
            &Allowance::new(options),
        ),
    };
    let limited = if cause == Cause::Linear {
        &widened
    } else {
        problem.stated()
    };
    let mut conditions: Vec<_> = (conflict.members.iter())
        .map(|&member| describe(problem, member, member.imposed_on(FREE, limited)))
        .collect();
    conditions.sort_by(|a, b| {
        ((a.kind, a.index).cmp(&(b.kind, b.index))).then(a.upper.total_cmp(&b.upper).reverse())
    });
    notes.extend(statements(problem, &conditions));
    notes.extend(remark(problem, cause).map(String::from));
    if conflict.out_of_time {
        notes.push(
            "The search for the cause ran out of time; `Options::explain_time` gives it more."
                .into(),
        );
    }
    if conditions
        .iter()
        .filter(|c| c.kind == ConditionKind::Row)
        .count()
        != 1
    {
        notes.push(
            "`least_violation(&[])` on the built model shows how far the rows must give way."
                .into(),
        );
    }
    Error::Infeasible(Box::new(Infeasible {
        cause,
        conditions,
        irreducible: conflict.irreducible,
        notes,
    }))
}

fn search(
    problem: &Problem,
    widened: &Problem,
    proof: Option<&[f64]>,
    allowance: &Allowance,
) -> (Cause, Conflict) {
    let is_lp =
        problem.integers.is_empty() && !problem.has_nonlinear_rows() && problem.rewritten.is_none();
    match among_linear(widened, proof, allowance) {
        Relaxation::Infeasible(conflict) => (Cause::Linear, conflict),
        Relaxation::Feasible if !is_lp => {
            let conflict = between_integers(widened, &allowance.options)
                .map_or_else(|| among_all(problem, allowance), Conflict::evident);
            (cause_of(problem, &conflict.members), conflict)
        }
        Relaxation::Feasible | Relaxation::Undecided => {
            let nothing = Conflict {
                out_of_time: allowance.is_spent(),
                ..Conflict::default()
            };
            (Cause::Unknown, nothing)
        }
    }
}

/// What is at fault in a conflict whose linear rows can be met.
fn cause_of(problem: &Problem, members: &[Member]) -> Cause {
    let stated = problem.stated();
    let mut rows = members
        .iter()
        .filter_map(|m| m.variable.checked_sub(stated.columns()));
    if members
        .iter()
        .any(|m| m.side == Side::Rule || problem.is_semicontinuous(m.variable))
    {
        Cause::Logic
    } else if problem.integers.is_empty() || rows.any(|row| stated.is_nonlinear_row(row)) {
        Cause::Nonlinear
    } else {
        Cause::Integrality
    }
}

/// A conflict that needs no search: an empty row, crossed bounds, or one row against its bounds.
fn plain_conflict(
    problem: &Problem,
    options: &Options,
    notes: &mut Vec<String>,
) -> Option<Vec<Member>> {
    let tolerance = options.feasibility_tolerance;
    let is_empty = |row| row_entries(&problem.matrix, row).len() == 0;
    // Whether a row's terms are forced above its upper limit, or else below its lower one.
    let overshoots = |row| {
        let ((least, greatest), limits) =
            (problem.reach(row), problem.limits(problem.columns() + row));
        let beyond =
            |high: f64, low: f64| high - low > tolerance * (1.0 + low.abs().min(high.abs()));
        (beyond(least, limits.1).then_some(true)).or(beyond(limits.0, greatest).then_some(false))
    };
    let hopeless: Vec<_> = (0..problem.rows())
        .filter(|&row| !problem.is_nonlinear_row(row))
        .filter_map(|row| Some((row, overshoots(row)?)))
        .collect();
    let empty: Vec<_> = hopeless.iter().filter(|row| is_empty(row.0)).collect();
    if let [_, others @ ..] = &empty[..] {
        notes.push(
            "The row is left with no variables: see the `$` conditions and the zeros in its data."
                .into(),
        );
        if !others.is_empty() {
            let names = others.iter().map(|row| problem.row_names.name(row.0));
            let more = if others.len() > SHOWN { ", ..." } else { "" };
            notes.push(format!(
                "The same goes for {}: {}{more}",
                counted(others.len(), "more row"),
                Vec::from_iter(names.take(SHOWN)).join(", ")
            ));
        }
    } else if let Some(conflict) = (0..problem.variables()).find_map(|v| crossed(problem, v)) {
        return Some(conflict);
    }
    let shortest = |row: &&(usize, bool)| row_entries(&problem.matrix, row.0).len();
    let &(row, above) = hopeless.iter().min_by_key(shortest)?;
    let bounds = row_entries(&problem.matrix, row)
        .filter_map(|(column, value)| Member::holding(problem, column, (value > 0.0) != above));
    let row = Member::holding(problem, problem.columns() + row, above);
    Some(row.into_iter().chain(bounds).collect())
}

/// The limits of a variable, where they leave it no value.
fn crossed(problem: &Problem, variable: usize) -> Option<Vec<Member>> {
    let member = |side| Member { variable, side };
    match problem.limits(variable) {
        (f64::INFINITY, _) => Some(vec![member(Side::Lower)]),
        (_, f64::NEG_INFINITY) => Some(vec![member(Side::Upper)]),
        (lower, upper) => (lower > upper).then(|| vec![member(Side::Lower), member(Side::Upper)]),
    }
}

/// An integer column with no whole number between its bounds.
fn between_integers(problem: &Problem, options: &Options) -> Option<Vec<Member>> {
    let slack = options.integer_tolerance;
    let mut columns = problem.integers.iter().map(|&column| column as usize);
    let variable = columns.find(|&column| {
        (problem.column_lower[column] - slack).ceil() > problem.column_upper[column] + slack
    })?;
    let side = Side::Integer;
    let limits = Member::limits_of(problem, variable);
    Some(limits.chain([Member { variable, side }]).collect())
}

fn describe(problem: &Problem, member: Member, limits: (f64, f64)) -> Condition {
    let (name, column) = (
        problem.stated().variable_name(member.variable),
        member.variable,
    );
    let (kind, index, algebra) = match (column.checked_sub(problem.stated().columns()), member.side)
    {
        (Some(row), _) => (
            ConditionKind::Row,
            row,
            problem.row_text(row, limits, SHOWN),
        ),
        (None, Side::Integer) => (ConditionKind::Integer, column, format!("{name} is integer")),
        (None, Side::Rule) => {
            let lists = problem.logic().into_iter().flat_map(|logic| &logic.values);
            let values = lists
                .filter(|list| list.0 as usize == column)
                .flat_map(|list| &list.1);
            let values = Vec::from_iter(values.map(|&value| number(value))).join(", ");
            (
                ConditionKind::Bound,
                column,
                format!("{name} is one of {values}"),
            )
        }
        (None, _) => {
            let or_zero = problem.is_semicontinuous(column) && (limits.0 > 0.0 || limits.1 < 0.0);
            let or_zero = if or_zero { ", or 0" } else { "" };
            (
                ConditionKind::Bound,
                column,
                with_limits(&name, limits) + or_zero,
            )
        }
    };
    Condition {
        kind,
        index,
        name,
        lower: limits.0,
        upper: limits.1,
        algebra,
    }
}

/// The model's statement of each equation in the conflict, with its place.
fn statements(problem: &Problem, conditions: &[Condition]) -> Vec<String> {
    let rows = conditions.iter().filter(|c| c.kind == ConditionKind::Row);
    let mut lines: Vec<_> = rows
        .filter_map(|row| {
            let block = problem.row_names.block(row.index)?;
            let (file, line) = block.location()?;
            Some(format!("  {file}:{line}: {}", block.algebra()))
        })
        .collect();
    lines.dedup();
    if !lines.is_empty() {
        lines.insert(0, "The model says".into());
    }
    lines
}

fn remark(problem: &Problem, cause: Cause) -> Option<&'static str> {
    match cause {
        Cause::Linear if !problem.integers.is_empty() => {
            Some("The relaxation is at fault: no fractional point meets these either.")
        }
        Cause::Integrality => Some("Integrality is at fault: the relaxation is feasible."),
        Cause::Logic => Some("The logic is at fault: the linear rows alone can be met."),
        Cause::Nonlinear if !problem.has_nonlinear_rows() => {
            Some("The linear rows alone can be met.")
        }
        Cause::Nonlinear => Some(
            "The linear rows alone can be met. Unless the nonlinear ones are convex the search is local, and another starting point may succeed.",
        ),
        Cause::Linear | Cause::Unknown => None,
    }
}
