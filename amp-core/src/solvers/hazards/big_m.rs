//! Coefficients of integer columns that are so large that they stand for "no limit". Where the rest
//! of the row is bounded, a small one does as well (Savelsbergh, 1994).

use std::sync::Arc;

use crate::Problem;
use crate::problem::row_entries;
use crate::solvers::double_double::DoubleDouble;

/// Sweeps over the rows in search of bounds. Each carries a bound at least one row further.
const SWEEPS: usize = 8;
/// A wider bound is no help.
const WIDEST: f64 = 1e7;
/// An M this many times the rest of its row is worth shrinking.
const LARGE: f64 = 1e5;

/// The first row, integer column and coefficient that is `ratio` times the continuous ones in its
/// row or, in a row of integers alone, the smallest.
pub(super) fn find(
    problem: &Problem,
    is_integer: &[bool],
    ratio: f64,
) -> Option<(usize, usize, f64)> {
    (0..problem.rows()).find_map(|row| {
        let (column, value) = large_entries(problem, is_integer, row, ratio).next()?;
        Some((row, column, value))
    })
}

fn large_entries<'a>(
    problem: &'a Problem,
    is_integer: &'a [bool],
    row: usize,
    ratio: f64,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let entries = row_entries(&problem.matrix, row);
    let sizes = |integer: bool| {
        let of_kind = entries
            .clone()
            .filter(move |entry| is_integer[entry.0] == integer);
        of_kind.map(|entry| entry.1.abs())
    };
    // Rows are scaled to about 1, so a coefficient far below that is debris, not the unit.
    let unit = (sizes(false).reduce(f64::max)).or_else(|| sizes(true).reduce(f64::min));
    let is_free = problem.row_lower[row].is_infinite() && problem.row_upper[row].is_infinite();
    let least = if is_free {
        f64::INFINITY
    } else {
        ratio * unit.unwrap_or(1.0).max(1e-2)
    };
    entries.filter(move |&(column, value)| is_integer[column] && value.abs() >= least)
}

/// The problem with the continuous columns beside a big M held to a moderate size. That is a
/// restriction, and serves to find a good point.
pub(crate) fn boxed(problem: &Problem) -> Problem {
    let is_integer = problem.integer_mask();
    let bounds = [
        &problem.row_lower,
        &problem.row_upper,
        &problem.column_lower,
        &problem.column_upper,
    ];
    let sizes = bounds
        .into_iter()
        .flat_map(|bounds| bounds.iter())
        .map(|bound| bound.abs());
    let reach = (10.0 * sizes.filter(|&size| size < WIDEST).sum::<f64>())
        .clamp(1e3, 1e6)
        .ceil();
    let mut boxed = problem.clone();
    for row in 0..problem.rows() {
        if large_entries(problem, &is_integer, row, LARGE)
            .next()
            .is_some()
        {
            for (column, _) in row_entries(&problem.matrix, row) {
                let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
                boxed.column_lower[column] = (-reach).clamp(lower, upper);
                boxed.column_upper[column] = reach.clamp(lower, upper);
            }
        }
    }
    boxed
}

/// The problem with each M as small as the bounds that the rows imply allow. It has the same integer
/// points or, given the objective of one, the same among those that are no worse.
pub(crate) fn tightened(problem: &Problem, objective: Option<f64>) -> Problem {
    let is_integer = problem.integer_mask();
    let mut bounds = Bounds {
        lower: problem.column_lower.to_vec(),
        upper: problem.column_upper.to_vec(),
    };
    bounds.propagate(problem, objective);
    let (mut tight, mut matrix) = (problem.clone(), (*problem.matrix).clone());
    for row in 0..problem.rows() {
        let (sign, limit) = match (problem.row_lower[row], problem.row_upper[row]) {
            (f64::NEG_INFINITY, upper) => (1.0, upper),
            (lower, f64::INFINITY) => (-1.0, -lower),
            _ => continue,
        };
        let entries = || row_entries(&problem.matrix, row);
        let large = Vec::from_iter(large_entries(problem, &is_integer, row, LARGE));
        let (least, unbounded) =
            bounds.least(entries().map(|(column, value)| (column, -sign * value)));
        if large.is_empty() || unbounded > 0 {
            continue;
        }
        // An integer that takes one step from the bound that strains the row takes it all up.
        let excess = ((-least - limit.into()).high.max(0.0) * (1.0 + 1e-9))
            .ceil()
            .max(1.0);
        let mut limit = DoubleDouble::from(limit);
        for (column, value) in large.into_iter().filter(|entry| entry.1.abs() > excess) {
            let straining = bounds.end(column, sign * value);
            if straining == straining.round() {
                limit.add_product(-sign * value, straining);
                limit.add_product(sign * excess.copysign(value), straining);
                matrix.set(row, column, excess.copysign(value));
            }
        }
        let side = if sign > 0.0 {
            &mut tight.row_upper
        } else {
            &mut tight.row_lower
        };
        side[row] = sign * limit.high;
        for (column, _) in entries() {
            tight.column_lower[column] = bounds.lower[column];
            tight.column_upper[column] = bounds.upper[column];
        }
    }
    tight.matrix = Arc::new(matrix);
    tight
}

struct Bounds {
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl Bounds {
    /// The bound at which a term with this coefficient is largest.
    fn end(&self, column: usize, coefficient: f64) -> f64 {
        if coefficient > 0.0 {
            self.upper[column]
        } else {
            self.lower[column]
        }
    }

    /// The least sum of the terms that have a least value, and the number of the others.
    fn least(&self, terms: impl Iterator<Item = (usize, f64)>) -> (DoubleDouble, usize) {
        let (mut sum, mut unbounded) = (DoubleDouble::default(), 0);
        for (column, value) in terms {
            match self.end(column, -value) {
                bound if bound.is_finite() => sum.add_product(value, bound),
                _ => unbounded += 1,
            }
        }
        (sum, unbounded)
    }

    fn propagate(&mut self, problem: &Problem, objective: Option<f64>) {
        for _ in 0..SWEEPS {
            if let Some(objective) = objective {
                let sign = problem.sense.sign();
                let costs = problem.cost.iter().map(|cost| sign * cost).enumerate();
                let limit = sign * (objective - problem.offset) + 1e-6 * objective.abs();
                self.narrow(costs.filter(|term| term.1 != 0.0), limit);
            }
            for row in 0..problem.rows() {
                for (sign, side) in [
                    (1.0, problem.row_upper[row]),
                    (-1.0, problem.row_lower[row]),
                ] {
                    if side.is_finite() {
                        let terms = row_entries(&problem.matrix, row).map(|(j, a)| (j, sign * a));
                        self.narrow(terms, sign * side);
                    }
                }
            }
        }
    }

    /// Narrows the bounds by `terms <= limit`. They are rounded outwards to whole numbers, which is
    /// safe and keeps the data as tidy as they were.
    fn narrow(&mut self, terms: impl Iterator<Item = (usize, f64)> + Clone, limit: f64) {
        let (least, unbounded) = self.least(terms.clone());
        for (column, value) in terms {
            let mut room = DoubleDouble::from(limit) - least;
            match (unbounded, self.end(column, -value)) {
                (0, own) => room.add_product(value, own),
                (1, own) if own.is_infinite() => {}
                _ => continue,
            }
            let reach = room.high / value.abs();
            let reach = (reach + 1e-9 * reach.abs()).ceil();
            let (lower, upper) = (&mut self.lower[column], &mut self.upper[column]);
            if reach.abs() < WIDEST && value > 0.0 {
                *upper = reach.clamp(*lower, *upper);
            } else if reach.abs() < WIDEST {
                *lower = (-reach).clamp(*lower, *upper);
            }
        }
    }
}
