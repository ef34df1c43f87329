//! A comparison as text, as a sheet and as a page.

use std::collections::HashMap;
use std::fmt;

use super::Comparison;
use crate::reports::page::Page;
use crate::reports::{Output, OutputCell};
use crate::text::{TextTable, number};

/// A listing shows this many scenarios side by side, then starts a new block.
const BLOCK: usize = 6;
/// A page plots this many items against the last setting.
const MOST_PLOTS: usize = 6;

impl Comparison {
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

    pub(super) fn output(&self) -> Output<'_> {
        let status = ["status"]
            .into_iter()
            .chain(
                self.scenarios
                    .iter()
                    .map(|scenario| scenario.status.as_str()),
            )
            .map(OutputCell::from)
            .collect();
        let items = self.items().into_iter().map(|(name, values)| {
            [name.into()]
                .into_iter()
                .chain(
                    values
                        .into_iter()
                        .map(|value| value.map_or(OutputCell::Blank, OutputCell::Number)),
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

    pub(super) fn page(&self) -> String {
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
