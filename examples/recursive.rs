//! A recursive model: each year farmers plan on the prices that last year's harvest brought, and
//! change their acreage only a little. Data from McCarl and Spreen, section 8.3.

amp_core::model! {
    mod cobweb;

    set crop = {corn, soybeans};

    param yield(crop) [bushel/acre] = {corn: 130, soybeans: 45};
    param cost(crop) [usd/acre] = {corn: 135, soybeans: 85};
    param area [acre] = 600;
    /// The share by which an acreage can change in a year.
    param flexibility [1] = 0.02;
    param highest_price(crop) [usd/bushel] = {corn: 20, soybeans: 10.9};
    param demand_slope [usd/bushel^2] = 0.00045;
    param last_acres(crop) [acre] = {corn: 300, soybeans: 300};
    param last_price(crop) [usd/bushel] = {corn: 2.45, soybeans: 4.825};

    var grow(crop) [acre]
        >= (1 - flexibility) * last_acres(crop),
        <= (1 + flexibility) * last_acres(crop);

    maximize expected_profit..
        sum(crop, (last_price(crop) * yield(crop) - cost(crop)) * grow(crop));
    land.. sum(crop, grow(crop)) <= area;

    report price(crop) = highest_price(crop) - demand_slope * yield(crop) * grow.l(crop);
}

fn main() -> amp_core::Result<()> {
    let first = cobweb::Data::default();
    let years = amp_core::study::recursive(&first, 6, |_, last, data| {
        data.last_acres.fill(|crop| last.grow.level[crop]);
        data.last_price.fill(|crop| last.price[crop]);
        Ok(())
    });
    println!("{}", years.compare(&["grow", "price"])?);

    let sixth = years
        .into_iter()
        .last()
        .expect("a year was solved")
        .result?;
    assert!((sixth.objective() - 82_165.913).abs() < 1e-3);
    Ok(())
}
