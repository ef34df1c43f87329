//! A back end that says what it is told to. No lie may reach the user.

use amp_core::error::Limit;
use amp_core::solvers::{Answer, Backend, Basis, BasisStatus, Outcome};
use amp_core::{Error, Options, Problem, Result, Solution, Status};

use crate::{assert_close, workshop};

struct Mock<F>(F);

impl<F: Fn(&Problem, &Options) -> Outcome + Send + Sync> Backend for Mock<F> {
    fn name(&self) -> &str {
        "the mock"
    }

    fn supports(&self, _: &Problem) -> bool {
        true
    }

    fn solve(&self, problem: &Problem, options: &Options, _: Option<&Basis>) -> Result<Outcome> {
        Ok(self.0(problem, options))
    }
}

fn told(problem: &Problem, outcome: impl Into<Outcome>) -> Result<Solution> {
    let outcome = outcome.into();
    problem
        .solve_with(&Options::new().backend(Mock(move |_: &Problem, _: &Options| outcome.clone())))
}

fn optimum(problem: &Problem, levels: &[f64], marginals: &[f64]) -> Answer {
    Answer::new(
        problem,
        Status::Optimal,
        levels.to_vec(),
        marginals.to_vec(),
    )
}

#[track_caller]
fn assert_caught(result: Result<Solution>, words: &str) {
    let Err(Error::Solver(message)) = result else {
        panic!("{:?}", result.map(|solution| solution.objective()))
    };
    assert!(
        message.contains("the mock") && message.contains(words),
        "{message}"
    );
}

#[test]
fn false_optima_are_refused() {
    let problem = workshop(18.0, false);
    let cases: [(&[f64], &[f64], &str); 7] = [
        (&[4.0, 6.0], &[0.0, 1.5, 1.0], "shared lies 6 outside"),
        (&[-1.0, 6.0], &[0.0, 1.5, 1.0], "x lies 1 outside"),
        (&[4.0, 3.0], &[0.0, 1.5, 1.0], "may be 9 from the optimum"),
        (
            &[4.0, 3.0],
            &[-4.5, 0.0, 2.5],
            "first has the marginal -4.5",
        ),
        (&[2.0, 6.0], &[0.0, -1.5, -1.0], "not optimal"),
        (&[2.0, f64::NAN], &[0.0, 1.5, 1.0], "not all finite"),
        (&[2.0], &[0.0, 1.5, 1.0], "1 levels in place of 2"),
    ];
    for (levels, marginals, words) in cases {
        assert_caught(told(&problem, optimum(&problem, levels, marginals)), words);
    }
}

#[test]
fn derived_figures_and_a_false_basis_are_not_passed_on() {
    let problem = workshop(18.0, false);
    let mut answer = optimum(&problem, &[2.0, 6.0], &[0.0, 1.5, 1.0]);
    (answer.objective, answer.row_levels, answer.column_marginals) =
        (99.0, vec![f64::NAN], vec![7.0; 5]);
    answer.basis = Some(Basis {
        columns: vec![BasisStatus::Lower; 2],
        rows: vec![BasisStatus::Basic; 3],
    });
    let solution = told(&problem, answer).unwrap();
    assert_eq!((solution.objective(), solution.basis()), (36.0, None));
    assert_close(solution.row_levels(), &[2.0, 12.0, 18.0]);
    assert_close(solution.column_marginals(), &[0.0, 0.0]);
}

#[test]
fn false_statuses_are_refused_or_put_right() {
    let claims = [
        Outcome::Infeasible(None),
        Outcome::Infeasible(Some(vec![-1.0, -1.0, -1.0])),
        Outcome::Unbounded(vec![1.0, 1.0]),
        Outcome::Unbounded(Vec::new()),
    ];
    for claim in claims {
        for integer in [false, true] {
            assert_caught(
                told(&workshop(18.0, integer), claim.clone()),
                "feasible and bounded",
            );
            assert!(matches!(
                told(&workshop(-1.0, integer), claim.clone()),
                Err(Error::Infeasible(_))
            ));
            let mut builder = Problem::builder(amp_core::Sense::Maximize);
            let runaway = builder.column("runaway", 1.0, 0.0..);
            if integer {
                builder.integer(runaway);
            }
            assert!(matches!(
                told(&builder.build().unwrap(), claim.clone()),
                Err(Error::Unbounded(_))
            ));
        }
    }
}

#[test]
fn a_stopped_solve_gives_only_feasible_points() {
    let problem = workshop(18.0, false);
    let stopped = |levels: [f64; 2]| {
        told(
            &problem,
            Answer::new(
                &problem,
                Status::Feasible(Limit::Time),
                levels.into(),
                Vec::new(),
            ),
        )
    };
    assert_eq!(
        stopped([1.0, 1.0]).unwrap().status(),
        Status::Feasible(Limit::Time)
    );
    assert!(matches!(
        stopped([9.0, 9.0]),
        Err(Error::Limit(Limit::Time))
    ));
}

#[test]
fn a_second_attempt_has_safer_settings() {
    let mock = Mock(|problem: &Problem, options: &Options| {
        let careful = !options.get_presolve() && options.get_feasibility_tolerance() < 1e-8;
        optimum(
            problem,
            &[if careful { 2.0 } else { 2.001 }, 6.0],
            &[0.0, 1.5, 1.0],
        )
        .into()
    });
    assert_eq!(
        workshop(18.0, false)
            .solve_with(&Options::new().backend(mock))
            .unwrap()
            .objective(),
        36.0
    );
}

#[test]
fn integer_claims_are_made_exact_or_refused() {
    let problem = workshop(19.0, true);
    let claim = |levels: [f64; 2], bound: f64| {
        let mut answer = optimum(&problem, &levels, &[]);
        answer.bound = Some(bound);
        told(&problem, answer)
    };
    assert_eq!(
        claim([2.0 + 1e-7, 6.0 - 1e-7], 36.0)
            .unwrap()
            .column_levels(),
        [2.0, 6.0]
    );
    assert_eq!(
        claim([1.0, 6.0], 36.0).unwrap().status(),
        Status::Feasible(Limit::Gap)
    );
    assert_caught(claim([7.0 / 3.0, 6.0], 37.0), "not a whole number");
    assert_caught(claim([3.0, 6.0], 39.0), "cannot hold");
    assert_caught(claim([2.0, 6.0], 30.0), "its bound is 30");
}
