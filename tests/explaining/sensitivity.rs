//! Ranging, the tableau, degeneracy and parametric analysis on the texts' examples.

use amp_core::analysis::{Beyond, Direction, TraceEnd};
use amp_core::solvers::Method;
use amp_core::{Options, Result, Solution, model};

use crate::random::Numbers;
use crate::{INF, assert_close, assert_says};

#[track_caller]
fn assert_ranges(solution: &Solution, costs: &[[f64; 2]], rhs: &[[f64; 2]]) {
    let ranging = solution.ranging().unwrap();
    let pairs = |lower: &[f64], upper: &[f64]| -> Vec<_> {
        lower
            .iter()
            .zip(upper)
            .flat_map(|(&a, &b)| [a, b])
            .collect()
    };
    assert_close(
        pairs(ranging.cost_lower(), ranging.cost_upper()),
        costs.concat(),
    );
    assert_close(
        pairs(ranging.rhs_lower(), ranging.rhs_upper()),
        rhs.concat(),
    );
}

/// Each row's shadow price, up and down.
fn both_sides(solution: &Solution) -> Vec<f64> {
    let prices = (0..solution.problem().rows()).map(|row| solution.shadow_price(row).unwrap());
    prices.flat_map(|price| [price.up, price.down]).collect()
}

fn level_ranges(solution: &Solution) -> Vec<f64> {
    let ranges = (0..solution.problem().columns()).map(|j| solution.level_range(j).unwrap());
    ranges
        .flat_map(|range| [range.lower, range.upper])
        .collect()
}

model! {
    pub mod vans;
    set van = {fancy, fine};
    set resource = {capacity, labor};
    param margin(van) = {fancy: 2000, fine: 1700};
    param needs(resource, van) = table {
                  fancy  fine;
        capacity:     1     1;
        labor:       25    20;
    };
    param stock(resource) = {capacity: 12, labor: 280};
    var x(van) >= 0;
    maximize profit.. sum(van, margin(van) * x(van));
    limit(resource).. sum(van, needs(resource, van) * x(van)) <= stock(resource);
}

#[test]
fn the_van_workshop_3_3_3() -> Result<()> {
    let mut data = vans::Data::default();
    let solution = data.solve()?;
    assert_ranges(
        &solution,
        &[[1700.0, 2125.0], [1600.0, 2000.0]],
        &[[11.2, 14.0], [240.0, 300.0]],
    );
    let ranging = solution.ranging()?;
    assert_close(
        [ranging.x.upper["fancy"], ranging.limit.lower["labor"]],
        [2125.0, 240.0],
    );
    assert_says(&ranging, &["limit(labor)", "2125"]);

    let joint = solution.range_along(&Direction::rhs([
        ("limit(capacity)", 1.0),
        ("limit(labor)", 40.0),
    ]))?;
    assert_close(
        [joint.lower, joint.upper, joint.slope],
        [-2.0, 4.0 / 3.0, 2900.0],
    );
    assert_says(
        &joint,
        &["-2 (limited by x(fancy))", "(limited by x(fine))"],
    );

    let tableau = solution.tableau()?;
    let (capacity, fine) = (
        tableau.inverse_column("limit(capacity)")?,
        tableau.inverse_row("x(fine)")?,
    );
    assert_close(
        [
            capacity.get("x(fancy)").unwrap(),
            capacity.get("x(fine)").unwrap(),
        ],
        [-4.0, 5.0],
    );
    assert_close(
        [
            fine.get("limit(capacity)").unwrap(),
            fine.get("limit(labor)").unwrap(),
        ],
        [5.0, -0.2],
    );

    let effect = solution.coefficient_effect([
        ("limit(labor)", "x(fancy)", -1.0),
        ("limit(labor)", "x(fine)", -1.0),
    ])?;
    assert_close([effect.estimate, effect.actual], [720.0, 720.0]);
    data.needs[("labor", "fancy")] = 24.0;
    data.needs[("labor", "fine")] = 19.0;
    let costs = [[1700.0, 2147.3684], [1583.3333, 2000.0]];
    assert_ranges(
        &*data.solve()?,
        &costs,
        &[[11.666667, 14.736842], [228.0, 288.0]],
    );
    Ok(())
}

#[test]
fn the_van_workshop_pivot_by_pivot() -> Result<()> {
    let trace = vans::Data::default().build()?.trace()?;
    let pivots: Vec<_> = trace
        .pivots
        .iter()
        .map(|p| (&*p.entering, &*p.leaving))
        .collect();
    assert_eq!(
        pivots,
        [
            ("x(fancy)", "slack limit(labor)"),
            ("x(fine)", "slack limit(capacity)")
        ]
    );
    assert_close(&trace.pivots[1].tableau.levels, [11.2, 0.8, 22400.0]);
    assert_close(&trace.last.entries[2], [0.0, 0.0, 500.0, 60.0]);
    assert_eq!(trace.end, TraceEnd::Optimal);
    assert_says(&trace, &["Pivot 2: x(fine) moves by 4 and enters"]);
    Ok(())
}

#[test]
fn the_trace_does_not_cycle_on_beales_example() -> Result<()> {
    let rows: [&[f64]; 3] = [
        &[0.25, -8.0, -1.0, 9.0, 0.0],
        &[0.5, -12.0, -0.5, 3.0, 0.0],
        &[0.0, 0.0, 1.0, 0.0, 1.0],
    ];
    let trace = Numbers::packing(&[0.75, -20.0, 0.5, -6.0], &rows)
        .problem()
        .trace()?;
    assert_close([trace.last.levels[3]], [1.25]);
    Ok(())
}

#[test]
fn the_listing_3_3_4() -> Result<()> {
    let numbers = Numbers::packing(
        &[3.0, 2.0, 0.5],
        &[&[1.0, 1.0, 1.0, 10.0], &[1.0, -1.0, 0.0, 3.0]],
    );
    let costs = [[2.0, INF], [-2.0, 3.0], [-INF, 2.5]];
    assert_ranges(
        &numbers.problem().solve()?,
        &costs,
        &[[3.0, INF], [-10.0, 10.0]],
    );
    Ok(())
}

#[test]
fn limits_as_rows_and_as_bounds_3_3_6() -> Result<()> {
    let costs = [[0.0, INF], [-INF, 0.0]];
    let mut numbers = Numbers::packing(
        &[3.0, -1.0],
        &[&[1.0, 1.0, 15.0], &[1.0, 0.0, 10.0], &[0.0, 1.0, 1.0]],
    );
    numbers.limits[2] = (1.0, INF);
    assert_ranges(
        &numbers.problem().solve()?,
        &costs,
        &[[11.0, INF], [0.0, 14.0], [0.0, 5.0]],
    );
    numbers.rows.truncate(1);
    numbers.bounds = vec![(0.0, 10.0), (1.0, INF)];
    assert_ranges(&numbers.problem().solve()?, &costs, &[[11.0, INF]]);
    Ok(())
}

#[test]
fn no_obvious_start_3_4_3() -> Result<()> {
    let rows: [&[f64]; 4] = [
        &[1.0, 2.0, 10.0],
        &[1.0, -1.0, -2.0],
        &[-1.0, 1.0, 3.0],
        &[1.0, 1.0, 1.0],
    ];
    let mut numbers = Numbers::packing(&[3.0, 2.0], &rows);
    (numbers.limits[2], numbers.limits[3]) = ((3.0, 3.0), (1.0, INF));
    let rhs = [[6.0, INF], [-3.0, INF], [2.0, 5.0], [-INF, 17.0 / 3.0]];
    let solution = numbers.problem().solve()?;
    assert_ranges(&solution, &[[-2.0, INF], [-3.0, INF]], &rhs);
    let row = solution.tableau()?.inverse_row("c2")?;
    assert_close(
        ["c1", "c2", "c3"].map(|name| row.get(name).unwrap_or(0.0)),
        [0.0, 1.0, 1.0],
    );
    assert_says(
        numbers.problem().trace()?,
        &["infeasibility", "12.66667", "Optimal"],
    );
    numbers.limits[1].1 = -4.0;
    assert_eq!(numbers.problem().trace()?.end, TraceEnd::Infeasible);
    let solution = numbers.problem().with_artificials(&["c2"], 99.0)?.solve()?;
    assert_close(solution.row_marginals(), [5.0 / 3.0, 99.0, 97.666667, 0.0]);
    Ok(())
}

#[test]
fn the_market_gardener() -> Result<()> {
    let numbers = Numbers::packing(&[900.0, 1500.0], &[&[1.5, 2.0, 3.0], &[20.0, 60.0, 60.0]]);
    let solution = numbers.problem().solve()?;
    assert_ranges(
        &solution,
        &[[500.0, 1125.0], [1200.0, 2700.0]],
        &[[2.0, 4.5], [40.0, 90.0]],
    );
    let tableau = solution.tableau()?;
    let full = tableau.full()?;
    assert_eq!(full.columns, ["x1", "x2", "slack c1", "slack c2"]);
    let entries = [
        [1.0, 0.0, 1.2, -0.04],
        [0.0, 1.0, -0.4, 0.03],
        [0.0, 0.0, 480.0, 9.0],
    ];
    assert_close(full.entries.concat(), entries.concat());
    assert_close(&full.levels, [1.2, 0.6, 1980.0]);
    let (row, column) = (tableau.row("x2")?, tableau.column("slack c2")?);
    assert_close(
        [row.get("slack c1").unwrap(), row.get("slack c2").unwrap()],
        [-0.4, 0.03],
    );
    assert_close(
        [column.get("x1").unwrap(), column.get("x2").unwrap()],
        [-0.04, 0.03],
    );
    assert_close(
        [
            tableau.inverse_row("x1")?.get("c1").unwrap(),
            tableau.inverse_column("c2")?.get("x1").unwrap(),
        ],
        [1.2, -0.04],
    );
    assert_says(tableau.column("x1").unwrap_err(), &["x1 is basic", "`row`"]);
    assert_close(
        numbers.problem().dual()?.solve()?.column_levels(),
        [480.0, 9.0],
    );
    let report = solution.degeneracy()?;
    assert!(!report.is_degenerate() && !report.has_alternative_optima());
    Ok(())
}

#[test]
fn degenerate_optima_3_3_5_and_4_5() -> Result<()> {
    let rows: [&[f64]; 3] = [&[1.0, 0.0, 50.0], &[0.0, 1.0, 50.0], &[1.0, 1.0, 100.0]];
    let solution = Numbers::packing(&[100.0, 75.0], &rows).problem().solve()?;
    assert_close(both_sides(&solution), [25.0, 100.0, 0.0, 75.0, 0.0, 75.0]);
    let report = solution.degeneracy()?;
    assert!(
        report.is_degenerate() && report.one_sided.len() == 3 && !report.has_alternative_optima()
    );
    assert_says(&report, &["is degenerate", "one-sided in 3 rows"]);
    assert_says(solution.ranging()?, &["degenerate"]);
    let solution = Numbers::packing(&[3.0, 2.0], &rows).problem().solve()?;
    assert_close(both_sides(&solution), [1.0, 3.0, 0.0, 2.0, 0.0, 2.0]);
    Ok(())
}

#[test]
fn the_ice_cream_maker() -> Result<()> {
    let rows: [&[f64]; 3] = [
        &[0.45, 0.5, 0.4, 180.0],
        &[0.5, 0.4, 0.4, 150.0],
        &[0.1, 0.15, 0.2, 60.0],
    ];
    let solution = Numbers::packing(&[1.0, 0.9, 0.95], &rows)
        .problem()
        .solve()?;
    assert_close(
        both_sides(&solution),
        [0.0, 0.10714286, 1.6607143, 1.875, 1.0, 1.2142857],
    );
    let chocolate = solution.reduced_cost("x1")?;
    assert_close([chocolate.up, chocolate.down], [-0.0375, 0.0]);
    Ok(())
}

#[test]
fn alternative_optima_3_3_5_and_the_jeweller() -> Result<()> {
    let solution = Numbers::packing(&[25.0, 50.0], &[&[1.0, 2.0, 100.0]])
        .problem()
        .solve()?;
    assert_close(level_ranges(&solution), [0.0, 100.0, 0.0, 50.0]);
    assert_says(solution.degeneracy()?, &["There are alternative optima"]);

    let mut jeweller = Numbers::packing(&[50.0, 80.0, 25.0, 200.0], &[&[2.0, 2.0, 1.0, 4.0, 40.0]]);
    jeweller.bounds = [10.0, 10.0, 15.0, 3.0].map(|demand| (0.0, demand)).to_vec();
    for integers in [vec![], vec![0, 1, 2, 3]] {
        jeweller.integers = integers;
        let ranges = level_ranges(&jeweller.problem().solve()?);
        assert_close(ranges, [0.0, 4.0, 10.0, 10.0, 0.0, 8.0, 3.0, 3.0]);
    }
    Ok(())
}

model! {
    pub mod diet;
    set feed = {corn, hay, soybeans, urea, dical, salt, vitamin_a, slurry};
    set nutrient = {energy, protein, fat, vitamin_a, salt, calcium, phosphorus};
    param cost(feed) = {corn: 0.133, hay: 0.077, soybeans: 0.3, urea: 0.332, dical: 0.498, salt: 0.11, vitamin_a: 0.286, slurry: 0.01};
    param least(nutrient) = {energy: 1.34351, protein: 0.071, vitamin_a: 2200, salt: 0.015, calcium: 0.0025, phosphorus: 0.0035};
    param most(nutrient) = {protein: 0.13, fat: 0.05, salt: 0.02, calcium: 0.01, phosphorus: 0.012};
    param content(nutrient, feed) = table {
                      corn     hay  soybeans  urea   dical  salt  vitamin_a  slurry;
        energy:       1.48    0.49      1.29     _       _     _          _    1.39;
        protein:     0.075   0.127     0.438  2.62       _     _          _   0.032;
        fat:        0.0357   0.022     0.013     _       _     _          _   0.009;
        vitamin_a:     600   50880        80     _       _     _    2204600       _;
        salt:            _       _         _     _       _     1          _       _;
        calcium:    0.0002  0.0125    0.0036     _  0.2313     _          _   0.002;
        phosphorus: 0.0035  0.0023    0.0075  0.68  0.1865     _          _  0.0024;
    };
    var x(feed) >= 0;
    minimize total.. sum(feed, cost(feed) * x(feed));
    at_most(nutrient)$most(nutrient).. sum(feed, content(nutrient, feed) * x(feed)) <= most(nutrient);
    at_least(nutrient)$least(nutrient).. sum(feed, content(nutrient, feed) * x(feed)) >= least(nutrient);
    weight.. sum(feed, x(feed)) == 1;
}

#[test]
fn the_demand_for_slurry_5_4_1() -> Result<()> {
    let mut data = diet::Data::default();
    // The schedule does not depend on a basis, so an interior answer serves too.
    for method in [Method::Automatic, Method::InteriorPoint] {
        let options = Options::default().method(method);
        let schedule = data
            .build()?
            .solve_with(&options)?
            .parametric_cost("x(slurry)", 0.0..=0.2)?;
        for (price, objective, demand) in [
            (0.01, 0.020527981, 0.9558498),
            (0.105, 0.11133371, 0.9558498),
            (0.11, 0.11578336, 0.86669174),
            (0.12, 0.12445028, 0.86669174),
            (0.125, 0.12729416, 0.17452273),
            (0.13, 0.12805287, 0.0),
            (0.155, 0.12805287, 0.0),
        ] {
            let segment = schedule.segment(price).unwrap();
            assert_close(
                [segment.objective(price), segment.slope],
                [objective, demand],
            );
        }
    }
    let schedule = data.solve()?.parametric_cost("x(slurry)", ..)?;
    for pair in schedule.segments.windows(2) {
        for (offset, segment) in [(-1e-5, pair[0]), (1e-5, pair[1])] {
            data.cost["slurry"] = pair[0].to + offset;
            assert_close([data.solve()?.x.level["slurry"]], [segment.slope]);
        }
    }
    Ok(())
}

#[test]
fn a_resource_moves_until_the_model_is_infeasible() -> Result<()> {
    let solution = vans::Data::default().solve()?;
    let curve = solution.parametric_rhs("limit(labor)", ..)?;
    assert_close(curve.breakpoints(), [240.0, 300.0]);
    assert_close(
        Vec::from_iter(curve.segments.iter().map(|s| s.slope)),
        [85.0, 60.0, 0.0],
    );
    assert_eq!(
        (curve.below, curve.above),
        (Beyond::Infeasible, Beyond::OutOfRange)
    );
    assert_says(
        &curve,
        &[
            "right-hand side of limit(labor)",
            "Below 0 the model is infeasible",
        ],
    );
    let far = solution.parametric_rhs("limit(labor)", 10.0..20.0)?;
    assert_eq!((far.segments.len(), far.objective(5.0)), (1, None));
    assert_close([far.objective(10.0).unwrap()], [850.0]);
    assert!(
        solution
            .parametric_rhs("limit(labor)", -9.0..-1.0)?
            .segments
            .is_empty()
    );
    Ok(())
}

#[test]
fn what_does_not_apply_gives_the_reason_and_the_way_round() -> Result<()> {
    let mut numbers = Numbers::packing(&[3.0, 2.0], &[&[2.0, 2.0, 7.0]]);
    let options = Options::default().method(Method::InteriorPoint);
    let interior = numbers.problem().solve_with(&options)?;
    assert_says(
        interior.ranging().unwrap_err(),
        &["interior point", "Method::DualSimplex"],
    );
    numbers.integers = vec![0];
    let solution = numbers.problem().solve()?;
    assert_says(
        solution.ranging().unwrap_err(),
        &["integer variables", "with_integers_fixed()"],
    );
    assert_says(
        numbers.problem().dual().unwrap_err(),
        &["the dual needs", "relaxation()"],
    );
    assert_close(
        solution
            .with_integers_fixed()
            .solve()?
            .ranging()?
            .rhs_lower(),
        [6.0],
    );

    let solution = vans::Data::default().solve()?;
    assert_says(
        solution.budget("x(fnacy)").unwrap_err(),
        &["no column `x(fnacy)`", "`x(fancy)`"],
    );
    assert_says(solution.row_sum(2).unwrap_err(), &["no row 2", "2 rows"]);
    assert_says(
        solution.parametric_cost(0, 1.0..f64::NAN).unwrap_err(),
        &["is empty"],
    );
    assert_says(
        solution
            .range_along(&Direction::costs([(0, INF)]))
            .unwrap_err(),
        &["finite"],
    );
    Ok(())
}

#[test]
fn problems_without_rows_or_columns_are_analysed() -> Result<()> {
    for (cost, rows) in [(&[][..], &[][..]), (&[-1.0], &[]), (&[], &[&[1.0][..]])] {
        let problem = Numbers::packing(cost, rows).problem();
        let solution = problem.solve()?;
        assert_close(solution.ranging()?.cost_upper(), vec![0.0; cost.len()]);
        assert_close(solution.ranging()?.rhs_lower(), vec![0.0; rows.len()]);
        assert_close(
            [
                problem.dual()?.solve()?.objective(),
                problem.least_violation(&[])?.total,
            ],
            [0.0; 2],
        );
        assert_says(
            problem.trace()?,
            &[&solution.tableau()?.to_string(), "Optimal"],
        );
        assert_says(
            solution.degeneracy()?,
            &["not degenerate", "No other levels"],
        );
        assert_says(problem.scaling(), &["none"]);
        assert_says(problem.picture(&[], &[])?, &["max"]);
        assert_says(problem.block_picture().svg(), &["</svg>"]);
    }
    Ok(())
}

#[cfg(feature = "highs")]
#[test]
fn the_answers_of_highs_are_explained_alike() -> Result<()> {
    let options = Options::default().solver(amp_core::solvers::Solver::Highs);
    for seed in 0..100 {
        let mut numbers = Numbers::random(seed, false);
        let Ok(own) = numbers.problem().solve() else {
            continue;
        };
        if !own.degeneracy()?.is_degenerate() {
            let (own, theirs) = (
                own.ranging()?,
                numbers.problem().solve_with(&options)?.ranging()?,
            );
            assert_close(theirs.cost_lower(), own.cost_lower());
            assert_close(theirs.rhs_upper(), own.rhs_upper());
        }
        numbers.limits[0] = (9.0, INF);
        if let Err(amp_core::Error::Infeasible(why)) = numbers.problem().solve_with(&options) {
            assert!(why.is_irreducible());
            crate::conflicts::confirm(&numbers, &why);
        }
    }
    Ok(())
}
