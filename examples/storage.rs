//! Storage: a harvest is sold over four seasons, as prices and the cost of holding it rise.
//! Data from McCarl and Spreen, section 7.5.

amp_core::model! {
    mod granary;

    set season = {autumn, winter, spring, summer};

    param harvest(season) [bushel] = {autumn: 100};
    param price(season) [usd/bushel] = {autumn: 2.3, winter: 2.5, spring: 2.7, summer: 2.9};
    param holding_cost(season) [usd/bushel] = {autumn: 0.1, winter: 0.2, spring: 0.3};
    param orders(season) [bushel] = {autumn: 15, winter: 5};
    param market [bushel] = 50;
    param room [bushel] = 75;

    var sell(season) [bushel] >= orders(season), <= market;
    /// Kept for the next season.
    var hold(season)$(not last(season)) [bushel] >= 0, <= room;

    maximize profit..
        sum(season, price(season) * sell(season) - holding_cost(season) * hold(season));
    /// Before the first season nothing was held: a lag off the end of its set is 0.
    inventory(season).. sell(season) + hold(season) <= harvest(season) + hold(season - 1);
}

fn main() -> amp_core::Result<()> {
    let solution = granary::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 237.5).abs() < 1e-6);
    Ok(())
}
