//! Switched rows, products with binaries, gaps in a variable's range, and ordered sets.

use amp_core::model;

use crate::{all_close, close, dot, draw, lattice, matches_enumeration, refused};

model! {
    mod switches: mip;
    set j = 1..=3;
    set r = 1..=3;
    param cost(j); param toll(r); param a(r, j); param b(r); param count;
    var x(j) integer >= -2, <= 2;
    var z(r) binary;
    minimize total.. sum(j, cost(j) * x(j)) + sum(r, toll(r) * z(r));
    on.. sum(j, a(1, j) * x(j)) + 2 * z(1) <= b(1) if z(1);
    off.. sum(j, a(2, j) * x(j)) - 3 * z(2) >= b(2) if not z(2);
    exactly.. sum(j, a(3, j) * x(j)) == b(3) if z(3);
    some.. at_least(count, each(r, sum(j, a(r, j) * x(j)) >= b(r) + 1), -1 <= x(1) - x(2) <= 0);
    apart.. either(x(1) + 1 <= x(3), abs(x(1) - x(3)) >= 3);
}

#[test]
fn switched_rows_agree_with_enumeration() -> amp_core::Result<()> {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (cost, toll, b, a): ([f64; 3], [f64; 3], [f64; 3], [[f64; 3]; 3]) = (
            draw(random, 5),
            draw(random, 6),
            draw(random, 4),
            std::array::from_fn(|_| draw(random, 3)),
        );
        let mut data = switches::Data::default();
        data.cost.fill(|j| cost[j.index()]);
        data.toll.fill(|r| toll[r.index()]);
        data.b.fill(|r| b[r.index()]);
        data.a.fill(|(r, j)| a[r.index()][j.index()]);
        data.count = f64::from(random.u32(0..=4));
        let points = lattice::<3>(4, -2.0).flat_map(|x| lattice::<3>(1, 0.0).map(move |z| (x, z)));
        let feasible = points.filter(|(x, z)| {
            let row = a.map(|a| dot(&a, x));
            let holding = (0..3).filter(|&r| row[r] >= b[r] + 1.0).count()
                + usize::from((-1.0..=0.0).contains(&(x[0] - x[1])));
            (z[0] == 0.0 || row[0] + 2.0 <= b[0])
                && (z[1] == 1.0 || row[1] >= b[1])
                && (z[2] == 0.0 || row[2] == b[2])
                && holding as f64 >= data.count
                && (x[0] + 1.0 <= x[2] || (x[0] - x[2]).abs() >= 3.0)
        });
        matches_enumeration(
            data.solve().map(|solution| solution.objective()),
            feasible.map(|(x, z)| dot(&cost, &x) + dot(&toll, &z)),
            seed,
        );
    }
    Ok(())
}

model! {
    mod products;
    set j = 1..=3;
    set k = 1..=8;
    param c(k); param limit;
    var z(j) binary;
    var x integer >= -2, <= 3;
    minimize total.. c(1) * z(1) * z(2) + c(2) * prod(j, z(j)) + c(3) * z(3) * x + c(4) * (1 - z(1)) * (2 * x - 1)
        + c(5) * sqr(sum(j, z(j)) - 2) + c(6) * (z(3) - 2 * z(1) * z(2)) * x + c(7) * z(2) * abs(x) + c(8) * x;
    row.. z(3) * x + (z(1) - z(2)) * x <= limit;
}

#[test]
fn products_agree_with_enumeration() {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (c, [limit]) = (draw::<8>(random, 5), draw(random, 4));
        let mut data = products::Data::default();
        data.c.fill(|k| c[k.index()]);
        data.limit = limit;
        let points =
            lattice::<3>(1, 0.0).flat_map(|z| lattice::<1>(5, -2.0).map(move |[x]| (z, x)));
        let values = points
            .filter(|&([p, q, r], x)| (r + p - q) * x <= limit)
            .map(|([p, q, r], x)| {
                dot(
                    &c,
                    &[
                        p * q,
                        p * q * r,
                        r * x,
                        (1.0 - p) * (2.0 * x - 1.0),
                        (p + q + r - 2.0).powi(2),
                        (r - 2.0 * p * q) * x,
                        q * x.abs(),
                        x,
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
    mod gaps: mip;
    set j = 1..=4;
    param cost(j); param a(j); param b;
    var x(j) integer >= -1, <= 2;
    var lot integer semicontinuous >= 2, <= 4;
    var debt integer semicontinuous >= -4, <= -3;
    var size in {-2, 1, 4};
    minimize total.. sum(j, cost(j) * x(j)) + cost(1) * lot + cost(2) * debt + cost(3) * size;
    row.. sum(j, a(j) * x(j)) + lot + debt + size == b;
    neighbours.. sos2(each(j, x(j)));
    alone.. sos1(x(1), lot, debt);
}

#[test]
fn gaps_and_ordered_sets_agree_with_enumeration() {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (cost, a, [b]) = (draw::<4>(random, 5), draw::<4>(random, 3), draw(random, 9));
        let mut data = gaps::Data::default();
        data.cost.fill(|j| cost[j.index()]);
        data.a.fill(|j| a[j.index()]);
        data.b = b;
        let mut values = Vec::new();
        for x in
            lattice::<4>(3, -1.0).filter(|x| (0..4).all(|i| (i + 2..4).all(|j| x[i] * x[j] == 0.0)))
        {
            for [lot, debt, size] in lattice::<3>(8, -4.0) {
                let allowed = [0.0, 2.0, 3.0, 4.0].contains(&lot)
                    && [0.0, -3.0, -4.0].contains(&debt)
                    && [-2.0, 1.0, 4.0].contains(&size);
                if allowed
                    && [x[0], lot, debt]
                        .iter()
                        .filter(|&&member| member != 0.0)
                        .count()
                        <= 1
                    && dot(&a, &x) + lot + debt + size == b
                {
                    values.push(dot(&cost, &x) + dot(&cost, &[lot, debt, size]));
                }
            }
        }
        matches_enumeration(
            data.solve().map(|solution| solution.objective()),
            values.into_iter(),
            seed,
        );
    }
}

model! {
    mod plants;
    set plant = {north, south};
    param capacity(plant) = {north: 40, south: 70};
    param fine = 100;
    param demand = 0;
    var make(plant) >= 0, <= capacity(plant);
    var exempt(plant) binary;
    maximize profit.. sum(plant, 3 * make(plant) - fine * exempt(plant));
    quota(plant).. make(plant) <= 10 if not exempt(plant);
    served$demand.. sum(plant, make(plant)) >= demand;
}

#[test]
fn each_m_is_as_tight_as_the_bounds_allow() -> amp_core::Result<()> {
    let instance = plants::Data::default().build()?;
    assert_eq!((instance.rows(), instance.columns()), (2, 4));
    assert_eq!(
        (instance.matrix().get(0, 2), instance.matrix().get(1, 3)),
        (Some(&-30.0), Some(&-60.0))
    );
    Ok(())
}

#[test]
fn a_switched_row_reports_its_own_level_and_marginal() -> amp_core::Result<()> {
    let solution = plants::Data::default().solve()?;
    all_close(solution.quota.level.iter(), &[10.0, 70.0]);
    // South is exempt, so its capacity holds it, not its quota.
    all_close(solution.quota.marginal.iter(), &[3.0, 0.0]);
    all_close(solution.make.marginal.iter(), &[0.0, 3.0]);
    Ok(())
}

#[test]
fn a_missing_bound_is_named() {
    let mut data = plants::Data {
        demand: 5.0,
        ..Default::default()
    };
    for no_limit in [f64::INFINITY, 1e30] {
        data.capacity[plants::Plant::South] = no_limit;
        refused(
            data.build(),
            &["logic.rs:", "quota(south)", "an upper bound on make(south)"],
        );
    }
}

model! {
    mod curve;
    set k = 1..=5;
    param point(k) = 10 * (ord(k) - 1);
    var w(k) >= 0;
    maximize value.. sum(k, point(k)^2 * (60 - point(k)) / 100 * w(k));
    limit.. sum(k, point(k) * w(k)) <= 14;
    convex.. sum(k, w(k)) == 1;
    adjacent.. sos2(each(k, w(k)));
}

#[test]
fn rows_supply_a_missing_bound() -> amp_core::Result<()> {
    let solution = curve::Data::default().solve()?;
    close(solution.objective(), 94.0);
    all_close(solution.w.level.iter(), &[0.0, 0.6, 0.4, 0.0, 0.0]);
    Ok(())
}

#[test]
fn helpers_are_named_in_files_and_absent_from_results() -> amp_core::Result<()> {
    let instance = curve::Data::default().build()?;
    assert!(instance.column_names().find("adjacent.open_2").is_some());
    let folder = tempfile::tempdir().unwrap();
    for name in ["curve.lp", "curve.mps"] {
        let path = folder.path().join(name);
        instance.write(&path)?;
        assert!(
            std::fs::read_to_string(&path)
                .unwrap()
                .contains("adjacent.member_2")
        );
        close(amp_core::Problem::read(&path)?.solve()?.objective(), 94.0);
    }
    assert!(!instance.solve()?.to_string().contains("adjacent."));
    Ok(())
}

model! {
    mod lots;
    set size = {small, large};
    param litres(size) = {small: 2.5, large: 7};
    param most = 50;
    var order semicontinuous >= 20, <= most;
    var tank in {each(size, litres(size))};
    minimize cost.. 2 * order + tank;
    need.. order + tank >= 12;
}

#[test]
fn a_variable_at_its_least_lot_has_the_marginal() -> amp_core::Result<()> {
    let mut data = lots::Data::default();
    let solution = data.solve()?;
    assert_eq!((solution.order.level, solution.tank.level), (20.0, 2.5));
    close(solution.order.marginal, 2.0);
    close(solution.tank.marginal, 1.0);
    data.most = f64::INFINITY;
    refused(data.build(), &["semicontinuous", "an upper bound on order"]);
    data.litres[lots::Size::Large] = f64::INFINITY;
    refused(data.build(), &["tank", "inf"]);
    Ok(())
}
