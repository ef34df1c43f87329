//! Every corner of the trade-off between the cost of power and its emissions.

amp_core::model! {
    mod grid_mix: lp;

    set source = {coal, gas, wind, solar};
    param price(source) = {coal: 30, gas: 45, wind: 70, solar: 110};
    param carbon(source) = {coal: 1, gas: 0.4};
    param capacity(source) = {coal: 100, gas: 60, wind: 50, solar: 50};

    var generate(source) >= 0, <= capacity(source);

    minimize cost.. sum(source, price(source) * generate(source));
    minimize emissions.. sum(source, carbon(source) * generate(source));
    load.. sum(source, generate(source)) == 100;
}

fn main() -> amp_core::Result<()> {
    use grid_mix::Objective::{Cost, Emissions};

    let objectives = grid_mix::Data::default().build()?.objectives()?;
    let frontier = objectives.frontier([Cost, Emissions], 0)?;
    println!("{frontier}");
    let costs = frontier
        .points()
        .iter()
        .map(|point| point.value(Cost).round());
    assert!(frontier.is_exact() && costs.eq([3000.0, 3900.0, 5500.0, 5750.0, 9000.0]));
    Ok(())
}
