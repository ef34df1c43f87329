//! A regional farm sector with over 100,000 nonzeros: read from CSV files, solved, swept over the
//! price of one crop, and reported as two pages.
//!
//! Give it a folder of data. Without one it makes up a sector, and writes that folder first.

use std::path::{Path, PathBuf};

use amp_core::study::Scenarios;

amp_core::model! {
    /// Where to grow each crop, and how, for the greatest farm income.
    mod sector;

    set region;
    set crop;
    set practice;
    set month = 1..=12;

    param price(crop) [usd/ton];
    /// What the market takes at that price.
    param demand(crop) [ton];
    /// Only where a crop can be grown.
    param yield(region, crop, practice) [ton/ha] default 0;
    param cost(crop, practice) [usd/ha];
    param freight(region) [usd/ton];
    param labour_need(crop, practice, month) [hour/ha] default 0;
    param water_need(crop, practice, month) [m3/ha] default 0;
    param land(region) [ha];
    param family_labour(region) [hour];
    param river(region, month) [m3];
    param wage [usd/hour] = 14;
    /// The most of a region's land that one crop may take.
    param largest_share [1] >= 0, <= 1 = 0.3;

    /// Area planted.
    var grow(region, crop, practice)$yield(region, crop, practice) [ha] >= 0;
    /// Labour hired.
    var hire(region, month) [hour] >= 0;
    /// Crops sold.
    var sell(crop) [ton] >= 0, <= demand(crop);

    maximize income.. sum(crop, price(crop) * sell(crop))
        - sum((region, crop, practice), (cost(crop, practice) + freight(region) * yield(region, crop, practice)) * grow(region, crop, practice))
        - wage * sum((region, month), hire(region, month));

    /// No more is sold than is harvested.
    harvest(crop).. sell(crop) <= sum((region, practice), yield(region, crop, practice) * grow(region, crop, practice));
    area(region).. sum((crop, practice), grow(region, crop, practice)) <= land(region);
    rotation(region, crop).. sum(practice, grow(region, crop, practice)) <= largest_share * land(region);
    labour(region, month).. sum((crop, practice), labour_need(crop, practice, month) * grow(region, crop, practice))
        <= family_labour(region) + hire(region, month);
    water(region, month).. sum((crop, practice), water_need(crop, practice, month) * grow(region, crop, practice))
        <= river(region, month);

    /// Area under each crop.
    report planted(crop) = sum((region, practice), grow.l(region, crop, practice));
    /// What one more hectare would earn.
    report rent(region) = area.m(region);
}

/// Invented figures of a plausible size.
fn write_made_up_data(folder: &Path) -> amp_core::Result<()> {
    let mut data = sector::Data::new(sector::Sets {
        region: (1..=100)
            .map(|number| format!("district {number}"))
            .collect(),
        crop: "wheat maize barley oats sorghum rice soybeans sunflower canola cotton beans lentils"
            .split(' ')
            .collect(),
        practice: ["flood", "furrow", "sprinkler", "pivot", "drip"].into(),
    })?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut about = |mean: f64| (mean * (0.7 + 0.6 * random.f64()) * 100.0).round() / 100.0;
    data.price.fill(|_| about(300.0));
    data.demand.fill(|_| about(900_000.0));
    data.r#yield.fill(|_| about(5.0));
    data.cost
        .fill(|(_, practice)| about(500.0 + 60.0 * practice.index() as f64));
    data.freight.fill(|_| about(25.0));
    data.labour_need.fill(|_| about(1.5));
    data.water_need.fill(|(_, practice, month)| {
        if (4..9).contains(&month.index()) {
            about(900.0 - 100.0 * practice.index() as f64)
        } else {
            0.0
        }
    });
    data.land.fill(|_| about(10_000.0));
    data.family_labour.fill(|_| about(9_000.0));
    data.river.fill(|_| about(8e6));
    data.write(folder)
}

fn main() -> amp_core::Result<()> {
    let out = std::env::temp_dir().join("farm_sector");
    let folder = std::env::args_os().nth(1).map_or_else(
        || write_made_up_data(&out).map(|()| out.clone()),
        |path| Ok(PathBuf::from(path)),
    )?;
    let data = sector::Data::read(folder)?;
    let solution = data.solve()?;
    solution.write(out.with_extension("html"))?;
    println!(
        "{} nonzeros\n{}",
        solution.problem().nonzeros(),
        solution.planted
    );

    let prices = [150.0, 250.0, 350.0, 450.0];
    let runs = Scenarios::new(&data)
        .vary("wheat price", prices, |data, price| {
            data.price.set("wheat", price)
        })
        .progress_bar(true)
        .run()?;
    let response = runs.compare(&["sell(wheat)", "planted"])?;
    response.write(out.with_extension("sweep.html"))?;
    println!(
        "{response}\nThe pages are {}.html and .sweep.html",
        out.display()
    );

    let supply = Vec::from_iter(response.values("sell(wheat)").into_iter().flatten());
    assert!(
        supply.len() == prices.len() && supply.is_sorted_by(|low, high| *low <= high + 1e-3),
        "supply rises with the price"
    );
    assert!(std::env::args_os().len() > 1 || solution.problem().nonzeros() > 100_000);
    Ok(())
}
