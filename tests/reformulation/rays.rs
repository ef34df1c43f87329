//! Homogeneous functions on rays and steps.

use amp_core::model;

use crate::{all_close, all_within, close, refused, within};

model! {
    mod constant_returns: lp;
    set j = {y1, y2};
    set u = {ray1, ray2, ray3};
    param price = 4;
    param cost(j) = {y1: 20, y2: 100};
    param share(j) = {y1: 0.75, y2: 0.25};
    param mix(u, j) = table { y1 y2; ray1: 1 4; ray2: 8 8; ray3: 4 1; };
    param least = 0;
    var x;
    var y(j) >= 0;
    y.up("y1") = 50;
    y.lo("y1") = least;
    maximize profit.. price * x - sum(j, cost(j) * y(j));
    balance.. x == 21 * prod(j, y(j)^share(j));
    rays y(j) = each(u, mix(u, j));
}

/// 09-homogeneous-degree-one.
#[test]
fn rays_stand_for_constant_returns() -> amp_core::Result<()> {
    let instance = constant_returns::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 719.84848);
    close(solution.x.level, 742.46212);
    close(solution.balance.marginal, 4.0);
    all_close(solution.y.level.iter(), &[50.0, 12.5]);
    all_close(solution.y.marginal.iter(), &[14.39697, 0.0]);
    let grid = &solution.approximation().grids[0];
    all_close(
        grid.points.iter().map(|ray| ((), ray.weight)),
        &[0.0, 0.0, 12.5],
    );
    all_close(
        grid.points.iter().map(|ray| ((), ray.marginal)),
        &[-315.60303, -403.17576, 0.0],
    );
    assert_eq!(
        (grid.convexity_marginal, &grid.on_edge[..]),
        (None, &["y(y2)".to_string()][..])
    );

    let refined = instance.refine(1e-5)?;
    within(1e-7, refined.objective(), 872.33542);
    within(1e-4, refined.x.level, 624.11181);
    all_within(1e-4, refined.y.level.iter(), &[50.0, 6.2411181]);
    all_within(1e-4, refined.y.marginal.iter(), &[17.446708, 0.0]);
    Ok(())
}

/// 09-homogeneous-degree-one, with the rounded outputs of table 9.7. They come from no function,
/// so the rays are written out.
#[test]
fn rays_with_tabled_outputs() -> amp_core::Result<()> {
    model! {
        mod tabled: lp;
        set j = {y1, y2};
        set u = {ray1, ray2, ray3};
        param cost(j) = {y1: 20, y2: 100};
        param mix(u, j) = table { y1 y2; ray1: 1 4; ray2: 8 8; ray3: 4 1; };
        param output(u) = {ray1: 29.7, ray2: 168, ray3: 59.4};
        var w(u) >= 0;
        var y(j) >= 0;
        y.up("y1") = 50;
        maximize profit.. 4 * sum(u, output(u) * w(u)) - sum(j, cost(j) * y(j));
        usage(j).. sum(u, mix(u, j) * w(u)) == y(j);
    }
    let solution = tabled::Data::default().solve()?;
    close(solution.objective(), 720.0);
    all_close(solution.w.level.iter(), &[0.0, 0.0, 12.5]);
    all_close(solution.w.marginal.iter(), &[-315.6, -403.2, 0.0]);
    all_close(solution.usage.marginal.iter(), &[34.4, 100.0]);
    Ok(())
}

#[test]
fn refinement_finds_a_ray_that_pays_where_none_did() -> amp_core::Result<()> {
    let data = constant_returns::Data {
        price: 2.8,
        ..Default::default()
    };
    close(data.solve()?.objective(), 0.0);
    let ratio = (2.8 * 21.0 * 0.25 / 100.0_f64).powf(4.0 / 3.0);
    within(
        1e-6,
        data.build()?.refine(1e-5)?.objective(),
        50.0 * (300.0 * ratio - 20.0),
    );
    Ok(())
}

#[test]
fn rays_refuse_what_they_would_misstate() {
    let mut data = constant_returns::Data::default();
    (data.price, data.least) = (-40.0, 10.0);
    refused(data.solve(), &["in balance", "convex side", "`grid`"]);
    data.share[constant_returns::J::Y1] = 0.5;
    refused(
        data.build(),
        &["y(y1), y(y2) in balance", "not homogeneous of degree one"],
    );
}

model! {
    mod decreasing_returns: lp;
    set j = {y1, y2};
    set u = {ray1, ray2, ray3};
    set s = {s1, s2, s3, s4};
    param share(j) = {y1: 0.5, y2: 0.25};
    param mix(u, j) = table { y1 y2; ray1: 1 1; ray2: 2 1; ray3: 1 2; };
    param length(u, s) = table { s1 s2 s3 s4; ray1: 1 4 6 10; ray2: 1 2 3 5; ray3: 1 4 6 10; };
    param common = 0;
    var x >= 0;
    var y(j) >= 0;
    y.up("y1") = 10;
    maximize profit.. 0.5 * x - sum(j, 2 * y(j));
    balance.. x == 21 * prod(j, y(j)^share(j));
    steps y(j) = each((u, s), length(u, s) * mix(u, j));
    rays y(j)$common = each(u, mix(u, j));
    steps y(j)$common = {1, 2, 5};
}

/// 09-homogeneous-below-one.
#[test]
fn steps_stand_for_decreasing_returns() -> amp_core::Result<()> {
    let mut data = decreasing_returns::Data::default();
    for (common, points) in [(0.0, 13), (1.0, 10)] {
        data.common = common;
        let instance = data.build()?;
        let solution = instance.solve()?;
        close(solution.objective(), 19.651434);
        close(solution.x.level, 99.302869);
        close(solution.balance.marginal, 0.5);
        all_close(solution.y.level.iter(), &[10.0, 5.0]);
        let grid = &solution.approximation().grids[0];
        assert_eq!(grid.points.len(), points);
        close(
            grid.points
                .iter()
                .find(|point| point.at == [10.0, 5.0])
                .unwrap()
                .weight,
            1.0,
        );

        let refined = instance.refine(1e-5)?;
        within(1e-7, refined.objective(), 20.020607);
        within(1e-4, refined.x.level, 106.72162);
        all_within(1e-4, refined.y.level.iter(), &[10.0, 6.6701011]);
        all_within(1e-4, refined.y.marginal.iter(), &[0.66804044, 0.0]);
    }
    Ok(())
}

model! {
    mod budget: lp;
    set j = 1..=3;
    set u = 1..=4;
    param share(j); param price(j); param degree; param gridded;
    var x(j) >= 0;
    maximize output.. prod(j, x(j)^(degree * share(j)));
    spend.. sum(j, price(j) * x(j)) <= 100;
    rays x(j) = each(u, 1 + 2$(ord(u) == ord(j)));
    steps x(j)$(degree < 1) = {1, 5, 20};
    grid x(j)$gridded = even(0, 100, 3);
}

/// Whatever its degree, a Cobb-Douglas function has each input take its share of the budget.
#[test]
fn refinement_finds_the_best_mix_of_three_inputs() -> amp_core::Result<()> {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let parts = [(); 3].map(|()| 0.2 + random.f64());
        let mut data = budget::Data::default();
        data.share
            .fill(|j| parts[j.index()] / parts.iter().sum::<f64>());
        data.price.fill(|_| 10f64.powf(2.0 * random.f64() - 1.0));
        (data.degree, data.gridded) = [(1.0, 0.0), (0.8, 0.0), (0.6, 1.0)][seed as usize % 3];
        let best: Vec<f64> = data
            .share
            .iter()
            .map(|(j, share)| 100.0 * share / data.price[j])
            .collect();
        all_within(
            1e-4,
            data.build()?
                .refine([1e-4, 1e-6][seed as usize % 2])?
                .x
                .level
                .iter(),
            &best,
        );
    }
    Ok(())
}
