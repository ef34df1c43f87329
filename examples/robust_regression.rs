//! A line fitted by least absolute deviations, which one wild reading does not move.

amp_core::model! {
    mod fit: lp;

    set day = 1..=7;
    param reading(day) = {1: 3, 2: 5, 3: 7, 4: 49, 5: 11, 6: 13, 7: 15};

    var intercept;
    var slope;

    minimize total_error.. sum(day, abs(reading(day) - intercept - slope * val(day)));

    report residual(day) = reading(day) - intercept.l - slope.l * val(day);
}

fn main() -> amp_core::Result<()> {
    let solution = fit::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.slope.level - 2.0).abs() < 1e-6);
    assert!((solution.objective() - 40.0).abs() < 1e-6);
    Ok(())
}
