use crate::file;
use crate::model::{self, MARKETS, PLANTS, haul};

/// The debug form has every label, and every given entry to the last bit.
#[track_caller]
fn assert_holds(name: &str, expected: &haul::Data) {
    let found = haul::Data::read(file(name)).unwrap();
    assert_eq!(format!("{found:?}"), format!("{expected:?}"), "{name}");
}

/// `data` is what `Data::write` wrote, and `template` what `--template` did.
fn assert_data_and_template(extension: &str) {
    let name = format!("data{extension}");
    assert_holds(&name, &model::data().unwrap());

    let data = haul::Data::read(file(&name)).unwrap();
    assert!(data.plant.labels().eq(PLANTS) && data.market.labels().eq(MARKETS));
    assert_eq!(data.rainfall[(PLANTS[1], "spring")], 0.1 + 0.2);
    assert_eq!(data.growth[(2025, "late fall")], 1e-300);
    // A default is not stored, and a blank stays missing.
    assert_eq!(data.capacity.len(), 1);
    assert_eq!(data.capacity[(PLANTS[0], MARKETS[0])], f64::INFINITY);
    assert!(data.cost.get((PLANTS[2], MARKETS[0])).is_err());

    let no_members = haul::Sets {
        plant: Default::default(),
        market: Default::default(),
    };
    let empty = haul::Data::new(no_members).unwrap();
    assert_holds(&format!("template{extension}"), &empty);
}

#[test]
fn csv_folders_hold_their_data() {
    assert_data_and_template("");
}

#[test]
fn json_files_hold_their_data() {
    assert_data_and_template(".json");
}

#[cfg(feature = "xlsx")]
#[test]
fn workbooks_hold_their_data() {
    assert_data_and_template(".xlsx");
}

#[test]
fn serde_reads_the_data() {
    let text = std::fs::read_to_string(file("data.json")).unwrap();
    let data: haul::Data = serde_json::from_str(&text).unwrap();
    assert_eq!(format!("{data:?}"), format!("{:?}", model::data().unwrap()));
}
