//! How long each statement takes to generate.

use std::fmt;
use std::time::{Duration, Instant};

use super::program::Program;

/// The time that one statement took in a build, from [`Instance::timings`](crate::Instance::timings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The symbol that the statement declares or changes, or `for`.
    pub symbol: &'static str,
    /// The line on which the statement begins.
    pub line: u32,
    /// The time on the wall clock.
    pub time: Duration,
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:10.3} ms  {}, line {}",
            self.time.as_secs_f64() * 1e3,
            self.symbol,
            self.line
        )
    }
}

/// Shares out the time of a build among the steps of its program.
#[derive(Debug)]
pub(super) struct Stopwatch {
    /// Nothing on a target that has no clock.
    last: Option<Instant>,
    times: Vec<Duration>,
}

impl Stopwatch {
    pub fn start(steps: usize) -> Self {
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        Stopwatch {
            last: has_clock.then(Instant::now),
            times: vec![Duration::ZERO; steps],
        }
    }

    /// Charges the time since the last lap to the step at this position.
    pub fn lap(&mut self, position: usize) {
        if let Some(last) = &mut self.last {
            let before = std::mem::replace(last, Instant::now());
            self.times[position] += *last - before;
        }
    }

    /// The slowest statement first.
    pub fn timings(&self, program: &Program) -> Vec<Timing> {
        let (schema, mut timings) = (program.schema, Vec::<Timing>::new());
        for (step, &time) in program
            .steps
            .iter()
            .zip(&self.times)
            .filter(|(step, _)| !step.follows_solve(schema))
        {
            let (symbol, line) = (schema.symbols[step.symbol].name, step.line(schema));
            match timings
                .iter_mut()
                .rfind(|known| (known.line, known.symbol) == (line, symbol))
            {
                Some(known) => known.time += time,
                None => timings.push(Timing { symbol, line, time }),
            }
        }
        timings.sort_by_key(|timing| std::cmp::Reverse(timing.time));
        timings
    }
}
