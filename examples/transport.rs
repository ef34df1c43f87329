//! The transport problem: the cheapest way to supply four markets from three plants.
//! Data from McCarl and Spreen, section 5.3.

amp_core::model! {
    /// Ship one good from plants to markets at least cost.
    mod transport;

    set plant = {new_york, chicago, los_angeles};
    set market = {miami, houston, minneapolis, portland};

    /// Stock on hand.
    param supply(plant) [ton] = {new_york: 100, chicago: 75, los_angeles: 90};
    /// Orders to fill.
    param demand(market) [ton] = {miami: 30, houston: 75, minneapolis: 90, portland: 50};
    param distance(plant, market) [mile] = table {
                      miami  houston  minneapolis  portland;
        new_york:         3        7            6        23;
        chicago:          9       11            3        13;
        los_angeles:     17        6           13         7;
    };
    param loading [usd/ton] = 5;
    param haulage [usd/ton/mile] = 5;
    param cost(plant, market) [usd/ton] = loading + haulage * distance(plant, market);

    /// Shipments from each plant to each market.
    var ship(plant, market) [ton] >= 0;

    /// The cost of all shipments.
    minimize total_cost.. sum((plant, market), cost(plant, market) * ship(plant, market));
    /// A plant ships no more than it has.
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    /// A market gets what it ordered.
    required(market).. sum(plant, ship(plant, market)) >= demand(market);
}

fn main() -> amp_core::Result<()> {
    let data = transport::Data::default();
    let solution = data.solve()?;
    println!("{solution}");

    // A row's marginal is its shadow price: what one more unit of its right side adds to the cost.
    for (market, price) in solution.required.marginal.iter() {
        let market = data.market.label(market);
        println!("One more ton for {market} would cost ${price:.2}.");
    }

    assert!((solution.objective() - 7425.0).abs() < 1e-6);
    assert!((solution.available.marginal[transport::Plant::Chicago] + 15.0).abs() < 1e-6);
    Ok(())
}
