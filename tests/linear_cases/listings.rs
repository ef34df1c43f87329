//! The book's GAMS models, with one statement for each of theirs. A `LOOP` that solves is a loop in Rust.

use amp_core::{Result, model};

use crate::figures::assert_figures;

model! {
    /// Table 5.3, with the column budget of section 19.4.5.
    mod chairs: lp;
    set process = {plain, plain_small, plain_large, fancy, fancy_small, fancy_large};
    set resource = {small_lathe, large_lathe, carver, labor};
    param price(process) = {{plain, plain_small, plain_large}: 82, {fancy, fancy_small, fancy_large}: 105};
    param cost(process) = {plain: 15, plain_small: 16, plain_large: 15.7, fancy: 25, fancy_small: 26.5, fancy_large: 26.6};
    param hours(resource) = {small_lathe: 140, large_lathe: 90, carver: 120, labor: 125};
    param usage(resource, process) = table {
                      plain  plain_small  plain_large;
        small_lathe:    0.8          1.3          0.2;
        large_lathe:    0.5          0.2          1.3;
        carver:         0.4          0.4          0.4;
        labor:            1         1.05          1.1;
    } + table {
                      fancy  fancy_small  fancy_large;
        small_lathe:    1.2          1.7          0.5;
        large_lathe:    0.7          0.3          1.5;
        carver:           1            1            1;
        labor:          0.8         0.82         0.84;
    };
    var make(process) >= 0;
    var profit;
    accounts.. profit =E= sum(process, (price(process) - cost(process)) * make(process));
    available(resource).. sum(process, usage(resource, process) * make(process)) =L= hours(resource);
    maximize most.. profit;

    report unbounded(process);
    unbounded(process) = 1$(price(process) > cost(process) and sum(resource, 1$(usage(resource, process) > 0)) <= 0);
    report budget(process, *, *);
    budget(process, resource, "use") = usage(resource, process);
    budget(process, resource, "shadow price") = available.m(resource);
    budget(process, resource, "value") = usage(resource, process) * available.m(resource);
    budget(process, "indirect", "value") = sum(resource, budget(process, resource, "value"));
    budget(process, "margin", "value") = price(process) - cost(process);
    budget(process, "reduced cost", "value") = budget(process, "indirect", "value") - budget(process, "margin", "value");
}

#[test]
fn a_table_in_blocks_and_a_report_in_slices() -> Result<()> {
    let solution = chairs::Data::default().solve()?;
    assert_figures(
        &solution,
        "objective = 10417.291; unbounded(plain) = 0; budget(plain, carver, use) = 0.4",
    );
    assert!(solution.make.marginal["plain_small"] < -11.0);
    for (process, marginal) in &solution.make.marginal {
        assert!((solution.budget[(process, "reduced cost", "value")] + marginal).abs() < 1e-6);
    }
    Ok(())
}

model! {
    /// Table 5.15.
    mod diet: lp;
    set feed = {corn, hay, soybean, urea, dical, salt, vitamin, slurry};
    set nutrient = {energy, protein, fat, vitamin, salt, calcium, phosphorus};
    set limit = {least, most};
    param cost(feed) = {corn: 0.133, hay: 0.077, soybean: 0.3, urea: 0.332, dical: 0.498, salt: 0.11, vitamin: 0.286, slurry: 0.01};
    param need(nutrient, limit) = table {
                       least   most;
        energy:      1.34351      _;
        protein:       0.071   0.13;
        fat:               0   0.05;
        vitamin:        2200      _;
        salt:          0.015   0.02;
        calcium:      0.0025   0.01;
        phosphorus:   0.0035  0.012;
    };
    param content(nutrient, feed) = table {
                       corn     hay  soybean  urea   dical  salt  vitamin  slurry;
        energy:        1.48    0.49     1.29     _       _     _        _    1.39;
        protein:      0.075   0.127    0.438  2.62       _     _        _   0.032;
        fat:         0.0357   0.022    0.013     _       _     _        _   0.009;
        vitamin:        600   50880       80     _       _     _  2204600       _;
        salt:             _       _        _     _       _     1        _       _;
        calcium:     0.0002  0.0125   0.0036     _  0.2313     _        _   0.002;
        phosphorus:  0.0035  0.0023   0.0075  0.68  0.1865     _        _  0.0024;
    };
    set scenario = 1..=30;
    param run integer = 1;
    cost("slurry") = 0.01 + (run - 1) * 0.005;

    var mix(feed) >= 0;
    var total;
    accounts.. total =E= sum(feed, cost(feed) * mix(feed));
    at_most(nutrient)$need(nutrient, "most").. sum(feed, content(nutrient, feed) * mix(feed)) =L= need(nutrient, "most");
    at_least(nutrient)$need(nutrient, "least").. sum(feed, content(nutrient, feed) * mix(feed)) =G= need(nutrient, "least");
    weight.. sum(feed, mix(feed)) =E= 1;
    minimize cheapest.. total;

    report demand(scenario, *);
    demand(scenario, "slurry")$(ord(scenario) == run) = mix.l("slurry");
    demand(scenario, "price")$(ord(scenario) == run) = cost("slurry");
}

#[test]
fn a_price_is_changed_in_a_step_for_each_run() -> Result<()> {
    let mut data = diet::Data::default();
    for (run, objective) in [(1, 0.020_527_981), (2, 0.025_307_23), (4, 0.034_865_728)] {
        data.run = run.into();
        let solution = data.solve()?;
        assert!((solution.objective() - objective).abs() < 1e-8);
        assert!((solution.demand[(run, "slurry")] - 0.955_849_8).abs() < 1e-6);
        assert_eq!(
            solution.demand[(run, "price")],
            solution.computed().cost["slurry"]
        );
    }
    Ok(())
}

model! {
    /// Table 5.20.
    mod wheat: lp;
    set product = {wheat, straw};
    set input = {seed, fertilizer};
    set fixed = {land};
    set process = {y1..=y7};
    param price(product) = {wheat: 4, straw: 0.5};
    param cost(input) = {seed: 0.2, fertilizer: 2};
    param tillage(process);
    param available(fixed) = {land: 500};
    tillage(process) = 5;
    param yield(product, process) = table { y1..=y7; wheat: 30 50 65 75 80 80 75; straw: 10 17 22 26 29 31 32; };
    param usage(input, process) = table { y1..=y7; seed: 10 10 10 10 10 10 10; fertilizer: 0 5 10 15 20 25 30; };
    param fixed_usage(fixed, process) = table { y1..=y7; land: 1 1 1 1 1 1 1; };
    var sell(product) >= 0;
    var grow(process) >= 0;
    var buy(input) >= 0;
    var income;
    accounts.. income =E= sum(product, price(product) * sell(product))
        - sum(process, tillage(process) * grow(process)) - sum(input, cost(input) * buy(input));
    harvest(product).. sum(process, yield(product, process) * grow(process)) =G= sell(product);
    supply(input).. sum(process, usage(input, process) * grow(process)) =L= buy(input);
    room(fixed).. sum(process, fixed_usage(fixed, process) * grow(process)) =L= available(fixed);
    maximize most.. income;
}

#[test]
fn labels_with_a_stem_and_a_parameter_that_is_assigned() -> Result<()> {
    assert_figures(
        &*wheat::Data::default().solve()?,
        "objective = 143750; sell(wheat) = 40000; grow.m(y1) = -169.5",
    );
    Ok(())
}

model! {
    /// Table 19.2, on the portfolio of section 14.3.1.1.
    mod portfolio: qp;
    set stock = {stock1..=stock4};
    set event = 1..=10;
    set run = {r0..=r3};
    alias stock: other;
    param price(stock) = {stock1: 22, stock2: 30, stock3: 28, stock4: 26};
    param gain(stock, event) = table {
                 1..=10;
        stock1:  7   8   4   5   6   3   2   5   4   3;
        stock2:  6   4   8   9   7  10  12   4   7   9;
        stock3:  8  16  14  -2  13  11  -2  18  12  -5;
        stock4:  5   6   6   7   6   5   6   6   5   6;
    };
    param funds = 500;
    param mean(stock) = sum(event, gain(stock, event)) / card(event);
    param covariance(stock, other) = sum(event, (gain(stock, event) - mean(stock)) * (gain(other, event) - mean(other))) / card(event);
    param aversions(run) = {r0: 0, r1: 0.0005, r2: 0.05, r3: 5};
    set current(run);
    param aversion = 0;
    for current { aversion = aversions(current); }

    var invest(stock) >= 0;
    let risk = sum(stock, sum(other, invest(stock) * covariance(stock, other) * invest(other)));
    maximize utility.. sum(stock, mean(stock) * invest(stock)) - aversion * risk;
    spend.. sum(stock, price(stock) * invest(stock)) =L= funds;

    report output(*, run);
    report variance;
    for current {
        variance = risk.l;
        output("utility", current) = utility.l;
        output("aversion", current) = aversion;
        output(stock, current) = invest.l(stock);
        output("mean", current) = sum(stock, mean(stock) * invest.l(stock));
        output("variance", current) = variance;
        output("deviation", current) = sqrt(variance);
        output("shadow price", current) = spend.m;
        output("idle", current) = funds - spend.l;
    }
}

#[test]
fn a_comparative_report_takes_labels_and_members() -> Result<()> {
    let mut data = portfolio::Data::default();
    let figures = [
        "output(stock3, r0) = 17.857143; output(deviation, r0) = 140.39167; output(shadow price, r0) = 0.29642857",
        "output(utility, r1) = 138.44401",
        "output(utility, r2) = 116.80462",
        "output(utility, r3) = 13.592376; output(aversion, r3) = 5",
    ];
    for (run, figures) in data.run.iter().zip(figures) {
        data.current.clear();
        data.current.insert(run)?;
        assert_figures(&*data.solve()?, figures);
    }
    Ok(())
}
