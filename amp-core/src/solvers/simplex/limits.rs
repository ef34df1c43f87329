//! What may stop a solve, and how it ended.

use super::interrupt::Interrupt;
use crate::error::Limit;

/// Gets the iterations so far and the objective every so often, and says whether to stop.
pub(crate) type Poll<'a> = &'a mut dyn FnMut(u64, f64) -> Option<Limit>;

/// When one solve stops early, and how it starts.
pub(crate) struct Limits<'a> {
    pub iterations: u64,
    /// Stop once the objective is proved to be above this.
    pub cutoff: f64,
    pub poll: Option<Poll<'a>>,
    /// Checked between iterations and while factoring.
    pub interrupt: Interrupt<'a>,
    /// The method to start with: primal, dual, or by default primal only from a feasible point.
    pub primal: Option<bool>,
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Limits {
            iterations: u64::MAX,
            cutoff: f64::INFINITY,
            poll: None,
            interrupt: Interrupt::default(),
            primal: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Optimal,
    Infeasible,
    Unbounded,
    Cutoff,
    IterationLimit,
    Stopped(Limit),
    /// Rounding errors left no way forward.
    NumericalFailure,
}
