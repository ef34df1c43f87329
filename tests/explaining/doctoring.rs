//! Tracking down a wrong number by budgeting and row summing.

use amp_core::analysis::Item;
use amp_core::{Result, model};

use crate::figures::assert_figures;
use crate::{assert_close, assert_says};

model! {
    mod farm;
    set good = {corn, soybeans, pork};
    set activity = {corn, soybeans, hogs};
    param price(good) = {corn: 2.5, soybeans: 6, pork: 0.5};
    param cost(activity) = {corn: 75, soybeans: 50};
    param acres(activity) = {corn: 1, soybeans: 1};
    param inputs(activity) = {corn: 125, soybeans: 50, hogs: 20};
    param on_hand(good) = {corn: 0};
    param output(activity, good) = {(corn, corn): 120, (soybeans, soybeans): 50, (hogs, corn): -20, (hogs, pork): 150};
    var buy >= 0;
    var sell(good) >= 0;
    var produce(activity) >= 0;
    maximize profit.. sum(good, price(good) * sell(good)) - sum(activity, cost(activity) * produce(activity)) - buy;
    acreage.. sum(activity, acres(activity) * produce(activity)) <= 600;
    balance(good).. sell(good) - sum(activity, output(activity, good) * produce(activity)) <= on_hand(good);
    misc.. sum(activity, inputs(activity) * produce(activity)) - buy <= 0;
}

fn products(items: &[Item]) -> Vec<f64> {
    items.iter().map(Item::product).collect()
}

#[test]
fn budgeting_17_2_6() -> Result<()> {
    let mut data = farm::Data::default();
    data.output[("hogs", "pork")] = 1000.0;
    let solution = data.solve()?;
    assert_figures(
        &solution,
        "objective = 1608000; buy = 147000; sell(pork) = 3600000; produce(hogs) = 3600
        acreage.m = 2680; balance.m(corn) = 24; sell.m(corn) = -21.5",
    );
    let corn = solution.budget("produce(corn)")?;
    assert_close(products(&corn.items), [2680.0, -2880.0, 125.0]);
    assert_close([corn.sum, corn.cost, corn.marginal], [-75.0, -75.0, 0.0]);
    let hogs = solution.budget("produce(hogs)")?;
    assert_close(products(&hogs.items), [480.0, -500.0, 20.0]);
    assert_says(
        &hogs,
        &["Budget of produce(hogs)", "balance(pork)", "-1000"],
    );
    // No soybeans are grown, so their price is any from 6 to 55.6.
    let (soybeans, price) = (
        solution.budget("produce(soybeans)")?,
        solution.shadow_price("balance(soybeans)")?,
    );
    assert_close([price.up, price.down], [6.0, 55.6]);
    assert_close([soybeans.marginal], [-2780.0 + 50.0 * price.reported]);
    assert_close([soybeans.cost - soybeans.sum], [soybeans.marginal]);
    Ok(())
}

#[test]
fn row_summing_17_2_7() -> Result<()> {
    let mut data = farm::Data::default();
    data.output[("corn", "corn")] = 1200.0;
    data.on_hand["corn"] = 20.0;
    let solution = data.solve()?;
    assert_figures(
        &solution,
        "objective = 1860055; produce(hogs) = 36001
        acreage.m = 3100; balance.m(corn) = 2.75; sell.m(corn) = -0.25",
    );
    for (row, terms, sum) in [
        ("acreage", &[600.0, 0.0][..], 600.0),
        ("balance(corn)", &[0.0, -720000.0, 720020.0], 20.0),
        ("balance(pork)", &[5400150.0, -5400150.0], 0.0),
        ("misc", &[-795020.0, 75000.0, 0.0, 720020.0], 0.0),
    ] {
        let row = solution.row_sum(row)?;
        assert_close(products(&row.items), terms);
        assert_close([row.sum, row.rhs, row.slack], [sum, sum, 0.0]);
    }
    assert_says(
        solution.row_sum("balance(corn)")?,
        &["produce(corn)", "-1200"],
    );
    assert_close([solution.shadow_price("balance(soybeans)")?.down], [64.0]);
    Ok(())
}

#[test]
fn a_budget_accounts_for_a_quadratic_objective() -> Result<()> {
    model! {
        mod market;
        var sell >= 0;
        maximize surplus.. 10 * sell - sqr(sell);
        stock.. 2 * sell <= 6;
    }
    let solution = market::Data::default().solve()?;
    let budget = solution.budget("sell")?;
    assert_close(
        [budget.sum, budget.cost, budget.nonlinear],
        [4.0, 10.0, -6.0],
    );
    assert_says(
        solution.ranging().unwrap_err(),
        &["nonlinear terms", "solve again"],
    );
    Ok(())
}
