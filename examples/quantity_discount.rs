//! Piecewise-linear costs straight from price lists. A discount bends the wrong way for an LP, so
//! that supplier's pieces get binaries; the other's do not.

amp_core::model! {
    mod purchase;

    set supplier = {bulk, local};
    set tier = 1..=3;
    param tons(supplier, tier) = table { 1 2 3; bulk: 0 50 200; local: 0 40 100; };
    param bill(supplier, tier) = table { 1 2 3; bulk: 0 600 1500; local: 0 200 800; };

    var buy(supplier) >= 0, <= tons(supplier, 3);

    minimize cost.. sum(supplier,
        piecewise(buy(supplier), each(tier, (tons(supplier, tier), bill(supplier, tier)))));
    need.. sum(supplier, buy(supplier)) >= 180;
}

fn main() -> amp_core::Result<()> {
    let solution = purchase::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.buy.level["bulk"] - 140.0).abs() < 1e-6);
    assert!((solution.objective() - 1340.0).abs() < 1e-6);
    Ok(())
}
