//! The tables that have no reading: unrelated ones, and those that were meant for the model.

use foldhash::HashSet;

use super::audit::Audit;
use super::left_over::expected;
use crate::files::read::catalog::{Declared, Role};
use crate::files::read::cell::content::Content;
use crate::files::read::cell::words::{is_for_scalars, is_misspelling, plain};
use crate::files::read::evidence::Evidence;
use crate::files::read::region::table::Region;
use crate::files::read::sheet::{SheetCell, at};

impl<'c> Audit<'c> {
    /// `follows_own` says that a table before it, on the same sheet, is for the symbol that names the sheet.
    pub fn unread_table(
        &mut self,
        region: &Region<'_>,
        evidence: &Evidence<'_, '_>,
        follows_own: bool,
    ) {
        let sheet = region.sheet;
        let mistake = match region.is_aside {
            true => self.hidden(region),
            false => self
                .misnamed(region)
                .map(|message| (None, message))
                .or_else(|| {
                    let message = self
                        .misshapen(region)
                        .or_else(|| self.related(region, evidence, follows_own))?;
                    Some((region.place(), message))
                }),
        };
        match (mistake, region.rows.first()) {
            (Some((place, message)), _) => self.log.errors.add(&sheet.source, place, || message),
            (None, Some(first)) => {
                let reason = if sheet.is_hidden {
                    "is hidden"
                } else if region.is_aside {
                    "is for people"
                } else {
                    "gives no symbol"
                };
                self.log.skip(
                    &sheet.source,
                    format!(
                        "the table from {} in row {}, which {reason}",
                        sheet.quoted(first[0]),
                        first[0].row + 1
                    ),
                );
            }
            (None, None) => self.log.skip(&sheet.source, "all of it, as it is empty"),
        }
    }

    /// A cell that names a symbol without data, and has a value beside or below it.
    fn mention(&self, region: &Region<'_>, is_strict: bool) -> Option<(SheetCell, &'c Declared)> {
        let rows = &region.rows[..region.rows.len().min(200)];
        let is_value =
            |cell: SheetCell| !matches!(region.content(cell), Content::Word | Content::Moment);
        rows.iter().enumerate().find_map(|(position, row)| {
            row.iter()
                .take(if position < 10 { 100 } else { 3 })
                .enumerate()
                .find_map(|(next, &cell)| {
                    let is_named = region.content(cell) == Content::Word
                        && self.catalog.clearly_valued(region.text(cell)).is_some();
                    let meant = self
                        .meant(region.text(cell))
                        .filter(|_| is_named || !is_strict)?;
                    let (beside, below) = (
                        row.get(next + 1).copied(),
                        rows[position + 1..]
                            .iter()
                            .take(3)
                            .filter_map(|row| at(row, cell.column)),
                    );
                    let is_bad_value = |cell| {
                        !is_strict
                            && is_named
                            && meant.is_scalar()
                            && row.len() == 2
                            && !region.text(cell).contains(' ')
                    };
                    (beside.into_iter().chain(below).any(is_value)
                        || beside.is_some_and(is_bad_value))
                    .then_some((cell, meant))
                })
        })
    }

    fn hidden(&self, region: &Region<'_>) -> Option<(Option<(usize, usize)>, String)> {
        let (cell, meant) = self.mention(region, true)?;
        let (sheet, remedy) = if region.sheet.is_hidden {
            ("a hidden sheet", "Show")
        } else {
            ("a sheet of notes", "Rename")
        };
        Some((
            cell.place(),
            format!(
                "`{}` is given only here, and {sheet} is not read. {remedy} the sheet or take it out, or in code use `Loader::skip`",
                meant.name
            ),
        ))
    }

    /// The table's name is that of no input, and yet seems meant as one.
    fn misnamed(&self, region: &Region<'_>) -> Option<String> {
        let (name, meaning) = (&region.sheet.name, self.catalog.meaning(&region.sheet.name));
        match meaning.symbol.map(|id| &self.catalog.symbols[id]) {
            Some(declared) if declared.role == Role::Computed => Some(format!(
                "`{}` is worked out by the model, so it takes no data",
                declared.name
            )),
            Some(_) => None,
            None if region.own.is_some() => None,
            None => {
                let is_near = |id: usize| {
                    let declared = &self.catalog.symbols[id];
                    is_misspelling(&meaning.plain, &plain(declared.name))
                        && (region.has_numbers() || declared.role != Role::Parameter)
                };
                self.catalog
                    .inputs()
                    .any(is_near)
                    .then(|| self.catalog.no_such_symbol(name))
            }
        }
    }

    /// The table is named after a symbol that it does not fit.
    fn misshapen(&self, region: &Region<'_>) -> Option<String> {
        let declared = &self.catalog.symbols[region
            .own
            .filter(|_| !region.is_loosely_named || region.has_numbers())?];
        let mut numbers = region
            .first_cells(200)
            .filter(|&cell| region.is_number(cell))
            .map(|cell| region.sheet.quoted(cell));
        let (name, width) = (declared.name, region.width());
        Some(match (numbers.next(), numbers.next()) {
            _ if width == 0 => {
                format!("it is empty. To give `{name}` no entries, keep the heading")
            }
            (Some(one), Some(other)) if declared.is_scalar() => {
                format!("`{name}` is one number, but there are {one} and {other}")
            }
            _ if declared.stated.is_some() => {
                format!("it does not have the layout that the program states for `{name}`")
            }
            _ if width < declared.arity() + usize::from(declared.role == Role::Parameter) => {
                format!(
                    "`{name}` takes {}, but there are only {width} here. Separate them by commas, semicolons or tabs",
                    expected(declared)
                )
            }
            _ => format!(
                "this is no table for `{}`, which takes {} or a grid",
                declared.head(),
                expected(declared)
            ),
        })
    }

    /// The table could be for a symbol that the data do not give.
    fn related(
        &self,
        region: &Region<'_>,
        evidence: &Evidence<'_, '_>,
        follows_own: bool,
    ) -> Option<String> {
        let (sheet, name) = (region.sheet, self.catalog.meaning(&region.sheet.name));
        if let Some((cell, meant)) = self.mention(region, false) {
            return self.unmatched(&sheet.quoted(cell), region.text(cell), &[meant]);
        }
        if follows_own && region.has_numbers() {
            return Some(format!(
                "these cells stand outside the table of `{}`, and are no table for another symbol. Join them to it, or move them to another sheet",
                sheet.name
            ));
        }
        let is_result = name
            .symbol
            .is_some_and(|id| self.catalog.symbols[id].role == Role::Other)
            && region
                .first_cells(1)
                .any(|cell| region.text(cell) == "level");
        let (roots, has_other_numbers) = self.keyed_by(region, evidence);
        let could_be = |declared: &&Declared| {
            let is_over_them = declared.dimensions.iter().all(|dimension| {
                roots.iter().any(|&(root, is_distinct)| {
                    root == dimension.root && (is_distinct || declared.arity() > 1)
                })
            });
            let is_short_for =
                declared.name.len() > 2 && name.plain.contains(&plain(declared.name));
            match declared.role {
                _ if is_short_for && region.has_values() => true,
                Role::Subset => {
                    is_over_them
                        && (region.width() == declared.arity()
                            || region.has_values() && !region.has_numbers())
                }
                _ if declared.is_scalar() => {
                    region.has_numbers()
                        && (is_for_scalars(&name.plain) || sheet.cells().len() <= 2)
                }
                _ => is_over_them && has_other_numbers,
            }
        };
        let wanting = Vec::from_iter(
            self.wanting()
                .into_iter()
                .filter(|declared| !is_result && could_be(declared)),
        );
        self.unmatched(&format!("`{}`", sheet.name), &sheet.name, &wanting)
    }

    /// The sets that have a column or the top row, each with whether no label comes twice; and whether
    /// there are numbers besides.
    fn keyed_by(
        &self,
        region: &Region<'_>,
        evidence: &Evidence<'_, '_>,
    ) -> (Vec<(usize, bool)>, bool) {
        let rows = &region.rows[region.titles().len()..region.rows.len().min(200)];
        let columns = HashSet::from_iter(
            rows.iter()
                .flat_map(|row| row.iter().take(30).map(|cell| cell.column)),
        );
        let down = columns
            .into_iter()
            .map(|column| Vec::from_iter(rows.iter().filter_map(|row| at(row, column))));
        let (mut roots, mut keys) = (Vec::new(), HashSet::default());
        for (cells, is_down) in down
            .map(|cells| (cells, true))
            .chain(rows.iter().take(1).map(|row| (row.to_vec(), false)))
        {
            let labels = HashSet::from_iter(cells.iter().map(|&cell| region.text(cell)));
            let named = self
                .catalog
                .meaning(region.text(cells[0]))
                .root()
                .filter(|_| is_down);
            // Numbers are members by chance, unless they lead the rows.
            let may_be_labels = !region.is_number(cells[cells.len() - 1])
                || !is_down
                || rows.iter().all(|row| row[0].column >= cells[0].column);
            let is_theirs = |&root: &usize| {
                let known = labels
                    .iter()
                    .filter(|label| evidence.knows(root, label))
                    .count();
                named == Some(root) || may_be_labels && known > 0 && 2 * known >= labels.len()
            };
            for root in self
                .catalog
                .inputs()
                .filter(|&id| self.catalog.symbols[id].role == Role::Set)
                .filter(is_theirs)
            {
                roots.push((root, labels.len() == cells.len()));
                keys.extend(is_down.then_some(cells[0].column));
            }
        }
        let has_other_numbers = rows
            .iter()
            .flat_map(|row| row.iter())
            .any(|cell| !keys.contains(&cell.column) && region.is_number(*cell));
        (roots, has_other_numbers)
    }
}
