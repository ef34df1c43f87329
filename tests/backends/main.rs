//! The solvers behind one interface: conformance, checks, options and warm starts.

mod conformance;
mod deadline_embedded;
#[path = "../support/instances.rs"]
mod instances;
mod lying;
mod options;
mod public_sets;
mod quadratic;
mod route;
mod threads;
mod warm_start;

use amp_core::{Problem, Sense};

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-8 * b.abs().max(1.0);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(close),
        "found {found:?}, expected {expected:?}"
    );
}

/// Maximise `3x + 5y` with `x <= 4`, `2y <= 12` and `3x + 2y <= capacity`. At 18 the optimum is 36.
fn workshop(capacity: f64, integer: bool) -> Problem {
    let mut builder = Problem::builder(Sense::Maximize);
    let (x, y) = (
        builder.column("x", 3.0, 0.0..),
        builder.column("y", 5.0, 0.0..),
    );
    builder.row("first", ..=4.0, [(x, 1.0)]);
    builder.row("second", ..=12.0, [(y, 2.0)]);
    builder.row("shared", ..=capacity, [(x, 3.0), (y, 2.0)]);
    if integer {
        builder.integer(x).integer(y);
    }
    builder.build().unwrap()
}

/// A dense covering problem, which no presolve solves and whose origin is infeasible.
fn covering(size: usize, integer: bool) -> Problem {
    let mut random = fastrand::Rng::with_seed(7);
    let mut builder = Problem::builder(Sense::Minimize);
    for column in 0..2 * size {
        builder.column(format!("x{column}"), 10.0 + random.f64(), 0.0..);
        if integer {
            builder.integer(column);
        }
    }
    for row in 0..size {
        let terms = (0..2 * size).map(|column| (column, 1e-3 + random.f64().powi(3)));
        builder.row(format!("r{row}"), 10.0.., terms);
    }
    builder.build().unwrap()
}
