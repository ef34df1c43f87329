//! The sheets of an Excel workbook.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::areas::{Area, Rectangle, cut_out, defined};
use crate::files::input::{MOST_BYTES, open, too_large};
use crate::files::read::catalog::Catalog;
use crate::files::read::cell::number::is_number;
use crate::files::read::report::Log;
use crate::files::read::sheet::{Form, Sheet, Stored, at, trim};
use crate::{Error, Result};

type Workbook = Xlsx<BufReader<File>>;
type Failure = Box<dyn std::error::Error>;

/// Each sheet that holds anything, with its named tables and ranges as sheets of their own.
pub fn sheets(path: &Path, catalog: &Catalog, log: &mut Log) -> Result<Vec<Sheet>> {
    let broken = |cause: Failure| Error::Format {
        path: path.to_owned(),
        line: None,
        cause: format!("this is not a workbook that can be read: {cause}"),
    };
    if unpacked_size(open(path)?).map_err(|error| broken(error.into()))? > MOST_BYTES {
        return Err(too_large(path));
    }
    let package = Package::read(open(path)?).map_err(broken)?;
    let workbook = Xlsx::new(BufReader::new(open(path)?)).map_err(|error| broken(error.into()))?;
    read(path, workbook, &package, catalog, log).map_err(broken)
}

fn read(
    path: &Path,
    mut workbook: Workbook,
    package: &Package,
    catalog: &Catalog,
    log: &mut Log,
) -> Result<Vec<Sheet>, Failure> {
    workbook.load_tables()?;
    let (listed, mut sheets) = (workbook.sheets_metadata().to_vec(), Vec::new());
    // A sheet that is named after a symbol goes before a range that is.
    let has_sheet = |name: &str| {
        listed
            .iter()
            .any(|sheet| catalog.meaning(&sheet.name).symbol == catalog.meaning(name).symbol)
    };
    for listed in listed
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let (name, source) = (
            &listed.name,
            format!("{}, sheet {}", path.display(), listed.name),
        );
        if catalog.hints.skips(name) {
            log.skip(&source, "all of it, as the program asks");
            continue;
        }
        let mut sheet = Sheet::new(&source, name, Form::Free);
        sheet.is_hidden = listed.visible != SheetVisible::Visible;
        read_cells(&mut workbook, &mut sheet, package.is_uncalculated)?;
        spread_merged(&mut workbook, &mut sheet)?;
        let here = workbook.table_names_in_sheet(name);
        let tables = package
            .tables
            .iter()
            .filter(|table| here.contains(&&table.name))
            .cloned();
        let ranges = workbook
            .defined_names()
            .iter()
            .filter(|(range, _)| !has_sheet(range));
        let areas = Vec::from_iter(
            tables.chain(ranges.filter_map(|(range, formula)| defined(range, formula, name))),
        );
        sheets.extend(cut_out(sheet, &areas, catalog, log)?);
    }
    sheets.retain(|sheet| !sheet.cells().is_empty());
    Ok(sheets)
}

/// Cell by cell, as one stray cell in a far corner would make a whole range enormous.
fn read_cells(
    workbook: &mut Workbook,
    sheet: &mut Sheet,
    is_uncalculated: bool,
) -> Result<(), Failure> {
    let mut cells = workbook.worksheet_cells_reader(&sheet.name)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        let lacks_value =
            cell.value == DataRef::Empty || is_uncalculated && cell.value == DataRef::Float(0.0);
        let (text, stored) = match (cell.value, cell.formula.filter(|_| lacks_value)) {
            (_, Some(calamine::XlsxFormulaMetadata::Normal { formula })) => {
                (format!("={formula}"), Stored::Fault)
            }
            (_, Some(_)) => ("=…".into(), Stored::Fault),
            (DataRef::Int(number), _) => (number.to_string(), Stored::Number),
            (DataRef::Float(number), _) => (number.to_string(), Stored::Number),
            (DataRef::Bool(value), _) => (value.to_string(), Stored::Text),
            (DataRef::SharedString(text), _) => (text.to_owned(), Stored::Text),
            (DataRef::String(text) | DataRef::DurationIso(text), _) => (text, Stored::Text),
            (DataRef::DateTimeIso(text), _) => {
                (text.trim_end_matches("T00:00:00").into(), Stored::Text)
            }
            (DataRef::DateTime(moment), _) => (label(&moment), Stored::Text),
            (DataRef::Error(error), _) => (error.to_string(), Stored::Fault),
            (DataRef::Empty, _) => continue,
        };
        sheet.push(cell.pos.0, cell.pos.1, trim(&text), stored)?;
    }
    sheet.sort();
    Ok(())
}

/// A date or time is a label such as `2026-03-01` or `08:30`, never the number that stands behind it.
fn label(moment: &calamine::ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() <= 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as u64;
        let clock = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
        return match seconds % 60 {
            0 => clock,
            second => format!("{clock}:{second:02}"),
        };
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

/// Copies a merged cell to each row that it covers, and a number also to each column. Text that spans
/// columns is a title or an upper heading, which needs no copies.
fn spread_merged(workbook: &mut Workbook, sheet: &mut Sheet) -> Result<(), Failure> {
    let rows = sheet.rows();
    let last_column = sheet
        .cells()
        .iter()
        .map(|cell| cell.column)
        .max()
        .unwrap_or(0);
    // Looking for merged cells reads the sheet again, and a full rectangle has none.
    if rows
        .iter()
        .zip(0..)
        .all(|(row, number)| row[0].row == number && row.len() > last_column as usize)
    {
        return Ok(());
    }
    let mut copies = Vec::new();
    for merged in workbook.merge_cells_by_sheet_name(&sheet.name)? {
        let ((top, left), (bottom, right)) = (merged.start, merged.end);
        let first = rows.partition_point(|row| row[0].row < top);
        let Some(cell) = rows
            .get(first)
            .and_then(|row| at(row, left))
            .filter(|cell| cell.row == top)
        else {
            continue;
        };
        let is_value = rows[first][0].column < left && is_number(sheet.text(cell));
        let right = if is_value {
            right.min(last_column)
        } else {
            left
        };
        let covered = rows[first..]
            .iter()
            .map(|row| row[0].row)
            .take_while(|&row| row <= bottom);
        copies.extend(covered.map(|row| (row, left..=right, cell)));
        if copies.len() > sheet.cells().len() * 16 {
            return Err("its merged cells overlap".into());
        }
    }
    for (row, mut columns, cell) in copies {
        let text = sheet.text(cell).to_owned();
        columns.try_for_each(|column| sheet.push(row, column, &text, cell.stored))?;
    }
    sheet.sort();
    Ok(())
}

/// What calamine does not tell, or only by loading a whole sheet as a rectangle.
#[derive(Default)]
struct Package {
    tables: Vec<Area>,
    /// A library wrote it and asks for it to be calculated. Some store 0 for every formula.
    is_uncalculated: bool,
}

impl Package {
    fn read(file: File) -> Result<Self, Failure> {
        let (mut archive, mut package) = (
            zip::ZipArchive::new(BufReader::new(file))?,
            Package::default(),
        );
        for part in 0..archive.len() {
            let part = archive.by_index(part)?;
            let name = String::from_utf8_lossy(part.name_raw()).into_owned();
            if name.ends_with("/workbook.xml") {
                let [asks] = attributes(part, "calcPr", ["fullCalcOnLoad"])?;
                package.is_uncalculated = asks == "1" || asks == "true";
            } else if name.contains("/tables/") && name.ends_with(".xml") {
                let [name, range, totals] =
                    attributes(part, "table", ["displayName", "ref", "totalsRowCount"])?;
                let has_totals = !matches!(&*totals, "" | "0");
                package
                    .tables
                    .extend(Rectangle::parse(&range).map(|cells| Area {
                        name,
                        cells,
                        is_table: true,
                        has_totals,
                    }));
            }
        }
        Ok(package)
    }
}

/// These attributes of the first such element, each empty where there is none.
fn attributes<const N: usize>(
    xml: impl Read,
    element: &str,
    keys: [&str; N],
) -> Result<[String; N], Failure> {
    let (mut reader, mut buffer) = (
        quick_xml::Reader::from_reader(BufReader::new(xml)),
        Vec::new(),
    );
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == element => {
                let value = |key| Some(tag.try_get_attribute(key).ok()??.value.into_owned());
                return Ok(keys.map(|key| value(key).unwrap_or_default()));
            }
            Event::Eof => return Ok(keys.map(|_| String::new())),
            _ => buffer.clear(),
        }
    }
}

/// Counted up to just past the limit. The sizes that an archive declares may be false.
fn unpacked_size(file: File) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(BufReader::new(file))?;
    (0..archive.len()).try_fold(0, |size, part| {
        Ok(size
            + io::copy(
                &mut archive.by_index(part)?.take(MOST_BYTES + 1 - size),
                &mut io::sink(),
            )?)
    })
}
