//! The demand for potato slurry as a cattle feed: the diet model solved at thirty prices.
//! Data from McCarl and Spreen, section 5.4.1.

use amp_core::study::Scenarios;

amp_core::model! {
    /// The cheapest kilogram of feed.
    mod diet;

    set feed = {corn, hay, soybeans, urea, dical, salt, vitamin_a, slurry};
    set nutrient = {energy, protein, fat, vitamin_a, salt, calcium, phosphorus};

    param cost(feed) = {corn: 0.133, hay: 0.077, soybeans: 0.3, urea: 0.332, dical: 0.498, salt: 0.11, vitamin_a: 0.286, slurry: 0.01};
    param least(nutrient) = {energy: 1.34351, protein: 0.071, vitamin_a: 2200, salt: 0.015, calcium: 0.0025, phosphorus: 0.0035};
    param most(nutrient) default inf = {protein: 0.13, fat: 0.05, salt: 0.02, calcium: 0.01, phosphorus: 0.012};
    param content(feed, nutrient) = table {
                   energy  protein     fat  vitamin_a  salt  calcium  phosphorus;
        corn:        1.48    0.075  0.0357        600     _   0.0002      0.0035;
        hay:         0.49    0.127   0.022      50880     _   0.0125      0.0023;
        soybeans:    1.29    0.438   0.013         80     _   0.0036      0.0075;
        urea:           _     2.62       _          _     _        _        0.68;
        dical:          _        _       _          _     _   0.2313      0.1865;
        salt:           _        _       _          _     1        _           _;
        vitamin_a:      _        _       _    2204600     _        _           _;
        slurry:      1.39    0.032   0.009          _     _    0.002      0.0024;
    };

    var mix(feed) >= 0;

    minimize total.. sum(feed, cost(feed) * mix(feed));
    needs(nutrient).. least(nutrient) <= sum(feed, content(feed, nutrient) * mix(feed)) <= most(nutrient);
    weight.. sum(feed, mix(feed)) == 1;
}

fn main() -> amp_core::Result<()> {
    let base = diet::Data::default();
    let prices = (0..30).map(|step| 0.01 + 0.005 * f64::from(step));
    let runs = Scenarios::new(&base)
        .vary("price", prices, |data, price| {
            data.cost.set(diet::Feed::Slurry, price)
        })
        .progress_bar(true)
        .run()?;

    let schedule = runs.compare(&["mix(slurry)"])?;
    let page = std::env::temp_dir().join("slurry_demand.html");
    schedule.write(&page)?;
    println!(
        "{schedule}\nThe demand schedule is plotted in {}",
        page.display()
    );

    let demand = Vec::from_iter(schedule.values("mix(slurry)").into_iter().flatten());
    assert!(demand.len() == 30 && (demand[0] - 0.955_849_8).abs() < 1e-6);
    assert!(demand.is_sorted_by(|cheaper, dearer| cheaper + 1e-9 >= *dearer));
    Ok(())
}
