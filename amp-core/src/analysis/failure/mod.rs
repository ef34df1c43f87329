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
        self.left().is_zero() || self.options.interruption(self.started).is_some()
    }

    /// Options for a solve of ours: the user's solver and tolerances, without their limits.
    fn solve_options(&self) -> Options {
        Options {
            time_limit: Some(self.left()),
            iteration_limit: None,
            node_limit: None,
            ..self.options.inner()
        }
    }
}
