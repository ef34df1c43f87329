//! Objectives in lexicographic order: a clinic treats enough patients, then keeps its cost nearly
//! least, then spares its nurses.

use amp_core::objectives::Priority;

amp_core::model! {
    mod clinic: lp;

    var at_home >= 0;
    var on_ward >= 0, <= 90;

    maximize treated.. at_home + on_ward;
    minimize cost.. 200 * at_home + 500 * on_ward;
    minimize nursing.. 6 * at_home + 2 * on_ward;
    hours.. 6 * at_home + 2 * on_ward <= 480;
}

fn main() -> amp_core::Result<()> {
    use clinic::Objective::{Cost, Nursing, Treated};

    let plan = clinic::Data::default()
        .build()?
        .objectives()?
        .lexicographic([
            Priority::new(Treated).target(100.0),
            Priority::new(Cost).relative_tolerance(0.15),
            Priority::new(Nursing),
        ])?;
    println!("{plan}");
    assert!((plan.value(Cost) - 1.15 * 29_000.0).abs() < 1e-4);
    assert!((plan.value(Nursing) - 422.0).abs() < 1e-6);
    Ok(())
}
