//! Work shared among threads, with results that do not depend on how many there are.

use std::sync::{Mutex, PoisonError};
use std::thread;

/// The least work, in steps of an inner loop, that repays starting a thread.
const WORK_PER_THREAD: usize = 100_000;

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get())
}

/// How many threads this much work can keep busy.
pub(crate) fn useful(work: usize) -> usize {
    match work / WORK_PER_THREAD {
        0 | 1 => 1,
        useful => useful.min(cores()),
    }
}

/// The result of each job, in order. This thread works too, so all is done even if no other starts.
pub(crate) fn map<J, T: Send>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    run: impl Fn(J) -> T + Sync,
) -> Vec<T> {
    let jobs = Mutex::new(jobs.enumerate());
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work =
        || Vec::from_iter(std::iter::from_fn(next).map(|(position, job)| (position, run(job))));
    let mut results = thread::scope(|pool| {
        let others: Vec<_> = (1..threads)
            .filter_map(|_| thread::Builder::new().spawn_scoped(pool, work).ok())
            .collect();
        let mut results = work();
        for other in others {
            results.extend(
                other
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        results
    });
    results.sort_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Does `own` on this thread and each of the `others` on a thread of its own or, if none can be
/// started, afterwards.
pub(crate) fn beside<O, T: Send>(
    own: impl FnOnce() -> O,
    others: impl Iterator<Item = impl FnMut() -> T + Send>,
) -> (O, Vec<T>) {
    let others: Vec<_> = others.map(Mutex::new).collect();
    let run = |place: usize| others[place].lock().unwrap_or_else(PoisonError::into_inner)();
    thread::scope(|pool| {
        let start = |place| thread::Builder::new().spawn_scoped(pool, move || run(place));
        let started: Vec<_> = (0..others.len()).map(start).collect();
        let first = own();
        let finish =
            |(place, thread): (usize, std::io::Result<thread::ScopedJoinHandle<T>>)| match thread {
                Ok(thread) => thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => run(place),
            };
        (first, started.into_iter().enumerate().map(finish).collect())
    })
}
