//! Options that make no sense, progress, cancelling and the log.

use std::process::Command;
use std::sync::{Arc, Barrier, Mutex, Once};

use amp_core::error::Limit;
use amp_core::solvers::{CancelToken, Method, Solver};
use amp_core::{Error, Options, Status};

use crate::{covering, workshop};

fn solvers() -> impl Iterator<Item = Options> {
    let highs = cfg!(feature = "highs").then_some(Solver::Highs);
    [Solver::Embedded, Solver::Clarabel]
        .into_iter()
        .chain(highs)
        .map(|solver| Options::new().solver(solver))
}

#[test]
fn nonsense_is_refused_by_name() {
    for (options, name) in [
        (Options::new().gap(-0.1), "gap"),
        (Options::new().absolute_gap(f64::NAN), "absolute_gap"),
        (Options::new().threads(0), "threads"),
        (
            Options::new().feasibility_tolerance(f64::NAN),
            "feasibility_tolerance",
        ),
        (
            Options::new().optimality_tolerance(0.0),
            "optimality_tolerance",
        ),
        (Options::new().integer_tolerance(0.5), "integer_tolerance"),
    ] {
        let result = workshop(18.0, false).solve_with(&options);
        assert!(matches!(result, Err(Error::Invalid(message)) if message.contains(name)));
    }
}

#[test]
fn a_solver_is_not_swapped_for_another_in_silence() {
    let clarabel = Options::new().solver(Solver::Clarabel);
    for (integer, options) in [
        (true, clarabel.clone()),
        (false, clarabel.method(Method::DualSimplex)),
        (
            false,
            Options::new()
                .solver(Solver::Embedded)
                .method(Method::InteriorPoint),
        ),
    ] {
        assert!(matches!(
            workshop(18.0, integer).solve_with(&options),
            Err(Error::Unsupported(_))
        ));
    }
    let interior = workshop(18.0, false).solve_with(&Options::new().method(Method::InteriorPoint));
    assert_eq!(interior.unwrap().basis(), None);
}

#[test]
fn progress_ends_at_the_solution() {
    for options in solvers() {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let sink = reports.clone();
        let options = options.progress(move |progress| sink.lock().unwrap().push(*progress));
        let solution = covering(30, false).solve_with(&options).unwrap();
        let last = reports.lock().unwrap().pop().unwrap();
        assert_eq!(
            (last.iterations, last.objective),
            (solution.iterations(), Some(solution.objective()))
        );
    }
}

#[test]
fn another_thread_cancels_a_running_solve() {
    for options in solvers() {
        let (token, meeting, first) = (CancelToken::new(), Arc::new(Barrier::new(2)), Once::new());
        let theirs = meeting.clone();
        let options = options.cancel(token.clone()).progress(move |_| {
            first.call_once(|| {
                theirs.wait();
                theirs.wait();
            });
        });
        std::thread::spawn(move || {
            meeting.wait();
            token.cancel();
            meeting.wait();
        });
        match covering(100, false).solve_with(&options) {
            Ok(solution) => assert_eq!(solution.status(), Status::Feasible(Limit::Cancelled)),
            Err(error) => assert!(matches!(error, Error::Limit(Limit::Cancelled)), "{error}"),
        }
    }
}

/// Runs itself as a child, since C++ writes past the test harness.
#[test]
fn nothing_is_printed_unless_the_log_is_on() {
    if let Ok(log) = std::env::var("AMP_TEST_LOG") {
        print!("<");
        for options in solvers() {
            covering(10, false)
                .solve_with(&options.log(log == "on"))
                .unwrap();
        }
        return println!(">");
    }
    let standard_error = |log: &str| {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child
            .args(["nothing_is_printed", "--nocapture"])
            .env("AMP_TEST_LOG", log)
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("<>"));
        String::from_utf8(output.stderr).unwrap()
    };
    assert_eq!(standard_error("off"), "");
    let log = standard_error("on");
    assert!(
        log.contains("solving with Clarabel") && log.contains("iteration"),
        "{log}"
    );
}
