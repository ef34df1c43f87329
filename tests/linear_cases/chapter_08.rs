//! Several years.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// A five-year plan for wheat and strawberries in which each planting holds land and water for
/// exactly three years. McCarl and Spreen, section 8.2.1.1, tables 8.1 and 8.2.
#[test]
fn disequilibrium_known_life() -> Result<()> {
    model! {
        mod case;
        set t = {y1, y2, y3, y4, y5};
        set e = {a0, a1, a2};
        alias e: ee;
        set r = {land, water};
        param wheat_price = 4;
        param wheat_yield = 100;
        param wheat_cost = 60;
        param wheat_use(r) = {land: 1, water: 1};
        param berry_price = 140;
        param berry_yield(e) = {a1: 7, a2: 7};
        param berry_cost(e) = {a0: 150, a1: 280, a2: 300};
        param berry_use(r, e) = table {
                     a0   a1   a2;
            land:     1    1    1;
            water:  0.8  4.5  4.5;
        };
        param avail(r) = {land: 700, water: 1200};
        param initial(e) = {a0: 10, a1: 50};
        param end_value(e) = {a0: 160, a1: 110};

        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        param life_margin(t) = sum(e$(ord(t) + ord(e) - 1 <= card(t)), berry_margin(e));
        param committed(r, t) = sum(e, initial(e) * berry_use(r, e + ord(t)));
        var wheat(t) >= 0;
        var plant(t) >= 0;
        var carry(e)$(ord(e) < card(e)) >= 0;
        maximize goal.. sum(t, wheat_margin * wheat(t) + life_margin(t) * plant(t))
            + sum(e, end_value(e) * carry(e));
        limit(r, t).. wheat_use(r) * wheat(t) + sum(e, berry_use(r, e) * plant(t - (ord(e)-1)))
            <= avail(r) - committed(r, t);
        ending(e)$(ord(e) < card(e)).. carry(e)
            <= sum(t$(ord(t) == card(t) - ord(e) + 1), plant(t));
    }

    // Right-hand sides of table 8.1.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 1224295.6; wheat(y1) = 506.21141; wheat(y2) = 539.91104
        wheat(y3) = 423.35426; wheat(y4) = 557.14286; wheat(y5) = 573.44322
        plant(y1) = 133.78859; plant(y2) = 16.300366; plant(y3) = 126.55678; plant(y4) = 0
        plant(y5) = 0; carry(a0) = 0; carry(a1) = 0; limit.m(land, y1) = 340
        limit.m(land, y2) = 283.07692; limit.m(land, y3) = 336.92308
        limit.m(land, y4) = 279.82418; limit.m(land, y5) = 340; limit.m(water, y1) = 0
        limit.m(water, y2) = 56.923077; limit.m(water, y3) = 3.0769231
        limit.m(water, y4) = 60.175824; limit.m(water, y5) = 0; wheat.m(y1) = 0
        wheat.m(y2) = 0; wheat.m(y3) = 0; wheat.m(y4) = 0; wheat.m(y5) = 0; plant.m(y1) = 0
        plant.m(y2) = 0; plant.m(y3) = 0",
    );

    // Initial acreage as in the text.
    let mut data = case::Data::default();
    data.initial["a0"] = 50.0;
    data.initial["a1"] = 10.0;
    assert_figures(
        &*data.solve()?,
        "objective = 1202726.4; wheat(y1) = 544.16013; wheat(y2) = 501.96232
        wheat(y3) = 461.30298; wheat(y4) = 557.14286; wheat(y5) = 609.34066
        plant(y1) = 95.839874; plant(y2) = 52.197802; plant(y3) = 90.659341; plant(y4) = 0
        plant(y5) = 0; carry(a0) = 0; carry(a1) = 0; limit.m(land, y1) = 340
        limit.m(land, y2) = 283.07692; limit.m(land, y3) = 336.92308
        limit.m(land, y4) = 279.82418; limit.m(land, y5) = 340; limit.m(water, y1) = 0
        limit.m(water, y2) = 56.923077; limit.m(water, y3) = 3.0769231
        limit.m(water, y4) = 60.175824; limit.m(water, y5) = 0; wheat.m(y1) = 0
        wheat.m(y2) = 0; wheat.m(y3) = 0; wheat.m(y4) = 0; wheat.m(y5) = 0; plant.m(y1) = 0
        plant.m(y2) = 0; plant.m(y3) = 0",
    );
    Ok(())
}

/// The five-year plan with strawberries tracked by age, so that a stand may be ploughed up in
/// any year. McCarl and Spreen, section 8.2.2.1, tables 8.3 and 8.4.
#[test]
fn disequilibrium_unknown_life() -> Result<()> {
    model! {
        mod case;
        set t = {y1, y2, y3, y4, y5};
        set e = {a0, a1, a2, a3};
        set r = {land, water};
        param wheat_price = 4;
        param wheat_yield = 100;
        param wheat_cost = 60;
        param wheat_use(r) = {land: 1, water: 1};
        param berry_price = 140;
        param berry_yield(e) = {a1: 7, a2: 7, a3: 5};
        param berry_cost(e) = {a0: 150, a1: 280, a2: 300, a3: 400};
        param berry_use(r, e) = table {
                     a0   a1   a2   a3;
            land:     1    1    1    1;
            water:  0.8  4.5  4.5  5.7;
        };
        param avail(r) = {land: 700, water: 1200};
        param initial(e) = {a0: 50, a1: 10};
        param end_value(e) = {a0: 160, a1: 110, a2: 20};

        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat(t) >= 0;
        var berry(t, e) >= 0;
        var carry(e)$(ord(e) < card(e)) >= 0;
        maximize goal.. sum(t, wheat_margin * wheat(t) + sum(e, berry_margin(e) * berry(t, e)))
            + sum(e, end_value(e) * carry(e));
        limit(r, t).. wheat_use(r) * wheat(t) + sum(e, berry_use(r, e) * berry(t, e))
            <= avail(r);
        ageing(t, e)$(ord(e) > 1).. berry(t, e) <= berry(t - 1, e - 1)
            + initial(e - 1)$(ord(t) == 1);
        ending(e)$(ord(e) < card(e)).. carry(e) <= sum(t$(ord(t) == card(t)), berry(t, e));
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 1280757.1; wheat(y1) = 547.14286; wheat(y2) = 557.14286
        wheat(y3) = 464.28571; wheat(y4) = 557.14286; wheat(y5) = 557.14286
        berry(y1, a0) = 92.857143; berry(y1, a1) = 50; berry(y1, a2) = 10; berry(y1, a3) = 0
        berry(y2, a0) = 0; berry(y2, a1) = 92.857143; berry(y2, a2) = 50; berry(y2, a3) = 0
        berry(y3, a0) = 142.85714; berry(y3, a1) = 0; berry(y3, a2) = 92.857143
        berry(y3, a3) = 0; berry(y4, a0) = 0; berry(y4, a1) = 142.85714; berry(y4, a2) = 0
        berry(y4, a3) = 0; berry(y5, a0) = 0; berry(y5, a1) = 0; berry(y5, a2) = 142.85714
        berry(y5, a3) = 0; carry(a0) = 0; carry(a1) = 0; carry(a2) = 142.85714
        limit.m(land, y1) = 340; limit.m(land, y2) = 280; limit.m(land, y3) = 340
        limit.m(water, y1) = 0; limit.m(water, y2) = 60; limit.m(water, y3) = 0
        ageing.m(y1, a1) = 490; ageing.m(y1, a2) = 340; ageing.m(y2, a1) = 490
        ageing.m(y2, a2) = 130; ageing.m(y2, a3) = 0; ageing.m(y3, a2) = 340
        ageing.m(y3, a3) = 0; ageing.m(y4, a1) = 490; ageing.m(y4, a3) = 0; ending.m(a2) = 20
        wheat.m(y1) = 0; wheat.m(y2) = 0; wheat.m(y3) = 0; wheat.m(y4) = 0; wheat.m(y5) = 0
        berry.m(y1, a0) = 0; berry.m(y1, a1) = 0; berry.m(y1, a2) = 0; berry.m(y2, a1) = 0
        berry.m(y2, a2) = 0; berry.m(y2, a3) = -322; berry.m(y3, a0) = 0; berry.m(y3, a2) = 0
        berry.m(y3, a3) = -40; berry.m(y4, a1) = 0; berry.m(y5, a2) = 0; carry.m(a2) = 0",
    );
    Ok(())
}

/// A steady-state year of wheat and three-year strawberries, counted per acre planted or per
/// acre standing. McCarl and Spreen, section 8.2.3.1, tables 8.5 to 8.7.
#[test]
fn equilibrium_known_life() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set e = {a0, a1, a2};
                set r = {land, water};
                param wheat_price = 4;
                param wheat_yield = 100;
                param wheat_cost = 60;
                param wheat_use(r) = {land: 1, water: 1};
                param berry_price = 140;
                param berry_yield(e) = {a1: 7, a2: 7};
                param berry_cost(e) = {a0: 150, a1: 280, a2: 300};
                param berry_use(r, e) = table {
                             a0   a1   a2;
                    land:     1    1    1;
                    water:  0.8  4.5  4.5;
                };
                param avail(r) = {land: 700, water: 1200};
                param rounded_use(r) = {land: 1, water: 3.27};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat >= 0;
        var berry >= 0;
        maximize goal.. wheat_margin * wheat + sum(e, berry_margin(e)) * berry;
        limit(r).. wheat_use(r) * wheat + sum(e, berry_use(r, e)) * berry <= avail(r);
    }}
    with_data! { second {
        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat >= 0;
        var berry >= 0;
        maximize goal.. wheat_margin * wheat + sum(e, berry_margin(e)) / card(e) * berry;
        limit(r).. wheat_use(r) * wheat + sum(e, berry_use(r, e)) / card(e) * berry <= avail(r);
    }}
    with_data! { third {
        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat >= 0;
        var berry >= 0;
        maximize goal.. wheat_margin * wheat + sum(e, berry_margin(e)) / card(e) * berry;
        limit(r).. wheat_use(r) * wheat + rounded_use(r) * berry <= avail(r);
    }}

    // Per acre planted.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 253441.18; wheat = 479.41176; berry = 73.529412; limit.m(land) = 309.11765
        limit.m(water) = 30.882353; wheat.m = 0; berry.m = 0",
    );

    // Per acre standing.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 253441.18; wheat = 479.41176; berry = 220.58824; limit.m(land) = 309.11765
        limit.m(water) = 30.882353; wheat.m = 0; berry.m = 0",
    );

    // Per acre standing, rounded as in table 8.7.
    assert_figures(
        &*third::Data::default().solve()?,
        "objective = 253418.5; wheat = 479.73568; berry = 220.26432; limit.m(land) = 309.163
        limit.m(water) = 30.837004; wheat.m = 0; berry.m = 0",
    );
    Ok(())
}

/// A steady-state year that also chooses how long to keep strawberries, by age class or by
/// whole lifetimes. McCarl and Spreen, section 8.2.4.1, tables 8.10 to 8.12.
#[test]
fn equilibrium_unknown_life() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set e = {a0, a1, a2, a3};
                alias e: life;
                set r = {land, water};
                param wheat_price = 4;
                param wheat_yield = 100;
                param wheat_cost = 60;
                param wheat_use(r) = {land: 1, water: 1};
                param berry_price = 140;
                param berry_yield(e) = {a1: 7, a2: 7, a3: 5};
                param berry_cost(e) = {a0: 150, a1: 280, a2: 300, a3: 400};
                param berry_use(r, e) = table {
                             a0   a1   a2   a3;
                    land:     1    1    1    1;
                    water:  0.8  4.5  4.5  5.7;
                };
                param avail(r) = {land: 700, water: 1200};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat >= 0;
        var berry(e) >= 0;
        maximize goal.. wheat_margin * wheat + sum(e, berry_margin(e) * berry(e));
        limit(r).. wheat_use(r) * wheat + sum(e, berry_use(r, e) * berry(e)) <= avail(r);
        ageing(e)$(ord(e) > 1).. berry(e) <= berry(e - 1);
    }}
    with_data! { second {
        param wheat_margin = wheat_price * wheat_yield - wheat_cost;
        param berry_margin(e) = berry_price * berry_yield(e) - berry_cost(e);
        var wheat >= 0;
        var keep(life) >= 0;
        maximize goal.. wheat_margin * wheat
            + sum((life, e)$(ord(e) <= ord(life)), berry_margin(e) * keep(life));
        limit(r).. wheat_use(r) * wheat
            + sum((life, e)$(ord(e) <= ord(life)), berry_use(r, e) * keep(life)) <= avail(r);
    }}

    // By age.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 253441.18; wheat = 479.41176; berry(a0) = 73.529412; berry(a1) = 73.529412
        berry(a2) = 73.529412; berry(a3) = 0; limit.m(land) = 309.11765
        limit.m(water) = 30.882353; ageing.m(a1) = 483.82353; ageing.m(a2) = 231.91176
        ageing.m(a3) = 0; wheat.m = 0; berry.m(a0) = 0; berry.m(a1) = 0; berry.m(a2) = 0
        berry.m(a3) = -185.14706",
    );

    // By lifetime.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 253441.18; wheat = 479.41176; keep(a0) = 0; keep(a1) = 0
        keep(a2) = 73.529412; keep(a3) = 0; limit.m(land) = 309.11765
        limit.m(water) = 30.882353; wheat.m = 0; keep.m(a0) = -483.82353
        keep.m(a1) = -231.91176; keep.m(a2) = 0; keep.m(a3) = -185.14706",
    );
    Ok(())
}

/// The six-year cobweb with each price following its own crop's output, as the book's equations
/// have it. McCarl and Spreen, section 8.3.1.
#[test]
fn recursive_as_stated() -> Result<()> {
    model! {
        mod case;
        set c = {crop1, crop2};
        param yields(c) = {crop1: 130, crop2: 45};
        param cost(c) = {crop1: 135, crop2: 85};
        param acres = 600;
        param flex = 0.02;
        param intercept(c) = {crop1: 20, crop2: 10.9};
        param slope = 0.00045;
        param last(c) = {crop1: 300, crop2: 300};
        param price(c) = {crop1: 2.45, crop2: 4.825};

        var x(c) >= 0;
        maximize goal.. sum(c, (yields(c) * price(c) - cost(c)) * x(c));
        land.. sum(c, x(c)) <= acres;
        rise(c).. x(c) <= (1 + flex) * last(c);
        fall(c).. x(c) >= (1 - flex) * last(c);
        report next_price(c) = intercept(c) - slope * yields(c) * x.l(c);
    }

    // Period 1.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 94995.75; x(crop1) = 306; x(crop2) = 294; rise.m(crop2) = 0
        fall.m(crop1) = 0; x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.099
        next_price(crop2) = 4.9465",
    );

    // Period 2.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.0;
    data.last["crop2"] = 294.0;
    data.price["crop1"] = 2.099;
    data.price["crop2"] = 4.9465;
    assert_figures(
        &*data.solve()?,
        "objective = 82642.047; x(crop1) = 311.88; x(crop2) = 288.12; land.m = 137.87
        rise.m(crop1) = 0; rise.m(crop2) = 0; fall.m(crop1) = 0; fall.m(crop2) = -0.2775
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 1.75502
        next_price(crop2) = 5.06557",
    );

    // Period 3.
    let mut data = case::Data::default();
    data.last["crop1"] = 311.88;
    data.last["crop2"] = 288.12;
    data.price["crop1"] = 1.75502;
    data.price["crop2"] = 5.06557;
    assert_figures(
        &*data.solve()?,
        "objective = 70526.33; x(crop1) = 306.1176; x(crop2) = 293.8824; land.m = 93.1526
        rise.m(crop1) = 0; rise.m(crop2) = 49.79805; fall.m(crop1) = 0; fall.m(crop2) = 0
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.0921204
        next_price(crop2) = 4.9488814",
    );

    // Period 4.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.1176;
    data.last["crop2"] = 293.8824;
    data.price["crop1"] = 2.0921204;
    data.price["crop2"] = 4.9488814;
    assert_figures(
        &*data.solve()?,
        "objective = 82402.421; x(crop1) = 300.23995; x(crop2) = 299.76005; land.m = 136.97565
        rise.m(crop1) = 0; rise.m(crop2) = 0.724011; fall.m(crop1) = 0; fall.m(crop2) = 0
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.4359628
        next_price(crop2) = 4.829859",
    );

    // Period 5.
    let mut data = case::Data::default();
    data.last["crop1"] = 300.239952;
    data.last["crop2"] = 299.760048;
    data.price["crop1"] = 2.435962808;
    data.price["crop2"] = 4.829859028;
    assert_figures(
        &*data.solve()?,
        "objective = 94513.236; x(crop1) = 306.23515; x(crop2) = 293.76485; land.m = 181.67517
        rise.m(crop1) = 0; rise.m(crop2) = 0; fall.m(crop1) = 0; fall.m(crop2) = -49.331509
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.0852436
        next_price(crop2) = 4.9512618",
    );

    // Period 6.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.23515296;
    data.last["crop2"] = 293.76484704;
    data.price["crop1"] = 2.0852435518;
    data.price["crop2"] = 4.9512618474;
    assert_figures(
        &*data.solve()?,
        "objective = 82165.913; x(crop1) = 300.35986; x(crop2) = 299.64014; land.m = 136.08166
        rise.m(crop1) = 0; rise.m(crop2) = 1.7251214; fall.m(crop1) = 0; fall.m(crop2) = 0
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.4289484
        next_price(crop2) = 4.8322871",
    );
    Ok(())
}

/// A cobweb of six yearly LPs in which acreage moves at most 2% and prices follow last year's
/// output, computed the way the book's table was. McCarl and Spreen, section 8.3.1.
#[test]
fn recursive() -> Result<()> {
    model! {
        mod case;
        set c = {crop1, crop2};
        param yields(c) = {crop1: 130, crop2: 45};
        param cost(c) = {crop1: 135, crop2: 85};
        param acres = 600;
        param flex = 0.02;
        param intercept(c) = {crop1: 20, crop2: 10.9};
        param slope = 0.00045;
        param last(c) = {crop1: 300, crop2: 300};
        param price(c) = {crop1: 2.45, crop2: 4.825};

        var x(c) >= 0;
        maximize goal.. sum(c, (yields(c) * price(c) - cost(c)) * x(c));
        land.. sum(c, x(c)) <= acres;
        rise(c).. x(c) <= (1 + flex) * last(c);
        fall(c).. x(c) >= (1 - flex) * last(c);
        report next_price(c) = intercept(c) - slope * yields(c) * x.l("crop1");
    }

    // Period 1.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 94995.75; x(crop1) = 306; x(crop2) = 294; rise.m(crop2) = 0
        fall.m(crop1) = 0; x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.099
        next_price(crop2) = 4.7035",
    );

    // Period 2.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.0;
    data.last["crop2"] = 294.0;
    data.price["crop1"] = 2.099;
    data.price["crop2"] = 4.7035;
    assert_figures(
        &*data.solve()?,
        "objective = 79491.455; x(crop1) = 311.88; x(crop2) = 288.12; land.m = 137.87
        rise.m(crop1) = 0; rise.m(crop2) = 0; fall.m(crop1) = 0; fall.m(crop2) = -11.2125
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 1.75502
        next_price(crop2) = 4.58443",
    );

    // Period 3.
    let mut data = case::Data::default();
    data.last["crop1"] = 311.88;
    data.last["crop2"] = 288.12;
    data.price["crop1"] = 1.75502;
    data.price["crop2"] = 4.58443;
    assert_figures(
        &*data.solve()?,
        "objective = 64163.394; x(crop1) = 306.1176; x(crop2) = 293.8824; land.m = 93.1526
        rise.m(crop1) = 0; rise.m(crop2) = 28.14675; fall.m(crop1) = 0; fall.m(crop2) = 0
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.0921204
        next_price(crop2) = 4.7011186",
    );

    // Period 4.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.1176;
    data.last["crop2"] = 293.8824;
    data.price["crop1"] = 2.0921204;
    data.price["crop2"] = 4.7011186;
    assert_figures(
        &*data.solve()?,
        "objective = 79182.851; x(crop1) = 311.99525; x(crop2) = 288.00475; land.m = 136.97565
        rise.m(crop1) = 0; rise.m(crop2) = 0; fall.m(crop1) = 0; fall.m(crop2) = -10.425315
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 1.748278
        next_price(crop2) = 4.5820962",
    );

    // Period 5.
    let mut data = case::Data::default();
    data.last["crop1"] = 311.995248;
    data.last["crop2"] = 288.004752;
    data.price["crop1"] = 1.748277992;
    data.price["crop2"] = 4.582096228;
    assert_figures(
        &*data.solve()?,
        "objective = 63860.831; x(crop1) = 306.23515; x(crop2) = 293.76485; land.m = 92.276139
        rise.m(crop1) = 0; rise.m(crop2) = 28.918191; fall.m(crop1) = 0; fall.m(crop2) = 0
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 2.0852436
        next_price(crop2) = 4.6987382",
    );

    // Period 6.
    let mut data = case::Data::default();
    data.last["crop1"] = 306.23515296;
    data.last["crop2"] = 293.76484704;
    data.price["crop1"] = 2.0852435518;
    data.price["crop2"] = 4.6987381526;
    assert_figures(
        &*data.solve()?,
        "objective = 78874.189; x(crop1) = 312.11045; x(crop2) = 287.88955; land.m = 136.08166
        rise.m(crop1) = 0; rise.m(crop2) = 0; fall.m(crop1) = 0; fall.m(crop2) = -9.6384449
        x.m(crop1) = 0; x.m(crop2) = 0; next_price(crop1) = 1.7415387
        next_price(crop2) = 4.5797634",
    );
    Ok(())
}

/// A steady-state corn and soybean rotation in which ploughing, planting and harvest follow
/// each other round the year. McCarl and Spreen, section 8.2.3.2, tables 8.8 and 8.9.
#[test]
fn rotation() -> Result<()> {
    model! {
        mod case;
        set c = {corn, soybeans};
        alias c: prev;
        set t = {pd1, pd2, pd3, pd4, pd5};
        alias t: s;
        set p(t) = {pd2, pd3};
        set h(t) = {pd4, pd5};
        param price(c) = {corn: 2.5, soybeans: 6.5};
        param cost(c) = {corn: 100, soybeans: 50};
        param yields(c, c, t, t) = table {
                                        pd4  pd5;
            (corn, corn, pd2):          130  125;
            (corn, corn, pd3):          120  110;
            (corn, soybeans, pd2):      145  137;
            (corn, soybeans, pd3):      133  129;
            (soybeans, corn, pd2):       35   33;
            (soybeans, corn, pd3):       45   42;
            (soybeans, soybeans, pd2):   35   33;
            (soybeans, soybeans, pd3):   45   42;
        };
        param plow_hours(c) = {corn: 0.4, soybeans: 0.3};
        param plant_hours(c) = {corn: 0.15, soybeans: 0.15};
        param harvest_hours(c, c) = table {
                       corn  soybeans;
            corn:      0.35      0.17;
            soybeans:  0.35      0.17;
        };
        param hours(t) = {pd1: 80, pd2: 65, pd3: 75, pd4: 100, pd5: 80};
        param acres = 400;

        var plow(prev, t) >= 0;
        var grow(c, prev, p, h) >= 0;
        maximize goal.. sum((c, prev, p, h), (price(c) * yields(c, prev, p, h)
            - cost(c)) * grow(c, prev, p, h));
        land.. sum((prev, t), plow(prev, t)) <= acres;
        labor(t).. sum(prev, plow_hours(prev) * plow(prev, t))
            + sum((c, prev, h), plant_hours(c) * grow(c, prev, t, h))$p(t)
            + sum((c, prev, p), harvest_hours(c, prev) * grow(c, prev, p, t))$h(t) <= hours(t);
        plowed(prev, t)$p(t).. sum((c, s, h)$(p(s) and ord(s) <= ord(t)), grow(c, prev, s, h))
            <= sum(s$(ord(s) <= ord(t) or h(s)), plow(prev, s));
        cleared(c, t)$h(t).. sum(s$(h(s) and ord(s) <= ord(t) or ord(t)
            == card(t)), plow(c, s))
            <= sum((prev, p, s)$(h(s) and ord(s) <= ord(t)), grow(c, prev, p, s));
    }

    // Harvest hours by preceding crop.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 100777.14; plow(corn, pd4) = 0; plow(soybeans, pd3) = 0
        plow(soybeans, pd4) = 0; grow(corn, corn, pd2, pd4) = 0
        grow(corn, corn, pd2, pd5) = 0; grow(corn, corn, pd3, pd4) = 0
        grow(corn, corn, pd3, pd5) = 0; grow(corn, soybeans, pd2, pd4) = 200
        grow(corn, soybeans, pd2, pd5) = 0; grow(corn, soybeans, pd3, pd4) = 0
        grow(corn, soybeans, pd3, pd5) = 0; grow(soybeans, corn, pd2, pd4) = 0
        grow(soybeans, corn, pd2, pd5) = 0; grow(soybeans, corn, pd3, pd4) = 188.57143
        grow(soybeans, corn, pd3, pd5) = 11.428571; grow(soybeans, soybeans, pd2, pd4) = 0
        grow(soybeans, soybeans, pd2, pd5) = 0; grow(soybeans, soybeans, pd3, pd4) = 0
        grow(soybeans, soybeans, pd3, pd5) = 0; land.m = 238.01429; labor.m(pd1) = 0
        labor.m(pd2) = 0; labor.m(pd3) = 0; labor.m(pd4) = 55.714286; labor.m(pd5) = 0
        plowed.m(corn, pd2) = 0; cleared.m(corn, pd4) = 0; cleared.m(soybeans, pd4) = 0
        plow.m(corn, pd1) = 0; plow.m(corn, pd2) = 0; plow.m(corn, pd3) = 0
        plow.m(corn, pd4) = -22.285714; plow.m(corn, pd5) = 0; plow.m(soybeans, pd1) = 0
        plow.m(soybeans, pd2) = 0; plow.m(soybeans, pd4) = -16.714286
        plow.m(soybeans, pd5) = 0; grow.m(corn, corn, pd2, pd4) = -32.514286
        grow.m(corn, corn, pd2, pd5) = -25.514286; grow.m(corn, corn, pd3, pd4) = -57.514286
        grow.m(corn, corn, pd3, pd5) = -63.014286; grow.m(corn, soybeans, pd2, pd4) = 0
        grow.m(corn, soybeans, pd2, pd5) = -10.528571; grow.m(soybeans, corn, pd2, pd4) = -65
        grow.m(soybeans, corn, pd2, pd5) = -58.5; grow.m(soybeans, corn, pd3, pd4) = 0
        grow.m(soybeans, corn, pd3, pd5) = 0
        grow.m(soybeans, soybeans, pd2, pd4) = -69.985714
        grow.m(soybeans, soybeans, pd2, pd5) = -73.514286",
    );

    // Harvest hours by crop harvested, as in the text.
    let mut data = case::Data::default();
    data.harvest_hours[("corn", "soybeans")] = 0.35;
    data.harvest_hours[("soybeans", "corn")] = 0.17;
    assert_figures(
        &*data.solve()?,
        "objective = 100771.43; plow(corn, pd4) = 0; plow(soybeans, pd3) = 0
        plow(soybeans, pd4) = 0; grow(corn, corn, pd2, pd4) = 0
        grow(corn, corn, pd2, pd5) = 0; grow(corn, corn, pd3, pd4) = 0
        grow(corn, corn, pd3, pd5) = 0; grow(corn, soybeans, pd2, pd4) = 188.57143
        grow(corn, soybeans, pd2, pd5) = 11.428571; grow(corn, soybeans, pd3, pd4) = 0
        grow(corn, soybeans, pd3, pd5) = 0; grow(soybeans, corn, pd2, pd4) = 0
        grow(soybeans, corn, pd2, pd5) = 0; grow(soybeans, corn, pd3, pd4) = 200
        grow(soybeans, corn, pd3, pd5) = 0; grow(soybeans, soybeans, pd2, pd4) = 0
        grow(soybeans, soybeans, pd2, pd5) = 0; grow(soybeans, soybeans, pd3, pd4) = 0
        grow(soybeans, soybeans, pd3, pd5) = 0; land.m = 237.64286; labor.m(pd1) = 0
        labor.m(pd2) = 0; labor.m(pd3) = 0; labor.m(pd4) = 57.142857; labor.m(pd5) = 0
        plowed.m(corn, pd2) = 0; cleared.m(corn, pd4) = 0; cleared.m(soybeans, pd4) = 0
        plow.m(corn, pd1) = 0; plow.m(corn, pd2) = 0; plow.m(corn, pd3) = 0
        plow.m(corn, pd4) = -22.857143; plow.m(corn, pd5) = 0; plow.m(soybeans, pd1) = 0
        plow.m(soybeans, pd2) = 0; plow.m(soybeans, pd4) = -17.142857
        plow.m(soybeans, pd5) = 0; grow.m(corn, corn, pd2, pd4) = -32.642857
        grow.m(corn, corn, pd2, pd5) = -25.142857; grow.m(corn, corn, pd3, pd4) = -57.642857
        grow.m(corn, corn, pd3, pd5) = -62.642857; grow.m(corn, soybeans, pd2, pd4) = 0
        grow.m(corn, soybeans, pd2, pd5) = 0; grow.m(soybeans, corn, pd2, pd4) = -65
        grow.m(soybeans, corn, pd2, pd5) = -68.285714; grow.m(soybeans, corn, pd3, pd4) = 0
        grow.m(soybeans, corn, pd3, pd5) = -9.7857143
        grow.m(soybeans, soybeans, pd2, pd4) = -69.857143
        grow.m(soybeans, soybeans, pd2, pd5) = -73.142857",
    );
    Ok(())
}
