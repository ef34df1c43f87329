//! Joint products: each way of growing wheat gives grain and straw together, from bought inputs.
//! Data from McCarl and Spreen, section 5.5.

amp_core::model! {
    mod wheat;

    set product = {grain, straw};
    set input = {fertilizer, seed};
    /// Fertilizer to the acre.
    set rate = {0, 5, 10, 15, 20, 25, 30};

    param price(product) = {grain: 4, straw: 0.5};
    param cost(input) = {fertilizer: 2, seed: 0.2};
    param yield(product, rate) = table {
                 0   5  10  15  20  25  30;
        grain:  30  50  65  75  80  80  75;
        straw:  10  17  22  26  29  31  32;
    };
    param need(input, rate) = if input == "seed" { 10 } else { val(rate) };
    param tillage [usd/acre] = 5;
    param area [acre] = 500;

    var grow(rate) [acre] >= 0;
    var sell(product) >= 0;
    var buy(input) >= 0;

    let revenue = sum(product, price(product) * sell(product));
    let expense = sum(input, cost(input) * buy(input)) + tillage * sum(rate, grow(rate));

    maximize profit.. revenue - expense;
    /// No more is sold than is grown.
    harvest(product).. sell(product) <= sum(rate, yield(product, rate) * grow(rate));
    /// No more is used than is bought.
    supply(input).. sum(rate, need(input, rate) * grow(rate)) <= buy(input);
    land.. sum(rate, grow(rate)) <= area;
}

fn main() -> amp_core::Result<()> {
    let solution = wheat::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 143_750.0).abs() < 1e-6);
    Ok(())
}
