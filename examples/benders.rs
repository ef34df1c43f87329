//! Benders decomposition of the warehouse model (McCarl and Spreen, section 15.4.6).
//!
//! A small integer master proposes sites. With those fixed the rest is an LP, whose cost and
//! marginals give a plane that lies under the cost of every other proposal. The master collects
//! the planes until its estimate is met. Goods can always go direct, so no proposal is infeasible.

#[path = "models/warehouse.rs"]
pub(crate) mod model;

use model::warehouse;

amp_core::model! {
    /// Choose the sites that look cheapest from the planes so far.
    mod master: mip;

    set site;
    set trial;

    param most_sites;
    param intercept(trial);
    param slope(trial, site);

    var build(site) binary;
    var cost >= 0;

    minimize estimate.. cost;
    plane(trial).. cost >= intercept(trial) + sum(site, slope(trial, site) * build(site));
    few_sites.. sum(site, build(site)) <= most_sites;
}

/// The best plan, found without solving the whole problem at once.
pub(crate) fn decompose(data: &warehouse::Data) -> amp_core::Result<warehouse::Solution> {
    let mut shipping = data.clone();
    shipping.decision.fill(|_| 0.0);
    let mut trials = vec![shipping.solve()?];
    loop {
        let proposal = propose(data, &trials)?;
        let cheapest =
            |a: &usize, b: &usize| trials[*a].objective().total_cmp(&trials[*b].objective());
        let best = (0..trials.len()).min_by(cheapest).unwrap_or(0);
        let (lower, upper) = (proposal.objective(), trials[best].objective());
        println!(
            "trial {}: the least cost is between {lower:.2} and {upper:.2}",
            trials.len()
        );
        if upper - lower <= 1e-6 * upper {
            return Ok(trials.swap_remove(best));
        }
        shipping
            .decision
            .fill(|site| proposal.build.level[data.site.label(site)]);
        trials.push(shipping.solve()?);
    }
}

fn propose(
    data: &warehouse::Data,
    trials: &[warehouse::Solution],
) -> amp_core::Result<master::Solution> {
    let sites: Vec<_> = data.site.iter().collect();
    let mut master = master::Data::new(master::Sets {
        site: sites.iter().map(|&site| data.site.label(site)).collect(),
        trial: (1..=trials.len()).collect(),
    })?;
    master.most_sites = data.most_sites;
    master
        .slope
        .fill(|(trial, site)| trials[trial.index()].build.marginal[sites[site.index()]]);
    master.intercept.fill(|trial| {
        let plan = &trials[trial.index()];
        let rise = |&site| plan.build.marginal[site] * plan.build.level[site];
        plan.objective() - sites.iter().map(rise).sum::<f64>()
    });
    master.solve()
}

pub(crate) fn main() -> amp_core::Result<()> {
    let data = warehouse::Data::default();
    let plan = decompose(&data)?;
    println!("{}", plan.build.level);
    assert!((plan.objective() - data.solve()?.objective()).abs() < 1e-6);
    Ok(())
}
