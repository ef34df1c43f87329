//! The solvers, their options, and the trait that adds another.

mod answer;
mod backend;
mod check;
mod clarabel;
mod continuous;
mod convexity;
mod deadline;
mod derived;
pub(crate) mod gap;
#[cfg(feature = "highs")]
mod highs;
mod integer;
pub(crate) mod mip;
mod monitor;
mod options;
mod session;
pub(crate) mod simplex;
mod warm_start;

pub use answer::{Answer, Basis, BasisStatus, Outcome, Status};
pub use backend::{Backend, Solver};
pub(crate) use convexity::is_convex;
pub(crate) use derived::terms;
pub use monitor::{CancelToken, Progress};
pub use options::{Method, Options};
pub(crate) use session::run;
pub use warm_start::WarmStart;
