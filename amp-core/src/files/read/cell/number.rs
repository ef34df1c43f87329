//! Numbers as people and spreadsheets write them.

use crate::files::read::sheet::{Decimal, Sheet, SheetCell, Stored};

/// The number that `text` is, where decimals follow this mark and the other mark groups thousands.
fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || (byte == b'.' && mark == '.'))
    {
        return text.parse().ok().filter(|number: &f64| number.is_finite());
    }
    let padding = |c: char| c.is_whitespace() || matches!(c, '$' | '€' | '£' | '¥' | '₹');
    let text = text.trim_start_matches('\'').trim_matches(padding);
    let (text, percent) = text
        .strip_suffix('%')
        .map_or((text, false), |rest| (rest, true));
    let negated = text
        .strip_prefix(['-', '−', '–'])
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'))
        .or_else(|| text.strip_suffix('-'));
    let sign = if negated.is_some() { -1.0 } else { 1.0 };
    let text = negated
        .or_else(|| text.strip_prefix('+'))
        .unwrap_or(text)
        .trim_matches(padding);
    if let Some(&(_, value)) = [
        ("inf", f64::INFINITY),
        ("infinity", f64::INFINITY),
        ("∞", f64::INFINITY),
        ("true", 1.0),
        ("false", 0.0),
    ]
    .iter()
    .find(|(word, _)| text.eq_ignore_ascii_case(word))
    {
        return Some(sign * value);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole
        .split(|c: char| c == grouping || c.is_whitespace() || matches!(c, '\'' | '’'))
        .collect();
    let is_grouped = match groups[..] {
        // The groups in the middle have two digits in India.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3]
                    .iter()
                    .any(|&len| middle.iter().all(|group| group.len() == len))
        }
        _ => true,
    };
    let is_digits = groups
        .iter()
        .chain([&fraction])
        .all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    if !is_grouped || !is_digits || whole.len() + fraction.len() == 0 {
        return None;
    }
    let exponent = exponent
        .parse::<i32>()
        .ok()?
        .saturating_sub(if percent { 2 } else { 0 });
    format!("{}.{fraction}e{exponent}", groups.concat())
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .map(|number| sign * number)
}

pub fn is_number(text: &str) -> bool {
    parse(text, Decimal::Point)
        .or_else(|| parse(text, Decimal::Comma))
        .is_some()
}

/// Reads the numbers of one table, which must agree on their decimal mark.
pub struct Numbers<'a> {
    sheet: &'a Sheet,
    /// The mark, and the first cell that allows no other.
    shown: Option<(Decimal, SheetCell)>,
}

impl<'a> Numbers<'a> {
    pub fn new(sheet: &'a Sheet, cells: impl Iterator<Item = SheetCell>) -> Self {
        let mut marked = cells
            .filter(|&cell| cell.stored == Stored::Text && sheet.text(cell).contains(['.', ',']));
        let shown = marked.find_map(|cell| {
            match [Decimal::Point, Decimal::Comma].map(|decimal| parse(sheet.text(cell), decimal)) {
                [Some(_), None] => Some((Decimal::Point, cell)),
                [None, Some(_)] => Some((Decimal::Comma, cell)),
                _ => None,
            }
        });
        Numbers { sheet, shown }
    }

    pub fn read(&self, cell: SheetCell) -> Result<f64, String> {
        if cell.stored == Stored::Fault {
            return Err(self.sheet.fault(cell));
        }
        let (text, quoted) = (self.sheet.text(cell), || self.sheet.quoted(cell));
        let usual = if text.contains(',') {
            self.sheet.usual[1]
        } else if text.contains('.') {
            self.sheet.usual[0]
        } else {
            Some(Decimal::Point)
        };
        let decimal = if cell.stored == Stored::Number {
            Some(Decimal::Point)
        } else {
            self.shown.map(|(decimal, _)| decimal).or(usual)
        };
        match (decimal.and_then(|decimal| parse(text, decimal)), self.shown) {
            (Some(number), _) => Ok(number),
            _ if !is_number(text) => Err(format!(
                "{} is not a number. Correct it, or leave the cell blank to give no value",
                quoted()
            )),
            (_, Some((_, other))) => Err(format!(
                "{} has another decimal mark than {} in row {}. Use one mark throughout",
                quoted(),
                self.sheet.quoted(other),
                other.row + 1
            )),
            (_, None) => Err(format!(
                "{} is ambiguous: its mark may group thousands or start decimals. Leave out thousands separators, or write decimals with a fourth digit",
                quoted()
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Decimal::*, parse};

    #[test]
    fn numbers_read_as_people_write_them() {
        for (text, point, comma) in [
            ("1,234.5", Some(1234.5), None),
            ("1.234,5", None, Some(1234.5)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,125", None, Some(0.125)),
            ("1\u{a0}234", Some(1234.0), Some(1234.0)),
            ("12,34,567", Some(1_234_567.0), None),
            ("($1,200.00)", Some(-1200.0), None),
            ("−2,5 €", None, Some(-2.5)),
            ("7.1%", Some(0.071), None),
            ("-.5E+2", Some(-50.0), None),
            ("-inf", Some(f64::NEG_INFINITY), Some(f64::NEG_INFINITY)),
        ] {
            assert_eq!(
                (parse(text, Point), parse(text, Comma)),
                (point, comma),
                "{text}"
            );
        }
        for text in [
            "NaN",
            "-",
            ".",
            "1 2",
            "1e",
            "1e999",
            "--1",
            "1,2,3",
            "12 tons",
            "2024-01-02",
        ] {
            assert_eq!(
                (parse(text, Point), parse(text, Comma)),
                (None, None),
                "{text}"
            );
        }
    }
}
