//! The knapsack problem: which belongings to take when the truck cannot hold them all.
//!
//! Figures from McCarl and Spreen, section 16.1.1.

use amp_core::model;

model! {
    /// Load the most valuable belongings that fit.
    pub mod knapsack: mip;

    set item = {
        bed, tv, turntable, armchairs, air_conditioner,
        garden_tools, furniture, books, utensils, appliances
    };

    /// Cubic feet.
    param volume(item) = {
        bed: 70, tv: 10, turntable: 20, armchairs: 20, air_conditioner: 15,
        garden_tools: 5, furniture: 120, books: 5, utensils: 20, appliances: 20
    };
    param value(item) = {
        bed: 17, tv: 5, turntable: 22, armchairs: 12, air_conditioner: 25,
        garden_tools: 1, furniture: 15, books: 21, utensils: 5, appliances: 20
    };
    param capacity = 250;

    var take(item) binary;

    maximize worth.. sum(item, value(item) * take(item));
    space.. sum(item, volume(item) * take(item)) <= capacity;

    report used = sum(item, volume(item) * take.l(item));
}

pub(crate) fn main() -> amp_core::Result<()> {
    let mut data = knapsack::Data::default();
    let solution = data.solve()?;
    println!("{solution}");
    assert_eq!(solution.objective(), 128.0);
    assert_eq!(solution.take.level["furniture"], 0.0);

    // The marginal of space is zero, yet enough more of it is worth something.
    data.capacity += 55.0;
    assert_eq!(data.solve()?.objective(), 143.0);
    Ok(())
}
