//! Spatial equilibrium (McCarl and Spreen, section 13.1). Maximising the area between demand and
//! supply clears every market, and the marginals of the balances are the prices. Three policies
//! are then compared with free trade.

use amp_core::{Result, model};

model! {
    /// Trade one good among three regions.
    pub mod trade: qp;

    set region = {us, europe, japan};
    set producer(region) = {us, europe};
    param demand_intercept(region) = {us: 150, europe: 155, japan: 160};
    param supply_intercept(producer) = {us: 25, europe: 35};
    param freight(producer, region) = table {
                 us  europe  japan;
        us:       0       3      4;
        europe:   3       0      5;
    };
    param export_tax(producer) default 0;
    param quota(producer) default inf;

    var consume(region) >= 0;
    var produce(producer) >= 0;
    var ship(producer, region) >= 0;

    maximize welfare.. sum(region, (demand_intercept(region) - consume(region) / 2) * consume(region))
        - sum(producer, (supply_intercept(producer) + produce(producer) / 2) * produce(producer))
        - sum((producer, region),
            (freight(producer, region) + export_tax(producer)$(producer != region)) * ship(producer, region));
    demand(region).. consume(region) <= sum(producer, ship(producer, region));
    supply(producer).. sum(region, ship(producer, region)) <= produce(producer);
    exports(producer).. sum(region$(region != producer), ship(producer, region)) <= quota(producer);

    report consumer_surplus(region) = sqr(consume.l(region)) / 2;
    report producer_surplus(producer) = sqr(produce.l(producer)) / 2;
}

/// The book's four scenarios.
pub fn scenarios() -> Result<[(&'static str, trade::Data); 4]> {
    let [free, mut ban, mut quota, mut tax] = std::array::from_fn(|_| trade::Data::default());
    ban.quota.fill(|_| 0.0);
    quota.quota.set("us", 2.0)?;
    tax.export_tax.set("us", 1.0)?;
    tax.export_tax.set("europe", -1.0)?;
    Ok([
        ("free trade", free),
        ("no trade", ban),
        ("US quota", quota),
        ("US tax, European subsidy", tax),
    ])
}

fn main() -> Result<()> {
    for ((name, data), welfare) in scenarios()?
        .into_iter()
        .zip([9193.6, 7506.25, 8761.5833, 9178.6])
    {
        let solution = data.solve()?;
        println!(
            "{name}: welfare {:.1}, at these prices\n{}",
            solution.objective(),
            solution.demand.marginal
        );
        assert!((solution.objective() - welfare).abs() < 1e-3);
    }
    Ok(())
}
