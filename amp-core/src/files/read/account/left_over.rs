//! The columns and rows that are left over in a table that was read.

use std::collections::BTreeMap;

use super::audit::Audit;
use crate::files::read::catalog::{Declared, Role};
use crate::files::read::cell::content::{Content, flag};
use crate::files::read::cell::words::{Topic, total_word};
use crate::files::read::entries::Entries;
use crate::files::read::reading::Rows;
use crate::files::read::region::table::Region;
use crate::files::read::sheet::{Row, SheetCell, Stored, at};
use crate::text::counted;

/// What some unused cells hold.
#[derive(Default)]
struct Tally {
    first: Option<SheetCell>,
    number: Option<SheetCell>,
    filled: usize,
    numbers: usize,
    flags: usize,
}

impl Tally {
    fn add(&mut self, region: &Region<'_>, cell: SheetCell) {
        let is_number = region.is_number(cell);
        self.first.get_or_insert(cell);
        self.number = self.number.or(is_number.then_some(cell));
        self.filled += 1;
        self.numbers += usize::from(
            is_number || self.numbers > 0 && region.content(cell) == Content::Placeholder,
        );
        self.flags += usize::from(flag(region.text(cell)).is_some());
    }

    fn could_give(&self, declared: &Declared) -> bool {
        self.filled > 0
            && if declared.role == Role::Subset {
                self.flags == self.filled
            } else {
                2 * self.numbers >= self.filled
            }
    }
}

impl<'c> Audit<'c> {
    pub fn read_table(&mut self, region: &Region<'_>, entries: &Entries<'_>) {
        let reading = &entries.reading;
        let symbols = reading
            .targets
            .iter()
            .map(|target| &self.catalog.symbols[target.symbol]);
        let widest = symbols.clone().map(Declared::arity).max().unwrap_or(0);
        let roots = Vec::from_iter(
            symbols
                .flat_map(|declared| &declared.dimensions)
                .map(|dimension| dimension.root),
        );
        let mut wanting = self.wanting();
        wanting.retain(|declared| {
            declared.arity() <= widest
                && declared
                    .dimensions
                    .iter()
                    .all(|dimension| roots.contains(&dimension.root))
        });
        self.names(region, entries, &wanting);
        wanting.retain(|declared| {
            declared.is_scalar() == (roots.is_empty() && reading.names.is_none())
                && (reading.names.is_none() || !roots.is_empty())
        });
        self.columns(region, entries, &wanting, &roots);
        let is_scalar = reading
            .targets
            .iter()
            .any(|target| matches!(target.rows, Rows::One(_)) && target.axes.is_empty());
        self.remarks(
            region,
            region.rows[..if is_scalar { 0 } else { reading.top }]
                .iter()
                .chain(&region.remarks),
        );
    }

    pub(super) fn remarks<'r>(
        &mut self,
        region: &Region<'_>,
        rows: impl Iterator<Item = &'r Row<'r>>,
    ) {
        let (sheet, rows) = (region.sheet, Vec::from_iter(rows));
        for row in rows.iter().filter(|row| region.has_number(row)) {
            let meant = Vec::from_iter(self.meant(region.text(row[0])));
            if let Some(message) = self.unmatched(
                &format!("the row {}", sheet.quoted(row[0])),
                region.text(row[0]),
                &meant,
            ) {
                self.log
                    .errors
                    .add(&sheet.source, row[0].place(), || message);
            }
        }
        if let Some(first) = rows.first() {
            let count = counted(rows.len(), "row");
            self.log.skip(
                &sheet.source,
                format!(
                    "{count} of titles or remarks, from {} in row {}",
                    sheet.quoted(first[0]),
                    first[0].row + 1
                ),
            );
        }
    }

    /// The rows of a table of names and values whose name is no symbol's.
    fn names(&mut self, region: &Region<'_>, entries: &Entries<'_>, wanting: &[&'c Declared]) {
        let Some((line, symbols)) = entries.named(self.catalog) else {
            return;
        };
        let columns = entries
            .reading
            .targets
            .iter()
            .find(|target| target.rows == Rows::Named)
            .map_or(&[][..], |target| &target.columns);
        let mut tallies = BTreeMap::<u32, Tally>::new();
        for &row in entries.rows.iter().filter(|&&row| {
            symbols
                .get(line.id(row, 0) as usize)
                .is_none_or(Option::is_none)
        }) {
            let tally = tallies.entry(line.id(row, 0)).or_default();
            columns
                .iter()
                .filter_map(|&column| at(region.rows[row as usize], column))
                .for_each(|cell| tally.add(region, cell));
        }
        for (id, tally) in tallies {
            match (line.cells.get(id as usize), tally.number) {
                (Some(&name), _) => self.unused(region, "row", name, &tally, wanting),
                (None, Some(cell)) => {
                    self.log.errors.add(&region.sheet.source, cell.place(), || {
                        format!(
                            "{} has no name beside it. Write the symbol that it is for",
                            region.sheet.quoted(cell)
                        )
                    })
                }
                (None, None) => {}
            }
        }
    }

    fn columns(
        &mut self,
        region: &Region<'_>,
        entries: &Entries<'_>,
        wanting: &[&'c Declared],
        roots: &[usize],
    ) {
        let (reading, sheet) = (&entries.reading, region.sheet);
        let used = Vec::from_iter(
            reading.keys().into_iter().chain(
                reading
                    .targets
                    .iter()
                    .flat_map(|target| target.columns.iter().copied()),
            ),
        );
        let mut is_used = vec![false; used.iter().max().map_or(0, |&last| last as usize + 1)];
        used.iter()
            .for_each(|&column| is_used[column as usize] = true);
        let mut tallies = BTreeMap::<u32, Tally>::new();
        for cell in entries
            .rows
            .iter()
            .flat_map(|&row| region.rows[row as usize])
            .filter(|cell| is_used.get(cell.column as usize) != Some(&true))
        {
            tallies.entry(cell.column).or_default().add(region, *cell);
        }
        let is_list = reading
            .targets
            .iter()
            .all(|target| target.columns.is_empty());
        for (column, tally) in tallies {
            let Some(first) = tally.first else { continue };
            let heading = reading.headings.get(&column).copied();
            if reading.row_ids.contains(&column)
                && heading.is_none_or(|cell| self.meant(region.text(cell)).is_none())
            {
                self.log.skip(
                    &sheet.source,
                    format!("column {}, which numbers the rows", column + 1),
                );
            } else if let Some(heading) = heading {
                // Labels of another set beside the keys may be meant as a tuple set.
                let other = self
                    .catalog
                    .meaning(region.text(heading))
                    .root()
                    .filter(|root| {
                        !roots.contains(root) && !self.catalog.hints.skips(region.text(heading))
                    });
                let joins = |declared: &&Declared| {
                    declared.role == Role::Subset
                        && declared.arity() > 1
                        && declared
                            .dimensions
                            .iter()
                            .any(|dimension| Some(dimension.root) == other)
                        && declared.dimensions.iter().all(|dimension| {
                            Some(dimension.root) == other || roots.contains(&dimension.root)
                        })
                };
                match self.unmatched(
                    &format!("the column {}", sheet.quoted(heading)),
                    "",
                    &Vec::from_iter(self.wanting().into_iter().filter(joins)),
                ) {
                    Some(message) => self
                        .log
                        .errors
                        .add(&sheet.source, heading.place(), || message),
                    None => self.unused(region, "column", heading, &tally, wanting),
                }
            } else if tally.number.is_none() && !is_list && !reading.headings.is_empty() {
                self.log.skip(
                    &sheet.source,
                    format!("the remarks in column {}", column + 1),
                );
            } else {
                let (cell, declared) = (
                    tally.number.unwrap_or(first),
                    &self.catalog.symbols[reading.targets[0].symbol],
                );
                self.log.errors.add(&sheet.source, cell.place(), || {
                    format!("{} stands outside the table: `{}` takes {}. A number or label with a separator in it needs quotes", sheet.quoted(cell), declared.name, expected(declared))
                });
            }
        }
    }

    /// A column or row with a name that no target has.
    fn unused(
        &mut self,
        region: &Region<'_>,
        line: &str,
        name: SheetCell,
        tally: &Tally,
        wanting: &[&'c Declared],
    ) {
        let (sheet, text) = (region.sheet, region.text(name));
        let (what, meaning) = (
            format!("the {line} {}", sheet.quoted(name)),
            self.catalog.meaning(text),
        );
        let symbol = meaning.symbol.map(|id| &self.catalog.symbols[id]);
        let reason = match symbol {
            _ if self.catalog.hints.skips(text) => {
                return self
                    .log
                    .skip(&sheet.source, format!("{what}, as the program asks"));
            }
            _ if name.stored == Stored::Fault => {
                return self
                    .log
                    .errors
                    .add(&sheet.source, name.place(), || sheet.fault(name));
            }
            Some(declared) if !declared.role.is_input() => "which the model works out",
            Some(_) => "which is not read from here",
            None => "which matches no symbol",
        };
        let is_words = meaning.topic == Some(Topic::Notes) || tally.filled == 0;
        let could_be = match self
            .meant(text)
            .filter(|_| !is_words && symbol.is_none_or(|declared| declared.role.is_input()))
        {
            Some(meant)
                if symbol.is_some()
                    || tally.could_give(meant)
                    || wanting.iter().any(|other| std::ptr::eq(*other, meant))
                        && meant.role == Role::Subset =>
            {
                vec![meant]
            }
            _ if symbol.is_some() || is_words || total_word(text).is_some() && line == "row" => {
                Vec::new()
            }
            _ => wanting
                .iter()
                .copied()
                .filter(|declared| tally.could_give(declared))
                .collect(),
        };
        match self.unmatched(&what, text, &could_be) {
            Some(message) => self.log.errors.add(&sheet.source, name.place(), || message),
            None => self.log.skip(&sheet.source, format!("{what}, {reason}")),
        }
    }
}

/// The columns of a symbol in long form.
pub(super) fn expected(declared: &Declared) -> String {
    let names = Vec::from_iter(
        declared
            .dimensions
            .iter()
            .map(|dimension| dimension.index)
            .chain((declared.role == Role::Parameter).then_some("value")),
    );
    format!("{} ({})", counted(names.len(), "column"), names.join(", "))
}
