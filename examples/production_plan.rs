//! A production plan over any number of weeks, which starts from an opening stock.
//! The figures are those of the steel mill in Fourer, Gay and Kernighan, *AMPL*, chapter 4.

amp_core::model! {
    mod plan: lp;

    size weeks;
    /// Week 0 holds only the opening stock.
    set week0 = 0..=weeks;
    set week(week0) = 1..=weeks;
    set product = {bands, coils};

    param facts(product, *) = table {
               rate  opening  cost  holding  price;
        bands:  200       10    10      2.5     25;
        coils:  140        0    11        3     30;
    };
    param hours(week) >= 0 default 40;
    param market(product, week) >= 0;
    param price(product, week) > 0 default facts(product, "price");

    var make(product, week) >= 0;
    var sell(product, week) >= 0, <= market(product, week);
    var stock(product, week0) >= 0;
    stock.fx(product, 0) = facts(product, "opening");

    let revenue(week) = sum(product, price(product, week) * sell(product, week));
    let cost(week) = sum(product,
        facts(product, "cost") * make(product, week) + facts(product, "holding") * stock(product, week));

    maximize profit.. sum(week, revenue(week) - cost(week));
    time(week).. sum(product, make(product, week) / facts(product, "rate")) <= hours(week);
    /// The lag steps in `week0`, so that the first week reaches the opening stock.
    balance(product, week)..
        stock(product, week - 1 in week0) + make(product, week) == sell(product, week) + stock(product, week);

    report left_over = sum(product, stock.l(product, weeks));
}

fn main() -> amp_core::Result<()> {
    let market = [
        [6000.0, 6000.0, 4000.0, 6500.0],
        [4000.0, 2500.0, 3500.0, 4200.0],
    ];
    let price = [[25.0, 26.0, 27.0, 27.0], [30.0, 35.0, 37.0, 39.0]];

    let mut data = plan::Data::new(plan::Sets { weeks: 4 })?;
    data.hours[3] = 32.0;
    for product in &data.product {
        for (position, week) in data.week.iter().enumerate() {
            data.market[(product, week)] = market[product.index()][position];
            data.price[(product, week)] = price[product.index()][position];
        }
    }
    let solution = data.solve()?;
    println!("{solution}");
    assert!((solution.objective() - 515_033.0).abs() < 1e-6);
    Ok(())
}
