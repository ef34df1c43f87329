//! Several markets for one commodity (McCarl and Spreen, section 13.2): wheat from two sources goes
//! to three uses, and one price clears them all.

use amp_core::{Result, model};

model! {
    /// Clear the wheat market.
    pub mod wheat: qp;

    set product = {bread, cereal, export};
    set source = {domestic, import};
    set curve = {intercept, slope};
    param demand(curve, product) = table {
                      bread   cereal   export;
        intercept:     0.75      0.8      3.4;
        slope:      -0.0004  -0.0003  -0.0001;
    };
    param supply(curve, source) = table {
                    domestic  import;
        intercept:         2     3.1;
        slope:         0.003  0.0001;
    };
    param per_bushel(product) = {bread: 5, cereal: 6, export: 1};

    var sell(product) >= 0;
    var buy(source) >= 0;

    maximize surplus..
        sum(product, demand("intercept", product) * sell(product) + demand("slope", product) * sell(product)^2 / 2)
        - sum(source, supply("intercept", source) * buy(source) + supply("slope", source) * buy(source)^2 / 2);
    balance.. sum(product, sell(product) / per_bushel(product)) <= sum(source, buy(source));

    report demand_price(product) = demand("intercept", product) + demand("slope", product) * sell.l(product);
    report supply_price(source) = supply("intercept", source) + supply("slope", source) * buy.l(source);
}

fn main() -> Result<()> {
    let solution = wheat::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 607.93054).abs() < 1e-4);
    assert!((solution.balance.marginal - solution.supply_price["import"]).abs() < 1e-6);
    Ok(())
}
