//! Bad data are refused with the symbol, the labels and the model's line.

use amp_core::error::DataErrorKind::{self, *};
use amp_core::{Error, Result, model};

model! {
    mod shop;
    set item;
    set stocked(item);
    param price(item);
    param share(item) default 0.5 >= 0, <= 1;
    param size(item) default 1;
    param least(item) default 0;
    param most(item) default 9;
    param shelf(stocked) default 1;
    param budget = 10;
    param density(item) = 1 / size(item);
    check affordable(item).. price(item) <= 100;
    var buy(item) >= least(item), <= most(item);
    maximize value.. sum(item, share(item) * buy(item));
    spend.. sum(item, price(item) * buy(item)) <= budget;
    room(stocked).. density(stocked) * buy(stocked) / shelf(stocked) <= 50;
}

fn shop() -> Result<shop::Data> {
    let mut data = shop::Data::new(shop::Sets {
        item: ["tea", "rice"].into(),
    })?;
    data.price.fill(|_| 2.0);
    data.stocked.insert("rice")?;
    Ok(data)
}

fn build_after(change: impl FnOnce(&mut shop::Data) -> Result<()>) -> Result<shop::Instance> {
    let mut data = shop()?;
    change(&mut data)?;
    data.build()
}

/// Asserts a fault of this kind, at the line that starts with `statement`, with all these words.
#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: DataErrorKind, statement: &str, words: &[&str]) {
    let error = result.err().expect("the data are refused");
    let mut lines = include_str!("bad_input.rs").lines();
    let line = lines
        .position(|line| line.trim().starts_with(statement))
        .unwrap()
        + 1;
    let (message, place) = (error.to_string(), format!("bad_input.rs:{line}:"));
    assert!(
        matches!(error, Error::Data(fault) if fault.kind() == kind),
        "{kind:?}: {message}"
    );
    for word in words.iter().chain([&place.as_str()]) {
        assert!(message.contains(word), "no `{word}` in: {message}");
    }
}

#[test]
fn a_missing_datum() -> Result<()> {
    let built = build_after(|data| {
        data.price.clear();
        data.price.set("tea", 1.0)
    });
    assert_refused(
        built,
        Missing,
        "check affordable",
        &["price(rice)", "affordable(rice)"],
    );

    let mut data = shop()?;
    data.price.clear();
    assert_refused(
        data.price.get("tea"),
        Missing,
        "param price",
        &["price(tea)"],
    );
    Ok(())
}

#[test]
fn numbers_that_are_not_finite() {
    let built = build_after(|data| data.price.set("rice", f64::NAN));
    assert_refused(
        built,
        NotFinite,
        "check affordable",
        &["price(rice)", "NaN"],
    );
    let built = build_after(|data| data.price.set("rice", f64::NEG_INFINITY));
    assert_refused(built, NotFinite, "spend..", &["spend", "buy(rice)"]);
    let built = build_after(|data| data.most.set("tea", f64::NAN));
    assert_refused(built, NotFinite, "var buy", &["most(tea)", "buy(tea)"]);
    let built = build_after(|data| {
        data.budget = f64::NAN;
        Ok(())
    });
    assert_refused(built, NotFinite, "spend..", &["spend", "budget"]);
}

#[test]
fn division_by_zero() {
    let built = build_after(|data| data.size.set("rice", 0.0));
    assert_refused(built, DivisionByZero, "param density", &["density(rice)"]);
    let built = build_after(|data| data.shelf.set("rice", 0.0));
    assert_refused(built, DivisionByZero, "room(", &["room(rice)"]);
}

#[test]
fn unknown_and_repeated_labels() -> Result<()> {
    let mut data = shop()?;
    assert_refused(
        data.price.set("tee", 1.0),
        UnknownLabel,
        "param price",
        &["price", "tee"],
    );
    assert_refused(
        data.stocked.insert("oil"),
        UnknownLabel,
        "set stocked",
        &["stocked", "oil"],
    );
    let built = build_after(|data| data.shelf.set("tea", 2.0));
    assert_refused(
        built,
        UnknownLabel,
        "param shelf",
        &["shelf(tea)", "stocked"],
    );
    let twice = shop::Data::new(shop::Sets {
        item: ["tea", "rice", "tea"].into(),
    });
    assert_refused(twice, RepeatedLabel, "set item", &["item", "tea"]);
    Ok(())
}

#[test]
#[should_panic(expected = "tee")]
fn indexing_by_an_unknown_label_panics() {
    let _ = shop().unwrap().price["tee"];
}

#[test]
fn limits_bounds_and_checks() {
    let built = build_after(|data| data.share.set("rice", 1.5));
    assert_refused(built, OutsideLimits, "param share", &["share(rice)", "1.5"]);
    let built = build_after(|data| data.least.set("rice", 12.0));
    assert_refused(built, CrossedBounds, "var buy", &["buy(rice)", "12", "9"]);
    let built = build_after(|data| data.price.set("rice", 101.0));
    assert_refused(
        built,
        FailedCheck,
        "check affordable",
        &["affordable(rice)"],
    );
}

#[test]
fn empty_sets_and_sums_are_fine() -> Result<()> {
    let data = shop::Data::new(shop::Sets {
        item: (0..0).collect(),
    })?;
    let built = data.build()?;
    assert_eq!((built.rows(), built.columns()), (1, 0));
    let solution = built.solve()?;
    assert_eq!((solution.objective(), solution.spend.level), (0.0, 0.0));
    assert!(solution.to_string().contains("spend"));
    Ok(())
}

#[test]
fn a_domain_too_large_is_refused_at_once() -> Result<()> {
    model! {
        mod vast;
        set i;
        alias i: j, k;
        var everywhere(i, j, k);
        total.. sum((i, j, k), everywhere(i, j, k)) <= 1;
    }
    let built = vast::Data::new(vast::Sets {
        i: (0..10_000).collect(),
    })?
    .build();
    assert_refused(built, TooLarge, "var everywhere", &["everywhere", "$"]);
    Ok(())
}

/// A plan may skip entries, but must neither hide a fault that counts nor raise one that does not.
#[test]
fn a_datum_is_needed_only_where_its_term_counts() -> Result<()> {
    model! {
        mod guarded;
        set i = {a, b};
        param known(i);
        param divisor(i) = {a: 2};
        param compare = 0;
        param divide = 0;
        var x(i);
        alone.. sum(i$known(i), x(i)) + sum(i, (1 / divisor(i))$divisor(i) * x(i)) <= 1;
        either_order.. sum(i$(known(i) > 0 and divisor(i)), x(i)) <= 1;
        times_zero.. sum(i, divisor(i) * known(i) * x(i)) <= 1;
        compared$compare.. sum(i$(known(i) > 0), x(i)) <= 1;
        zero_by_zero$divide.. sum(i, divisor(i) / divisor(i) * x(i)) <= 1;
    }
    let mut data = guarded::Data::default();
    data.known.set("a", 3.0)?;
    assert_eq!(data.build()?.matrix().data(), [1.5, 1.0, 6.0]);
    data.compare = 1.0;
    assert_refused(data.build(), Missing, "compared$", &["known(b)"]);
    (data.compare, data.divide) = (0.0, 1.0);
    assert_refused(
        data.build(),
        DivisionByZero,
        "zero_by_zero",
        &["zero_by_zero"],
    );
    Ok(())
}
