//! Particular models, each with an answer that can be worked out by hand.

use amp_core::error::{Cause, Limit};
use amp_core::solvers::{Answer, Backend, Basis, Outcome};
use amp_core::{Error, Options, Problem, Result, Sense, Solution, Status};

use crate::model::{INF, Model};

fn solve(name: &str) -> Result<Solution> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/accuracy/inputs");
    Problem::read(format!("{folder}/{name}.lp"))?.solve()
}

#[test]
fn each_file_has_its_known_optimum() {
    for (name, optimum) in [
        ("wide_bounds", 3.3),
        ("large_m", 102.0),
        ("large_penalty", 108.0),
        ("false_infeasible", 1550300397.0),
    ] {
        let solution = solve(name).unwrap();
        assert_eq!(solution.status(), Status::Optimal, "{name}");
        assert!((solution.objective() - optimum).abs() < 1e-12, "{name}");
    }
    let moderate = solve("wide_bounds").unwrap();
    assert!(
        moderate
            .column_levels()
            .iter()
            .all(|level| level.abs() < 10.0)
    );
    assert!(
        matches!(solve("no_whole_solution"), Err(Error::Infeasible(why)) if why.cause() == Cause::Integrality)
    );
}

#[test]
fn a_bound_of_1e20_is_infinite_in_files_builders_and_models() {
    amp_core::model! {
        mod open;
        param limit = 1e20;
        var x >= -limit, <= limit;
        maximize f.. x;
        cap.. x <= limit;
    }
    assert!(matches!(solve("bound_of_1e20"), Err(Error::Unbounded(_))));
    for (limit, is_infinite) in [(1e20, true), (9.9e19, false)] {
        let mut model = Model::default();
        let x = model.column(-1.0, -limit, limit);
        model.row(-limit, [(x, 1.0)], limit);
        let data = open::Data { limit };
        for problem in [
            model.problem(Sense::Maximize),
            (*data.build().unwrap()).clone(),
        ] {
            let bounds = [
                -problem.column_lower()[0],
                problem.column_upper()[0],
                problem.row_upper()[0],
            ];
            assert_eq!(bounds, [if is_infinite { INF } else { limit }; 3]);
            match problem.solve() {
                Ok(solution) => assert_eq!((solution.objective(), is_infinite), (limit, false)),
                Err(error) => assert!(is_infinite && matches!(error, Error::Unbounded(_))),
            }
        }
    }
}

/// `min x + y` with `x + y = 3.3`, and `x` at least this.
fn cancelling(least: f64) -> Problem {
    let mut model = Model::default();
    let terms = [
        model.column(1.0, least, 1e17),
        model.column(1.0, -1e17, 1e17),
    ];
    model.row(3.3, terms.map(|j| (j, 1.0)), 3.3);
    model.problem(Sense::Minimize)
}

#[test]
fn what_doubles_cannot_hold_is_an_error_that_names_the_row() {
    let error = cancelling(1e15).solve().unwrap_err().to_string();
    assert!(
        error.contains("r0") && error.contains("lost in rounding"),
        "{error}"
    );
}

#[test]
fn terms_that_cancel_do_not_fool_the_check() {
    struct Cancelling(f64);
    impl Backend for Cancelling {
        fn name(&self) -> &str {
            "the mock"
        }

        fn solve(&self, problem: &Problem, _: &Options, _: Option<&Basis>) -> Result<Outcome> {
            let mut answer = Answer::new(
                problem,
                Status::Optimal,
                vec![self.0, 3.3 - self.0],
                vec![1.0],
            );
            answer.row_levels = vec![3.3];
            Ok(answer.into())
        }
    }
    for far in [1e12, 1e15, 1e17] {
        let result = cancelling(0.0).solve_with(&Options::new().backend(Cancelling(far)));
        assert!(matches!(result, Err(Error::Solver(text)) if text.contains("r0 lies")));
    }
}

#[test]
fn decimals_that_balance_are_feasible_and_pay_no_penalty() {
    for (unit, is_integer) in [(1.0, false), (1e-9, false), (1e11, false), (1.0, true)] {
        let mut model = Model::default();
        let mut terms =
            Vec::from_iter([0.1, 0.7].map(|most| (model.column(1.0, 0.0, most * unit), 1.0)));
        let unused = model.column(1.0, 0.0, 1.0);
        model.columns[unused].is_integer = is_integer;
        // In doubles, 0.1 + 0.7 is less than 0.8.
        model.row(0.8 * unit, terms.clone(), INF);
        let plain = model.problem(Sense::Minimize).solve().unwrap().objective();
        terms.push((model.column(1e15, 0.0, INF), 1.0));
        model.rows[0].terms = terms;
        let penalised = model.problem(Sense::Minimize).solve().unwrap().objective();
        for objective in [plain, penalised] {
            assert!(
                (objective / unit - 0.8).abs() < 1e-12,
                "{objective} in units of {unit}"
            );
        }
    }
}

#[test]
fn progress_is_in_the_units_of_the_objective() {
    let mut model = crate::kinds::fixed_charge(&mut fastrand::Rng::with_seed(1), 12, None);
    model.scale_objective(1e-9);
    let problem = model.problem(Sense::Minimize);
    let optimum = problem.solve().unwrap().objective();
    let options = Options::new().progress(move |progress| {
        assert!(
            progress
                .bound
                .is_none_or(|bound| bound <= optimum * (1.0 + 1e-9))
        );
        assert!(
            progress
                .objective
                .is_none_or(|objective| objective < 100.0 * optimum)
        );
    });
    assert_eq!(problem.solve_with(&options).unwrap().objective(), optimum);
}

#[test]
fn a_big_m_in_a_model_swallows_no_digit_of_a_duration() {
    amp_core::model! {
        mod pair;
        param m = 1e15;
        var first >= 0;
        var second >= 0;
        var in_order binary;
        minimize waiting.. first + 2 * second;
        after.. first + 5.3 <= second + m * (1 - in_order);
        before.. second + 11.1 <= first + m * in_order;
    }
    for m in [1e2, 1e9, 1e12, 1e15, 1e19] {
        let solution = pair::Data { m }.solve().unwrap();
        assert!(
            (solution.objective() - 10.6).abs() < 1e-8,
            "{m}: {solution}"
        );
    }
}

#[test]
fn debris_in_a_bound_makes_nothing_infeasible() {
    let mut model = Model::default();
    let columns = [model.column(1.0, 0.0, 0.0), model.column(-1.0, 0.0, 5.0)];
    for _ in 0..3 {
        model.row(0.1 + 0.2 - 0.3, [(columns[0], 1.0)], INF);
    }
    assert_eq!(
        model.problem(Sense::Minimize).solve().unwrap().objective(),
        -5.0
    );
}

#[test]
fn thirds_to_ten_digits_are_within_the_tolerance() {
    for is_integer in [false, true] {
        let mut model = Model::default();
        let shares = [(); 3].map(|()| (model.column(1.0, 0.0, 1.0), 0.3333333333));
        model.columns[0].is_integer = is_integer;
        model.row(1.0, shares, 1.0);
        assert_eq!(
            model.problem(Sense::Minimize).solve().unwrap().objective(),
            3.0
        );
    }
}

/// Jobs whose only cost is the distance between two of them, so that no objective bounds their starts.
fn drifting_jobs(count: usize) -> Problem {
    let jobs = Vec::from_iter((0..count).map(|job| [1.0 + (job * 7 % 5) as f64, 0.0, -INF]));
    let mut model = crate::kinds::schedule(&jobs, 1e12);
    let [first, last] = [-1.0, 1.0].map(|cost| model.column(cost, -INF, INF));
    for (job, [duration, ..]) in jobs.into_iter().enumerate() {
        model.row(0.0, [(job, 1.0), (first, -1.0)], INF);
        model.row(duration, [(last, 1.0), (job, -1.0)], INF);
    }
    model.problem(Sense::Minimize)
}

#[test]
fn the_precise_search_obeys_limits_and_its_bound_holds() {
    let solution = drifting_jobs(4).solve().unwrap();
    assert_eq!((solution.objective(), solution.gap()), (11.0, Some(0.0)));

    let stopped = drifting_jobs(10)
        .solve_with(&Options::new().node_limit(150))
        .unwrap();
    assert_eq!(stopped.status(), Status::Feasible(Limit::Nodes));
    assert!(stopped.bound().unwrap() <= 30.0 && stopped.objective() >= 30.0);
}

#[test]
#[ignore = "spends the whole budget, which takes minutes without optimisation"]
fn a_big_m_that_leaves_no_proof_is_named() {
    let error = drifting_jobs(14).solve().unwrap_err().to_string();
    assert!(
        error.contains("of x14 in r0 dwarfs") && error.contains("bounds"),
        "{error}"
    );
}

/// The last row is a decimal combination of the others with another bound. In doubles they meet near 1e16.
#[test]
fn rows_that_only_rounding_keeps_from_being_parallel_are_infeasible() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut builder = amp_core::Problem::builder(amp_core::Sense::Minimize);
        let size = random.usize(3..25);
        let mut combination = vec![0; size];
        for column in 0..size {
            builder.column(format!("x{column}"), 0.0, ..);
        }
        for row in 1..size {
            let (weight, mut terms) = (random.i32(1..1000), Vec::new());
            for (column, sum) in combination.iter_mut().enumerate() {
                let hundredths = random.i32(-999..1000);
                *sum += weight * hundredths;
                terms.push((column, f64::from(hundredths) / 100.0));
            }
            builder.row(format!("r{row}"), 0.0..=0.0, terms);
        }
        let terms = combination.iter().map(|&sum| f64::from(sum) / 1e4);
        builder.row("all", 1.0.., terms.enumerate());
        let options = amp_core::Options::new().explain_time(std::time::Duration::ZERO);
        let result = builder.build().unwrap().solve_with(&options);
        assert!(
            matches!(result, Err(amp_core::Error::Infeasible(_))),
            "seed {seed}: {result:?}"
        );
    }
}
