//! Extended precision: a number as the unevaluated sum of two doubles, which holds about 32 digits
//! (Dekker, 1971).

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high` is the sum rounded to a double. Only finite numbers below 1e300 are of any use.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

impl DoubleDouble {
    /// The exact sum.
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        let low = (a - (high - from_b)) + (b - from_b);
        DoubleDouble { high, low }
    }

    /// The exact product. `mul_add` would be shorter, but most targets compile it to a call.
    #[inline]
    pub fn product(a: f64, b: f64) -> Self {
        let halves = |number: f64| {
            let spread = 134_217_729.0 * number;
            let upper = spread - (spread - number);
            (upper, number - upper)
        };
        let (high, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
        let low = ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2;
        DoubleDouble { high, low }
    }

    /// Adds `a * b`, with an error of about 1e-32 times the larger of that and the sum so far.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = DoubleDouble::product(a, b);
        let sum = DoubleDouble::sum(self.high, product.high);
        *self = DoubleDouble::sum(sum.high, sum.low + product.low + self.low);
    }

    /// The sum, where `high` is known to be the larger.
    #[inline]
    fn ordered_sum(high: f64, low: f64) -> Self {
        let sum = high + low;
        DoubleDouble {
            high: sum,
            low: low - (sum - high),
        }
    }

    pub fn floor(self) -> f64 {
        let whole = self.high.floor();
        whole - f64::from(whole == self.high && self.low < 0.0)
    }
}

impl From<f64> for DoubleDouble {
    fn from(high: f64) -> Self {
        DoubleDouble { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    fn neg(self) -> Self {
        DoubleDouble {
            high: -self.high,
            low: -self.low,
        }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let highs = DoubleDouble::sum(self.high, other.high);
        let lows = DoubleDouble::sum(self.low, other.low);
        let partial = DoubleDouble::sum(highs.high, highs.low + lows.high);
        DoubleDouble::ordered_sum(partial.high, partial.low + lows.low)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = DoubleDouble::product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        DoubleDouble::ordered_sum(product.high, product.low + cross)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let rest = self - other * first.into();
        DoubleDouble::ordered_sum(first, rest.high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::DoubleDouble;

    #[test]
    fn what_a_double_would_lose_is_kept() {
        let mut sum = DoubleDouble::default();
        for (a, b) in [(1e17, 1.0), (3.25, 1.0), (-1e17, 1.0)] {
            sum.add_product(a, b);
        }
        assert_eq!(sum, 3.25.into());

        let (a, b) = (9_007_199_254_740_991_i128, 4_503_599_627_370_497_i128);
        let product = DoubleDouble::product(a as f64, b as f64);
        assert_eq!(product.high as i128 + product.low as i128, a * b);

        let third = DoubleDouble::from(1.0) / 3.0.into();
        assert!((third * 3.0.into() - 1.0.into()).high.abs() < 1e-31);
        assert_eq!(DoubleDouble::sum(1.0, -1e-20).floor(), 0.0);
    }
}
