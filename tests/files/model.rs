//! The transport model of McCarl and Spreen, section 5.3.1, with its data in files.

use std::fs;

use tempfile::TempDir;

amp_core::model! {
    /// Ship one good at least cost.
    pub mod transport;

    set plant;
    set market;

    /// Tons on hand.
    param supply(plant) [ton];
    param demand(market) [ton];
    param distance(plant, market);
    set closed(plant, market);
    param rate = 5;
    param cost(plant, market) [usd/ton] = 5 + rate * distance(plant, market);

    /// Tons sent.
    var ship(plant, market)$(not closed(plant, market)) [ton] >= 0;

    minimize total.. sum((plant, market), cost(plant, market) * ship(plant, market));
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);

    report sent(plant) = sum(market, ship.l(plant, market));
}

pub const SUPPLY: &str = "plant,supply\nnew york,100\nchicago,75\nsão paulo,90\n";
pub const DEMAND: &str = "market,demand\nmiami,30\nhouston,75\nminneapolis,90\nportland,50\n";
pub const DISTANCE: &str = "plant,miami,houston,minneapolis,portland\nnew york,3,7,6,23\nchicago,9,11,3,13\nsão paulo,17,6,13,7\n";

/// The clean files, with these added or replaced.
pub fn folder(changes: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let clean = [
        ("supply.csv", SUPPLY),
        ("demand.csv", DEMAND),
        ("distance.csv", DISTANCE),
    ]
    .map(|(name, text)| (name, text.as_bytes()));
    for (name, bytes) in clean.iter().chain(changes) {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

pub fn clean() -> transport::Data {
    transport::Data::read(folder(&[]).path()).unwrap()
}

/// All that data hold, for comparing them.
pub fn contents(data: &transport::Data) -> String {
    format!("{data:?}")
}
