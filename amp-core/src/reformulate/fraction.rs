//! Recognising an objective that is a ratio of linear expressions.

use super::draft::Sum;
use crate::Problem;
use crate::problem::expression::{Node, Term};

pub(crate) struct Fraction {
    pub above: Sum,
    pub below: Sum,
}

impl Fraction {
    /// The problem's objective, if that is such a ratio plus a constant and the rows are linear.
    pub fn of(problem: &Problem) -> Option<Self> {
        let arena = problem.expressions.as_deref()?;
        let &[
            Term {
                coefficient,
                node: Node::Ratio(above, below),
            },
        ] = arena.objective()
        else {
            return None;
        };
        let (above, below) = (arena.form(above), arena.form(below));
        let linear =
            arena.rows().len() == 0 && problem.hessian.is_none() && problem.cones.is_empty();
        (linear
            && above.is_linear()
            && below.is_linear()
            && problem.cost().iter().all(|&cost| cost == 0.0))
        .then(|| Fraction {
            above: Sum::linear_part(&above).times(coefficient),
            below: Sum::linear_part(&below),
        })
    }
}
