//! Repairing a broken model: it is first infeasible, then unbounded, then too good to be true.
//!
//! The farm and its absurd hog are after McCarl and Spreen, section 17.2.6.

use amp_core::{Error, Result, model};

model! {
    /// Grow crops and feed hogs for the greatest profit.
    mod farm;

    set good = {corn, soybeans, pork};
    set activity = {corn, soybeans, hogs};

    param price(good) = {corn: 2.5, soybeans: 6, pork: 0.5};
    /// What a neighbour asks, for the goods that he has.
    param asking(good) = {corn: 0.32};
    param cost(activity) = {corn: 200, soybeans: 100, hogs: 20};
    param acres(activity) = {corn: 1, soybeans: 1};
    param output(activity, good) = table {
                   corn  soybeans  pork;
        corn:       120         _     _;
        soybeans:     _         5     _;
        hogs:       -20         _  1000;
    };
    param contract(good) = {soybeans: 10000};

    var produce(activity) >= 0;
    var sell(good) >= 0;
    var buy(good)$asking(good) >= 0;
    produce.up("hogs") = 2000;

    maximize profit.. sum(good, price(good) * sell(good) - asking(good) * buy(good))
        - sum(activity, cost(activity) * produce(activity));
    land.. sum(activity, acres(activity) * produce(activity)) <= 600;
    balance(good).. sell(good) <= buy(good) + sum(activity, output(activity, good) * produce(activity));
    deliver(good)$contract(good).. sell(good) >= contract(good);
}

fn main() -> Result<()> {
    let mut data = farm::Data::default();

    println!("1. The signs look right, but there is no plan.\n");
    let instance = data.build()?;
    println!("{}\n{}", instance.block_picture(), instance.check());
    let Err(Error::Infeasible(conflict)) = instance.solve() else {
        unreachable!("the contract cannot be met");
    };
    println!("{conflict}\n\n{}", instance.least_violation(&["deliver"])?);
    assert!(conflict.rows().any(|row| row.name == "balance(soybeans)"));
    println!("An acre yields 50 bushels of soybeans, not 5.\n");
    data.output[("soybeans", "soybeans")] = 50.0;

    println!("2. Now there is no end to the profit.\n");
    let Err(Error::Unbounded(ray)) = data.solve() else {
        unreachable!("corn sells for more than it costs");
    };
    println!("{ray}\n");
    assert!(
        ray.variables()
            .iter()
            .any(|moving| moving.name == "buy(corn)")
    );
    println!("The neighbour asks 3.20 for corn, not 0.32.\n");
    data.asking["corn"] = 3.2;

    println!("3. It solves, but one more hog is said to earn hundreds.\n");
    let solution = data.solve()?;
    println!("{}", solution.budget("produce(hogs)")?);
    println!("{}", solution.row_sum("balance(pork)")?);
    println!("A hog gives 150 pounds of pork, not 1000.\n");
    data.output[("hogs", "pork")] = 150.0;

    println!("4. The repaired model, and how far its answer holds.\n");
    let solution = data.solve()?;
    println!("{solution}\n{}", solution.ranging()?);
    println!("{}", solution.parametric_cost("sell(pork)", 0.0..=1.0)?);
    // Soybeans earn 200 an acre. Corn for hogs earns 130, and the hogs lose on bought corn.
    assert!((solution.objective() - 120_000.0).abs() < 1e-6);
    Ok(())
}
