//! Market power (McCarl and Spreen, section 13.6). With `n` firms on one side of a market, that
//! side's slope counts `(n + 1) / 2n` times: once for a monopoly, and half under competition.

use amp_core::{Result, model};

model! {
    /// The wheat market with any number of sellers of its products and buyers of its grain.
    pub mod wheat: qp;

    set product = {bread, cereal, export};
    set source = {domestic, import};
    param choke_price(product) = {bread: 0.75, cereal: 0.8, export: 3.4};
    param fall(product) = {bread: 0.0004, cereal: 0.0003, export: 0.0001};
    param floor_price(source) = {domestic: 2, import: 3.1};
    param rise(source) = {domestic: 0.003, import: 0.0001};
    param per_bushel(product) = {bread: 5, cereal: 6, export: 1};
    param sellers = 1;
    param buyers = 1;

    var sell(product) >= 0;
    var buy(source) >= 0;

    maximize gain..
        sum(product, (choke_price(product) - (1 + 1 / sellers) / 2 * fall(product) * sell(product)) * sell(product))
        - sum(source, (floor_price(source) + (1 + 1 / buyers) / 2 * rise(source) * buy(source)) * buy(source));
    balance.. sum(product, sell(product) / per_bushel(product)) <= sum(source, buy(source));

    report demand_price(product) = choke_price(product) - fall(product) * sell.l(product);
    report supply_price(source) = floor_price(source) + rise(source) * buy.l(source);
}

const MANY: f64 = f64::INFINITY;

/// The numbers of sellers and of buyers.
pub const MARKETS: [(f64, f64); 5] = [
    (1.0, 1.0),
    (1.0, MANY),
    (MANY, 1.0),
    (MANY, MANY),
    (2.0, 2.0),
];

fn main() -> Result<()> {
    let mut data = wheat::Data::default();
    println!("sellers  buyers  bread price  farm price");
    for (market, gain) in MARKETS
        .into_iter()
        .zip([303.96527, 453.93582, 405.09002, 607.93054, 405.28703])
    {
        (data.sellers, data.buyers) = market;
        let solution = data.solve()?;
        println!(
            "{:7} {:7} {:12.3} {:11.3}",
            data.sellers,
            data.buyers,
            solution.demand_price["bread"],
            solution.supply_price["domestic"]
        );
        assert!((solution.objective() - gain).abs() < 1e-4);
    }
    Ok(())
}
