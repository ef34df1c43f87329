use std::path::Path;

use serde::{Serialize, Serializer};

use super::tabular::{nested, write_json, write_tables, write_text};
use crate::files::{Json, extension};
use crate::reports::page::{failure_page, solution_page};
use crate::reports::{Output, OutputCell, Section, outputs};
use crate::{Error, Result, Solution};

impl Solution {
    /// Writes the results to a folder of CSV files, or by extension to `.xlsx`, `.json` or `.html`.
    /// Each file is replaced whole or not at all.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "json" => write_json(path, &self.document()),
            "html" | "htm" => write_text(path, &solution_page(self)),
            _ => {
                let facts = [("format", "amp solution 1".into())]
                    .into_iter()
                    .chain(self.facts());
                let summary = Output::listed(
                    "_summary",
                    &["item"],
                    &["value"],
                    facts
                        .map(|(item, value)| vec![item.into(), value])
                        .collect(),
                );
                write_tables(
                    path,
                    [summary].into_iter().chain(outputs(self)).collect(),
                    ".json, .html",
                )
            }
        }
    }

    fn facts(&self) -> Vec<(&'static str, OutputCell)> {
        let problem = self.problem();
        let numbers = [
            ("objective", self.objective()),
            ("rows", problem.rows() as f64),
            ("columns", problem.columns() as f64),
            ("nonzeros", problem.nonzeros() as f64),
        ];
        let numbers = numbers
            .into_iter()
            .chain(self.bound().map(|bound| ("bound", bound)))
            .map(|(item, value)| (item, OutputCell::Number(value)));
        [
            ("model", problem.name().into()),
            ("status", OutputCell::Text(self.status().to_string())),
        ]
        .into_iter()
        .chain(numbers)
        .collect()
    }

    fn document(&self) -> Json {
        let (mut variables, mut equations, mut reports) = (Vec::new(), Vec::new(), Vec::new());
        for output in outputs(self) {
            let (name, section, mut parts) = (output.name.clone(), output.section, nested(output));
            match section {
                Section::Variables => variables.push((name, Json::Map(parts))),
                Section::Equations => equations.push((name, Json::Map(parts))),
                Section::Reports | Section::Other => reports.push((name, parts.remove(0).1)),
            }
        }
        let sections = [
            ("variables", variables),
            ("equations", equations),
            ("reports", reports),
        ]
        .map(|(name, symbols)| (name, Json::Map(symbols)));
        let fields = self
            .facts()
            .into_iter()
            .map(|(item, value)| (item, value.into()))
            .chain(sections);
        Json::document(
            "solution",
            fields.map(|(key, value)| (key.to_owned(), value)),
        )
    }
}

/// In the shape of the JSON file. [`SavedSolution`](crate::files::SavedSolution) reads it back.
impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document().serialize(serializer)
    }
}

impl Error {
    /// Writes the diagnosis, such as that of an infeasible or unbounded model, as an HTML page.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if !matches!(extension(path).as_str(), "html" | "htm") {
            return Err(Error::Invalid(format!(
                "{}: a diagnosis is written as a page, so its name ends in .html",
                path.display()
            )));
        }
        write_text(path, &failure_page(self))
    }
}
