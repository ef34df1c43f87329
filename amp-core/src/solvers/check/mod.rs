//! Checks of a solver's claims, worked out afresh in extended precision from the numbers that the
//! user will get. Terms that cancel can neither hide an error nor earn an allowance for one.

mod activity;
mod certificate;
mod evaluation;
mod exact;
mod point;

pub(crate) use activity::Activity;
pub(crate) use certificate::{escapes_by_rounding, infeasibility, ray};
pub(crate) use evaluation::Evaluation;
pub(crate) use exact::is_exact;
pub(crate) use point::answer;

use super::Options;
use super::double_double::DoubleDouble;
use crate::Problem;

/// What is wrong with a claim, as a clause for the user.
pub(crate) type Flaw = String;

/// Ten times the solver's own, which it meets on a scaled problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerances {
    pub primal: f64,
    pub dual: f64,
}

impl Tolerances {
    pub(crate) fn new(options: &Options) -> Self {
        Tolerances {
            primal: 10.0 * options.feasibility_tolerance,
            dual: 10.0 * options.optimality_tolerance,
        }
    }
}

/// A sum of products in extended precision, with the sum of their sizes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    total: DoubleDouble,
    pub size: f64,
}

impl Sum {
    fn add(&mut self, a: f64, b: f64) {
        if a != 0.0 && b != 0.0 {
            self.total.add_product(a, b);
            self.size += (a * b).abs();
        }
    }

    pub fn value(&self) -> f64 {
        self.total.high
    }
}

impl From<f64> for Sum {
    fn from(term: f64) -> Self {
        Sum {
            total: term.into(),
            size: term.abs(),
        }
    }
}

pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |largest, value| {
        if value.abs() > largest {
            value.abs()
        } else {
            largest
        }
    })
}

/// Requires `count` finite numbers.
pub(crate) fn lengths(what: &str, values: &[f64], count: usize) -> Result<(), Flaw> {
    if values.len() != count {
        Err(format!(
            "it gave {} {what} in place of {count}",
            values.len()
        ))
    } else if !values.iter().all(|value| value.is_finite()) {
        Err(format!("its {what} are not all finite"))
    } else {
        Ok(())
    }
}

/// How far a vector lies outside a cone, and its largest entry there.
fn outside(cone: &[u32], entry: impl Fn(usize) -> f64) -> (f64, f64) {
    let mut entries = cone.iter().map(|&column| entry(column as usize));
    let head = entries.next().unwrap_or(0.0);
    let norm = entries.map(|value| value * value).sum::<f64>().sqrt();
    (norm - head, norm.max(head.abs()))
}

/// Whether each column lies in a cone; empty if there are no cones.
fn cone_members(problem: &Problem) -> Vec<bool> {
    let mut members = vec![
        false;
        if problem.cones.is_empty() {
            0
        } else {
            problem.columns()
        }
    ];
    for &column in problem.cones.iter().flatten() {
        members[column as usize] = true;
    }
    members
}
