//! Functions on grids, and their refinement.

use amp_core::analysis::Grid;
use amp_core::{Status, model};

use crate::{all_close, all_within, close, refused, within};

fn weights(grid: &Grid) -> impl Iterator<Item = ((), f64)> {
    grid.points.iter().map(|point| ((), point.weight))
}

fn marginals(grid: &Grid) -> impl Iterator<Item = ((), f64)> {
    grid.points.iter().map(|point| ((), point.marginal))
}

model! {
    mod objective: lp;
    param last = 6;
    param count = 6;
    var x >= 0;
    var y >= 0;
    var z >= 0;
    maximize profit.. (4 - 0.25 * x) * x - (1 + 0.25 * z) * z;
    output.. x - 3 * y <= 0;
    input.. 2 * y - z <= 0;
    grid x = even(1, last, count);
    grid z = {1, 2, 3, 4, 5, 6};
}

/// 09-separable-objective.
#[test]
fn a_separable_objective() -> amp_core::Result<()> {
    let instance = objective::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 7.625);
    all_close(
        solution.column_levels()[..3].iter().copied().enumerate(),
        &[4.5, 1.5, 3.0],
    );
    all_close(
        solution.row_marginals()[..2].iter().copied().enumerate(),
        &[1.75, 2.625],
    );
    let approximation = solution.approximation();
    let (x, z) = (
        approximation.grid("x").unwrap(),
        approximation.grid("z").unwrap(),
    );
    all_close(weights(x), &[0.0, 0.0, 0.0, 0.5, 0.5, 0.0]);
    all_close(weights(z), &[0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    all_close(marginals(x), &[-3.0, -1.5, -0.5, 0.0, 0.0, -0.5]);
    all_close(marginals(z), &[-1.25, -0.375, 0.0, -0.125, -0.75, -1.875]);
    close(x.convexity_marginal.unwrap(), 5.0);
    close(z.convexity_marginal.unwrap(), 2.625);
    close(x.functions[0].interpolated, 12.875);
    close(x.functions[0].exact, 12.9375);
    close(approximation.largest_error(), 0.0625);
    assert_eq!(approximation.warnings().count(), 0);

    let refined = instance.refine(1e-5)?;
    assert_eq!(refined.status(), Status::Optimal);
    within(1e-8, refined.objective(), 100.0 / 13.0);
    all_within(
        1e-4,
        refined.column_levels()[..3].iter().copied().enumerate(),
        &[4.6153846, 1.5384615, 3.0769231],
    );
    all_within(
        1e-4,
        refined.row_marginals()[..2].iter().copied().enumerate(),
        &[1.6923077, 2.5384615],
    );
    Ok(())
}

#[test]
fn the_edge_of_a_grid_is_flagged_and_refinement_passes_it() -> amp_core::Result<()> {
    let mut data = objective::Data {
        last: 3.0,
        ..Default::default()
    };
    let solution = data.solve()?;
    assert_eq!(solution.approximation().grid("x").unwrap().on_edge, ["x"]);
    assert!(
        solution
            .to_string()
            .contains("x is on the edge of its grid")
    );
    let refined = data.build()?.refine(1e-5)?;
    within(1e-4, refined.x.level, 4.6153846);
    assert_eq!(refined.approximation().warnings().count(), 0);
    refused(data.build()?.refine(0.0), &["tolerance"]);
    data.count = 2.5;
    refused(
        data.build(),
        &["grids.rs:", "in x", "whole number of points"],
    );
    Ok(())
}

model! {
    mod constraint: lp;
    set k = 0..=5;
    var x >= 0;
    var y >= 0;
    maximize profit.. 3 * x - 3 * y;
    balance.. x - (20 + 2 * y - 0.2 * y^2) <= 0;
    grid y = each(k, val(k));
}

/// 09-separable-constraint. The book's convexity marginal of 63.6 includes the constant 20, at 3 a unit.
#[test]
fn a_separable_constraint() -> amp_core::Result<()> {
    let instance = constraint::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 63.6);
    close(solution.balance.marginal, 3.0);
    let grid = &solution.approximation().grids[0];
    close(grid.convexity_marginal.unwrap() + 20.0 * 3.0, 63.6);
    all_close(marginals(grid), &[-3.6, -1.2, 0.0, 0.0, -1.2, -3.6]);

    let refined = instance.refine(1e-5)?;
    all_within(
        1e-4,
        [
            refined.objective(),
            refined.x.level,
            refined.y.level,
            refined.balance.marginal,
        ]
        .into_iter()
        .enumerate(),
        &[63.75, 23.75, 2.5, 3.0],
    );
    Ok(())
}

model! {
    mod s_curve;
    param cap = 14;
    var x >= 0;
    maximize value.. x^2 * (60 - x) / 100;
    limit.. x <= cap;
    grid x = even(0, 40, 5);
}

model! {
    mod s_curve_lp: lp;
    var x >= 0;
    maximize value.. x^2 * (60 - x) / 100;
    grid x = even(0, 40, 5);
}

/// sep-nonconcave.
#[test]
fn a_bent_function_keeps_its_weights_adjacent() -> amp_core::Result<()> {
    let instance = s_curve::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 94.0);
    all_close(
        weights(&solution.approximation().grids[0]),
        &[0.0, 0.6, 0.4, 0.0, 0.0],
    );
    close(
        instance
            .solve_with(&amp_core::Options::default().relax(true))?
            .objective(),
        126.0,
    );

    let refined = instance.refine(1e-5)?;
    assert_eq!(refined.status(), Status::LocallyOptimal);
    all_within(
        1e-4,
        [refined.objective(), refined.x.level, refined.limit.marginal]
            .into_iter()
            .enumerate(),
        &[90.16, 14.0, 10.92],
    );
    refused(
        s_curve_lp::Data::default().build(),
        &["the function of x in value", "declared `lp`"],
    );
    Ok(())
}

model! {
    mod wave;
    param at; param count; param sign;
    var x;
    var y;
    minimize height.. sign * y;
    curve.. y == sin(x);
    pin.. x == at;
    grid x = even(0, 12, count);
}

#[test]
fn an_equality_is_interpolated_on_every_interval() -> amp_core::Result<()> {
    for count in [2, 3, 4, 6, 7, 13] {
        let width = 12.0 / f64::from(count - 1);
        for (interval, sign) in
            (0..count - 1).flat_map(|interval| [(interval, 1.0), (interval, -1.0)])
        {
            let (mut data, left) = (wave::Data::default(), width * f64::from(interval));
            (data.at, data.count, data.sign) = (left + 0.25 * width, f64::from(count), sign);
            close(
                data.solve()?.y.level,
                0.75 * left.sin() + 0.25 * (left + width).sin(),
            );
        }
    }
    Ok(())
}

model! {
    mod trade: lp;
    set r = {us, europe, japan};
    set s(r) = {us, europe};
    param demand_intercept(r) = {us: 150, europe: 155, japan: 160};
    param supply_intercept(s) = {us: 25, europe: 35};
    param freight(s, r) = {(us, europe): 3, (us, japan): 4, (europe, us): 3, (europe, japan): 5};
    var qd(r) >= 0;
    var qs(s) >= 0;
    var ship(s, r) >= 0;
    maximize welfare.. sum(r, demand_intercept(r) * qd(r) - 0.5 * qd(r)^2) - sum(s, supply_intercept(s) * qs(s) + 0.5 * qs(s)^2)
        - sum((s, r), freight(s, r) * ship(s, r));
    demand(r).. qd(r) <= sum(s, ship(s, r));
    supply(s).. sum(r, ship(s, r)) <= qs(s);
    grid qd(r) = even(0, 100, 21);
    grid qs(s) = even(0, 120, 21);
}

/// sep-spatial-equilibrium.
#[test]
fn convexity_marginals_are_surpluses() -> amp_core::Result<()> {
    let surpluses = |solution: &trade::Solution| {
        solution
            .approximation()
            .grids
            .into_iter()
            .map(|grid| ((), grid.convexity_marginal.unwrap()))
    };
    let instance = trade::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 9186.5);
    all_close(solution.qd.level.iter(), &[45.0, 50.0, 50.0]);
    all_close(solution.qs.level.iter(), &[78.0, 67.0]);
    all_close(
        solution.ship.level.iter(),
        &[45.0, 0.0, 33.0, 0.0, 50.0, 17.0],
    );
    all_close(
        solution.ship.marginal.iter(),
        &[0.0, -4.0, 0.0, -2.0, 0.0, 0.0],
    );
    all_close(solution.demand.marginal.iter(), &[105.0, 104.0, 109.0]);
    all_close(solution.supply.marginal.iter(), &[105.0, 104.0]);
    all_close(
        surpluses(&solution),
        &[1012.5, 1300.0, 1300.0, 3198.0, 2376.0],
    );

    let refined = instance.refine(1e-5)?;
    within(1e-8, refined.objective(), 9193.6);
    all_within(1e-4, refined.qd.level.iter(), &[45.4, 51.4, 51.4]);
    all_within(1e-4, refined.qs.level.iter(), &[79.6, 68.6]);
    all_within(
        1e-4,
        refined.ship.level.iter(),
        &[45.4, 0.0, 34.2, 0.0, 51.4, 17.2],
    );
    all_within(1e-4, refined.demand.marginal.iter(), &[104.6, 103.6, 108.6]);
    all_within(
        1e-4,
        surpluses(&refined),
        &[1030.58, 1320.98, 1320.98, 3168.08, 2352.98],
    );
    Ok(())
}

model! {
    mod ration: lp;
    param nem = 6.89;
    param neg = 5.06;
    param first = 0.075;
    var feed >= 0;
    var share;
    minimize cost.. feed;
    maintenance.. nem / share <= 1.8 * feed;
    gain.. neg / (1 - share) <= 1.2 * feed;
    grid share = even(first, 0.925, 25);
}

/// sep-net-energy, which gives the columns of the weights and no feeds.
#[test]
fn two_rows_share_one_set_of_weights() -> amp_core::Result<()> {
    let runs = [
        (
            6.89,
            5.06,
            [91.866667, 62.4, 13.78, 7.7451991, 7.4486486],
            [5.4702703, 5.6880562, 10.12, 45.826415, 67.466667],
        ),
        (
            6.887,
            5.0595,
            [91.826667, 62.37283, 13.774, 7.7418267, 7.4454054],
            [5.4697297, 5.6874941, 10.119, 45.821887, 67.46],
        ),
    ];
    let mut data = ration::Data::default();
    for (nem, neg, maintenance, gain) in runs {
        (data.nem, data.neg) = (nem, neg);
        let instance = data.build()?;
        assert_eq!(instance.columns(), 2 + 25);
        let row = |row: usize| {
            [0, 1, 12, 23, 24]
                .map(|point| ((), *instance.matrix().get(row, 2 + point).unwrap()))
                .into_iter()
        };
        all_close(row(0), &maintenance);
        all_close(row(1), &gain);
        within(
            1e-5,
            instance.refine(1e-5)?.objective(),
            nem / 1.8 + neg / 1.2,
        );
    }
    data.first = 0.0;
    refused(
        data.build(),
        &[
            "the function of share in maintenance",
            "undefined at the grid point 0",
        ],
    );
    Ok(())
}

model! {
    mod surface;
    set j = {a, b};
    param twist = 1;
    param gridded(j) = {a: 1, b: 1};
    var x(j) >= 0, <= 4;
    minimize loss.. sqr(x("a") - 1.3) + sqr(x("b") - 2.1) + twist * x("a") * x("b");
    row.. x("a") + x("b") == 3.3;
    grid x(j)$gridded(j) = even(0, 4, 5);
}

#[test]
fn a_grid_over_two_variables() -> amp_core::Result<()> {
    let mut data = surface::Data::default();
    let instance = data.build()?;
    assert!(
        instance.integers().is_empty(),
        "the terms are convex together"
    );
    assert_eq!(instance.solve()?.approximation().grids[0].points.len(), 25);
    all_within(1e-4, instance.refine(1e-5)?.x.level.iter(), &[0.85, 2.45]);

    // A saddle, though convex along the row.
    data.twist = -3.0;
    let instance = data.build()?;
    assert!(!instance.integers().is_empty());
    let used: Vec<_> = instance
        .solve()?
        .approximation()
        .grids
        .remove(0)
        .points
        .into_iter()
        .filter(|point| point.weight > 1e-9)
        .collect();
    assert!(
        used.len() <= 3
            && used
                .iter()
                .all(|point| (1.0..=2.0).contains(&point.at[0])
                    && (1.0..=2.0).contains(&point.at[1])),
        "{used:?}"
    );
    all_within(1e-3, instance.refine(1e-3)?.x.level.iter(), &[1.49, 1.81]);

    data.gridded[surface::J::B] = 0.0;
    refused(data.build(), &["in loss", "Give x(b) a grid"]);
    Ok(())
}

model! {
    mod ends: lp;
    var dear >= 0;
    var cheap >= 0, <= 2;
    minimize cost.. sqr(dear + 1) + sqr(cheap - 5);
    grid dear = {0, 1, 2};
    grid cheap = {0, 1, 2};
}

#[test]
fn a_bound_at_the_end_of_a_grid_keeps_its_marginal() -> amp_core::Result<()> {
    let instance = ends::Data::default().build()?;
    let solution = instance.solve()?;
    all_close(
        [solution.dear.marginal, solution.cheap.marginal]
            .into_iter()
            .enumerate(),
        &[3.0, -7.0],
    );
    assert_eq!(solution.approximation().warnings().count(), 0);
    let refined = instance.refine(1e-5)?;
    all_within(
        1e-4,
        [refined.dear.marginal, refined.cheap.marginal]
            .into_iter()
            .enumerate(),
        &[2.0, -6.0],
    );
    Ok(())
}

model! {
    mod valley;
    var x;
    var y;
    minimize loss.. sqr(x - 1.234) + 100 * sqr(y - 0.37 * x - 0.2);
    grid x = even(-5, 5, 5);
    grid y = even(-5, 5, 5);
}

#[test]
fn refinement_follows_a_narrow_valley() -> amp_core::Result<()> {
    let refined = valley::Data::default().build()?.refine(1e-4)?;
    assert_eq!(refined.status(), Status::Optimal);
    within(1e-4, refined.x.level, 1.234);
    within(1e-4, refined.y.level, 0.65658);
    Ok(())
}

model! {
    mod endless;
    var x >= 0;
    maximize gain.. sqrt(x);
    grid x = {0, 1, 2};
}

#[test]
fn a_grid_that_keeps_growing_is_not_called_optimal() -> amp_core::Result<()> {
    let refined = endless::Data::default().build()?.refine(1e-4)?;
    assert!(matches!(refined.status(), Status::Feasible(_)));
    assert_eq!(refined.approximation().warnings().count(), 1);
    Ok(())
}
