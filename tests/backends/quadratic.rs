//! Quadratic objectives and cones.

use amp_core::problem::ProblemBuilder;
use amp_core::{Error, Problem, Result, Sense, Solution};

use crate::assert_close;

fn solve(builder: &ProblemBuilder) -> Result<Solution> {
    builder.clone().build()?.solve()
}

#[test]
fn marginals_follow_the_sign_rule_and_bounds_are_met_exactly() {
    for (sense, sign) in [(Sense::Minimize, 1.0), (Sense::Maximize, -1.0)] {
        // x² + xy + y² + 9z + w², where w's bound binds with a marginal of zero.
        let mut builder = Problem::builder(sense);
        let (x, y) = (
            builder.column("x", 0.0, ..),
            builder.column("y", 0.0, ..=1.0),
        );
        let (z, w) = (
            builder.column("z", 9.0 * sign, 0.0..),
            builder.column("w", 0.0, 0.0..),
        );
        builder
            .product(x, x, sign)
            .product(y, x, sign)
            .product(y, y, sign)
            .product(w, w, sign);
        builder.row("need", 4.0.., [(x, 1.0), (y, 1.0), (z, 1.0)]);
        builder.row("loose", ..=50.0, [(x, 1.0)]);
        let solution = solve(&builder).unwrap();
        assert_close(
            &[solution.objective(), solution.column_levels()[0]],
            &[13.0 * sign, 3.0],
        );
        assert_eq!(solution.column_levels()[1..], [1.0, 0.0, 0.0]);
        assert_close(solution.row_marginals(), &[7.0 * sign, 0.0]);
        assert_eq!(solution.row_marginals()[1], 0.0);
        assert_close(
            solution.column_marginals(),
            &[0.0, -2.0 * sign, 2.0 * sign, 0.0],
        );
    }
}

#[test]
fn a_flat_valley_has_an_optimum_and_a_saddle_is_never_called_optimal() {
    let with_products = |cross: f64| {
        let mut builder = Problem::builder(Sense::Minimize);
        for column in 0..3 {
            builder.column(format!("x{column}"), 0.0, 1.0..=2.0);
            builder
                .product(column, column, 1.0)
                .product(column, (column + 1) % 3, cross);
        }
        solve(&builder)
    };
    assert!(with_products(-1.0).unwrap().objective().abs() < 1e-9);
    match with_products(-1.001) {
        Ok(solution) => assert_eq!(solution.status(), amp_core::Status::LocallyOptimal),
        Err(error) => assert!(error.to_string().contains("not convex"), "{error}"),
    }
}

#[test]
fn infeasible_and_unbounded_are_told_apart() {
    let mut builder = Problem::builder(Sense::Minimize);
    let (x, y) = (
        builder.column("x", -1.0, 0.0..),
        builder.column("y", 0.0, 0.0..),
    );
    builder
        .product(x, x, 1.0)
        .product(x, y, -2.0)
        .product(y, y, 1.0);
    assert!(matches!(solve(&builder), Err(Error::Unbounded(_))));
    builder.row("ahead", 1.0.., [(x, 1.0), (y, -1.0)]);
    builder.row("behind", 1.0.., [(x, -1.0), (y, 1.0)]);
    assert!(matches!(solve(&builder), Err(Error::Infeasible(_))));
}

#[test]
fn cones_bind_with_marginals() {
    // The best point of a disc of radius 5, or of what a bound leaves of it.
    for (most, levels, price) in [
        (f64::INFINITY, [5.0, 3.0, 4.0], 5.0),
        (3.0, [5.0, 4.0, 3.0], 3.75),
    ] {
        let mut builder = Problem::builder(Sense::Maximize);
        let radius = builder.column("radius", 0.0, 0.0..);
        let (x, y) = (
            builder.column("x", 3.0, ..),
            builder.column("y", 4.0, ..=most),
        );
        builder.cone(radius, [x, y]);
        assert!(matches!(solve(&builder), Err(Error::Unbounded(_))));
        builder.row("reach", ..=5.0, [(radius, 1.0)]);
        let solution = solve(&builder).unwrap();
        assert_close(solution.column_levels(), &levels);
        assert_close(solution.row_marginals(), &[price]);
        builder.row("beyond", 6.0.., [(x, 1.0)]);
        assert!(matches!(solve(&builder), Err(Error::Infeasible(_))));
    }
}

#[test]
fn a_cone_at_its_tip_is_exactly_there() {
    let mut builder = Problem::builder(Sense::Minimize);
    let (head, x) = (
        builder.column("head", 2.0, ..),
        builder.column("x", 1.0, ..),
    );
    builder.cone(head, [x]);
    assert_eq!(solve(&builder).unwrap().column_levels(), [0.0, 0.0]);
}

#[test]
fn random_portfolios_in_any_units_have_exact_zeros() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let (assets, wealth) = (random.usize(2..15), 10f64.powi(random.i32(-2..7)));
        let (aversion, conic) = (10f64.powf(2.0 * random.f64() - 1.5), random.bool());
        let mut builder = Problem::builder(Sense::Maximize);
        for asset in 0..assets {
            builder.column(format!("x{asset}"), random.f64(), 0.0..);
        }
        builder.row("budget", ..=wealth, (0..assets).map(|asset| (asset, 1.0)));
        let factors = assets..assets + random.usize(1..6);
        for factor in factors.clone() {
            builder.column(format!("f{factor}"), 0.0, ..);
            let exposure = (0..assets).map(|asset| (asset, random.f64() - 0.3));
            builder.row(
                format!("e{factor}"),
                0.0..=0.0,
                exposure.chain([(factor, -1.0)]),
            );
            builder.product(factor, factor, if conic { 0.0 } else { -aversion / wealth });
        }
        if conic {
            let risk = builder.column("risk", -aversion, 0.0..);
            builder.cone(risk, factors);
        }
        let solution = solve(&builder).unwrap();
        for (&level, &marginal) in solution
            .column_levels()
            .iter()
            .zip(solution.column_marginals())
            .take(assets)
        {
            assert!(
                level == 0.0 || (level > 0.0 && marginal.abs() < 1e-9),
                "{level} with {marginal}"
            );
        }
    }
}
