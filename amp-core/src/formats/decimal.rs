//! Decimal sums. MPS gives a range as one end and a width, and in binary arithmetic there may be
//! no width that leads exactly to the other end.

use std::fmt;

/// `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// Nothing if the text is no plain number or has more than 38 digits.
    pub(super) fn parse(text: &str) -> Option<Decimal> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Some(Decimal {
            digits: format!("{whole}{fraction}").parse().ok()?,
            exponent: i32::from(exponent.parse::<i16>().ok()?)
                - i32::from(i16::try_from(fraction.len()).ok()?),
        })
    }

    /// The shortest decimal that reads back as `value`.
    pub(super) fn shortest(value: f64) -> Option<Decimal> {
        Decimal::parse(&format!("{value:e}"))
    }

    /// `self + sign * |other|`.
    pub(super) fn step(self, sign: i128, other: Decimal) -> Option<Decimal> {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |number: Decimal| {
            let shift = 10i128.checked_pow((number.exponent - exponent) as u32)?;
            number.digits.checked_mul(shift)
        };
        let digits = aligned(self)?.checked_add(sign * aligned(other)?.checked_abs()?)?;
        Some(Decimal { digits, exponent })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}e{}", self.digits, self.exponent)
    }
}

/// The end of a range that lies `width` above `end`, or below it if `sign` is -1.
pub(super) fn other_end(end: f64, sign: i8, width: f64, width_text: &str) -> f64 {
    if width.is_infinite() {
        return f64::from(sign) * f64::INFINITY;
    }
    let exact = || {
        let sum = Decimal::shortest(end)?.step(sign.into(), Decimal::parse(width_text)?)?;
        sum.to_string().parse().ok()
    };
    exact().unwrap_or(end + f64::from(sign) * width.abs())
}

/// A width that [`other_end`] turns into exactly `far`. `near` is the end of smaller size.
pub(super) fn exact_width(near: f64, far: f64) -> String {
    let sign = if far > near { 1 } else { -1 };
    let width = (far - near).abs();
    let decimal = || {
        let step = if near < 0.0 { 1 } else { -1 };
        let difference = Decimal::shortest(far)?.step(step, Decimal::shortest(near)?)?;
        Some(difference.to_string().trim_start_matches('-').to_owned())
    };
    let leads_there = |text: &String| {
        text.parse()
            .is_ok_and(|width| other_end(near, sign, width, text) == far)
    };
    let tidy = decimal().and_then(|text| text.parse().ok());
    (tidy.into_iter().chain([width]).map(exact))
        .chain(decimal())
        .chain([width.next_up(), width.next_down()].map(exact))
        .find(leads_there)
        .unwrap_or_else(|| exact(width))
}

/// The fewest digits that read back as `value`.
pub(super) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}
