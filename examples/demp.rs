//! Direct expected utility maximisation (McCarl and Spreen, section 14.3.1.6) with a power utility
//! function. Run it with `--features nlp`.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, Status, model};

model! {
    /// Maximise the expected utility of wealth.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    /// The smaller it is, the greater the aversion to risk.
    param exponent = 0.95;

    var invest(stock) >= 0;
    var wealth(year) >= 0;

    maximize utility.. sum(year, wealth(year)^exponent) / card(year);
    budget.. sum(stock, price(stock) * invest(stock)) <= 500;
    wealth_def(year).. wealth(year) - sum(stock, gain(year, stock) * invest(stock)) == 100;

    report mean_wealth = sum(year, wealth.l(year)) / card(year);
    report stdev = sqrt(sum(year, sqr(wealth.l(year) - mean_wealth)) / card(year));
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
    println!("exponent   wealth    stdev");
    for (exponent, utility) in [(0.95, 186.47296), (0.75, 60.36312), (0.1, 1.7237637)] {
        data.exponent = exponent;
        let solution = data.solve()?;
        println!(
            "{exponent:8} {:8.2} {:8.2}",
            solution.mean_wealth, solution.stdev
        );
        assert_eq!(solution.status(), Status::LocallyOptimal);
        assert!((solution.objective() - utility).abs() < 1e-5);
    }
    Ok(())
}
