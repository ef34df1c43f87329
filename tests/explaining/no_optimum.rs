//! Infeasible and unbounded models.

use std::time::Duration;

use amp_core::error::{Cause, Infeasible, Unbounded};
use amp_core::solvers::Method;
use amp_core::{Error, Options, Problem, Result, Sense, model};

use crate::conflicts::conflict;
use crate::{INF, assert_close, assert_says};

fn runaway<T>(result: Result<T>) -> Unbounded {
    match result.err() {
        Some(Error::Unbounded(why)) => *why,
        other => panic!("not unbounded: {other:?}"),
    }
}

fn algebra(why: &Infeasible) -> Vec<&str> {
    why.conditions().iter().map(|c| &*c.algebra).collect()
}

model! {
    mod mistyped;
    param use = 50;
    var x1 >= 0;
    var x2 >= 0;
    maximize profit.. 50 * x1 + 50 * x2;
    resource1.. x1 + x2 <= 50;
    resource2.. use * x1 + x2 <= 65;
    minimum.. x1 >= 20;
}

#[test]
fn a_mistyped_coefficient_17_2_4() -> Result<()> {
    let mut data = mistyped::Data::default();
    for method in [
        Method::Automatic,
        Method::PrimalSimplex,
        Method::InteriorPoint,
    ] {
        let options = Options::default().method(method);
        let why = conflict(data.build()?.solve_with(&options));
        assert_eq!(algebra(&why), ["50 x1 + x2 <= 65", "x1 >= 20", "x2 >= 0"]);
        assert!(why.is_irreducible() && why.cause() == Cause::Linear);
        assert_says(
            &why,
            &[
                "infeasible",
                "resource2: 50 x1",
                "minimum: x1",
                "no_optimum.rs:",
                "use * x1",
            ],
        );
        assert!(!why.to_string().contains("resource1"));
    }
    data.r#use = 0.5;
    assert_close([data.solve()?.objective()], [2500.0]);
    assert_says(data.build()?.least_violation(&[])?, &["No row needs"]);
    Ok(())
}

#[test]
fn artificial_variables_table_17_8() -> Result<()> {
    let instance = mistyped::Data::default().build()?;
    let solution = instance.with_artificials(&["minimum"], 10000.0)?.solve()?;
    assert_eq!(solution.problem().column_names().name(2), "under_minimum");
    assert_close([solution.objective()], [-186935.0]);
    assert_close(solution.column_levels(), [1.3, 0.0, 18.7]);
    assert_close(solution.column_marginals(), [0.0, -151.0, 0.0]);
    assert_close(solution.row_marginals(), [0.0, 201.0, -10000.0]);

    let least = instance.least_violation(&[])?;
    assert_eq!(
        Vec::from_iter(least.rows.iter().map(|row| &row.name)),
        ["resource2", "minimum"]
    );
    assert_close(
        [least.total, least.rows[0].amount, least.rows[1].amount],
        [18.7, 0.0, -18.7],
    );
    let least = instance.least_violation(&["resource2"])?;
    assert_close([least.total, least.rows[0].amount], [935.0, 935.0]);
    conflict(instance.least_violation(&["resource1"]));
    assert_says(
        instance.with_artificials(&[], -1.0).unwrap_err(),
        &["positive"],
    );
    Ok(())
}

#[test]
fn an_empty_row_is_named() {
    model! {
        mod stranded;
        set market = {miami, houston, portland};
        set served(market) = {houston};
        var ship(market)$served(market) >= 0, <= 1;
        required(market).. ship(market) >= 5;
    }
    let why = conflict(stranded::Data::default().solve());
    assert_eq!(algebra(&why), ["0 >= 5"]);
    assert_says(
        &why,
        &["required(miami)", "no variables", "required(portland)"],
    );
}

#[test]
fn a_mip_blames_its_relaxation_or_its_integrality() {
    model! {
        mod pairs;
        param total = 7;
        var x integer >= 0, <= 10;
        var y integer >= 0, <= 10;
        var z integer >= 0;
        minimize cost.. x + y + z;
        other.. z + x >= 1;
        even.. 2 * x + 4 * y == total;
    }
    let mut data = pairs::Data::default();
    let why = conflict(data.solve());
    assert_eq!(why.cause(), Cause::Integrality);
    assert_eq!(
        algebra(&why),
        ["2 x + 4 y = 7", "x is integer", "y is integer"]
    );
    assert_says(&why, &["Integrality is at fault"]);
    assert_close(
        [data.build().unwrap().least_violation(&[]).unwrap().total],
        [1.0],
    );
    data.total = 62.0;
    assert_says(
        conflict(data.solve()),
        &["relaxation is at fault", "even", "x <= 10"],
    );
}

#[test]
fn a_search_without_time_says_so_and_a_long_set_is_cut_short() {
    model! {
        mod chain;
        set t = 1..=100;
        var x(t);
        start.. x(1) >= 1;
        grow(t)$(ord(t) > 1).. x(t) >= x(t - 1) + 1;
        finish.. x(100) <= 50;
    }
    let instance = chain::Data::default().build().unwrap();
    let why = conflict(instance.solve());
    assert_says(&why, &["and 61 more rows"]);
    assert_says(format!("{why:#}"), &["grow(100)", "finish: x(100) <= 50"]);
    let options = Options::default().explain_time(Duration::ZERO);
    let why = conflict(instance.solve_with(&options));
    assert!(!why.is_irreducible());
    assert_says(&why, &["infeasible", "explain_time", "not proven minimal"]);
}

#[test]
fn quadratic_and_nonlinear_models_are_explained_too() {
    model! {
        mod curved;
        param floor = 3;
        var x >= 0;
        var y >= 0;
        var z >= 0;
        minimize cost.. sqr(x) + sqr(z);
        innocent.. z <= 7;
        disc.. sqr(x) + sqr(y) <= 1;
        far.. x + y >= floor;
        near.. x + y <= 10;
    }
    let mut data = curved::Data::default();
    let why = conflict(data.solve());
    assert_eq!(why.cause(), Cause::Nonlinear);
    assert_eq!(
        Vec::from_iter(why.conditions().iter().map(|c| &c.name)),
        ["disc", "far"]
    );
    data.floor = 11.0;
    assert_eq!(
        algebra(&conflict(data.solve())),
        ["x + y >= 11", "x + y <= 10"]
    );
}

#[test]
fn buying_to_sell_runs_away_17_2_5() -> Result<()> {
    model! {
        mod arbitrage;
        param big = inf;
        param big_total = inf;
        var x1 >= 0;
        var x2 >= 0;
        var x3 >= 0;
        maximize profit.. 3 * x1 - x2 + x3;
        balance.. x1 - x2 == 0;
        limit.. x3 <= 5;
        large_bound.. x1 <= big;
        large_total.. x1 + x2 + x3 <= big_total;
    }
    let mut data = arbitrage::Data::default();
    let why = runaway(data.solve());
    assert_eq!(
        Vec::from_iter(why.variables().iter().map(|v| &v.name)),
        ["x1", "x2"]
    );
    assert_close(
        Vec::from_iter(why.variables().iter().map(|v| v.rate)),
        [1.0, 1.0],
    );
    assert_says(
        &why,
        &["unbounded", "profit rises by 2", "x1  +1", "x2  +1"],
    );
    data.big = 1e5;
    let solution = data.solve()?;
    assert_close(solution.column_levels(), [1e5, 1e5, 5.0]);
    assert_close(solution.row_marginals(), [1.0, 1.0, 2.0, 0.0]);
    (data.big, data.big_total) = (INF, 1e5);
    assert_close(data.solve()?.row_marginals(), [2.0, 0.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn a_ray_names_nothing_innocent_in_any_class() -> Result<()> {
    for class in ["interior", "integer", "quadratic"] {
        let mut builder = Problem::builder(Sense::Minimize);
        let buy = builder.column("buy", 1.0, 0.0..);
        let sell = builder.column("sell", -3.0, 0.0..);
        let idle = builder.column("idle", 0.0, 0.0..);
        let risky = builder.column("risky", -1.0, 0.0..=4.0);
        builder.row("stock", 0.0..=0.0, [(sell, 2.0), (buy, -1.0)]);
        builder.row("floor", 1.0.., [(idle, 1.0), (risky, 1.0)]);
        let mut options = Options::default();
        match class {
            "interior" => options = options.method(Method::InteriorPoint),
            "integer" => _ = builder.integer(sell),
            _ => _ = builder.product(risky, risky, 1.0),
        }
        let why = runaway(builder.build()?.solve_with(&options));
        assert_close(
            Vec::from_iter(why.variables().iter().map(|v| v.rate)),
            [1.0, 0.5],
        );
        assert_close([why.objective_rate().unwrap()], [-0.5]);
    }
    Ok(())
}
