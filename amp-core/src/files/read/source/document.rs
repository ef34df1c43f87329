//! The tables in a JSON document, or in an application's records.

use foldhash::HashMap;

use crate::files::Json;
use crate::files::json::FORMAT_KEY;
use crate::files::read::catalog::Catalog;
use crate::files::read::cell::content::{Content, content};
use crate::files::read::cell::words::Topic;
use crate::files::read::report::Log;
use crate::files::read::sheet::{Form, Sheet, Stored, trim};

type Fields = [(String, Json)];

pub struct Document<'a> {
    pub catalog: &'a Catalog,
    pub sheets: &'a mut Vec<Sheet>,
    pub log: &'a mut Log,
}

fn is_flat(value: &Json) -> bool {
    !matches!(value, Json::List(_) | Json::Map(_))
}

fn is_records(value: &Json) -> bool {
    matches!(value.items(), [Json::Map(_), ..])
}

fn push(sheet: &mut Sheet, row: u32, column: u32, value: &Json) -> Result<(), String> {
    let is_text = |item: &Json| item.text().is_some();
    match value {
        Json::Null => Ok(()),
        Json::Number(number) => sheet.push(row, column, &number.to_string(), Stored::Number),
        Json::Text(text) => sheet.push(row, column, trim(text), Stored::Text),
        _ if value
            .items()
            .iter()
            .chain(value.fields().iter().map(|(_, inner)| inner))
            .all(is_text) =>
        {
            sheet.push(row, column, "[text]", Stored::Fault)
        }
        _ => sheet.push(row, column, "[…]", Stored::Fault),
    }
}

impl Document<'_> {
    /// A whole document: a map from names to tables, or one table.
    pub fn add(&mut self, source: &str, name: &str, document: &Json) {
        let refusal = match document.check_format("data") {
            _ if is_flat(document) => Err(
                "expected a map from the model's symbols to their data, or a list of records"
                    .into(),
            ),
            checked => checked,
        };
        if let Err(message) = refusal {
            return self.log.errors.add(source, None, || message);
        }
        let fields = document.fields();
        let is_entry = |(label, value): &(String, Json)| {
            let is_indexed = |id: usize| !self.catalog.symbols[id].is_scalar();
            self.catalog.meaning(label).symbol.is_none()
                && (value.fields().iter()).any(|(key, inner)| {
                    is_flat(inner) && self.catalog.valued(key).is_some_and(is_indexed)
                })
        };
        let is_written = document.get(FORMAT_KEY).is_some();
        let is_table = !matches!(document, Json::Map(_))
            || self.columns(name, fields).is_some()
            || is_split(document)
            || !fields.is_empty() && fields.iter().all(is_entry);
        if is_table && !is_written {
            self.table(source, name, document, Form::Nested);
        } else {
            self.each(
                source,
                fields,
                if is_written {
                    Form::Written
                } else {
                    Form::Nested
                },
            );
        }
    }

    fn each(&mut self, source: &str, fields: &Fields, form: Form) {
        for (name, value) in fields.iter().filter(|(name, _)| name != FORMAT_KEY) {
            let source = format!("{source}, `{name}`");
            if self.catalog.hints.skips(name) {
                self.log.skip(&source, "all of it, as the program asks");
            } else if self.is_group(name, value) {
                self.each(&source, value.fields(), form);
            } else {
                self.table(&source, name, value, form);
            }
        }
    }

    /// Whether a map holds further tables or scalars by name.
    fn is_group(&self, name: &str, value: &Json) -> bool {
        let names_input = |key: &str| {
            let meaning = self.catalog.meaning(key);
            meaning
                .symbol
                .is_some_and(|id| self.catalog.symbols[id].role.is_input())
        };
        self.catalog.valued(name).is_none()
            && !is_split(value)
            && self.columns(name, value.fields()).is_none()
            && (value.fields().iter().take(1000))
                .any(|(key, inner)| names_input(key) || is_records(inner))
    }

    /// The columns of a data frame, each a list or a map from row numbers.
    fn columns<'j>(&self, name: &str, fields: &'j Fields) -> Option<Vec<Vec<&'j Json>>> {
        let (_, first) = fields.first().filter(|_| fields.len() > 1)?;
        let keys = |value: &'j Json| value.fields().iter().map(|(key, _)| key);
        let is_numbered = keys(first).all(|key| content(key) == Content::Integer);
        let column = |(_, value): &'j (String, Json)| {
            let cells = match (value, first) {
                (Json::List(items), Json::List(others)) if items.len() == others.len() => {
                    Vec::from_iter(items)
                }
                (Json::Map(cells), Json::Map(_)) if is_numbered && keys(value).eq(keys(first)) => {
                    cells.iter().map(|(_, cell)| cell).collect()
                }
                _ => return None,
            };
            (!cells.is_empty() && cells.iter().all(|cell| is_flat(cell))).then_some(cells)
        };
        let columns: Vec<_> = fields.iter().map(column).collect::<Option<_>>()?;
        let names = || fields.iter().map(|(key, _)| key);
        let is_word = |cell: &&Json| {
            cell.text()
                .is_some_and(|text| content(text) == Content::Word)
        };
        let names_set = |key: &String| {
            self.catalog.meaning(key).index.is_some() && self.catalog.clearly_valued(key).is_none()
        };
        let has_labels =
            names().any(names_set) || columns.iter().any(|cells| cells.iter().all(is_word));
        let is_number = |cell: &&Json| matches!(cell, Json::Number(_));
        let has_values = (names().zip(&columns)).any(|(key, cells)| {
            cells.iter().any(is_number)
                && !names_set(key)
                && self
                    .catalog
                    .valued(key)
                    .or(self.catalog.valued(name))
                    .is_some()
        });
        // Under a symbol's name, lists are also its entries by first label.
        let is_headed = self.catalog.valued(name).is_none()
            || names().any(|key| names_set(key) && !self.catalog.meaning(key).is_faint());
        (has_labels && has_values && is_headed).then_some(columns)
    }

    pub fn table(&mut self, source: &str, name: &str, value: &Json, form: Form) {
        let mut sheet = Sheet::new(source, name, Form::Records);
        let filled = if is_records(value) {
            self.records(&mut sheet, value.items())
        } else if is_split(value) {
            split(&mut sheet, value)
        } else if let Some(columns) = self
            .columns(name, value.fields())
            .filter(|_| form != Form::Written)
        {
            (value.fields().iter().zip(columns).zip(0..)).try_for_each(
                |(((key, _), cells), column)| {
                    sheet.push(0, column, trim(key), Stored::Text)?;
                    (cells.iter().zip(1..))
                        .try_for_each(|(cell, row)| push(&mut sheet, row, column, cell))
                },
            )
        } else {
            let is_rows = matches!(value.items(), [Json::List(_), ..]) && form != Form::Written;
            sheet.form = if is_rows { Form::Rows } else { form };
            // In a table of several symbols, the values line up however many labels each has.
            let depth = if self.catalog.valued(name).is_none() {
                depth(value)
            } else {
                0
            };
            Nest {
                sheet: &mut sheet,
                labels: Vec::new(),
                row: 0,
                depth,
            }
            .add(value)
        };
        sheet.sort();
        match filled {
            Ok(()) => self.sheets.push(sheet),
            Err(message) => self.log.errors.add(source, None, || message),
        }
    }

    fn records(&mut self, sheet: &mut Sheet, records: &[Json]) -> Result<(), String> {
        // Each field's column, and the last entry that gave it.
        let mut columns: HashMap<&str, (u32, u32)> = HashMap::default();
        let mut children: Vec<(&str, Vec<Json>)> = Vec::new();
        for (record, entry) in records.iter().zip(1..) {
            if record.fields().is_empty() {
                return Err(format!("entry {entry} is not a record like the first"));
            }
            for (name, value) in record.fields() {
                if !is_flat(value) && self.holds_table(name, value) {
                    let known = children.iter().position(|(known, _)| known == name);
                    let child = known.unwrap_or(children.len());
                    children.extend(known.is_none().then(|| (name.as_str(), Vec::new())));
                    self.unnest(&mut self.keys(record), value, &mut children[child].1);
                    continue;
                }
                let next = columns.len() as u32;
                let (column, last) = columns.entry(name).or_insert((next, 0));
                if std::mem::replace(last, entry) == entry {
                    return Err(format!("entry {entry} gives `{name}` twice"));
                }
                push(sheet, entry, *column, value)?;
            }
        }
        for (name, records) in children {
            // A field that is `null` in some records is no column of its own.
            if let Some((column, _)) = columns.get(name).copied()
                && sheet.cells().iter().all(|cell| cell.column != column)
            {
                columns.remove(name);
            }
            self.table(
                &format!("{}, `{name}`", sheet.source),
                name,
                &Json::List(records),
                Form::Nested,
            );
        }
        (columns.iter())
            .try_for_each(|(name, &(column, _))| sheet.push(0, column, trim(name), Stored::Text))
    }

    fn holds_table(&self, name: &str, value: &Json) -> bool {
        let fields = value.items().first().unwrap_or(value).fields();
        !self.catalog.hints.skips(name)
            && (self.catalog.valued(name).is_some()
                || fields
                    .iter()
                    .any(|(key, _)| self.catalog.valued(key).is_some()))
    }

    /// The fields that tell which record a table within it belongs to.
    fn keys(&self, record: &Json) -> Vec<(String, Json)> {
        let is_key = |(name, value): &&(String, Json)| {
            let meaning = self.catalog.meaning(name);
            is_flat(value)
                && self.catalog.valued(name).is_none()
                && (meaning.index.is_some()
                    || meaning.has_topic(Topic::heads_labels)
                    || value.text().is_some())
        };
        record.fields().iter().filter(is_key).cloned().collect()
    }

    /// Makes records of a list or map within a record.
    fn unnest(&self, keys: &mut Vec<(String, Json)>, value: &Json, records: &mut Vec<Json>) {
        let with = |keys: &Fields, more: &Fields| Json::Map([keys, more].concat());
        let label = |keys: &Fields| format!("label {}", keys.len() + 1);
        match value {
            Json::List(items) => records.extend(items.iter().map(|item| match item {
                Json::Map(fields) => with(keys, fields),
                _ => with(keys, &[(label(keys), item.clone())]),
            })),
            Json::Map(fields)
                if fields
                    .iter()
                    .any(|(key, _)| self.catalog.clearly_valued(key).is_some()) =>
            {
                records.push(with(keys, fields));
            }
            Json::Map(fields) => {
                for (key, inner) in fields {
                    keys.push((label(keys), key.as_str().into()));
                    self.unnest(keys, inner, records);
                    keys.pop();
                }
            }
            _ => records.push(with(keys, &[("value".into(), value.clone())])),
        }
    }
}

/// Whether a map is a data frame as pandas splits it: `columns`, `data` and perhaps `index`.
fn is_split(value: &Json) -> bool {
    value.fields().len() <= 3
        && value
            .get("columns")
            .is_some_and(|columns| !columns.items().is_empty())
        && matches!(value.get("data"), Some(Json::List(rows)) if rows.iter().all(|row| matches!(row, Json::List(_))))
}

fn split(sheet: &mut Sheet, frame: &Json) -> Result<(), String> {
    let part = |key: &str| frame.get(key).map_or(&[][..], Json::items);
    let first = u32::from(!part("index").is_empty());
    (part("index").iter().zip(1..)).try_for_each(|(label, row)| push(sheet, row, 0, label))?;
    let rows = [part("columns")]
        .into_iter()
        .chain(part("data").iter().map(Json::items));
    rows.zip(0..).try_for_each(|(cells, row)| {
        (cells.iter().zip(first..)).try_for_each(|(cell, column)| push(sheet, row, column, cell))
    })
}

fn depth(value: &Json) -> u32 {
    value
        .fields()
        .iter()
        .map(|(_, inner)| 1 + depth(inner))
        .max()
        .unwrap_or(0)
}

/// Writes maps nested by label, and lists of labels or of rows, as rows.
struct Nest<'a> {
    sheet: &'a mut Sheet,
    labels: Vec<&'a str>,
    row: u32,
    /// The least column for a value.
    depth: u32,
}

impl<'a> Nest<'a> {
    fn add(&mut self, value: &'a Json) -> Result<(), String> {
        match value {
            Json::Map(fields) => fields.iter().try_for_each(|(label, inner)| {
                self.labels.push(label);
                self.add(inner)?;
                self.labels.pop();
                Ok(())
            }),
            Json::List(items) => items.iter().try_for_each(|item| match item {
                Json::List(cells) => self.row(cells),
                _ => self.row(std::slice::from_ref(item)),
            }),
            _ => self.row(std::slice::from_ref(value)),
        }
    }

    fn row(&mut self, values: &[Json]) -> Result<(), String> {
        for (label, column) in self.labels.iter().zip(0..) {
            self.sheet
                .push(self.row, column, trim(label), Stored::Text)?;
        }
        for (value, column) in values
            .iter()
            .zip(self.depth.max(self.labels.len() as u32)..)
        {
            push(self.sheet, self.row, column, value)?;
        }
        self.row += 1;
        Ok(())
    }
}
