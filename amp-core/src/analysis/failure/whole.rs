//! The search for a conflict that takes integrality, logic or nonlinear rows, by whole solves.

use std::sync::Arc;
use std::time::Duration;

use super::Allowance;
use super::filter::{Conflict, Member, Side, Verdict, limits_under, reduce};
use crate::analysis::linear::FREE;
use crate::problem::logic::Rule;
use crate::problem::row_entries;
use crate::solvers::Outcome;
use crate::{Problem, Result, route};

/// Without a bound, branch and bound may never end, so no one test gets all the time or nodes.
const SHARE: u32 = 4;
const NODES: u64 = 20_000;

/// Searches the rows, bounds and rules that the modeller stated.
pub(super) fn among_all(problem: &Problem, allowance: &Allowance) -> Conflict {
    let stated = problem.stated();
    let blank = stated.without_objective();
    let share = allowance.options.get_time_limit().unwrap_or(Duration::MAX) / SHARE;
    let test = |members: &[Member]| {
        if allowance.is_spent() {
            return Verdict::OutOfTime;
        }
        let options = allowance.options.clone().within(share).node_limit(NODES);
        match under(problem, &blank, members).and_then(|trial| route::solve(&trial, &options)) {
            Ok(Outcome::Solved(_)) => Verdict::Feasible,
            Ok(Outcome::Infeasible(_)) => Verdict::Infeasible(None),
            _ => Verdict::Undecided,
        }
    };

    // Rows go first, under all the bounds, which keeps each test finite and defined.
    let members = |variables: std::ops::Range<usize>| -> Vec<_> {
        variables
            .flat_map(|variable| members_of(problem, variable))
            .collect()
    };
    let (columns, rows) = (
        members(0..stated.columns()),
        members(stated.columns()..stated.variables()),
    );
    let rows = reduce(rows, usize::MAX, |rows| test(&[rows, &columns].concat()));

    let mut involved = vec![rows.members.is_empty(); stated.columns()];
    for row in rows.members.iter().map(|m| m.variable - stated.columns()) {
        (columns_in(problem, row).into_iter()).for_each(|column| involved[column] = true);
    }
    let cones = stated.cones.iter().flatten();
    cones.for_each(|&column| involved[column as usize] = true);
    let (columns, mut kept): (Vec<_>, Vec<_>) =
        (columns.into_iter()).partition(|member| involved[member.variable]);
    kept.extend(&rows.members);
    let columns = reduce(columns, usize::MAX, |columns| {
        test(&[columns, &kept].concat())
    });
    Conflict {
        members: [rows.members, columns.members].concat(),
        irreducible: rows.irreducible && columns.irreducible,
        out_of_time: rows.out_of_time || columns.out_of_time,
    }
}

/// Whether a column is a binary that logic may use as a switch, and so must stay one.
fn is_switch(problem: &Problem, variable: usize) -> bool {
    let (lower, upper) = problem.stated().limits(variable);
    problem.rewritten.is_some()
        && problem.stated().is_integer(variable)
        && lower >= 0.0
        && upper <= 1.0
}

/// The conditions on a variable of the stated model.
fn members_of(problem: &Problem, variable: usize) -> Vec<Member> {
    let stated = problem.stated();
    let mut members: Vec<_> = Member::limits_of(stated, variable).collect();
    let has_rule = match variable.checked_sub(stated.columns()) {
        Some(row) => problem.is_rule(row),
        None => (problem.logic().iter().flat_map(|logic| &logic.values))
            .any(|values| values.0 as usize == variable),
    };
    let member = |side| Member { variable, side };
    members.extend(has_rule.then_some(member(Side::Rule)));
    if is_switch(problem, variable) {
        members.retain(|member| member.imposed_on((0.0, 1.0), stated) != (0.0, 1.0));
    } else if stated.is_integer(variable) {
        members.push(member(Side::Integer));
    }
    members
}

/// The problem that only these conditions make. `blank` is the stated one without its objective.
fn under(problem: &Problem, blank: &Problem, members: &[Member]) -> Result<Problem> {
    let mut sorted = members.to_vec();
    sorted.sort_unstable();
    let has = |variable, side| sorted.binary_search(&Member { variable, side }).is_ok();
    let mut trial = blank.clone();
    for (variable, (lower, upper)) in limits_under(blank, members).into_iter().enumerate() {
        let (least, most) = if is_switch(problem, variable) {
            (0.0, 1.0)
        } else {
            FREE
        };
        trial.set_limits(variable, (lower.max(least), upper.min(most)));
    }
    (trial.integers).retain(|&c| has(c as usize, Side::Integer) || is_switch(problem, c as usize));
    if let Some(all) = &blank.expressions {
        let mut kept = (**all).clone();
        kept.clear_rows();
        for (row, terms) in all.rows() {
            if trial.limits(blank.columns() + row) != FREE {
                kept.push_row(row, terms);
            }
        }
        trial.expressions = (!kept.is_empty()).then(|| Arc::new(kept));
    }
    problem.rewrite_changed(trial, |logic| {
        (logic.rules).retain(|rule| has(blank.columns() + rule.0 as usize, Side::Rule));
        (logic.values).retain(|values| has(values.0 as usize, Side::Rule));
    })
}

/// The columns that a stated row or rule speaks of.
fn columns_in(problem: &Problem, row: usize) -> Vec<usize> {
    let stated = problem.stated();
    let mut columns = stated.nonlinear_columns(row);
    columns.extend(row_entries(&stated.matrix, row).map(|entry| entry.0));
    let Some(rewritten) = &problem.rewritten else {
        return columns;
    };
    let rules = rewritten.logic.rules.iter();
    for (_, rule) in rules.filter(|rule| rule.0 as usize == row) {
        let operands = match rule {
            Rule::Indicator {
                condition, switch, ..
            } => {
                columns.extend(switch.map(|switch| switch as usize));
                vec![condition.body]
            }
            Rule::AtLeast(_, conditions) => conditions.iter().map(|c| c.body).collect(),
            Rule::Ordered(_, operands) => operands.clone(),
        };
        for form in operands
            .into_iter()
            .map(|operand| rewritten.arena().form(operand))
        {
            columns.extend(form.entries().iter().map(|entry| entry.0 as usize));
            for term in form.terms {
                (rewritten.arena()).for_each_column(term.node, &mut |c| columns.push(c as usize));
            }
        }
    }
    columns
}
