//! An objective that is a ratio: the most revenue per unit of cost.
//! Data from McCarl and Spreen, section 9.1.3.

amp_core::model! {
    mod workshop: lp;

    set product = {stools, benches};
    param price(product) = {stools: 1.8, benches: 1.7};
    param cost(product) = {stools: 4, benches: 4.1};
    param overhead = 10;

    var make(product) >= 0;

    maximize return_on_cost.. sum(product, price(product) * make(product))
        / (overhead + sum(product, cost(product) * make(product)));
    labour.. 1.5 * make("stools") + make("benches") <= 6;
    timber.. 3 * make("stools") + 4 * make("benches") <= 20;
}

fn main() -> amp_core::Result<()> {
    let solution = workshop::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 0.289_916).abs() < 1e-6);
    // The gain in the ratio itself from one more hour.
    assert!((solution.labour.marginal - 0.010_791).abs() < 1e-6);
    Ok(())
}
