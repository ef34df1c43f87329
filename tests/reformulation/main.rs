//! Logic, exact transformations, grids and several objectives, through `model!`.
//!
//! The worked cases are those of McCarl and Spreen, *Applied Mathematical Programming Using Algebraic
//! Systems*, chapters IX and XI, and of Apland, *The Approximation of Nonlinear Programming Problems
//! Using Linear Programming* (1986). Their answers were computed with HiGHS and Ipopt.

mod fraction;
mod grids;
mod kinks;
mod logic;
mod objectives;
mod rays;

use std::fmt::Debug;

#[track_caller]
fn within(tolerance: f64, found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs().max(1.0),
        "found {found}, expected {expected}"
    );
}

#[track_caller]
fn close(found: f64, expected: f64) {
    within(1e-6, found, expected);
}

/// Compares the values of a table, in order.
#[track_caller]
fn all_within<K>(tolerance: f64, found: impl Iterator<Item = (K, f64)>, expected: &[f64]) {
    let found: Vec<f64> = found.map(|entry| entry.1).collect();
    assert_eq!(found.len(), expected.len(), "found {found:?}");
    for (&found, &expected) in found.iter().zip(expected) {
        within(tolerance, found, expected);
    }
}

#[track_caller]
fn all_close<K>(found: impl Iterator<Item = (K, f64)>, expected: &[f64]) {
    all_within(1e-6, found, expected);
}

#[track_caller]
fn refused<T: Debug>(result: amp_core::Result<T>, words: &[&str]) {
    let message = result.expect_err("it should be refused").to_string();
    for word in words {
        assert!(message.contains(word), "`{word}` is not in: {message}");
    }
}

/// Every point of `0..=most` in each dimension, moved by `shift`.
fn lattice<const N: usize>(most: u32, shift: f64) -> impl Iterator<Item = [f64; N]> {
    let side = most + 1;
    (0..side.pow(N as u32)).map(move |code| {
        std::array::from_fn(|axis| f64::from(code / side.pow(axis as u32) % side) + shift)
    })
}

/// Checks a solve that minimises against the objective at every feasible point.
#[track_caller]
fn matches_enumeration(
    solved: amp_core::Result<f64>,
    objectives: impl Iterator<Item = f64>,
    seed: u64,
) {
    match (solved, objectives.reduce(f64::min)) {
        (Ok(found), Some(best)) => assert!(
            (found - best).abs() < 1e-6,
            "seed {seed}: found {found}, but the best is {best}"
        ),
        (Err(amp_core::Error::Infeasible(_)), None) => {}
        (found, best) => panic!("seed {seed}: found {found:?}, but the best is {best:?}"),
    }
}

/// Whole numbers from `-most` to `most`.
fn draw<const N: usize>(random: &mut fastrand::Rng, most: i32) -> [f64; N] {
    std::array::from_fn(|_| f64::from(random.i32(-most..=most)))
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| left * right)
        .sum()
}
