//! The sheets in a file or folder.

use std::path::Path;

use super::csv;
use super::document::Document;
use crate::error::io_error;
use crate::files::input::text_of;
use crate::files::read::catalog::Catalog;
use crate::files::read::report::Log;
use crate::files::read::sheet::Sheet;
use crate::files::{Json, extension};
use crate::{Error, Result};

fn names(path: &Path) -> (String, String) {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    (path.display().to_string(), name.into_owned())
}

pub fn add(path: &Path, catalog: &Catalog, sheets: &mut Vec<Sheet>, log: &mut Log) -> Result<()> {
    let (source, name) = names(path);
    match extension(path).as_str() {
        _ if path.is_dir() => add_folder(path, catalog, sheets, log)?,
        "json" => Document {
            catalog,
            sheets,
            log,
        }
        .add(&source, &name, &Json::read(path)?),
        "csv" | "tsv" | "txt" => sheets.extend(csv::sheet(
            &text_of(path)?,
            &source,
            &name,
            catalog,
            &mut log.errors,
        )),
        #[cfg(feature = "xlsx")]
        "xlsx" | "xlsm" => sheets.extend(super::workbook::sheets(path, catalog, log)?),
        #[cfg(not(feature = "xlsx"))]
        "xlsx" | "xlsm" => return Err(crate::files::needs_xlsx(path)),
        _ => {
            path.metadata().map_err(io_error(path))?;
            return Err(Error::Invalid(format!(
                "{source}: data are read from a .csv file or a folder of them, from an .xlsx workbook or from a .json file"
            )));
        }
    }
    Ok(())
}

fn add_folder(
    folder: &Path,
    catalog: &Catalog,
    sheets: &mut Vec<Sheet>,
    log: &mut Log,
) -> Result<()> {
    let files = std::fs::read_dir(folder).map_err(io_error(folder))?;
    let paths: std::io::Result<Vec<_>> = files.map(|file| Ok(file?.path())).collect();
    let (mut paths, mut is_empty) = (paths.map_err(io_error(folder))?, true);
    paths.sort();
    for path in paths.iter().filter(|path| path.is_file()) {
        let (source, name) = names(path);
        let meaning = catalog.meaning(&name);
        let is_for_symbol = meaning.is_exact
            && meaning
                .symbol
                .is_some_and(|id| catalog.symbols[id].role.is_input());
        match extension(path).as_str() {
            // Hidden files, and those with which editors lock others.
            _ if name.starts_with(['.', '~']) => {}
            _ if catalog.hints.skips(&name) => log.skip(&source, "all of it, as the program asks"),
            kind if matches!(kind, "csv" | "tsv") || kind == "txt" && is_for_symbol => {
                is_empty = false;
                match text_of(path) {
                    Ok(text) => {
                        sheets.extend(csv::sheet(&text, &source, &name, catalog, &mut log.errors))
                    }
                    Err(Error::Format {
                        line: Some(line),
                        cause,
                        ..
                    }) => log
                        .errors
                        .add(&source, None, || format!("line {line}: {cause}")),
                    Err(Error::Format { cause, .. }) => log.errors.add(&source, None, || cause),
                    Err(other) => log.errors.add(&source, None, || other.to_string()),
                }
            }
            _ if is_for_symbol && !paths.contains(&path.with_extension("csv")) => {
                log.errors.add(&source, None, || {
                    "in a folder only CSV files are read. Save it as one".into()
                });
            }
            _ => log.skip(&source, "all of it, as it is not a CSV file"),
        }
    }
    if is_empty {
        log.errors.add(&names(folder).0, None, || {
            "this folder holds no CSV files".into()
        });
    }
    Ok(())
}
