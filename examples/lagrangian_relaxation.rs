//! Lagrangian relaxation of the warehouse model (McCarl and Spreen, section 15.4.5).
//!
//! The capacity rows are replaced by tolls, which parts the choice of sites from the shipping. Any
//! tolls give a lower bound on the cost, and subgradient steps raise it. Each choice of sites,
//! shipped properly, gives a plan and so an upper bound.

#[path = "models/warehouse.rs"]
pub(crate) mod model;

use model::warehouse;

/// The best lower bound and the best plan. In general a gap may remain between them.
pub(crate) fn relax(data: &warehouse::Data) -> amp_core::Result<(f64, warehouse::Solution)> {
    let mut relaxed = data.clone();
    let mut shipping = data.clone();
    for site in data.site.iter() {
        relaxed.tolled.insert(site)?;
        // Capacity beyond all demand is no use, and would only weaken the bound.
        let all_demand = data.demand.iter().map(|(_, amount)| amount).sum();
        relaxed.capacity[site] = data.capacity[site].min(all_demand);
    }
    shipping.decision.fill(|_| 0.0);
    let mut best = shipping.solve()?;
    let (mut bound, mut pace, mut setbacks) = (f64::NEG_INFINITY, 1.5, 0);
    for step in 1..=300 {
        let priced = relaxed.solve()?;
        shipping.decision.fill(|site| priced.build.level[site]);
        let plan = shipping.solve()?;
        if plan.objective() < best.objective() {
            best = plan;
        }
        if priced.objective() > bound {
            (bound, setbacks) = (priced.objective(), 0);
            println!(
                "step {step}: the least cost is between {bound:.3} and {:.3}",
                best.objective()
            );
        } else if setbacks < 15 {
            setbacks += 1;
        } else {
            (pace, setbacks) = (pace / 2.0, 0);
        }
        if best.objective() - bound <= 1e-5 * bound {
            break;
        }
        // Polyak's step: as far as would close the gap if the bound were linear in the tolls.
        let movable = |&(site, excess): &(_, f64)| excess > 0.0 || relaxed.toll[site] > 0.0;
        let direction: Vec<_> = priced.excess.iter().filter(movable).collect();
        let squares: f64 = direction.iter().map(|(_, excess)| excess * excess).sum();
        let length = pace * (best.objective() - priced.objective()) / squares;
        for (site, excess) in direction {
            relaxed.toll[site] = (relaxed.toll[site] + length * excess).max(0.0);
        }
    }
    Ok((bound, best))
}

pub(crate) fn main() -> amp_core::Result<()> {
    let data = warehouse::Data::default();
    let (bound, plan) = relax(&data)?;
    println!("{}", plan.build.level);
    let optimum = data.solve()?.objective();
    assert!((plan.objective() - optimum).abs() < 1e-6);
    assert!(bound <= optimum + 1e-6 && bound > optimum - 0.01);
    Ok(())
}
