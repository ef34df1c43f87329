//! Resource allocation: which chairs to make, and how, with limited machines and labour.
//! Data from McCarl and Spreen, section 5.2.

amp_core::model! {
    mod chairs;

    set style = {functional, fancy};
    set method = {normal, small_lathe, large_lathe};
    set resource = {small_lathe, large_lathe, carver, labour};

    param price(style) [usd/chair] = {functional: 82, fancy: 105};
    param cost(style, method) [usd/chair] = table {
                     normal  small_lathe  large_lathe;
        functional:      15           16         15.7;
        fancy:           25         26.5         26.6;
    };
    param time(style, method, resource) [hour/chair] = table {
                                    small_lathe  large_lathe  carver  labour;
        (functional, normal):               0.8          0.5     0.4       1;
        (functional, small_lathe):          1.3          0.2     0.4    1.05;
        (functional, large_lathe):          0.2          1.3     0.4     1.1;
        (fancy, normal):                    1.2          0.7       1     0.8;
        (fancy, small_lathe):               1.7          0.3       1    0.82;
        (fancy, large_lathe):               0.5          1.5       1    0.84;
    };
    param hours(resource) [hour] = {small_lathe: 140, large_lathe: 90, carver: 120, labour: 125};

    var make(style, method) [chair] >= 0;

    maximize profit..
        sum((style, method), (price(style) - cost(style, method)) * make(style, method));
    /// The marginal is what one more hour would earn.
    capacity(resource)..
        sum((style, method), time(style, method, resource) * make(style, method))
        <= hours(resource);
}

fn main() -> amp_core::Result<()> {
    let solution = chairs::Data::default().solve()?;
    println!("{solution}");
    assert!((solution.objective() - 10_417.291).abs() < 1e-3);
    Ok(())
}
