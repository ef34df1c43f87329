//! Sizes and unions: sets whose members follow from other data, in Rust and in files.

use std::fs;

use amp_core::error::DataErrorKind;
use amp_core::files::write_template;
use amp_core::{Result, model};

use crate::steps::refusal;

model! {
    mod depot;
    size weeks;
    set week0 = 0..=weeks;
    set week(week0) = 1..=weeks;
    set plant;
    set market;
    set hub = {york};
    set node = plant + market + hub;
    set ends = node - hub;
    param supply(plant);
    param facts(node, *) = table { opening toll; york: 5 1; };
    param demand(market, week) default facts("york", "toll");
    var stock(week0) >= 0;
    stock.fx(0) = facts("york", "opening");
    maximize left.. stock(weeks) + card(ends) + sum(market$first(market), facts(market, "toll"));
    balance(week).. stock(week) == stock(week - 1 in week0) + sum(plant, supply(plant)) - sum(market, demand(market, week));
}

fn depot(weeks: usize) -> Result<depot::Data> {
    let (plant, market) = (["leeds", "hull"].into(), ["hull", "derby"].into());
    let mut data = depot::Data::new(depot::Sets {
        weeks,
        plant,
        market,
    })?;
    data.supply.fill(|_| 0.0);
    data.supply["hull"] = 3.0;
    Ok(data)
}

#[test]
fn sets_follow_from_sizes_and_from_their_parts() -> Result<()> {
    let data = depot(4)?;
    assert_eq!(
        (data.weeks.get(), data.week0.len(), data.week.len()),
        (4, 5, 4)
    );
    assert!(data.node.labels().eq(["leeds", "hull", "derby", "york"]));
    let solution = data.solve()?;
    assert_eq!((solution.objective(), solution.stock.level[4]), (12.0, 9.0));
    assert_eq!(depot(0)?.solve()?.objective(), 8.0);
    Ok(())
}

#[test]
fn a_size_or_an_order_that_cannot_hold_is_refused() -> Result<()> {
    refusal(
        depot(usize::MAX),
        DataErrorKind::TooLarge,
        "`week0` would run from 0",
    );
    let mut data = depot(4)?;
    data.weeks = depot(2)?.weeks;
    refusal(
        data.build(),
        DataErrorKind::UnknownLabel,
        "does not fit its size",
    );
    let (plant, market) = (["hull"].into(), ["derby", "hull"].into());
    refusal(
        depot::Data::new(depot::Sets {
            weeks: 1,
            plant,
            market,
        }),
        DataErrorKind::Undefined,
        "`derby` before `hull`",
    );
    Ok(())
}

#[test]
fn sizes_unions_and_stars_go_to_files_and_back() -> Result<()> {
    let (mut data, folder) = (depot(4)?, tempfile::tempdir().unwrap());
    data.facts[("hull", "toll")] = 100.0;
    data.demand[("derby", 2)] = 0.0;
    let names = ["folder", "data.json", "data.xlsx"];
    for name in &names[..if cfg!(feature = "xlsx") { 3 } else { 2 }] {
        let [path, template] =
            ["", "template_"].map(|prefix| folder.path().join(format!("{prefix}{name}")));
        data.write(&path)?;
        write_template(&data, &template)?;
        for path in [path, template] {
            assert_eq!(
                depot::Data::read(&path)?.solve()?.objective(),
                113.0,
                "{path:?}"
            );
        }
    }
    // The subset of weeks follows a size that is changed in the file.
    fs::write(folder.path().join("folder/weeks.csv"), "value\n6\n").unwrap();
    assert_eq!(
        depot::Data::read(folder.path().join("folder"))?
            .solve()?
            .objective(),
        115.0
    );
    Ok(())
}

#[test]
fn files_give_sizes_and_parts_as_a_user_writes_them() -> Result<()> {
    let read = |weeks: &str, facts: &str| {
        let folder = tempfile::tempdir().unwrap();
        let files = [
            ("scalars", weeks),
            ("supply", "plant,supply\nleeds,2\n"),
            ("market", "market\nderby\n"),
            ("facts", facts),
        ];
        for (name, text) in files.into_iter().filter(|(_, text)| !text.is_empty()) {
            fs::write(folder.path().join(format!("{name}.csv")), text).unwrap();
        }
        depot::Data::read(folder.path())
    };
    let (weeks, facts) = (
        "name,value\nweeks,3\n",
        "node,opening,toll\nyork,7,1\nderby,,10\n",
    );
    assert_eq!(read(weeks, facts)?.solve()?.objective(), 22.0);
    for (weeks, facts, words) in [
        ("", facts, "nothing gives the size `weeks`"),
        ("name,value\nweeks,2.5\n", facts, "whole number"),
        (weeks, "node,opening,tol\nyork,7,1\n", "tol"),
    ] {
        let message = read(weeks, facts).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    Ok(())
}
