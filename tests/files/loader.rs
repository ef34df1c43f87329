//! Records, stated layouts, the report and the template.

use std::collections::BTreeMap;
use std::fs;

use amp_core::files::{Loader, TableLayout, from_records, write_template};
use serde::Serialize;

use crate::cases::{check, plan, ship, time};

fn json(data: amp_core::Result<impl Serialize>) -> amp_core::Result<serde_json::Value> {
    data.map(|data| serde_json::to_value(data).unwrap())
}

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[derive(Serialize)]
struct Product {
    id: u64,
    name: &'static str,
    price: f32,
    cap: Option<f64>,
    seasonal: bool,
}

fn products(cap: f64) -> Vec<Product> {
    vec![
        Product {
            id: 7,
            name: "tea",
            price: 0.1,
            cap: None,
            seasonal: false,
        },
        Product {
            id: 9,
            name: "coffee",
            price: 4.0,
            cap: Some(cap),
            seasonal: true,
        },
    ]
}

#[test]
fn structs_fill_sets_and_parameters_with_the_same_checks() {
    let load = |cap| json(from_records::<plan::Data>(&products(cap)));
    check(
        load(f64::INFINITY),
        "price: tea=0.1, coffee=4; cap: coffee=inf; seasonal: coffee",
    )
    .unwrap();
    check(load(f64::NAN), "! the records & `NaN` is not a number").unwrap();
    let twice = products(1.0).into_iter().chain(products(2.0));
    check(json(from_records::<plan::Data>(twice)), "! given twice").unwrap();
}

#[test]
fn records_nest_and_mix_with_files() {
    #[derive(Serialize)]
    struct Line {
        product: &'static str,
        demand: BTreeMap<u32, f64>,
    }
    let lines = [Line {
        product: "tea",
        demand: [(1, 5.0), (2, 6.0)].into(),
    }];
    let folder = folder(&[("temp.csv", "day,temp\n2,9\n1,8")]);
    let loaded = Loader::new()
        .records("lines", lines)
        .path(folder.path())
        .load::<time::Data>();
    check(
        json(loaded.map(|(data, _)| data)),
        "demand: tea~1=5, tea~2=6; temp: 1=8, 2=9",
    )
    .unwrap();
}

#[test]
fn code_settles_what_the_tables_leave_open() {
    let folder = folder(&[
        ("cost.csv", ",1,2\n1,6,7\n2,4,9"),
        ("works.csv", "plant,most,age\n1,60,3\n2,50,4\nspare,1,1"),
    ]);
    let load = |loader: Loader| {
        json(
            loader
                .path(folder.path())
                .load::<ship::Data>()
                .map(|(data, _)| data),
        )
    };
    let named = Loader::new()
        .rename("most", "supply")
        .skip("age")
        .skip("spare");
    check(
        load(named.clone()),
        r#"! 2 ways & TableLayout::grid(&["market"], &["plant"])"#,
    )
    .unwrap();
    let turned = named
        .clone()
        .layout("cost", TableLayout::grid(&["market"], &["plant"]));
    check(
        load(turned),
        "cost: 1~1=6, 2~1=7, 1~2=4, 2~2=9; supply: 1=60, 2=50",
    )
    .unwrap();
    check(
        load(named.clone().layout("cost", TableLayout::long(&["plant"]))),
        "! each index of `cost(plant, market)`",
    )
    .unwrap();
    check(load(named.rename("x", "suply")), "! did you mean `supply`").unwrap();
}

#[test]
fn the_report_says_what_was_read_and_skipped() {
    let folder = folder(&[
        (
            "items.csv",
            "product,note,price\ntea,green,2\ncoffee,,4\nTotal,,6",
        ),
        ("staff.csv", "who\nAnn"),
    ]);
    let (_, report) = Loader::new()
        .path(folder.path())
        .load::<plan::Data>()
        .unwrap();
    let line = |name| {
        report
            .symbols
            .iter()
            .find(|symbol| symbol.name == name)
            .unwrap()
    };
    assert!(
        line("price")
            .source
            .as_ref()
            .unwrap()
            .ends_with("items.csv")
            && line("hours").source.is_none()
    );
    assert_eq!((line("price").entries, line("product").entries), (2, 2));
    assert_eq!(
        line("price").layout,
        "product down column 1, values in column 3 (`price`), from row 2"
    );
    for words in ["the row `Total`", "the column `note`", "staff.csv"] {
        assert!(report.to_string().contains(words), "{report}");
    }
}

fn forms() -> impl Iterator<Item = &'static str> {
    ["csv", "data.json"]
        .into_iter()
        .chain(cfg!(feature = "xlsx").then_some("data.xlsx"))
}

#[test]
fn a_template_has_a_table_for_each_group_with_its_defaults() {
    amp_core::model! {
        #[allow(unused)]
        mod form;
        set product; set day = {mon, tue}; set seasonal(product);
        param price(product); param hours(product) default 1;
        param history(product, day) default 0;
        param budget = 100; param value;
    }
    let folder = tempfile::tempdir().unwrap();
    for members in [&[][..], &["tea", "a; b"]] {
        let data = form::Data::new(form::Sets {
            product: members.into(),
        })
        .unwrap();
        for path in forms().map(|name| folder.path().join(name)) {
            write_template(&data, &path).unwrap();
            let read = form::Data::read(&path).unwrap();
            assert!(
                read.product.labels().eq(members.iter().copied())
                    && read.seasonal.is_empty()
                    && read.price.is_empty()
            );
            assert_eq!(
                (read.hours.len(), read.history.len(), read.budget),
                (members.len(), 2 * members.len(), 100.0)
            );
        }
    }
    let file = |name: &str| fs::read_to_string(folder.path().join("csv").join(name)).unwrap();
    assert_eq!(
        file("product.csv"),
        "product,seasonal,price,hours\ntea,0,,1\n\"a; b\",0,,1\n"
    );
    assert_eq!(file("scalars.csv"), "name,value\nbudget,100\nvalue,\n");
    assert!(file("history.csv").starts_with("product,day,history\ntea,mon,0\n"));
}

#[test]
fn any_labels_survive_writing() {
    let labels = [
        "東京; <b>",
        "a|b",
        "a\tb",
        "1;2",
        "Total",
        "plant",
        "value",
        "cost",
        "# 1",
        "1.0",
        "1",
        "x",
        "n/a",
        "a: b",
        "a\nb",
        "supply",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..15 {
        let mut some = || {
            let mut labels = labels.to_vec();
            random.shuffle(&mut labels);
            labels[..random.usize(1..5)].into()
        };
        let mut data = ship::Data::new(ship::Sets {
            plant: some(),
            market: some(),
        })
        .unwrap();
        data.cost.fill(|_| random.u8(..3).into());
        data.supply.fill(|plant| plant.index() as f64);
        data.route
            .insert((
                data.plant.iter().next().unwrap(),
                data.market.iter().next().unwrap(),
            ))
            .unwrap();
        let folder = tempfile::tempdir().unwrap();
        for path in forms().map(|name| folder.path().join(name)) {
            data.write(&path).unwrap();
            let read = ship::Data::read(&path).unwrap_or_else(|error| panic!("{data:?}\n{error}"));
            assert_eq!(format!("{read:?}"), format!("{data:?}"));
        }
    }
}
