//! A deadline for work in other people's code, where one factorisation can outlast it.

use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::Options;
use crate::Problem;
use crate::error::Limit;

/// With fewer rows and columns even a dense factorisation takes only a few milliseconds.
const SMALL: usize = 400;
const LOOK_EVERY: Duration = Duration::from_millis(4);

/// The result of `work`, or the limit if it has not returned within the grace of being stopped.
///
/// Work that can be stopped runs on a thread of its own. If it is left behind, it reports no more
/// progress, and ends when it next looks at the limits.
pub(crate) fn watch<T: Send + 'static>(
    problem: &Problem,
    options: &Options,
    work: impl FnOnce(&Problem, &Options) -> T + Clone + Send + 'static,
) -> Result<T, Limit> {
    if !options.can_be_interrupted() || problem.rows() + problem.columns() < SMALL {
        return Ok(work(problem, options));
    }
    let (finished, wait) = channel::<()>();
    let (own_problem, mut own_options, own_work) = (problem.clone(), options.clone(), work.clone());
    let silencer = own_options.monitor.silencer();
    let worker = thread::Builder::new().spawn(move || {
        // Dropping the sender wakes the watcher, after a panic too.
        let _finished = finished;
        own_work(&own_problem, &own_options)
    });
    let Ok(worker) = worker else {
        return Ok(work(problem, options));
    };
    let is_running = |span| wait.recv_timeout(span) == Err(RecvTimeoutError::Timeout);
    while is_running(LOOK_EVERY) {
        if let Some(limit) = options.interruption()
            && is_running(2 * options.deadline().grace())
        {
            silencer.cancel();
            return Err(limit);
        }
    }
    Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Barrier, LazyLock, Mutex};

    use super::*;
    use crate::Sense;
    use crate::solvers::Progress;

    fn large() -> Problem {
        let mut builder = Problem::builder(Sense::Minimize);
        for column in 0..SMALL {
            builder.column(format!("x{column}"), 1.0, 0.0..);
        }
        builder.build().unwrap()
    }

    #[test]
    fn work_that_never_looks_at_the_limits_is_left_behind_and_silenced() {
        static MEETING: LazyLock<Barrier> = LazyLock::new(|| Barrier::new(2));
        let reports = Arc::new(Mutex::new(0));
        let counter = reports.clone();
        let options = Options::new()
            .time_limit(Duration::from_millis(1))
            .progress(move |_| *counter.lock().unwrap() += 1);
        let result = watch(&large(), &options.started(), |_, options| {
            MEETING.wait();
            options.report(Progress::default());
            MEETING.wait();
        });
        assert_eq!(result, Err(Limit::Time));
        MEETING.wait();
        MEETING.wait();
        assert_eq!(*reports.lock().unwrap(), 0);
    }

    #[test]
    fn only_work_that_can_be_stopped_gets_a_thread() {
        let ran_on = |options: Options| watch(&large(), &options, |_, _| thread::current().id());
        let here = Ok(thread::current().id());
        assert_eq!(ran_on(Options::new().started()), here);
        let limited = Options::new().time_limit(Duration::from_secs(3600));
        assert!(ran_on(limited.started()).is_ok_and(|id| Ok(id) != here));
    }
}
