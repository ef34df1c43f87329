//! Target MOTAD (McCarl and Spreen, section 14.3.1.5): the best expected return whose average
//! shortfall from a target stays within a limit.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, model};

model! {
    /// Limit the expected shortfall from a target.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    param target = 120;
    param allowed = 60;

    var invest(stock) >= 0;
    var short(year) >= 0;

    maximize mean_return.. sum((year, stock), gain(year, stock) * invest(stock)) / card(year);
    budget.. sum(stock, price(stock) * invest(stock)) <= 500;
    reach(year).. sum(stock, gain(year, stock) * invest(stock)) + short(year) >= target;
    shortfall.. sum(year, short(year)) / card(year) <= allowed;
}

/// The model with the book's stocks.
pub fn data() -> portfolio::Data {
    let mut data = portfolio::Data::default();
    data.price.fill(|stock| stocks::PRICES[stock.index()]);
    data.gain
        .fill(|(year, stock)| stocks::RETURNS[year.index()][stock.index()]);
    data
}

fn main() -> Result<()> {
    let mut data = data();
    for (allowed, mean_return) in [(60.0, 148.21429), (12.0, 135.03661), (3.6, 127.16757)] {
        data.allowed = allowed;
        let solution = data.solve()?;
        println!(
            "a shortfall of {allowed} earns {:.2}, and one more dollar of it {:.3}",
            solution.objective(),
            solution.shortfall.marginal
        );
        assert!((solution.objective() - mean_return).abs() < 1e-4);
    }
    Ok(())
}
