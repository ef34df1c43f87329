//! Warehouse location: a fixed cost buys the capacity to ship through a site.
//!
//! The model is in `models/warehouse.rs`.

#[path = "models/warehouse.rs"]
mod model;

use model::warehouse::{Data, Site};

fn main() -> amp_core::Result<()> {
    let mut data = Data::default();
    let solution = data.solve()?;
    println!("{solution}");
    assert!((solution.objective() - 623.0).abs() < 1e-6);
    assert_eq!(solution.build.level[Site::C], 1.0);

    // Marginals hold the integers fixed. To learn what a choice is worth, rule it out.
    data.decision[Site::C] = 0.0;
    let without = data.solve()?.objective();
    println!("Site C saves {} a year.", without - solution.objective());
    assert!((without - 675.0).abs() < 1e-6);
    Ok(())
}
