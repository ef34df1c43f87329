//! Whether a proof of infeasibility or a ray holds.

use super::{Sum, cone_members, largest, lengths, outside};
use crate::Problem;
use crate::problem::{exponent, hessian_entries, power_of_two, row_entries};

/// What may be left of a sum that should be zero.
#[derive(Clone, Copy)]
pub(super) struct Strictness {
    /// A share of the sizes of its terms, and of its largest coefficient.
    of_terms: f64,
    of_coefficients: f64,
    /// The least margin of a proof, or gain of a ray, as a share of its terms.
    margin: f64,
}

impl Strictness {
    /// Only the rounding of the certificate's own numbers, and no margin that rounding could explain.
    pub const EXACT: Self = Strictness {
        of_terms: 1e-15,
        of_coefficients: 0.0,
        margin: 1e-12,
    };

    fn usual(problem: &Problem) -> Self {
        // A certificate for cones comes from an interior point method, and is not refined.
        let (of_terms, of_coefficients) = match problem.cones.is_empty() {
            true => (1e-10, 1e-13),
            false => (1e-7, 1e-9),
        };
        Strictness {
            of_terms,
            of_coefficients,
            margin: 1e-28,
        }
    }
}

/// A sum over a certificate whose largest entry is about 1.
#[derive(Clone, Copy, Default)]
struct Combination {
    sum: Sum,
    /// The largest coefficient that took part.
    biggest: f64,
}

impl Combination {
    fn add(&mut self, coefficient: f64, entry: f64) {
        if entry != 0.0 {
            self.sum.add(coefficient, entry);
            self.biggest = self.biggest.max(coefficient.abs());
        }
    }

    fn noise(&self, strictness: Strictness) -> f64 {
        strictness.of_terms * self.sum.size + strictness.of_coefficients * self.biggest
    }

    fn is_zero(&self, strictness: Strictness) -> bool {
        self.sum.value().abs() <= self.noise(strictness)
    }
}

/// Zeroes the entries that `allowed` rejects, and gives the power of two nearest the largest that
/// remains. Dividing by that is exact.
fn tidy(entries: &mut [f64], allowed: impl Fn(usize, f64) -> bool) -> Option<f64> {
    for (index, entry) in entries.iter_mut().enumerate() {
        if !allowed(index, *entry) {
            *entry = 0.0;
        }
    }
    let size = largest(entries.iter().copied());
    (size > 0.0).then(|| power_of_two(exponent(size)))
}

/// The multipliers, if no point within the column bounds satisfies their combination of the rows.
pub(crate) fn infeasibility(problem: &Problem, mut proof: Vec<f64>) -> Option<Vec<f64>> {
    holds_as_proof(problem, &mut proof, Strictness::usual(problem)).then_some(proof)
}

/// The direction, if the objective improves along it for ever and no row or bound stops it.
pub(crate) fn ray(problem: &Problem, mut ray: Vec<f64>) -> Option<Vec<f64>> {
    holds_as_ray(problem, &mut ray, Strictness::usual(problem)).then_some(ray)
}

/// Whether a point escapes a proof only by lying so far out that the last digits of the coefficients
/// make up the proof's clear margin. Rows that are parallel in decimals, but not in doubles, meet there.
pub(crate) fn escapes_by_rounding(problem: &Problem, mut proof: Vec<f64>, levels: &[f64]) -> bool {
    let clear = Strictness {
        margin: 1e-9,
        ..Strictness::usual(problem)
    };
    combine(problem, &mut proof, clear).is_some_and(|(margin, columns)| {
        let terms = (columns.iter().zip(levels)).map(|(column, x)| column.sum.size * x.abs());
        margin <= f64::EPSILON * terms.sum::<f64>()
    })
}

pub(super) fn holds_as_proof(problem: &Problem, proof: &mut [f64], strictness: Strictness) -> bool {
    combine(problem, proof, strictness).is_some()
}

/// The margin of a proof that holds, and its combination of each column.
fn combine(
    problem: &Problem,
    proof: &mut [f64],
    strictness: Strictness,
) -> Option<(f64, Vec<Combination>)> {
    let side = |row: usize, y: f64| {
        if y > 0.0 {
            problem.row_lower[row]
        } else {
            problem.row_upper[row]
        }
    };
    let whole = lengths("multipliers", proof, problem.rows()).ok();
    let size = whole.and_then(|()| tidy(proof, |row, y| side(row, y).is_finite()))?;
    let mut margin = Sum::default();
    let mut columns = vec![Combination::default(); problem.columns()];
    for (row, &y) in proof.iter().enumerate().filter(|(_, y)| **y != 0.0) {
        margin.add(y / size, side(row, y));
        for (column, value) in row_entries(&problem.matrix, row) {
            columns[column].add(value, y / size);
        }
    }
    let in_cone = cone_members(problem);
    for (column, combination) in columns.iter().enumerate() {
        let total = combination.sum.total;
        let bound = match total.high > 0.0 {
            _ if in_cone.get(column) == Some(&true) => continue,
            true => problem.column_upper[column],
            false => problem.column_lower[column],
        };
        if bound.is_finite() {
            margin.add(-total.high, bound);
            margin.add(-total.low, bound);
        } else if !combination.is_zero(strictness) {
            return None;
        }
    }
    let cones_hold = problem.cones.iter().all(|cone| {
        let noises = cone
            .iter()
            .map(|&column| columns[column as usize].noise(strictness));
        outside(cone, |column| -columns[column].sum.value()).0 <= largest(noises)
    });
    (cones_hold && margin.value() > strictness.margin * margin.size)
        .then(|| (margin.value(), columns))
}

pub(super) fn holds_as_ray(problem: &Problem, ray: &mut [f64], strictness: Strictness) -> bool {
    let open =
        |step: f64, lower: f64, upper: f64| if step > 0.0 { upper } else { lower }.is_infinite();
    let is_free_to_go = |column: usize, step: f64| {
        open(
            step,
            problem.column_lower[column],
            problem.column_upper[column],
        )
    };
    let whole = lengths("steps", ray, problem.columns()).ok();
    let Some(size) = whole.and_then(|()| tidy(ray, is_free_to_go)) else {
        return false;
    };
    let step = |column: usize| ray[column] / size;
    let rows_hold = (0..problem.rows()).all(|row| {
        let mut change = Combination::default();
        row_entries(&problem.matrix, row).for_each(|(j, value)| change.add(value, step(j)));
        let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
        change.is_zero(strictness) || open(change.sum.value(), lower, upper)
    });
    let mut curvature = vec![Combination::default(); problem.columns()];
    for (i, j, value) in hessian_entries(problem) {
        curvature[i].add(value, step(j));
        if i != j {
            curvature[j].add(value, step(i));
        }
    }
    let mut gain = Sum::default();
    for (column, cost) in problem.cost.iter().enumerate() {
        gain.add(-problem.sense.sign() * cost, step(column));
    }
    rows_hold
        && curvature.iter().all(|sum| sum.is_zero(strictness))
        && (problem.cones.iter()).all(|cone| outside(cone, step).0 <= 1e-7)
        && gain.value() > strictness.margin.max(strictness.of_terms / 1e3) * gain.size
}
