//! A five-year plan for wheat and strawberries, in which each planting stands for exactly three
//! years. Data from McCarl and Spreen, section 8.2.1.

amp_core::model! {
    mod farm;

    set year = 1..=5;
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
    /// Strawberries in the year before the plan.
    param standing(age) [acre] = {0: 10, 1: 50};
    /// What a stand is worth when the plan ends.
    param end_value(age) [usd/acre] = {0: 160, 1: 110};

    param committed(resource, year) =
        sum(age, standing(age) * berry_need(resource, age + ord(year)));

    var wheat(year) [acre] >= 0;
    /// A planting is `age` years old in the year `year + age`.
    var plant(year) [acre] >= 0;

    maximize income.. sum(year, wheat_margin * wheat(year))
        + sum((year, age),
            (berry_margin(age) + end_value(age)$last(year)) * plant(year - val(age)));
    limit(resource, year).. wheat_need(resource) * wheat(year)
        + sum(age, berry_need(resource, age) * plant(year - val(age)))
        <= available(resource) - committed(resource, year);
}

fn main() -> amp_core::Result<()> {
    let solution = farm::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 1_224_295.6).abs() < 0.1);
    Ok(())
}
