// Keys in the wrong order, from the wrong set or model, and of the wrong number.

amp_core::model! {
    pub mod transport;
    set plant = {seattle};
    set market = {miami};
    set route(plant, market);
    param supply(plant) default 1;
    var ship(route(plant, market)) <= supply(plant);
    maximize sent.. sum((plant, market), ship(plant, market));
}

amp_core::model! {
    #[allow(unused)]
    pub mod other;
    set plant = {seattle};
}

fn main() -> amp_core::Result<()> {
    use transport::{Market, Plant};

    let mut data = transport::Data::default();
    data.supply[Market::Miami] = 1.0;
    data.supply.set(other::Plant::Seattle, 1.0)?;
    data.route.insert(Plant::Seattle)?;
    let solution = data.solve()?;
    let _ = solution.ship.level[(Market::Miami, Plant::Seattle)];
    let _ = solution.ship.level.get(0)?;
    Ok(())
}

amp_core::model! {
    mod hours;
    set hour = 1..=24;
    #[allow(unused)]
    param load(hour) default 0;
}

fn position_for_label(data: &hours::Data, hour: hours::Hour) -> f64 {
    data.load[12] + data.load[hour.index()]
}
