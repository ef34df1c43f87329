//! Safety first (McCarl and Spreen, section 14.3.1.4): the best expected return that reaches a floor
//! in every year.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, model};

model! {
    /// Keep the return of the worst year above a floor.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    param least = 0;

    var invest(stock) >= 0;

    maximize mean_return.. sum((year, stock), gain(year, stock) * invest(stock)) / card(year);
    budget.. sum(stock, price(stock) * invest(stock)) <= 500;
    safety(year).. sum(stock, gain(year, stock) * invest(stock)) >= least;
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
    for (least, mean_return) in [(-100.0, 148.21429), (0.0, 140.17413), (50.0, 135.67164)] {
        data.least = least;
        let solution = data.solve()?;
        println!("at least {least} in every year\n{}", solution.invest.level);
        assert!((solution.objective() - mean_return).abs() < 1e-4);
    }
    Ok(())
}
