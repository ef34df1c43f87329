//! Delimited text, with whatever separator it was saved.

use std::cell::LazyCell;

use crate::error::LoadError;
use crate::files::FORMULA_STARTS;
use crate::files::read::catalog::{Catalog, Role};
use crate::files::read::cell::number::is_number;
use crate::files::read::sheet::Decimal::{Comma, Point};
use crate::files::read::sheet::{Form, Sheet, Stored, trim};

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// Whether the first line is a heading such as `Data::write` writes. What follows is then separated
/// by commas, whatever its labels hold.
fn has_comma_heading(text: &str, name: &str, catalog: &Catalog) -> bool {
    let first = text.lines().next().unwrap_or_default();
    let is_name = |field: &str| {
        let meaning = catalog.meaning(field);
        meaning.symbol.is_some() || meaning.index.is_some() || meaning.is_value()
    };
    let own = catalog.meaning(name).symbol.map(|id| &catalog.symbols[id]);
    let heads_list = own.is_some_and(|own| {
        own.role != Role::Parameter && matches!(own.dimensions[..], [only] if only.index == first)
    });
    heads_list
        || first.contains(',') && !first.contains(['\t', ';', '|']) && first.split(',').all(is_name)
}

/// A comma comes last, as it also stands in numbers.
fn separator(text: &str, name: &str, catalog: &Catalog) -> u8 {
    if has_comma_heading(text, name, catalog) {
        return b',';
    }
    let sample =
        |separator| Vec::from_iter(reader(text, separator).into_records().flatten().take(100));
    let split =
        |records: &[csv::StringRecord]| records.iter().filter(|record| record.len() > 1).count();
    let by_comma = LazyCell::new(|| sample(b','));
    let fits = |&separator: &u8| {
        let records = sample(separator);
        let has_number = |record: &csv::StringRecord| {
            record.len() > 1 && record.iter().any(|field| is_number(trim(field)))
        };
        let frees_numbers = records.iter().any(has_number);
        // The sign may stand in the labels or notes of a table that commas split evenly.
        let is_in_fields = !frees_numbers
            && split(&records) < by_comma.len()
            && by_comma
                .iter()
                .all(|record| record.len() > 1 && record.len() == by_comma[0].len());
        2 * split(&records) >= records.len() && !is_in_fields
            || frees_numbers && split(&records) > split(&by_comma)
    };
    let is_scalar = catalog
        .valued(name)
        .is_some_and(|id| catalog.symbols[id].is_scalar());
    let is_one_number = is_scalar && text.lines().any(|line| is_number(trim(line)));
    [b'\t', b';', b'|']
        .into_iter()
        .filter(|separator| text.as_bytes().contains(separator))
        .find(fits)
        .unwrap_or(if is_one_number { b'\t' } else { b',' })
}

/// The line and column of a quote that swallows the lines after it. The `csv` crate lets that pass.
fn unclosed_quote(text: &str, separator: u8) -> Option<(usize, usize)> {
    let (bytes, mut from) = (text.as_bytes(), 0);
    let ends_field =
        |byte: Option<&u8>| byte.is_none_or(|&byte| byte == separator || byte == b'\n');
    while let Some(open) = text[from..].find('"').map(|at| from + at) {
        from = open + 1;
        if !ends_field(bytes[..open].last()) {
            continue;
        }
        let is_closed = loop {
            let Some(at) = text[from..].find('"') else {
                break false;
            };
            from += at + 1;
            if bytes.get(from) != Some(&b'"') {
                let next = bytes[from..].iter().find(|&&byte| byte != b' ');
                break ends_field(next) || !text[open..from].contains('\n');
            }
            from += 1;
        };
        if !is_closed {
            let line = text[..open].rsplit('\n').next().unwrap_or_default();
            let column = reader(line, separator)
                .into_records()
                .flatten()
                .next()
                .map_or(1, |record| record.len());
            return Some((text[..open].matches('\n').count() + 1, column));
        }
    }
    None
}

pub fn sheet(
    text: &str,
    source: &str,
    name: &str,
    catalog: &Catalog,
    errors: &mut LoadError,
) -> Option<Sheet> {
    // Excel's hint on the first line.
    let (separator, text) = match text.trim_start_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, ..] => {
            (*separator, &text[text.find('\n').unwrap_or(text.len())..])
        }
        _ => (separator(text, name, catalog), text),
    };
    if let Some(place) = unclosed_quote(text, separator) {
        errors.add(source, Some(place), || {
            "a quote opens here and is never closed. Close it, or take it out".into()
        });
        return None;
    }
    let mut sheet = Sheet::new(source, name, Form::Free);
    sheet.counts_lines = true;
    sheet.usual = match separator {
        b',' => [Some(Point), Some(Point)],
        b';' => [None, Some(Comma)],
        _ => sheet.usual,
    };
    let read = read_cells(text, separator, &mut sheet);
    read.map_err(|cause| errors.add(source, None, || cause))
        .ok()
        .map(|()| sheet)
}

fn read_cells(text: &str, separator: u8, sheet: &mut Sheet) -> Result<(), String> {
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
            sheet.push(row, column, unwrapped(field), Stored::Text)?;
        }
    }
    Ok(())
}

/// A field without the quotes that follow a space, and without what kept a spreadsheet from running it.
fn unwrapped(field: &str) -> &str {
    if matches!(field.as_bytes(), [first, .., last] if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric())
    {
        return field;
    }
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
