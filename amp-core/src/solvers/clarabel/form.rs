//! A problem as Clarabel takes it: minimise `x'Px/2 + q'x` with `b - Ax` in a product of cones.

use clarabel::algebra::CscMatrix;
use clarabel::solver::SupportedConeT;

use crate::Problem;
use crate::problem::{hessian_entries, row_entries};
use crate::solvers::check::largest;

/// The entries of a sparse matrix, in any order.
#[derive(Default)]
pub(super) struct Triplets(pub Vec<(usize, usize, f64)>);

impl Triplets {
    /// Sorted and merged, which Clarabel relies on and does not check.
    pub fn compress(&self, rows: usize, columns: usize) -> CscMatrix {
        let mut matrix = sprs::TriMat::with_capacity((rows, columns), self.0.len());
        for &(row, column, value) in &self.0 {
            matrix.add_triplet(row, column, value);
        }
        let (starts, indices, values) = matrix.to_csc::<usize>().into_raw_storage();
        CscMatrix::new(rows, columns, starts, indices, values)
    }
}

pub(super) struct ConicForm {
    pub hessian: CscMatrix,
    pub cost: Vec<f64>,
    pub matrix: CscMatrix,
    pub sides: Vec<f64>,
    pub cones: Vec<SupportedConeT<f64>>,
    /// Clarabel's objective is this times the user's, without `offset`.
    pub objective_factor: f64,
    pub offset: f64,
    /// The user's levels are this times Clarabel's.
    unit: f64,
    /// For each of Clarabel's rows that stems from one of the user's: its place, the user's row, and
    /// the factor on that row.
    origins: Vec<(usize, usize, f64)>,
    rows: usize,
}

impl ConicForm {
    /// Clarabel balances the matrix within narrow limits, and the right-hand sides not at all.
    /// `rescale` brings the rows, the typical right-hand side and the objective to 1.
    pub fn new(problem: &Problem, rescale: bool) -> Self {
        let (rows, columns) = (problem.rows(), problem.columns());
        let norm = |row| {
            let norm = largest(row_entries(&problem.matrix, row).map(|term| term.1));
            if norm > 0.0 && (rescale || norm < 1.0) {
                norm
            } else {
                1.0
            }
        };
        let norms: Vec<f64> = (0..rows).map(norm).collect();
        let row_sides = (0..rows).flat_map(|row| {
            [problem.row_lower[row], problem.row_upper[row]].map(|side| side / norms[row])
        });
        let unit = if rescale { typical(row_sides) } else { 1.0 };
        let steepest = largest(
            problem
                .cost
                .iter()
                .copied()
                .chain(hessian_entries(problem).map(|entry| entry.2 * unit)),
        );
        let divisor = if steepest > 0.0 && (rescale || steepest < 1.0) {
            steepest
        } else {
            1.0
        };
        let weight = problem.sense.sign() / divisor;

        let (mut entries, mut sides, mut origins, mut cones) =
            (Triplets::default(), Vec::new(), Vec::new(), Vec::new());
        for equations in [true, false] {
            let first = sides.len();
            for (row, norm) in norms.iter().enumerate() {
                for (sign, side) in faces(problem.row_lower[row], problem.row_upper[row], equations)
                {
                    let factor = sign / norm;
                    let scaled = row_entries(&problem.matrix, row)
                        .map(|(column, value)| (sides.len(), column, factor * value));
                    entries.0.extend(scaled);
                    origins.push((sides.len(), row, factor));
                    sides.push(factor * side / unit);
                }
            }
            for column in 0..columns {
                for (sign, side) in faces(
                    problem.column_lower[column],
                    problem.column_upper[column],
                    equations,
                ) {
                    entries.0.push((sides.len(), column, sign));
                    sides.push(sign * side / unit);
                }
            }
            let cone = if equations {
                SupportedConeT::ZeroConeT
            } else {
                SupportedConeT::NonnegativeConeT
            };
            cones.push(cone(sides.len() - first));
        }
        for cone in &problem.cones {
            for &column in cone {
                entries.0.push((sides.len(), column as usize, -1.0));
                sides.push(0.0);
            }
            cones.push(SupportedConeT::SecondOrderConeT(cone.len()));
        }
        let hessian = hessian_entries(problem).map(|(i, j, value)| (i, j, weight * unit * value));
        ConicForm {
            hessian: Triplets(hessian.collect()).compress(columns, columns),
            cost: problem.cost.iter().map(|cost| weight * cost).collect(),
            matrix: entries.compress(sides.len(), columns),
            sides,
            cones,
            objective_factor: weight / unit,
            offset: problem.offset,
            unit,
            origins,
            rows,
        }
    }

    pub fn levels(&self, x: &[f64]) -> Vec<f64> {
        x.iter().map(|level| level * self.unit).collect()
    }

    /// The change in Clarabel's objective per unit of each of the user's rows.
    pub fn multipliers(&self, z: &[f64]) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.rows];
        for &(place, row, factor) in &self.origins {
            multipliers[row] -= factor * z[place] / self.unit;
        }
        multipliers
    }
}

/// The sign and side of each constraint `sign * level <= sign * side`, or of the one equation.
fn faces(lower: f64, upper: f64, equations: bool) -> impl Iterator<Item = (f64, f64)> {
    [(1.0, upper), (-1.0, lower)]
        .into_iter()
        .take(if equations { 1 } else { 2 })
        .filter(move |face| face.1.is_finite() && equations == (lower == upper))
}

/// The geometric mean of the sizes that are finite and not zero.
fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values
        .map(|value| value.abs().ln())
        .filter(|log| log.is_finite())
        .collect();
    (logs.iter().sum::<f64>() / logs.len().max(1) as f64).exp()
}
