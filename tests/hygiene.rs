//! Generated code works wherever it stands and whatever its symbols are called, and raises no lint.
//! `.ci/install` also runs this file in edition 2021.

#![deny(warnings, missing_docs, unused_qualifications, rust_2018_idioms)]
#![deny(clippy::pedantic)]
#![forbid(unsafe_code)]

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
}

amp_core::model! {
    pub mod every_statement;
    size spare;
    set slot = 0..spare;
    set node;
    set year = 1970..=1971;
    set mode = {road, rail};
    set arc(node, node);
    set late(year) = ord(year) > 1;
    param cost(mode) [usd/ton] >= 0 = {road: 3, rail: 2};
    param double(mode) = 2 * cost(mode);
    param facts(slot, *) default spare;
    for slot { facts(slot, "next") = facts(slot - 1, "next") + 1; }
    let filled = sum(slot, facts(slot, "next"));
    check no_loop(node).. not arc(node, node);
    var ship(mode, year) [ton] >= 0, <= 9;
    var open binary;
    ship.up("rail", late) = 1;
    minimize total.. sum((mode, year), double(mode) * ship(mode, year)) + abs(open - 1);
    maximize opened.. open;
    need(year).. sum(mode, ship(mode, year)) >= 2;
    shut(year).. ship("rail", year) <= 0 if not open;
    report sent(mode) = sum(year, ship.l(mode, year));
    submodel free = {total, need};
}

#[test]
fn an_undocumented_public_model_raises_no_lint() -> amp_core::Result<()> {
    use every_statement::{Data, Sets};

    let data = Data::new(Sets {
        spare: 2,
        node: ["a"].into(),
    })?;
    assert_close(data.solve()?.objective(), 18.0);
    Ok(())
}

#[test]
fn a_model_may_stand_inside_a_function() -> amp_core::Result<()> {
    amp_core::model! {
        mod local;
        var x <= 4;
        maximize most.. x;
    }
    assert_close(local::Data::default().solve()?.x.level, 4.0);
    Ok(())
}

macro_rules! knapsack {
    ($name:ident, $variable:ident, $size:expr, $($item:ident: $worth:literal),*) => {
        amp_core::model! {
            mod $name;
            set item = {$($item),*};
            param worth(item) = {$($item: $worth),*};
            var $variable(item) binary;
            maximize total.. sum(item, worth(item) * $variable(item));
            room.. sum(item, 3 * $variable(item)) <= 2 * $size;
        }
    };
}

#[test]
fn a_model_may_come_from_another_macro() -> amp_core::Result<()> {
    knapsack!(picnic, take, 1 + 2, bread: 3, stone: -1, cheese: 4, pear: 2);
    let solution = picnic::Data::default().solve()?;
    assert_close(solution.objective(), 7.0);
    assert_close(solution.take.level[picnic::Item::Cheese], 1.0);
    Ok(())
}

#[allow(dead_code, unused_macros, non_camel_case_types)]
#[no_implicit_prelude]
mod shadowed {
    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct Ok;
    struct Vec;
    struct Default;
    struct f64;
    struct usize;
    mod core {}
    mod std {}
    macro_rules! vec (() => {});
    macro_rules! line (() => {});
    macro_rules! format (() => {});

    ::amp_core::model! {
        pub mod beside;
        set i = {a, b};
        set open;
        param p(i) default 1;
        var x(i) >= 0, <= 3;
        var z binary;
        maximize most.. sum(i, p(i) * min(x(i), 2)) + card(open) + z;
        off(i).. x(i) <= 1 if z;
        report top = smax(i, x.l(i));
    }
}

#[test]
fn the_prelude_may_be_shadowed() -> amp_core::Result<()> {
    use shadowed::beside::{Data, Sets};

    assert_close(Data::new(Sets::default())?.solve()?.objective(), 4.0);
    Ok(())
}

#[test]
fn sets_may_be_named_after_the_prelude() -> amp_core::Result<()> {
    amp_core::model! {
        mod prelude;
        set option = {some, none};
        set vec = 1..=2;
        set result = {ok, err, self, index};
        set string;
        set default = {clone};
        set some = {a};
        set ok = {a};
        set self = {a};
        var x(option, vec, result, string, default, some, ok, self) <= 1;
        maximize most.. sum((option, vec, result, string, default, some, ok, self),
            x(option, vec, result, string, default, some, ok, self));
        minimize least.. 0;
        submodel none = {most};
    }
    let data = prelude::Data::new(prelude::Sets {
        string: ["a"].into(),
    })?;
    assert_close(data.solve()?.objective(), 16.0);
    assert_eq!(data.option.label(prelude::Option::None), "none");
    assert_eq!(prelude::Result::Self_.index(), 2);
    Ok(())
}

#[test]
fn symbols_may_be_named_as_keywords_of_rust() -> amp_core::Result<()> {
    amp_core::model! {
        mod match;
        set type = {fn, struct};
        param yield(type) = {fn: 2, struct: 3};
        param gen = 4;
        param self = 1;
        param crate = 1;
        var use(type) >= 0;
        maximize return.. sum(type, yield(type) * use(type));
        where.. sum(mut in type, use(mut)) <= gen * self * crate;
        report async = where.m;
    }
    let mut data = r#match::Data::default();
    data.r#yield[r#match::Type::Fn] = 5.0;
    (data.r#gen, data.self_) = (3.0, 2.0);
    let solution = data.solve()?;
    assert_close(solution.r#use.level["fn"], 6.0);
    assert_close(solution.r#async, 5.0);
    Ok(())
}

#[test]
fn symbols_may_be_named_as_words_of_the_language() -> amp_core::Result<()> {
    amp_core::model! {
        mod words;
        set set = {a, b};
        set first(set) = {b};
        param min(set) = {a: 1, b: 2};
        param table = 3;
        param last(set) = ord(set);
        param default default 10;
        var sum(set) >= min(set);
        var var >= min(table, default);
        minimize minimize.. sum(set, last(set) * sum(set)) + var;
        param(first).. sum(first) >= table;
        check.. var >= 0;
        report report = sum(set$first(set), sum.l(set));
        report objective = minimize.l;
    }
    let solution = words::Data::default().solve()?;
    assert_close(solution.report, 3.0);
    assert_close(solution.objective, solution.objective());
    assert_close(solution.objective(), 10.0);
    Ok(())
}

#[test]
fn tuple_sets_in_a_head_take_any_new_names_and_join_on_them() -> amp_core::Result<()> {
    amp_core::model! {
        mod chain;
        set node = {a, b, c};
        set arc(node, node) = {(a, b), (b, c), (b, a)};
        var path(arc(node1, node2), arc(node2, col)) <= 1;
        var step(arc) <= 1;
        maximize most.. sum((arc(i, j), arc(j, k)), path(i, j, k)) + sum(arc, step(arc));
    }
    let solution = chain::Data::default().solve()?;
    assert_close(solution.path.level[("a", "b", "c")], 1.0);
    assert_close(solution.objective(), 3.0 + 3.0);
    Ok(())
}

#[test]
fn labels_that_differ_in_signs_get_their_own_variants() {
    amp_core::model! {
        #[allow(unused)]
        mod labels;
        set blood = {"A+", "A-", "A", "new-york"};
        set size = {"<5", ">5", "<=5", "5", "5+", "-5", "5%", "1-5", "1.5"};
        set odd = {"m²", "m³", "m", "é", "½", "東京", "", " ", "?", "ǰ", "ŉ"};
    }
    use labels::{Blood, Odd, Size};

    let blood = [Blood::APlus, Blood::AMinus, Blood::A, Blood::NewYork];
    assert_eq!(blood.map(Blood::index), [0, 1, 2, 3]);
    let size = [Size::Under5, Size::Over5, Size::AtMost5, Size::_5Plus];
    assert_eq!(size.map(Size::index), [0, 1, 2, 4]);
    assert_eq!([Odd::M2, Odd::M3, Odd::M].map(Odd::index), [0, 1, 2]);
}
