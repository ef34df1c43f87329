//! Whether a quadratic form is convex.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

use crate::problem::Matrix;
use crate::{Error, Problem, Result, Sense};

/// An eigenvalue this far below zero, with the diagonal scaled to 1, is put down to rounding.
const ROUNDING: f64 = 1e-9;

/// Whether `sign` times the symmetric matrix with this upper triangle is positive semidefinite.
pub(crate) fn is_convex(upper_triangle: &Matrix, sign: f64) -> bool {
    offender(upper_triangle, sign).is_none()
}

/// Refuses an objective whose local optima need not be global.
pub(super) fn require(problem: &Problem) -> Result<()> {
    let Some(column) = problem
        .hessian()
        .and_then(|hessian| offender(hessian, problem.sense.sign()))
    else {
        return Ok(());
    };
    let (verb, shape) = match problem.sense {
        Sense::Minimize => ("minimised", "convex"),
        Sense::Maximize => ("maximised", "concave"),
    };
    Err(Error::Unsupported(format!(
        "the objective is {verb} but is not {shape}: it curves the other way in a direction that involves {}, so no optimum can be proved. Check the signs of the quadratic terms; `Method::Nonlinear` finds a local optimum",
        problem.column_names.name(column)
    )))
}

/// A column that takes part in a direction of negative curvature.
fn offender(upper_triangle: &Matrix, sign: f64) -> Option<usize> {
    let size = upper_triangle.rows();
    let entries = || {
        upper_triangle
            .iter()
            .map(|(value, (i, j))| (i as usize, j as usize, sign * value))
    };
    let mut roots = vec![0.0; size];
    for (i, _, value) in entries().filter(|entry| entry.0 == entry.1) {
        if value < 0.0 {
            return Some(i);
        }
        roots[i] = value.sqrt();
    }
    let (mut rows, mut columns): (Vec<_>, Vec<_>) = (0..size).map(|i| (i, i)).unzip();
    let mut values = vec![1.0 + ROUNDING; size];
    let mut off_diagonal = vec![0.0; size];
    for (i, j, value) in entries().filter(|entry| entry.0 != entry.1 && entry.2 != 0.0) {
        let scaled = value / roots[i] / roots[j];
        if scaled.abs() > 1.0 + ROUNDING {
            return Some(if roots[i] < roots[j] { i } else { j });
        }
        off_diagonal[i] += scaled.abs();
        off_diagonal[j] += scaled.abs();
        rows.push(i);
        columns.push(j);
        values.push(scaled);
    }
    let undominated = off_diagonal.iter().position(|&sum| sum > 1.0 + ROUNDING)?;
    let matrix = CscMatrix::new_from_triplets(size, size, rows, columns, values);
    match factor(&matrix) {
        Some(factors) => {
            (factors.D.iter().position(|&pivot| pivot <= 0.0)).map(|place| factors.perm[place])
        }
        None => Some(undominated),
    }
}

/// `LDL'` of an upper triangle with a full diagonal, with the pivots left as they come.
pub(super) fn factor(upper_triangle: &CscMatrix) -> Option<QDLDLFactorisation> {
    let settings = QDLDLSettings {
        regularize_enable: false,
        ..QDLDLSettings::default()
    };
    QDLDLFactorisation::new(upper_triangle, Some(settings)).ok()
}
