//! Scenarios side by side.

mod file;
mod show;

use super::Runs;
use super::lookup::Pick;
use crate::data::Kind;
use crate::reports::Plot;
use crate::{Error, Model, Result};

const OBJECTIVE: &str = "objective";

/// Scenarios side by side: their settings, their objective and chosen results.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    model: String,
    total: usize,
    scenarios: Vec<Scenario>,
}

#[derive(Clone, Debug, PartialEq)]
struct Scenario {
    number: usize,
    name: String,
    status: String,
    /// Why it has no solution.
    error: Option<String>,
    settings: Vec<(String, f64)>,
    values: Vec<(String, f64)>,
}

impl<M: Model> Runs<M> {
    /// The objective and these results of each run. A result is a symbol such as `ship`, one of its
    /// tables such as `available.marginal`, or one entry such as `ship(chicago, miami)`. With none
    /// named, they are the model's reports or, if it has none, the levels of its variables.
    pub fn compare(&self, results: &[&str]) -> Result<Comparison> {
        let schema = M::program().schema;
        let named = |wanted: fn(&Kind) -> bool| {
            Vec::from_iter(
                schema
                    .symbols
                    .iter()
                    .filter(|symbol| wanted(&symbol.kind))
                    .map(|symbol| symbol.name),
            )
        };
        let choices = [
            results.to_vec(),
            named(|kind| matches!(kind, Kind::Report)),
            named(|kind| matches!(kind, Kind::Variable)),
        ];
        let mut values: Vec<Vec<(String, f64)>> = self
            .iter()
            .map(|run| {
                run.result
                    .iter()
                    .map(|solution| (OBJECTIVE.into(), solution.objective()))
                    .collect()
            })
            .collect();
        for name in choices
            .into_iter()
            .find(|names| !names.is_empty())
            .unwrap_or_default()
        {
            let pick = Pick::new(name);
            pick.check(schema)?;
            let entries: Vec<_> = self
                .iter()
                .map(|run| {
                    run.result
                        .as_ref()
                        .ok()
                        .map(|solution| pick.entries(solution))
                })
                .collect();
            if pick.is_entry() && entries.iter().flatten().map(Vec::len).max() == Some(0) {
                return Err(Error::Invalid(format!(
                    "no scenario has the entry {name}. Check its labels"
                )));
            }
            values
                .iter_mut()
                .zip(entries)
                .for_each(|(values, entries)| values.extend(entries.unwrap_or_default()));
        }
        let scenarios = self.iter().zip(values).map(|(run, values)| {
            let status = run.result.as_ref().map_or_else(
                |error| crate::reports::failure_words(error).to_owned(),
                |solution| solution.status().to_string(),
            );
            Scenario {
                number: run.number,
                name: run.name.clone(),
                status,
                error: run.result.as_ref().err().map(Error::to_string),
                settings: run.settings.clone(),
                values,
            }
        });
        Ok(Comparison {
            model: schema.name.to_owned(),
            total: self.total,
            scenarios: scenarios.collect(),
        })
    }
}

impl Scenario {
    fn get(&self, item: &str) -> Option<f64> {
        self.values
            .iter()
            .chain(&self.settings)
            .find(|(name, _)| name == item)
            .map(|&(_, value)| value)
    }
}

impl Comparison {
    /// The names of the scenarios, in order.
    pub fn scenarios(&self) -> impl Iterator<Item = &str> {
        self.scenarios.iter().map(|scenario| scenario.name.as_str())
    }

    /// One item in each scenario: `objective`, a setting, or an entry such as `ship(chicago, miami)`.
    pub fn values(&self, item: &str) -> Vec<Option<f64>> {
        self.scenarios
            .iter()
            .map(|scenario| scenario.get(item))
            .collect()
    }

    /// One item against another. Where more than one thing was varied, the last runs along each line.
    pub fn plot(&self, x: &str, y: &str) -> Result<Plot> {
        if let Some(unknown) = [x, y]
            .into_iter()
            .find(|item| self.values(item).iter().all(Option::is_none))
        {
            return Err(Error::Invalid(format!(
                "no scenario has `{unknown}`. Plot `{OBJECTIVE}`, a setting, or an entry that was compared"
            )));
        }
        let mut lines: Vec<(String, Vec<(f64, f64)>)> = Vec::new();
        for scenario in &self.scenarios {
            let last = scenario
                .settings
                .last()
                .and_then(|(setting, _)| scenario.name.rfind(&format!(", {setting}=")));
            let line = &scenario.name[..last.unwrap_or(0)];
            if lines.last().is_none_or(|(name, _)| name != line) {
                lines.push((line.to_owned(), Vec::new()));
            }
            let point = scenario
                .get(x)
                .zip(scenario.get(y))
                .filter(|(x, y)| x.is_finite() && y.is_finite());
            lines
                .last_mut()
                .into_iter()
                .for_each(|(_, points)| points.extend(point));
        }
        Ok(Plot {
            x_title: x.to_owned(),
            y_title: y.to_owned(),
            lines,
        })
    }

    /// Joins all the shards of one study into the table of a single run.
    pub fn merge(parts: impl IntoIterator<Item = Comparison>) -> Result<Self> {
        let mut parts = parts.into_iter();
        let mut merged = parts
            .next()
            .ok_or_else(|| Error::Invalid("there are no shards to merge".into()))?;
        for part in parts {
            if (&part.model, part.total) != (&merged.model, merged.total) {
                return Err(Error::Invalid(format!(
                    "the shards are of different studies: {} scenarios of `{}`, and {} of `{}`",
                    merged.total, merged.model, part.total, part.model
                )));
            }
            merged.scenarios.extend(part.scenarios);
        }
        merged.scenarios.sort_by_key(|scenario| scenario.number);
        if let Some(pair) = merged
            .scenarios
            .windows(2)
            .find(|pair| pair[0].number == pair[1].number)
        {
            return Err(Error::Invalid(format!(
                "the scenario `{}` is in two of the shards. Give each shard once",
                pair[0].name
            )));
        }
        match merged.scenarios.len() {
            found if found == merged.total => Ok(merged),
            found => Err(Error::Invalid(format!(
                "the shards hold {found} of {} scenarios. Give all of them",
                merged.total
            ))),
        }
    }
}
