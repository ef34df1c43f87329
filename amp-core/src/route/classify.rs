//! What kind of problem is at hand.

use crate::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Class {
    pub algebra: Algebra,
    pub has_integers: bool,
}

/// The hardest thing in the objective and the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Algebra {
    Linear,
    /// A quadratic objective over linear rows.
    Quadratic,
    /// Second-order cones, with a linear or quadratic objective.
    Conic,
    /// Any other terms.
    Nonlinear,
}

pub(super) fn classify(problem: &Problem) -> Class {
    let algebra = if problem.nonlinear_terms().is_some() {
        Algebra::Nonlinear
    } else if !problem.cones.is_empty() {
        Algebra::Conic
    } else if problem.hessian.is_some() {
        Algebra::Quadratic
    } else {
        Algebra::Linear
    };
    Class {
        algebra,
        has_integers: !problem.integers.is_empty(),
    }
}
