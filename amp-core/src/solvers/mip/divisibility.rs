//! Equations that no whole numbers meet. Branching cannot show that where the integers have no bounds.
//!
//! Continuous columns are eliminated by row operations. Column operations that keep whole numbers
//! whole then bring the rest to Hermite's triangular form, where each equation has one unknown.

use std::collections::BTreeMap;

use super::model::{Mip, Row};

/// The most entries of the system, which is stored whole.
const LARGEST: usize = 40_000;
/// With narrower ranges, the search finds out soon enough.
const WIDE: f64 = 50.0;

/// Whether the equations alone have no solution with the integer columns whole. `false` if that is
/// not known.
pub(super) fn has_no_whole_solution(model: &Mip) -> bool {
    let is_wide = |&(j, _): &(usize, f64)| model.integer[j] && model.bounds.range(j) > WIDE;
    let equations = || model.rows.iter().filter(|row| row.is_equation());
    if !equations().any(|row| row.terms.iter().any(is_wide)) {
        return false;
    }
    // Leaving an equation out is always safe.
    let (mut places, mut kept) = (BTreeMap::new(), Vec::new());
    let mut shortest_first = Vec::from_iter(equations());
    shortest_first.sort_by_key(|row| (!row.terms.iter().any(is_wide), row.terms.len()));
    for row in shortest_first {
        if (kept.len() + 1) * (places.len() + row.terms.len()) > LARGEST {
            break;
        }
        if let Some(whole) = in_whole_numbers(row) {
            for &(j, _) in &row.terms {
                let next = places.len();
                places.entry(j).or_insert(next);
            }
            kept.push((row, whole));
        }
    }
    let dense = |(row, (coefficients, side)): (&Row, (Vec<i128>, i128))| {
        let mut dense = vec![0; places.len()];
        (row.terms.iter().zip(coefficients))
            .for_each(|(term, value)| dense[places[&term.0]] = value);
        dense.push(side);
        dense
    };
    let mut system: Vec<_> = kept.into_iter().map(dense).collect();
    for (&j, &place) in &places {
        let level = model.bounds.lower[j];
        if model.bounds.is_fixed(j) && level == level.round() && level.abs() < 1e15 {
            let mut fixing = vec![0; places.len() + 1];
            (fixing[place], fixing[places.len()]) = (1, level as i128);
            system.push(fixing);
        }
    }
    let continuous = places.iter().filter(|(j, _)| !model.integer[**j]);
    continuous
        .into_iter()
        .try_for_each(|(_, &place)| eliminate(&mut system, place))
        .and_then(|()| is_insoluble(system))
        .unwrap_or(false)
}

/// The coefficients and the side, times the least power of ten that makes them all whole. Numbers of
/// many digits may be rounded ones, and then a tolerance matters, so there is nothing for them.
fn in_whole_numbers(row: &Row) -> Option<(Vec<i128>, i128)> {
    (0..=5).map(|digits| 10f64.powi(digits)).find_map(|factor| {
        let whole = |number: f64| {
            let scaled = factor * number;
            let rounding = if factor == 1.0 {
                0.0
            } else {
                f64::EPSILON * scaled.abs()
            };
            ((scaled - scaled.round()).abs() <= rounding && rounding < 1e-3 && scaled.abs() < 9e15)
                .then(|| scaled.round() as i128)
        };
        let coefficients = row.terms.iter().map(|term| whole(term.1));
        Some((coefficients.collect::<Option<_>>()?, whole(row.upper)?))
    })
}

fn greatest_common_divisor(a: i128, b: i128) -> i128 {
    if b == 0 {
        a.abs()
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// Uses up one equation to take a column out of the others. Nothing on overflow.
fn eliminate(system: &mut Vec<Vec<i128>>, column: usize) -> Option<()> {
    let Some(at) = system.iter().position(|row| row[column] != 0) else {
        return Some(());
    };
    let pivot = system.swap_remove(at);
    for row in system.iter_mut().filter(|row| row[column] != 0) {
        let multiple = row[column];
        for (entry, &other) in row.iter_mut().zip(&pivot) {
            *entry = difference(entry.checked_mul(pivot[column])?, multiple, other)?;
        }
        let divisor = row
            .iter()
            .fold(0, |divisor, &entry| greatest_common_divisor(divisor, entry));
        row.iter_mut().for_each(|entry| *entry /= divisor.max(1));
    }
    Some(())
}

/// `from - a * b`, unless that is too large to work with.
fn difference(from: i128, a: i128, b: i128) -> Option<i128> {
    (from.checked_sub(a.checked_mul(b)?)).filter(|result| result.unsigned_abs() < 1 << 120)
}

/// Each row holds its coefficients and then its side. Nothing on overflow.
fn is_insoluble(mut system: Vec<Vec<i128>>) -> Option<bool> {
    while let Some(mut row) = system.pop() {
        let side = row.pop()?;
        let smallest = |row: &[i128]| {
            (0..row.len())
                .filter(|&j| row[j] != 0)
                .min_by_key(|&j| row[j].abs())
        };
        // Euclid's algorithm on the columns leaves one coefficient: the divisor of them all.
        while let Some(pivot) = smallest(&row)
            && let Some(other) = (0..row.len()).find(|&j| j != pivot && row[j] != 0)
        {
            let quotient = row[other] / row[pivot];
            for row in system.iter_mut().chain([&mut row]) {
                row[other] = difference(row[other], quotient, row[pivot])?;
            }
        }
        match smallest(&row) {
            // Equations that contradict each other outright are for the simplex method to judge.
            None => {}
            Some(pivot) if side % row[pivot] != 0 => return Some(true),
            Some(pivot) => {
                for other in &mut system {
                    let coefficient = std::mem::take(&mut other[pivot]);
                    other[row.len()] =
                        difference(other[row.len()], coefficient, side / row[pivot])?;
                }
            }
        }
    }
    Some(false)
}
