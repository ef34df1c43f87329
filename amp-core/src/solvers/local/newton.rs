//! Newton's method on the Kuhn-Tucker conditions of what binds.
//!
//! An interior point stops short of its bounds, and a linear step short of a curved optimum. From
//! there a few Newton steps put levels on their bounds and give marginals to full precision.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

use super::point::{Point, Smooth, Standings};

const STEPS: usize = 12;
const REFINEMENTS: usize = 3;
/// Added to the scaled diagonal, so that ties and redundant rows leave the system solvable.
const REGULARISATION: f64 = 1e-8;
/// An error that only rounding can change.
const EXACT: f64 = 1e-13;
/// The largest error of a point that counts as polished.
const POLISHED: f64 = 1e-9;
/// How much worse the objective may become, relative to itself, as the last violations go.
const CONCESSION: f64 = 1e-5;

pub(crate) struct Polished {
    pub point: Point,
    /// Whether the objective curves the wrong way along what binds.
    pub is_saddle: bool,
}

/// The Kuhn-Tucker point next to this one, if Newton's method finds one that is as good.
pub(crate) fn polish(smooth: &mut Smooth, from: &Point) -> Option<Polished> {
    let mut point = from.clone();
    let mut standings = smooth.standings(&point);
    let mut best: Option<(f64, Polished)> = None;
    let (mut least, mut setbacks) = (f64::INFINITY, 0);
    for _ in 0..STEPS {
        let Some((next, is_saddle)) = step(smooth, &point, &standings) else {
            break;
        };
        (standings, point) = (smooth.standings(&next), next);
        let error = standings.error();
        if error <= best.as_ref().map_or(POLISHED, |best| best.0) {
            best = Some((
                error,
                Polished {
                    point: point.clone(),
                    is_saddle,
                },
            ));
        }
        setbacks += usize::from(error > least / 2.0);
        least = least.min(error);
        if error <= EXACT || setbacks > if best.is_some() { 0 } else { 2 } {
            break;
        }
    }
    let (_, polished) = best?;
    let loss = smooth.problem().sense.sign() * (polished.point.objective - from.objective);
    (loss <= CONCESSION * from.objective.abs().max(smooth.slope)).then_some(polished)
}

fn step(smooth: &mut Smooth, from: &Point, standings: &Standings) -> Option<(Point, bool)> {
    let (problem, sign) = (&smooth.problem(), smooth.problem().sense.sign());
    let on_bounds = from
        .x
        .iter()
        .zip(&standings.columns)
        .map(|(&level, column)| if column.binds() { column.bound } else { level });
    let mut point = smooth.defined_at(on_bounds.collect())?;
    for (row, standing) in standings.rows.iter().enumerate() {
        point.row_marginals[row] = if standing.binds() {
            from.row_marginals[row]
        } else {
            0.0
        };
    }

    // The unknowns: a step for each free column, then one for each binding row's multiplier.
    let reduced = smooth.standings(&point).reduced;
    let mut right = Vec::new();
    let mut unknown = |wanted: bool, residual: f64| {
        wanted.then(|| {
            right.push(residual);
            right.len() - 1
        })
    };
    let of_column: Vec<_> = standings
        .columns
        .iter()
        .zip(&reduced)
        .map(|(column, slope)| unknown(!column.binds(), -sign * slope))
        .collect();
    let of_row: Vec<_> = standings
        .rows
        .iter()
        .zip(&point.row_levels)
        .map(|(row, level)| unknown(row.binds(), row.bound - level))
        .collect();
    let free = of_column.iter().flatten().count();

    let weights: Vec<f64> = point
        .row_marginals
        .iter()
        .map(|marginal| -sign * marginal)
        .collect();
    let mut hessian = vec![0.0; smooth.evaluator.hessian_pattern().len()];
    smooth.hessian(&point.x, sign, &weights, &mut hessian);
    let seconds = smooth.evaluator.hessian_pattern().iter().zip(hessian);
    let mut entries: Vec<_> = seconds
        .filter_map(|(&(i, j), second)| {
            Some((of_column[j as usize]?, of_column[i as usize]?, second))
        })
        .collect();
    entries.extend(
        smooth
            .derivatives(&point)
            .filter_map(|(row, column, slope)| Some((of_column[column]?, of_row[row]?, slope))),
    );
    let positive = solve(entries, free, &mut right)?;

    let moved = point
        .x
        .iter()
        .zip(&of_column)
        .enumerate()
        .map(|(j, (level, unknown))| {
            let level = level + unknown.map_or(0.0, |unknown| right[unknown]);
            let (lower, upper) = (problem.column_lower[j], problem.column_upper[j]);
            let reaches = |gap: f64| gap <= EXACT * level.abs().max(1.0);
            if reaches(level - lower) {
                lower
            } else if reaches(upper - level) {
                upper
            } else {
                level
            }
        });
    let mut next = smooth.defined_at(moved.collect())?;
    for (row, unknown) in of_row.iter().enumerate() {
        next.row_marginals[row] = unknown.map_or(0.0, |unknown| {
            point.row_marginals[row] - sign * right[unknown]
        });
    }
    Some((next, positive < free))
}

/// Solves a symmetric system, given its upper triangle, in place. The first `free` pivots are
/// meant to be positive and the others negative; returns how many are positive.
fn solve(mut entries: Vec<(usize, usize, f64)>, free: usize, right: &mut [f64]) -> Option<usize> {
    let size = right.len();
    if size == 0 {
        return Some(0);
    }
    let scales = equilibrate(&entries, free, size);
    entries
        .iter_mut()
        .for_each(|(i, j, value)| *value *= scales[*i] * scales[*j]);
    let diagonal = (0..size).map(|i| {
        (
            i,
            i,
            if i < free {
                REGULARISATION
            } else {
                -REGULARISATION
            },
        )
    });
    let (rows, columns, values) = entries.iter().copied().chain(diagonal).collect();
    let matrix = CscMatrix::new_from_triplets(size, size, rows, columns, values);
    let settings = QDLDLSettings {
        regularize_enable: false,
        ..QDLDLSettings::default()
    };
    let mut factors = QDLDLFactorisation::new(&matrix, Some(settings)).ok()?;

    // Refinement against the true matrix undoes the regularisation.
    let mut residual: Vec<f64> = right
        .iter()
        .zip(&scales)
        .map(|(number, scale)| number * scale)
        .collect();
    right.fill(0.0);
    for _ in 0..REFINEMENTS {
        let mut correction = residual.clone();
        factors.solve(&mut correction);
        for &(i, j, value) in &entries {
            residual[i] -= value * correction[j];
            residual[j] -= if i == j { 0.0 } else { value * correction[i] };
        }
        right
            .iter_mut()
            .zip(correction.iter().zip(&scales))
            .for_each(|(sum, (part, scale))| *sum += part * scale);
    }
    right
        .iter()
        .all(|number| number.is_finite())
        .then(|| factors.positive_inertia())
}

/// Factors for rows and columns that bring the largest entry of each near 1.
fn equilibrate(entries: &[(usize, usize, f64)], free: usize, size: usize) -> Vec<f64> {
    // The objective's unit is arbitrary, and a tiny curvature would drown in the regularisation.
    let curvatures = entries
        .iter()
        .filter(|entry| entry.1 < free && entry.2 != 0.0);
    let (sum, count) = curvatures.fold((0.0, 0.0), |(sum, count), entry| {
        (sum + entry.2.abs(), count + 1.0)
    });
    let root = if sum > 0.0 {
        f64::sqrt(sum / count)
    } else {
        1.0
    };
    let mut scales: Vec<f64> = (0..size)
        .map(|i| if i < free { root.recip() } else { root })
        .collect();
    for _ in 0..3 {
        let mut largest = vec![0.0_f64; size];
        for &(i, j, value) in entries {
            let scaled = (value * scales[i] * scales[j]).abs();
            (largest[i], largest[j]) = (largest[i].max(scaled), largest[j].max(scaled));
        }
        for (scale, largest) in scales
            .iter_mut()
            .zip(largest)
            .filter(|(_, largest)| *largest > 0.0)
        {
            *scale /= largest.sqrt();
        }
    }
    scales
}
