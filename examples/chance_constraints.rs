//! Chance constraints (McCarl and Spreen, section 14.3.2.1): a chair shop plans so that each
//! uncertain resource suffices with a given probability.

use amp_core::{Result, model};

model! {
    /// Choose how to make chairs when machine hours vary from week to week.
    pub mod shop: lp;

    set process = {plain, plain_small, plain_large, fancy, fancy_small, fancy_large};
    set resource = {small_lathe, large_lathe, carver, labor};
    set week = 1..=10;
    param profit(process) =
        {plain: 67, plain_small: 66, plain_large: 66.3, fancy: 80, fancy_small: 78.5, fancy_large: 78.4};
    param takes(resource, process) = table {
                      plain  plain_small  plain_large  fancy  fancy_small  fancy_large;
        small_lathe:    0.8          1.3          0.2    1.2          1.7          0.5;
        large_lathe:    0.5          0.2          1.3    0.7          0.3          1.5;
        carver:         0.4          0.4          0.4      1            1            1;
        labor:            1         1.05          1.1    0.8         0.82         0.84;
    };
    param hours(resource, week) = table {
                        1    2    3    4    5    6    7    8    9   10;
        small_lathe:  140  120  133  154  133  142  155  140  142  141;
        large_lathe:   90   94   88   97   87   86   90   94   89   85;
        carver:       120  132  110  118  133  107  120  114  123  123;
        labor:        125  125  125  125  125  125  125  125  125  125;
    };
    param confidence = 0.5;

    param mean(resource) = sum(week, hours(resource, week)) / card(week);
    param stdev(resource) = sqrt(sum(week, sqr(hours(resource, week) - mean(resource))) / card(week));

    var make(process) >= 0;

    maximize total.. sum(process, profit(process) * make(process));
    available(resource).. sum(process, takes(resource, process) * make(process))
        <= mean(resource) - normal_quantile(confidence) * stdev(resource);

    /// The probability that the plan fits.
    report reliability(resource)$stdev(resource) =
        normal_cdf((mean(resource) - available.l(resource)) / stdev(resource));
}

fn main() -> Result<()> {
    let mut data = shop::Data::default();
    // The book's quantiles of 0, 1.28 and 2.33.
    for (confidence, total) in [
        (0.5, 10417.291),
        (0.899_727_432, 9884.6114),
        (0.990_096_924, 9447.6474),
    ] {
        data.confidence = confidence;
        let solution = data.solve()?;
        println!(
            "profit {:.2}\n{}",
            solution.objective(),
            solution.reliability
        );
        assert!((solution.objective() - total).abs() < 1e-3);
        assert!((solution.reliability["small_lathe"] - confidence).abs() < 1e-6);
    }
    Ok(())
}
