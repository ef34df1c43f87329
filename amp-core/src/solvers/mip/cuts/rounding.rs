//! Complemented mixed-integer rounding (Marchand and Wolsey, 2001).

use super::substitution::{Item, Knapsack};
use crate::solvers::mip::model::NEAR;

/// The rounding of a knapsack divided by some number.
pub(super) struct MirFunction {
    inverse: f64,
    capacity: f64,
    fraction: f64,
    /// `1 / (1 - fraction)`.
    stretch: f64,
}

impl MirFunction {
    /// For a capacity of `-excess` and a larger divisor. The rounded capacity is then -1.
    pub fn of_excess(excess: f64, divisor: f64) -> Option<Self> {
        (divisor < 1e6 * excess).then(|| MirFunction {
            inverse: 1.0 / divisor,
            capacity: -1.0,
            fraction: 1.0 - excess / divisor,
            stretch: divisor / excess,
        })
    }

    fn new(capacity: f64, divisor: f64) -> Option<Self> {
        let scaled = capacity / divisor;
        let fraction = scaled - scaled.floor();
        ((0.005..=0.995).contains(&fraction) && scaled.abs() < 1e7).then(|| MirFunction {
            inverse: 1.0 / divisor,
            capacity: scaled.floor(),
            fraction,
            stretch: 1.0 / (1.0 - fraction),
        })
    }

    pub fn integer(&self, weight: f64) -> f64 {
        let scaled = weight * self.inverse;
        // A cast is much quicker than `floor` where the processor has no instruction for it.
        let truncated = (scaled + 1e-12) as i64 as f64;
        let whole = truncated - f64::from(truncated > scaled + 1e-12);
        whole + (scaled - whole - self.fraction).max(0.0) * self.stretch
    }

    pub fn continuous(&self, weight: f64) -> f64 {
        weight * self.inverse * self.stretch
    }
}

/// The most violated rounding found among several divisors and choices of bound.
pub(super) fn separate(knapsack: &Knapsack) -> Option<Knapsack> {
    let (mut slack, mut squares) = (0.0, 0.0);
    for item in &knapsack.continuous {
        slack += item.weight * item.level;
        squares += item.share_of_norm(item.weight);
    }
    let mut cut = knapsack.clone();
    cut.integers.sort_by_key(|item| item.level <= NEAR);
    let inside = cut.integers.partition_point(|item| item.level > NEAR);
    let efficacy = |cut: &Knapsack, divisor: f64| {
        let Some(rounding) = MirFunction::new(cut.capacity, divisor) else {
            return 0.0;
        };
        let mut violation = rounding.continuous(slack) - rounding.capacity;
        let mut norm = rounding.continuous(1.0).powi(2) * squares + 1e-12;
        for item in &cut.integers[..inside] {
            let weight = rounding.integer(item.weight);
            violation += weight * item.level;
            norm += item.share_of_norm(weight);
        }
        if violation <= NEAR {
            return 0.0;
        }
        for item in cut.integers[inside..]
            .iter()
            .filter(|item| item.weight < 0.0)
        {
            norm += rounding.integer(item.weight).powi(2);
        }
        violation / norm.sqrt()
    };

    let mut best = (0.0, 1.0);
    let consider = |best: &mut (f64, f64), divisor: f64| {
        let value = efficacy(&cut, divisor);
        if value > best.0 * (1.0 + 1e-6) {
            *best = (value, divisor);
        }
    };
    for divisor in divisors(&cut.integers[..inside]) {
        consider(&mut best, divisor);
    }
    if best.0 == 0.0 {
        return None;
    }
    for divisor in [0.5, 0.25, 0.125, 2.0, 4.0].map(|factor| factor * best.1) {
        consider(&mut best, divisor);
    }
    for position in 0..inside.min(30) {
        if cut.integers[position].range < 1e4 {
            let capacity = cut.capacity;
            cut.complement(position);
            let value = efficacy(&cut, best.1);
            if value > best.0 * (1.0 + 1e-6) {
                best.0 = value;
            } else {
                cut.complement(position);
                cut.capacity = capacity;
            }
        }
    }

    let rounding = MirFunction::new(cut.capacity, best.1)?;
    cut.capacity = rounding.capacity;
    for item in &mut cut.integers {
        item.weight = rounding.integer(item.weight);
    }
    for item in &mut cut.continuous {
        item.weight = rounding.continuous(item.weight);
    }
    Some(cut)
}

/// The weights of the items off their bounds, a number above them all, and one, which is Gomory's.
fn divisors(inside: &[Item]) -> Vec<f64> {
    let mut divisors = vec![1.0];
    for weight in inside.iter().map(|item| item.weight.abs()) {
        let is_new = divisors
            .iter()
            .all(|known| (known - weight).abs() > 1e-6 * weight);
        if weight > 1e-4 && is_new && divisors.len() < 12 {
            divisors.push(weight);
        }
    }
    divisors.push(1.0 + divisors.iter().copied().fold(0.0, f64::max));
    divisors
}
