//! The worked examples of McCarl and Spreen, chapters XV and XVI, and the jeweller of the lecture
//! notes. Only figures that are the same at every optimum are asserted.

use amp_core::{Options, model};

use crate::benders::model::warehouse;
use crate::decreasing_costs::discount;
use crate::figures::assert_figures;
use crate::knapsack::knapsack;
use crate::machinery_selection::machinery;

fn relaxed() -> Options {
    Options::default().relax(true)
}

model! {
    mod digits: mip;
    set k = {b1, b2, b3, b4};
    var x >= 0;
    var y(k) binary;
    minimize least.. x;
    expansion.. x - sum(k, 2 ^ (ord(k) - 1) * y(k)) == 5;
    enough.. x >= 14.5;
}

#[test]
fn binary_expansion() {
    assert_figures(
        &digits::Data::default().solve().unwrap(),
        "objective = 15; x = 15; y(b1) = 0; y(b2) = 1; y(b3) = 0; y(b4) = 1",
    );
}

model! {
    mod plane: mip;
    set j = {x1, x2};
    set i = {r1, r2};
    param c(j) = {x1: 1, x2: 1};
    param a(i, j) = {(r1, x1): 2, (r1, x2): 3, (r2, x1): 3, (r2, x2): 2};
    param b(i) = {r1: 16, r2: 16};
    param least(j) default 0;
    param most(j) default inf;
    var x(j) integer >= least(j), <= most(j);
    maximize worth.. sum(j, c(j) * x(j));
    limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
}

fn relaxation(data: &plane::Data) -> plane::Solution {
    data.build().unwrap().solve_with(&relaxed()).unwrap()
}

#[test]
fn branch_and_bound() {
    let mut data = plane::Data::default();
    data.c["x1"] = 1.4;
    assert_figures(
        &relaxation(&data),
        "objective = 7.68; x(x1) = 3.2; x(x2) = 3.2",
    );
    assert_figures(
        &data.solve().unwrap(),
        "objective = 7.6; x(x1) = 4; x(x2) = 2",
    );
    data.most["x1"] = 3.0;
    assert_figures(
        &relaxation(&data),
        "objective = 7.5333333; x(x1) = 3; x(x2) = 3.3333333",
    );
    (data.least["x1"], data.most["x1"]) = (4.0, f64::INFINITY);
    assert_figures(&relaxation(&data), "objective = 7.6; x(x1) = 4; x(x2) = 2");
}

#[test]
fn cutting_plane() {
    let data = plane::Data::default();
    assert_figures(
        &relaxation(&data),
        "objective = 6.4; x(x1) = 3.2; x(x2) = 3.2; limit.m(r1) = 0.2; limit.m(r2) = 0.2",
    );
    assert_figures(
        &data.solve().unwrap(),
        "objective = 6; limit.m(r1) = 0; limit.m(r2) = 0",
    );
}

#[test]
fn rounding() {
    let mut data = plane::Data::default();
    data.a
        .fill(|(i, j)| [[1.0, -7.0], [1.0, 10.0]][i.index()][j.index()]);
    data.b.fill(|i| [-22.5, 54.0][i.index()]);
    assert_figures(
        &relaxation(&data),
        "objective = 13.5; x(x1) = 9; x(x2) = 4.5",
    );
    assert_figures(&data.solve().unwrap(), "objective = 9");
}

model! {
    mod mixed: mip;
    var x1 >= 0;
    var x2 integer >= 0;
    var x3 binary;
    maximize worth.. 7 * x1 - 3 * x2 - 10 * x3;
    link2.. x1 <= 2 * x2;
    link3.. x1 <= 20 * x3;
}

#[test]
fn mixed_types() {
    assert_figures(
        &mixed::Data::default().solve().unwrap(),
        "objective = 100; x1 = 20; x2 = 10; x3 = 1",
    );
}

#[test]
fn knapsack() {
    let solution = knapsack::Data::default().solve().unwrap();
    assert_figures(
        &solution,
        "objective = 128; take(bed) = 1; take(tv) = 1; take(turntable) = 1; take(armchairs) = 1
         take(air_conditioner) = 1; take(garden_tools) = 1; take(furniture) = 0; take(books) = 1
         take(utensils) = 1; take(appliances) = 1; space.m = 0; take.m(bed) = 17; take.m(tv) = 5
         take.m(turntable) = 22; take.m(armchairs) = 12; take.m(air_conditioner) = 25
         take.m(garden_tools) = 1; take.m(furniture) = 15; take.m(books) = 21
         take.m(utensils) = 5; take.m(appliances) = 20",
    );
    assert_eq!(solution.used, 185.0);
}

#[test]
fn warehouse_location() {
    let figures = "objective = 623; build(A) = 0; build(B) = 0; build(C) = 1; inbound(s1, A) = 0
         inbound(s1, B) = 0; inbound(s1, C) = 0; inbound(s2, A) = 0; inbound(s2, B) = 0
         inbound(s2, C) = 70; outbound(A, d1) = 0; outbound(A, d2) = 0; outbound(B, d1) = 0
         outbound(B, d2) = 0; outbound(C, d1) = 20; outbound(C, d2) = 50; direct(s1, d1) = 50
         direct(s1, d2) = 0; direct(s2, d1) = 5; direct(s2, d2) = 0; room.m(C) = -1
         inbound.m(s1, C) = 10; inbound.m(s2, C) = 0; outbound.m(C, d1) = 0
         outbound.m(C, d2) = 0; direct.m(s1, d1) = 0; direct.m(s1, d2) = 6; direct.m(s2, d1) = 0
         direct.m(s2, d2) = 1";
    let mut data = warehouse::Data::default();
    assert_figures(&data.solve().unwrap(), figures);
    data.capacity["A"] = 999.0;
    assert_figures(
        &data.build().unwrap().solve_with(&relaxed()).unwrap(),
        figures,
    );
}

model! {
    mod tour: mip;
    set i = {c1, c2, c3, c4, c5, c6};
    alias i: j;
    param miles(i, j) = table {
             c1  c2  c3  c4  c5  c6;
        c1:   _  11   7   6   8  14;
        c2:  11   _   7   9  12  13;
        c3:   7   7   _   3   7   8;
        c4:   6   9   3   _   4   8;
        c5:   8  12   7   4   _  10;
        c6:  14  13   8   8  10   _;
    };
    var go(i, j)$(i != j) binary;
    var position(i)$(ord(i) > 1) >= 0;
    minimize length.. sum((i, j), miles(i, j) * go(i, j));
    leave(i).. sum(j, go(i, j)) == 1;
    enter(j).. sum(i, go(i, j)) == 1;
    subtour(i, j)$(ord(i) > 1 and ord(j) > 1 and i != j)..
        position(i) - position(j) + card(i) * go(i, j) <= card(i) - 1;
}

#[test]
fn travelling_salesman() {
    let solution = tour::Data::default().solve().unwrap();
    assert_figures(&solution, "objective = 46");
    let mut next = [0; 6];
    for ((from, to), _) in solution.go.level.iter().filter(|&(_, go)| go == 1.0) {
        next[from.index()] = to.index();
    }
    let cities = std::iter::successors(Some(0), |&city| Some(next[city]));
    let order: String = cities.take(7).map(|city| (city + 1).to_string()).collect();
    assert!(
        ["1236451", "1236541", "1456321", "1546321"].contains(&&order[..]),
        "{order}"
    );
}

#[test]
fn decreasing_cost() {
    assert_figures(
        &discount::Data::default().solve().unwrap(),
        "objective = 29.5; sell = 10; apply = 5; buy(k1) = 2; buy(k2) = 2; buy(k3) = 1
         buy(k4) = 0; buy(k5) = 0; reach(k1) = 1; reach(k2) = 1; reach(k3) = 1; reach(k4) = 0
         reach(k5) = 0; product_balance.m = 4; input_balance.m = 1.5; open.m(k3) = 0
         full.m(k3) = 0; sell.m = 0; apply.m = 6.5; buy.m(k1) = 0; buy.m(k2) = 0; buy.m(k3) = 0",
    );
}

#[test]
fn machinery_selection() {
    let mut data = machinery::Data::default();
    assert_figures(
        &data.solve().unwrap(),
        "objective = 116254; buy(tractor1) = 1; buy(tractor2) = 0; buy(plow1) = 0; buy(plow2) = 1
         buy(planter1) = 1; buy(planter2) = 0; buy(disc1) = 1; buy(disc2) = 0
         buy(harvester1) = 0; buy(harvester2) = 1; plowed(tractor1, plow1, p1) = 0
         plowed(tractor1, plow1, p2) = 0; plowed(tractor2, plow1, p1) = 0
         plowed(tractor2, plow1, p2) = 0; plowed(tractor2, plow2, p1) = 0
         plowed(tractor2, plow2, p2) = 0; planted(tractor1, planter1) = 600
         planted(tractor1, planter2) = 0; planted(tractor2, planter1) = 0
         planted(tractor2, planter2) = 0; harvested(tractor1, harvester1) = 0
         harvested(tractor1, harvester2) = 600; harvested(tractor2, harvester1) = 0
         harvested(tractor2, harvester2) = 0; sell = 84000; inputs = 600; labor_cap.m(p1) = 0
         labor_cap.m(p2) = 0; labor_cap.m(p3) = 0; plow_first.m = 230.29; plant_first.m = 341.75
         acreage.m = 229.09; crop_balance.m = 2.5; input_balance.m = 110",
    );
    data.least["planter2"] = 1.0;
    assert_figures(
        &data.solve().unwrap(),
        "objective = 116100; buy(tractor1) = 1; buy(tractor2) = 0; buy(plow1) = 0; buy(plow2) = 1
         buy(planter1) = 0; buy(planter2) = 1; buy(disc1) = 0; buy(disc2) = 1
         buy(harvester1) = 0; buy(harvester2) = 1; plowed(tractor1, plow1, p1) = 0
         plowed(tractor1, plow1, p2) = 0; plowed(tractor2, plow1, p1) = 0
         plowed(tractor2, plow1, p2) = 0; plowed(tractor2, plow2, p1) = 0
         plowed(tractor2, plow2, p2) = 0; planted(tractor1, planter1) = 0
         planted(tractor1, planter2) = 600; planted(tractor2, planter1) = 0
         planted(tractor2, planter2) = 0; harvested(tractor1, harvester1) = 0
         harvested(tractor1, harvester2) = 600; harvested(tractor2, harvester1) = 0
         harvested(tractor2, harvester2) = 0; sell = 84000; inputs = 600; labor_cap.m(p1) = 0
         labor_cap.m(p2) = 0; labor_cap.m(p3) = 0; plow_first.m = 230.53333
         plant_first.m = 341.75; acreage.m = 229.33333; crop_balance.m = 2.5
         input_balance.m = 110",
    );
}

#[test]
fn machinery_relaxed() {
    let instance = machinery::Data::default().build().unwrap();
    assert_figures(
        &instance.solve_with(&relaxed()).unwrap(),
        "objective = 124301.11; buy(tractor1) = 0.61111111; buy(tractor2) = 0.13888889
         buy(plow1) = 0; buy(plow2) = 0.13888889; buy(planter1) = 0; buy(planter2) = 0.13888889
         buy(disc1) = 0; buy(disc2) = 0.13888889; buy(harvester1) = 0; buy(harvester2) = 0.75
         plowed(tractor1, plow1, p1) = 0; plowed(tractor1, plow1, p2) = 0
         plowed(tractor1, plow2, p1) = 0; plowed(tractor1, plow2, p2) = 155.55556
         plowed(tractor2, plow1, p1) = 0; plowed(tractor2, plow1, p2) = 0
         plowed(tractor2, plow2, p1) = 444.44444; plowed(tractor2, plow2, p2) = 0
         planted(tractor1, planter1) = 0; planted(tractor1, planter2) = 0
         planted(tractor2, planter1) = 0; planted(tractor2, planter2) = 600
         harvested(tractor1, harvester1) = 0; harvested(tractor1, harvester2) = 488.88889
         harvested(tractor2, harvester1) = 0; harvested(tractor2, harvester2) = 111.11111
         sell = 84000; inputs = 600; labor_cap.m(p1) = 0; labor_cap.m(p2) = 0
         labor_cap.m(p3) = 0; plow_first.m = 208.36852; plant_first.m = 320.5
         acreage.m = 207.16852; crop_balance.m = 2.5; input_balance.m = 110",
    );
}

#[test]
fn machinery_with_the_costs_of_table_16_12() {
    let mut data = machinery::Data::default();
    data.yearly_cost["harvester1"] = 1000.0;
    for (harvester, cost) in [("harvester1", 23.0), ("harvester2", 28.0)] {
        (data.hourly_cost[harvester], data.crew[harvester]) = (cost, 1.0);
    }
    assert_figures(
        &data.solve().unwrap(),
        "objective = 92720; buy(tractor1) = 1; buy(tractor2) = 0; buy(plow1) = 0; buy(plow2) = 1
         buy(planter1) = 1; buy(planter2) = 0; buy(disc1) = 1; buy(disc2) = 0
         buy(harvester1) = 0; buy(harvester2) = 1; plowed(tractor1, plow1, p1) = 0
         plowed(tractor1, plow1, p2) = 0; plowed(tractor2, plow1, p1) = 0
         plowed(tractor2, plow1, p2) = 0; plowed(tractor2, plow2, p1) = 0
         plowed(tractor2, plow2, p2) = 0; planted(tractor1, planter1) = 500
         planted(tractor1, planter2) = 0; planted(tractor2, planter1) = 0
         planted(tractor2, planter2) = 0; harvested(tractor1, harvester1) = 0
         harvested(tractor1, harvester2) = 500; harvested(tractor2, harvester1) = 0
         harvested(tractor2, harvester2) = 0; sell = 70000; inputs = 500; labor_cap.m(p1) = 0
         labor_cap.m(p2) = 0; labor_cap.m(p3) = 455.68; plow_first.m = 1.2
         plant_first.m = 112.66; acreage.m = 0; crop_balance.m = 2.5; input_balance.m = 110",
    );
}

model! {
    mod jeweller: mip;
    set piece = {ring, earrings, pin, necklace};
    param price(piece) = {ring: 50, earrings: 80, pin: 25, necklace: 200};
    param hours(piece) = {ring: 2, earrings: 2, pin: 1, necklace: 4};
    param demand(piece) = {ring: 10, earrings: 10, pin: 15, necklace: 3};
    var make(piece) integer >= 0, <= demand(piece);
    maximize income.. sum(piece, price(piece) * make(piece));
    time.. sum(piece, hours(piece) * make(piece)) <= 40;
}

#[test]
fn jeweller_with_whole_pieces() {
    let solution = jeweller::Data::default().solve().unwrap();
    assert_figures(
        &solution,
        "objective = 1600; make(earrings) = 10; make(necklace) = 3",
    );
    assert_eq!(
        2.0 * solution.make.level["ring"] + solution.make.level["pin"],
        8.0
    );
}
