//! Outputs as CSV files or the sheets of a workbook. Every file is replaced whole or not at all.

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

use crate::error::io_error;
use crate::files::{FORMULA_STARTS, Json, extension};
use crate::reports::{Output, OutputCell};
use crate::system::replace_file;
use crate::{Error, Result};

/// A workbook if the path says so, else a folder of CSV files. `others` names the caller's other formats.
pub(crate) fn write_tables(path: &Path, outputs: Vec<Output<'_>>, others: &str) -> Result<()> {
    match extension(path).as_str() {
        #[cfg(feature = "xlsx")]
        "xlsx" => return write_workbook(path, outputs),
        #[cfg(not(feature = "xlsx"))]
        "xlsx" => return Err(crate::files::needs_xlsx(path)),
        // `run-0.5` names a folder, and `run.xls` a format that is not written.
        other if !path.is_dir() && other.starts_with(char::is_alphabetic) => {
            return Err(Error::Invalid(format!(
                "{}: `.{other}` is not written here. Name a folder, which gets a CSV file for each symbol, or a file that ends in {others} or .xlsx",
                path.display()
            )));
        }
        _ => std::fs::create_dir_all(path).map_err(io_error(path))?,
    }
    let mut taken = HashSet::new();
    outputs.into_iter().try_for_each(|output| {
        write_csv(
            &path.join(format!("{}.csv", distinct(&output.name, 200, &mut taken))),
            output,
        )
    })
}

/// Some file systems, and every workbook, take names that differ in letter case for the same.
fn distinct(name: &str, longest: usize, taken: &mut HashSet<String>) -> String {
    let cut = |length: usize| name.chars().take(length).collect::<String>();
    let candidates = [cut(longest)]
        .into_iter()
        .chain((2..).map(|copy| format!("{}-{copy}", cut(longest - 5))));
    candidates
        .into_iter()
        .find(|name| taken.insert(name.to_lowercase()))
        .unwrap_or_default()
}

/// A label as a field. Whatever a reader could take for the separator is quoted, which the `csv`
/// crate does only for the separator in use.
fn field(text: &str) -> String {
    let is_formula =
        text.trim_start_matches('\'').starts_with(FORMULA_STARTS) && text.parse::<i64>().is_err();
    let guard = if is_formula { "'" } else { "" };
    if text.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

pub(crate) fn write_csv(path: &Path, output: Output<'_>) -> Result<()> {
    replace_file(path, |file| {
        let mut line = |fields: Vec<String>| match fields.join(",") {
            // An empty line would be no row.
            line if line.is_empty() => writeln!(file, "\"\""),
            line => writeln!(file, "{line}"),
        };
        line(output.heading().map(field).collect())?;
        for row in output.rows {
            let fields = row.iter().map(|cell| match cell {
                OutputCell::Blank => String::new(),
                OutputCell::Text(label) => field(label),
                OutputCell::Number(value)
                    if *value != 0.0 && !(1e-5..1e16).contains(&value.abs()) =>
                {
                    format!("{value:e}")
                }
                OutputCell::Number(value) => (value + 0.0).to_string(),
            });
            line(fields.collect())?;
        }
        Ok(())
    })
}

pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    replace_file(path, |file| file.write_all(text.as_bytes()))
}

pub(crate) fn write_json(path: &Path, document: &Json) -> Result<()> {
    replace_file(path, |file| {
        serde_json::to_writer_pretty(&mut *file, document)?;
        writeln!(file)
    })
}

#[cfg(feature = "xlsx")]
fn write_workbook(path: &Path, outputs: Vec<Output<'_>>) -> Result<()> {
    use rust_xlsxwriter::{Format, Workbook, XlsxError};

    const MOST_ROWS: usize = (1 << 20) - 1;
    if let Some(long) = outputs.iter().find(|output| output.len > MOST_ROWS) {
        return Err(Error::Unsupported(format!(
            "`{}` has {} entries and a sheet holds {MOST_ROWS}. Write CSV files or JSON",
            long.name, long.len
        )));
    }
    let bytes = || -> Result<Vec<u8>, XlsxError> {
        let (mut workbook, bold, mut taken) =
            (Workbook::new(), Format::new().set_bold(), HashSet::new());
        for output in outputs {
            // Excel keeps the name `History` for itself. The reader overlooks the underscore.
            let suffix = if output.name.eq_ignore_ascii_case("history") {
                "_"
            } else {
                ""
            };
            let name = distinct(&format!("{}{suffix}", output.name), 31, &mut taken);
            let sheet = workbook.add_worksheet().set_name(name)?;
            for (column, heading) in (0..).zip(output.heading()) {
                sheet
                    .write_string_with_format(0, column, heading, &bold)?
                    .set_column_width(column, 16)?;
            }
            sheet.set_freeze_panes(1, 0)?;
            for (row, cells) in (1..).zip(output.rows) {
                for (column, cell) in (0..).zip(cells) {
                    match cell {
                        OutputCell::Blank => continue,
                        OutputCell::Text(text) => sheet.write_string(row, column, text)?,
                        OutputCell::Number(value) if value.is_finite() => {
                            sheet.write_number(row, column, value)?
                        }
                        OutputCell::Number(value) => {
                            sheet.write_string(row, column, value.to_string())?
                        }
                    };
                }
            }
        }
        workbook.save_to_buffer()
    };
    let bytes = bytes().map_err(|error| io_error(path)(std::io::Error::other(error)))?;
    replace_file(path, |file| file.write_all(&bytes))
}

impl From<OutputCell> for Json {
    fn from(cell: OutputCell) -> Self {
        match cell {
            OutputCell::Blank => Json::Null,
            OutputCell::Text(text) => Json::Text(text),
            OutputCell::Number(value) => Json::Number(value),
        }
    }
}

/// Maps nested by label, one for each of the output's parts. The rows come in the order of their keys.
pub(super) fn nested(output: Output<'_>) -> Vec<(String, Json)> {
    let mut parts: Vec<_> = output
        .parts
        .into_iter()
        .map(|part| (part, Json::Map(Vec::new())))
        .collect();
    for mut row in output.rows {
        for ((_, root), value) in parts.iter_mut().zip(row.split_off(output.labels.len())) {
            *row.iter().fold(root, inner) = value.into();
        }
    }
    parts
}

fn inner<'a>(outer: &'a mut Json, label: &OutputCell) -> &'a mut Json {
    match (outer, label) {
        (Json::Map(fields), OutputCell::Text(label)) => {
            if fields.last().is_none_or(|(last, _)| last != label) {
                fields.push((label.clone(), Json::Map(Vec::new())));
            }
            let last = fields.len() - 1;
            &mut fields[last].1
        }
        (other, _) => other,
    }
}
