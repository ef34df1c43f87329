//! The least largest deviation: a station as near as can be to the farthest district, by city blocks.

amp_core::model! {
    mod city: lp;

    set district = {harbour, mill, heights, market};
    set axis = {east, north};
    param at(district, axis) = table {
                 east  north;
        harbour:    0      1;
        mill:       9      2;
        heights:    7     10;
        market:     3      6;
    };

    var station(axis);

    minimize longest_drive.. smax(district, sum(axis, abs(station(axis) - at(district, axis))));
}

fn main() -> amp_core::Result<()> {
    let solution = city::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 8.0).abs() < 1e-6);
    Ok(())
}
