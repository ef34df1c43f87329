//! The mean-variance frontier (McCarl and Spreen, section 14.3.1.1): a quadratic programme, solved
//! for one degree of risk aversion after another.

#[path = "data/stocks.rs"]
mod stocks;

use amp_core::{Result, model};

model! {
    /// Trade expected return against its variance.
    pub mod portfolio;

    set stock = 1..=4;
    set year = 1..=10;
    param price(stock);
    param gain(year, stock);
    param aversion = 0;
    alias stock: a, b;

    param mean(stock) = sum(year, gain(year, stock)) / card(year);
    param covariance(a, b) =
        sum(year, (gain(year, a) - mean(a)) * (gain(year, b) - mean(b))) / card(year);

    var invest(stock) >= 0;

    let mean_return = sum(stock, mean(stock) * invest(stock));
    let variance = sum((a, b), invest(a) * covariance(a, b) * invest(b));

    maximize utility.. mean_return - aversion * variance;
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
    println!("aversion     mean  variance");
    for (aversion, utility) in [
        (0.0, 148.21429),
        (0.0005, 138.44401),
        (0.005, 129.00471),
        (0.05, 116.80462),
        (0.5, 92.010447),
        (5.0, 13.592376),
    ] {
        data.aversion = aversion;
        let solution = data.solve()?;
        println!(
            "{aversion:8} {:8.2} {:9.2}",
            solution.mean_return.level, solution.variance.level
        );
        assert!((solution.objective() - utility).abs() < 1e-4);
    }
    Ok(())
}
