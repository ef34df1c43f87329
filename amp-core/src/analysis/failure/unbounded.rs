//! The variables that run away.

use super::Allowance;
use crate::analysis::linear::{clean_sum, matrix_of};
use crate::error::{Runaway, Unbounded};
use crate::problem::row_entries;
use crate::solvers::{Outcome, simplex};
use crate::{Error, Options, Problem, Sense};

/// Rates below this share of the largest are rounding error.
const NOISE: f64 = 1e-11;

/// The error for a problem whose objective improves for ever along `ray`.
pub(crate) fn why_unbounded(problem: &Problem, mut ray: Vec<f64>, options: &Options) -> Error {
    ray.resize(problem.columns(), 0.0);
    if let Some(edge) = edge_within(problem, &ray, &Allowance::new(options)) {
        ray = edge;
    }
    let own = || (0..ray.len()).filter(|&column| problem.shows(column));
    let fastest = own().fold(0.0, |most: f64, column| most.max(ray[column].abs()));
    let variables: Vec<_> = own()
        .filter(|&column| ray[column].abs() > NOISE * fastest)
        .map(|column| Runaway {
            index: column,
            name: problem.column_names.name(column),
            rate: ray[column] / fastest,
        })
        .collect();
    let gain = clean_sum(ray.iter().zip(problem.cost()).map(|(r, c)| r * c)) / fastest;
    let curved = problem.in_nonlinear_terms();
    let steady = !problem.has_nonlinear_objective() || variables.iter().all(|v| !curved[v.index]);
    let improves = gain.is_finite() && gain * problem.sense.sign() < 0.0;
    Error::Unbounded(Box::new(Unbounded {
        variables,
        objective_name: problem.objective_name.to_string(),
        objective_rate: (steady && improves).then_some(gain),
    }))
}

/// An interior point method blends all rays into one, which moves innocent variables too. This is
/// the shortest step of the same gain among the same variables: a vertex, so none can be left out.
fn edge_within(problem: &Problem, ray: &[f64], allowance: &Allowance) -> Option<Vec<f64>> {
    let curved = problem.in_nonlinear_terms();
    let moving: Vec<_> = (0..ray.len())
        .filter(|&column| ray[column] != 0.0 && !curved[column])
        .collect();
    if moving.is_empty() || allowance.is_spent() {
        return None;
    }
    let place = |(column, value)| Some((moving.binary_search(&column).ok()?, value));
    let steepest = (moving.iter()).fold(0.0, |most: f64, &c| most.max(problem.cost[c].abs()));
    if steepest == 0.0 {
        return None;
    }
    let loss = |column: usize| problem.sense.sign() * problem.cost[column] / steepest;
    let rows = (0..problem.rows())
        .map(|row| {
            row_entries(&problem.matrix, row)
                .filter_map(place)
                .collect()
        })
        .chain([Vec::from_iter(moving.iter().map(|&c| loss(c)).enumerate())]);
    let mut cone = Problem::new(Sense::Minimize, matrix_of(moving.len(), rows));
    let at_zero = |limit: f64| if limit.is_finite() { 0.0 } else { limit };
    for (place, &column) in moving.iter().enumerate() {
        let (lower, upper) = problem.limits(column);
        let limits = if ray[column] > 0.0 {
            (0.0, at_zero(upper))
        } else {
            (at_zero(lower), 0.0)
        };
        cone.set_limits(place, limits);
        cone.cost[place] = ray[column].signum();
    }
    for row in 0..problem.rows() {
        cone.row_lower[row] = at_zero(problem.row_lower[row]);
        cone.row_upper[row] = at_zero(problem.row_upper[row]);
    }
    cone.row_upper[problem.rows()] = -1.0;
    let Ok(Outcome::Solved(answer)) = simplex::solve(&cone, &allowance.options, None) else {
        return None;
    };
    let mut edge = vec![0.0; ray.len()];
    for (&column, &rate) in moving.iter().zip(&answer.column_levels) {
        edge[column] = rate;
    }
    Some(edge)
}
