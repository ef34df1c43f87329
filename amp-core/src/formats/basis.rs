//! The file of a saved basis:
//!
//! ```text
//! amp basis 1
//! column basic 75 "ship(chicago, miami)"
//! row upper "available(chicago)"
//! end
//! ```

use std::path::Path;

use super::decimal::exact;
use super::source::{LineError, coefficient, quoted, read_text};
use super::{SIZE_LIMIT, write_file};
use crate::Result;
use crate::problem::Names;
use crate::solvers::{Basis, BasisStatus, WarmStart};

const SIGNATURE: &str = "amp basis ";
const VERSION: &str = "1";
const STATUSES: [(&str, Option<BasisStatus>); 5] = [
    ("basic", Some(BasisStatus::Basic)),
    ("lower", Some(BasisStatus::Lower)),
    ("upper", Some(BasisStatus::Upper)),
    ("zero", Some(BasisStatus::Zero)),
    ("none", None),
];

impl WarmStart {
    /// Writes the basis and levels as text, packed if the name ends in `.gz`.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let word = |status| {
            STATUSES
                .iter()
                .find(|entry| entry.1 == status)
                .map_or("", |entry| entry.0)
        };
        let name = |names: &Names, index| serde_json::Value::from(names.name(index));
        write_file(path.as_ref(), |out| {
            writeln!(out, "{SIGNATURE}{VERSION}")?;
            for (column, &level) in self.levels.iter().enumerate() {
                let status = word(
                    self.basis
                        .as_ref()
                        .and_then(|basis| basis.columns.get(column).copied()),
                );
                writeln!(
                    out,
                    "column {status} {} {}",
                    exact(level),
                    name(&self.column_names, column)
                )?;
            }
            for (row, &status) in self.basis.iter().flat_map(|basis| &basis.rows).enumerate() {
                writeln!(
                    out,
                    "row {} {}",
                    word(Some(status)),
                    name(&self.row_names, row)
                )?;
            }
            writeln!(out, "end")
        })
    }

    /// Reads what [`WarmStart::write`] wrote.
    pub fn read(path: impl AsRef<Path>) -> Result<WarmStart> {
        let path = path.as_ref();
        parse(&read_text(path, SIZE_LIMIT)?).map_err(|error| error.in_file(path))
    }
}

#[derive(Default)]
struct Entries {
    names: Vec<String>,
    statuses: Vec<Option<BasisStatus>>,
    levels: Vec<f64>,
}

impl Entries {
    fn push(&mut self, line: &str, has_level: bool) -> Option<()> {
        let (word, mut rest) = line.split_once(' ')?;
        self.statuses
            .push(STATUSES.iter().find(|entry| entry.0 == word)?.1);
        if has_level {
            let (level, name) = rest.split_once(' ')?;
            self.levels.push(coefficient(level).ok()?);
            rest = name;
        }
        self.names.push(serde_json::from_str(rest).ok()?);
        Some(())
    }

    fn statuses(&self) -> Option<Vec<BasisStatus>> {
        self.statuses.iter().copied().collect()
    }
}

fn parse(text: &str) -> Result<WarmStart, LineError> {
    let mut lines = text.lines().map(str::trim);
    let mut line = 1;
    let error = |line, cause: String| Err(LineError { line, cause });
    match lines.next().and_then(|first| first.strip_prefix(SIGNATURE)) {
        Some(VERSION) => {}
        Some(other) => {
            return error(
                line,
                format!("the basis has version {other}, and this amp reads version {VERSION}"),
            );
        }
        None => {
            return error(
                line,
                format!("this is not a saved basis, which starts with `{SIGNATURE}{VERSION}`"),
            );
        }
    }
    let (mut columns, mut rows) = (Entries::default(), Entries::default());
    for content in lines {
        line += 1;
        let understood = match content.split_once(' ').unwrap_or((content, "")) {
            ("column", rest) => columns.push(rest, true),
            ("row", rest) => rows.push(rest, false),
            ("", _) => Some(()),
            ("end", "") => {
                let names = |list: Vec<String>| {
                    let mut names = Names::default();
                    names.push_named("saved", list.len(), false, move |index| list[index].clone());
                    names
                };
                return Ok(WarmStart {
                    basis: columns
                        .statuses()
                        .zip(rows.statuses())
                        .map(|(columns, rows)| Basis { columns, rows }),
                    levels: columns.levels,
                    column_names: names(columns.names),
                    row_names: names(rows.names),
                });
            }
            _ => None,
        };
        if understood.is_none() {
            let forms = r#"`column STATUS LEVEL "NAME"` or `row STATUS "NAME"`"#;
            return error(line, format!("expected {forms}, found {}", quoted(content)));
        }
    }
    error(
        line,
        "the file ends without `end`; it may have been cut short".into(),
    )
}
