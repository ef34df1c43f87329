//! Wicks and Guise's treatment of uncertain coefficients (McCarl and Spreen, section 14.3.3.2): each
//! nutrient must be met with a margin that grows with its spread. The `abs` becomes linear rows.

#[path = "data/feeds.rs"]
mod feeds;

use amp_core::{Result, model};

model! {
    /// Mix a pound of feed whose nutrients vary with the harvest.
    pub mod ration;

    set feed = {corn, soybeans, wheat};
    set nutrient = {energy, protein};
    set harvest = {s1, s2, s3, s4};
    param price(feed);
    param content(nutrient, harvest, feed);
    param need(nutrient) = {energy: 0.8, protein: 0.5};
    param aversion = 0;

    param mean(nutrient, feed) = sum(harvest, content(nutrient, harvest, feed)) / card(harvest);
    /// Turns a total of absolute deviations into a standard deviation. Pi is the book's.
    param fisher = sqrt(3.141716 / (2 * card(harvest) * (card(harvest) - 1)));

    var mix(feed) >= 0;

    minimize cost.. sum(feed, price(feed) * mix(feed));
    volume.. sum(feed, mix(feed)) == 1;
    enough(nutrient).. sum(feed, mean(nutrient, feed) * mix(feed))
        - aversion * fisher * sum(harvest,
            abs(sum(feed, (content(nutrient, harvest, feed) - mean(nutrient, feed)) * mix(feed))))
        >= need(nutrient);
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
    for (aversion, cost) in [(0.0, 0.039090909), (1.0, 0.040536936), (2.0, 0.041742205)] {
        data.aversion = aversion;
        let solution = data.solve()?;
        println!(
            "a margin of {aversion} standard deviations\n{}",
            solution.mix.level
        );
        assert!((solution.objective() - cost).abs() < 1e-8);
    }
    Ok(())
}
