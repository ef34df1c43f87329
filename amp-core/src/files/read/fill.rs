//! Puts the entries of the tables into a symbol.

use std::rc::Rc;
use std::sync::Arc;

use super::catalog::{Declared, Role, SetLabels};
use super::cell::content::{Content, content, flag, is_error, is_year};
use super::cell::number::Numbers;
use super::cell::spelling::Listing;
use super::entries::{BLANK, Entries, Part, Used};
use super::reading::Axis;
use super::region::table::Region;
use super::sheet::{SheetCell, Stored, at};
use crate::data::{KeySet, RawSubset, RawTable, Space};
use crate::error::LoadError;

/// A part with the table that it is from.
#[derive(Clone, Copy)]
pub(super) struct Source<'s, 'a> {
    pub region: &'s Region<'a>,
    pub entries: &'s Entries<'a>,
    pub part: &'s Part<'a>,
}

impl Source<'_, '_> {
    /// Whether it is a grid over some dates, which another on its sheet may continue.
    fn is_stretch(&self) -> bool {
        let is_dated = |used: &Rc<Used<'_>>| {
            used.line.is_across()
                && used
                    .labels()
                    .all(|label| content(label) == Content::Moment || is_year(label))
        };
        self.region.titles().len() <= 1
            && self.entries.reading.is_named
            && self.part.labels.iter().any(is_dated)
    }

    fn len(&self) -> usize {
        self.part.rows.len() * self.part.columns.len().max(1)
    }

    fn cells(&self, columns: impl Iterator<Item = u32> + Clone) -> impl Iterator<Item = SheetCell> {
        self.part.rows.iter().flat_map(move |&row| {
            columns
                .clone()
                .filter_map(move |column| at(self.region.rows[row as usize], column))
        })
    }
}

/// A set's members, and the source that gave them if that is not the set's own table.
pub(super) struct KnownSet<'s> {
    pub members: SetLabels,
    pub source: Option<&'s str>,
}

pub(super) struct Filler<'f, 's> {
    pub declared: &'f Declared,
    pub space: Arc<Space>,
    /// One for each dimension.
    pub sets: Vec<&'f KnownSet<'s>>,
    pub errors: &'f mut LoadError,
}

/// The keys that were met: a bit for each where they are dense enough.
enum Met {
    Bits(Vec<u64>),
    Keys(KeySet),
}

impl Met {
    fn new(space: &Space, entries: usize) -> Self {
        match space.size <= 64 * entries as u128 {
            true => Met::Bits(vec![0; (space.size as usize).div_ceil(64)]),
            false => Met::Keys(KeySet::new(space.bits)),
        }
    }

    #[inline]
    fn is_new(&mut self, space: &Space, key: u128) -> bool {
        match self {
            Met::Bits(bits) => {
                let offset = space.offset(key);
                let (word, bit) = (&mut bits[offset / 64], 1 << (offset % 64));
                std::mem::replace(word, *word | bit) & bit == 0
            }
            Met::Keys(keys) => keys.len() == keys.insert(key),
        }
    }
}

/// Calls `visit` with each entry's key, if its labels are known, and its row and column.
fn each_entry(
    space: &Space,
    part: &Part<'_>,
    members: &[Vec<u32>],
    mut visit: impl FnMut(Option<u128>, u32, Option<u32>),
) {
    let key = |row: u32, column: u32| {
        (part.labels.iter().zip(members).zip(&space.fields)).try_fold(
            0,
            |key, ((used, members), field)| {
                let member = members[used.line.id(row, column) as usize];
                (member != BLANK).then(|| key | field.put(member))
            },
        )
    };
    for &row in part.rows.iter() {
        match &part.columns[..] {
            [] => visit(key(row, 0), row, None),
            columns => columns
                .iter()
                .for_each(|&column| visit(key(row, column), row, Some(column))),
        }
    }
}

impl Filler<'_, '_> {
    /// The member for each label of a line.
    fn locate(
        &mut self,
        source: &Source<'_, '_>,
        used: &Used<'_>,
        dimension: usize,
        is_reported: bool,
    ) -> Vec<u32> {
        let (line, sheet, set) = (&used.line, source.region.sheet, self.sets[dimension]);
        let mut members = vec![BLANK; line.labels.len()];
        for (id, _) in used.ids() {
            let (label, cell, labels) = (line.labels[id], line.cells[id], &set.members.labels);
            // The table that defines a set has its labels in the same order.
            let in_place = Some(id as u32).filter(|&id| {
                set.source.is_some() && (id as usize) < labels.len() && labels.label(id) == label
            });
            match in_place.or_else(|| set.members.find(label, line.is_across())).filter(|_| cell.stored != Stored::Fault) {
                Some(member) => members[id] = member,
                None if is_reported => {}
                None if cell.stored == Stored::Fault || is_error(label) => self.errors.add(&sheet.source, cell.place(), || sheet.fault(cell)),
                None => self.errors.add(&sheet.source, cell.place(), || {
                    let (name, remedy) = (labels.symbol.name, labels.remedy(label));
                    let origin = set.source.map(|source| format!(" (The members come from {source}. To have others, list them in a table `{name}`.)"));
                    format!("{} is not in the set `{name}`; {remedy}{}", sheet.quoted(cell), origin.unwrap_or_default())
                }),
            }
        }
        members
    }

    /// Gives `take` each value with its key, and whether the key is new. It says if a repeat agrees.
    fn entries(
        &mut self,
        sources: &[Source<'_, '_>],
        read: impl Fn(&Source<'_, '_>, &Numbers<'_>, SheetCell) -> Result<f64, String>,
        mut take: impl FnMut(u128, Option<f64>, bool) -> bool,
    ) {
        let space = self.space.clone();
        let mut met = Met::new(&space, sources.iter().map(Source::len).sum());
        for source in sources {
            let (part, region, name) = (source.part, source.region, &source.region.sheet.source);
            self.report_unlabelled(source);
            // The symbols of one table share their labels, and the first reports them.
            let earlier = source
                .entries
                .parts
                .iter()
                .take_while(|other| !std::ptr::eq(*other, part));
            let is_reported = |used| {
                earlier
                    .clone()
                    .flat_map(|other| &other.labels)
                    .any(|other| Rc::ptr_eq(other, used))
            };
            let members =
                Vec::from_iter(part.labels.iter().enumerate().map(|(dimension, used)| {
                    self.locate(source, used, dimension, is_reported(used))
                }));
            let others = source
                .entries
                .parts
                .iter()
                .filter(|other| other.columns != part.columns)
                .flat_map(|other| other.columns.iter().copied());
            let numbers = Numbers::new(
                region.sheet,
                source
                    .cells(part.columns.iter().copied())
                    .chain(source.cells(others)),
            );
            each_entry(&space, part, &members, |key, row, column| {
                let cell = column.and_then(|column| at(region.rows[row as usize], column));
                let value = match cell.map(|cell| (cell, read(source, &numbers, cell))) {
                    Some((cell, Err(message))) => {
                        self.errors.add(name, cell.place(), || message);
                        None
                    }
                    Some((_, Ok(value))) => Some(value),
                    None => column.is_none().then_some(1.0),
                };
                let Some(key) = key else { return };
                let is_new = met.is_new(&space, key);
                if !take(key, value, is_new) || !is_new && !part.target.may_repeat {
                    let place = cell.unwrap_or(region.rows[row as usize][0]).place();
                    self.errors.add(name, place, || {
                        let mut first = None;
                        each_entry(&space, part, &members, |other, row, _| {
                            first = first.or((other == Some(key)).then_some(row))
                        });
                        let first = region.rows[first.unwrap_or(row) as usize][0].row + 1;
                        let remedy = if part.target.may_repeat {
                            "Make them agree"
                        } else {
                            "Keep one"
                        };
                        format!(
                            "{} is given twice, here and in row {first}. {remedy}",
                            space.entry_name(key)
                        )
                    });
                }
            });
        }
    }

    fn report_unlabelled(
        &mut self,
        Source {
            region,
            entries,
            part,
        }: &Source<'_, '_>,
    ) {
        let is_first = |place: &&(u32, u32, usize)| {
            entries
                .parts
                .iter()
                .find(|other| other.unlabelled.first() == Some(place))
                .is_none_or(|first| std::ptr::eq(first, *part))
        };
        for &(row, column, dimension) in part.unlabelled.iter().filter(is_first) {
            let (row, column, every) = match part.target.axes[dimension] {
                Axis::Down(column) => (row as usize, column, "in every row"),
                Axis::Across(row) => (row, column, "above every column"),
            };
            let place = Some((region.rows[row][0].row as usize + 1, column as usize + 1));
            let index = self.declared.dimensions[dimension].index;
            self.errors.add(&region.sheet.source, place, || {
                format!("the label of `{index}` is blank. Write it {every}")
            });
        }
    }

    /// The blocks of one table go together. Any other tables for the symbol each stand alone, the largest first.
    fn versions<'v, 's, 'a>(sources: &'v [Source<'s, 'a>]) -> Vec<&'v [Source<'s, 'a>]> {
        let are_blocks = |left: &Source<'_, '_>, right: &Source<'_, '_>| {
            [left, right]
                .iter()
                .all(|source| source.region.is_block || source.is_stretch())
                && left.region.sheet.source == right.region.sheet.source
        };
        let mut versions = Vec::from_iter(sources.chunk_by(are_blocks));
        versions.sort_by_key(|version| {
            std::cmp::Reverse(version.iter().map(Source::len).sum::<usize>())
        });
        versions
    }

    fn report_disagreement(&mut self, first: &Source<'_, '_>, second: &Source<'_, '_>, key: u128) {
        let (name, entry) = (self.declared.name, self.space.entry_name(key));
        self.errors
            .add(&second.region.sheet.source, second.region.place(), || {
                format!(
                    "`{name}` is given twice, here and in {}, and they differ at {entry}. Keep one",
                    first.region.sheet.source
                )
            });
    }

    pub fn table(&mut self, empty: &RawTable, sources: &[Source<'_, '_>]) -> RawTable {
        let mut kept: Option<(RawTable, &Source<'_, '_>)> = None;
        for version in Self::versions(sources) {
            let mut table = empty.clone();
            table.reserve(version.iter().map(Source::len).sum());
            // Yes and no are 1 and 0 where there is nothing else, and some say yes.
            let flags = || {
                version.iter().flat_map(|source| {
                    source
                        .cells(source.part.columns.iter().copied())
                        .map(|cell| flag(source.region.text(cell)))
                })
            };
            let are_flags =
                flags().all(|flag| flag.is_some()) && flags().any(|flag| flag == Some(true));
            let read = |source: &Source<'_, '_>, numbers: &Numbers<'_>, cell| match are_flags {
                true => Ok(f64::from(flag(source.region.text(cell)) == Some(true))),
                false => numbers.read(cell),
            };
            let (mut given, may_repeat) = (
                KeySet::new(self.space.bits),
                version.iter().any(|source| source.part.target.may_repeat),
            );
            self.entries(version, read, |key, value, is_new| {
                let Some(value) = value else { return true };
                let is_first = if may_repeat {
                    given.len() == given.insert(key)
                } else {
                    is_new
                };
                if is_first {
                    *table.place(key) = value;
                }
                *table.value(key) == value
            });
            let Some((first, source)) = &kept else {
                kept = Some((table, &version[0]));
                continue;
            };
            if let Some((key, _)) = table
                .iter()
                .find(|&(key, value)| *first.value(key) != value)
            {
                self.report_disagreement(source, &version[0], key);
            }
        }
        kept.map_or_else(|| empty.clone(), |(table, _)| table)
    }

    pub fn subset(&mut self, sources: &[Source<'_, '_>]) -> RawSubset {
        let read = |source: &Source<'_, '_>, _: &Numbers<'_>, cell: SheetCell| match (
            flag(source.region.text(cell)),
            source.region.sheet,
        ) {
            (Some(is_member), _) => Ok(f64::from(is_member)),
            (_, sheet) if cell.stored == Stored::Fault => Err(sheet.fault(cell)),
            (_, sheet) => Err(format!(
                "{} is not a flag. Write 1, yes, TRUE or x for a member, and 0, no, FALSE or nothing for the rest",
                sheet.quoted(cell)
            )),
        };
        let mut kept: Option<(RawSubset, &Source<'_, '_>)> = None;
        for version in Self::versions(sources) {
            let (mut subset, mut denied) = (
                RawSubset::new(self.space.clone()),
                RawSubset::new(self.space.clone()),
            );
            self.entries(version, read, |key, value, is_new| {
                let Some(value) = value else { return true };
                let (ours, other) = if value == 1.0 {
                    (&mut subset, &denied)
                } else {
                    (&mut denied, &subset)
                };
                ours.insert(key);
                is_new || other.keys.find(key).is_none()
            });
            let Some((first, source)) = &kept else {
                kept = Some((subset, &version[0]));
                continue;
            };
            // A set's table of attributes may leave members out, and a bare heading says nothing.
            let may_lack = version[0].len() == 0
                || self.declared.role == Role::Set && version[0].entries.parts.len() > 1;
            let lacking = first
                .iter()
                .filter(|_| !may_lack)
                .find(|&key| subset.keys.find(key).is_none());
            if let Some(key) =
                lacking.or_else(|| subset.iter().find(|&key| first.keys.find(key).is_none()))
            {
                self.report_disagreement(source, &version[0], key);
            }
        }
        kept.map_or_else(|| RawSubset::new(self.space.clone()), |(subset, _)| subset)
    }
}
