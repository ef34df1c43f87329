//! Proper and improper ways to model.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// Parts may be sold or deboned; the wrong version sells each part twice. The book prints no
/// solution. McCarl and Spreen, section 6.2.2, table 6.6.
#[test]
fn chicken_deboning() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set p = {breast, leg, neck, giblets};
                param share(p) = {breast: 0.5, leg: 0.35, neck: 0.1, giblets: 0.05};
                param price(p) = {breast: 1, leg: 0.8, neck: 0.2, giblets: 0.7};
                param birds = 1500;
                param bird_weight = 3;
                param meat_yield(p) = {breast: 0.75, leg: 0.6, neck: 0.2};
                param meat_price = 1.2;
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        var debone(p)$meat_yield(p) >= 0;
        var meat >= 0;
        meat_balance.. meat <= sum(p, meat_yield(p) * debone(p));
        maximize goal.. sum(p, price(p) * sell(p)) + meat_price * meat;
        balance(p).. sell(p) + debone(p) <= share(p) * cut;
    }}
    with_data! { second {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        var meat(p)$meat_yield(p) >= 0;
        maximize goal.. sum(p, price(p) * sell(p)) + meat_price * sum(p, meat(p));
        balance(p).. sell(p) <= share(p) * cut;
        meat_balance(p)$meat_yield(p).. meat(p) <= share(p) * meat_yield(p) * cut;
    }}

    // Proper, 6.6(b).
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 3775.5; cut = 4500; sell(breast) = 2250; sell(leg) = 1575; sell(neck) = 0
        sell(giblets) = 225; debone(breast) = 0; debone(leg) = 0; debone(neck) = 450
        meat = 90; chickens.m = 2.517; meat_balance.m = 1.2; balance.m(breast) = 1
        balance.m(leg) = 0.8; balance.m(neck) = 0.24; balance.m(giblets) = 0.7; cut.m = 0
        sell.m(breast) = 0; sell.m(leg) = 0; sell.m(neck) = -0.04; sell.m(giblets) = 0
        debone.m(breast) = -0.1; debone.m(leg) = -0.08; debone.m(neck) = 0; meat.m = 0",
    );

    // Improper, 6.6(a).
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 7024.5; cut = 4500; sell(breast) = 2250; sell(leg) = 1575
        sell(neck) = 450; sell(giblets) = 225; meat(breast) = 1687.5; meat(leg) = 945
        meat(neck) = 90; chickens.m = 4.683; balance.m(breast) = 1; balance.m(leg) = 0.8
        balance.m(neck) = 0.2; balance.m(giblets) = 0.7; meat_balance.m(breast) = 1.2
        meat_balance.m(leg) = 1.2; meat_balance.m(neck) = 1.2; cut.m = 0; sell.m(breast) = 0
        sell.m(leg) = 0; sell.m(neck) = 0; sell.m(giblets) = 0; meat.m(breast) = 0
        meat.m(leg) = 0; meat.m(neck) = 0",
    );
    Ok(())
}

/// Cutting chickens into four parts, with one balance per part (right) or one pooled balance
/// (wrong). McCarl and Spreen, section 6.2.1, tables 6.4 and 6.5.
#[test]
fn chicken_joint() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set p = {breast, leg, neck, giblets};
                param share(p) = {breast: 0.5, leg: 0.35, neck: 0.1, giblets: 0.05};
                param price(p) = {breast: 1, leg: 0.8, neck: 0.2, giblets: 0.7};
                param birds = 1500;
                param bird_weight = 3;
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        maximize goal.. sum(p, price(p) * sell(p));
        balance(p).. sell(p) <= share(p) * cut;
    }}
    with_data! { second {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        maximize goal.. sum(p, price(p) * sell(p));
        balance.. sum(p, share(p) * sell(p)) <= cut;
    }}

    // Proper, 6.5(b).
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 3757.5; cut = 4500; sell(breast) = 2250; sell(leg) = 1575
        sell(neck) = 450; sell(giblets) = 225; chickens.m = 2.505; balance.m(breast) = 1
        balance.m(leg) = 0.8; balance.m(neck) = 0.2; balance.m(giblets) = 0.7; cut.m = 0
        sell.m(breast) = 0; sell.m(leg) = 0; sell.m(neck) = 0; sell.m(giblets) = 0",
    );

    // Improper, 6.5(a).
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 63000; cut = 4500; sell(breast) = 0; sell(leg) = 0; sell(neck) = 0
        sell(giblets) = 90000; chickens.m = 42; balance.m = 14; cut.m = 0; sell.m(breast) = -6
        sell.m(leg) = -4.1; sell.m(neck) = -1.2; sell.m(giblets) = 0",
    );
    Ok(())
}

/// A mixed pack may hold any blend of breast and leg quarters (right) or must take both
/// (wrong). McCarl and Spreen, section 6.2.3, table 6.7.
#[test]
fn chicken_mixed_pack() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set p = {breast, leg, neck, giblets};
                set quarter(p) = {breast, leg};
                param share(p) = {breast: 0.5, leg: 0.35, neck: 0.1, giblets: 0.05};
                param price(p) = {breast: 1, leg: 0.8, neck: 0.2, giblets: 0.7};
                param birds = 1500;
                param bird_weight = 3;
                param meat_yield(p) = {breast: 0.75, leg: 0.6, neck: 0.2};
                param meat_price = 1.2;
                param pack_price = 0.95;
                param per_pack = 1;
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        var debone(p)$meat_yield(p) >= 0;
        var meat >= 0;
        meat_balance.. meat <= sum(p, meat_yield(p) * debone(p));
        var to_pack(quarter) >= 0;
        var pack >= 0;
        maximize goal.. sum(p, price(p) * sell(p)) + meat_price * meat + pack_price * pack;
        balance(p).. sell(p) + debone(p) + to_pack(p)$quarter(p) <= share(p) * cut;
        pack_balance.. pack <= sum(quarter, to_pack(quarter));
    }}
    with_data! { second {
        var cut >= 0;
        var sell(p) >= 0;
        chickens.. cut / bird_weight <= birds;
        var debone(p)$meat_yield(p) >= 0;
        var meat >= 0;
        meat_balance.. meat <= sum(p, meat_yield(p) * debone(p));
        var pack >= 0;
        maximize goal.. sum(p, price(p) * sell(p)) + meat_price * meat + pack_price * pack;
        balance(p).. sell(p) + debone(p) + per_pack * pack$quarter(p) <= share(p) * cut;
    }}

    // Proper, 6.7(b).
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 4011.75; cut = 4500; sell(breast) = 2250; sell(leg) = 0; sell(neck) = 0
        sell(giblets) = 225; debone(breast) = 0; debone(leg) = 0; debone(neck) = 450
        meat = 90; to_pack(breast) = 0; to_pack(leg) = 1575; pack = 1575; chickens.m = 2.6745
        meat_balance.m = 1.2; balance.m(breast) = 1; balance.m(leg) = 0.95
        balance.m(neck) = 0.24; balance.m(giblets) = 0.7; pack_balance.m = 0.95; cut.m = 0
        sell.m(breast) = 0; sell.m(leg) = -0.15; sell.m(neck) = -0.04; sell.m(giblets) = 0
        debone.m(breast) = -0.1; debone.m(leg) = -0.23; debone.m(neck) = 0; meat.m = 0
        to_pack.m(breast) = -0.05; to_pack.m(leg) = 0; pack.m = 0",
    );

    // Improper, 6.7(a) as the text describes it.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 3775.5; cut = 4500; sell(breast) = 2250; sell(leg) = 1575; sell(neck) = 0
        sell(giblets) = 225; debone(breast) = 0; debone(leg) = 0; debone(neck) = 450
        meat = 90; pack = 0; chickens.m = 2.517; meat_balance.m = 1.2; balance.m(breast) = 1
        balance.m(leg) = 0.8; balance.m(neck) = 0.24; balance.m(giblets) = 0.7; cut.m = 0
        sell.m(breast) = 0; sell.m(leg) = 0; sell.m(neck) = -0.04; sell.m(giblets) = 0
        debone.m(breast) = -0.1; debone.m(leg) = -0.08; debone.m(neck) = 0; meat.m = 0
        pack.m = -0.85",
    );

    // Improper, 6.7(a) as tabulated.
    let mut data = second::Data::default();
    data.per_pack = 0.5;
    assert_figures(
        &*data.solve()?,
        "objective = 3933; cut = 4500; sell(breast) = 675; sell(leg) = 0; sell(neck) = 0
        sell(giblets) = 225; debone(breast) = 0; debone(leg) = 0; debone(neck) = 450
        meat = 90; pack = 3150; chickens.m = 2.622; meat_balance.m = 1.2
        balance.m(breast) = 1; balance.m(leg) = 0.9; balance.m(neck) = 0.24
        balance.m(giblets) = 0.7; cut.m = 0; sell.m(breast) = 0; sell.m(leg) = -0.1
        sell.m(neck) = -0.04; sell.m(giblets) = 0; debone.m(breast) = -0.1
        debone.m(leg) = -0.18; debone.m(neck) = 0; meat.m = 0; pack.m = 0",
    );
    Ok(())
}

/// Revenue and input cost sit on separate variables tied by an equality; the book prints no
/// solution. McCarl and Spreen, section 6.4.6.1.
#[test]
fn net_margin() -> Result<()> {
    model! {
        mod case;

        var x1 >= 0;
        var x2 >= 0;
        maximize goal.. 3 * x1 - 2 * x2;
        link.. x1 - x2 == 0;
        sales.. x1 <= 10;
        input.. x2 <= 8;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 8; x1 = 8; x2 = 8; link.m = 3; sales.m = 0; input.m = 1; x1.m = 0
        x2.m = 0",
    );
    Ok(())
}

/// Regular and overtime hours pooled in one balance (right) or demanded in fixed shares
/// (wrong). McCarl and Spreen, section 6.2.4, table 6.8.
#[test]
fn overtime() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set s = {regular, overtime};
                param price = 220;
                param wage(s) = {regular: 10, overtime: 15};
                param avail(s) = {regular: 77, overtime: 27};
                param hours(s) = {regular: 7, overtime: 3};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var make >= 0;
        var sell >= 0;
        var hire(s) >= 0;
        maximize goal.. price * sell - sum(s, wage(s) * hire(s));
        chairs.. sell <= make;
        limit(s).. hire(s) <= avail(s);
        labor.. sum(s, hours(s)) * make <= sum(s, hire(s));
    }}
    with_data! { second {
        var make >= 0;
        var sell >= 0;
        var hire(s) >= 0;
        maximize goal.. price * sell - sum(s, wage(s) * hire(s));
        chairs.. sell <= make;
        limit(s).. hire(s) <= avail(s);
        labor(s).. hours(s) * make <= hire(s);
    }}

    // Proper, 6.8(b).
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 1113; make = 10.4; sell = 10.4; hire(regular) = 77; hire(overtime) = 27
        chairs.m = 220; limit.m(regular) = 12; limit.m(overtime) = 7; labor.m = 22; make.m = 0
        sell.m = 0; hire.m(regular) = 0; hire.m(overtime) = 0",
    );

    // Improper, 6.8(a).
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 945; make = 9; sell = 9; hire(regular) = 63; hire(overtime) = 27
        chairs.m = 220; limit.m(regular) = 0; limit.m(overtime) = 35; labor.m(regular) = 10
        labor.m(overtime) = 50; make.m = 0; sell.m = 0; hire.m(regular) = 0
        hire.m(overtime) = 0",
    );
    Ok(())
}

/// Summary tables computed from the levels and marginals of the transport problem after it is
/// solved. McCarl and Spreen, section 6.5.2, table 6.9.
#[test]
fn transport_report() -> Result<()> {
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
        report movement(i, j) = x.l(i, j);
        report spend(i, j) = cost(i, j) * x.l(i, j);
        report detour(i, j) = x.m(i, j);
        report movement_from(i) = sum(j, x.l(i, j));
        report movement_to(j) = sum(i, x.l(i, j));
        report movement_total = sum((i, j), x.l(i, j));
        report spend_from(i) = sum(j, spend(i, j));
        report spend_to(j) = sum(i, spend(i, j));
        report spend_total = sum((i, j), spend(i, j));
        report available(i) = cap(i);
        report used(i) = supply.l(i);
        report value(i) = -supply.m(i);
        report required(j) = need(j);
        report received(j) = demand.l(j);
        report market_cost(j) = demand.m(j);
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
        x.m(losangeles, minneapolis) = 40; x.m(losangeles, portland) = 0
        movement(newyork, miami) = 30; movement(newyork, houston) = 35
        movement(newyork, minneapolis) = 15; movement(newyork, portland) = 0
        movement(chicago, miami) = 0; movement(chicago, houston) = 0
        movement(chicago, minneapolis) = 75; movement(chicago, portland) = 0
        movement(losangeles, miami) = 0; movement(losangeles, houston) = 40
        movement(losangeles, minneapolis) = 0; movement(losangeles, portland) = 50
        movement_from(newyork) = 80; movement_from(chicago) = 75
        movement_from(losangeles) = 90; movement_to(miami) = 30; movement_to(houston) = 75
        movement_to(minneapolis) = 90; movement_to(portland) = 50; movement_total = 245
        spend(newyork, miami) = 600; spend(newyork, houston) = 1400
        spend(newyork, minneapolis) = 525; spend(newyork, portland) = 0
        spend(chicago, miami) = 0; spend(chicago, houston) = 0
        spend(chicago, minneapolis) = 1500; spend(chicago, portland) = 0
        spend(losangeles, miami) = 0; spend(losangeles, houston) = 1400
        spend(losangeles, minneapolis) = 0; spend(losangeles, portland) = 2000
        spend_from(newyork) = 2525; spend_from(chicago) = 1500; spend_from(losangeles) = 3400
        spend_to(miami) = 600; spend_to(houston) = 2800; spend_to(minneapolis) = 2025
        spend_to(portland) = 2000; spend_total = 7425; available(newyork) = 100
        available(chicago) = 75; available(losangeles) = 90; used(newyork) = 80
        used(chicago) = 75; used(losangeles) = 90; value(newyork) = 0; value(chicago) = 15
        value(losangeles) = 5; required(miami) = 30; required(houston) = 75
        required(minneapolis) = 90; required(portland) = 50; received(miami) = 30
        received(houston) = 75; received(minneapolis) = 90; received(portland) = 50
        market_cost(miami) = 20; market_cost(houston) = 40; market_cost(minneapolis) = 35
        market_cost(portland) = 45; detour(newyork, miami) = 0; detour(newyork, houston) = 0
        detour(newyork, minneapolis) = 0; detour(newyork, portland) = 75
        detour(chicago, miami) = 45; detour(chicago, houston) = 35
        detour(chicago, minneapolis) = 0; detour(chicago, portland) = 40
        detour(losangeles, miami) = 75; detour(losangeles, houston) = 0
        detour(losangeles, minneapolis) = 40; detour(losangeles, portland) = 0",
    );
    Ok(())
}

/// A production cost entered with the wrong sign is hidden by an equality balance and exposed
/// by an inequality. McCarl and Spreen, section 6.1.2.
#[test]
fn weak_inequality() -> Result<()> {
    model! {
        mod first;
        var x >= 0;
        var y >= 0;
        maximize goal.. 3 * x + 2 * y;
        sales.. x <= 10;
        output.. y <= 15;
        balance.. x - y == 0;
    }
    model! {
        mod second;
        var x >= 0;
        var y >= 0;
        maximize goal.. 3 * x + 2 * y;
        sales.. x <= 10;
        output.. y <= 15;
        balance.. x - y <= 0;
    }

    // Equality.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 50; x = 10; y = 10; sales.m = 5; output.m = 0; balance.m = -2; x.m = 0
        y.m = 0",
    );

    // Inequality.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 60; x = 10; y = 15; sales.m = 3; output.m = 2; balance.m = 0; x.m = 0
        y.m = 0",
    );
    Ok(())
}
