//! The basis as `L U`, by Markowitz elimination, with the update of Forrest and Tomlin.
//!
//! Factoring reorders the basis so that each variable stands at the row of its pivot. Solves then
//! need no permutation.

mod elimination;
mod factorizer;
mod factors;
mod kernel;
mod pool;
mod triangle;

pub(super) use factorizer::Factorizer;
pub(super) use factors::Lu;
