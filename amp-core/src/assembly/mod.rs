//! From a model's data to a [`Problem`](crate::Problem), and from an answer back to its symbols.
//!
//! The macro emits a `program`: loops that take numbers from `read` and give them to `write`.
//! All that is not a loop is here.

pub(crate) mod build;
mod columns;
pub(crate) mod instance;
mod parameters;
pub(crate) mod program;
pub(crate) mod read;
pub(crate) mod results;
mod rows;
pub(crate) mod write;

pub use instance::{Instance, Model};
