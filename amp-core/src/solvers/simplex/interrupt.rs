//! How long loops notice the deadline and the cancel token.

use std::sync::OnceLock;

use crate::error::Limit;
use crate::solvers::Options;

/// The signal is read once in this much work, counted in entries visited.
const STRIDE: usize = 4096;
/// What one step of a loop costs besides its entries.
const STEP: usize = 64;

/// Says when a solve must stop. Once it has said so, it always does.
pub(crate) trait Signal: Sync {
    fn limit(&self) -> Option<Limit>;
}

impl Signal for Options {
    fn limit(&self) -> Option<Limit> {
        self.interruption()
    }
}

/// Stops a solve one grace period after its options do. All that follows a stop shares that period.
pub(super) struct Grace<'a> {
    options: &'a Options,
    extended: OnceLock<Options>,
}

impl<'a> Grace<'a> {
    pub fn new(options: &'a Options) -> Self {
        Grace {
            options,
            extended: OnceLock::new(),
        }
    }
}

impl Signal for Grace<'_> {
    fn limit(&self) -> Option<Limit> {
        let limit = self.options.interruption()?;
        let extended = self
            .extended
            .get_or_init(|| self.options.clone().with_grace());
        extended.interruption().and(Some(limit))
    }
}

/// Reads a [`Signal`] without reporting progress, so it has no effect on a solve that it does not stop.
/// The default never stops one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Interrupt<'a> {
    signal: Option<&'a dyn Signal>,
    work: usize,
}

impl<'a> Interrupt<'a> {
    pub fn by(signal: &'a dyn Signal) -> Self {
        Interrupt {
            signal: Some(signal),
            work: 0,
        }
    }

    pub fn check(&self) -> Result<(), Limit> {
        self.signal.and_then(Signal::limit).map_or(Ok(()), Err)
    }

    /// Counts one step of a loop, and checks if enough work has been done to be worth reading the clock.
    #[inline]
    pub fn step(&mut self, entries: usize) -> Result<(), Limit> {
        self.work += STEP + entries;
        if self.work >= STRIDE {
            self.check()?;
            self.work = 0;
        }
        Ok(())
    }
}

/// Lets this many checks pass, and cancels at all later ones.
#[cfg(test)]
pub(super) struct Countdown(pub std::sync::Mutex<usize>);

#[cfg(test)]
impl Signal for Countdown {
    fn limit(&self) -> Option<Limit> {
        let mut left = self.0.lock().unwrap();
        let is_over = *left == 0;
        *left = left.saturating_sub(1);
        is_over.then_some(Limit::Cancelled)
    }
}
