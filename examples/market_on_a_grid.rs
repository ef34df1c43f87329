//! A market equilibrium as an LP on grids, after Apland (1986). The marginal of each convexity row
//! is that side's surplus. Refinement then closes in on the exact answer.

amp_core::model! {
    mod market: lp;

    var bought >= 0;
    var sold >= 0;

    /// The area under the demand curve 100 - q, less that under the supply curve 10 + q / 4.
    maximize welfare.. 100 * bought - bought^2 / 2 - (10 * sold + sold^2 / 8);
    clearing.. bought <= sold;

    grid bought = even(0, 100, 11);
    grid sold = {0, 25, 50, 75, 100};
}

fn main() -> amp_core::Result<()> {
    let instance = market::Data::default().build()?;
    let coarse = instance.solve()?;
    println!("{coarse}\n{}", coarse.approximation());
    assert!((coarse.objective() - 3225.0).abs() < 1e-6);

    let fine = instance.refine(1e-6)?;
    let surplus = fine
        .approximation()
        .grid("bought")
        .and_then(|grid| grid.convexity_marginal);
    println!(
        "Refined: {:.4} sold at {:.4}",
        fine.sold.level, fine.clearing.marginal
    );
    assert!((fine.clearing.marginal - 28.0).abs() < 1e-3);
    assert!(surplus.is_some_and(|surplus| (surplus - 72.0 * 72.0 / 2.0).abs() < 0.1));
    Ok(())
}
