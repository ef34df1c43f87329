//! Extended-precision numbers that know when they are zero.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::solvers::double_double::DoubleDouble;

/// The relative error of one operation.
const PRECISION: f64 = 1e-31;
/// A sum within this many times its error is zero.
const MARGIN: f64 = 64.0;
/// Estimates of error compound faster than errors do, so they are capped at this share of the value.
const LARGEST_ERROR: f64 = 1e-17;

/// A value with a running estimate of its error. A sum that cancels to within that is exactly zero,
/// so code on these numbers needs no tolerance, and a change of units changes none of its decisions.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Real {
    value: DoubleDouble,
    error: f64,
}

impl Real {
    pub const ZERO: Real = Real {
        value: DoubleDouble {
            high: 0.0,
            low: 0.0,
        },
        error: 0.0,
    };

    #[inline]
    fn new(value: DoubleDouble, inherited: f64) -> Self {
        let size = value.high.abs();
        let error = inherited.min(LARGEST_ERROR * size).max(PRECISION * size);
        Real { value, error }
    }

    #[inline]
    pub fn rounded(self) -> f64 {
        self.value.high
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.value.high == 0.0
    }

    pub fn abs(self) -> Real {
        if self.rounded() < 0.0 { -self } else { self }
    }

    pub fn floor(self) -> f64 {
        self.value.floor()
    }

    /// Whether it is smaller by more than the errors.
    pub fn is_below(self, other: Real) -> bool {
        (self - other).rounded() < 0.0
    }
}

impl From<f64> for Real {
    #[inline]
    fn from(exact: f64) -> Self {
        Real {
            value: exact.into(),
            error: 0.0,
        }
    }
}

impl Neg for Real {
    type Output = Real;

    #[inline]
    fn neg(self) -> Real {
        Real {
            value: -self.value,
            ..self
        }
    }
}

impl Add for Real {
    type Output = Real;

    #[inline]
    fn add(self, other: Real) -> Real {
        let (sum, error) = (self.value + other.value, self.error.max(other.error));
        if sum.high.abs() <= MARGIN * error {
            Real::ZERO
        } else {
            Real::new(sum, error)
        }
    }
}

impl Sub for Real {
    type Output = Real;

    #[inline]
    fn sub(self, other: Real) -> Real {
        self + -other
    }
}

impl Mul for Real {
    type Output = Real;

    #[inline]
    fn mul(self, other: Real) -> Real {
        let value = self.value * other.value;
        let error = (self.error * other.rounded().abs()).max(other.error * self.rounded().abs());
        if error == 0.0 && self.value.low == 0.0 && other.value.low == 0.0 {
            // The product of two doubles is exact.
            return Real { value, error };
        }
        Real::new(value, error)
    }
}

impl Div for Real {
    type Output = Real;

    fn div(self, other: Real) -> Real {
        let value = self.value / other.value;
        let error = self.error.max(other.error * value.high.abs()) / other.rounded().abs();
        Real::new(value, error)
    }
}

#[cfg(test)]
mod tests {
    use super::Real;

    #[test]
    fn what_cancels_is_zero_at_every_scale_and_a_small_difference_is_not() {
        for scale in [1e-100, 1.0, 1e100] {
            let (number, seven) = (Real::from(scale), Real::from(7.0));
            assert!((number / seven * seven - number).is_zero());
            let more = number + Real::from(1e-25 * scale);
            assert!(number.is_below(more / seven * seven));
        }
    }
}
