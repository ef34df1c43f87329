//! Machinery selection: whole tractors and implements supply the hours that the field work needs.
//!
//! Figures from McCarl and Spreen, section 16.5.1. The book's plan, with the second planter, earns
//! 116,100; the first planter earns 154 more.

use amp_core::model;

model! {
    /// Buy machines and schedule their work for the most profit.
    pub mod machinery: mip;

    set machine = {
        tractor1, tractor2, plow1, plow2, planter1, planter2, disc1, disc2, harvester1, harvester2
    };
    set tractor(machine) = {tractor1, tractor2};
    set plow(machine) = {plow1, plow2};
    set planter(machine) = {planter1, planter2};
    set disc(machine) = {disc1, disc2};
    set harvester(machine) = {harvester1, harvester2};
    /// A planter and the disc that it works with.
    set pair(machine, machine) = {(planter1, disc1), (planter2, disc2)};
    set period = {p1, p2, p3};
    set plow_time(period) = {p1, p2};

    param yearly_cost(machine) = {
        tractor1: 5000, tractor2: 9000, plow1: 1000, plow2: 1200, planter1: 2000, planter2: 2100,
        disc1: 1000, disc2: 1200, harvester1: 10000, harvester2: 12000
    };
    param hourly_cost(machine) = {
        tractor1: 10, tractor2: 10, plow1: 2, plow2: 2, planter1: 3.4, planter2: 3.4,
        disc1: 1.2, disc2: 1.2, harvester1: 18, harvester2: 23
    };
    /// Hours of labor for each hour of work.
    param crew(machine) = {
        tractor1: 1, tractor2: 1, plow1: 0.2, plow2: 0.2, planter1: 0.1, planter2: 0.22,
        disc1: 0.1, disc2: 0.1, harvester1: 0.5, harvester2: 0.5
    };
    param acres_per_hour(machine) = {plow1: 5, plow2: 10, disc1: 10, disc2: 12, harvester1: 3, harvester2: 4};
    param speed(machine) = {tractor1: 1, tractor2: 2};
    /// Machines that must be bought.
    param least(machine) default 0;
    param labor(period) = {p1: 200, p2: 210, p3: 250};
    param machine_hours(period) = {p1: 160, p2: 180, p3: 200};
    param land = 600;
    param crop_yield = 140;
    param price = 2.5;
    param input_cost = 110;

    // Hours for an acre.
    param plow_hours(tractor, plow) = 1 / (speed(tractor) * acres_per_hour(plow));
    param plant_hours(tractor, planter) = 1 / (speed(tractor) * sum(disc$pair(planter, disc), acres_per_hour(disc)));
    param harvest_hours(harvester) = 1 / acres_per_hour(harvester);
    // A planter with its disc.
    param rig_cost(planter) = hourly_cost(planter) + sum(disc$pair(planter, disc), hourly_cost(disc));
    param rig_crew(planter) = crew(planter) + sum(disc$pair(planter, disc), crew(disc));

    var buy(machine) integer >= least(machine);
    var plowed(tractor, plow, period)$plow_time(period) >= 0;
    var planted(tractor, planter) >= 0;
    var harvested(tractor, harvester) >= 0;
    var sell >= 0;
    var inputs >= 0;

    maximize profit.. price * sell - input_cost * inputs - sum(machine, yearly_cost(machine) * buy(machine))
        - sum((tractor, plow, period),
            plow_hours(tractor, plow) * (hourly_cost(tractor) + hourly_cost(plow)) * plowed(tractor, plow, period))
        - sum((tractor, planter),
            plant_hours(tractor, planter) * (hourly_cost(tractor) + rig_cost(planter)) * planted(tractor, planter))
        - sum((tractor, harvester),
            harvest_hours(harvester) * (hourly_cost(tractor) + hourly_cost(harvester)) * harvested(tractor, harvester));

    tractor_cap(tractor, period)..
        sum(plow, plow_hours(tractor, plow) * plowed(tractor, plow, period))
        + sum(planter, plant_hours(tractor, planter) * planted(tractor, planter))$(period == "p2")
        + sum(harvester, harvest_hours(harvester) * harvested(tractor, harvester))$(period == "p3")
        <= machine_hours(period) * buy(tractor);
    plow_cap(plow, period)$plow_time(period)..
        sum(tractor, plow_hours(tractor, plow) * plowed(tractor, plow, period)) <= machine_hours(period) * buy(plow);
    planter_cap(planter)..
        sum(tractor, plant_hours(tractor, planter) * planted(tractor, planter)) <= machine_hours("p2") * buy(planter);
    disc_cap(disc)..
        sum((tractor, planter)$pair(planter, disc), plant_hours(tractor, planter) * planted(tractor, planter))
        <= machine_hours("p2") * buy(disc);
    harvester_cap(harvester)..
        sum(tractor, harvest_hours(harvester) * harvested(tractor, harvester)) <= machine_hours("p3") * buy(harvester);
    labor_cap(period)..
        sum((tractor, plow), plow_hours(tractor, plow) * (crew(tractor) + crew(plow)) * plowed(tractor, plow, period))
        + sum((tractor, planter),
            plant_hours(tractor, planter) * (crew(tractor) + rig_crew(planter)) * planted(tractor, planter))$(period == "p2")
        + sum((tractor, harvester),
            harvest_hours(harvester) * (crew(tractor) + crew(harvester)) * harvested(tractor, harvester))$(period == "p3")
        <= labor(period);

    acreage.. sum((tractor, plow, period), plowed(tractor, plow, period)) <= land;
    plow_first.. sum((tractor, planter), planted(tractor, planter)) <= sum((tractor, plow, period), plowed(tractor, plow, period));
    plant_first.. sum((tractor, harvester), harvested(tractor, harvester)) <= sum((tractor, planter), planted(tractor, planter));
    crop_balance.. sell <= crop_yield * sum((tractor, harvester), harvested(tractor, harvester));
    input_balance.. sum((tractor, planter), planted(tractor, planter)) <= inputs;

    one_planter.. sum(planter, buy(planter)) <= 1;
    one_disc.. sum(disc, buy(disc)) <= 1;
    together(planter, disc)$pair(planter, disc).. buy(planter) == buy(disc);
}

pub(crate) fn main() -> amp_core::Result<()> {
    let mut data = machinery::Data::default();
    let solution = data.solve()?;
    println!("{solution}");
    assert!((solution.objective() - 116_254.0).abs() < 1e-4);

    data.least["planter2"] = 1.0;
    assert!((data.solve()?.objective() - 116_100.0).abs() < 1e-4);
    Ok(())
}
