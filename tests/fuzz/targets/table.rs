//! Any bytes are loaded or refused, as the file of any kind of symbol.
#![no_main]

mod scratch;

amp_core::model! {
    #[allow(unused)]
    mod data;

    set plant;
    set market = {miami, houston};
    set year = 2020..=2022;
    set route(plant, market);
    param rate;
    param demand(market);
    param cost(plant, market);
    param plan(plant, plant, year) default 0;
}

const FILES: [&str; 8] = [
    "plant.csv",
    "market.csv",
    "route.csv",
    "rate.csv",
    "demand.csv",
    "cost.csv",
    "plan.csv",
    "all.json",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&pick, bytes)) = bytes.split_first() {
        let name = FILES[usize::from(pick) % FILES.len()];
        let path = scratch::file(name, bytes);
        let _ = data::Data::read(if name.ends_with("json") {
            &path
        } else {
            path.parent().unwrap()
        });
        std::fs::remove_file(path).unwrap();
    }
});
