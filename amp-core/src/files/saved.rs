use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Json;
use crate::{Error, Result};

/// A solution that was saved as JSON, or through serde. It needs neither the model nor its data.
#[derive(Clone, Debug, PartialEq)]
pub struct SavedSolution {
    document: Json,
    objective: f64,
}

impl SavedSolution {
    /// Reads what `solution.write("….json")` wrote.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::new(Json::read(path)?).map_err(|cause| Error::Format {
            path: path.to_owned(),
            line: None,
            cause,
        })
    }

    fn new(document: Json) -> Result<Self, String> {
        document.check_format("solution")?;
        let objective = document
            .get("objective")
            .and_then(Json::number)
            .ok_or("it has no objective, so it is not a saved solution")?;
        Ok(SavedSolution {
            document,
            objective,
        })
    }

    /// The value of the objective.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The status in words, such as `optimal`.
    pub fn status(&self) -> &str {
        self.document
            .get("status")
            .and_then(Json::text)
            .unwrap_or_default()
    }

    /// One entry of a table such as `ship.level`, `available.marginal` or a report's name.
    pub fn get(&self, table: &str, labels: &[&str]) -> Option<f64> {
        let found = match table.split_once('.') {
            Some((symbol, part)) => ["variables", "equations"]
                .iter()
                .find_map(|section| self.document.get(section)?.get(symbol)?.get(part)),
            None => self.document.get("reports")?.get(table),
        };
        labels
            .iter()
            .try_fold(found?, |inner, label| inner.get(label))?
            .number()
    }
}

impl Serialize for SavedSolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for SavedSolution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Json::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
