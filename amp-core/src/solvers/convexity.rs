//! Whether a quadratic form is convex.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

use super::watchdog::watch;
use crate::calculus::terms::owner_name;
use crate::error::Limit;
use crate::problem::Matrix;
use crate::{Options, Problem, Sense};

/// An eigenvalue this far below zero, with the diagonal scaled to 1, is put down to rounding.
const ROUNDING: f64 = 1e-9;

/// A column along which the objective curves the wrong way, so that its local optima need not be
/// global; or the limit that was reached while looking.
pub(crate) fn wrong_curvature(
    problem: &Problem,
    options: &Options,
) -> Result<Option<usize>, Limit> {
    if problem.hessian.is_none() {
        return Ok(None);
    }
    watch(problem, options, |problem, _| {
        offender(problem.hessian()?, problem.sense.sign())
    })
}

/// What [`wrong_curvature`] found, as a clause for the user.
pub(crate) fn describe(problem: &Problem, column: usize) -> String {
    let shape = match problem.sense {
        Sense::Minimize => "convex",
        Sense::Maximize => "concave, so the model is not convex",
    };
    format!(
        "{} is not {shape}: it curves the other way in a direction that involves {}",
        owner_name(problem, None),
        problem.column_names.name(column)
    )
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
