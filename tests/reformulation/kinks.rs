//! `abs`, `min`, `max` and `piecewise`.

use amp_core::model;

use crate::{all_close, close, dot, draw, lattice, matches_enumeration, refused, within};

model! {
    mod regression: lp;
    set i = {o1, o2, o3, o4, o5, o6};
    set j = {intercept, oranges, juice};
    param price(i) = {o1: 10, o2: 5, o3: 4, o4: 2, o5: 6, o6: 9};
    param x(i, j) = table {
            intercept oranges juice;
        o1: 1  8 5;
        o2: 1  9 1;
        o3: 1 10 9;
        o4: 1 13 8;
        o5: 1 15 2;
        o6: 1 17 3;
    };
    param signed = 0;
    var b(j);
    b.up("oranges")$signed = 0;
    b.lo("juice")$signed = 0;
    minimize total_error.. sum(i, abs(price(i) - sum(j, x(i, j) * b(j))));
    minimize largest_error.. smax(i, abs(price(i) - sum(j, x(i, j) * b(j))));
    report residual(i) = price(i) - sum(j, x(i, j) * b.l(j));
}

/// 09-absolute-deviation.
#[test]
fn least_absolute_deviations() -> amp_core::Result<()> {
    let instance = regression::Data::default().build()?;
    assert!(instance.integers().is_empty());
    let solution = instance.solve()?;
    close(solution.objective(), 11.276596);
    all_close(
        solution.b.level.iter(),
        &[3.4255319, 0.19148936, -0.14893617],
    );
    all_close(
        solution.residual.iter(),
        &[5.787234, 0.0, 0.0, -2.7234043, 0.0, 2.7659574],
    );
    Ok(())
}

/// 09-largest-deviation.
#[test]
fn least_largest_deviation() -> amp_core::Result<()> {
    let data = regression::Data {
        signed: 1.0,
        ..Default::default()
    };
    let solution = data
        .build()?
        .objectives()?
        .solve(regression::Objective::LargestError)?;
    close(solution.objective(), 3.7222222);
    all_close(solution.b.level.iter(), &[7.1666667, -0.11111111, 0.0]);
    all_close(solution.b.marginal.iter(), &[0.0, 0.0, 2.0555556]);
    Ok(())
}

model! {
    mod bare: lp;
    set i = {o1, o2};
    set k = 1..=3;
    param y(i) = {o1: 4, o2: -6};
    param z(k) = {1: -3, 2: 2, 3: 7};
    var e(i);
    var f(k);
    minimize total.. sum(i, abs(e(i)));
    minimize worst.. smax(k, abs(f(k)));
    split(i).. e(i) == y(i);
    given(k).. f(k) == z(k);
    roomy.. 0 <= abs(e("o1") - 5) + max(-e("o2"), 2) <= 100;
}

/// 09-bare-deviations.
#[test]
fn bare_deviations() -> amp_core::Result<()> {
    let instance = bare::Data::default().build()?;
    let solution = instance.solve()?;
    close(solution.objective(), 10.0);
    all_close(solution.split.marginal.iter(), &[1.0, -1.0]);
    // The row is slack, so its helpers are free to overstate it.
    close(solution.roomy.level, 7.0);
    let solution = instance.objectives()?.solve(bare::Objective::Worst)?;
    close(solution.objective(), 7.0);
    all_close(solution.given.marginal.iter(), &[0.0, 0.0, 1.0]);
    Ok(())
}

model! {
    mod nested;
    set j = 1..=2;
    set k = 1..=7;
    set p = 1..=5;
    param c(k); param height(p); param limit; param low;
    var x(j) integer >= low, <= low + 6;
    minimize total.. c(1) * abs(x(1) - x(2)) + c(2) * max(x(1), 2 * x(2) - 1, 1) + c(3) * smin(j, ord(j) * x(j))
        + c(4) * abs(abs(x(1)) - 2) + c(5) * max(min(x(1), -x(2)), abs(x(2) + 1) - 3)
        + c(6) * piecewise(x(1) + min(x(2), 0), each(p, (2 * ord(p) - 6, height(p)))) + c(7) * x(2);
    ring.. limit <= abs(x(1) + 1) + max(x(2), -x(2)) <= limit + 2;
}

#[test]
fn both_sides_agree_with_enumeration() {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (c, height, [limit, shift]) =
            (draw::<7>(random, 3), draw::<5>(random, 4), draw(random, 4));
        let mut data = nested::Data::default();
        data.c.fill(|k| c[k.index()]);
        data.height.fill(|p| height[p.index()]);
        (data.limit, data.low) = (limit + 2.0, shift - 3.0);
        let lines = |x: f64| {
            let piece = ((x + 4.0) / 2.0).floor().clamp(0.0, 3.0);
            height[piece as usize]
                + (height[piece as usize + 1] - height[piece as usize]) * ((x + 4.0) / 2.0 - piece)
        };
        let feasible = lattice::<2>(6, data.low).filter(|[x, y]| {
            (data.limit..=data.limit + 2.0).contains(&((x + 1.0).abs() + y.abs()))
        });
        let values = feasible.map(|[x, y]| {
            dot(
                &c,
                &[
                    (x - y).abs(),
                    x.max(2.0 * y - 1.0).max(1.0),
                    x.min(2.0 * y),
                    (x.abs() - 2.0).abs(),
                    x.min(-y).max((y + 1.0).abs() - 3.0),
                    lines(x + y.min(0.0)),
                    y,
                ],
            )
        });
        matches_enumeration(
            data.solve().map(|solution| solution.objective()),
            values,
            seed,
        );
    }
}

model! {
    mod declared_lp: lp;
    set i = {a, b};
    param weight(i) = {a: 1, b: 1};
    var x(i) >= -3, <= 5;
    maximize total.. sum(i, x(i));
    near(i).. weight(i) * abs(x(i) - 1) <= 2;
}

model! {
    mod undeclared;
    param most = 5;
    var x >= -3, <= most;
    maximize distance.. abs(x - 2);
}

#[test]
fn the_data_decide_the_side() -> amp_core::Result<()> {
    let mut data = declared_lp::Data::default();
    close(data.solve()?.objective(), 6.0);
    data.weight[declared_lp::I::B] = -1.0;
    refused(
        data.build(),
        &["`abs` in near(b)", "declared `lp`", "kinks.rs:"],
    );

    let mut data = undeclared::Data::default();
    close(data.solve()?.x.level, -3.0);
    data.most = f64::INFINITY;
    refused(data.build(), &["`abs` in distance", "an upper bound on x"]);
    data.most = 2.0;
    assert!(
        data.build()?.integers().is_empty(),
        "the bounds settle the sign"
    );
    Ok(())
}

model! {
    mod tariff: lp;
    param price = 2.5;
    var power >= 0, <= 300;
    maximize profit.. price * power - piecewise(power, (0, 0), (100, 100), (150, 200), (200, 350));
}

#[test]
fn a_convex_tariff_is_an_lp_and_its_last_piece_carries_on() -> amp_core::Result<()> {
    let mut data = tariff::Data::default();
    close(data.solve()?.objective(), 175.0);
    data.price = 4.0;
    let solution = data.solve()?;
    close(solution.objective(), 550.0);
    close(solution.power.marginal, 1.0);
    Ok(())
}

model! {
    mod hinge;
    var x;
    minimize loss.. sqr(max(0, 3 - x)) + abs(x);
}

#[test]
fn a_kink_inside_a_square_leaves_a_qp() -> amp_core::Result<()> {
    let solution = hinge::Data::default().solve()?;
    close(solution.objective(), 2.75);
    within(1e-4, solution.x.level, 2.5);
    Ok(())
}
