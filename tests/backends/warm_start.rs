//! Solving again from an earlier basis.

use amp_core::solvers::{Solver, WarmStart};
use amp_core::{Error, Options};

use crate::{assert_close, workshop};

amp_core::model! {
    mod haul;
    set plant;
    set market;
    param supply(plant);
    param demand(market);
    param cost(plant, market);
    var ship(plant, market) >= 0;
    minimize total.. sum((plant, market), cost(plant, market) * ship(plant, market));
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);
}

/// The figures depend on the labels alone, not on their order.
fn data(plants: impl Iterator<Item = u64>, markets: impl Iterator<Item = u64>) -> haul::Data {
    let (plants, markets): (Vec<_>, Vec<_>) = (plants.collect(), markets.collect());
    let label = |number: &u64| format!("site {number}");
    let mut data = haul::Data::new(haul::Sets {
        plant: plants.iter().map(label).collect(),
        market: markets.iter().map(label).collect(),
    })
    .unwrap();
    let figure = |seed: u64| 1.0 + fastrand::Rng::with_seed(seed).f64();
    for plant in &plants {
        data.supply
            .set(&*label(plant), 25.0 * figure(*plant))
            .unwrap();
        for market in &markets {
            data.demand
                .set(&*label(market), 15.0 * figure(500 + market))
                .unwrap();
            data.cost
                .set(
                    (&*label(plant), &*label(market)),
                    figure(1000 * (plant + 1) + market),
                )
                .unwrap();
        }
    }
    data
}

fn solve(data: &haul::Data, options: &Options) -> haul::Solution {
    data.build().unwrap().solve_with(options).unwrap()
}

#[test]
fn a_sweep_of_small_changes_takes_a_fifth_of_the_iterations() {
    let highs = cfg!(feature = "highs").then_some(Solver::Highs);
    for solver in highs.into_iter().chain([Solver::Embedded]) {
        let options = Options::new().solver(solver);
        let mut data = data(0..15, 0..20);
        let mut last = solve(&data, &options);
        let mut random = fastrand::Rng::with_seed(1);
        let (mut warm_total, mut cold_total) = (0, 0);
        for _ in 0..100 {
            let (plant, market) = (
                format!("site {}", random.u8(..15)),
                format!("site {}", random.u8(..20)),
            );
            data.demand[&*market] *= 0.9 + 0.2 * random.f64();
            data.cost[(&*plant, &*market)] *= 0.8 + 0.4 * random.f64();
            let cold = solve(&data, &options);
            last = solve(&data, &options.clone().warm_start(&last));
            assert_close(&[last.objective()], &[cold.objective()]);
            warm_total += last.iterations();
            cold_total += cold.iterations();
        }
        assert!(
            cold_total > 1000 && 5 * warm_total <= cold_total,
            "{warm_total} against {cold_total}"
        );
    }
}

#[test]
fn the_basis_follows_the_labels() {
    let warm = Options::new().warm_start(&solve(&data(0..15, 0..20), &Options::new()));
    assert_eq!(
        solve(&data((0..15).rev(), (0..20).rev()), &warm).iterations(),
        0
    );
    let changed = data(0..15, 1..21);
    let (again, cold) = (solve(&changed, &warm), solve(&changed, &Options::new()));
    assert_close(&[again.objective()], &[cold.objective()]);
    assert!(
        2 * again.iterations() < cold.iterations(),
        "{} against {}",
        again.iterations(),
        cold.iterations()
    );
    assert_eq!(
        workshop(18.0, false).solve_with(&warm).unwrap().objective(),
        36.0
    );
}

#[test]
fn a_saved_basis_is_loaded_and_a_damaged_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("haul.basis");
    solve(&data(0..15, 0..20), &Options::new())
        .warm_start()
        .write(&path)
        .unwrap();
    let loaded = Options::new().warm_start(WarmStart::read(&path).unwrap());
    assert_eq!(solve(&data((0..15).rev(), 0..20), &loaded).iterations(), 0);

    let text = std::fs::read_to_string(&path).unwrap();
    for (damaged, at, words) in [
        (
            text.replacen("amp basis 1", "amp basis 2", 1),
            1,
            "version 2",
        ),
        (text.replacen("column ", "colum ", 1), 2, "expected"),
        (text.replace("end\n", ""), 336, "cut short"),
    ] {
        std::fs::write(&path, damaged).unwrap();
        let error = WarmStart::read(&path).unwrap_err();
        assert!(
            matches!(&error, Error::Format { line, cause, .. } if *line == Some(at) && cause.contains(words)),
            "{error}"
        );
    }
}
