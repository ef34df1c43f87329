//! Sequencing: land is ploughed, then disced, then planted, and a planting needs labour until
//! harvest. Data from McCarl and Spreen, section 7.4.

amp_core::model! {
    mod fieldwork;

    set month = {apr, may, jun, jul, aug, sep, oct, nov};
    alias month: earlier;
    set ploughing(month) = {apr, may, jun};
    set planting(month) = {may, jun, jul};
    /// Months since planting.
    set age = 0..=4;

    /// Sales less the cost of planting and harvest.
    param margin [usd/acre] = 400;
    param plough_cost [usd/acre] = 100;
    param disc_cost [usd/acre] = 20;
    param plough_time [hour/acre] = 0.2;
    param disc_time [hour/acre] = 0.3;
    param crop_time(age) [hour/acre] = {0: 0.3, 1: 0.1, 2: 0.1, 3: 0.1, 4: 0.5};
    param hours [hour] = 160;
    param area [acre] = 600;

    var plough(month)$ploughing(month) [acre] >= 0;
    var disc(month)$planting(month) [acre] >= 0;
    var plant(month)$planting(month) [acre] >= 0;

    maximize profit..
        sum(month, margin * plant(month) - plough_cost * plough(month) - disc_cost * disc(month));
    /// By each month, no more has been disced than ploughed.
    ploughed_first(month)$planting(month)..
        sum(earlier$(ord(earlier) <= ord(month)), disc(earlier) - plough(earlier)) <= 0;
    /// By each month, no more has been planted than disced.
    disced_first(month)$planting(month)..
        sum(earlier$(ord(earlier) <= ord(month)), plant(earlier) - disc(earlier)) <= 0;
    labour(month).. plough_time * plough(month) + disc_time * disc(month)
        + sum(age, crop_time(age) * plant(month - val(age))) <= hours;
    land.. sum(month, plough(month)) <= area;
}

fn main() -> amp_core::Result<()> {
    let solution = fieldwork::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 168_000.0).abs() < 1e-6);
    Ok(())
}
