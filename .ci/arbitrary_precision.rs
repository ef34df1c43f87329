//! Run by `.ci/install` in a crate that switches on serde_json's `arbitrary_precision`, and so for amp too.

use amp_core::files::{from_records, SavedSolution};
use serde_json::Value;

amp_core::model! {
    mod shop;
    set product;
    param margin(product);
    param shelf = 10;
    var stock(product) >= 0;
    maximize profit.. sum(product, margin(product) * stock(product));
    space.. sum(product, stock(product)) <= shelf;
}

const RECORDS: &str = r#"[{"product": 1, "margin": 2.5}, {"product": 2, "margin": 0.4e1}]"#;

#[test]
fn json_is_read_as_ever() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(serde_json::from_str::<Value>("1.50")?.to_string(), "1.50");

    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let document = format!(r#"{{"products": {RECORDS}, "shelf": 10.0}}"#);
    std::fs::write(folder.join("shop.json"), &document)?;
    let data = shop::Data::read(folder.join("shop.json"))?;
    let others: [shop::Data; 4] = [
        serde_json::from_str(&document)?,
        serde_json::from_value(serde_json::to_value(&data)?)?,
        serde_json::from_str(&serde_json::to_string(&data)?)?,
        from_records(serde_json::from_str::<Vec<Value>>(RECORDS)?)?,
    ];
    for data in others.iter().chain([&data]) {
        assert_eq!((data.margin["1"], data.solve()?.objective()), (2.5, 40.0));
    }

    data.solve()?.write(folder.join("solution.json"))?;
    let saved = SavedSolution::read(folder.join("solution.json"))?;
    assert_eq!(saved.objective(), 40.0);
    Ok(())
}
