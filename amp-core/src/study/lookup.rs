//! Results by name: `ship`, `ship(chicago, miami)`, `available.marginal`, `available.marginal(chicago)`.

use crate::data::{Kind, Schema, entry_name};
use crate::reports::{OutputCell, outputs};
use crate::{Error, Result, Solution};

/// A symbol, one of its tables, and perhaps one entry.
pub(crate) struct Pick<'a> {
    symbol: &'a str,
    part: Option<&'a str>,
    labels: Option<&'a str>,
}

impl<'a> Pick<'a> {
    pub fn new(name: &'a str) -> Self {
        let (table, labels) = name
            .trim()
            .strip_suffix(')')
            .and_then(|rest| rest.split_once('('))
            .map_or((name.trim(), None), |(table, labels)| (table, Some(labels)));
        let (symbol, part) = table
            .split_once('.')
            .map_or((table, None), |(symbol, part)| (symbol, Some(part)));
        Pick {
            symbol,
            part,
            labels,
        }
    }

    /// Refuses a name that no solution of the model can have.
    pub fn check(&self, schema: &Schema) -> Result<()> {
        let results = || {
            schema.symbols.iter().filter(|symbol| {
                matches!(symbol.kind, Kind::Variable | Kind::Equation | Kind::Report)
            })
        };
        match (
            results()
                .find(|symbol| symbol.name == self.symbol)
                .map(|symbol| &symbol.kind),
            self.part,
        ) {
            (Some(_), None)
            | (Some(Kind::Variable | Kind::Equation), Some("level" | "marginal"))
            | (Some(Kind::Equation), Some("slack")) => Ok(()),
            (Some(_), Some(part)) => Err(Error::Invalid(format!(
                "`{}` has no `{part}`: variables and equations have `level` and `marginal`, and equations `slack`",
                self.symbol
            ))),
            (None, _) => Err(Error::Invalid(format!(
                "`{}` is not a result of `{}`, which has {}",
                self.symbol,
                schema.name,
                Vec::from_iter(results().map(|symbol| symbol.name)).join(", ")
            ))),
        }
    }

    pub fn is_entry(&self) -> bool {
        self.labels.is_some()
    }

    /// The entries with their full names. A level goes by the symbol's name alone.
    pub fn entries(&self, solution: &Solution) -> Vec<(String, f64)> {
        let Some(output) = outputs(solution)
            .into_iter()
            .find(|output| output.name == self.symbol)
        else {
            return Vec::new();
        };
        let Some(part) = self.part.map_or(Some(0), |part| {
            output.parts.iter().position(|known| known == part)
        }) else {
            return Vec::new();
        };
        let table = if part == 0 {
            self.symbol.to_owned()
        } else {
            format!("{}.{}", self.symbol, output.parts[part])
        };
        let tidy = |labels: &str| Vec::from_iter(labels.split(',').map(str::trim)).join(",");
        let wanted = self.labels.map(tidy);
        output
            .rows
            .filter_map(|row| {
                let labels: Vec<&str> = row.iter().filter_map(OutputCell::text).collect();
                let OutputCell::Number(value) = row[labels.len() + part] else {
                    return None;
                };
                wanted
                    .as_ref()
                    .is_none_or(|wanted| tidy(&labels.join(",")) == *wanted)
                    .then(|| (entry_name(&table, &labels), value))
            })
            .collect()
    }
}
