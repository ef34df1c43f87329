//! A rotation in a steady state: yields depend on the crop before, and ploughing, planting and
//! harvest follow each other round the year. Data from McCarl and Spreen, section 8.2.3.2.

amp_core::model! {
    mod rotation;

    set crop = {corn, soybeans};
    alias crop: before;
    set period = {march, april, may, september, october};
    alias period: other;
    set planting(period) = {april, may};
    set harvest(period) = {september, october};

    param price(crop) = {corn: 2.5, soybeans: 6.5};
    param cost(crop) = {corn: 100, soybeans: 50};
    param yield(crop, before, planting, harvest) = table {
                                      september  october;
        (corn, corn, april):                130      125;
        (corn, corn, may):                  120      110;
        (corn, soybeans, april):            145      137;
        (corn, soybeans, may):              133      129;
        (soybeans, corn, april):             35       33;
        (soybeans, corn, may):               45       42;
        (soybeans, soybeans, april):         35       33;
        (soybeans, soybeans, may):           45       42;
    };
    param plough_time(before) = {corn: 0.4, soybeans: 0.3};
    param plant_time = 0.15;
    param harvest_time(crop) = {corn: 0.35, soybeans: 0.17};
    param hours(period) = {march: 80, april: 65, may: 75, september: 100, october: 80};
    param area = 400;

    /// Stubble that is ploughed in.
    var plough(before, period) [acre] >= 0;
    var grow(crop, before, planting, harvest) [acre] >= 0;

    maximize profit.. sum((crop, before, planting, harvest),
        (price(crop) * yield(crop, before, planting, harvest) - cost(crop))
        * grow(crop, before, planting, harvest));
    land.. sum((before, period), plough(before, period)) <= area;
    labour(period).. sum(before, plough_time(before) * plough(before, period))
        + sum((crop, before, harvest),
            plant_time * grow(crop, before, period, harvest))$planting(period)
        + sum((crop, before, planting),
            harvest_time(crop) * grow(crop, before, planting, period))$harvest(period)
        <= hours(period);
    /// Land is planted once it is ploughed, this spring or last autumn.
    ploughed(before, period)$planting(period)..
        sum((crop, other, harvest)$(planting(other) and ord(other) <= ord(period)),
            grow(crop, before, other, harvest))
        <= sum(other$(harvest(other) or ord(other) <= ord(period)), plough(before, other));
    /// Stubble is ploughed once its crop is in. The last harvest also covers next spring.
    cleared(crop, harvest)..
        sum(other$(other == harvest or last(harvest)), plough(crop, other))
        <= sum((before, planting, reaped in harvest)$(ord(reaped) <= ord(harvest)),
            grow(crop, before, planting, reaped));
}

fn main() -> amp_core::Result<()> {
    let solution = rotation::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 100_771.43).abs() < 0.01);
    Ok(())
}
