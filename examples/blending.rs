//! Blending: two batches of grain are mixed into grades with limits on their impurities.
//! Data from McCarl and Spreen, section 7.3.2.

amp_core::model! {
    mod grain;

    set batch = {damp, dusty};
    set grade = {premium, standard};
    set impurity = {moisture, dirt};

    param stock(batch) = {damp: 20, dusty: 20};
    param price(grade) = {premium: 3, standard: 2};
    param content(batch, impurity) = table {
                moisture  dirt;
        damp:          2     1;
        dusty:         1     2;
    };
    param allowed(grade, impurity) = table {
                   moisture  dirt;
        premium:          1     1;
        standard:         2     2;
    };

    var blend(batch, grade) >= 0;
    var sell(grade) >= 0;

    maximize revenue.. sum(grade, price(grade) * sell(grade));
    /// Each grade has its own rows: pooled, they would let impurities move between grades.
    quality(grade, impurity)..
        sum(batch, content(batch, impurity) * blend(batch, grade))
        <= allowed(grade, impurity) * sell(grade);
    weight(grade).. sell(grade) == sum(batch, blend(batch, grade));
    supply(batch).. sum(grade, blend(batch, grade)) <= stock(batch);
}

fn main() -> amp_core::Result<()> {
    let solution = grain::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 80.0).abs() < 1e-6);
    Ok(())
}
