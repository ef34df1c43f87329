//! The ways to ask for a load.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, Serialize};

use super::catalog::{Catalog, Role};
use super::hints::{Hints, TableLayout};
use super::load::{load, load_one};
use super::report::{LoadReport, Log};
use super::sheet::Form;
use super::source::document::Document;
use super::source::{csv, path};
use crate::data::{Dimensions, Field, Input, Space, Subset, Table};
use crate::files::serializer::to_json;
use crate::files::{Json, input};
use crate::{Model, Result};

/// Loads a model's data from any number of files and lists of records, and says what it read.
///
/// ```
/// # amp_core::model! { mod shop; set product; param price(product); report most = smax(product, price(product)); }
/// # fn main() -> amp_core::Result<()> {
/// use amp_core::files::Loader;
///
/// let prices = [("tea", 2.5), ("coffee", 4.0)];
/// let (data, report) = Loader::new().records("price", prices).load::<shop::Data>()?;
/// assert_eq!(data.price["coffee"], 4.0);
/// println!("{report}");
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    sources: Vec<Origin>,
    hints: Hints,
}

#[derive(Clone, Debug)]
enum Origin {
    Path(PathBuf),
    Document(Json),
    Records(String, Result<Json, String>),
}

impl Loader {
    /// A loader with no sources.
    pub fn new() -> Self {
        Loader::default()
    }

    /// Adds a CSV file or a folder of them, an `.xlsx` workbook or a `.json` file.
    pub fn path(mut self, path: impl AsRef<Path>) -> Self {
        self.sources.push(Origin::Path(path.as_ref().to_owned()));
        self
    }

    /// Adds a table with a row for each record and a column for each field. The name counts as a file's does.
    pub fn records(mut self, name: &str, records: impl IntoIterator<Item: Serialize>) -> Self {
        let record = |(record, number)| {
            to_json(&record).map_err(|error| format!("record {number}: {error}"))
        };
        let records = records
            .into_iter()
            .zip(1u64..)
            .map(record)
            .collect::<Result<_, _>>();
        self.sources
            .push(Origin::Records(name.to_owned(), records.map(Json::List)));
        self
    }

    /// Takes a heading, or the name of a file or sheet, for one of the model's symbols or indices.
    pub fn rename(mut self, in_data: &str, in_model: &str) -> Self {
        self.hints
            .renamed
            .push((in_data.to_owned(), in_model.to_owned()));
        self
    }

    /// Leaves out each file, sheet, column or row with this name.
    pub fn skip(mut self, name: &str) -> Self {
        self.hints.skipped.push(name.to_owned());
        self
    }

    /// States the layout of a symbol's table.
    pub fn layout(mut self, symbol: &str, layout: TableLayout) -> Self {
        self.hints.layouts.push((symbol.to_owned(), layout));
        self
    }

    /// Reads all the sources together. A symbol that none gives keeps the data that are written in the model.
    pub fn load<M: Model>(&self) -> Result<(M, LoadReport)> {
        let schema = M::program().schema;
        let catalog = &Catalog::new(schema, self.hints.clone())?;
        let (mut sheets, mut log) = (Vec::new(), Log::default());
        for origin in &self.sources {
            let mut document = Document {
                catalog,
                sheets: &mut sheets,
                log: &mut log,
            };
            match origin {
                Origin::Path(path) => path::add(path, catalog, &mut sheets, &mut log)?,
                Origin::Document(json) => document.add("the data", "data", json),
                Origin::Records(name, Ok(records)) => document.table(
                    &format!("the records `{name}`"),
                    name,
                    records,
                    Form::Nested,
                ),
                Origin::Records(name, Err(cause)) => {
                    log.errors
                        .add(&format!("the records `{name}`"), None, || cause.clone())
                }
            }
        }
        let name = match &self.sources[..] {
            [Origin::Path(path)] => path.display().to_string(),
            _ => "the data".into(),
        };
        let (mut inputs, report) = load(schema, catalog, &sheets, &name, log)?;
        Ok((M::from_inputs(&mut inputs), report))
    }
}

/// A model's data from the application's own records: a field for each index, and one for each
/// parameter or subset. For several lists of records, use a [`Loader`].
pub fn from_records<M: Model>(records: impl IntoIterator<Item: Serialize>) -> Result<M> {
    Ok(Loader::new().records("records", records).load()?.0)
}

/// A model's data from a CSV file or a folder of them, a workbook or a JSON file.
pub fn read<M: Model>(path: &Path) -> Result<M> {
    Ok(Loader::new().path(path).load()?.0)
}

/// A model's data from any self-describing serde format.
pub fn deserialize<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<M, D::Error> {
    let sources = vec![Origin::Document(Json::deserialize(deserializer)?)];
    let loaded = Loader {
        sources,
        ..Loader::new()
    }
    .load();
    loaded
        .map(|(data, _)| data)
        .map_err(serde::de::Error::custom)
}

/// A field with the entries of CSV text in place of its own.
fn replaced<F: Field>(field: &F, space: &Space, role: Role, reader: impl Read) -> Result<F> {
    let (name, catalog, mut log) = (
        space.symbol.name,
        Catalog::of_space(space, role),
        Log::default(),
    );
    let (source, mut input): (_, Input) = (format!("the data for `{name}`"), field.to_input());
    let text = input::decode(reader, Path::new(&source))?;
    match csv::sheet(&text, &source, name, &catalog, &mut log.errors) {
        Some(sheet) => load_one(&mut input, &catalog, sheet, log)?,
        None => log.errors.into_result()?,
    }
    Ok(F::from_input(input))
}

impl<D: Dimensions> Table<D> {
    /// Replaces the entries by those of CSV text, in long form or as a grid. On an error the table is as it was.
    pub fn read(&mut self, reader: impl Read) -> Result<()> {
        replaced(self, &self.raw.space, Role::Parameter, reader).map(|table| *self = table)
    }
}

impl<D: Dimensions> Subset<D> {
    /// Replaces the members by those of CSV text, listed or flagged. On an error the set is as it was.
    pub fn read(&mut self, reader: impl Read) -> Result<()> {
        replaced(self, &self.raw.space, Role::Subset, reader).map(|subset| *self = subset)
    }
}
