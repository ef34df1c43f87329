//! The model whose files the release wrote. It has every kind of input.

amp_core::model! {
    pub mod haul;

    set plant;
    set market;
    set season = {spring, "late fall"};
    set year = 2024..=2025;
    set coastal(plant);
    set peak(season) = {spring};
    set route(plant, market);

    param rate = 5;
    param credit;
    param supply(plant);
    param demand(market);
    param cost(plant, market);
    param capacity(plant, market) default inf;
    param rainfall(coastal, season) default 0;
    param growth(year, season) = {(2024, spring): 1};

    var ship(route(plant, market)) >= 0, <= capacity(plant, market);

    minimize total.. rate * sum(route(plant, market), cost(plant, market) * ship(plant, market));
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);

    report sent(plant) = sum(market, ship.l(plant, market));
    report headroom = credit - total.l;
    report wet = sum((coastal, peak, year), rainfall(coastal, peak) * growth(year, peak));
}

pub const PLANTS: [&str; 3] = ["=cmd()", "São Paulo, \"SP\"", "-5"];
pub const MARKETS: [&str; 2] = ["1970", "東京 <b>"];

/// Positions among the plants and the markets.
pub const ROUTES: [(usize, usize); 5] = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 1)];

/// What the data files hold.
pub fn data() -> amp_core::Result<haul::Data> {
    let mut data = haul::Data::new(haul::Sets {
        plant: PLANTS.into(),
        market: MARKETS.into(),
    })?;
    data.coastal.insert(PLANTS[1])?;
    data.coastal.insert(PLANTS[2])?;
    data.peak.clear();
    data.peak.insert("late fall")?;
    for (plant, market) in ROUTES {
        data.route.insert((PLANTS[plant], MARKETS[market]))?;
    }
    (data.rate, data.credit) = (2.5, f64::INFINITY);
    data.supply
        .fill(|plant| [30.0, f64::INFINITY, 5.0][plant.index()]);
    data.demand.fill(|market| [40.0, 20.0][market.index()]);
    for ((plant, market), cost) in ROUTES.into_iter().zip([1.0, 4.0, 3.0, 2.0, 0.5]) {
        data.cost.set((PLANTS[plant], MARKETS[market]), cost)?;
    }
    data.capacity.set((PLANTS[2], MARKETS[1]), 4.0)?;
    data.rainfall.set((PLANTS[1], "spring"), 0.1 + 0.2)?;
    data.rainfall.set((PLANTS[2], "late fall"), 1.234)?;
    data.growth.clear();
    data.growth.set((2024, "late fall"), -2.0)?;
    data.growth.set((2025, "spring"), f64::NEG_INFINITY)?;
    data.growth.set((2025, "late fall"), 1e-300)?;
    Ok(data)
}
