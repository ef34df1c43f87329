//! The entries of a table under one reading. Each label is hashed once, and is a number from then on.

use std::rc::Rc;

use foldhash::HashMap;

use super::catalog::Catalog;
use super::cell::spelling::{Listing, Spellings};
use super::reading::{Axis, Reading, Rows, Target};
use super::region::table::Region;
use super::sheet::{Form, SheetCell, at};

pub(super) const BLANK: u32 = u32::MAX;

/// The labels along one axis.
pub(super) struct Line<'a> {
    pub axis: Axis,
    /// The label of each row of the region, or of each column of the sheet.
    pub ids: Vec<u32>,
    /// Each label, and the first cell that has it.
    pub labels: Vec<&'a str>,
    pub cells: Vec<SheetCell>,
    index: HashMap<&'a str, u32>,
    spellings: Spellings,
}

impl Listing for Line<'_> {
    fn position(&self, label: &str) -> Option<u32> {
        self.index.get(label).copied()
    }

    fn spelled(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().copied()
    }

    fn spellings(&self) -> &Spellings {
        &self.spellings
    }
}

impl<'a> Line<'a> {
    fn new(
        axis: Axis,
        region: &Region<'a>,
        cells: impl Iterator<Item = Option<SheetCell>>,
    ) -> Self {
        let (mut labels, mut firsts, mut index) = (Vec::new(), Vec::new(), HashMap::default());
        let mut last = ("", BLANK);
        let id = |cell: Option<SheetCell>| {
            let Some(cell) = cell else { return BLANK };
            let label = region.text(cell);
            if label != last.0 {
                let id = *index.entry(label).or_insert_with(|| {
                    labels.push(label);
                    firsts.push(cell);
                    labels.len() as u32 - 1
                });
                last = (label, id);
            }
            last.1
        };
        let ids = cells.map(id).collect();
        Line {
            axis,
            ids,
            labels,
            cells: firsts,
            index,
            spellings: Spellings::default(),
        }
    }

    pub fn is_across(&self) -> bool {
        matches!(self.axis, Axis::Across(_))
    }

    #[inline]
    pub fn id(&self, row: u32, column: u32) -> u32 {
        self.ids[if self.is_across() { column } else { row } as usize]
    }
}

/// In outline form, as merged cells leave it, an outer label is written only where it changes. A
/// column that repeats a label is not in that form, and its blanks stay mistakes.
fn fill_down(keys: &mut [Line<'_>]) {
    for position in 0..keys.len().saturating_sub(1) {
        let (outer, [line, inner @ ..]) = keys.split_at_mut(position) else {
            continue;
        };
        let is_continued = |row: usize, ids: &[u32]| {
            ids[row] == BLANK && inner.iter().any(|inner| inner.ids[row] != BLANK)
        };
        let starts_group = |row: usize| {
            outer
                .iter()
                .any(|outer| outer.ids[row] != outer.ids[row.saturating_sub(1)])
        };
        if !(0..line.ids.len()).any(|row| is_continued(row, &line.ids)) {
            continue;
        }
        let (mut seen_in, mut group) = (vec![usize::MAX; line.labels.len()], 0);
        let is_outline = line.ids.iter().enumerate().all(|(row, &id)| {
            group += usize::from(starts_group(row));
            id == BLANK || std::mem::replace(&mut seen_in[id as usize], group) != group
        });
        for row in (1..line.ids.len()).filter(|&row| is_outline && !starts_group(row)) {
            if is_continued(row, &line.ids) {
                line.ids[row] = line.ids[row - 1];
            }
        }
    }
}

/// The labels of a line that some entries use.
pub(super) struct Used<'a> {
    pub line: Rc<Line<'a>>,
    /// The first entry with each label, or `u64::MAX`.
    first: Vec<u64>,
    pub len: usize,
}

impl<'a> Used<'a> {
    fn new(line: &Rc<Line<'a>>, rows: &[u32], columns: &[u32]) -> Self {
        let mut first = vec![u64::MAX; line.labels.len()];
        let (places, stride) = match line.is_across() {
            true => (if rows.is_empty() { &[] } else { columns }, 1),
            false => (rows, columns.len().max(1)),
        };
        for (position, &place) in places.iter().enumerate().rev() {
            first[line.ids[place as usize] as usize] = (position * stride) as u64;
        }
        let len = first.iter().filter(|&&entry| entry != u64::MAX).count();
        Used {
            line: line.clone(),
            first,
            len,
        }
    }

    /// Each label's id, and its first entry.
    pub fn ids(&self) -> impl Iterator<Item = (usize, u64)> {
        self.first
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, entry)| entry != u64::MAX)
    }

    pub fn labels(&self) -> impl Iterator<Item = &'a str> {
        self.ids().map(|(id, _)| self.line.labels[id])
    }

    pub fn contains(&self, label: &str, is_heading: bool) -> bool {
        (self.line.find(label, is_heading)).is_some_and(|id| self.first[id as usize] != u64::MAX)
    }
}

/// What one table gives one symbol: an entry for each of these rows and columns.
pub(super) struct Part<'a> {
    pub target: Target,
    pub rows: Rc<Vec<u32>>,
    pub columns: Vec<u32>,
    /// One for each dimension.
    pub labels: Vec<Rc<Used<'a>>>,
    /// The row, column and dimension of each entry that lacks a label.
    pub unlabelled: Vec<(u32, u32, usize)>,
}

/// The rows and columns that hold no entries, such as totals.
#[derive(Default)]
pub(super) struct LeftOut {
    pub rows: foldhash::HashSet<u32>,
    pub columns: foldhash::HashSet<u32>,
}

pub(super) struct Entries<'a> {
    pub reading: Reading,
    pub lines: Vec<Rc<Line<'a>>>,
    pub parts: Vec<Part<'a>>,
    /// The rows of the body that are left, but for those that one symbol has to itself.
    pub rows: Rc<Vec<u32>>,
    pub left_out: LeftOut,
}

impl<'a> Entries<'a> {
    pub fn new(region: &Region<'a>, reading: Reading, catalog: &Catalog) -> Self {
        let down = |&column: &u32| {
            let cells = region
                .rows
                .iter()
                .enumerate()
                .map(|(row, cells)| at(cells, column).filter(|_| row >= reading.body));
            Line::new(Axis::Down(column), region, cells)
        };
        let mut lines = Vec::from_iter(reading.keys().iter().map(down));
        if matches!(region.sheet.form, Form::Free | Form::Rows) {
            fill_down(&mut lines);
        }
        let last = reading
            .targets
            .iter()
            .flat_map(|target| &target.columns)
            .max()
            .map_or(0, |&last| last);
        for axis in reading.axes() {
            if lines.iter().all(|line| line.axis != axis) {
                lines.push(Line::new(
                    axis,
                    region,
                    (0..=last).map(|column| reading.label(region, axis, 0, column)),
                ));
            }
        }
        let lines = lines.into_iter().map(Rc::new).collect();
        let mut entries = Entries {
            reading,
            lines,
            parts: Vec::new(),
            rows: Rc::default(),
            left_out: LeftOut::default(),
        };
        entries.leave_out(LeftOut::default(), region, catalog);
        entries
    }

    pub fn line(&self, axis: Axis) -> Option<&Rc<Line<'a>>> {
        self.lines.iter().find(|line| line.axis == axis)
    }

    /// The column of names, and the symbol that each of its labels names.
    pub fn named(&self, catalog: &Catalog) -> Option<(&Line<'a>, Vec<Option<usize>>)> {
        let line = self.line(Axis::Down(self.reading.names?))?;
        let is_target = |id: &usize| {
            self.reading
                .targets
                .iter()
                .any(|target| target.symbol == *id && target.rows == Rows::Named)
        };
        let symbol = |name: &&str| {
            catalog
                .clearly_valued(name)
                .filter(|id| is_target(id) && !catalog.hints.skips(name))
        };
        Some((line, line.labels.iter().map(symbol).collect()))
    }

    /// Makes the parts from all other rows and columns.
    pub fn leave_out(&mut self, left_out: LeftOut, region: &Region<'a>, catalog: &Catalog) {
        let apart = Vec::from_iter(
            self.reading
                .targets
                .iter()
                .map(|target| target.rows)
                .filter(|rows| matches!(rows, Rows::One(_))),
        );
        let is_kept =
            |row: &u32| !apart.contains(&Rows::One(*row as usize)) && !left_out.rows.contains(row);
        self.rows = Rc::new(
            (self.reading.body as u32..region.rows.len() as u32)
                .filter(is_kept)
                .collect(),
        );
        let (named, mut parts) = (self.named(catalog), Vec::<Part<'a>>::new());
        for target in &self.reading.targets {
            let rows = match (target.rows, &named) {
                (Rows::One(row), _) => Rc::new(vec![row as u32]),
                (Rows::Named, Some((line, symbols))) => {
                    let is_its = |&row: &u32| {
                        symbols.get(line.id(row, 0) as usize) == Some(&Some(target.symbol))
                    };
                    Rc::new(self.rows.iter().copied().filter(is_its).collect())
                }
                _ => self.rows.clone(),
            };
            let columns = target
                .columns
                .iter()
                .copied()
                .filter(|column| !left_out.columns.contains(column));
            parts.push(self.part(region, target, rows, columns.collect(), &parts));
        }
        (self.parts, self.left_out) = (parts, left_out);
    }

    fn part(
        &self,
        region: &Region<'a>,
        target: &Target,
        mut rows: Rc<Vec<u32>>,
        mut columns: Vec<u32>,
        earlier: &[Part<'a>],
    ) -> Part<'a> {
        let lines = Vec::from_iter(target.axes.iter().filter_map(|&axis| self.line(axis)));
        let blank = |is_across: bool, place: u32| {
            lines
                .iter()
                .position(|line| line.is_across() == is_across && line.ids[place as usize] == BLANK)
        };
        let has_value = |row: u32, column: u32| at(region.rows[row as usize], column).is_some();
        let mut unlabelled = Vec::new();
        columns.retain(|&column| {
            let lacking = blank(true, column);
            unlabelled.extend(
                lacking
                    .filter(|_| rows.iter().any(|&row| has_value(row, column)))
                    .map(|dimension| (0, column, dimension)),
            );
            lacking.is_none()
        });
        if !target.columns.is_empty() && columns.is_empty() {
            rows = Rc::default();
        }
        if rows.iter().any(|&row| blank(false, row).is_some()) {
            Rc::make_mut(&mut rows).retain(|&row| {
                let lacking = blank(false, row);
                // Lists that stand side by side end at different rows, but half a tuple is a mistake.
                let is_entry = || match &columns[..] {
                    [] => !target.may_repeat || lines.iter().any(|line| line.id(row, 0) != BLANK),
                    _ => columns.iter().any(|&column| has_value(row, column)),
                };
                unlabelled.extend(
                    lacking
                        .filter(|_| is_entry())
                        .map(|dimension| (row, 0, dimension)),
                );
                lacking.is_none()
            });
        }
        let used = |line: &&Rc<Line<'a>>| {
            let alike = earlier.iter().filter(|part| {
                Rc::ptr_eq(&part.rows, &rows)
                    && part.columns.len().max(1) == 1
                    && columns.len() <= 1
            });
            let shared = alike
                .flat_map(|part| &part.labels)
                .find(|used| Rc::ptr_eq(&used.line, line) && !line.is_across());
            shared
                .cloned()
                .unwrap_or_else(|| Rc::new(Used::new(line, &rows, &columns)))
        };
        let labels = lines.iter().map(used).collect();
        Part {
            target: target.clone(),
            rows,
            columns,
            labels,
            unlabelled,
        }
    }
}
