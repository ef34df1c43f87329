//! The basis as `L U`, by Markowitz elimination (1957) with threshold pivoting (Suhl and Suhl, 1990),
//! and the update of Forrest and Tomlin (1972).
//!
//! Factoring reorders the basis so that each variable stands at the row of its pivot. Solves then
//! need no permutation.

mod elimination;
mod factorizer;
mod factors;
mod kernel;
mod pool;
#[cfg(test)]
mod tests;
mod triangle;

pub(super) use factorizer::Factorizer;
pub(super) use factors::Lu;
