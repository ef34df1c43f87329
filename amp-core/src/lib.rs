//! Algebraic modelling for Rust.

pub mod analysis;
mod assembly;
pub mod cli;
pub mod data;
pub mod error;
pub mod files;
pub mod formats;
pub mod nonlinear;
pub mod objectives;
pub mod problem;
mod refinement;
pub mod reformulate;
mod replace;
pub mod reports;
pub mod solution;
mod solve;
pub mod solvers;
pub mod study;
mod text;
mod threads;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use amp_macros::model;
pub use assembly::{Instance, Model};
pub use data::{Members, Set, Subset, Table};
pub use error::{Error, Result};
pub use problem::{Problem, Sense};
pub use solution::Solution;
pub use solvers::{Options, Status};
