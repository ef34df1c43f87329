//! The kinds of thing that a cell holds.

use super::number::is_number;
use super::spelling::moment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Integer,
    /// Any other number.
    Decimal,
    /// A date, a time, or the name of a day, week, month or quarter.
    Moment,
    /// A word for yes or no.
    Flag,
    /// What people and programs write for a number that they lack, such as `n/a`.
    Placeholder,
    /// It starts like a number and is none, such as `12 tons`.
    Garbled,
    Word,
}

impl Content {
    pub const KINDS: usize = 7;

    pub fn is_number(self) -> bool {
        matches!(self, Content::Integer | Content::Decimal)
    }

    /// Whether it is a number, or stands for one.
    pub fn is_figure(self) -> bool {
        self.is_number() || self == Content::Placeholder
    }
}

fn is_among(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub fn content(text: &str) -> Content {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        Content::Integer
    } else if flag(text).is_some() {
        Content::Flag
    } else if is_error(text)
        || is_among(
            text,
            &[
                "n/a", "na", "n.a.", "nan", "<na>", "null", "none", "tbd", "tbc", "-", "--", "–",
                "—", "?", ".", "..",
            ],
        )
    {
        Content::Placeholder
    } else if is_calendar(text) {
        Content::Moment
    } else if (!text.starts_with(char::is_alphabetic) || is_among(text, &["inf", "infinity"]))
        && is_number(text)
    {
        Content::Decimal
    } else if text
        .trim_start_matches(['+', '-', '.', '<', '>', '~'])
        .starts_with(|c: char| c.is_ascii_digit())
    {
        Content::Garbled
    } else {
        Content::Word
    }
}

/// Whether a flag says yes.
pub fn flag(text: &str) -> Option<bool> {
    if is_among(
        text,
        &[
            "1", "1.0", "yes", "y", "true", "x", "✓", "✔", "×", "ja", "wahr", "oui", "vrai",
        ],
    ) {
        Some(true)
    } else if is_among(
        text,
        &[
            "0", "0.0", "no", "n", "false", "nein", "falsch", "non", "faux",
        ],
    ) {
        Some(false)
    } else {
        None
    }
}

/// Whether this is an error value of a spreadsheet, as it is saved in CSV.
pub fn is_error(text: &str) -> bool {
    text.starts_with('#')
        && is_among(
            text,
            &[
                "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!",
                "#CALC!",
            ],
        )
}

pub fn is_year(text: &str) -> bool {
    text.parse()
        .is_ok_and(|year: u32| (1900..=2100).contains(&year))
}

fn is_calendar(text: &str) -> bool {
    const NAMES: [&str; 19] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_name = |part: &str| {
        let starts = |name: &&str| {
            name.get(..part.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(part))
        };
        let stem = part.trim_end_matches(|c: char| c.is_ascii_digit());
        part.len() >= 3 && NAMES.iter().any(starts)
            || stem.len() < part.len() && is_among(stem, &["q", "wk", "week"])
    };
    if text.len() > 32 {
        return false;
    }
    let parts = || {
        text.split([' ', '-', '/', '.', ','])
            .filter(|part| !part.is_empty())
    };
    let is_dated = text.contains(['-', '/'])
        && parts().all(|part| is_digits(part) || part.strip_prefix('W').is_some_and(is_digits))
        && (2..=3).contains(&parts().count())
        && parts().any(is_year);
    is_dated
        || moment(text).is_some()
        || parts().any(is_name) && parts().all(|part| is_name(part) || is_digits(part))
}
