//! The embedded solvers stop in any phase, and what they then say is true.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use amp_core::error::Limit;
use amp_core::solvers::{CancelToken, Method, Solver, WarmStart};
use amp_core::{Error, Options, Problem, Result, Sense, Solution, Status};

use crate::covering;

fn embedded() -> Options {
    Options::new().solver(Solver::Embedded)
}

/// Cancels from the progress callback once it has been called `reports` times. Also gives the
/// iterations at that call and at the last.
fn cancelled_after(
    problem: &Problem,
    options: Options,
    reports: u64,
) -> (Result<Solution>, [u64; 2]) {
    let (token, calls) = (CancelToken::new(), AtomicU64::new(0));
    let iterations = Arc::new([0, 0].map(AtomicU64::new));
    let seen = iterations.clone();
    let options = options.cancel(token.clone()).progress(move |progress| {
        if calls.fetch_add(1, Ordering::Relaxed) == reports {
            token.cancel();
            seen[0].store(progress.iterations, Ordering::Relaxed);
        }
        seen[1].store(progress.iterations, Ordering::Relaxed);
    });
    let result = problem.solve_with(&options);
    (
        result,
        [0, 1].map(|at| iterations[at].load(Ordering::Relaxed)),
    )
}

/// A minimising solve that may have stopped at `limit` must not contradict the optimum.
#[track_caller]
fn assert_truthful(result: &Result<Solution>, optimum: f64, limit: Limit) {
    match result {
        Ok(solution) if solution.status() == Status::Optimal => {
            assert!((solution.objective() - optimum).abs() < 1e-5);
        }
        Ok(solution) => {
            assert_eq!(solution.status(), Status::Feasible(limit));
            assert!(solution.objective() > optimum - 1e-5);
            assert!(solution.bound().is_none_or(|bound| bound < optimum + 1e-5));
        }
        Err(error) => assert!(
            matches!(error, Error::Limit(found) if *found == limit),
            "{error}"
        ),
    }
}

#[test]
fn a_cancelled_search_takes_no_further_iteration_and_claims_nothing_false() {
    let problem = covering(6, true);
    let optimum = problem.solve_with(&embedded()).unwrap().objective();
    let mut stopped = 0;
    for reports in (0..20).chain((20..200).step_by(13)) {
        let (result, [at_cancel, at_end]) = cancelled_after(&problem, embedded(), reports);
        assert_truthful(&result, optimum, Limit::Cancelled);
        if !result.is_ok_and(|solution| solution.status() == Status::Optimal) {
            assert_eq!(at_end, at_cancel, "after {reports} reports");
            stopped += 1;
        }
    }
    assert!(stopped >= 20, "only {stopped} solves were stopped");
}

/// Where each limit falls depends on the machine, but the assertions hold wherever it does.
#[test]
fn a_time_limit_that_falls_anywhere_gives_no_false_verdict() {
    for (problem, method) in [
        (covering(6, true), Method::Automatic),
        (covering(40, false), Method::DualSimplex),
        (covering(40, false), Method::PrimalSimplex),
    ] {
        let options = embedded().method(method);
        let optimum = problem.solve_with(&options).unwrap().objective();
        for step in 0..30 {
            let limit = Duration::from_secs_f64(2e-5 * 1.3f64.powi(step));
            let result = problem.solve_with(&options.clone().time_limit(limit));
            assert_truthful(&result, optimum, Limit::Time);
        }
    }
}

#[test]
fn a_limit_that_is_not_reached_leaves_the_path_as_it_is() {
    for problem in [covering(8, true), covering(40, false)] {
        let path = |options: Options| {
            let solution = problem.solve_with(&options).unwrap();
            (
                solution.iterations(),
                solution.nodes(),
                solution.objective(),
            )
        };
        let limited = embedded()
            .time_limit(Duration::from_secs(100_000))
            .cancel(CancelToken::new());
        assert_eq!(path(limited), path(embedded()));
    }
}

/// The basis is sparse but fills in, so that factoring it takes billions of operations.
#[test]
fn a_long_factoring_is_given_up_at_the_time_limit() {
    const SIZE: usize = 8000;
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = Problem::builder(Sense::Minimize);
    let (mut columns, mut rows) = (String::new(), String::new());
    for j in 0..SIZE {
        builder.column(format!("x{j}"), 1.0, 0.0..);
        columns += &format!("column basic 0 \"x{j}\"\n");
    }
    for i in 0..SIZE {
        let others = (0..8).map(|_| (random.usize(..SIZE), 0.5 + random.f64()));
        builder.row(format!("r{i}"), 1.0.., others.chain([(i, 1.0)]));
        rows += &format!("row lower \"r{i}\"\n");
    }
    let problem = builder.build().unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("amp basis 1\n{columns}{rows}end\n")).unwrap();
    let options = embedded().warm_start(WarmStart::read(&file).unwrap());

    let started = Instant::now();
    let result = problem.solve_with(&options.time_limit(Duration::from_millis(500)));
    assert!(matches!(result, Err(Error::Limit(Limit::Time))));
    assert!(started.elapsed() < Duration::from_secs(15));
}
