//! The numbers in an integer problem that can mislead a search in doubles, and ways to be rid of them.

pub(crate) mod big_m;
pub(crate) mod penalties;

use std::collections::HashMap;

use crate::Problem;
use crate::problem::{lower_quartile, row_entries};
use crate::text::number;

/// From this ratio on an answer is worth confirming; from the second on it cannot be trusted.
const DOUBTFUL: f64 = 1e6;
const SEVERE: f64 = 1e8;

pub(crate) enum Hazard {
    None,
    /// The search is usually right.
    Doubtful,
    /// What is at fault and what to change, in words.
    Severe(String),
}

pub(crate) fn assess(problem: &Problem) -> Hazard {
    let is_integer = problem.integer_mask();
    let severe = big_m::find(problem, &is_integer, SEVERE)
        .map(|(row, column, value)| {
            format!(
                "the coefficient {} of {} in {} dwarfs the others there. Make it no larger than it must be, or give the row's other variables bounds",
                number(value),
                problem.column_names.name(column),
                problem.row_names.name(row)
            )
        })
        .or_else(|| penalty(problem))
        .or_else(|| large_integer(problem, &is_integer));
    match severe {
        Some(cause) => Hazard::Severe(cause),
        None if has_wide_range(problem) || has_nearly_parallel_rows(problem) => Hazard::Doubtful,
        None => Hazard::None,
    }
}

fn penalty(problem: &Problem) -> Option<String> {
    let ordinary = lower_quartile(problem.cost.iter().copied())?;
    let column = problem
        .cost
        .iter()
        .position(|cost| cost.abs() >= 10.0 * SEVERE * ordinary)?;
    Some(format!(
        "the cost of {} is {} times an ordinary one. Make it smaller, or rank the objectives",
        problem.column_names.name(column),
        number((problem.cost[column] / ordinary).abs())
    ))
}

/// An integer column that a row or its own bounds may take to where the tolerance for integers is
/// lost in rounding.
fn large_integer(problem: &Problem, is_integer: &[bool]) -> Option<String> {
    let (lower, upper) = (problem.column_lower(), problem.column_upper());
    let reach = |column: usize| lower[column].abs().max(upper[column].abs());
    let far_out = |&column: &usize| lower[column].max(-upper[column]) >= SEVERE;
    let driven = |row: usize| {
        let sides = [problem.row_lower[row], problem.row_upper[row]];
        let side = sides
            .into_iter()
            .filter(|side| side.is_finite())
            .map(f64::abs)
            .reduce(f64::max)?;
        let largest =
            row_entries(&problem.matrix, row).fold(0f64, |most, entry| most.max(entry.1.abs()));
        let mut columns = row_entries(&problem.matrix, row).map(|entry| entry.0);
        columns.find(|&column| {
            side >= SEVERE * largest && is_integer[column] && reach(column) >= SEVERE
        })
    };
    let mut integers = problem.integers.iter().map(|&column| column as usize);
    let column = integers
        .find(far_out)
        .or_else(|| (0..problem.rows()).find_map(driven))?;
    Some(format!(
        "the integer {} may be 1e8 or more. Make it continuous, or count it in larger units",
        problem.column_names.name(column)
    ))
}

fn has_wide_range(problem: &Problem) -> bool {
    let is_wide = |numbers: &mut dyn Iterator<Item = f64>| {
        let sizes = numbers.filter(|number| number.is_normal()).map(f64::abs);
        let (least, most) = sizes.fold((1f64, 1f64), |(least, most), size| {
            (least.min(size), most.max(size))
        });
        most >= DOUBTFUL * least || least <= 1e-4
    };
    let bounds = [
        &problem.row_lower,
        &problem.row_upper,
        &problem.column_lower,
        &problem.column_upper,
    ];
    is_wide(&mut problem.matrix.data().iter().copied())
        || is_wide(&mut problem.cost.iter().copied())
        || is_wide(&mut bounds.into_iter().flat_map(|bounds| bounds.iter().copied()))
}

/// Whether two rows have the same columns, and coefficients in proportion to four digits but not exactly.
fn has_nearly_parallel_rows(problem: &Problem) -> bool {
    let shape = |row: usize| {
        let entries = row_entries(&problem.matrix, row);
        let lead = entries.clone().next().map_or(1.0, |entry| entry.1);
        entries.map(move |(column, value)| (column, value / lead))
    };
    let mut first_on_columns = HashMap::new();
    (0..problem.rows()).any(|row| {
        let columns = &problem.matrix.indices()[problem.matrix.indptr().outer_inds_sz(row)];
        let earlier: &mut Vec<usize> = first_on_columns.entry(columns).or_default();
        let is_near = earlier.iter().any(|&other| {
            let differences = shape(row)
                .zip(shape(other))
                .map(|(a, b)| (a.1 / b.1 - 1.0).abs());
            (1e-15..1e-4).contains(&differences.fold(0.0, f64::max))
        });
        // Comparing every pair of a dense matrix's rows would take longer than solving it.
        earlier.extend((earlier.len() < 30).then_some(row));
        is_near
    })
}
