//! The analyses, on worked examples, random problems and Netlib.
//!
//! The examples' figures are from McCarl and Spreen, *Applied Mathematical Programming Using
//! Algebraic Systems* (sections given with each), and from a course's lecture notes on linear
//! programming. Where a text has a misprint, the figure is the one that its data give.

#[path = "../support/figures.rs"]
mod figures;
#[path = "../support/instances.rs"]
mod instances;

mod conflicts;
mod doctoring;
mod duality;
mod netlib;
mod no_optimum;
mod properties;
mod random;
mod rewritten;
mod sensitivity;
mod structure;

const INF: f64 = f64::INFINITY;

fn is_close(actual: f64, expected: f64) -> bool {
    actual == expected
        || (actual - expected).abs() <= 1e-6 * actual.abs().min(expected.abs()).min(f64::MAX) + 1e-9
}

#[track_caller]
fn assert_close(actual: impl AsRef<[f64]>, expected: impl AsRef<[f64]>) {
    let (actual, expected) = (actual.as_ref(), expected.as_ref());
    assert!(
        actual.len() == expected.len()
            && actual.iter().zip(expected).all(|(&a, &e)| is_close(a, e)),
        "found {actual:?}, expected {expected:?}"
    );
}

#[track_caller]
fn assert_says(text: impl std::fmt::Display, phrases: &[&str]) {
    let text = text.to_string();
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text}");
    }
}
