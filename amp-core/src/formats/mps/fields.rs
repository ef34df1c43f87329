//! The fields of a data line.

use std::ops::Range;

/// How fields are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// By white space.
    Free,
    /// By position.
    Fixed,
}

/// Where the fields of a fixed line lie.
const POSITIONS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

impl Layout {
    /// Fills `fields` with those that are not blank.
    pub(super) fn split<'a>(self, line: &'a str, fields: &mut Vec<&'a str>) -> Result<(), String> {
        fields.clear();
        if self == Layout::Free {
            fields.extend(line.split_whitespace());
            return Ok(());
        }
        let part = |range: Range<usize>| {
            line.get(range.start.min(line.len())..range.end.min(line.len()))
                .map(str::trim)
        };
        let mut end = 0;
        for position in POSITIONS {
            match (part(end..position.start), part(position.clone())) {
                (Some(""), Some(field)) if field.starts_with('$') && position.start > 4 => {
                    return Ok(());
                }
                (Some(""), Some("")) => {}
                (Some(""), Some(field)) => fields.push(field),
                _ => return Err(misplaced()),
            }
            end = position.end;
        }
        // Cards were numbered from position 73 on.
        (part(end..72) == Some(""))
            .then_some(())
            .ok_or_else(misplaced)
    }
}

fn misplaced() -> String {
    "the fields of fixed MPS must start at positions 2, 5, 15, 25, 40 and 50".into()
}
