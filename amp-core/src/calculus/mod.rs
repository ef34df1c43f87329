//! A problem's terms that are not linear: their values and derivatives, and the quadratic forms
//! among them.

pub(crate) mod conic;
mod evaluate;
pub(crate) mod extension;
pub(crate) mod quadratic;
pub(crate) mod squares;
pub(crate) mod terms;

pub use evaluate::Evaluator;
pub(crate) use quadratic::extract_quadratic;
