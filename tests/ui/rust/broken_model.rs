// Each independent mistake gives one error, and the Rust around the model gives none.

amp_core::model! {
    pub mod transport;
    set plant = {seattle, san_diego};
    set market;
    param supply(plant) = {seatle: 100, san_diego: 75};
    param demand(markt);
    pub param toll(plant, road);
    param rate = 5 +;
    var ship(plant, market) >= 0
    minimize cost.. sum((plant, market), rate * ship(market, plant));
    constraint available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);
    report sent(plant) = sum(market, ship.l(plant, market));
}

fn main() -> amp_core::Result<()> {
    use transport::{Data, Plant, Sets};

    let mut data = Data::new(Sets {
        market: ["miami"].into_iter().collect(),
    })?;
    data.rate = 6.0;
    data.supply[Plant::Seattle] = 90.0;
    data.demand.set("miami", 30.0)?;
    data.toll.set((Plant::Seattle, "i90"), 2.0)?;
    let solution = data.build()?.solve()?;
    let level: f64 = solution.ship.level[(Plant::Seattle, "miami")];
    let price: f64 = solution.available.marginal[Plant::SanDiego];
    println!("{solution} {level} {price} {}", solution.sent["seattle"]);
    Ok(())
}
