//! The language's functions and logic on data. Each passes a NaN on, so that no fault is lost.
//!
//! A condition is 1, 0 or NaN. A false side decides an `and`, and a true side an `or`, whatever
//! the other is: the order in which conditions are written makes no difference.

use super::fault::Fault;
use super::normal;

#[inline]
pub fn flag(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

#[inline]
pub fn truth(value: f64) -> f64 {
    if value.is_nan() {
        value
    } else {
        flag(value != 0.0)
    }
}

/// `then`, unless a side is NaN.
#[inline]
fn defined(left: f64, right: f64, then: f64) -> f64 {
    if left.is_nan() {
        left
    } else if right.is_nan() {
        right
    } else {
        then
    }
}

macro_rules! comparisons {
    ($($name:ident $operator:tt),*) => {$(
        #[inline]
        pub fn $name(left: f64, right: f64) -> f64 { defined(left, right, flag(left $operator right)) }
    )*};
}

comparisons!(less <, at_most <=, equal ==, unequal !=, at_least >=, greater >);

/// `left` is not false.
#[inline]
pub fn and(left: f64, right: f64) -> f64 {
    if right == 0.0 {
        0.0
    } else {
        defined(left, right, 1.0)
    }
}

/// `left` is not true.
#[inline]
pub fn or(left: f64, right: f64) -> f64 {
    if right == 1.0 {
        1.0
    } else {
        defined(left, right, 0.0)
    }
}

#[inline]
pub fn min(left: f64, right: f64) -> f64 {
    defined(left, right, left.min(right))
}

#[inline]
pub fn max(left: f64, right: f64) -> f64 {
    defined(left, right, left.max(right))
}

#[inline]
pub fn divide(left: f64, right: f64) -> f64 {
    if right == 0.0 {
        by_zero(left)
    } else {
        left / right
    }
}

#[cold]
fn by_zero(dividend: f64) -> f64 {
    if dividend.is_nan() {
        dividend
    } else {
        Fault::DivisionByZero.raise()
    }
}

/// The remainder has the sign of the dividend, as in Rust and GAMS.
pub fn modulo(left: f64, right: f64) -> f64 {
    if right == 0.0 {
        by_zero(left)
    } else {
        defined(left, right, left % right)
    }
}

pub fn power(base: f64, exponent: f64) -> f64 {
    match base.powf(exponent) {
        _ if base.is_nan() || exponent.is_nan() => defined(base, exponent, 0.0),
        _ if base == 0.0 && exponent < 0.0 => by_zero(1.0),
        result if result.is_nan() => Fault::Power { base, exponent }.raise(),
        result => result,
    }
}

#[inline]
pub fn sqr(value: f64) -> f64 {
    value * value
}

#[inline]
pub fn sign(value: f64) -> f64 {
    defined(value, 0.0, flag(value > 0.0) - flag(value < 0.0))
}

/// To so many decimals or, below 0, to tens, hundreds and so on.
pub fn round_to(value: f64, digits: f64) -> f64 {
    let scale = 10f64.powf(digits.abs()).min(f64::MAX);
    let rounded = match digits {
        _ if digits.fract() != 0.0 => {
            Fault::Invalid("`round` takes a whole number of digits. Correct its second argument")
                .raise()
        }
        ..0.0 => (value / scale).round() * scale,
        _ if (value * scale).is_finite() => (value * scale).round() / scale,
        _ => value,
    };
    defined(value, digits, rounded)
}

macro_rules! functions {
    ($($name:ident($argument:ident if $defined:expr) = $function:path;)*) => {$(
        pub fn $name($argument: f64) -> f64 {
            if $defined {
                $function($argument)
            } else if $argument.is_nan() {
                $argument
            } else {
                Fault::Undefined { function: stringify!($name), argument: $argument }.raise()
            }
        }
    )*};
}

functions! {
    sqrt(x if x >= 0.0) = f64::sqrt;
    exp(x if !x.is_nan()) = f64::exp;
    log(x if x > 0.0) = f64::ln;
    log10(x if x > 0.0) = f64::log10;
    sin(x if x.is_finite()) = f64::sin;
    cos(x if x.is_finite()) = f64::cos;
    tan(x if x.is_finite()) = f64::tan;
    atan(x if !x.is_nan()) = f64::atan;
    tanh(x if !x.is_nan()) = f64::tanh;
    normal_cdf(x if !x.is_nan()) = normal::distribution;
    normal_quantile(x if (0.0..=1.0).contains(&x)) = normal::quantile;
}

/// 1 if a computed lag is a whole number, else the fault.
#[inline]
pub fn whole(offset: f64) -> f64 {
    if offset as i64 as f64 == offset || offset.is_infinite() {
        1.0
    } else {
        defined(offset, 0.0, Fault::FractionalLag(offset).raise())
    }
}

/// The position `offset` places on in a set of `len`, if there is one.
#[inline]
pub fn shift(position: u32, offset: f64, len: u32) -> Option<u32> {
    u32::try_from(i64::from(position).saturating_add(offset as i64))
        .ok()
        .filter(|&shifted| shifted < len)
}

/// The same around a circle.
#[inline]
pub fn rotate(position: u32, offset: f64, len: u32) -> Option<u32> {
    let steps = (offset as i64).checked_rem_euclid(len.into())?;
    Some(((i64::from(position) + steps) % i64::from(len)) as u32)
}

/// The positions whose `ord` may lie between two numbers. The loop still tests its conditions, so
/// rounding cannot lose an entry, and a NaN narrows nothing.
#[inline]
pub fn window(lowest: f64, highest: f64, len: u32) -> std::ops::Range<u32> {
    const SLACK: f64 = 1e-3;
    let end = if highest.is_nan() {
        len
    } else {
        ((highest + SLACK) as u32).min(len)
    };
    (lowest - SLACK) as u32..end
}

/// Straight lines through points, which need not be sorted, at `argument`.
pub fn piecewise(argument: f64, mut points: Vec<(f64, f64)>) -> f64 {
    if let Some(fault) = points
        .iter()
        .flat_map(|&(x, y)| [x, y])
        .chain([argument])
        .find(|value| value.is_nan())
    {
        return fault;
    }
    points.sort_by(|left, right| left.0.total_cmp(&right.0));
    let after = points.partition_point(|&(x, _)| x < argument);
    // A level that a solver left at an end point may be a rounding error outside it.
    let near = |x: f64| (x - argument).abs() <= 1e-7 * x.abs().max(1.0);
    match (
        after.checked_sub(1).map(|before| points[before]),
        points.get(after),
    ) {
        (Some((x0, y0)), Some(&(x1, y1))) => y1 - (y1 - y0) * (x1 - argument) / (x1 - x0),
        (Some((x, y)), None) | (None, Some(&(x, y))) if near(x) => y,
        _ => Fault::Undefined {
            function: "piecewise",
            argument,
        }
        .raise(),
    }
}
