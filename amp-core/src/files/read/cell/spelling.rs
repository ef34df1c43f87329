//! Labels that programs spell in more than one way: `1970.0` for `1970`, and `8:00:00` for `08:00`.

use std::cell::OnceCell;

use foldhash::HashMap;

/// The usual spelling of a label, if that is another.
pub fn respelled(label: &str) -> Option<String> {
    if !label.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return None;
    }
    let integer = label
        .strip_suffix(".0")
        .filter(|digits| digits.parse::<i64>().is_ok());
    integer
        .map(String::from)
        .or_else(|| moment(label))
        .filter(|usual| usual != label)
}

/// A date or time in the form `2026-03-01`, `08:30` or both. `01/03/2026` could be either of two days, so it is none.
pub fn moment(text: &str) -> Option<String> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) || !text.contains(['-', '/', '.', ':']) {
        return None;
    }
    let Some((day, clock)) = text.split_once([' ', 'T']) else {
        return date(text).or_else(|| time(text));
    };
    let (day, clock) = (date(day)?, time(clock.trim_end_matches('Z'))?);
    Some(if clock == "00:00" {
        day
    } else {
        format!("{day} {clock}")
    })
}

fn parts(text: &str, mark: char) -> Option<Vec<u32>> {
    text.split(mark).map(|part| part.parse().ok()).collect()
}

fn date(text: &str) -> Option<String> {
    let mark = text.chars().find(|c| matches!(c, '-' | '/' | '.'))?;
    match (mark, &parts(text, mark)?[..]) {
        (_, &[year @ 1000..=9999, month @ 1..=12, day @ 1..=31])
        | ('.', &[day @ 1..=31, month @ 1..=12, year @ 1000..=9999]) => {
            Some(format!("{year}-{month:02}-{day:02}"))
        }
        _ => None,
    }
}

fn time(text: &str) -> Option<String> {
    let whole = match text.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|byte| byte == b'0') => whole,
        _ => text,
    };
    match parts(whole, ':').filter(|_| whole.split(':').skip(1).all(|part| part.len() == 2))?[..] {
        [hour, minute @ ..60] | [hour, minute @ ..60, 0] => Some(format!("{hour:02}:{minute:02}")),
        [hour, minute @ ..60, second @ ..60] => Some(format!("{hour:02}:{minute:02}:{second:02}")),
        _ => None,
    }
}

/// The indexes of a [`Listing`] by other spellings, made at the first label that is not found as it is.
#[derive(Default)]
pub struct Spellings {
    usual: OnceCell<HashMap<String, u32>>,
    /// Nothing where two labels differ only in letter case.
    lower_case: OnceCell<HashMap<String, Option<u32>>>,
}

/// Labels with positions.
pub trait Listing {
    fn position(&self, label: &str) -> Option<u32>;

    /// The labels in order, or none where no other spelling can matter.
    fn spelled(&self) -> impl Iterator<Item = &str>;

    fn spellings(&self) -> &Spellings;

    /// Like any heading, a label across the top of a grid may also be in another letter case.
    fn find(&self, label: &str, is_heading: bool) -> Option<u32> {
        const MOST_FOLDED: usize = 10_000;
        let by_usual = || {
            let others = self.spellings().usual.get_or_init(|| {
                let labels = self.spelled().zip(0..);
                labels
                    .filter_map(|(label, position)| Some((respelled(label)?, position)))
                    .collect()
            });
            match respelled(label) {
                Some(usual) => self
                    .position(&usual)
                    .or_else(|| others.get(&usual).copied()),
                None => others.get(label).copied(),
            }
        };
        let by_lower_case = || {
            let folded = self.spellings().lower_case.get_or_init(|| {
                let mut folded = HashMap::default();
                for (label, position) in self.spelled().zip(0..).take(MOST_FOLDED) {
                    let entry = folded.entry(label.to_lowercase());
                    entry
                        .and_modify(|only| *only = None)
                        .or_insert(Some(position));
                }
                folded
            });
            *folded.get(&label.to_lowercase())?
        };
        (self.position(label).or_else(by_usual)).or_else(|| is_heading.then(by_lower_case)?)
    }
}
