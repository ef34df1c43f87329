//! Small models to read layouts into, and a short notation for what they then hold.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;

macro_rules! models {
    ($($name:ident { $($statements:tt)* })*) => {
        $(amp_core::model! { #[allow(unused)] pub mod $name; $($statements)* })*

        pub fn read(model: &str, path: &Path) -> amp_core::Result<Value> {
            match model {
                $(stringify!($name) => $name::Data::read(path).map(|data| serde_json::to_value(data).unwrap()),)*
                _ => panic!("there is no model `{model}`"),
            }
        }
    };
}

models! {
    plan {
        set product; set seasonal(product);
        param price(product); param hours(product) default 1; param cap(product) default inf;
        param budget = 100; param rate = 0.05;
    }
    ship {
        set plant; set market; set route(plant, market);
        param cost(plant, market); param supply(plant); param demand(market);
    }
    time { set product; set day; param demand(product, day) default 0; param temp(day) default 0; }
    cube { set product; set plant; set year; param output(product, plant, year) default 0; param price(product) default 0; }
    one { set day; param load(day); }
    sub { set product; set seasonal(product); param price(product); }
    net { set node; alias node: from, to; param dist(from, to) default 0; }
}

const SETS: [&str; 6] = ["product", "plant", "market", "day", "year", "node"];

fn entries(value: &Value, labels: &str, found: &mut BTreeSet<String>) {
    let text = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.as_f64().unwrap().to_string(), String::from)
    };
    match value {
        Value::Null => {}
        Value::Object(map) => map
            .iter()
            .for_each(|(label, inner)| entries(inner, &format!("{labels}~{label}"), found)),
        Value::Array(members) => found.extend(members.iter().map(|member| match member {
            Value::Array(tuple) => Vec::from_iter(tuple.iter().map(text)).join("~"),
            _ => text(member),
        })),
        _ if labels.is_empty() => _ = found.insert(text(value)),
        _ => _ = found.insert(format!("{}={}", &labels[1..], text(value))),
    }
}

/// Compares a load with `price: tea=1, coffee=2; cost: leeds~hull=6`, or its refusal with `! words & more words`.
/// A symbol that is left out must be as in the model, and a set must have no member without an entry.
pub fn check(found: amp_core::Result<Value>, expected: &str) -> Result<(), String> {
    let data = match (found, expected.strip_prefix("! ")) {
        (Err(error), Some(words))
            if words
                .split(" & ")
                .all(|word| error.to_string().contains(word)) =>
        {
            return Ok(());
        }
        (Err(error), _) => return Err(error.to_string()),
        (Ok(data), Some(_)) => return Err(format!("it was read as {data}")),
        (Ok(data), None) => data,
    };
    let symbols = expected
        .split("; ")
        .map(|symbol| symbol.split_once(": ").unwrap());
    let mut symbols = BTreeMap::from_iter(symbols.map(|(name, entries)| {
        (
            name,
            BTreeSet::from_iter(entries.split(", ").map(String::from)),
        )
    }));
    let labels = BTreeSet::from_iter(
        expected
            .split([',', '~', '=', ';'])
            .flat_map(|part| part.split(": "))
            .map(str::trim),
    );
    for (name, default) in [
        ("budget", "100"),
        ("rate", "0.05"),
        ("$format", "amp data 1"),
    ] {
        symbols.entry(name).or_insert([default.into()].into());
    }
    let is_right = data.as_object().unwrap().iter().all(|(name, value)| {
        let mut found = BTreeSet::new();
        entries(value, "", &mut found);
        match symbols.get(name.as_str()) {
            Some(expected) => found == *expected,
            None => found
                .iter()
                .all(|member| SETS.contains(&name.as_str()) && labels.contains(member.as_str())),
        }
    });
    if is_right {
        Ok(())
    } else {
        Err(format!("it was read as {data}"))
    }
}
