//! The places that data come from, and which symbol each file, sheet or key is for.

use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Deserializer};

use super::names::{nearest, plain};
use super::sheet::Sheet;
use super::{csv, document, load};
use crate::data::{Dimensions, Inputs, Kind, Schema, Subset, Symbol, Table};
use crate::error::LoadError;
use crate::error::io_error;
use crate::files::json::FORMAT_KEY;
use crate::files::{Json, extension};
use crate::{Error, Model, Result};

/// A model's data from a folder of CSV files, a workbook or a JSON file.
pub fn read<M: Model>(path: &Path) -> Result<M> {
    Ok(M::from_inputs(&mut read_inputs(M::program().schema, path)?))
}

/// A model's data from any self-describing serde format.
pub fn deserialize<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<M, D::Error> {
    let mut sources = Sources::new(M::program().schema, "the data".into());
    sources.add_document(&Json::deserialize(deserializer)?);
    sources
        .load()
        .map(|mut inputs| M::from_inputs(&mut inputs))
        .map_err(serde::de::Error::custom)
}

fn read_inputs(schema: &'static Schema, path: &Path) -> Result<Inputs> {
    let mut sources = Sources::new(schema, path.display().to_string());
    match extension(path).as_str() {
        _ if path.is_dir() => sources.add_folder(path)?,
        "json" => sources.add_document(&Json::read(path)?),
        #[cfg(feature = "xlsx")]
        "xlsx" | "xlsm" => {
            for (name, sheet) in super::workbook::sheets(path)? {
                if sources.symbol(&name).is_some() || !super::names::is_for_people(&name) {
                    sources.add(&name, sheet.source.clone(), |_, _| Ok(sheet));
                }
            }
        }
        #[cfg(not(feature = "xlsx"))]
        "xlsx" | "xlsm" => return Err(crate::files::needs_xlsx(path)),
        _ => {
            path.metadata().map_err(io_error(path))?;
            return Err(Error::Invalid(format!(
                "{}: data are read from a folder of CSV files named after the symbols, from an .xlsx workbook or from a .json file",
                path.display()
            )));
        }
    }
    sources.load()
}

struct Sources {
    schema: &'static Schema,
    name: String,
    sheets: Vec<Option<Sheet>>,
    errors: LoadError,
}

fn is_input(symbol: &Symbol) -> bool {
    matches!(
        symbol.kind,
        Kind::ListedSet(_) | Kind::RangeSet(..) | Kind::OpenSet | Kind::Subset(_) | Kind::Input(..)
    )
}

impl Sources {
    fn new(schema: &'static Schema, name: String) -> Self {
        Sources {
            schema,
            name,
            sheets: schema.symbols.iter().map(|_| None).collect(),
            errors: LoadError::default(),
        }
    }

    fn load(self) -> Result<Inputs> {
        load::load(self.schema, &self.sheets, &self.name, self.errors)
    }

    fn symbol(&self, name: &str) -> Option<usize> {
        let symbols = self.schema.symbols;
        let only = |fits: &dyn Fn(&str) -> bool| match Vec::from_iter(
            (0..symbols.len()).filter(|&id| fits(symbols[id].name)),
        )[..]
        {
            [id] => Some(id),
            _ => None,
        };
        // A sheet's name is cut at 31 characters.
        only(&|known| known == name)
            .or_else(|| only(&|known| plain(known) == plain(name)))
            .or_else(|| only(&|known| name.chars().count() == 31 && known.starts_with(name)))
    }

    fn add(
        &mut self,
        name: &str,
        source: String,
        sheet: impl FnOnce(String, &Symbol) -> Result<Sheet, String>,
    ) {
        let symbols = self.schema.symbols;
        let added = match self.symbol(name) {
            None => {
                let inputs = symbols
                    .iter()
                    .filter(|symbol| is_input(symbol))
                    .map(|symbol| symbol.name);
                let remedy = nearest(name, inputs.clone()).map_or_else(
                    || format!("its inputs are {}", Vec::from_iter(inputs).join(", ")),
                    |nearest| format!("did you mean `{nearest}`?"),
                );
                Err(format!(
                    "`{name}` matches no symbol of the model `{}`; {remedy}",
                    self.schema.name
                ))
            }
            Some(id) if !is_input(&symbols[id]) => Err(format!(
                "`{}` is worked out by the model, so it takes no data",
                symbols[id].name
            )),
            Some(id) => match &self.sheets[id] {
                Some(first) => Err(format!(
                    "`{}` is given twice, here and in {}. Keep one",
                    symbols[id].name, first.source
                )),
                None => {
                    sheet(source.clone(), &symbols[id]).map(|sheet| self.sheets[id] = Some(sheet))
                }
            },
        };
        if let Err(message) = added {
            self.errors.add(&source, None, || message);
        }
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let mut paths = std::fs::read_dir(folder)
            .and_then(|files| {
                files
                    .map(|file| Ok(file?.path()))
                    .collect::<std::io::Result<Vec<_>>>()
            })
            .map_err(io_error(folder))?;
        paths.sort();
        let mut is_empty = true;
        for path in paths.iter().filter(|path| path.is_file()) {
            let (name, source) = (
                path.file_stem().unwrap_or_default().to_string_lossy(),
                path.display().to_string(),
            );
            let is_for_symbol = self
                .symbol(&name)
                .is_some_and(|id| is_input(&self.schema.symbols[id]));
            match extension(path).as_str() {
                // Hidden files, and those with which editors lock others.
                _ if name.starts_with(['.', '~']) => continue,
                "csv" | "tsv" => {}
                "txt" if is_for_symbol => {}
                _ if is_for_symbol && !paths.contains(&path.with_extension("csv")) => {
                    self.errors.add(&source, None, || {
                        "in a folder only CSV files are read. Save it as one".into()
                    });
                    continue;
                }
                _ => continue,
            }
            is_empty = false;
            self.add(&name, source, |source, symbol| {
                let text = csv::text_of(path).map_err(|error| match error {
                    Error::Format { cause, .. } => cause,
                    other => other.to_string(),
                })?;
                csv::sheet(
                    &text,
                    source,
                    matches!(symbol.kind, Kind::Input(..)) && symbol.sets.is_empty(),
                )
            });
        }
        if is_empty {
            self.errors
                .add(&self.name, None, || "this folder holds no CSV files".into());
        }
        Ok(())
    }

    fn add_document(&mut self, document: &Json) {
        let checked = if let Json::Map(_) = document {
            document.check_format("data")
        } else {
            Err("expected a map from the model's symbols to their data".into())
        };
        if let Err(message) = checked {
            return self.errors.add(&self.name, None, || message);
        }
        for (name, value) in document
            .fields()
            .iter()
            .filter(|(name, _)| name != FORMAT_KEY)
        {
            self.add(name, format!("{}, `{name}`", self.name), |source, _| {
                document::sheet(value, source)
            });
        }
    }
}

/// Makes something of the sheet that a reader holds, or fails with all its mistakes.
fn from_reader<T>(
    reader: impl Read,
    symbol: &Symbol,
    make: impl FnOnce(&Sheet, &mut LoadError) -> T,
) -> Result<T> {
    let (source, mut errors) = (
        format!("the data for `{}`", symbol.name),
        LoadError::default(),
    );
    let text = csv::decode(reader, Path::new(&source))?;
    let sheet = csv::sheet(&text, source.clone(), false).map_err(|cause| Error::Format {
        path: source.into(),
        line: None,
        cause,
    })?;
    let made = make(&sheet, &mut errors);
    errors.into_result().map(|()| made)
}

impl<D: Dimensions> Table<D> {
    /// Replaces the entries by those of CSV text, in long form or as a grid. On an error the table is as it was.
    pub fn read(&mut self, reader: impl Read) -> Result<()> {
        let space = &self.raw.space;
        self.raw = from_reader(reader, space.symbol, |sheet, errors| {
            load::table(
                self.raw.emptied(),
                sheet,
                &load::entries(space, sheet, true, errors),
                errors,
            )
        })?;
        Ok(())
    }
}

impl<D: Dimensions> Subset<D> {
    /// Replaces the members by those of CSV text, one to a row. On an error the set is as it was.
    pub fn read(&mut self, reader: impl Read) -> Result<()> {
        let space = &self.raw.space;
        self.raw = from_reader(reader, space.symbol, |sheet, errors| {
            load::subset(
                space.clone(),
                sheet,
                &load::entries(space, sheet, false, errors),
                errors,
            )
        })?;
        Ok(())
    }
}
