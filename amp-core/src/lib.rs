//! Algebraic modelling for Rust.

pub mod analysis;
pub mod data;
pub mod error;
mod formats;
pub mod nonlinear;
pub mod problem;
pub mod reformulate;
pub mod solution;
mod solve;
pub mod solvers;
mod text;

pub use error::{Error, Result};
pub use problem::{Problem, Sense};
pub use solution::Solution;
pub use solvers::{Options, Status};
