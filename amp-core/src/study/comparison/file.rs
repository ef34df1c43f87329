//! A comparison to and from files.

use std::path::Path;

use super::{Comparison, Scenario};
use crate::files::write::{write_csv, write_json, write_tables, write_text};
use crate::files::{Json, extension};
use crate::{Error, Result};

impl Comparison {
    /// Writes the table by extension: `.csv`, `.xlsx`, `.html`, or `.json`, which can be read again.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "csv" => write_csv(path, self.output()),
            "html" | "htm" => write_text(path, &self.page()),
            "json" => {
                let fields = [
                    ("model", self.model.as_str().into()),
                    ("total", Json::Number(self.total as f64)),
                    (
                        "scenarios",
                        Json::List(self.scenarios.iter().map(Scenario::to_json).collect()),
                    ),
                ];
                write_json(
                    path,
                    &Json::document(
                        "comparison",
                        fields.map(|(key, value)| (key.to_owned(), value)),
                    ),
                )
            }
            _ => write_tables(path, vec![self.output()], ".csv, .json, .html"),
        }
    }

    /// Reads a comparison that was written as JSON.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (path, document) = (path.as_ref(), Json::read(path.as_ref())?);
        let parse = || {
            let scenarios = document
                .get("scenarios")?
                .items()
                .iter()
                .map(Scenario::from_json)
                .collect::<Option<_>>()?;
            Some(Comparison {
                model: document.get("model")?.text()?.to_owned(),
                total: document.get("total")?.number()? as usize,
                scenarios,
            })
        };
        let parsed = document
            .check_format("comparison")
            .and_then(|()| parse().ok_or_else(|| "it is not a comparison of scenarios".into()));
        parsed.map_err(|cause| Error::Format {
            path: path.to_owned(),
            line: None,
            cause,
        })
    }
}

impl Scenario {
    fn to_json(&self) -> Json {
        let numbers = |items: &[(String, f64)]| {
            Json::Map(
                items
                    .iter()
                    .map(|(name, value)| (name.clone(), Json::Number(*value)))
                    .collect(),
            )
        };
        let error = self.error.clone().map_or(Json::Null, Json::Text);
        Json::map([
            ("number", Json::Number(self.number as f64)),
            ("name", self.name.as_str().into()),
            ("status", self.status.as_str().into()),
            ("error", error),
            ("settings", numbers(&self.settings)),
            ("values", numbers(&self.values)),
        ])
    }

    fn from_json(json: &Json) -> Option<Scenario> {
        let text = |key: &str| json.get(key)?.text().map(String::from);
        let numbers = |key: &str| {
            json.get(key)?
                .fields()
                .iter()
                .map(|(name, value)| Some((name.clone(), value.number()?)))
                .collect::<Option<Vec<_>>>()
        };
        Some(Scenario {
            number: json.get("number")?.number()? as usize,
            name: text("name")?,
            status: text("status")?,
            error: text("error"),
            settings: numbers("settings")?,
            values: numbers("values")?,
        })
    }
}
