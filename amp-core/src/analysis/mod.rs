//! Why a model gave its answer, or gave none.
//!
//! The analyses are methods of [`Solution`](crate::Solution) and [`Problem`](crate::Problem), to
//! which every model's solution and instance dereference. This module holds their results: typed
//! data that display as tables. Rows and columns are addressed by an [`Entry`].

mod entry;
mod failure;
mod linear;
mod optimum;
mod stated;
mod structure;

pub use crate::reformulate::{Approximation, FunctionValue, Grid, GridPoint};
pub use entry::Entry;
pub use failure::*;
pub use optimum::*;
pub use structure::*;
