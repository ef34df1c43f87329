//! Delimited text, in whatever encoding and with whatever separator it was saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::sheet::Decimal::{Comma, Point};
use super::sheet::{MOST_BYTES, Sheet, trim};
use crate::error::io_error;
use crate::{Error, Result};

/// A spreadsheet runs a cell that starts with one of these, so such a label is written after a `'`.
pub(crate) const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(super) fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(io_error(path))?;
    if file.metadata().map_err(io_error(path))?.len() > MOST_BYTES {
        return Err(too_large(path));
    }
    Ok(file)
}

pub(super) fn too_large(path: &Path) -> Error {
    Error::Format {
        path: path.to_owned(),
        line: None,
        cause:
            "it holds over 1 GiB, the limit for a data file. Give such data through `set` or `fill`"
                .into(),
    }
}

pub(crate) fn text_of(path: &Path) -> Result<String> {
    decode(open(path)?, path)
}

/// The text, with `\n` for every kind of line end.
pub(super) fn decode(reader: impl Read, path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    reader
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(io_error(path))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(too_large(path));
    }
    crate::text::decode(bytes).ok_or_else(|| Error::Format {
        path: path.to_owned(),
        line: None,
        cause: "it is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8".into(),
    })
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// A comma comes last, as it also stands in numbers.
fn separator(text: &str, is_scalar: bool) -> u8 {
    let splits_most_rows = |&separator: &u8| {
        let widths: Vec<usize> = reader(text, separator)
            .into_records()
            .flatten()
            .take(100)
            .map(|record| record.len())
            .collect();
        2 * widths.iter().filter(|&&width| width > 1).count() >= widths.len()
    };
    let is_one_number = is_scalar
        && text
            .lines()
            .any(|line| super::number::is_number(trim(line)));
    [b'\t', b';', b'|']
        .into_iter()
        .find(splits_most_rows)
        .unwrap_or(if is_one_number { b'\t' } else { b',' })
}

pub(super) fn sheet(text: &str, source: String, is_scalar: bool) -> Result<Sheet, String> {
    // Excel's hint on the first line.
    let (separator, text) = match text.trim_start_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, ..] => {
            (*separator, &text[text.find('\n').unwrap_or(text.len())..])
        }
        _ => (separator(text, is_scalar), text),
    };
    let mut sheet = Sheet::new(source);
    sheet.usual = match separator {
        b',' => [Some(Point), Some(Point)],
        b';' => [None, Some(Comma)],
        _ => sheet.usual,
    };
    let (mut reader, mut record) = (reader(text, separator), csv::StringRecord::new());
    while reader
        .read_record(&mut record)
        .map_err(|error| error.to_string())?
    {
        // A record's position is from before the blank lines that were skipped to reach it.
        let (byte, line) = record.position().map_or((0, 1), |position| {
            (position.byte() as usize, position.line())
        });
        let row = (line - 1) as u32
            + text.as_bytes()[byte..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count() as u32;
        for (column, field) in (0..).zip(&record) {
            sheet.push(row, column, unwrapped(field), false)?;
        }
    }
    Ok(sheet)
}

/// A field without the quotes that follow a space, and without what kept a spreadsheet from running it.
fn unwrapped(field: &str) -> &str {
    let text = trim(field);
    let quoted = text
        .strip_prefix("=\"")
        .or_else(|| text.strip_prefix('"').filter(|_| !field.starts_with('"')));
    match quoted.and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => trim(inner),
        None => text
            .strip_prefix('\'')
            .filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS))
            .unwrap_or(text),
    }
}
