//! A validation study, after McCarl and Spreen, chapter XVIII: does a farm model reproduce what the
//! farm did over three years? The observations are invented.

use amp_core::study::{Observed, tracking};

amp_core::model! {
    mod farm;

    set crop = {corn, soybeans, wheat};
    param margin(crop) = {corn: 210, soybeans: 180, wheat: 120};
    param hours(crop) = {corn: 4, soybeans: 2.5, wheat: 1};
    param acres = 600;
    param labour = 1650;

    var grow(crop) >= 0;

    maximize income.. sum(crop, margin(crop) * grow(crop));
    land.. sum(crop, grow(crop)) <= acres;
    work.. sum(crop, hours(crop) * grow(crop)) <= labour;
    rotation.. grow("soybeans") <= grow("corn");
}

fn acreage(corn: f64, soybeans: f64, wheat: f64) -> Observed {
    Observed::default()
        .level("grow(corn)", corn)
        .level("grow(soybeans)", soybeans)
        .level("grow(wheat)", wheat)
        .tolerance(0.03)
}

fn main() -> amp_core::Result<()> {
    let seen = [
        acreage(236.0, 232.0, 132.0),
        acreage(260.0, 255.0, 85.0),
        acreage(205.0, 195.0, 200.0),
    ];
    let instance = farm::Data::default().build()?;

    seen[0].primal_feasibility(&instance)?;
    println!("The first year's plan is feasible, within 3%.");
    println!(
        "It is optimal at these prices: {:.1?}",
        seen[0].dual_feasibility(&instance)?
    );

    let high_rent = seen[0]
        .clone()
        .marginal("land", 200.0)
        .dual_feasibility(&instance);
    println!(
        "\nA land rent of 200 does not fit:\n{}",
        high_rent.expect_err("wheat could not pay it")
    );

    let priced = seen[0].clone().price("grow(wheat)", 120.0);
    println!(
        "\nQuantity experiment\n{}",
        priced.quantity_experiment(&instance)?
    );
    println!("Price experiment\n{}", priced.price_experiment(&instance)?);

    let years = [1650.0, 1800.0, 1500.0].map(|labour| {
        farm::Data {
            labour,
            ..Default::default()
        }
        .solve()
    });
    let years = years.into_iter().collect::<amp_core::Result<Vec<_>>>()?;
    let prediction = seen[0].prediction(&years[0])?;
    let changes = tracking(years.iter().map(|year| &**year).zip(&seen))?;
    println!("Prediction experiment\n{prediction}\nTracking experiment\n{changes}");

    assert!((years[0].objective() - 107_000.0).abs() < 1e-6);
    assert!(prediction.percent_absolute_deviation() < Some(5.0) && changes.theil_u() < Some(0.3));
    Ok(())
}
