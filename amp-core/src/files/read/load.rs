//! From sheets to a model's inputs.

use std::collections::HashSet;
use std::sync::Arc;

use super::layout::{self, Dimension, Entries, Shape};
use super::number::Numbers;
use super::sheet::{Sheet, SheetCell};
use crate::Result;
use crate::data::{
    Input, Inputs, KeySet, Kind, Labels, Members, RawSubset, RawTable, Schema, Space,
};
use crate::error::LoadError;

/// The position of a label. A spreadsheet may have turned `1970` into `1970.0`.
fn find(labels: &Labels, label: &str) -> Option<u32> {
    labels.find(label).or_else(|| {
        labels.find(
            label
                .strip_suffix(".0")
                .filter(|digits| digits.parse::<i64>().is_ok())?,
        )
    })
}

/// Like any heading, a label across the top of a grid may be in another letter case.
pub(super) fn find_heading(labels: &Labels, heading: &str) -> Option<u32> {
    const MOST_SEARCHED: usize = 2000;
    find(labels, heading).or_else(|| {
        let candidates = (0..)
            .zip(labels.iter())
            .filter(|(_, label)| label.eq_ignore_ascii_case(heading));
        match Vec::from_iter(candidates.take(if labels.len() <= MOST_SEARCHED { 2 } else { 0 }))[..]
        {
            [(only, _)] => Some(only),
            _ => None,
        }
    })
}

/// The model's inline data, with each symbol that has a sheet replaced by it.
pub(super) fn load(
    schema: &'static Schema,
    sheets: &[Option<Sheet>],
    source: &str,
    mut errors: LoadError,
) -> Result<Inputs> {
    let symbols = schema.symbols;
    let mut sets: Vec<Option<Labels>> = Vec::new();
    for symbol in symbols {
        sets.push(match symbol.kind {
            Kind::ListedSet(labels) => Some(Labels::listed(symbol, labels.iter().collect())?),
            Kind::RangeSet(first, last) => Some(Labels::range(symbol, first, last)),
            _ => None,
        });
    }
    let mut found = Vec::new();
    for (id, sheet) in sheets.iter().enumerate() {
        let Some(sheet) = sheet else { continue };
        let is_root = symbols[id].sets.is_empty() && !matches!(symbols[id].kind, Kind::Input(..));
        let roots: Vec<usize> = if is_root {
            vec![id]
        } else {
            symbols[id]
                .sets
                .iter()
                .map(|&set| schema.root(set))
                .collect()
        };
        let entries = layout::entries(
            sheet,
            &shape(schema, id, |dimension| sets[roots[dimension]].as_ref()),
            &mut errors,
        );
        for &root in &roots {
            if sets[root].is_none() {
                let cells = entries
                    .labels
                    .iter()
                    .zip(roots.iter().cycle())
                    .filter(|&(_, &set)| set == root)
                    .map(|(&cell, _)| cell);
                let mut seen = HashSet::new();
                let members: Members = cells
                    .map(|cell| sheet.text(cell))
                    .filter(|&label| seen.insert(label))
                    .collect();
                sets[root] = Some(Labels::listed(&symbols[root], members)?);
            }
        }
        found.push((id, sheet, entries));
    }
    let mut open_sets = Vec::new();
    for (symbol, labels) in symbols
        .iter()
        .zip(&sets)
        .filter(|(symbol, _)| matches!(symbol.kind, Kind::OpenSet))
    {
        if labels.is_none() {
            errors.add(source, None, || format!("nothing gives the members of the set `{0}`. Add `{0}`, or the data of a symbol over it", symbol.name));
        }
        open_sets.push(labels.iter().flat_map(|labels| labels.iter()).collect());
    }
    let mut inputs = match Inputs::new(schema, open_sets) {
        Ok(inputs) => inputs,
        Err(error) => return errors.into_result().and(Err(error)),
    };
    for (id, sheet, entries) in found {
        match &mut inputs.values[id] {
            Input::Set(labels) => {
                let listed = subset(
                    Space::new(&symbols[id], vec![labels.clone()]),
                    sheet,
                    &entries,
                    &mut errors,
                );
                if let Some(absent) = (0..labels.len() as u32)
                    .find(|&member| listed.keys.find(member.into()).is_none())
                {
                    errors.add(&sheet.source, None, || {
                        format!(
                            "`{}` is left out, but the members of `{}` are fixed in the model",
                            labels.label(absent),
                            symbols[id].name
                        )
                    });
                }
            }
            Input::Subset(old) => *old = subset(old.space.clone(), sheet, &entries, &mut errors),
            Input::Table(old) => *old = table(old.emptied(), sheet, &entries, &mut errors),
            Input::Scalar(old) => {
                *old = *table(
                    RawTable::new(Space::new(&symbols[id], Vec::new()), Some(*old)),
                    sheet,
                    &entries,
                    &mut errors,
                )
                .value(0)
            }
            Input::None => {}
        }
    }
    errors.into_result().map(|()| inputs)
}

fn shape<'a>(
    schema: &'static Schema,
    id: usize,
    labels: impl Fn(usize) -> Option<&'a Labels>,
) -> Shape<'a> {
    let symbol = &schema.symbols[id];
    let has_values = matches!(symbol.kind, Kind::Input(..));
    let own = [(id, symbol.name)]
        .into_iter()
        .filter(|_| symbol.sets.is_empty() && !has_values);
    let dimensions = symbol
        .sets
        .iter()
        .copied()
        .zip(symbol.indices.iter().copied())
        .chain(own)
        .enumerate()
        .map(|(position, (set, index))| {
            let root = schema.root(set);
            let indices = schema
                .symbols
                .iter()
                .flat_map(|symbol| symbol.sets.iter().zip(symbol.indices));
            let aliases = indices
                .filter(|&(&set, _)| schema.root(set) == root)
                .map(|(_, &index)| index)
                .collect();
            Dimension {
                names: [index, schema.symbols[set].name, schema.symbols[root].name],
                aliases,
                labels: labels(position),
            }
        });
    Shape {
        symbol: symbol.name,
        dimensions: dimensions.collect(),
        has_values,
    }
}

/// The entries of a sheet over sets that are all known.
pub(super) fn entries(
    space: &Space,
    sheet: &Sheet,
    has_values: bool,
    errors: &mut LoadError,
) -> Entries {
    let dimensions = space
        .sets
        .iter()
        .zip(space.symbol.indices)
        .map(|(labels, index)| Dimension {
            names: [index, labels.symbol.name, labels.symbol.name],
            aliases: Vec::new(),
            labels: Some(labels),
        });
    layout::entries(
        sheet,
        &Shape {
            symbol: space.symbol.name,
            dimensions: dimensions.collect(),
            has_values,
        },
        errors,
    )
}

pub(super) fn subset(
    space: Arc<Space>,
    sheet: &Sheet,
    entries: &Entries,
    errors: &mut LoadError,
) -> RawSubset {
    RawSubset {
        keys: Arc::new(each_key(&space, sheet, entries, errors, |_, _, _| {})),
        space,
    }
}

pub(super) fn table(
    mut table: RawTable,
    sheet: &Sheet,
    entries: &Entries,
    errors: &mut LoadError,
) -> RawTable {
    let numbers = Numbers::new(sheet, entries.values.iter().flatten().copied());
    each_key(
        &table.space.clone(),
        sheet,
        entries,
        errors,
        |key, cell, errors| match (numbers.read(cell), key) {
            (Ok(value), Some(key)) => *table.place(key) = value,
            (Ok(_), None) => {}
            (Err(message), _) => errors.add(&sheet.source, cell.place(), || message),
        },
    );
    table
}

/// Gives `take` each value with its key, or with none if that is unknown or repeated.
fn each_key(
    space: &Space,
    sheet: &Sheet,
    entries: &Entries,
    errors: &mut LoadError,
    mut take: impl FnMut(Option<u128>, SheetCell, &mut LoadError),
) -> KeySet {
    let (mut keys, mut rows) = (KeySet::new(space.bits), Vec::new());
    // A grid's labels serve many entries, and are reported once.
    let mut unknown = HashSet::new();
    let mut last: Vec<Option<(&str, u32)>> = vec![None; space.sets.len()];
    for (entry, &value) in entries.values.iter().enumerate() {
        let cells = &entries.labels[entry * space.sets.len()..][..space.sets.len()];
        let mut key = Some(0);
        for (((&cell, labels), field), last) in cells
            .iter()
            .zip(&space.sets)
            .zip(&space.fields)
            .zip(&mut last)
        {
            let label = sheet.text(cell);
            let find = if Some(cell.row) == entries.heading_row {
                find_heading
            } else {
                find
            };
            *last = last
                .filter(|&(known, _)| known == label)
                .or_else(|| Some((label, find(labels, label)?)));
            if last.is_none() && unknown.insert((cell.row, cell.column)) {
                errors.add(&sheet.source, cell.place(), || {
                    format!(
                        "{} is not in the set `{}`; {}",
                        sheet.quoted(cell),
                        labels.symbol.name,
                        labels.remedy(label)
                    )
                });
            }
            key = key
                .zip(*last)
                .map(|(key, (_, member))| key | field.put(member));
        }
        let Some(place) = value.or(cells.first().copied()) else {
            continue;
        };
        if let Some(known) = key {
            match rows.get(keys.insert(known)) {
                None => rows.push(place.row + 1),
                Some(first) => {
                    errors.add(&sheet.source, place.place(), || {
                        format!(
                            "{} is given twice, here and in row {first}. Keep one",
                            space.entry_name(known)
                        )
                    });
                    key = None;
                }
            }
        }
        if let Some(value) = value {
            take(key, value, errors);
        }
    }
    keys
}
