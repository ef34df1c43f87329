use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use super::Runs;
use super::lookup::Pick;
use crate::data::Kind;
use crate::files::write::{write_csv, write_json, write_tables, write_text};
use crate::files::{Json, extension};
use crate::reports::page::Page;
use crate::reports::{Cell, Output, Plot, status_words};
use crate::text::{TextTable, number};
use crate::{Error, Model, Result};

const OBJECTIVE: &str = "objective";
/// A listing shows this many scenarios side by side, then starts a new block.
const BLOCK: usize = 6;
/// A page plots this many items against the last setting.
const MOST_PLOTS: usize = 6;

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
                |solution| status_words(solution.status()),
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

    /// Each item with its value in each scenario, in order of first appearance.
    fn items(&self) -> Vec<(&str, Vec<Option<f64>>)> {
        let (mut items, mut positions) = (Vec::new(), HashMap::new());
        for (column, scenario) in self.scenarios.iter().enumerate() {
            for (name, value) in &scenario.values {
                let position = *positions.entry(name).or_insert_with(|| {
                    items.push((name.as_str(), vec![None; self.scenarios.len()]));
                    items.len() - 1
                });
                items[position].1[column] = Some(*value);
            }
        }
        items
    }

    fn output(&self) -> Output<'_> {
        let status = ["status"]
            .into_iter()
            .chain(
                self.scenarios
                    .iter()
                    .map(|scenario| scenario.status.as_str()),
            )
            .map(Cell::from)
            .collect();
        let items = self.items().into_iter().map(|(name, values)| {
            [name.into()]
                .into_iter()
                .chain(
                    values
                        .into_iter()
                        .map(|value| value.map_or(Cell::Blank, Cell::Number)),
                )
                .collect()
        });
        Output::listed(
            "scenarios",
            &["item"],
            &Vec::from_iter(self.scenarios()),
            [status].into_iter().chain(items).collect(),
        )
    }

    fn page(&self) -> String {
        let mut page = Page::new(&format!("{}: scenarios", self.model));
        page.heading(2, "Side by side");
        page.table(self.output());
        if let Some((setting, _)) = self
            .scenarios
            .first()
            .and_then(|scenario| scenario.settings.last())
        {
            page.heading(2, &format!("Against {setting}"));
            let moving = self.items().into_iter().filter(|(_, values)| {
                values
                    .iter()
                    .flatten()
                    .map(|&value| number(value))
                    .any(|value| {
                        Some(value) != values.iter().flatten().next().map(|&first| number(first))
                    })
            });
            for (item, plot) in moving
                .take(MOST_PLOTS)
                .filter_map(|(item, _)| Some((item, self.plot(setting, item).ok()?)))
            {
                page.heading(3, item);
                page.figure(&plot.to_string());
            }
        }
        for scenario in &self.scenarios {
            if let Some(error) = &scenario.error {
                page.heading(2, &format!("{}: {}", scenario.name, scenario.status));
                page.preformatted(error);
            }
        }
        page.finish()
    }
}

/// Long tables are cut, unless printed with `{:#}`.
impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (items, limit) = (self.items(), crate::text::shown(f));
        for (block, scenarios) in self.scenarios.chunks(BLOCK).enumerate() {
            let mut table = TextTable::new("<>");
            table.row(
                [""].into_iter()
                    .chain(scenarios.iter().map(|scenario| scenario.name.as_str())),
            );
            table.row(
                ["status"]
                    .into_iter()
                    .chain(scenarios.iter().map(|scenario| scenario.status.as_str())),
            );
            for (name, values) in items.iter().take(limit) {
                let values = values[block * BLOCK..][..scenarios.len()]
                    .iter()
                    .map(|value| value.map(number).unwrap_or_default());
                table.row([(*name).to_owned()].into_iter().chain(values));
            }
            write!(f, "{}{table}", if block > 0 { "\n" } else { "" })?;
            crate::reports::write_cut(f, limit, items.len())?;
        }
        self.scenarios.iter().try_for_each(|scenario| {
            scenario
                .error
                .iter()
                .try_for_each(|error| writeln!(f, "\n{}: {error}", scenario.name))
        })
    }
}
