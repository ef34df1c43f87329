//! The one clock of a solve.

use std::time::{Duration, Instant};

/// When a solve began, and when all its phases must have ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline {
    started: Instant,
    end: Option<Instant>,
}

impl Deadline {
    pub fn new(started: Instant, time_limit: Option<Duration>) -> Self {
        let end = time_limit.and_then(|limit| started.checked_add(limit));
        Deadline { started, end }
    }

    pub fn elapsed(self) -> Duration {
        self.started.elapsed()
    }

    /// Nothing if there is no limit.
    pub fn time_left(self) -> Option<Duration> {
        self.end
            .map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub fn has_passed(self) -> bool {
        self.time_left() == Some(Duration::ZERO)
    }

    /// This deadline, or the end of `span` from now if that is sooner.
    pub fn within(self, span: Duration) -> Self {
        let ends = self.end.into_iter().chain(Instant::now().checked_add(span));
        Deadline {
            end: ends.min(),
            ..self
        }
    }

    /// How long a solve that has been stopped may still take to hand over the point that it holds.
    pub fn grace(self) -> Duration {
        (self.elapsed() / 50).max(Duration::from_millis(15))
    }

    /// This deadline, or the end of the [grace](Deadline::grace) from now if that is later.
    pub fn with_grace(self) -> Self {
        let end = self.end.map(|end| end.max(Instant::now() + self.grace()));
        Deadline { end, ..self }
    }
}
