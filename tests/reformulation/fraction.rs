//! Objectives that are ratios.

use amp_core::{Error, model};

use crate::{all_close, all_within, close, dot, draw, lattice, matches_enumeration, refused};

model! {
    mod book: lp;
    set i = {r1, r2};
    set j = {x1, x2};
    param c(j) = {x1: 1.8, x2: 1.7};
    param d(j) = {x1: 4, x2: 4.1};
    param a(i, j) = {(r1, x1): 1.5, (r1, x2): 1, (r2, x1): 3, (r2, x2): 4};
    param b(i) = {r1: 6, r2: 20};
    var x(j) >= 0;
    maximize ratio.. sum(j, c(j) * x(j)) / (10 + sum(j, d(j) * x(j)));
    limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
}

/// 09-fraction. The book multiplies the marginals by the denominator, where it should divide.
#[test]
fn levels_and_marginals_are_transformed_back() -> amp_core::Result<()> {
    let solution = book::Data::default().solve()?;
    close(solution.objective(), 0.28991597);
    all_close(solution.x.level.iter(), &[1.3333333, 4.0]);
    all_close(solution.limit.level.iter(), &[6.0, 20.0]);
    all_within(
        1e-9,
        solution.limit.marginal.iter(),
        &[0.010791081, 0.0013306793],
    );
    all_within(1e-12, solution.x.marginal.iter(), &[0.0, 0.0]);
    Ok(())
}

model! {
    mod line;
    param above = 1; param slope = 2; param below = 1; param rate = 1; param least = 0; param most = 4; param floor = -inf;
    var x >= least, <= most;
    maximize ratio.. 10 + (above + slope * x) / (below + rate * x);
    enough.. x >= floor;
}

fn line(edit: impl FnOnce(&mut line::Data)) -> amp_core::Result<line::Solution> {
    let mut data = line::Data::default();
    edit(&mut data);
    data.solve()
}

#[test]
fn a_bound_has_the_slope_of_the_ratio() -> amp_core::Result<()> {
    for most in [4.0, 1e5] {
        let solution = line(|data| data.most = most)?;
        close(
            solution.objective(),
            10.0 + (1.0 + 2.0 * most) / (1.0 + most),
        );
        close(solution.x.level, most);
        close(solution.x.marginal * (1.0 + most).powi(2), 1.0);
    }
    let negative = line(|data| (data.below, data.rate, data.floor) = (-1.0, -1.0, 1.0))?;
    close(negative.objective(), 8.5);
    close(negative.enough.marginal, -0.25);
    Ok(())
}

#[test]
fn what_has_no_optimum_is_reported() -> amp_core::Result<()> {
    refused(
        line(|data| data.least = -1.0),
        &["denominator of ratio", "vanish"],
    );
    refused(
        line(|data| data.least = -3.0),
        &["denominator of ratio", "change sign"],
    );
    refused(
        line(|data| data.most = f64::INFINITY),
        &["not attained", "approaches 12"],
    );
    assert!(matches!(
        line(|data| data.floor = 5.0),
        Err(Error::Infeasible(_))
    ));
    // Here the endless ray is as good as any point, so the optimum is attained.
    close(
        line(|data| (data.above, data.most) = (2.0, f64::INFINITY))?.objective(),
        12.0,
    );
    Ok(())
}

model! {
    mod endless: lp;
    var x >= 0;
    var y >= 1, <= 2;
    maximize ratio.. x / y;
}

#[test]
fn an_unbounded_ratio_is_called_so() {
    assert!(matches!(
        endless::Data::default().solve(),
        Err(Error::Unbounded(_))
    ));
}

model! {
    mod whole: mip;
    set j = 1..=3;
    param c(j); param d(j); param a(j); param b;
    var x(j) integer >= 0, <= 3;
    minimize ratio.. (sum(j, c(j) * x(j)) + abs(x(1) - 2)) / (1 + sum(j, d(j) * x(j)));
    row.. sum(j, a(j) * x(j)) >= b;
}

#[test]
fn integer_ratios_agree_with_enumeration() {
    for seed in 0..40 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (c, d, a, [b]) = (
            draw::<3>(random, 9),
            draw::<3>(random, 5).map(f64::abs),
            draw::<3>(random, 4),
            draw(random, 9),
        );
        let mut data = whole::Data::default();
        data.c.fill(|j| c[j.index()]);
        data.d.fill(|j| d[j.index()]);
        data.a.fill(|j| a[j.index()]);
        data.b = b;
        let values = lattice::<3>(3, 0.0)
            .filter(|x| dot(&a, x) >= b)
            .map(|x| (dot(&c, &x) + (x[0] - 2.0).abs()) / (1.0 + dot(&d, &x)));
        matches_enumeration(
            data.solve().map(|solution| solution.objective()),
            values,
            seed,
        );
    }
}

model! {
    mod throughput: lp;
    var x >= 1, <= 6;
    var y >= 1, <= 2;
    maximize rate.. (x + y) / max(x, 3 * y);
}

#[test]
fn a_maximum_in_the_denominator_is_on_its_convex_side() -> amp_core::Result<()> {
    close(throughput::Data::default().solve()?.objective(), 4.0 / 3.0);
    Ok(())
}
