//! A function that does not separate, on a grid over two variables: yield from nitrogen and water.

amp_core::model! {
    mod field: lp;

    var nitrogen >= 0;
    var water >= 0;
    var yield >= 0;

    maximize profit.. 2 * yield - 2 * nitrogen - 4 * water;
    response.. yield <= 6 * nitrogen + 9 * water - nitrogen^2 - water^2 + nitrogen * water;

    grid nitrogen = even(0, 10, 6);
    grid water = even(0, 10, 6);
}

fn main() -> amp_core::Result<()> {
    let instance = field::Data::default().build()?;
    println!("{}", instance.solve()?.approximation());

    let solution = instance.refine(1e-5)?;
    println!("{solution}");
    assert!((solution.nitrogen.level - 17.0 / 3.0).abs() < 1e-3);
    assert!((solution.objective() - 218.0 / 3.0).abs() < 1e-6);
    Ok(())
}
