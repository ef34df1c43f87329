//! Sets, tables and solutions as the Rust around a model uses them.

use amp_core::error::DataErrorKind;
use amp_core::{Error, Options, Result, analysis, model, objectives, solvers, study};

model! {
    mod roster;
    set day = {mon, "half day"};
    set hour = 1..=24;
    set shift = {8, 16};
    set guard;
    param need(day, hour) default 0;
    param pay(shift) = {8: 1, 16: 2};
    var on(guard, day, hour) >= 0;
    minimize wages.. sum((guard, day, hour), pay(8) * ord(guard) * on(guard, day, hour));
    cover(day, hour).. sum(guard, on(guard, day, hour)) >= need(day, hour);
}

fn roster() -> Result<roster::Data> {
    let mut data = roster::Data::new(roster::Sets {
        guard: vec!["ada", "bo"].into(),
    })?;
    data.need.set((roster::Day::HalfDay, 24), 2.5)?;
    Ok(data)
}

#[test]
fn an_integer_is_a_label_of_a_fixed_set() -> Result<()> {
    let data = roster()?;
    assert_eq!((data.need[("half day", "24")], data.pay[16]), (2.5, 2.0));
    let error = data.pay.get(0).unwrap_err().to_string();
    assert!(error.contains("its members are 8, 16"), "{error}");
    Ok(())
}

#[test]
fn sets_and_tables_run_in_loops_and_fixed_members_print() -> Result<()> {
    let data = roster()?;
    let mut lines = Vec::new();
    for ((day, hour), guards) in &data.need {
        lines.push(format!("{day:>9} {hour:03} {guards}"));
    }
    assert_eq!(lines, [" half day 024 2.5"]);
    assert_eq!((&data.guard).into_iter().count(), 2);
    assert!(data.pay.keys().eq(&data.shift) && data.pay.values().eq([1.0, 2.0]));

    let copy = roster::Data::new(roster::Sets {
        guard: data.guard.labels().into(),
    })?;
    assert!(copy.guard.labels().eq(["ada", "bo"]));
    assert_eq!(data.solve()?.status().to_string(), "optimal");
    Ok(())
}

#[test]
fn a_long_table_shows_what_is_not_zero_and_a_wide_one_wraps() -> Result<()> {
    let solution = roster()?.solve()?;
    let long = format!("{:.2}", solution.on.level);
    assert_eq!(
        Vec::from_iter(long.lines().skip(1)),
        [
            "  ada, half day, 24  2.50",
            "  ... and 95 of 96 entries that are 0"
        ]
    );
    assert_eq!(format!("{:#}", solution.on.level).lines().count(), 97);
    let wide = solution.cover.level.to_string();
    assert!(wide.contains("24\n") && wide.ends_with("2.5\n"), "{wide}");
    Ok(())
}

model! {
    mod roads;
    set town = {a, b, c};
    set road(town, town) = {(a, b), (b, c)};
    set paved(road);
    param share(town) = {a: 0.7, b: 0.2, c: 0.1};
    check whole.. sum(town, share(town)) == 1;
    check positive(town).. share(town) > 0;
    report count = card(paved);
}

#[test]
fn a_subset_of_tuples_stays_within_its_parent() -> Result<()> {
    let mut data = roads::Data::default();
    data.paved.insert(("b", "c"))?;
    assert_eq!(data.solve()?.count, 1.0);
    data.paved.insert(("a", "c"))?;
    let Err(Error::Data(error)) = data.build() else {
        panic!("it is refused")
    };
    assert_eq!(
        (error.kind(), error.symbol()),
        (DataErrorKind::UnknownLabel, "paved")
    );
    assert_eq!(error.labels(), ["a", "c"]);
    Ok(())
}

#[test]
fn a_check_forgives_rounding_and_says_what_it_compared() {
    let mut data = roads::Data::default();
    assert_ne!(data.share.values().sum::<f64>(), 1.0);
    assert!(data.build().is_ok());
    for (shares, words) in [
        ([0.5, 0.25, 0.5], "compares 1.25 with 1"),
        ([0.5, 0.25, 0.25 + 1e-10], "allow for rounding"),
        ([0.5, 0.5, 0.0], "positive(c)"),
        ([0.5, 0.5, f64::INFINITY], "compares inf with 1"),
    ] {
        data.share.fill(|town| shares[town.index()]);
        let error = data.build().unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

model! {
    mod ratio: lp;
    var a >= 1, <= 4;
    var b >= 1, <= 2;
    maximize most.. 10 - (-a / b);
}

model! {
    mod halves: mip;
    set item = 1..=5;
    var take(item) binary;
    minimize apart.. sqr(sum(item, val(item) * take(item)) - 7.5);
    submodel alone = {apart};
}

#[test]
fn a_class_admits_what_is_rewritten_to_fit_it() -> Result<()> {
    assert!((ratio::Data::default().solve()?.objective() - 14.0).abs() < 1e-9);
    assert!((halves::Data::default().solve()?.objective() - 0.25).abs() < 1e-9);
    Ok(())
}

#[test]
fn a_submodel_takes_options() -> Result<()> {
    let (data, relax) = (halves::Data::default(), Options::new().relax(true));
    assert!(
        data.solve_submodel_with(halves::Submodel::Alone, &relax)?
            .objective()
            < 0.0
    );
    Ok(())
}

#[test]
fn what_users_hold_can_be_shared_between_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(
        roster::Sets,
        roster::Data,
        roster::Instance,
        roster::Solution,
        roster::Ranging,
    )>();
    shared::<(
        amp_core::Problem,
        amp_core::Solution,
        Error,
        Options,
        solvers::WarmStart,
    )>();
    shared::<(
        analysis::Tableau,
        analysis::Violations,
        amp_core::nonlinear::Evaluator,
    )>();
    shared::<(
        objectives::Objectives<roster::Data>,
        objectives::Frontier<roster::Data>,
    )>();
    shared::<(
        study::Scenarios<'_, roster::Data>,
        study::Runs<roster::Data>,
        study::Comparison,
    )>();
}
