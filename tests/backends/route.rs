//! The choice of a back end, its attempts, the gap, and the deadline around it.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use amp_core::error::Limit;
use amp_core::solvers::{Abilities, Answer, Backend, Basis, CancelToken, Method, Outcome, Solver};
use amp_core::{Error, Options, Problem, Result, Sense, Status};

use crate::{assert_close, workshop};

/// A back end made of a closure, with these abilities.
struct Mock<F>(bool, Abilities, F);

impl<F: Fn(&Problem, &Options) -> Outcome + Send + Sync> Backend for Mock<F> {
    fn name(&self) -> &str {
        "the mock"
    }

    fn supports(&self, _: &Problem) -> bool {
        self.0
    }

    fn abilities(&self, _: &Problem) -> Abilities {
        self.1.clone()
    }

    fn solve(&self, problem: &Problem, options: &Options, _: Option<&Basis>) -> Result<Outcome> {
        Ok(self.2(problem, options))
    }
}

fn mock(solve: impl Fn(&Problem, &Options) -> Outcome + Send + Sync + 'static) -> Options {
    Options::new().backend(Mock(true, Abilities::default(), solve))
}

amp_core::model! {
    mod smooth;
    var x >= 0.1;
    var y >= 0.1;
    maximize utility.. log(x) + log(y);
    budget.. x + y <= 4;
}

#[test]
fn a_smooth_model_goes_to_the_chosen_solver_or_to_none() {
    let instance = smooth::Data::default().build().unwrap();
    let never = |_: &Problem, _: &Options| -> Outcome { panic!("it sees only the plain form") };
    for method in [
        Method::Automatic,
        Method::SuccessiveLinear,
        Method::Nonlinear,
    ] {
        for options in [
            Options::new().backend(Mock(false, Abilities::default(), never)),
            mock(never),
            Options::new().solver(Solver::Clarabel),
            Options::new().solver(Solver::Highs),
        ] {
            match instance.solve_with(&options.method(method)) {
                Err(Error::Unsupported(text)) => assert!(text.contains("Solver::Automatic")),
                Err(Error::Feature { feature, .. }) => assert_eq!(feature, "highs"),
                other => panic!("{:?}", other.map(|solution| solution.status())),
            }
        }
    }
    let simplex = instance.solve_with(&Options::new().method(Method::DualSimplex));
    assert!(matches!(simplex, Err(Error::Unsupported(_))));
    let embedded = Options::new().solver(Solver::Embedded);
    let solution = instance.solve_with(&embedded.method(Method::SuccessiveLinear));
    assert_close(solution.unwrap().column_levels(), &[2.0, 2.0]);
}

#[cfg(feature = "nlp")]
#[test]
fn a_failure_of_pounce_is_told_with_its_status() {
    amp_core::model! {
        mod apart;
        var x;
        minimize f.. x;
        never.. exp(x) + exp(-x) <= 1;
    }
    let error = apart::Data::default().solve().unwrap_err().to_string();
    assert!(
        error.contains("never misses")
            && error.contains("POUNCE")
            && error.contains("its status is"),
        "{error}"
    );
}

#[test]
fn a_back_end_states_its_methods_and_attempts() {
    for attempts in [1, 2, 5] {
        let calls = Arc::new(AtomicU32::new(0));
        let counter = calls.clone();
        let mut abilities = Abilities::default();
        (abilities.attempts, abilities.methods) = (attempts, &[Method::Automatic]);
        let wrong = move |problem: &Problem, _: &Options| {
            counter.fetch_add(1, Ordering::Relaxed);
            Answer::new(problem, Status::Optimal, vec![9.0, 9.0], Vec::new()).into()
        };
        let options = Options::new().backend(Mock(true, abilities, wrong));
        let problem = workshop(18.0, false);
        assert!(matches!(
            problem.solve_with(&options),
            Err(Error::Solver(_))
        ));
        let by_simplex = problem.solve_with(&options.method(Method::DualSimplex));
        assert!(matches!(by_simplex, Err(Error::Unsupported(_))));
        assert_eq!(calls.load(Ordering::Relaxed), attempts);
    }
}

#[test]
fn the_gap_is_a_share_of_the_objective_however_small_that_is() {
    for cost in [1e-5, 1.0, 1e5] {
        let mut builder = Problem::builder(Sense::Minimize);
        let x = builder.column("x", cost, 96.0..=200.0);
        builder.integer(x);
        let claim = move |status| {
            mock(move |problem, _| {
                let mut answer = Answer::new(problem, status, vec![100.0], Vec::new());
                answer.bound = Some(0.958 * answer.objective);
                answer.into()
            })
        };
        let problem = builder.build().unwrap();
        for status in [Status::Feasible(Limit::Nodes), Status::Optimal] {
            let solution = problem.solve_with(&claim(status)).unwrap();
            assert_close(&[solution.gap().unwrap()], &[0.042]);
            assert_ne!(solution.status(), Status::Optimal);
        }
    }
}

/// Each item is worth from one to two units.
fn knapsack(unit: f64) -> Problem {
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = Problem::builder(Sense::Maximize);
    for item in 0..25 {
        let column = builder.column(format!("x{item}"), unit * (1.0 + random.f64()), 0.0..=1.0);
        builder.integer(column);
    }
    for row in 0..5 {
        builder.row(
            format!("r{row}"),
            ..=3.0,
            (0..25).map(|j| (j, random.f64())),
        );
    }
    builder.build().unwrap()
}

fn integer_solvers() -> impl Iterator<Item = Options> {
    let highs = cfg!(feature = "highs").then_some(Solver::Highs);
    ([Solver::Embedded].into_iter().chain(highs)).map(|solver| Options::new().solver(solver))
}

/// The values are all far below the gap, taken as an absolute number.
#[test]
fn a_requested_gap_is_never_an_absolute_one() {
    let best = knapsack(1.0).solve().unwrap().objective();
    for options in integer_solvers() {
        let solution = knapsack(1e-4).solve_with(&options.gap(0.01)).unwrap();
        assert!(solution.gap().unwrap() <= 0.01);
        assert!(solution.objective() >= 1e-4 * best / 1.01);
    }
}

#[test]
fn an_absolute_gap_is_in_the_unit_of_the_objective() {
    let best = knapsack(1.0).solve().unwrap().objective();
    for options in integer_solvers() {
        for unit in [1e-9, 1.0, 1e9] {
            let options = options.clone().absolute_gap(0.8 * unit);
            let solution = knapsack(unit).solve_with(&options).unwrap();
            let (objective, bound) = (
                solution.objective() / unit,
                solution.bound().unwrap() / unit,
            );
            assert_eq!(solution.status(), Status::Feasible(Limit::Gap), "{unit}");
            assert!(best <= bound && bound <= objective + 0.8, "{unit}");
        }
    }
}

/// One binary, and a dense LP that takes thousands of pivots. `x = 1` is feasible, and far from optimal.
fn slow_to_complete() -> Problem {
    let (size, mut random) = (700, fastrand::Rng::with_seed(1));
    let mut builder = Problem::builder(Sense::Minimize);
    for column in 0..=2 * size {
        builder.column(format!("x{column}"), 10.0 + random.f64(), 0.0..=1.0);
    }
    builder.integer(2 * size);
    for row in 0..size {
        let terms = (0..2 * size).map(|j| (j, (4.0 * random.f64() - 3.0).max(0.0)));
        builder.row(format!("r{row}"), 10.0.., terms);
    }
    builder.build().unwrap()
}

#[test]
fn an_integer_answer_is_completed_only_within_the_limits() {
    let problem = slow_to_complete();
    let ones = |problem: &Problem| {
        let levels = vec![1.0; problem.columns()];
        Answer::new(problem, Status::Feasible(Limit::Nodes), levels, Vec::new()).into()
    };
    let token = CancelToken::new();
    let canceller = token.clone();
    let out_of_time = mock(move |problem, options| {
        std::thread::sleep(options.get_time_limit().unwrap());
        ones(problem)
    });
    let cancelled = mock(move |problem, _| {
        canceller.cancel();
        ones(problem)
    });
    for options in [
        out_of_time.time_limit(Duration::from_millis(500)),
        cancelled.cancel(token),
    ] {
        let solution = problem.solve_with(&options).unwrap();
        assert!(matches!(solution.status(), Status::Feasible(_)));
        assert!(solution.column_levels().iter().all(|&level| level == 1.0));
        assert!(solution.basis().is_none());
    }
}

#[test]
fn a_stopped_search_still_gets_marginals_where_they_are_cheap() {
    let token = CancelToken::new();
    let canceller = token.clone();
    let options = mock(move |problem, _| {
        // The grace grows with the time spent, which leaves room for a busy machine.
        std::thread::sleep(Duration::from_secs(3));
        canceller.cancel();
        Answer::new(
            problem,
            Status::Feasible(Limit::Cancelled),
            vec![1.0, 6.0],
            Vec::new(),
        )
        .into()
    });
    let solution = workshop(19.0, true)
        .solve_with(&options.cancel(token))
        .unwrap();
    assert_eq!(solution.status(), Status::Feasible(Limit::Cancelled));
    assert!(solution.basis().is_some());
}

#[test]
fn attempts_and_the_explanation_share_one_deadline() {
    let (limit, left) = (Duration::from_secs(3600), Arc::new(Mutex::new(Vec::new())));
    let seen = left.clone();
    let options = mock(move |problem, options| {
        seen.lock().unwrap().push(options.get_time_limit().unwrap());
        std::thread::sleep(Duration::from_millis(20));
        Answer::new(problem, Status::Optimal, vec![9.0, 9.0], Vec::new()).into()
    });
    assert!(
        workshop(18.0, false)
            .solve_with(&options.time_limit(limit))
            .is_err()
    );
    assert!(left.lock().unwrap()[2] <= limit - Duration::from_millis(40));

    let late = mock(|_, options| {
        while options.poll(Instant::now(), Default::default()).is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        Outcome::Infeasible(Some(vec![1.0, -1.0]))
    });
    let mut builder = Problem::builder(Sense::Minimize);
    let columns = [builder.column("x", 1.0, ..), builder.column("y", 1.0, ..)];
    builder.row("much", 2.0.., columns.map(|column| (column, 1.0)));
    builder.row("little", ..=1.0, columns.map(|column| (column, 1.0)));
    let late = late.time_limit(Duration::from_millis(500));
    let error = builder.build().unwrap().solve_with(&late).unwrap_err();
    assert!(error.to_string().contains("ran out of time"), "{error}");
}
