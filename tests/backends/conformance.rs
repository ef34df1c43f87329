//! One suite for every back end. Each problem is small enough to solve by hand.

use amp_core::solvers::{Method, Solver};
use amp_core::{Error, Options, Problem, Sense, Status};

use crate::{assert_close, covering, workshop};

const SENSES: [(Sense, f64); 2] = [(Sense::Minimize, 1.0), (Sense::Maximize, -1.0)];

macro_rules! suite {
    ($($(#[$attribute:meta])* $backend:ident: $options:expr, $cases:tt;)*) => {$(
        $(#[$attribute])*
        mod $backend {
            use super::*;
            suite!(@group $options, $cases);
        }
    )*};
    (@group $options:expr, linear) => {
        suite!(@tests $options, marginals_of_each_kind_of_row, marginals_of_each_kind_of_column,
            empty_rows_and_columns, empty_models, infeasible, unbounded, tiny_and_huge_units,
            limits_without_a_point, agrees_with_the_default_on_random_problems);
    };
    (@group $options:expr, integer) => {
        suite!(@group $options, linear);
        suite!(@tests $options, integer_levels_and_marginals, integer_statuses, node_limit);
    };
    (@tests $options:expr, $($case:ident),*) => {$(
        #[test]
        fn $case() {
            super::$case(&$options);
        }
    )*};
}

suite! {
    embedded: Options::new(), integer;
    embedded_primal: Options::new().method(Method::PrimalSimplex).presolve(false), linear;
    clarabel: Options::new().solver(Solver::Clarabel), linear;
    #[cfg(feature = "highs")]
    highs: Options::new().solver(Solver::Highs), integer;
    #[cfg(feature = "highs")]
    highs_interior: Options::new().solver(Solver::Highs).method(Method::InteriorPoint), integer;
}

#[cfg(not(feature = "highs"))]
#[test]
fn highs_names_its_feature() {
    let error = workshop(18.0, false).solve_with(&Options::new().solver(Solver::Highs));
    assert!(matches!(
        error,
        Err(Error::Feature {
            feature: "highs",
            ..
        })
    ));
}

fn marginals_of_each_kind_of_row(options: &Options) {
    for (sense, sign) in SENSES {
        let mut builder = Problem::builder(sense);
        for (column, cost) in [2.0, -3.0, 4.0, -5.0, 6.0, -7.0].into_iter().enumerate() {
            builder.column(format!("x{column}"), sign * cost, ..);
        }
        builder.constant(100.0);
        builder.row("at least", 4.0.., [(0, 2.0)]);
        builder.row("at most", ..=6.0, [(1, 2.0)]);
        builder.row("equal, pushed down", -2.0..=-2.0, [(2, 2.0)]);
        builder.row("equal, pushed up", 2.0..=2.0, [(3, 2.0)]);
        builder.row("range, at its foot", 2.0..=8.0, [(4, 2.0)]);
        builder.row("range, at its top", 2.0..=8.0, [(5, 2.0)]);
        builder.row("slack", ..=9.0, [(0, 1.0), (1, 0.5), (1, 0.5)]);
        builder.row("free", .., [(0, 1.0), (5, 1.0)]);
        let solution = builder.build().unwrap().solve_with(options).unwrap();
        assert_eq!(solution.status(), Status::Optimal);
        assert_close(&[solution.objective()], &[100.0 - 36.0 * sign]);
        assert_close(solution.column_levels(), &[2.0, 3.0, -1.0, 1.0, 1.0, 4.0]);
        assert_close(
            solution.row_levels(),
            &[4.0, 6.0, -2.0, 2.0, 2.0, 8.0, 5.0, 6.0],
        );
        assert_close(
            solution.row_marginals(),
            &[1.0, -1.5, 2.0, -2.5, 3.0, -3.5, 0.0, 0.0].map(|y| sign * y),
        );
        assert_close(solution.column_marginals(), &[0.0; 6]);
    }
}

fn marginals_of_each_kind_of_column(options: &Options) {
    for (sense, sign) in SENSES {
        let mut builder = Problem::builder(sense);
        builder.column("at its lower bound", sign * 5.0, -1.0..);
        builder.column("at its upper bound", -sign, ..=3.0);
        builder.column("fixed", sign * 1.5, 2.0..=2.0);
        builder.column("free", sign * 2.0, ..);
        builder.row("total", 10.0.., (0..4).map(|column| (column, 1.0)));
        let solution = builder.build().unwrap().solve_with(options).unwrap();
        assert_eq!(solution.column_levels()[..3], [-1.0, 3.0, 2.0]);
        assert_close(
            solution.column_marginals(),
            &[3.0, -3.0, -0.5, 0.0].map(|d| sign * d),
        );
        assert_close(&[solution.objective()], &[7.0 * sign]);
    }
}

fn empty_rows_and_columns(options: &Options) {
    let mut builder = Problem::builder(Sense::Maximize);
    builder.column("unused", 2.0, 1.0..=3.0);
    builder.row("harmless", -1.0..=1.0, []);
    let solution = builder
        .clone()
        .build()
        .unwrap()
        .solve_with(options)
        .unwrap();
    assert_close(
        &[solution.objective(), solution.column_marginals()[0]],
        &[6.0, 2.0],
    );
    assert_eq!(solution.row_marginals(), [0.0]);
    builder.row("impossible", 1.0.., []);
    let error = builder.build().unwrap().solve_with(options);
    assert!(matches!(error, Err(Error::Infeasible(_))), "{error:?}");
}

fn empty_models(options: &Options) {
    let mut builder = Problem::builder(Sense::Minimize);
    builder.constant(4.5);
    assert_eq!(
        builder
            .clone()
            .build()
            .unwrap()
            .solve_with(options)
            .unwrap()
            .objective(),
        4.5
    );
    let mut no_columns = builder.clone();
    no_columns.row("impossible", ..=-1.0, []);
    assert!(matches!(
        no_columns.build().unwrap().solve_with(options),
        Err(Error::Infeasible(_))
    ));
    builder.column("idle", 0.0, ..);
    assert_eq!(
        builder
            .clone()
            .build()
            .unwrap()
            .solve_with(options)
            .unwrap()
            .objective(),
        4.5
    );
    builder.column("runaway", 1.0, ..);
    assert!(matches!(
        builder.build().unwrap().solve_with(options),
        Err(Error::Unbounded(_))
    ));
}

fn infeasible(options: &Options) {
    assert!(matches!(
        workshop(-1.0, false).solve_with(options),
        Err(Error::Infeasible(_))
    ));
    let mut crossed = Problem::builder(Sense::Minimize);
    crossed.column("x", 1.0, 2.0..=1.0);
    assert!(matches!(
        crossed.build().unwrap().solve_with(options),
        Err(Error::Infeasible(_))
    ));
    // Its dual is infeasible too, which tempts a solver to call it unbounded.
    let mut both = Problem::builder(Sense::Maximize);
    let (x, y) = (both.column("x", 1.0, 0.0..), both.column("y", 1.0, 0.0..));
    both.row("ahead", 1.0.., [(x, 1.0), (y, -1.0)]);
    both.row("behind", 1.0.., [(x, -1.0), (y, 1.0)]);
    assert!(matches!(
        both.build().unwrap().solve_with(options),
        Err(Error::Infeasible(_))
    ));
}

fn unbounded(options: &Options) {
    for (sense, sign) in SENSES {
        let mut builder = Problem::builder(sense);
        let (x, y) = (
            builder.column("x", -sign, 0.0..),
            builder.column("y", 0.0, 0.0..),
        );
        builder.row("near", 1.0..=2.0, [(x, 1.0), (y, -1.0)]);
        assert!(matches!(
            builder.build().unwrap().solve_with(options),
            Err(Error::Unbounded(_))
        ));
    }
}

fn tiny_and_huge_units(options: &Options) {
    for (money, goods) in [(1e-9, 1.0), (1e9, 1.0), (1.0, 1e-8), (1.0, 1e8)] {
        let mut builder = Problem::builder(Sense::Maximize);
        let (x, y) = (
            builder.column("x", 3.0 * money, 0.0..=4.0),
            builder.column("y", 5.0 * money, 0.0..=6.0),
        );
        builder.row(
            "shared",
            ..=18.0 * goods,
            [(x, 3.0 * goods), (y, 2.0 * goods)],
        );
        let solution = builder.build().unwrap().solve_with(options).unwrap();
        assert_close(solution.column_levels(), &[2.0, 6.0]);
        assert_close(&[solution.row_marginals()[0] * goods / money], &[1.0]);
    }
}

fn limits_without_a_point(options: &Options) {
    use amp_core::error::Limit;
    let problem = covering(30, false);
    let error = problem.solve_with(&options.clone().time_limit(Default::default()));
    assert!(matches!(error, Err(Error::Limit(Limit::Time))));
    match problem.solve_with(&options.clone().iteration_limit(1)) {
        Ok(solution) => {
            assert_eq!(solution.status(), Status::Feasible(Limit::Iterations));
            assert!(
                solution
                    .row_levels()
                    .iter()
                    .all(|&level| level > 10.0 - 1e-6)
            );
        }
        Err(error) => assert!(matches!(error, Error::Limit(Limit::Iterations)), "{error}"),
    }
}

fn agrees_with_the_default_on_random_problems(options: &Options) {
    let verdict = |problem: &Problem, options: &Options| match problem.solve_with(options) {
        Ok(solution) => solution.objective(),
        Err(Error::Infeasible(_)) => 1e9,
        Err(Error::Unbounded(_)) => -1e9,
        Err(error) => panic!("{error}"),
    };
    let mut random = fastrand::Rng::with_seed(5);
    let bounds = |random: &mut fastrand::Rng| {
        let (lower, width) = (f64::from(random.i8(-4..3)), f64::from(random.u8(..6)));
        let open = |random: &mut fastrand::Rng| {
            if random.u8(..3) == 0 {
                f64::INFINITY
            } else {
                0.0
            }
        };
        lower - open(random)..=lower + width + open(random)
    };
    for _ in 0..300 {
        let mut builder = Problem::builder(SENSES[random.usize(..2)].0);
        let columns = random.usize(1..7);
        for column in 0..columns {
            builder.column(
                format!("x{column}"),
                random.i8(-3..4).into(),
                bounds(&mut random),
            );
        }
        for row in 0..random.usize(..6) {
            let sides = bounds(&mut random);
            builder.row(
                format!("r{row}"),
                sides,
                (0..columns).map(|column| (column, random.i8(-2..3).into())),
            );
        }
        let problem = builder.build().unwrap();
        let reference = Options::new().method(Method::DualSimplex).presolve(false);
        assert_close(
            &[verdict(&problem, options)],
            &[verdict(&problem, &reference)],
        );
    }
}

fn integer_levels_and_marginals(options: &Options) {
    for (sense, sign) in SENSES {
        let mut builder = Problem::builder(sense);
        let (trucks, hired) = (
            builder.column("trucks", sign * 10.0, 0.0..),
            builder.column("hired", sign * 4.0, 0.0..),
        );
        builder.integer(trucks).constant(1.0);
        builder.row("load", 7.0.., [(trucks, 3.0), (hired, 1.0)]);
        let problem = builder.build().unwrap();
        let solution = problem.solve_with(options).unwrap();
        assert_eq!(
            (solution.status(), solution.column_levels()[0]),
            (Status::Optimal, 2.0)
        );
        assert_close(
            &[solution.objective(), solution.bound().unwrap()],
            &[1.0 + 24.0 * sign; 2],
        );
        assert_close(solution.row_marginals(), &[4.0 * sign]);
        assert_close(solution.column_marginals(), &[-2.0 * sign, 0.0]);
        let relaxed = problem.solve_with(&options.clone().relax(true)).unwrap();
        assert_close(relaxed.column_levels(), &[7.0 / 3.0, 0.0]);
    }
}

fn integer_statuses(options: &Options) {
    let solve = |parity: f64, gain: f64| {
        let mut builder = Problem::builder(Sense::Maximize);
        let (x, y) = (
            builder.column("x", 0.0, 0.0..=9.0),
            builder.column("y", 0.0, 0.0..=9.0),
        );
        let runaway = builder.column("runaway", gain, 0.0..);
        builder.integer(x).integer(y).integer(runaway);
        builder.row("even", parity..=parity, [(x, 2.0), (y, -2.0)]);
        builder.build().unwrap().solve_with(options)
    };
    assert!(matches!(solve(1.0, 0.0), Err(Error::Infeasible(_))));
    assert!(matches!(solve(1.0, 1.0), Err(Error::Infeasible(_))));
    assert!(matches!(solve(2.0, 1.0), Err(Error::Unbounded(_))));
    assert!(matches!(
        workshop(-1.0, true).solve_with(options),
        Err(Error::Infeasible(_))
    ));
}

fn node_limit(options: &Options) {
    let solution = covering(12, true)
        .solve_with(&options.clone().node_limit(1))
        .unwrap();
    assert_eq!(
        solution.status(),
        Status::Feasible(amp_core::error::Limit::Nodes)
    );
    assert!(
        solution
            .column_levels()
            .iter()
            .all(|level| level.fract() == 0.0)
    );
    assert!(solution.bound().unwrap() < solution.objective());
}
