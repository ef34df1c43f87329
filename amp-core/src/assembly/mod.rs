//! From a model's data to a [`Problem`](crate::Problem), and from an answer back to its symbols.
//!
//! The macro emits a `program`: loops that take numbers from `read` and give them to `write`.
//! All that is not a loop is here.

pub(crate) mod build;
mod checks;
mod columns;
mod contract;
pub(crate) mod instance;
mod parameters;
#[doc(hidden)]
pub(crate) mod program;
#[doc(hidden)]
pub(crate) mod read;
mod reports;
#[doc(hidden)]
pub(crate) mod results;
mod rows;
mod steps;
mod timing;
#[doc(hidden)]
pub(crate) mod write;

pub use instance::{Instance, Model};
pub use timing::Timing;
