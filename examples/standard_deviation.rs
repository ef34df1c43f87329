//! Expected return less a multiple of its standard deviation (McCarl and Spreen, section 14.3.1.3).
//! The square root of a sum of squares becomes a cone, so the default build finds the global optimum.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, Status, model};

model! {
    /// Trade expected return against its standard deviation.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    param aversion = 0;
    param mean(stock) = sum(year, gain(year, stock)) / card(year);

    var invest(stock) >= 0;

    maximize utility.. sum(stock, mean(stock) * invest(stock)) - aversion
        * sqrt(sum(year, sqr(sum(stock, (gain(year, stock) - mean(stock)) * invest(stock)))) / card(year));
    budget.. sum(stock, price(stock) * invest(stock)) <= 500;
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
    for (aversion, utility) in [(0.26075026, 125.60518), (1.5758934, 106.90938)] {
        data.aversion = aversion;
        let solution = data.solve()?;
        println!(
            "aversion {aversion}\n{}\n{}",
            solution.invest.level,
            solution.kuhn_tucker()?
        );
        assert_eq!(solution.status(), Status::Optimal);
        assert!((solution.objective() - utility).abs() < 1e-4);
    }
    Ok(())
}
