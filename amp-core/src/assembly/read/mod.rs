//! What generated loops read: tables, sets and columns by integer key, joins, and arithmetic.
//!
//! Reading never fails. What has no value is a NaN that carries its [`fault`], and whoever takes
//! the number reports it. So a condition can move out of a loop without raising a false error.

pub mod arithmetic;
pub(crate) mod fault;
mod index;
mod indexes;
mod memo;
mod normal;
mod scan;
mod scope;
mod view;

pub use scope::Scope;
pub(super) use scope::{Layer, Slot};
