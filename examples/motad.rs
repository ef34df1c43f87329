//! MOTAD (McCarl and Spreen, section 14.3.1.2): risk measured by absolute deviations from the mean,
//! which keeps the portfolio problem linear.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, model};

model! {
    /// Trade expected return against an estimate of its standard deviation.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    param aversion = 0;
    param mean(stock) = sum(year, gain(year, stock)) / card(year);
    /// Turns the total of the deviations below the mean into a standard deviation. Pi is the book's.
    param fisher = sqrt(2 * 3.141716 / (card(year) * (card(year) - 1)));

    var invest(stock) >= 0;
    var below(year) >= 0;

    maximize utility.. sum(stock, mean(stock) * invest(stock)) - aversion * fisher * sum(year, below(year));
    budget.. sum(stock, price(stock) * invest(stock)) <= 500;
    deviation(year).. sum(stock, (gain(year, stock) - mean(stock)) * invest(stock)) + below(year) >= 0;

    report spread = fisher * sum(year, below.l(year));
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
    println!("aversion  utility   spread");
    for (aversion, utility) in [(0.1, 132.07756), (0.5, 118.60611), (2.5, 96.944262)] {
        data.aversion = aversion;
        let solution = data.solve()?;
        println!(
            "{aversion:8} {:8.2} {:8.2}",
            solution.objective(),
            solution.spread
        );
        assert!((solution.objective() - utility).abs() < 1e-4);
    }
    Ok(())
}
