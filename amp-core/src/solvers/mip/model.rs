//! The problem as the search sees it: minimised, with rows that are easy to change.

use crate::error::Limit;
use crate::problem::{Matrix, Problem, Sense};
use crate::solvers::simplex::Interrupt;

/// The feasibility tolerance of presolve and propagation.
pub(super) const FEASIBLE: f64 = 1e-7;
/// The difference below which two computed numbers are the same.
pub(super) const EPSILON: f64 = 1e-9;
/// A level this near a bound, or a whole number, counts as on it when cuts are separated.
pub(super) const NEAR: f64 = 1e-6;
/// A term this large would swamp the others in a sum, so it counts as infinite.
const HUGE: f64 = 1e9;

/// Coefficients, each with its column or row.
pub(super) type SparseVector = Vec<(usize, f64)>;

/// `lower <= terms <= upper`, with the terms in order of column.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub terms: SparseVector,
    pub lower: f64,
    pub upper: f64,
}

impl Row {
    pub fn at_most(terms: SparseVector, upper: f64) -> Self {
        let lower = f64::NEG_INFINITY;
        Row {
            terms,
            lower,
            upper,
        }
    }

    pub fn level(&self, x: &[f64]) -> f64 {
        self.terms.iter().map(|&(j, a)| a * x[j]).sum()
    }

    pub fn is_equation(&self) -> bool {
        self.lower == self.upper
    }

    /// The finite sides, each as `(sign, limit)` with `sign * terms <= limit`.
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        [(1.0, self.upper), (-1.0, -self.lower)]
            .into_iter()
            .filter(|side| side.1.is_finite())
    }

    /// The only finite side.
    pub fn single_side(&self) -> Option<(f64, f64)> {
        let mut sides = self.sides();
        sides.next().filter(|_| sides.next().is_none())
    }

    pub fn set_side(&mut self, sign: f64, limit: f64) {
        if sign > 0.0 {
            self.upper = limit;
        } else {
            self.lower = -limit;
        }
    }

    /// Whether moving a column with this coefficient upwards can violate the row.
    pub fn locks(&self, coefficient: f64) -> bool {
        if coefficient > 0.0 {
            self.upper
        } else {
            self.lower
        }
        .is_finite()
    }

    pub fn position(&self, column: usize) -> Option<usize> {
        self.terms.binary_search_by_key(&column, |term| term.0).ok()
    }

    /// Coefficient tightening: shrinks the coefficients of integer columns that make a one-sided row
    /// more slack than it needs to be. The integer points stay the same. Says whether anything
    /// changed.
    pub fn tighten_coefficients(&mut self, bounds: &Bounds, integer: &[bool]) -> bool {
        let Some((sign, mut limit)) = self.single_side() else {
            return false;
        };
        let excess = -bounds.min_activity(&self.terms, -sign).value() - limit;
        let mut changed = false;
        for (j, a) in &mut self.terms {
            let surplus = a.abs() - excess;
            if integer[*j] && excess > 1e-6 && surplus > 1e-6 * a.abs() {
                let rising = (sign * *a).signum();
                limit -= rising * surplus * bounds.maximising_bound(*j, rising);
                *a = excess.copysign(*a);
                changed = true;
            }
        }
        self.set_side(sign, limit);
        changed
    }
}

/// The bounds of all columns.
#[derive(Clone, Debug, Default)]
pub(super) struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Bounds {
    pub fn is_fixed(&self, j: usize) -> bool {
        self.lower[j] == self.upper[j]
    }

    pub fn range(&self, j: usize) -> f64 {
        self.upper[j] - self.lower[j]
    }

    pub fn clamp(&self, j: usize, level: f64) -> f64 {
        level.max(self.lower[j]).min(self.upper[j])
    }

    /// The bound at which `coefficient * x[j]` is largest.
    pub fn maximising_bound(&self, j: usize, coefficient: f64) -> f64 {
        if coefficient > 0.0 {
            self.upper[j]
        } else {
            self.lower[j]
        }
    }

    /// The least value of `sign * terms`.
    pub fn min_activity(&self, terms: &[(usize, f64)], sign: f64) -> MinActivity {
        let mut activity = MinActivity::default();
        for &(j, a) in terms {
            let a = sign * a;
            let term = a * self.maximising_bound(j, -a);
            if term.abs() < HUGE {
                activity.finite += term;
            } else {
                activity.infinite += 1;
            }
        }
        activity
    }

    /// The least value of a sum once its term `a * x[j]` is left out.
    pub fn residual_activity(&self, activity: MinActivity, j: usize, a: f64) -> f64 {
        let term = a * self.maximising_bound(j, -a);
        match (activity.infinite, term.abs() < HUGE) {
            (0, _) => activity.finite - term,
            (1, false) => activity.finite,
            _ => f64::NEG_INFINITY,
        }
    }

    /// The bounds of column `j` tightened to `a * x[j] <= room`, unless the change is too small to
    /// matter.
    pub fn narrowed(&self, j: usize, a: f64, room: f64, integer: bool) -> Option<(f64, f64)> {
        let (lower, upper) = (self.lower[j], self.upper[j]);
        // Mirrored, so that the new bound is always an upper one.
        let (near, far) = if a > 0.0 {
            (lower, upper)
        } else {
            (-upper, -lower)
        };
        let bound = if integer {
            ((room + FEASIBLE) / a.abs() + EPSILON).floor()
        } else {
            room / a.abs()
        };
        // Without a least step, two rows could tighten each other for ever.
        let step = if integer && far - near < 1000.0 {
            0.5
        } else if near.is_finite() {
            0.1 * (far - near) + 1e-4
        } else {
            0.1 * far.abs() + 1.0
        };
        if bound.abs() > 1e8 || (far.is_finite() && bound > far - step) {
            return None;
        }
        let bound = if bound < near + EPSILON { near } else { bound };
        Some(if a > 0.0 {
            (lower, bound)
        } else {
            (-bound, upper)
        })
    }
}

/// The minimum activity of a row, with its unbounded terms counted apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct MinActivity {
    pub finite: f64,
    pub infinite: usize,
}

impl MinActivity {
    pub fn value(self) -> f64 {
        if self.infinite == 0 {
            self.finite
        } else {
            f64::NEG_INFINITY
        }
    }

    /// Whether the sum cannot stay within `limit`.
    pub fn exceeds(self, limit: f64) -> bool {
        self.value() > limit + FEASIBLE + 1e-12 * limit.abs()
    }
}

/// Minimise `offset + cost'x` over the rows and bounds.
#[derive(Clone, Debug)]
pub(super) struct Mip {
    /// Turns this objective into the user's.
    pub sign: f64,
    pub offset: f64,
    pub cost: Vec<f64>,
    pub rows: Vec<Row>,
    pub bounds: Bounds,
    pub integer: Vec<bool>,
}

impl Mip {
    pub fn new(problem: &Problem, mut interrupt: Interrupt<'_>) -> Result<Self, Limit> {
        let sign = problem.sense().sign();
        let mut bounds = Bounds {
            lower: problem.column_lower().to_vec(),
            upper: problem.column_upper().to_vec(),
        };
        let mut integer = vec![false; problem.columns()];
        for j in problem.integers().iter().map(|&j| j as usize) {
            integer[j] = true;
            bounds.lower[j] = (bounds.lower[j] - FEASIBLE).ceil();
            bounds.upper[j] = (bounds.upper[j] + FEASIBLE).floor();
        }
        let mut rows = Vec::with_capacity(problem.rows());
        for (i, row) in problem.matrix().outer_iterator().enumerate() {
            interrupt.step(row.nnz())?;
            rows.push(Row {
                terms: row.iter().map(|(j, &a)| (j, a)).collect(),
                lower: problem.row_lower()[i],
                upper: problem.row_upper()[i],
            });
        }
        Ok(Mip {
            sign,
            offset: sign * problem.constant(),
            cost: problem.cost().iter().map(|c| sign * c).collect(),
            rows,
            bounds,
            integer,
        })
    }

    /// The relaxation, without the offset.
    pub fn to_lp(&self) -> Problem {
        let mut starts = vec![0];
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for row in &self.rows {
            columns.extend(row.terms.iter().map(|term| term.0 as u32));
            values.extend(row.terms.iter().map(|term| term.1));
            starts.push(columns.len() as u32);
        }
        let shape = (self.rows.len(), self.columns());
        let mut lp = Problem::new(Sense::Minimize, Matrix::new(shape, starts, columns, values));
        lp.cost = self.cost.clone().into();
        lp.column_lower = self.bounds.lower.clone().into();
        lp.column_upper = self.bounds.upper.clone().into();
        lp.row_lower = Vec::from_iter(self.rows.iter().map(|row| row.lower)).into();
        lp.row_upper = Vec::from_iter(self.rows.iter().map(|row| row.upper)).into();
        lp
    }

    pub fn columns(&self) -> usize {
        self.cost.len()
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    pub fn integers(&self) -> impl Iterator<Item = usize> {
        (0..self.columns()).filter(|&j| self.integer[j])
    }

    /// The matrix by columns.
    pub fn transpose(&self, mut interrupt: Interrupt<'_>) -> Result<Vec<SparseVector>, Limit> {
        let mut counts = vec![0; self.columns()];
        for &(j, _) in self.rows.iter().flat_map(|row| &row.terms) {
            counts[j] += 1;
        }
        let mut columns: Vec<SparseVector> = counts.into_iter().map(Vec::with_capacity).collect();
        for (i, row) in self.rows.iter().enumerate() {
            interrupt.step(row.terms.len())?;
            for &(j, a) in &row.terms {
                columns[j].push((i, a));
            }
        }
        Ok(columns)
    }

    pub fn objective(&self, x: &[f64]) -> f64 {
        self.offset + self.cost.iter().zip(x).map(|(c, x)| c * x).sum::<f64>()
    }

    /// Whether the rows hold, to the tolerance and the rounding error of their sums.
    pub fn satisfies_rows(&self, x: &[f64], tolerance: f64) -> bool {
        self.rows.iter().all(|row| {
            let size: f64 = row.terms.iter().map(|&(j, a)| (a * x[j]).abs()).sum();
            let (level, allowed) = (row.level(x), tolerance + 1e-13 * size);
            row.lower - allowed <= level && level <= row.upper + allowed
        })
    }

    /// Whether the level of this row is whole at every integer point.
    pub fn is_integral(&self, row: &Row) -> bool {
        (row.terms.iter()).all(|&(j, a)| self.integer[j] && a == a.round())
    }

    /// The spacing of the values that the objective can take, if they are evenly spaced.
    pub fn objective_step(&self) -> Option<f64> {
        let with_cost = || (0..self.columns()).filter(|&j| self.cost[j] != 0.0);
        if with_cost().any(|j| !self.integer[j]) {
            return None;
        }
        common_divisor(with_cost().map(|j| self.cost[j]), 1e7)
    }
}

/// The largest number of which all are whole multiples, none more than `largest_multiple` times.
pub(super) fn common_divisor(
    numbers: impl Iterator<Item = f64> + Clone,
    largest_multiple: f64,
) -> Option<f64> {
    let largest = numbers.clone().fold(0.0, |most: f64, a| most.max(a.abs()));
    let smallest_divisor = largest / largest_multiple;
    let mut divisor = largest;
    for number in numbers.clone() {
        let mut rest = number.abs();
        while rest > 0.01 * smallest_divisor {
            (divisor, rest) = (rest, (divisor - rest * (divisor / rest).round()).abs());
        }
        if divisor < smallest_divisor {
            return None;
        }
        // Euclid's steps magnify rounding errors, which this removes.
        divisor = largest / (largest / divisor).round();
    }
    let is_multiple = |a: f64| (a - divisor * (a / divisor).round()).abs() <= 1e-13 * a.abs();
    (divisor > 0.0 && { numbers }.all(is_multiple)).then_some(divisor)
}

/// The distance to the nearest whole number.
pub(super) fn fractionality(level: f64) -> f64 {
    (level - level.round()).abs()
}

#[cfg(test)]
mod tests {
    use super::common_divisor;

    #[test]
    fn common_divisors_are_found_in_decimals_and_not_invented() {
        let divisor = |numbers: &[f64]| common_divisor(numbers.iter().copied(), 1e6);
        assert_eq!(divisor(&[12.0, -18.0, 30.0]), Some(6.0));
        assert!((divisor(&[0.3, 1.25, 7.0]).unwrap() - 0.05).abs() < 1e-15);
        assert_eq!(divisor(&[1.0, std::f64::consts::PI]), None);
        assert_eq!(divisor(&[1.0, 1e-12]), None);
        assert_eq!(divisor(&[]), None);
    }
}
