//! Stochastic programming with recourse and risk aversion (McCarl and Spreen, section 14.4.2). The
//! ration is mixed first; what it then lacks or has too much of is paid for once the harvest is known.

#[path = "data/feeds.rs"]
mod feeds;

use amp_core::{Result, model};

model! {
    /// Mix a pound of feed before its nutrients are known.
    pub mod ration;

    set feed = {corn, soybeans, wheat};
    set nutrient = {energy, protein};
    set harvest = {s1, s2, s3, s4};
    param price(feed);
    param content(nutrient, harvest, feed);
    param need(nutrient) = {energy: 0.9, protein: 0.6};
    param excess_cost(nutrient) = {energy: 1, protein: 0.5};
    param lack_cost(nutrient) = {energy: 0.1, protein: 1.5};
    param chance(harvest) = 0.25;
    param aversion = 0;

    var mix(feed) >= 0;
    var excess(nutrient, harvest) >= 0;
    var lack(nutrient, harvest) >= 0;
    var cost(harvest);
    var mean_cost;

    minimize risky_cost.. mean_cost
        + aversion * sqrt(sum(harvest, chance(harvest) * sqr(cost(harvest) - mean_cost)));
    volume.. sum(feed, mix(feed)) == 1;
    mean_def.. mean_cost == sum(harvest, chance(harvest) * cost(harvest));
    balance(nutrient, harvest).. sum(feed, content(nutrient, harvest, feed) * mix(feed))
        - excess(nutrient, harvest) + lack(nutrient, harvest) == need(nutrient);
    cost_def(harvest).. cost(harvest) == sum(feed, price(feed) * mix(feed)) + sum(nutrient,
        excess_cost(nutrient) * excess(nutrient, harvest) + lack_cost(nutrient) * lack(nutrient, harvest));

    report stdev = sqrt(sum(harvest, chance(harvest) * sqr(cost.l(harvest) - mean_cost.l)));
}

/// The model with the book's feeds.
pub fn data() -> ration::Data {
    let mut data = ration::Data::default();
    data.price.fill(|feed| feeds::PRICES[feed.index()]);
    data.content.fill(|(nutrient, harvest, feed)| {
        feeds::CONTENTS[nutrient.index()][harvest.index()][feed.index()]
    });
    data
}

fn main() -> Result<()> {
    let mut data = data();
    println!("aversion mean cost    stdev");
    for (aversion, risky_cost) in [(0.0, 0.066912722), (0.3, 0.070564661), (0.6, 0.071864548)] {
        data.aversion = aversion;
        let solution = data.solve()?;
        println!(
            "{aversion:8} {:9.5} {:8.5}",
            solution.mean_cost.level, solution.stdev
        );
        assert!((solution.objective() - risky_cost).abs() < 1e-7);
    }
    Ok(())
}
