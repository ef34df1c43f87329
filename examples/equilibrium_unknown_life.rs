//! A typical year of a farm in a steady state, which also chooses how long to keep its
//! strawberries. Data from McCarl and Spreen, section 8.2.4.

amp_core::model! {
    mod farm;

    /// Years since the strawberries were planted.
    set age = 0..=3;
    set resource = {land, water};

    param wheat_margin [usd/acre] = 340;
    param wheat_need(resource) = {land: 1, water: 1};
    param berry_margin(age) [usd/acre] = {0: -150, 1: 700, 2: 680, 3: 300};
    param berry_need(resource, age) = table {
                  0    1    2    3;
        land:     1    1    1    1;
        water:  0.8  4.5  4.5  5.7;
    };
    param available(resource) = {land: 700, water: 1200};

    var wheat [acre] >= 0;
    var berries(age) [acre] >= 0;

    maximize income.. wheat_margin * wheat + sum(age, berry_margin(age) * berries(age));
    limit(resource).. wheat_need(resource) * wheat
        + sum(age, berry_need(resource, age) * berries(age)) <= available(resource);
    /// Every year is like the last, so no age has more land than the one before.
    ageing(age)$(not first(age)).. berries(age) <= berries(age - 1);
}

fn main() -> amp_core::Result<()> {
    let solution = farm::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 253_441.18).abs() < 0.01);
    Ok(())
}
