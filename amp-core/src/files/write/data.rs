//! A model's data, in the forms that are read.

use std::path::Path;

use serde::{Serialize, Serializer};

use super::tabular::{nested, write_json, write_tables};
use crate::data::{Fill, Input, Inputs, RawTable, is_missing};
use crate::files::{Json, extension};
use crate::reports::{Output, OutputCell, Section};
use crate::{Model, Result};

/// A parameter without a default lists its missing entries as blanks, up to this size, so that it
/// serves as a template.
pub(super) const MOST_BLANKS: u128 = 10_000;

/// Writes a model's data to a folder of CSV files, a workbook or a JSON file.
pub fn write<M: Model>(data: &M, path: &Path) -> Result<()> {
    let inputs = data.to_inputs();
    if extension(path) == "json" {
        write_json(path, &document(&inputs))
    } else {
        write_tables(path, outputs(&inputs), ".json")
    }
}

/// Writes a model's data to any serde format, in the shape of the JSON file.
pub fn serialize<M: Model, S: Serializer>(data: &M, serializer: S) -> Result<S::Ok, S::Error> {
    document(&data.to_inputs()).serialize(serializer)
}

fn document(inputs: &Inputs) -> Json {
    let member = |mut row: Vec<OutputCell>| {
        if row.len() == 1 {
            row.remove(0).into()
        } else {
            Json::List(row.into_iter().map(Json::from).collect())
        }
    };
    let field = |output: Output<'_>| {
        let name = output.name.clone();
        (
            name,
            if output.parts.is_empty() {
                Json::List(output.rows.map(member).collect())
            } else {
                nested(output).remove(0).1
            },
        )
    };
    Json::document("data", outputs(inputs).into_iter().map(field))
}

fn outputs(inputs: &Inputs) -> Vec<Output<'_>> {
    let value = |value: f64| {
        if is_missing(value) {
            OutputCell::Blank
        } else {
            OutputCell::Number(value)
        }
    };
    inputs
        .schema
        .symbols
        .iter()
        .zip(&inputs.values)
        .enumerate()
        .filter(|&(id, _)| !inputs.follows_its_size(id))
        .filter_map(|(_, (symbol, input))| {
            Some(match input {
                Input::Set(labels) if symbol.takes_members() => Output::listed(
                    symbol.name,
                    &[symbol.name],
                    &[],
                    labels.iter().map(|label| vec![label.into()]).collect(),
                ),
                Input::Subset(subset) => {
                    let rows = subset.iter().map(|key| {
                        subset
                            .space
                            .labels(key)
                            .into_iter()
                            .map(OutputCell::from)
                            .collect()
                    });
                    Output {
                        len: subset.keys.len(),
                        rows: Box::new(rows),
                        ..Output::listed(symbol.name, symbol.indices, &[], Vec::new())
                    }
                }
                Input::Size(size) => {
                    let size = size.0.map_or(OutputCell::Blank, |size| value(size as f64));
                    Output::listed(symbol.name, &[], &["value"], vec![vec![size]])
                }
                Input::Scalar(scalar) => {
                    Output::listed(symbol.name, &[], &["value"], vec![vec![value(*scalar)]])
                }
                Input::Table(table) => {
                    let rows = keys(inputs, table).map(move |key| {
                        table
                            .space
                            .labels(key)
                            .into_iter()
                            .map(OutputCell::from)
                            .chain([value(*table.value(key))])
                            .collect()
                    });
                    Output {
                        rows: Box::new(rows),
                        ..Output::table(table, Section::Other)
                    }
                }
                Input::Set(_) | Input::None => return None,
            })
        })
        .collect()
}

fn keys<'a>(inputs: &'a Inputs, table: &'a RawTable) -> Box<dyn Iterator<Item = u128> + 'a> {
    let space = &table.space;
    let is_declared = move |key: u128| {
        let mut members = space.symbol.sets.iter().zip(space.members(key));
        members.all(|(&set, member)| match &inputs.values[set] {
            Input::Subset(subset) => subset.keys.find(member.into()).is_some(),
            _ => true,
        })
    };
    let is_wanted = move |&key: &u128| {
        is_declared(key) || (table.fill == Fill::None && !is_missing(*table.value(key)))
    };
    if is_missing(table.default) && space.size <= MOST_BLANKS {
        Box::new(
            (0..space.size as usize)
                .map(|offset| space.key_at(offset))
                .filter(is_wanted),
        )
    } else {
        Box::new(table.iter().map(|(key, _)| key).filter(is_wanted))
    }
}
