//! Why there is no optimum.

mod conflict;
mod elastic;
mod filter;
mod infeasible;
mod unbounded;
mod whole;

use std::time::{Duration, Instant};

pub use elastic::{Violation, Violations};
pub(crate) use infeasible::why_infeasible;
pub(crate) use unbounded::why_unbounded;

use crate::Options;

/// The time that an explanation may take.
struct Allowance<'a> {
    started: Instant,
    allowed: Duration,
    options: &'a Options,
}

impl<'a> Allowance<'a> {
    fn new(options: &'a Options) -> Self {
        Allowance {
            started: Instant::now(),
            allowed: (options.explain_time).min(options.time_limit.unwrap_or(Duration::MAX)),
            options,
        }
    }

    fn left(&self) -> Duration {
        self.allowed.saturating_sub(self.started.elapsed())
    }

    fn is_spent(&self) -> bool {
        self.left().is_zero()
    }

    /// Options for a solve of ours: the user's tolerances, without their log, start or limits.
    fn solve_options(&self) -> Options {
        Options {
            time_limit: Some(self.left()),
            feasibility_tolerance: self.options.feasibility_tolerance,
            integer_tolerance: self.options.integer_tolerance,
            ..Options::default()
        }
    }
}
