//! Goals that cannot all be met, with a cost on each share by which they are missed.

use amp_core::objectives::Goal;

amp_core::model! {
    mod campaign: lp;

    var radio >= 0;
    var posters >= 0;

    maximize young.. 8 * radio + 2 * posters;
    maximize old.. 2 * radio + 6 * posters;
    minimize spending.. 10 * radio + 5 * posters;
}

fn main() -> amp_core::Result<()> {
    use campaign::Objective::{Old, Spending, Young};

    let plan = campaign::Data::default().build()?.objectives()?.goals([
        Goal::new(Young, 100.0).relative(),
        Goal::new(Old, 80.0).under(2.0).relative(),
        Goal::new(Spending, 120.0).over(3.0).relative(),
    ])?;
    println!("{plan}");
    assert!((plan.value(Young) - 73.6).abs() < 1e-6);
    assert!((plan.objective() - 0.264).abs() < 1e-6);
    Ok(())
}
