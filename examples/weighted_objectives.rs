//! Two objectives in different units, weighted after normalising, and what a resource is worth to each.

use amp_core::objectives::Normalize;

amp_core::model! {
    mod forest: lp;

    var felled >= 0;
    var thinned >= 0;
    var wild >= 0;

    maximize income.. 900 * felled + 600 * thinned;
    maximize habitat.. 0.7 * thinned + wild;
    hectares.. felled + thinned + wild <= 100;
    crew_days.. 2 * felled + 3 * thinned <= 240;
}

fn main() -> amp_core::Result<()> {
    use forest::Objective::{Habitat, Income};

    let objectives = forest::Data::default().build()?.objectives()?;
    let plan = objectives.weighted([(Income, 1.0), (Habitat, 1.1)], Normalize::ByRange)?;
    println!("{plan}");
    assert!((plan.thinned.level - 80.0).abs() < 1e-6);

    let (income, habitat) = (plan.shadow_prices(Income)?, plan.shadow_prices(Habitat)?);
    let (earns, shelters) = (income.crew_days.marginal, habitat.crew_days.marginal);
    println!("One more crew day changes income by {earns:.0} and habitat by {shelters:.1}.");
    assert!((earns - 200.0).abs() < 1e-6 && (shelters + 0.1).abs() < 1e-6);
    Ok(())
}
