//! Quadratic and smooth nonlinear models.
//!
//! A convex model made of products and square roots becomes a QP or a cone problem, whose optimum
//! is global. Any other goes to a local search. [`Evaluator`] gives the derivatives that the search
//! uses, and [`KuhnTucker`] checks a solution against them.

mod kuhn_tucker;

pub use crate::calculus::Evaluator;
pub use kuhn_tucker::{KuhnTucker, Residual};
