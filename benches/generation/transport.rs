use std::hint::black_box;

use good_lp::{Expression, ProblemVariables, variable};

use crate::measure::{self, Csr};

amp_core::model! {
    mod transport;

    set plant;
    set market;
    param supply(plant);
    param demand(market);
    param distance(plant, market);
    param rate = 5;
    param cost(plant, market) = 5 + rate * distance(plant, market);
    var ship(plant, market) >= 0;

    minimize total.. sum((plant, market), cost(plant, market) * ship(plant, market));
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);
}

fn distance(plant: usize, market: usize) -> f64 {
    ((plant * 31 + market * 17) % 97) as f64
}

fn load(plants: usize, markets: usize) -> amp_core::Result<transport::Data> {
    let mut data = transport::Data::new(transport::Sets {
        plant: (0..plants).collect(),
        market: (0..markets).collect(),
    })?;
    data.supply.fill(|plant| 100.0 + plant.index() as f64);
    data.demand.fill(|market| 50.0 + market.index() as f64);
    data.distance
        .fill(|(plant, market)| distance(plant.index(), market.index()));
    Ok(data)
}

pub fn compare(side: usize) -> amp_core::Result<()> {
    let (data, load, _) = measure::once(|| load(side, side));
    let distances: Vec<f64> = (0..side * side)
        .map(|at| distance(at / side, at % side))
        .collect();
    let by_hand = |huge_pages| {
        let mut csr = Csr::with_capacity(2 * side, side * side, 2 * side * side, huge_pages);
        csr.cost
            .extend(distances.iter().map(|distance| 5.0 + 5.0 * distance));
        for plant in 0..side {
            (0..side).for_each(|market| csr.push(plant * side + market, 1.0));
            csr.end_row(100.0 + plant as f64);
        }
        for market in 0..side {
            (0..side).for_each(|plant| csr.push(plant * side + market, 1.0));
            csr.end_row(50.0 + market as f64);
        }
        csr
    };
    let (good_lp, _) = measure::cost(|| {
        let mut variables = ProblemVariables::new();
        let ship = variables.add_vector(variable().min(0), side * side);
        let total: Expression = ship
            .iter()
            .zip(&distances)
            .map(|(&ship, distance)| (5.0 + 5.0 * distance) * ship)
            .sum();
        let available = ship
            .chunks(side)
            .map(|from| from.iter().sum::<Expression>().leq(100.0));
        let required = (0..side).map(|market| {
            ship[market..]
                .iter()
                .step_by(side)
                .sum::<Expression>()
                .geq(50.0)
        });
        (
            variables,
            total,
            available.chain(required).collect::<Vec<_>>(),
        )
    });
    measure::compare(
        &format!("transport {side} x {side}"),
        &data?,
        by_hand,
        good_lp,
        load,
    )
}

pub fn small() -> amp_core::Result<()> {
    const BUILDS: u32 = 2000;
    let data = load(3, 4)?;
    let round =
        || measure::cost(|| (0..BUILDS).for_each(|_| drop(black_box(black_box(&data).build())))).0;
    let seconds = (0..20).map(|_| round()).fold(f64::INFINITY, f64::min);
    println!(
        "transport 3 x 4: {:.2} microseconds to build and drop",
        seconds * 1e6 / f64::from(BUILDS)
    );
    Ok(())
}
