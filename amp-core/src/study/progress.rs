use std::io::{IsTerminal, Write, stderr};
use std::sync::{Mutex, PoisonError};

const WIDTH: usize = 30;

/// A progress bar on standard error. It draws only when asked to, and only on a terminal.
pub(super) struct Bar {
    total: usize,
    done: Option<Mutex<usize>>,
}

impl Bar {
    pub fn new(wanted: bool, total: usize) -> Self {
        let bar = Bar {
            total,
            done: (wanted && total > 0 && stderr().is_terminal()).then(Mutex::default),
        };
        bar.advance(0);
        bar
    }

    pub fn advance(&self, steps: usize) {
        let Some(done) = &self.done else { return };
        let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += steps;
        let filled = "#".repeat(WIDTH * *done / self.total);
        let end = if *done == self.total { "\n" } else { "" };
        // A closed terminal is no reason to stop solving.
        let _ = write!(
            stderr(),
            "\r[{filled:WIDTH$}] {done} of {} scenarios{end}",
            self.total
        );
    }
}
