//! Duals made from primals, against the duals that the texts state.

use amp_core::{Result, Sense, Solution, model};

use crate::random::Numbers;
use crate::sensitivity::diet;
use crate::{INF, assert_close, assert_says};

fn levels<const N: usize>(solution: &Solution, names: [&str; N]) -> [f64; N] {
    names
        .map(|name| solution.column_levels()[solution.problem().column_names().find(name).unwrap()])
}

#[test]
fn land_and_labour_4_1() -> Result<()> {
    let primal =
        Numbers::packing(&[40.0, 30.0], &[&[1.0, 1.0, 120.0], &[4.0, 2.0, 320.0]]).problem();
    let dual = primal.dual()?;
    let rows = "dual_x1: dual_c1 + 4 dual_c2 >= 40\ndual_x2: dual_c1 + 2 dual_c2 >= 30\n";
    assert_eq!(
        (dual.sense(), dual.list_rows(&[])?.to_string()),
        (Sense::Minimize, rows.into())
    );
    let solution = dual.solve()?;
    assert_close([solution.objective()], [4000.0]);
    assert_close(solution.column_levels(), [20.0, 5.0]);
    assert_close(solution.row_marginals(), [40.0, 80.0]);
    Ok(())
}

#[test]
fn every_kind_of_row_and_column_4_3() -> Result<()> {
    let mut primal = Numbers::packing(
        &[3.0, -2.0, 1.0],
        &[&[1.0, 1.0, 2.0, 20.0], &[-2.0, 1.0, 1.0, 10.0]],
    );
    primal.bounds = vec![(-INF, 0.0), (0.0, INF), (-INF, INF)];
    primal.limits = vec![(20.0, 20.0), (10.0, INF)];
    let dual = primal.problem().dual()?;
    let numbers = Numbers::of(&dual);
    assert_eq!(numbers.bounds, [(-INF, INF), (-INF, 0.0)]);
    assert_eq!(numbers.limits, [(-INF, 3.0), (-2.0, INF), (1.0, 1.0)]);
    let solution = dual.solve()?;
    assert_close(solution.row_marginals(), [0.0, 0.0, 10.0]);
    let (first, second) = (
        solution.level_range("dual_c1")?,
        solution.level_range("dual_c2")?,
    );
    assert_close(
        [first.lower, first.upper, second.lower, second.upper],
        [0.5, 1.0, -1.0, 0.0],
    );
    Ok(())
}

#[test]
fn transport_5_3_1() -> Result<()> {
    model! {
        mod transport;
        set plant = {new_york, chicago, los_angeles};
        set market = {miami, houston, minneapolis, portland};
        param supply(plant) = {new_york: 100, chicago: 75, los_angeles: 90};
        param demand(market) = {miami: 30, houston: 75, minneapolis: 90, portland: 50};
        param distance(plant, market) = table {
                          miami  houston  minneapolis  portland;
            new_york:         3        7            6        23;
            chicago:          9       11            3        13;
            los_angeles:     17        6           13         7;
        };
        var ship(plant, market) >= 0;
        minimize cost.. sum((plant, market), (5 + 5 * distance(plant, market)) * ship(plant, market));
        available(plant).. sum(market, ship(plant, market)) <= supply(plant);
        required(market).. sum(plant, ship(plant, market)) >= demand(market);
    }
    let instance = transport::Data::default().build()?;
    let dual = instance.dual()?.solve()?;
    assert_close([dual.objective()], [7425.0]);
    assert_close(
        dual.column_levels(),
        [0.0, -15.0, -5.0, 20.0, 40.0, 35.0, 45.0],
    );
    assert_close(levels(&dual, ["dual_available(chicago)"]), [-15.0]);
    let shipments = [
        30.0, 35.0, 15.0, 0.0, 0.0, 0.0, 75.0, 0.0, 0.0, 40.0, 0.0, 50.0,
    ];
    assert_close(dual.row_marginals(), shipments);

    let slackness = instance.solve()?.complementary_slackness();
    let (new_york, chicago) = (&slackness.rows[0], &slackness.rows[1]);
    assert_close(
        [
            new_york.slack,
            new_york.marginal,
            chicago.slack,
            chicago.marginal,
        ],
        [20.0, 0.0, 0.0, -15.0],
    );
    assert_says(&slackness, &["holds: the gap is 0", "ship(chicago, miami)"]);
    Ok(())
}

#[test]
fn the_diet_5_4_1() -> Result<()> {
    let dual = diet::Data::default().build()?.dual()?.solve()?;
    assert_close([dual.objective()], [0.020527981]);
    let names = [
        "dual_at_most(phosphorus)",
        "dual_at_least(energy)",
        "dual_at_least(calcium)",
        "dual_weight",
    ];
    assert_close(
        levels(&dual, names),
        [-2.2067649, 0.065431543, 4.3999964, -0.10815751],
    );
    assert_close(
        [1e7 * levels(&dual, ["dual_at_least(vitamin_a)"])[0]],
        [1.7878867],
    );
    let mix = [
        0.0,
        0.0013445173,
        0.011023224,
        0.013516748,
        0.0022992232,
        0.015,
        0.00096648331,
        0.9558498,
    ];
    assert_close(dual.row_marginals(), mix);
    // The text calls it degenerate, because it prints the price of vitamin A as 0.
    assert!(!dual.degeneracy()?.is_degenerate());
    Ok(())
}

#[test]
fn joint_products_5_5_1() -> Result<()> {
    model! {
        mod wheat;
        set good = {wheat, straw};
        set input = {fertilizer, seed};
        set process = 1..=7;
        param price(good) = {wheat: 4, straw: 0.5};
        param cost(input) = {fertilizer: 2, seed: 0.2};
        param output(good, process) = table {
                    1   2   3   4   5   6   7;
            wheat: 30  50  65  75  80  80  75;
            straw: 10  17  22  26  29  31  32;
        };
        param needs(input, process) = table {
                         1   2   3   4   5   6   7;
            fertilizer:  0   5  10  15  20  25  30;
            seed:       10  10  10  10  10  10  10;
        };
        var sell(good) >= 0;
        var grow(process) >= 0;
        var buy(input) >= 0;
        maximize profit.. sum(good, price(good) * sell(good)) - 5 * sum(process, grow(process))
            - sum(input, cost(input) * buy(input));
        made(good).. sell(good) <= sum(process, output(good, process) * grow(process));
        bought(input).. sum(process, needs(input, process) * grow(process)) <= buy(input);
        land.. sum(process, grow(process)) <= 500;
    }
    let dual = wheat::Data::default().build()?.dual()?.solve()?;
    assert_close([dual.objective()], [143750.0]);
    assert_close(dual.column_levels(), [4.0, 0.5, 2.0, 0.2, 287.5]);
    let plan = [
        40000.0, 14500.0, 0.0, 0.0, 0.0, 0.0, 500.0, 0.0, 0.0, 10000.0, 5000.0,
    ];
    assert_close(dual.row_marginals(), plan);
    let slacks = dual
        .complementary_slackness()
        .rows
        .into_iter()
        .map(|pair| pair.slack);
    assert_close(
        &Vec::from_iter(slacks)[2..9],
        [169.5, 96.0, 43.5, 11.5, 0.0, 9.0, 38.5],
    );
    Ok(())
}
