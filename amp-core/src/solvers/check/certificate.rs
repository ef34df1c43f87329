//! Whether a proof of infeasibility or a ray holds.

use super::{Sum, cone_members, largest, lengths, outside};
use crate::Problem;
use crate::problem::{hessian_entries, row_entries};

/// A sum over a certificate whose largest entry is 1.
#[derive(Clone, Copy, Default)]
struct Combination {
    sum: Sum,
    /// The largest coefficient that took part.
    biggest: f64,
}

impl Combination {
    fn add(&mut self, coefficient: f64, entry: f64) {
        if entry != 0.0 {
            self.sum.add(coefficient * entry);
            self.biggest = self.biggest.max(coefficient.abs());
        }
    }

    /// What a solver's tolerances may leave of a sum that should be zero.
    fn noise(&self) -> f64 {
        1e-7 * self.sum.size + 1e-9 * self.biggest
    }

    fn is_zero(&self) -> bool {
        self.sum.value.abs() <= self.noise()
    }
}

/// Zeroes the entries that `allowed` rejects, and gives the size of the largest that remains.
fn tidy(entries: &mut [f64], allowed: impl Fn(usize, f64) -> bool) -> Option<f64> {
    for (index, entry) in entries.iter_mut().enumerate() {
        if !allowed(index, *entry) {
            *entry = 0.0;
        }
    }
    Some(largest(entries.iter().copied())).filter(|&size| size > 0.0)
}

/// The multipliers, if no point within the column bounds satisfies their combination of the rows.
pub(crate) fn infeasibility(problem: &Problem, mut proof: Vec<f64>) -> Option<Vec<f64>> {
    lengths("multipliers", &proof, problem.rows()).ok()?;
    let side = |row: usize, y: f64| {
        if y > 0.0 {
            problem.row_lower[row]
        } else {
            problem.row_upper[row]
        }
    };
    let size = tidy(&mut proof, |row, y| side(row, y).is_finite())?;
    let mut margin = Sum::default();
    let mut columns = vec![Combination::default(); problem.columns()];
    for (row, &y) in proof.iter().enumerate().filter(|(_, y)| **y != 0.0) {
        margin.add(y / size * side(row, y));
        for (column, value) in row_entries(&problem.matrix, row) {
            columns[column].add(value, y / size);
        }
    }
    let in_cone = cone_members(problem);
    for (column, combination) in columns.iter().enumerate() {
        let Sum { value, size } = combination.sum;
        if value.abs() <= 1e-14 * size || in_cone.get(column) == Some(&true) {
            continue;
        }
        let bound = if value > 0.0 {
            problem.column_upper[column]
        } else {
            problem.column_lower[column]
        };
        if bound.is_finite() {
            margin.add(-value * bound);
        } else if !combination.is_zero() {
            return None;
        }
    }
    let cones_hold = problem.cones.iter().all(|cone| {
        let noise = largest(cone.iter().map(|&column| columns[column as usize].noise()));
        outside(cone, |column| -columns[column].sum.value).0 <= noise
    });
    (cones_hold && margin.value > 1e-14 * margin.size).then_some(proof)
}

/// The direction, if the objective improves along it for ever and no row or bound stops it.
pub(crate) fn ray(problem: &Problem, mut ray: Vec<f64>) -> Option<Vec<f64>> {
    lengths("steps", &ray, problem.columns()).ok()?;
    let open =
        |step: f64, lower: f64, upper: f64| if step > 0.0 { upper } else { lower }.is_infinite();
    let size = tidy(&mut ray, |column, step| {
        open(
            step,
            problem.column_lower[column],
            problem.column_upper[column],
        )
    })?;
    let step = |column: usize| ray[column] / size;
    let rows_hold = (0..problem.rows()).all(|row| {
        let mut change = Combination::default();
        row_entries(&problem.matrix, row)
            .for_each(|(column, value)| change.add(value, step(column)));
        change.is_zero()
            || open(
                change.sum.value,
                problem.row_lower[row],
                problem.row_upper[row],
            )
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
        gain.add(-problem.sense.sign() * cost * step(column));
    }
    let holds = rows_hold
        && curvature.iter().all(Combination::is_zero)
        && problem
            .cones
            .iter()
            .all(|cone| outside(cone, step).0 <= 1e-7)
        && gain.value > 1e-10 * gain.size;
    holds.then_some(ray)
}
