//! Many solves of one model: scenarios side by side, periods in turn, and tests against observations.

mod comparison;
mod fit;
mod lookup;
mod progress;
mod runs;
mod scenarios;
mod validation;

pub use comparison::Comparison;
pub use fit::Fit;
#[cfg(feature = "cli")]
pub(crate) use lookup::Pick;
pub use runs::{Run, Runs, recursive, recursive_with};
pub use scenarios::Scenarios;
pub use validation::{Observed, change, tracking};
