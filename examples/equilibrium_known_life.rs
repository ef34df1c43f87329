//! A typical year of a farm in a steady state, with strawberries that stand for exactly three
//! years. Data from McCarl and Spreen, section 8.2.3.

amp_core::model! {
    mod farm;

    /// Years since the strawberries were planted.
    set age = 0..=2;
    set resource = {land, water};

    param wheat_margin [usd/acre] = 340;
    param wheat_need(resource) = {land: 1, water: 1};
    param berry_margin(age) [usd/acre] = {0: -150, 1: 700, 2: 680};
    param berry_need(resource, age) = table {
                  0    1    2;
        land:     1    1    1;
        water:  0.8  4.5  4.5;
    };
    param available(resource) = {land: 700, water: 1200};

    var wheat [acre] >= 0;
    /// Planted every year, so that there is this much of each age.
    var plant [acre] >= 0;

    maximize income.. wheat_margin * wheat + sum(age, berry_margin(age)) * plant;
    limit(resource)..
        wheat_need(resource) * wheat + sum(age, berry_need(resource, age)) * plant
        <= available(resource);
}

fn main() -> amp_core::Result<()> {
    let solution = farm::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 253_441.18).abs() < 0.01);
    Ok(())
}
