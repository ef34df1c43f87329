//! Logic without a hand-picked big M: which power stations to run, and how hard.

amp_core::model! {
    mod power: mip;

    set station = {coal, gas, oil};
    set hour = {night, noon};

    param least(station) = {coal: 120, gas: 40, oil: 10};
    param most(station) = {coal: 300, gas: 200, oil: 80};
    param fuel(station) = {coal: 20, gas: 35, oil: 60};
    param load(hour) = {night: 100, noon: 480};

    /// A station is off, or runs within its range.
    var output(station, hour) semicontinuous >= least(station), <= most(station);
    /// Power from abroad comes in fixed blocks.
    var import(hour) in {0, 25, 60};
    var scrubber binary;

    minimize cost.. sum(hour, sum(station, fuel(station) * output(station, hour)) + 45 * import(hour))
        + scrubber * (500 + sum(hour, output("coal", hour)));
    supply(hour).. sum(station, output(station, hour)) + import(hour) == load(hour);
    smoke(hour).. output("coal", hour) <= 200 if not scrubber;
    /// Some reserve must be left, in one place or another.
    reserve(hour).. either(output("gas", hour) <= 150, output("coal", hour) <= 240);
    /// Oil and gas share a jetty.
    jetty(hour).. sos1(output("gas", hour), output("oil", hour));
}

fn main() -> amp_core::Result<()> {
    let solution = power::Data::default().solve()?;
    println!("{solution}");
    assert_eq!(solution.scrubber.level, 1.0);
    assert!((solution.objective() - 17_200.0).abs() < 1e-6);
    Ok(())
}
