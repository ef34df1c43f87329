//! Watching a solve, and stopping it.

use std::fmt;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::deadline::Deadline;
use crate::text::number;

/// The least time between two lines of the log.
const LOG_INTERVAL: Duration = Duration::from_millis(200);

/// Where a running solve stands.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Iterations so far.
    pub iterations: u64,
    /// Branch-and-bound nodes so far.
    pub nodes: u64,
    /// The current objective; in an integer search, that of the best solution.
    #[doc(alias("incumbent", "primal_bound"))]
    pub objective: Option<f64>,
    /// The best bound of an integer search.
    pub bound: Option<f64>,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "iteration {}", self.iterations)?;
        if self.nodes > 0 {
            write!(f, "  node {}", self.nodes)?;
        }
        for (name, value) in [("objective", self.objective), ("bound", self.bound)] {
            if let Some(value) = value {
                write!(f, "  {name} {}", number(value))?;
            }
        }
        Ok(())
    }
}

/// Stops a solve from another thread or from the progress callback. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        CancelToken::default()
    }

    /// Stops every solve that has this token, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelToken::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

type Callback = dyn Fn(&Progress) + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Monitor {
    pub(super) callback: Option<Arc<Callback>>,
    pub(super) token: Option<CancelToken>,
    /// When the log last had a line of progress.
    pub(super) log: Option<Arc<Mutex<Option<Instant>>>>,
    silencer: Option<CancelToken>,
    /// What the solver's objective must be multiplied by to give the user's.
    objective_unit: Option<f64>,
}

impl Monitor {
    /// A token that ends this monitor's reports.
    pub(super) fn silencer(&mut self) -> CancelToken {
        self.silencer.get_or_insert_default().clone()
    }

    pub(super) fn scale_objective(&mut self, unit: f64) {
        *self.objective_unit.get_or_insert(1.0) *= unit;
    }

    fn is_silenced(&self) -> bool {
        (self.silencer.as_ref()).is_some_and(CancelToken::is_cancelled)
    }

    pub(crate) fn report(&self, deadline: Deadline, progress: &Progress, last: bool) {
        if self.is_silenced() {
            return;
        }
        let unscaled = |figure: f64| figure * self.objective_unit.unwrap_or(1.0);
        let progress = &Progress {
            objective: progress.objective.map(unscaled),
            bound: progress.bound.map(unscaled),
            ..*progress
        };
        if let Some(callback) = &self.callback {
            callback(progress);
        }
        if let Some(log) = &self.log {
            let mut previous = log.lock().unwrap_or_else(PoisonError::into_inner);
            if last || previous.is_none_or(|time| time.elapsed() >= LOG_INTERVAL) {
                *previous = (!last).then(Instant::now);
                self.note(format_args!(
                    "{:8.3} s  {progress}",
                    deadline.elapsed().as_secs_f64()
                ));
            }
        }
    }

    /// Adds a line to the log, if there is one.
    pub(crate) fn note(&self, line: fmt::Arguments<'_>) {
        if self.log.is_some() && !self.is_silenced() {
            // A closed pipe is no reason to lose the solve.
            let _ = writeln!(io::stderr(), "{line}");
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor")
            .field("callback", &self.callback.is_some())
            .field("token", &self.token)
            .field("log", &self.log.is_some())
            .finish()
    }
}
