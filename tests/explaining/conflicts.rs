//! Confirming a conflict by solves from scratch.

use amp_core::error::{Cause, Condition, ConditionKind, Infeasible};
use amp_core::{Error, Result};

use crate::INF;
use crate::random::Numbers;

pub fn conflict<T>(result: Result<T>) -> Infeasible {
    match result.err() {
        Some(Error::Infeasible(why)) => *why,
        other => panic!("not infeasible: {other:?}"),
    }
}

/// Whether some conditions of a problem can be met, by a solve from scratch.
fn can_hold<'a>(numbers: &Numbers, conditions: impl Iterator<Item = &'a Condition>) -> bool {
    let mut part = Numbers::packing(&[], &[]);
    let mut places = vec![None; numbers.cost.len()];
    let mut place = |part: &mut Numbers, column: usize| {
        *places[column].get_or_insert_with(|| {
            part.cost.push(0.0);
            part.bounds.push((-INF, INF));
            part.cost.len() - 1
        })
    };
    for condition in conditions {
        if condition.kind == ConditionKind::Row {
            let terms = numbers.rows[condition.index].iter();
            let row = terms
                .map(|&(column, value)| (place(&mut part, column), value))
                .collect();
            part.rows.push(row);
            part.limits.push((condition.lower, condition.upper));
            continue;
        }
        let column = place(&mut part, condition.index);
        let (lower, upper) = part.bounds[column];
        part.bounds[column] = (lower.max(condition.lower), upper.min(condition.upper));
        part.integers
            .extend((condition.kind == ConditionKind::Integer).then_some(column));
    }
    part.optimum() == 0.0
}

/// Checks that a conflict is made of the problem's own limits, is infeasible, and where it is
/// called irreducible is feasible without any one member.
pub fn confirm(numbers: &Numbers, why: &Infeasible) {
    let conditions = why.conditions();
    for c in conditions {
        let own = if c.kind == ConditionKind::Row {
            &numbers.limits
        } else {
            &numbers.bounds
        };
        assert!(
            c.lower <= own[c.index].0 && c.upper >= own[c.index].1,
            "{c:?}"
        );
    }
    assert!(
        !can_hold(numbers, conditions.iter()),
        "these can hold: {why}"
    );
    for dropped in conditions.iter().filter(|_| why.is_irreducible()) {
        let rest = conditions
            .iter()
            .filter(|&kept| !std::ptr::eq(kept, dropped));
        assert!(
            can_hold(numbers, rest),
            "{} is innocent in: {why}",
            dropped.name
        );
    }
}

#[test]
fn random_conflicts_are_irreducible() {
    let mut found = [0; 2];
    for seed in 0..600 {
        let mut numbers = Numbers::random(seed, true);
        if seed % 3 == 0 {
            numbers.integers = vec![0];
            numbers.limits[0] = (0.5, 0.5);
            numbers.rows[0]
                .iter_mut()
                .skip(1)
                .for_each(|term| term.1 *= 0.01);
        } else {
            numbers.limits[0] = (9.0, INF);
        }
        if let Err(Error::Infeasible(why)) = numbers.problem().solve() {
            assert!(why.is_irreducible(), "{why}");
            confirm(&numbers, &why);
            found[usize::from(why.cause() == Cause::Integrality)] += 1;
        }
    }
    assert!(found[0] > 100 && found[1] > 10, "{found:?}");
}

/// The first two rows are met only near `x = 1e11`, so the bound on `x` is part of the conflict.
#[test]
fn nearly_parallel_rows_are_no_conflict_on_their_own() {
    let mut builder = amp_core::Problem::builder(amp_core::Sense::Minimize);
    let x = builder.column("x", 0.0, 0.0..=1e3);
    let y = builder.column("y", 0.0, ..);
    builder.row("below", ..=0.0, [(x, 1.0), (y, -1.0)]);
    builder.row("above", 1.0.., [(x, 1.0 + 1e-11), (y, -1.0)]);
    let why = conflict(builder.build().unwrap().solve());
    let names = Vec::from_iter(why.conditions().iter().map(|c| c.name.as_str()));
    assert_eq!(names, ["below", "above", "x"], "{why}");
}
