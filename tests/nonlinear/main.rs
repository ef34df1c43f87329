//! Quadratic and nonlinear models. The tests of local searches run successive linear programming,
//! and with `--features nlp` the nonlinear solver as well.

mod cases;
mod convex;
mod derivatives;
#[path = "../support/figures.rs"]
mod figures;
mod local;

use amp_core::Options;
use amp_core::solvers::Method;

/// Options for each local method in this build.
fn local_methods() -> impl Iterator<Item = Options> {
    let methods = [Method::SuccessiveLinear]
        .into_iter()
        .chain(cfg!(feature = "nlp").then_some(Method::Nonlinear));
    methods.map(|method| Options::default().method(method))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_fails<T>(result: amp_core::Result<T>, words: &[&str]) {
    let message = result.err().expect("an error").to_string();
    assert!(
        words.iter().all(|word| message.contains(word)),
        "{words:?} are not all in: {message}"
    );
}
