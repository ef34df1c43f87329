//! A model's data as a form to fill in.

use std::collections::BTreeSet;
use std::path::Path;

use super::data::MOST_BLANKS;
use super::tabular::{write_json, write_tables};
use crate::data::{Fill, Input, Inputs, Kind, Origin, Space, Symbol, is_missing};
use crate::files::read::{is_same_noun, plain};
use crate::files::{Json, extension};
use crate::reports::{Output, OutputCell};
use crate::{Model, Result};

/// Writes one table for each group of symbols with the same indices, with the labels and defaults
/// filled in: to a folder of CSV files, a workbook or a JSON file. `Data::read` takes it back.
pub fn write_template<M: Model>(data: &M, path: impl AsRef<Path>) -> Result<()> {
    let (inputs, path) = (data.to_inputs(), path.as_ref());
    if extension(path) == "json" {
        write_json(
            path,
            &Json::document("data", tables(&inputs).into_iter().map(field)),
        )
    } else {
        write_tables(path, tables(&inputs), ".json")
    }
}

/// A list of records, or for a table without rows its columns.
fn field(table: Output<'_>) -> (String, Json) {
    let heading = Vec::from_iter(table.heading().map(String::from));
    let record = |row: Vec<OutputCell>| {
        Json::Map(
            heading
                .iter()
                .cloned()
                .zip(row.into_iter().map(Json::from))
                .collect(),
        )
    };
    let records = match table.len {
        0 => Json::map([
            (
                "columns",
                Json::List(heading.into_iter().map(Json::Text).collect()),
            ),
            ("data", Json::List(Vec::new())),
        ]),
        _ => Json::List(table.rows.map(record).collect()),
    };
    (table.name, records)
}

fn number(value: f64) -> OutputCell {
    if is_missing(value) {
        OutputCell::Blank
    } else {
        OutputCell::Number(value)
    }
}

/// Symbols over the same sets, whose indices have the same names where there are several.
struct Group {
    sets: Vec<usize>,
    indices: Vec<&'static str>,
    symbols: Vec<usize>,
}

fn tables(inputs: &Inputs) -> Vec<Output<'_>> {
    let (symbols, mut groups, mut scalars) =
        (inputs.schema.symbols, Vec::<Group>::new(), Vec::new());
    for (id, (symbol, input)) in symbols.iter().zip(&inputs.values).enumerate() {
        let (sets, indices, member) = match (input, symbol.sets) {
            (Input::Size(size), _) => {
                scalars.push(vec![
                    symbol.name.into(),
                    size.0.map_or(OutputCell::Blank, |size| number(size as f64)),
                ]);
                continue;
            }
            _ if inputs.follows_its_size(id) => continue,
            (Input::Scalar(value), _) => {
                scalars.push(vec![symbol.name.into(), number(*value)]);
                continue;
            }
            (Input::Set(_), _) if symbol.takes_members() => (vec![id], vec![symbol.name], None),
            (Input::Subset(_) | Input::Table(_), &[set]) => {
                (vec![set], vec![symbols[set].name], Some(id))
            }
            (Input::Subset(_) | Input::Table(_), sets) => {
                (sets.to_vec(), symbol.indices.to_vec(), Some(id))
            }
            _ => continue,
        };
        match groups
            .iter_mut()
            .find(|group| group.sets == sets && group.indices == indices)
        {
            Some(group) => group.symbols.extend(member),
            None => groups.push(Group {
                sets,
                indices,
                symbols: Vec::from_iter(member),
            }),
        }
    }
    let scalars = (!scalars.is_empty()).then(|| {
        Output::listed(
            &unclaimed("scalars".into(), symbols),
            &["name"],
            &["value"],
            scalars,
        )
    });
    groups
        .iter()
        .map(|group| table(inputs, group))
        .chain(scalars)
        .collect()
}

/// A name that the reader takes for no symbol's.
fn unclaimed(name: String, symbols: &[Symbol]) -> String {
    match symbols
        .iter()
        .any(|symbol| is_same_noun(&plain(symbol.name), &plain(&name)))
    {
        true => unclaimed(name + "_columns", symbols),
        false => name,
    }
}

fn table<'a>(inputs: &'a Inputs, group: &Group) -> Output<'a> {
    let symbols = inputs.schema.symbols;
    let space = Space::new(
        &symbols[group.sets[0]],
        group
            .sets
            .iter()
            .map(|&set| inputs.labels(set).clone())
            .collect(),
    );
    let is_declared = |&key: &u128| {
        group
            .sets
            .iter()
            .zip(space.members(key))
            .all(|(&set, member)| match &inputs.values[set] {
                Input::Subset(subset) => subset.keys.find(member.into()).is_some(),
                _ => true,
            })
    };
    let own_set =
        Some(&symbols[group.sets[0]]).filter(|set| group.sets.len() == 1 && set.sets.is_empty());
    let is_whole = space.size <= MOST_BLANKS
        || own_set.is_some_and(|set| {
            matches!(
                (&set.kind, &set.origin),
                (Kind::OpenSet, Origin::Stated | Origin::Union(_))
            )
        });
    let mut keys = BTreeSet::from_iter(
        (0..if is_whole { space.size as usize } else { 0 })
            .map(|offset| space.key_at(offset))
            .filter(is_declared),
    );
    let columns = Vec::from_iter(group.symbols.iter().map(|&id| &inputs.values[id]));
    for column in &columns {
        match column {
            Input::Subset(subset) => keys.extend(subset.iter()),
            Input::Table(table) => keys.extend(
                table
                    .iter()
                    .map(|(key, _)| key)
                    .filter(|key| table.fill == Fill::None || is_declared(key)),
            ),
            _ => {}
        }
    }
    let name = match (own_set, &group.symbols[..]) {
        (Some(set), _) if is_whole => set.name.to_owned(),
        (_, &[only]) => symbols[only].name.to_owned(),
        _ => unclaimed(group.indices.join("_"), symbols),
    };
    let (headings, len) = (
        Vec::from_iter(group.symbols.iter().map(|&id| symbols[id].name)),
        keys.len(),
    );
    let row = move |key: u128| {
        let values = columns.iter().map(|column| match column {
            Input::Subset(subset) => OutputCell::Number(subset.keys.find(key).is_some().into()),
            Input::Table(table) => number(*table.value(key)),
            _ => OutputCell::Blank,
        });
        space
            .labels(key)
            .into_iter()
            .map(OutputCell::from)
            .chain(values)
            .collect()
    };
    Output {
        len,
        rows: Box::new(keys.into_iter().map(row)),
        ..Output::listed(&name, &group.indices, &headings, Vec::new())
    }
}
