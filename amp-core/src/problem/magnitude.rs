//! The sizes of a problem's numbers.

/// The magnitude from which a bound is no bound, as in HiGHS, SCIP and CPLEX.
pub(crate) const INFINITE: f64 = 1e20;

/// Beside ordinary numbers, a bound this small is what a subtraction has left of a zero.
pub(crate) const DEBRIS: f64 = 1e-13;

/// The number, or infinity of its sign if it is [`INFINITE`].
#[inline(always)]
pub(crate) fn as_bound(number: f64) -> f64 {
    if number.abs() >= INFINITE {
        f64::INFINITY.copysign(number)
    } else {
        number
    }
}

/// The exponent of the largest power of two that is no larger than the number's size.
pub(crate) fn exponent(number: f64) -> i32 {
    (number.to_bits() >> 52 & 0x7FF) as i32 - 1023
}

/// Scaling by such a number is exact.
pub(crate) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52)
}

/// An ordinary size among the numbers that are finite and not zero. Neither a majority of penalties
/// or big Ms nor a little debris moves it.
pub(crate) fn lower_quartile(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let sizes = numbers.filter(|number| number.is_normal()).map(f64::abs);
    let mut sizes: Vec<f64> = sizes.collect();
    let rank = sizes.len().checked_sub(1)? / 4;
    Some(*sizes.select_nth_unstable_by(rank, f64::total_cmp).1)
}
