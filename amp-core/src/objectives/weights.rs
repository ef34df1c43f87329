//! A weighted sum of objectives.

use super::stage::Declared;
use super::{Compromise, Objective, Objectives, require};
use crate::reformulate::draft::Sum;
use crate::{Model, Result, Solution};

/// What each objective is divided by before it is weighted, so that units do not decide the outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Normalize {
    /// Nothing. To use norms of your own, divide the weights by them.
    No,
    /// The magnitude of its own optimum.
    ByBest,
    /// The distance from its own optimum to its worst value at the optimum of another.
    ByRange,
}

impl<M: Model> Objectives<M> {
    /// Optimises a weighted sum. The sum has the sense of the first objective, and those of the
    /// other sense are subtracted, so no weight is negative. A norm of 0 counts as 1.
    pub fn weighted<O: Objective<Model = M>>(
        &self,
        weights: impl IntoIterator<Item = (O, f64)>,
        normalize: Normalize,
    ) -> Result<Compromise<M>> {
        let (declared, weights): (Vec<_>, Vec<f64>) = weights
            .into_iter()
            .map(|(objective, weight)| (self.stated.declared(objective.symbol()), weight))
            .unzip();
        for (declared, weight) in declared.iter().zip(&weights) {
            require((0.0..f64::INFINITY).contains(weight), || {
                format!(
                    "the weight of {} is {weight}, but must be finite and at least 0. Its sense already gives it its sign",
                    declared.name
                )
            })?;
        }
        require(weights.iter().any(|&weight| weight > 0.0), || {
            "a weighted sum needs an objective with a weight above 0".into()
        })?;
        let norms = match normalize {
            Normalize::No => vec![1.0; weights.len()],
            Normalize::ByBest => {
                let best = |declared: &&Declared| {
                    Ok(norm(
                        self.stated
                            .stage()
                            .optimize(declared, &self.options)?
                            .objective()
                            .abs(),
                        1.0,
                    ))
                };
                declared.iter().map(best).collect::<Result<_>>()?
            }
            Normalize::ByRange => self.ranges(&declared, &self.corners(&declared)?),
        };
        self.compromise(
            self.weigh(
                &declared,
                weights
                    .iter()
                    .zip(norms)
                    .map(|(weight, norm)| weight / norm),
            )?,
        )
    }

    pub(super) fn weigh(
        &self,
        declared: &[&Declared],
        weights: impl IntoIterator<Item = f64>,
    ) -> Result<Solution> {
        let (sense, mut sum) = (declared[0].sense, Sum::default());
        for (declared, weight) in declared.iter().zip(weights) {
            sum.add(weight * declared.sense.sign() * sense.sign(), &declared.sum);
        }
        // Dividing by large norms leaves costs that the solver would take for zero.
        let mut options = self.options.clone();
        let largest = sum
            .entries
            .iter()
            .map(|entry| entry.1)
            .chain(sum.terms.iter().map(|term| term.coefficient))
            .fold(0.0, |most: f64, cost| most.max(cost.abs()));
        options.optimality_tolerance = (options.optimality_tolerance * largest.min(1.0)).max(1e-12);
        self.stated.stage().solve("weighted", sense, sum, &options)
    }

    /// The efficient point that is best for each objective.
    pub(super) fn corners(&self, declared: &[&Declared]) -> Result<Vec<Solution>> {
        let corner = |first: usize| {
            self.best_first(
                self.stated.stage(),
                declared[first..].iter().chain(&declared[..first]).copied(),
            )
        };
        (0..declared.len()).map(corner).collect()
    }

    pub(super) fn ranges(&self, declared: &[&Declared], corners: &[Solution]) -> Vec<f64> {
        let range = |(declared, own): (&&Declared, &Solution)| {
            let best = self.stated.value(declared, own);
            let distances = corners
                .iter()
                .map(|corner| (self.stated.value(declared, corner) - best).abs());
            norm(distances.fold(0.0, f64::max), best.abs())
        };
        declared.iter().zip(corners).map(range).collect()
    }
}

/// A norm, or 1 if it is only rounding beside numbers of this size.
fn norm(value: f64, size: f64) -> f64 {
    if value > 1e-7 * size.max(1e-3) {
        value
    } else {
        1.0
    }
}
