//! Why there is no optimum.

mod conflict;
mod elastic;
mod filter;
mod infeasible;
mod unbounded;
mod whole;

pub use elastic::{Violation, Violations};
pub(crate) use infeasible::why_infeasible;
pub(crate) use unbounded::why_unbounded;

use crate::Options;

/// The options of the solves that explain: the user's solver, tolerances and deadline, and at most
/// `explain_time`.
struct Allowance {
    options: Options,
}

impl Allowance {
    fn new(options: &Options) -> Self {
        Allowance {
            options: options.uncounted().within(options.explain_time),
        }
    }

    fn is_spent(&self) -> bool {
        self.options.interruption().is_some()
    }
}
