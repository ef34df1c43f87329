//! A five-year plan for wheat and strawberries, in which a stand may be ploughed up at any age.
//! Data from McCarl and Spreen, section 8.2.2.

amp_core::model! {
    mod farm;

    set year = 1..=5;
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
    /// Strawberries in the year before the plan.
    param standing(age) [acre] = {0: 50, 1: 10};
    /// What a stand is worth when the plan ends.
    param end_value(age) [usd/acre] = {0: 160, 1: 110, 2: 20};

    var wheat(year) [acre] >= 0;
    var berries(year, age) [acre] >= 0;

    maximize income.. sum(year, wheat_margin * wheat(year))
        + sum((year, age), (berry_margin(age) + end_value(age)$last(year)) * berries(year, age));
    limit(resource, year).. wheat_need(resource) * wheat(year)
        + sum(age, berry_need(resource, age) * berries(year, age)) <= available(resource);
    /// A stand was there last year, one year younger.
    ageing(year, age)$(not first(age))..
        berries(year, age) <= berries(year - 1, age - 1) + standing(age - 1)$first(year);
}

fn main() -> amp_core::Result<()> {
    let solution = farm::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 1_280_757.1).abs() < 0.1);
    Ok(())
}
