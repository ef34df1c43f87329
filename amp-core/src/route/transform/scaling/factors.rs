//! Powers of two that bring a badly scaled matrix, and the levels that it implies, near 1.

use std::ops::RangeInclusive;

use crate::Problem;
use crate::problem::{exponent, hessian_entries, lower_quartile, power_of_two, row_entries};

/// Sizes that solvers cope with.
const ORDINARY: RangeInclusive<f64> = 1e-4..=1e6;
const ROUNDS: usize = 8;

/// A row is multiplied by its factor; a column's level is its factor times the scaled one.
pub(super) struct Factors {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// The size of a row's coefficients: the largest of a continuous column, or failing that the
/// smallest. An integer column's may be a big M.
fn row_unit(problem: &Problem, is_integer: &[bool], row: usize) -> Option<f64> {
    let (mut continuous, mut smallest) = (0f64, f64::INFINITY);
    for (column, value) in row_entries(&problem.matrix, row) {
        smallest = smallest.min(value.abs());
        continuous = continuous.max(if is_integer[column] { 0.0 } else { value.abs() });
    }
    Some(if continuous > 0.0 {
        continuous
    } else {
        smallest
    })
    .filter(|unit| unit.is_finite())
}

fn is_well_scaled(problem: &Problem, is_integer: &[bool]) -> bool {
    let (mut levels, mut largest) = (Vec::new(), vec![0f64; problem.columns()]);
    for row in 0..problem.rows() {
        let unit = row_unit(problem, is_integer, row).unwrap_or(1.0);
        if !ORDINARY.contains(&unit) {
            return false;
        }
        let sides = [problem.row_lower[row], problem.row_upper[row]];
        levels.extend(
            sides
                .into_iter()
                .filter(|side| side.is_normal())
                .map(|side| side / unit),
        );
        for (column, value) in row_entries(&problem.matrix, row) {
            largest[column] = largest[column].max(value.abs());
        }
    }
    let is_ordinary =
        |(size, is_integer): (&f64, &bool)| *is_integer || *size == 0.0 || ORDINARY.contains(size);
    let bounds = problem
        .column_lower
        .iter()
        .chain(&*problem.column_upper)
        .copied();
    let levels = levels
        .into_iter()
        .chain(bounds)
        .chain(turning_points(problem).map(|point| point.1));
    largest.iter().zip(is_integer).all(is_ordinary)
        && ordinary_level(levels.collect()).is_none_or(|level| ORDINARY.contains(&level))
}

/// Tiny numbers among ordinary ones may be debris, and do not set the scale.
fn ordinary_level(mut levels: Vec<f64>) -> Option<f64> {
    levels.retain(|level| level.is_normal());
    let ordinary = levels
        .iter()
        .filter(|level| ORDINARY.contains(&level.abs()))
        .count();
    if 10 * ordinary >= levels.len() {
        levels.retain(|level| level.abs() >= *ORDINARY.start());
    }
    lower_quartile(levels.into_iter())
}

/// For each squared column, the level at which its square outweighs its cost.
fn turning_points(problem: &Problem) -> impl Iterator<Item = (usize, f64)> {
    let squares = hessian_entries(problem).filter(|entry| entry.0 == entry.1);
    squares.map(|(column, _, curvature)| (column, problem.cost[column] / curvature))
}

impl Factors {
    /// Nothing if the problem is well scaled as it is. Integer columns keep their units.
    pub fn of(problem: &Problem) -> Option<Self> {
        let is_integer = problem.integer_mask();
        if is_well_scaled(problem, &is_integer) {
            return None;
        }
        let continuous =
            |row| row_entries(&problem.matrix, row).filter(|entry| !is_integer[entry.0]);
        // In exponents: geometric scaling of the continuous columns.
        let (mut rows, mut columns) = (vec![0.0; problem.rows()], vec![0.0; problem.columns()]);
        let mean = |(sum, count): (f64, f64)| sum / count.max(1.0);
        for _ in 0..ROUNDS {
            let mut sums = vec![(0.0, 0.0); columns.len()];
            for (row, shift) in rows.iter_mut().enumerate() {
                let sizes = continuous(row).map(|(j, a)| f64::from(exponent(a)) + columns[j]);
                *shift =
                    -mean(sizes.fold((0.0, 0.0), |(sum, count), size| (sum + size, count + 1.0)));
                for (j, a) in continuous(row) {
                    sums[j] = (sums[j].0 + f64::from(exponent(a)) + *shift, sums[j].1 + 1.0);
                }
            }
            columns = sums.into_iter().map(|sum| -mean(sum)).collect();
        }
        let factor = |shift: f64| power_of_two(shift.round() as i32);
        let mut factors = Factors {
            rows: rows.into_iter().map(factor).collect(),
            columns: columns.into_iter().map(factor).collect(),
        };
        factors.fit_levels(problem, &is_integer);
        for row in (0..problem.rows()).filter(|&row| continuous(row).next().is_none()) {
            let unit = row_unit(problem, &is_integer, row).unwrap_or(1.0);
            // Whole coefficients stay whole, so that the row can be judged exactly.
            let is_whole = row_entries(&problem.matrix, row).all(|(_, a)| a == a.round());
            factors.rows[row] = if is_whole {
                1.0
            } else {
                power_of_two(-exponent(unit))
            };
        }
        Some(factors)
    }

    /// The matrix leaves one factor free for each connected group of continuous columns. It is chosen
    /// so that the group's bounds, sides and integer terms are ordinary.
    fn fit_levels(&mut self, problem: &Problem, is_integer: &[bool]) {
        let mut groups = Groups((0..problem.columns()).collect());
        let mut leaders = vec![None; problem.rows()];
        for (row, leader) in leaders.iter_mut().enumerate() {
            for (column, _) in
                row_entries(&problem.matrix, row).filter(|entry| !is_integer[entry.0])
            {
                groups.join(*leader.get_or_insert(column), column);
            }
        }
        let mut levels = vec![Vec::new(); problem.columns()];
        for (row, leader) in leaders.iter().enumerate() {
            let integer = row_entries(&problem.matrix, row).filter(|entry| is_integer[entry.0]);
            let sizes = integer
                .map(|entry| entry.1)
                .chain([problem.row_lower[row], problem.row_upper[row]]);
            if let Some(leader) = *leader {
                levels[groups.root(leader)].extend(sizes.map(|size| size * self.rows[row]));
            }
        }
        let bounds = (0..problem.columns())
            .flat_map(|j| [(j, problem.column_lower[j]), (j, problem.column_upper[j])]);
        for (column, level) in bounds
            .chain(turning_points(problem))
            .filter(|entry| !is_integer[entry.0])
        {
            levels[groups.root(column)].push(level / self.columns[column]);
        }
        let unit = |levels: Vec<f64>| {
            ordinary_level(levels).map_or(1.0, |level| power_of_two(exponent(level)))
        };
        let units: Vec<f64> = levels.into_iter().map(unit).collect();
        for (column, factor) in self.columns.iter_mut().enumerate() {
            *factor *= units[groups.root(column)];
        }
        for (factor, leader) in self.rows.iter_mut().zip(leaders) {
            *factor /= leader.map_or(1.0, |leader| units[groups.root(leader)]);
        }
    }
}

/// Disjoint sets: each member holds another of its set, and the root itself.
struct Groups(Vec<usize>);

impl Groups {
    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.root(first), self.root(second));
        self.0[second] = first;
    }
}
