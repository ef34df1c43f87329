//! Algebraic modelling for Rust. [`model!`] reads summation notation, checks every index against its
//! set at compile time, and generates the loops that fill a sparse matrix. This crate solves the
//! model and explains the answer.
//!
//! ```
//! amp_core::model! {
//!     mod workshop;
//!
//!     set product = {table, chair};
//!     param margin(product) = {table: 50, chair: 20};
//!     param wood(product) = {table: 4, chair: 1};
//!     var make(product) >= 0, <= 60;
//!
//!     maximize profit.. sum(product, margin(product) * make(product));
//!     timber.. sum(product, wood(product) * make(product)) <= 100;
//! }
//!
//! fn main() -> amp_core::Result<()> {
//!     let solution = workshop::Data::default().solve()?;
//!     assert_eq!(solution.make.level[workshop::Product::Table], 10.0);
//!     assert_eq!(solution.timber.marginal, 12.5);
//!     println!("{solution}");
//!     Ok(())
//! }
//! ```
//!
//! A model's instance dereferences to a [`Problem`], and its solution to a [`Solution`]: their
//! methods are the analyses. The manual is in the repository's `docs` folder.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` | [`cli::run`], a model as a command-line tool |
//! | `highs` | The HiGHS solver; needs CMake, a C++ compiler and libclang |
//! | `nlp` | The POUNCE solver for smooth nonlinear models (EPL-2.0) |
//! | `xlsx` | Excel workbooks for data and results |

pub mod analysis;
mod assembly;
mod calculus;
pub mod cli;
pub mod data;
pub mod error;
pub mod files;
pub mod formats;
pub mod nonlinear;
pub mod objectives;
pub mod problem;
mod reformulate;
pub mod reports;
mod route;
pub mod solution;
mod solve;
pub mod solvers;
pub mod study;
mod system;
mod text;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use amp_macros::model;
pub use assembly::{Instance, Model, Timing};
pub use data::{Members, Set, Subset, Table};
pub use error::{Error, Result};
pub use problem::{Problem, Sense};
pub use solution::Solution;
pub use solvers::{Options, Status};
