//! One symbol's value in a JSON document, as a sheet.

use super::sheet::{Sheet, trim};
use crate::files::Json;

/// Takes maps nested by label, lists of labels or of rows, and lists of records with named fields.
pub(super) fn sheet(value: &Json, source: String) -> Result<Sheet, String> {
    let mut rows = Rows {
        sheet: Sheet::new(source),
        next: 0,
    };
    match value.items() {
        records @ [Json::Map(_), ..] => rows.records(records)?,
        _ => {
            rows.sheet.bare = true;
            rows.nested(&mut Vec::new(), value)?;
        }
    }
    Ok(rows.sheet)
}

struct Rows {
    sheet: Sheet,
    next: u32,
}

impl Rows {
    fn row<'a>(
        &mut self,
        labels: &[&str],
        values: impl IntoIterator<Item = &'a Json>,
    ) -> Result<(), String> {
        let mut columns = 0..;
        for (label, column) in labels.iter().zip(&mut columns) {
            self.sheet.push(self.next, column, trim(label), false)?;
        }
        for (value, column) in values.into_iter().zip(columns) {
            match value {
                Json::Null => {}
                Json::Number(number) => {
                    self.sheet
                        .push(self.next, column, &number.to_string(), true)?
                }
                Json::Text(text) => self.sheet.push(self.next, column, trim(text), false)?,
                Json::List(_) | Json::Map(_) => {
                    return Err(format!(
                        "entry {} holds a list or map where a label or number belongs",
                        self.next + 1
                    ));
                }
            }
        }
        self.next += 1;
        Ok(())
    }

    fn nested<'a>(&mut self, labels: &mut Vec<&'a str>, value: &'a Json) -> Result<(), String> {
        match value {
            Json::Map(fields) => fields.iter().try_for_each(|(label, inner)| {
                labels.push(label);
                self.nested(labels, inner)?;
                labels.pop();
                Ok(())
            }),
            Json::List(items) => items.iter().try_for_each(|item| match item {
                Json::List(cells) => self.row(labels, cells),
                _ => self.row(labels, [item]),
            }),
            _ => self.row(labels, [value]),
        }
    }

    fn records(&mut self, records: &[Json]) -> Result<(), String> {
        const MOST_FIELDS: usize = 1000;
        let mut names: Vec<&str> = Vec::new();
        for (entry, record) in (1..).zip(records) {
            let fields = record.fields();
            if fields.is_empty() || fields.len().max(names.len()) > MOST_FIELDS {
                return Err(format!("entry {entry} is not a record like the first"));
            }
            for (position, (name, _)) in fields.iter().enumerate() {
                if fields[..position]
                    .iter()
                    .any(|(earlier, _)| earlier == name)
                {
                    return Err(format!("entry {entry} gives `{name}` twice"));
                }
                if !names.contains(&name.as_str()) {
                    names.push(name);
                }
            }
        }
        self.row(&names, [])?;
        records.iter().try_for_each(|record| {
            self.row(
                &[],
                names
                    .iter()
                    .map(|name| record.get(name).unwrap_or(&Json::Null)),
            )
        })
    }
}
