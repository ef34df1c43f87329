//! The standard normal distribution.

fn density(x: f64) -> f64 {
    (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt()
}

pub(super) fn distribution(x: f64) -> f64 {
    if x.abs() < 2.0 {
        // The series x + x^3/3 + x^5/(3*5) + … has no cancellation.
        let terms = (1..40).scan(x, |term, n| {
            Some(std::mem::replace(
                term,
                *term * x * x / f64::from(2 * n + 1),
            ))
        });
        return 0.5 + density(x) * terms.sum::<f64>();
    }
    // Laplace's continued fraction keeps the tail's relative accuracy.
    let tail = density(x)
        / (1..200).rev().fold(x.abs(), |rest, n| {
            x.abs() + f64::from(n) / rest.min(f64::MAX)
        });
    if x < 0.0 { tail } else { 1.0 - tail }
}

pub(super) fn quantile(probability: f64) -> f64 {
    if probability > 0.5 {
        return -quantile(1.0 - probability);
    }
    if probability == 0.0 {
        return f64::NEG_INFINITY;
    }
    // The logarithm of the distribution is concave, so Newton's method closes in from one side.
    let start = -(-2.0 * (2.0 * probability).ln()).sqrt();
    (0..8).fold(start, |x, _| match distribution(x) {
        0.0 => x,
        below => x - (below / probability).ln() * below / density(x),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values_hold_both_ways() {
        for (x, probability) in [
            (0.0, 0.5),
            (1.0, 0.841_344_746_068_542_9),
            (1.959_963_984_540_054, 0.975),
            (-2.0, 0.022_750_131_948_179_2),
            (-10.0, 7.619_853_024_160_527e-24),
        ] {
            assert!((distribution(x) / probability - 1.0).abs() < 1e-13, "{x}");
            assert!((quantile(probability) - x).abs() < 1e-12, "{x}");
        }
        assert_eq!(
            (distribution(f64::INFINITY), quantile(1.0)),
            (1.0, f64::INFINITY)
        );
    }
}
