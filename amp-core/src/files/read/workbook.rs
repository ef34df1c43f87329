//! The sheets of an Excel workbook.

use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx};

use super::csv::{open, too_large};
use super::sheet::{MOST_BYTES, Sheet, trim};
use crate::{Error, Result};

/// Each sheet that holds anything, with its name.
pub(super) fn sheets(path: &Path) -> Result<Vec<(String, Sheet)>> {
    let broken = |cause: String| Error::Format {
        path: path.to_owned(),
        line: None,
        cause: format!("this is not a workbook that can be read: {cause}"),
    };
    if unpacked_size(open(path)?).map_err(|error| broken(error.to_string()))? > MOST_BYTES {
        return Err(too_large(path));
    }
    let mut workbook =
        Xlsx::new(BufReader::new(open(path)?)).map_err(|error| broken(error.to_string()))?;
    let worksheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in names {
        let mut sheet = Sheet::new(format!("{}, sheet {name}", path.display()));
        // Cell by cell, as one stray cell in a far corner would make a whole range enormous.
        let mut cells = workbook
            .worksheet_cells_reader(&name)
            .map_err(|error| broken(error.to_string()))?;
        while let Some(cell) = cells
            .next_cell()
            .map_err(|error| broken(error.to_string()))?
        {
            let (row, column) = cell.get_position();
            let (text, typed) = match cell.get_value() {
                DataRef::Int(number) => (number.to_string(), true),
                DataRef::Float(number) => (number.to_string(), true),
                DataRef::Bool(value) => (value.to_string(), false),
                DataRef::SharedString(text) => ((*text).to_owned(), false),
                DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                    (text.clone(), false)
                }
                DataRef::DateTime(moment) => (date(moment), false),
                DataRef::Error(error) => (error.to_string(), false),
                DataRef::Empty => continue,
            };
            sheet
                .push(row, column, trim(&text), typed)
                .map_err(broken)?;
        }
        if !sheet.is_empty() {
            sheets.push((name, sheet));
        }
    }
    Ok(sheets)
}

/// A date is a label such as `2026-03-01`, never the number that stands behind it.
fn date(moment: &calamine::ExcelDateTime) -> String {
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

/// Counted up to just past the limit. The sizes that an archive declares may be false.
fn unpacked_size(file: std::fs::File) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(BufReader::new(file))?;
    (0..archive.len()).try_fold(0, |size, part| {
        Ok(size
            + io::copy(
                &mut archive.by_index(part)?.take(MOST_BYTES + 1 - size),
                &mut io::sink(),
            )?)
    })
}
