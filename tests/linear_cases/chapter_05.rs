//! The classic formulations and their duals.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// The dual of the feed mix: nutrient values at which no ingredient is worth more than it
/// costs. McCarl and Spreen, section 5.4.1, tables 5.17 and 5.18.
#[test]
fn diet_dual() -> Result<()> {
    model! {
        mod case;
        set f = {corn, hay, soybeans, urea, dical, salt, vitamin_a, slurry};
        set n = {energy, protein, fat, vitamin_a, salt, calcium, phosphorus};
        param cost(f) = {
            corn: 0.133, hay: 0.077, soybeans: 0.3, urea: 0.332, dical: 0.498, salt: 0.11,
            vitamin_a: 0.286, slurry: 0.01,
        };
        param least(n) = {
            energy: 1.34351, protein: 0.071, vitamin_a: 2200, salt: 0.015, calcium: 0.0025,
            phosphorus: 0.0035,
        };
        param most(n) = {protein: 0.13, fat: 0.05, salt: 0.02, calcium: 0.01, phosphorus: 0.012};
        param content(n, f) = table {
                           corn     hay  soybeans  urea   dical  salt  vitamin_a  slurry;
            energy:        1.48    0.49      1.29     _       _     _          _    1.39;
            protein:      0.075   0.127     0.438  2.62       _     _          _   0.032;
            fat:         0.0357   0.022     0.013     _       _     _          _   0.009;
            vitamin_a:      600   50880        80     _       _     _    2204600       _;
            salt:             _       _         _     _       _     1          _       _;
            calcium:     0.0002  0.0125    0.0036     _  0.2313     _          _   0.002;
            phosphorus:  0.0035  0.0023    0.0075  0.68  0.1865     _          _  0.0024;
        };

        var gamma(n)$most(n) >= 0;
        var beta(n)$least(n) >= 0;
        var alpha;
        maximize goal.. sum(n, least(n) * beta(n) - most(n) * gamma(n)) + alpha;
        worth(f).. sum(n, content(n, f) * (beta(n) - gamma(n))) + alpha <= cost(f);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 0.020527981; gamma(protein) = 0; gamma(fat) = 0; gamma(salt) = 0
        gamma(calcium) = 0; gamma(phosphorus) = 2.2067649; beta(energy) = 0.065431543
        beta(protein) = 0.74074719; beta(vitamin_a) = 1.7878867e-07; beta(salt) = 0.21815751
        beta(calcium) = 4.3999964; beta(phosphorus) = 0; alpha = -0.10815751
        worth.m(corn) = 0; worth.m(hay) = 0.0013445173; worth.m(soybeans) = 0.011023224
        worth.m(urea) = 0.013516748; worth.m(dical) = 0.0022992232; worth.m(salt) = 0.015
        worth.m(vitamin_a) = 0.00096648331; worth.m(slurry) = 0.9558498
        gamma.m(protein) = -0.059; gamma.m(fat) = -0.04122447; gamma.m(salt) = -0.005
        gamma.m(calcium) = -0.0075; gamma.m(phosphorus) = 0; beta.m(energy) = 0
        beta.m(protein) = 0; beta.m(vitamin_a) = 0; beta.m(salt) = 0; beta.m(calcium) = 0
        beta.m(phosphorus) = -0.0085; alpha.m = 0",
    );
    Ok(())
}

/// The feed mix solved thirty times with slurry priced from 0.01 upward in steps of 0.005,
/// tracing its demand curve. McCarl and Spreen, section 5.4.1, table 5.15 and figure 5.1.
#[test]
fn diet_price_sweep() -> Result<()> {
    model! {
        mod case;
        set f = {corn, hay, soybeans, urea, dical, salt, vitamin_a, slurry};
        set n = {energy, protein, fat, vitamin_a, salt, calcium, phosphorus};
        param cost(f) = {
            corn: 0.133, hay: 0.077, soybeans: 0.3, urea: 0.332, dical: 0.498, salt: 0.11,
            vitamin_a: 0.286, slurry: 0.01,
        };
        param least(n) = {
            energy: 1.34351, protein: 0.071, vitamin_a: 2200, salt: 0.015, calcium: 0.0025,
            phosphorus: 0.0035,
        };
        param most(n) = {protein: 0.13, fat: 0.05, salt: 0.02, calcium: 0.01, phosphorus: 0.012};
        param content(n, f) = table {
                           corn     hay  soybeans  urea   dical  salt  vitamin_a  slurry;
            energy:        1.48    0.49      1.29     _       _     _          _    1.39;
            protein:      0.075   0.127     0.438  2.62       _     _          _   0.032;
            fat:         0.0357   0.022     0.013     _       _     _          _   0.009;
            vitamin_a:      600   50880        80     _       _     _    2204600       _;
            salt:             _       _         _     _       _     1          _       _;
            calcium:     0.0002  0.0125    0.0036     _  0.2313     _          _   0.002;
            phosphorus:  0.0035  0.0023    0.0075  0.68  0.1865     _          _  0.0024;
        };

        var x(f) >= 0;
        minimize goal.. sum(f, cost(f) * x(f));
        upper(n)$most(n).. sum(f, content(n, f) * x(f)) <= most(n);
        lower(n)$least(n).. sum(f, content(n, f) * x(f)) >= least(n);
        weight.. sum(f, x(f)) == 1;
    }

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.01;
    assert_figures(
        &*data.solve()?,
        "objective = 0.020527981; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.015;
    assert_figures(
        &*data.solve()?,
        "objective = 0.02530723; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.02;
    assert_figures(
        &*data.solve()?,
        "objective = 0.030086479; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.025;
    assert_figures(
        &*data.solve()?,
        "objective = 0.034865728; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.03;
    assert_figures(
        &*data.solve()?,
        "objective = 0.039644977; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.035;
    assert_figures(
        &*data.solve()?,
        "objective = 0.044424226; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.04;
    assert_figures(
        &*data.solve()?,
        "objective = 0.049203475; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.045;
    assert_figures(
        &*data.solve()?,
        "objective = 0.053982724; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.05;
    assert_figures(
        &*data.solve()?,
        "objective = 0.058761973; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.055;
    assert_figures(
        &*data.solve()?,
        "objective = 0.063541222; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.06;
    assert_figures(
        &*data.solve()?,
        "objective = 0.068320471; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.065;
    assert_figures(
        &*data.solve()?,
        "objective = 0.07309972; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.07;
    assert_figures(
        &*data.solve()?,
        "objective = 0.077878969; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.075;
    assert_figures(
        &*data.solve()?,
        "objective = 0.082658218; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.08;
    assert_figures(
        &*data.solve()?,
        "objective = 0.087437467; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.085;
    assert_figures(
        &*data.solve()?,
        "objective = 0.092216716; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.09;
    assert_figures(
        &*data.solve()?,
        "objective = 0.096995965; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.095;
    assert_figures(
        &*data.solve()?,
        "objective = 0.10177521; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.1;
    assert_figures(
        &*data.solve()?,
        "objective = 0.10655446; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.105;
    assert_figures(
        &*data.solve()?,
        "objective = 0.11133371; x(slurry) = 0.9558498",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.11;
    assert_figures(
        &*data.solve()?,
        "objective = 0.11578336; x(slurry) = 0.86669174",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.115;
    assert_figures(
        &*data.solve()?,
        "objective = 0.12011682; x(slurry) = 0.86669174",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.12;
    assert_figures(
        &*data.solve()?,
        "objective = 0.12445028; x(slurry) = 0.86669174",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.125;
    assert_figures(
        &*data.solve()?,
        "objective = 0.12729416; x(slurry) = 0.17452273",
    );

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.13;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.135;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.14;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.145;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.15;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");

    let mut data = case::Data::default();
    data.cost["slurry"] = 0.155;
    assert_figures(&*data.solve()?, "objective = 0.12805287; x(slurry) = 0");
    Ok(())
}

/// The cheapest kilogram of cattle feed from eight ingredients within nutrient limits, some of
/// them one-sided. McCarl and Spreen, section 5.4.1, tables 5.11 to 5.16.
#[test]
fn diet() -> Result<()> {
    model! {
        mod case;
        set f = {corn, hay, soybeans, urea, dical, salt, vitamin_a, slurry};
        set n = {energy, protein, fat, vitamin_a, salt, calcium, phosphorus};
        param cost(f) = {
            corn: 0.133, hay: 0.077, soybeans: 0.3, urea: 0.332, dical: 0.498, salt: 0.11,
            vitamin_a: 0.286, slurry: 0.01,
        };
        param least(n) = {
            energy: 1.34351, protein: 0.071, vitamin_a: 2200, salt: 0.015, calcium: 0.0025,
            phosphorus: 0.0035,
        };
        param most(n) = {protein: 0.13, fat: 0.05, salt: 0.02, calcium: 0.01, phosphorus: 0.012};
        param content(n, f) = table {
                           corn     hay  soybeans  urea   dical  salt  vitamin_a  slurry;
            energy:        1.48    0.49      1.29     _       _     _          _    1.39;
            protein:      0.075   0.127     0.438  2.62       _     _          _   0.032;
            fat:         0.0357   0.022     0.013     _       _     _          _   0.009;
            vitamin_a:      600   50880        80     _       _     _    2204600       _;
            salt:             _       _         _     _       _     1          _       _;
            calcium:     0.0002  0.0125    0.0036     _  0.2313     _          _   0.002;
            phosphorus:  0.0035  0.0023    0.0075  0.68  0.1865     _          _  0.0024;
        };

        var x(f) >= 0;
        minimize goal.. sum(f, cost(f) * x(f));
        upper(n)$most(n).. sum(f, content(n, f) * x(f)) <= most(n);
        lower(n)$least(n).. sum(f, content(n, f) * x(f)) >= least(n);
        weight.. sum(f, x(f)) == 1;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 0.020527981; x(corn) = 0; x(hay) = 0.0013445173; x(soybeans) = 0.011023224
        x(urea) = 0.013516748; x(dical) = 0.0022992232; x(salt) = 0.015
        x(vitamin_a) = 0.00096648331; x(slurry) = 0.9558498; upper.m(protein) = 0
        upper.m(fat) = 0; upper.m(salt) = 0; upper.m(calcium) = 0
        upper.m(phosphorus) = -2.2067649; lower.m(energy) = 0.065431543
        lower.m(protein) = 0.74074719; lower.m(vitamin_a) = 1.7878867e-07
        lower.m(salt) = 0.21815751; lower.m(calcium) = 4.3999964; lower.m(phosphorus) = 0
        weight.m = -0.10815751; x.m(corn) = 0.095499194; x.m(hay) = 0; x.m(soybeans) = 0
        x.m(urea) = 0; x.m(dical) = 0; x.m(salt) = 0; x.m(vitamin_a) = 0; x.m(slurry) = 0",
    );
    Ok(())
}

/// The dual of the wheat and straw farm: sales put floors and purchases put ceilings on shadow
/// prices. McCarl and Spreen, section 5.5.1, tables 5.22 and 5.23.
#[test]
fn joint_products_dual() -> Result<()> {
    model! {
        mod case;
        set p = {wheat, straw};
        set k = {fertilizer, seed};
        set m = {land};
        set j = {y1, y2, y3, y4, y5, y6, y7};
        param price(p) = {wheat: 4, straw: 0.5};
        param input_cost(k) = {fertilizer: 2, seed: 0.2};
        param avail(m) = {land: 500};
        param yields(p, j) = table {
                    y1  y2  y3  y4  y5  y6  y7;
            wheat:  30  50  65  75  80  80  75;
            straw:  10  17  22  26  29  31  32;
        };
        param input_use(k, j) = table {
                         y1  y2  y3  y4  y5  y6  y7;
            fertilizer:   _   5  10  15  20  25  30;
            seed:        10  10  10  10  10  10  10;
        };
        param fixed_use(m, j) = table {
                   y1  y2  y3  y4  y5  y6  y7;
            land:   1   1   1   1   1   1   1;
        };

        param process_cost(j) = 5;
        var v(p) >= 0;
        var w(k) >= 0;
        var u(m) >= 0;
        minimize goal.. sum(m, avail(m) * u(m));
        sale(p).. v(p) >= price(p);
        process(j).. sum(k, input_use(k, j) * w(k)) + sum(m, fixed_use(m, j) * u(m))
            - sum(p, yields(p, j) * v(p)) >= -process_cost(j);
        purchase(k).. -w(k) >= -input_cost(k);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 143750; v(wheat) = 4; v(straw) = 0.5; w(fertilizer) = 2; w(seed) = 0.2
        u(land) = 287.5; sale.m(wheat) = 40000; sale.m(straw) = 14500; process.m(y1) = 0
        process.m(y2) = 0; process.m(y3) = 0; process.m(y4) = 0; process.m(y5) = 500
        process.m(y6) = 0; process.m(y7) = 0; purchase.m(fertilizer) = 10000
        purchase.m(seed) = 5000; v.m(wheat) = 0; v.m(straw) = 0; w.m(fertilizer) = 0
        w.m(seed) = 0; u.m(land) = 0",
    );
    Ok(())
}

/// Seven fertiliser rates each give wheat and straw together; outputs are sold and inputs
/// bought through balances. McCarl and Spreen, section 5.5.1, tables 5.19 to 5.21.
#[test]
fn joint_products() -> Result<()> {
    model! {
        mod case;
        set p = {wheat, straw};
        set k = {fertilizer, seed};
        set m = {land};
        set j = {y1, y2, y3, y4, y5, y6, y7};
        param price(p) = {wheat: 4, straw: 0.5};
        param input_cost(k) = {fertilizer: 2, seed: 0.2};
        param avail(m) = {land: 500};
        param yields(p, j) = table {
                    y1  y2  y3  y4  y5  y6  y7;
            wheat:  30  50  65  75  80  80  75;
            straw:  10  17  22  26  29  31  32;
        };
        param input_use(k, j) = table {
                         y1  y2  y3  y4  y5  y6  y7;
            fertilizer:   _   5  10  15  20  25  30;
            seed:        10  10  10  10  10  10  10;
        };
        param fixed_use(m, j) = table {
                   y1  y2  y3  y4  y5  y6  y7;
            land:   1   1   1   1   1   1   1;
        };

        param process_cost(j) = 5;
        var sell(p) >= 0;
        var grow(j) >= 0;
        var buy(k) >= 0;
        maximize goal.. sum(p, price(p) * sell(p)) - sum(j, process_cost(j) * grow(j))
            - sum(k, input_cost(k) * buy(k));
        output(p).. sum(j, yields(p, j) * grow(j)) >= sell(p);
        input(k).. sum(j, input_use(k, j) * grow(j)) <= buy(k);
        fixed(m).. sum(j, fixed_use(m, j) * grow(j)) <= avail(m);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 143750; sell(wheat) = 40000; sell(straw) = 14500; grow(y1) = 0
        grow(y2) = 0; grow(y3) = 0; grow(y4) = 0; grow(y5) = 500; grow(y6) = 0; grow(y7) = 0
        buy(fertilizer) = 10000; buy(seed) = 5000; output.m(wheat) = -4
        output.m(straw) = -0.5; input.m(fertilizer) = 2; input.m(seed) = 0.2
        fixed.m(land) = 287.5; sell.m(wheat) = 0; sell.m(straw) = 0; grow.m(y1) = -169.5
        grow.m(y2) = -96; grow.m(y3) = -43.5; grow.m(y4) = -11.5; grow.m(y5) = 0
        grow.m(y6) = -9; grow.m(y7) = -38.5; buy.m(fertilizer) = 0; buy.m(seed) = 0",
    );
    Ok(())
}

/// A chair maker chooses how many of two styles to build by each of three methods under machine
/// and labour limits. McCarl and Spreen, section 5.2.1, tables 5.1 to 5.5.
#[test]
fn resource_allocation() -> Result<()> {
    model! {
        mod case;
        set style = {functional, fancy};
        set method = {normal, maxsmall, maxlarge};
        set res = {smalllathe, largelathe, carver, labor};
        param price(style) = {functional: 82, fancy: 105};
        param base_cost(style) = {functional: 15, fancy: 25};
        param extra_cost(style, method) = table {
                         maxsmall  maxlarge;
            functional:         1       0.7;
            fancy:            1.5       1.6;
        };
        param use(res, style, method) = table {
                                       normal  maxsmall  maxlarge;
            (smalllathe, functional):     0.8       1.3       0.2;
            (smalllathe, fancy):          1.2       1.7       0.5;
            (largelathe, functional):     0.5       0.2       1.3;
            (largelathe, fancy):          0.7       0.3       1.5;
            (carver, functional):         0.4       0.4       0.4;
            (carver, fancy):                1         1         1;
            (labor, functional):            1      1.05       1.1;
            (labor, fancy):               0.8      0.82      0.84;
        };
        param avail(res) = {smalllathe: 140, largelathe: 90, carver: 120, labor: 125};

        var make(style, method) >= 0;
        maximize goal.. sum((style, method), (price(style) - base_cost(style)
            - extra_cost(style, method)) * make(style, method));
        limit(res).. sum((style, method), use(res, style, method) * make(style, method))
            <= avail(res);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 10417.291; make(functional, normal) = 62.233394
        make(functional, maxsmall) = 0; make(functional, maxlarge) = 0
        make(fancy, normal) = 73.0195; make(fancy, maxsmall) = 0
        make(fancy, maxlarge) = 5.1797684; limit.m(smalllathe) = 33.327239
        limit.m(largelathe) = 25.789153; limit.m(carver) = 0; limit.m(labor) = 27.443632
        make.m(functional, normal) = 0; make.m(functional, maxsmall) = -11.299055
        make.m(functional, maxlarge) = -4.0793419; make.m(fancy, normal) = 0
        make.m(fancy, maxsmall) = -8.3968312; make.m(fancy, maxlarge) = 0",
    );
    Ok(())
}

/// The dual of the transport problem: prices at plants and markets that differ by no more than
/// the freight. McCarl and Spreen, section 5.3.1, table 5.10.
#[test]
fn transport_dual() -> Result<()> {
    model! {
        mod case;
        set i = {newyork, chicago, losangeles};
        set j = {miami, houston, minneapolis, portland};
        param cap(i) = {newyork: 100, chicago: 75, losangeles: 90};
        param need(j) = {miami: 30, houston: 75, minneapolis: 90, portland: 50};
        param dist(i, j) = table {
                         miami  houston  minneapolis  portland;
            newyork:         3        7            6        23;
            chicago:         9       11            3        13;
            losangeles:     17        6           13         7;
        };

        param cost(i, j) = 5 + 5 * dist(i, j);
        var u(i) >= 0;
        var v(j) >= 0;
        maximize goal.. sum(j, need(j) * v(j)) - sum(i, cap(i) * u(i));
        route(i, j).. v(j) - u(i) <= cost(i, j);
        report route_level(i, j) = route.l(i, j);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 7425; u(newyork) = 0; u(chicago) = 15; u(losangeles) = 5; v(miami) = 20
        v(houston) = 40; v(minneapolis) = 35; v(portland) = 45; route.m(newyork, miami) = 30
        route.m(newyork, houston) = 35; route.m(newyork, minneapolis) = 15
        route.m(newyork, portland) = 0; route.m(chicago, miami) = 0
        route.m(chicago, houston) = 0; route.m(chicago, minneapolis) = 75
        route.m(chicago, portland) = 0; route.m(losangeles, miami) = 0
        route.m(losangeles, houston) = 40; route.m(losangeles, minneapolis) = 0
        route.m(losangeles, portland) = 50; u.m(newyork) = -20; u.m(chicago) = 0
        u.m(losangeles) = 0; v.m(miami) = 0; v.m(houston) = 0; v.m(minneapolis) = 0
        v.m(portland) = 0; route_level(newyork, miami) = 20
        route_level(newyork, houston) = 40; route_level(newyork, minneapolis) = 35
        route_level(newyork, portland) = 45; route_level(chicago, miami) = 5
        route_level(chicago, houston) = 25; route_level(chicago, minneapolis) = 20
        route_level(chicago, portland) = 30; route_level(losangeles, miami) = 15
        route_level(losangeles, houston) = 35; route_level(losangeles, minneapolis) = 30
        route_level(losangeles, portland) = 40",
    );
    Ok(())
}

/// Three plants supply four markets at least shipping cost, with cost computed from distance.
/// McCarl and Spreen, section 5.3.1, tables 5.6 to 5.9.
#[test]
fn transport() -> Result<()> {
    model! {
        mod case;
        set i = {newyork, chicago, losangeles};
        set j = {miami, houston, minneapolis, portland};
        param cap(i) = {newyork: 100, chicago: 75, losangeles: 90};
        param need(j) = {miami: 30, houston: 75, minneapolis: 90, portland: 50};
        param dist(i, j) = table {
                         miami  houston  minneapolis  portland;
            newyork:         3        7            6        23;
            chicago:         9       11            3        13;
            losangeles:     17        6           13         7;
        };

        param cost(i, j) = 5 + 5 * dist(i, j);
        var x(i, j) >= 0;
        minimize goal.. sum((i, j), cost(i, j) * x(i, j));
        supply(i).. sum(j, x(i, j)) <= cap(i);
        demand(j).. sum(i, x(i, j)) >= need(j);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 7425; x(newyork, miami) = 30; x(newyork, houston) = 35
        x(newyork, minneapolis) = 15; x(newyork, portland) = 0; x(chicago, miami) = 0
        x(chicago, houston) = 0; x(chicago, minneapolis) = 75; x(chicago, portland) = 0
        x(losangeles, miami) = 0; x(losangeles, houston) = 40; x(losangeles, minneapolis) = 0
        x(losangeles, portland) = 50; supply.m(newyork) = 0; supply.m(chicago) = -15
        supply.m(losangeles) = -5; demand.m(miami) = 20; demand.m(houston) = 40
        demand.m(minneapolis) = 35; demand.m(portland) = 45; x.m(newyork, miami) = 0
        x.m(newyork, houston) = 0; x.m(newyork, minneapolis) = 0; x.m(newyork, portland) = 75
        x.m(chicago, miami) = 45; x.m(chicago, houston) = 35; x.m(chicago, minneapolis) = 0
        x.m(chicago, portland) = 40; x.m(losangeles, miami) = 75; x.m(losangeles, houston) = 0
        x.m(losangeles, minneapolis) = 40; x.m(losangeles, portland) = 0",
    );
    Ok(())
}
