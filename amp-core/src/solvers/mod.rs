//! The solvers, their options, and the trait that adds another.

mod answer;
mod backend;
pub(crate) mod check;
mod clarabel;
pub(crate) mod convexity;
mod deadline;
pub(crate) mod double_double;
mod embedded;
pub(crate) mod gap;
pub(crate) mod hazards;
#[cfg(feature = "highs")]
mod highs;
pub(crate) mod local;
pub(crate) mod mip;
mod monitor;
mod options;
pub(crate) mod precise;
mod registry;
pub(crate) mod simplex;
mod warm_start;
pub(crate) mod watchdog;

pub use answer::{Answer, Basis, BasisStatus, Outcome, Status};
pub use backend::{Abilities, Backend};
pub use monitor::{CancelToken, Progress};
pub use options::{Method, Options};
pub use registry::Solver;
pub use warm_start::WarmStart;
