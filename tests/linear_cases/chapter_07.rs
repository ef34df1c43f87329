//! Assembly, sequencing, storage and input-output.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// Chickens are cut by one of five patterns and the pieces, with a few bought in, are sold
/// loose or in packs. McCarl and Spreen, section 7.3.1, tables 7.7 to 7.9.
#[test]
fn assembly_disassembly() -> Result<()> {
    model! {
        mod case;
        set j = {parts, halves, quarters, meat, legbreastthigh};
        set k = {a, b, c, d, e, gizzard};
        set i = {
            wings, legs, thighs, backs, breasts, necks, gizzards, meat, breastqtr, legqtr,
            halves,
        };
        set bought(i) = {wings, legs, thighs};
        param bird_cost = 1;
        param birds = 1000;
        param hours = 3000;
        param markup = 0.02;
        param buy_limit = 20;
        param yields(i, j) = table {
                        parts  halves  quarters  meat  legbreastthigh;
            wings:          2       _         _     _               _;
            legs:           2       _         _     _               2;
            thighs:         2       _         _     _               2;
            backs:          1       _         _     _               _;
            breasts:        1       _         _     _               2;
            necks:          1       _         _     _               1;
            gizzards:       1       1         1     1               _;
            meat:           _    0.05      0.07     1             0.2;
            breastqtr:      _       _         2     _               _;
            legqtr:         _       _         2     _               _;
            halves:         _       2         _     _               _;
        };
        param holds(k, i) = table {
                      wings  legs  thighs  backs  breasts  necks  gizzards  breastqtr  legqtr  halves;
            a:            2     2       2      1        1      1         _          _       _       _;
            b:            _     _       _      _        _      _         _          4       _       _;
            c:            _     _       _      _        _      _         _          _       4       _;
            d:            _     _       _      _        _      _         _          _       _       2;
            e:            _     2       2      _        _      _         _          _       _       _;
            gizzard:      _     _       _      _        _      _        10          _       _       _;
        };
        param pack_price(k) = {a: 2.05, b: 2, c: 1.45, d: 1.95, e: 1.25, gizzard: 0.9};
        param pack_labor(k) = {a: 2, b: 1.3, c: 1.2, d: 1.1, e: 1.25, gizzard: 1};
        param price(i) = {
            wings: 0.1, legs: 0.2, thighs: 0.25, backs: 0.12, breasts: 0.33, necks: 0.05,
            gizzards: 0.07, meat: 2, breastqtr: 0.45, legqtr: 0.4, halves: 0.9,
        };

        var cut(j) >= 0;
        var pack(k) >= 0;
        var sell(i) >= 0;
        var buy(bought) >= 0;
        buy.up(bought) = buy_limit;
        maximize goal.. sum(k, pack_price(k) * pack(k)) + sum(i, price(i) * sell(i))
            - bird_cost * sum(j, cut(j)) - sum(bought, (price(bought) + markup) * buy(bought));
        pieces(i).. sum(k, holds(k, i) * pack(k)) + sell(i) <= sum(j, yields(i, j) * cut(j))
            + buy(i)$bought(i);
        chickens.. sum(j, cut(j)) <= birds;
        labor.. sum(k, pack_labor(k) * pack(k)) <= hours;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 1362.7; cut(parts) = 0; cut(halves) = 0; cut(quarters) = 0; cut(meat) = 0
        cut(legbreastthigh) = 1000; pack(a) = 0; pack(b) = 0; pack(c) = 0; pack(d) = 0
        pack(e) = 1010; pack(gizzard) = 0; sell(wings) = 0; sell(legs) = 0; sell(thighs) = 0
        sell(backs) = 0; sell(breasts) = 2000; sell(necks) = 1000; sell(gizzards) = 0
        sell(meat) = 200; sell(breastqtr) = 0; sell(legqtr) = 0; sell(halves) = 0
        buy(wings) = 0; buy(legs) = 20; buy(thighs) = 20; pieces.m(breasts) = 0.33
        pieces.m(necks) = 0.05; pieces.m(meat) = 2; chickens.m = 1.36; labor.m = 0
        cut.m(legbreastthigh) = 0; pack.m(e) = 0; sell.m(breasts) = 0; sell.m(necks) = 0
        sell.m(meat) = 0",
    );
    Ok(())
}

/// Six computer models are built from stocked or bought parts under labour and space limits and
/// minimum sales. McCarl and Spreen, section 7.1.1, tables 7.1 to 7.3.
#[test]
fn assembly() -> Result<()> {
    model! {
        mod case;
        set j = {xt, at, "386sx", "386_33", "486sx", "486_33"};
        set k = {floppy360, floppy12, floppy144, harddisk, mono, color, plaincase, fancycase};
        set r = {labor, shelf, system};
        param price(j) = {
            xt: 689, at: 992, "386sx": 1200, "386_33": 1400, "486sx": 1500, "486_33": 1800,
        };
        param build_cost(j) = {
            xt: 59, at: 102, "386sx": 100, "386_33": 300, "486sx": 400, "486_33": 700,
        };
        param min_sales(j) = {xt: 1, at: 3, "386sx": 2, "386_33": 4, "486sx": 2, "486_33": 2};
        param part_cost(k) = {
            floppy360: 35, floppy12: 49, floppy144: 52, harddisk: 245, mono: 102, color: 302,
            plaincase: 41, fancycase: 80,
        };
        param stock(k) = {
            floppy360: 20, floppy12: 29, floppy144: 32, harddisk: 45, mono: 15, color: 45,
            plaincase: 11, fancycase: 12,
        };
        param needs(k, j) = table {
                        xt  at  "386sx"  "386_33"  "486sx"  "486_33";
            floppy360:   1   1        _         _        _         _;
            floppy12:    1   1        2         1        1         1;
            floppy144:   _   _        _         1        1         1;
            harddisk:    _   1        1         1        1         1;
            mono:        1   1        1         _        _         _;
            color:       _   _        _         1        1         1;
            plaincase:   1   1        1         _        _         _;
            fancycase:   _   _        _         1        1         1;
        };
        param build_use(r, j) = table {
                     xt    at  "386sx"  "386_33"  "486sx"  "486_33";
            labor:    2  2.05     2.21      2.24     2.18      2.12;
            system:   1     1        1         1        1         1;
        };
        param buy_use(r, k) = table {
                    floppy360  floppy12  floppy144  harddisk  mono  color  plaincase  fancycase;
            labor:       0.01      0.01       0.01      0.03  0.07    0.1       0.15       0.12;
            shelf:       0.01      0.01       0.01      0.03   1.5      2        1.7        1.7;
        };
        param avail(r) = {labor: 550, shelf: 590, system: 240};

        var build(j) >= 0;
        var buy(k) >= 0;
        build.lo(j) = min_sales(j);
        maximize goal.. sum(j, (price(j) - build_cost(j)) * build(j))
            - sum(k, part_cost(k) * buy(k));
        parts(k).. sum(j, needs(k, j) * build(j)) - buy(k) <= stock(k);
        limit(r).. sum(j, build_use(r, j) * build(j)) + sum(k, buy_use(r, k) * buy(k))
            <= avail(r);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 155330.1; build(xt) = 1; build(at) = 3; build(386sx) = 172.88615
        buy(floppy360) = 0; buy(floppy12) = 365.77231; buy(floppy144) = 13
        buy(harddisk) = 175.88615; buy(mono) = 161.88615; buy(color) = 0
        buy(plaincase) = 165.88615; buy(fancycase) = 33; parts.m(floppy360) = 0
        parts.m(floppy12) = 50.889231; parts.m(floppy144) = 53.889231
        parts.m(harddisk) = 250.66769; parts.m(mono) = 385.38462; parts.m(color) = 343.38462
        parts.m(plaincase) = 362.16923; parts.m(fancycase) = 401.16923; limit.m(labor) = 0
        limit.m(shelf) = 188.92308; limit.m(system) = 0; build.m(xt) = -168.44308
        build.m(at) = -159.11077; build.m(386sx) = 0; build.m(386_33) = 0; build.m(486sx) = 0
        build.m(486_33) = 0; buy.m(floppy360) = -36.889231; buy.m(floppy12) = 0
        buy.m(floppy144) = 0; buy.m(harddisk) = 0; buy.m(mono) = 0; buy.m(color) = -336.46154
        buy.m(plaincase) = 0; buy.m(fancycase) = 0",
    );
    Ok(())
}

/// Three plants with their own resources make chairs and tables, selling them on the spot or
/// shipping them to the first plant to be sold as sets. McCarl and Spreen, section 7.7.1,
/// tables 7.24 and 7.25.
#[test]
fn block_diagonal() -> Result<()> {
    model! {
        mod case;
        set plant = {plant1, plant2, plant3};
        set branch(plant) = {plant2, plant3};
        set item = {chair, table};
        set style = {functional, fancy};
        set method = {normal, maxsmall, maxlarge};
        set res = {smalllathe, largelathe, carver, labor, top};
        set makes(plant, item) = {
            (plant1, table), (plant2, chair), (plant3, chair), (plant3, table),
        };
        param set_price(style) = {functional: 600, fancy: 1100};
        param per_set(item, style) = table {
                    functional  fancy;
            chair:           4      6;
            table:           1      1;
        };
        param price(item, style) = table {
                    functional  fancy;
            chair:          82    105;
            table:         200    300;
        };
        param cost(item, style) = table {
                    functional  fancy;
            chair:          15     25;
            table:          80    100;
        };
        param extra_cost(style, method) = table {
                         maxsmall  maxlarge;
            functional:         1       0.7;
            fancy:            1.5       1.6;
        };
        param freight(plant, item) = table {
                     chair  table;
            plant2:      5      _;
            plant3:      7     20;
        };
        param chair_use(res, style, method) = table {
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
        param table_use(res, style) = table {
                    functional  fancy;
            labor:           3      5;
            top:             1      1;
        };
        param avail(plant, res) = table {
                     smalllathe  largelathe  carver  labor  top;
            plant1:           _           _       _    175   50;
            plant2:         140          90     120    125    _;
            plant3:         130         100     110    210   40;
        };

        var sets(style) >= 0;
        var chairs(plant, style, method)$makes(plant, "chair") >= 0;
        var tables(plant, style)$makes(plant, "table") >= 0;
        var sell(plant, item, style)$makes(plant, item) >= 0;
        var ship(branch, item, style)$makes(branch, item) >= 0;
        maximize goal.. sum(style, set_price(style) * sets(style))
            + sum((plant, item, style), price(item, style) * sell(plant, item, style))
            - sum((plant, style, method), (cost("chair", style)
            + extra_cost(style, method)) * chairs(plant, style, method))
            - sum((plant, style), cost("table", style) * tables(plant, style))
            - sum((branch, item, style), freight(branch, item) * ship(branch, item, style));
        balance(plant, item, style)$(makes(plant, item) or (plant
            == "plant1")).. sell(plant, item, style) + ship(plant, item, style)$branch(plant)
            + (per_set(item, style) * sets(style)
            - sum(branch, ship(branch, item, style)))$(plant == "plant1")
            <= sum(method, chairs(plant, style, method))$(item == "chair")
            + tables(plant, style)$(item == "table");
        limit(plant, res)$avail(plant, res).. sum((style, method), chair_use(res, style, method) * chairs(plant, style, method)) + sum(style, table_use(res, style) * tables(plant, style)) <= avail(plant, res);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 36206.879; sets(functional) = 24.399812; sets(fancy) = 29.008821
        chairs(plant2, functional, normal) = 62.233394
        chairs(plant2, functional, maxsmall) = 0; chairs(plant2, functional, maxlarge) = 0
        chairs(plant2, fancy, normal) = 73.0195; chairs(plant2, fancy, maxsmall) = 0
        chairs(plant2, fancy, maxlarge) = 5.1797684
        chairs(plant3, functional, normal) = 35.365854
        chairs(plant3, functional, maxsmall) = 0; chairs(plant3, functional, maxlarge) = 0
        chairs(plant3, fancy, normal) = 76.829268; chairs(plant3, fancy, maxsmall) = 0
        chairs(plant3, fancy, maxlarge) = 19.02439; tables(plant1, functional) = 24.399812
        tables(plant1, fancy) = 20.360113; sell(plant1, table, functional) = 0
        sell(plant1, table, fancy) = 0; sell(plant2, chair, functional) = 0
        sell(plant2, chair, fancy) = 0; sell(plant3, chair, functional) = 0
        sell(plant3, chair, fancy) = 0; ship(plant2, chair, functional) = 62.233394
        ship(plant2, chair, fancy) = 78.199269; ship(plant3, chair, functional) = 35.365854
        ship(plant3, chair, fancy) = 95.853659; ship(plant3, table, functional) = 0
        ship(plant3, table, fancy) = 8.6487084; balance.m(plant1, chair, functional) = 97
        balance.m(plant1, chair, fancy) = 130; balance.m(plant1, table, functional) = 212
        balance.m(plant1, table, fancy) = 320; balance.m(plant2, chair, functional) = 92
        balance.m(plant2, chair, fancy) = 125; balance.m(plant3, chair, functional) = 90
        balance.m(plant3, chair, fancy) = 123; balance.m(plant3, table, functional) = 200
        balance.m(plant3, table, fancy) = 300; limit.m(plant1, labor) = 44
        limit.m(plant1, top) = 0; limit.m(plant2, smalllathe) = 47.769653
        limit.m(plant2, largelathe) = 38.829982; limit.m(plant2, carver) = 0
        limit.m(plant2, labor) = 19.369287; limit.m(plant3, smalllathe) = 18.497561
        limit.m(plant3, largelathe) = 12.185366; limit.m(plant3, carver) = 35.273171
        limit.m(plant3, labor) = 40; limit.m(plant3, top) = 0; sets.m(functional) = 0
        sets.m(fancy) = 0; chairs.m(plant2, functional, normal) = 0
        chairs.m(plant2, functional, maxsmall) = -14.204296
        chairs.m(plant2, functional, maxlarge) = -5.0391225
        chairs.m(plant2, fancy, normal) = 0; chairs.m(plant2, fancy, maxsmall) = -10.240219
        chairs.m(plant2, fancy, maxlarge) = 0; chairs.m(plant3, functional, normal) = 0
        chairs.m(plant3, functional, maxsmall) = -8.5931707
        chairs.m(plant3, functional, maxlarge) = -3.3497561
        chairs.m(plant3, fancy, normal) = 0; chairs.m(plant3, fancy, maxsmall) = -6.6746341
        chairs.m(plant3, fancy, maxlarge) = 0; tables.m(plant1, functional) = 0
        tables.m(plant1, fancy) = 0; tables.m(plant3, functional) = 0
        tables.m(plant3, fancy) = 0; sell.m(plant1, table, functional) = -12
        sell.m(plant1, table, fancy) = -20; sell.m(plant2, chair, functional) = -10
        sell.m(plant2, chair, fancy) = -20; sell.m(plant3, chair, functional) = -8
        sell.m(plant3, chair, fancy) = -18; sell.m(plant3, table, functional) = 0
        sell.m(plant3, table, fancy) = 0; ship.m(plant2, chair, functional) = 0
        ship.m(plant2, chair, fancy) = 0; ship.m(plant3, chair, functional) = 0
        ship.m(plant3, chair, fancy) = 0; ship.m(plant3, table, functional) = -8
        ship.m(plant3, table, fancy) = 0",
    );
    Ok(())
}

/// A junk yard breaks cars into parts, sells them within limits and must turn any surplus into
/// metal or junk. McCarl and Spreen, section 7.2.1, tables 7.4 to 7.6.
#[test]
fn disassembly() -> Result<()> {
    model! {
        mod case;
        set j = {escort, 626, tbird, caddy};
        set k = {metal, seats, chrome, doors, junk};
        alias k: kk;
        set r = {capacity, labor, partspace};
        param car_price(j) = {escort: 85, 626: 90, tbird: 115, caddy: 140};
        param break_cost(j) = {escort: 100, 626: 120, tbird: 150, caddy: 170};
        param weight(j) = {escort: 2300, 626: 2200, tbird: 3200, caddy: 3900};
        param cars(j) = {escort: 13, 626: 12, tbird: 20, caddy: 10};
        param share(k, j) = table {
                     escort   626  tbird  caddy;
            metal:      0.6  0.55    0.6   0.62;
            seats:      0.1   0.1   0.06   0.04;
            chrome:    0.05  0.05   0.09   0.14;
            doors:     0.08   0.1    0.1   0.07;
            junk:      0.17   0.2   0.15   0.13;
        };
        param price(k) = {metal: 0.15, seats: 0.9, chrome: 0.7, doors: 1, junk: -0.05};
        param min_sales(k) = {seats: 4000, chrome: 70, doors: 2};
        param max_sales(k) = {seats: 6000, chrome: 10000, doors: 5000};
        param becomes(k, k) = table {
                     metal  junk;
            seats:       _     1;
            chrome:      1     _;
            doors:     0.7   0.3;
        };
        param car_use(r, j) = table {
                       escort  626  tbird  caddy;
            capacity:       1    1    1.2    1.4;
            labor:         10   12     15     20;
        };
        param part_use(r, k) = table {
                        metal   seats  chrome   doors    junk;
            labor:      0.001  0.0015   0.002  0.0025  0.0001;
            partspace:      _   0.003  0.0014  0.0016       _;
        };
        param avail(r) = {capacity: 42, labor: 700, partspace: 60};

        var wreck(j) >= 0;
        var sell(k) >= 0;
        var convert(k)$sum(kk, becomes(k, kk)) >= 0;
        wreck.up(j) = cars(j);
        sell.lo(k) = min_sales(k);
        sell.up(k)$max_sales(k) = max_sales(k);
        maximize goal.. sum(k, price(k) * sell(k))
            - sum(j, (car_price(j) + break_cost(j)) * wreck(j));
        parts(k).. sell(k) + convert(k) == sum(j, weight(j) * share(k, j) * wreck(j))
            + sum(kk, becomes(kk, k) * convert(kk));
        limit(r).. sum(j, car_use(r, j) * wreck(j)) + sum(k, part_use(r, k) * sell(k))
            <= avail(r);
    }

    // Prices of table 7.5.
    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 18337.24; wreck(escort) = 4; wreck(626) = 0; wreck(tbird) = 20
        wreck(caddy) = 10; sell(metal) = 73186.2; sell(seats) = 6000; sell(chrome) = 10000
        sell(doors) = 5000; sell(junk) = 18013.8; convert(seats) = 320; convert(chrome) = 1680
        convert(doors) = 4866; parts.m(metal) = 0.15; parts.m(seats) = -0.05
        parts.m(chrome) = 0.15; parts.m(doors) = 0.09; parts.m(junk) = -0.05
        limit.m(capacity) = 24.76; limit.m(labor) = 0; limit.m(partspace) = 0
        wreck.m(escort) = 0; wreck.m(626) = -49.96; wreck.m(tbird) = 31.688
        wreck.m(caddy) = 91.356; sell.m(metal) = 0; sell.m(seats) = 0.95
        sell.m(chrome) = 0.55; sell.m(doors) = 0.91; sell.m(junk) = 0; convert.m(seats) = 0
        convert.m(chrome) = 0; convert.m(doors) = 0",
    );

    // Prices of table 7.4.
    let mut data = case::Data::default();
    data.price["seats"] = 1.0;
    data.price["doors"] = 0.7;
    assert_figures(
        &*data.solve()?,
        "objective = 17437.24; wreck(escort) = 4; wreck(626) = 0; wreck(tbird) = 20
        wreck(caddy) = 10; sell(metal) = 73186.2; sell(seats) = 6000; sell(chrome) = 10000
        sell(doors) = 5000; sell(junk) = 18013.8; convert(seats) = 320; convert(chrome) = 1680
        convert(doors) = 4866; parts.m(metal) = 0.15; parts.m(seats) = -0.05
        parts.m(chrome) = 0.15; parts.m(doors) = 0.09; parts.m(junk) = -0.05
        limit.m(capacity) = 24.76; limit.m(labor) = 0; limit.m(partspace) = 0
        wreck.m(escort) = 0; wreck.m(626) = -49.96; wreck.m(tbird) = 31.688
        wreck.m(caddy) = 91.356; sell.m(metal) = 0; sell.m(seats) = 1.05
        sell.m(chrome) = 0.55; sell.m(doors) = 0.61; sell.m(junk) = 0; convert.m(seats) = 0
        convert.m(chrome) = 0; convert.m(doors) = 0",
    );
    Ok(())
}

/// Two grain batches are blended into two grades; pooling the quality rows wrongly lets
/// impurities move between grades. McCarl and Spreen, section 7.3.2, tables 7.10 to 7.12.
#[test]
fn grain_blending() -> Result<()> {
    macro_rules! with_data {
        ($name:ident { $($algebra:tt)* }) => {
            model! {
                #[allow(unused)]
                mod $name;
                set g = {a, b};
                set b = {g1, g2};
                set q = {moisture, foreign};
                param price(g) = {a: 3, b: 2};
                param most(q, g) = table {
                               a  b;
                    moisture:  1  2;
                    foreign:   1  2;
                };
                param content(q, b) = table {
                               g1  g2;
                    moisture:   2   1;
                    foreign:    1   2;
                };
                param stock(b) = {g1: 20, g2: 20};
                $($algebra)*
            }
        };
    }
    with_data! { first {
        var make(g) >= 0;
        maximize goal.. sum(g, price(g) * make(g));
        var blend(b, g) >= 0;
        quality(g, q).. sum(b, content(q, b) * blend(b, g)) <= most(q, g) * make(g);
        weight(g).. make(g) == sum(b, blend(b, g));
        supply(b).. sum(g, blend(b, g)) <= stock(b);
    }}
    with_data! { second {
        var make(g) >= 0;
        maximize goal.. sum(g, price(g) * make(g));
        var use(b) >= 0;
        use.up(b) = stock(b);
        quality(q).. sum(b, content(q, b) * use(b)) <= sum(g, most(q, g) * make(g));
        weight.. sum(g, make(g)) == sum(b, use(b));
    }}

    // Proper.
    assert_figures(
        &*first::Data::default().solve()?,
        "objective = 80; make(a) = 0; make(b) = 40; blend(g1, a) = 0; blend(g1, b) = 20
        blend(g2, a) = 0; blend(g2, b) = 20; quality.m(b, moisture) = 0
        quality.m(b, foreign) = 0; weight.m(b) = 2; supply.m(g1) = 2; supply.m(g2) = 2
        make.m(b) = 0; blend.m(g1, b) = 0; blend.m(g2, b) = 0",
    );

    // Pooled, improper.
    assert_figures(
        &*second::Data::default().solve()?,
        "objective = 100; make(a) = 20; make(b) = 20; use(g1) = 20; use(g2) = 20; weight.m = 4
        make.m(a) = 0; make.m(b) = 0",
    );
    Ok(())
}

/// A four-sector input-output system solved as an LP whose shadow prices are the output
/// multipliers. McCarl and Spreen, section 7.6.1, tables 7.20 to 7.23.
#[test]
fn input_output() -> Result<()> {
    model! {
        mod case;
        set k = {manufacturing, agriculture, finance, services, exogenous};
        set i(k) = {manufacturing, agriculture, finance, services};
        alias i: j;
        param flow(k, k) = table {
                            manufacturing  agriculture  finance  services;
            manufacturing:             50           40       10        75;
            agriculture:               20           10        2        40;
            finance:                   25            8       12        20;
            services:                 100           40       40        40;
            exogenous:                 55           24       11        55;
        };
        param final(k) = {manufacturing: 75, agriculture: 50, finance: 10, services: 10};

        param a(i, j) = flow(i, j) / sum(k, flow(k, j));
        var x(j) >= 0;
        maximize goal.. sum(j, x(j));
        balance(i).. sum(j, (1$(i == j) - a(i, j)) * x(j)) <= final(i);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 677; x(manufacturing) = 250; x(agriculture) = 122; x(finance) = 75
        x(services) = 230; balance.m(manufacturing) = 4.6151672
        balance.m(agriculture) = 4.7158362; balance.m(finance) = 4.9598635
        balance.m(services) = 4.5472014; x.m(manufacturing) = 0; x.m(agriculture) = 0
        x.m(finance) = 0; x.m(services) = 0",
    );
    Ok(())
}

/// Ploughing, discing and planting must come in order, and planting commits labour for the next
/// four months. McCarl and Spreen, section 7.4.1, tables 7.13 and 7.14.
#[test]
fn sequencing_1() -> Result<()> {
    model! {
        mod case;
        set t = {apr, may, jun, jul, aug, sep, oct, nov};
        alias t: s;
        set plow_time(t) = {apr, may, jun};
        set work_time(t) = {may, jun, jul};
        set stage = {plant, tend1, tend2, tend3, harvest};
        param plow_cost = 100;
        param disc_cost = 20;
        param plant_cost = 25;
        param harvest_cost = 75;
        param revenue = 500;
        param plow_hours = 0.2;
        param disc_hours = 0.3;
        param crop_hours(stage) = {plant: 0.3, tend1: 0.1, tend2: 0.1, tend3: 0.1, harvest: 0.5};
        param hours = 160;
        param acres = 600;

        var plow(t)$plow_time(t) >= 0;
        var disc(t)$work_time(t) >= 0;
        var plant(t)$work_time(t) >= 0;
        maximize goal.. sum(t, (revenue - plant_cost - harvest_cost) * plant(t)
            - plow_cost * plow(t) - disc_cost * disc(t));
        plowed(t)$work_time(t).. sum(s$(ord(s) <= ord(t)), disc(s) - plow(s)) <= 0;
        disced(t)$work_time(t).. sum(s$(ord(s) <= ord(t)), plant(s) - disc(s)) <= 0;
        labor(t).. plow_hours * plow(t) + disc_hours * disc(t)
            + sum(stage, crop_hours(stage) * plant(t - (ord(stage)-1))) <= hours;
        land.. sum(t, plow(t)) <= acres;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 168000; plowed.m(may) = 0; plowed.m(jun) = 0; plowed.m(jul) = 380
        disced.m(may) = 0; disced.m(jun) = 0; disced.m(jul) = 400; labor.m(apr) = 0
        labor.m(may) = 0; labor.m(jun) = 0; labor.m(jul) = 0; labor.m(aug) = 0
        labor.m(sep) = 0; labor.m(oct) = 0; labor.m(nov) = 0; land.m = 280; plow.m(apr) = 0
        plow.m(may) = 0; plow.m(jun) = 0; disc.m(may) = 0; disc.m(jun) = 0; disc.m(jul) = 0
        plant.m(may) = 0; plant.m(jun) = 0; plant.m(jul) = 0",
    );
    Ok(())
}

/// Two crops whose yields depend on planting and harvest month share ploughed land and monthly
/// labour, which can be hired. McCarl and Spreen, section 7.4.2, tables 7.15 to 7.17.
#[test]
fn sequencing_2() -> Result<()> {
    model! {
        mod case;
        set t = {mar, apr, may, jun, jul, aug, sep, oct};
        alias t: s;
        set c = {crop1, crop2};
        set plow_time(t) = {mar, apr, may, jun};
        set p(t) = {apr, may, jun};
        set h(t) = {sep, oct};
        set worked(t) = {mar, apr, may, jun, jul, sep, oct};
        param yields(c, t, t) = table {
                           sep  oct;
            (crop1, apr):  110  125;
            (crop1, may):  105  120;
            (crop1, jun):   90  118;
            (crop2, apr):   38   35;
            (crop2, may):   40   38;
            (crop2, jun):   35   40;
        };
        param price(c) = {crop1: 3, crop2: 8.7};
        param plow_cost = 5;
        param disc_cost = 3;
        param plant_cost(c) = {crop1: 40, crop2: 20};
        param tend_cost = 10;
        param harvest_cost = 10;
        param wage = 10;
        param plow_hours = 0.3;
        param disc_hours = 0.2;
        param plant_hours = 0.22;
        param tend_hours = 0.1;
        param harvest_hours(c) = {crop1: 0.7, crop2: 0.6};
        param hours = 300;
        param acres = 1500;

        param crop_cost(c) = plant_cost(c) + tend_cost + harvest_cost
            + disc_cost$(c == "crop2");
        var plow(t)$plow_time(t) >= 0;
        var disc(t)$p(t) >= 0;
        var grow(c, t, h)$p(t) >= 0;
        var hire(t)$worked(t) >= 0;
        var sell(c) >= 0;
        maximize goal.. sum(c, price(c) * sell(c))
            - sum((c, p, h), crop_cost(c) * grow(c, p, h))
            - sum(t, plow_cost * plow(t) + disc_cost * disc(t) + wage * hire(t));
        land.. sum(t, plow(t)) <= acres;
        plowed(t)$plow_time(t).. sum(s$(ord(s) <= ord(t)), disc(s)
            + sum(h, grow("crop2", s + 1, h)) - plow(s)) <= 0;
        disced(t)$p(t).. sum(s$(ord(s) <= ord(t)), sum(h, grow("crop1", s, h)) - disc(s)) <= 0;
        labor(t)$worked(t).. plow_hours * plow(t)
            + disc_hours * (disc(t) + sum(h, grow("crop2", t + 1, h)))
            + sum((c, h), plant_hours * grow(c, t, h) + tend_hours * grow(c, t - 1, h))
            + sum((c, p), harvest_hours(c) * grow(c, p, t))$h(t) <= hours + hire(t);
        output(c).. sell(c) <= sum((p, h), yields(c, p, h) * grow(c, p, h));
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 449570; plow(may) = 225; plow(jun) = 0; disc(apr) = 775; disc(may) = 0
        disc(jun) = 0; grow(crop1, apr, sep) = 0; grow(crop1, apr, oct) = 775
        grow(crop1, may, sep) = 0; grow(crop1, may, oct) = 0; grow(crop1, jun, sep) = 0
        grow(crop1, jun, oct) = 0; grow(crop2, apr, sep) = 0; grow(crop2, apr, oct) = 0
        grow(crop2, may, sep) = 500; grow(crop2, may, oct) = 0; grow(crop2, jun, sep) = 0
        grow(crop2, jun, oct) = 225; hire(may) = 0; hire(jun) = 0; hire(jul) = 0
        hire(sep) = 0; hire(oct) = 377.5; sell(crop1) = 96875; sell(crop2) = 29000
        land.m = 292.5; plowed.m(mar) = 0; plowed.m(apr) = 2.1; labor.m(mar) = 10
        labor.m(apr) = 10; labor.m(may) = 3; labor.m(jun) = 0; labor.m(jul) = 0
        labor.m(sep) = 3.0666667; labor.m(oct) = 10; output.m(crop1) = 3
        output.m(crop2) = 8.7; plow.m(mar) = 0; plow.m(apr) = 0; plow.m(may) = 0
        disc.m(apr) = 0; grow.m(crop1, apr, sep) = -40.146667; grow.m(crop1, apr, oct) = 0
        grow.m(crop2, apr, sep) = -19.24; grow.m(crop2, apr, oct) = -49.5
        grow.m(crop2, may, sep) = 0; grow.m(crop2, may, oct) = -21.56
        grow.m(crop2, jun, sep) = -39.34; grow.m(crop2, jun, oct) = 0; hire.m(mar) = 0
        hire.m(apr) = 0; hire.m(may) = -7; hire.m(jun) = -10; hire.m(jul) = -10
        hire.m(sep) = -6.9333333; hire.m(oct) = 0; sell.m(crop1) = 0; sell.m(crop2) = 0",
    );
    Ok(())
}

/// A stock of grain is sold over four periods with rising prices, rising holding costs and
/// limited storage. McCarl and Spreen, section 7.5.1, tables 7.18 and 7.19.
#[test]
fn storage() -> Result<()> {
    model! {
        mod case;
        set t = {t1, t2, t3, t4};
        param price(t) = {t1: 2.3, t2: 2.5, t3: 2.7, t4: 2.9};
        param hold_cost(t) = {t1: 0.1, t2: 0.2, t3: 0.3};
        param stock = 100;
        param max_sales = 50;
        param min_sales(t) = {t1: 15, t2: 5};
        param room = 75;

        var sell(t) >= 0;
        var hold(t)$(ord(t) < card(t)) >= 0;
        maximize goal.. sum(t, price(t) * sell(t) - hold_cost(t) * hold(t));
        inventory(t).. sell(t) + hold(t) <= stock$(ord(t) == 1) + hold(t - 1);
        most(t).. sell(t) <= max_sales;
        least(t)$min_sales(t).. sell(t) >= min_sales(t);
        capacity.. hold("t1") <= room;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 237.5; sell(t1) = 25; sell(t4) = 0; hold(t1) = 75; hold(t3) = 0
        inventory.m(t1) = 2.3; inventory.m(t2) = 2.5; inventory.m(t3) = 2.7; most.m(t1) = 0
        most.m(t2) = 0; most.m(t3) = 0; most.m(t4) = 0; least.m(t1) = 0; least.m(t2) = 0
        capacity.m = 0.1; sell.m(t1) = 0; sell.m(t2) = 0; sell.m(t3) = 0; hold.m(t1) = 0
        hold.m(t2) = 0",
    );
    Ok(())
}
