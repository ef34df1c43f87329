//! Numbers and tables as people read them.

mod encoding;
mod table;

pub(crate) use encoding::{decode, decode_cleanly};
pub(crate) use table::TextTable;

/// A number to seven significant digits: `7425`, `0.3333333`, `1.8e-7`, `-inf`. Whole digits are
/// never dropped below 1e15, and only zero prints as `0`.
pub(crate) fn number(value: f64) -> String {
    const DIGITS: i32 = 7;
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !size.is_finite() {
        return value.to_string();
    }
    if (1e-4..1e15).contains(&size) {
        let decimals = (DIGITS - 1 - size.log10().floor() as i32).max(0) as usize;
        return without_trailing_zeros(&format!("{value:.decimals$}")).to_owned();
    }
    let text = format!("{value:.*e}", DIGITS as usize - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{}e{exponent}", without_trailing_zeros(mantissa))
}

fn without_trailing_zeros(decimal: &str) -> &str {
    if decimal.contains('.') {
        decimal.trim_end_matches('0').trim_end_matches('.')
    } else {
        decimal
    }
}

/// A count with its noun: `1 row`, `3 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The most lines of one kind to display. The alternate form, `{:#}`, has no limit.
pub(crate) fn shown(f: &std::fmt::Formatter<'_>) -> usize {
    if f.alternate() { usize::MAX } else { 40 }
}

/// Text made safe for HTML or XML, in an element or in a quoted attribute.
pub(crate) fn escape_markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            // XML has no way to write these.
            '\0'..='\x1f' if !matches!(character, '\t' | '\n' | '\r') => escaped.push('\u{fffd}'),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn numbers_are_tidy_and_small_ones_survive() {
        for (value, text) in [
            (7425.000000001, "7425"),
            (-0.0, "0"),
            (1.0 / 3.0, "0.3333333"),
            (0.1 + 0.2, "0.3"),
            (1.8e-7, "1.8e-7"),
            (-123456789.4, "-123456789"),
            (9.99999999, "10"),
            (1e30, "1e30"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::NAN, "NaN"),
        ] {
            assert_eq!(number(value), text);
        }
    }
}
