//! The ways to divide a table into titles, headings and body.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::context::Context;
use super::profile::Profile;
use crate::files::read::catalog::Meaning;
use crate::files::read::cell::content::Content;
use crate::files::read::cell::words::{Topic, is_sentence, words};
use crate::files::read::doubt::{Doubt, points, when};
use crate::files::read::reading::Reading;
use crate::files::read::sheet::{Form, Row, SheetCell, at};

const MOST_TITLES: usize = 30;
/// The layout is judged on about this many cells, and on at most this many rows.
const SAMPLED_CELLS: usize = 8000;
const SAMPLED_ROWS: usize = 600;

pub struct Column<'a> {
    pub position: u32,
    /// The lowest heading above it.
    pub heading: Option<SheetCell>,
    pub meaning: Rc<Meaning>,
    pub profile: Profile<'a>,
}

impl Column<'_> {
    /// Whether it numbers the rows, by its heading or as the unheaded first column that pandas writes.
    pub fn is_row_id(&self, frame: &Frame<'_>) -> bool {
        let is_first = self.position == frame.columns[0].position;
        let is_numbered = self.profile.is_all(Content::Integer);
        match self.heading {
            _ if self.meaning.symbol.is_some() || self.meaning.index.is_some() => false,
            Some(_) if self.meaning.topic == Some(Topic::RowId) => is_numbered || is_first,
            None if !frame.headings.is_empty() => is_first && is_numbered,
            _ => is_first && self.profile.is_counter(),
        }
    }
}

pub struct Frame<'a> {
    pub headings: Range<usize>,
    pub body: usize,
    /// R writes no corner, so its heading stands this many columns to the left.
    pub shift: u32,
    pub sample: Vec<Row<'a>>,
    /// Not those that the program skips.
    pub columns: Vec<Column<'a>>,
    pub doubt: Doubt,
    by_column: Rc<BTreeMap<u32, SheetCell>>,
    repeats: RefCell<HashMap<Vec<u32>, usize>>,
}

pub fn frames<'a>(cx: &Context<'_, 'a>) -> Vec<Frame<'a>> {
    let rows = &cx.region.rows;
    let arity = cx
        .catalog
        .inputs()
        .map(|id| cx.declared(id).arity())
        .max()
        .unwrap_or(0);
    let (last_top, depths) = match cx.region.sheet.form {
        Form::Free => (last_top(cx), 0..=arity + 2),
        Form::Rows => (0, 0..=arity + 2),
        Form::Records => (0, 1..=1),
        Form::Nested | Form::Written => (0, 0..=0),
    };
    let mut frames = Vec::new();
    for (top, depth) in (0..=last_top).flat_map(|top| depths.clone().map(move |depth| (top, depth)))
    {
        let Some(headings) = rows.get(top..top + depth).filter(|_| top < rows.len()) else {
            continue;
        };
        if depth < 2 || is_layered(cx, headings) && !are_entries(cx, headings) {
            frames.push(Frame::new(cx, top..top + depth, 0));
            frames.extend(
                shift(cx, top)
                    .filter(|_| depth == 1)
                    .map(|shift| Frame::new(cx, top..top + 1, shift)),
            );
        }
    }
    frames
}

/// The last row at which the table could start.
fn last_top(cx: &Context<'_, '_>) -> usize {
    let (region, width) = (cx.region, cx.region.width());
    // One title may be as wide as the table, and two may hold numbers.
    let (mut wide, mut numeric) = (0, 0);
    let is_title = |&(position, row): &(usize, &Row<'_>)| {
        let is_set_off = row.len() < width
            || region.has_gap_after(position)
            || cx.text(row[0]).starts_with("# ");
        let has_numbers = row.len() > 1 && region.has_number(row);
        wide += usize::from(!is_set_off && !is_sentence(cx.text(row[0])));
        numeric += usize::from(has_numbers);
        wide <= 1 && numeric <= 2 && (is_set_off || !has_numbers)
    };
    region
        .rows
        .iter()
        .enumerate()
        .take(MOST_TITLES)
        .take_while(is_title)
        .count()
}

/// Whether several rows could all be headings: none has a decimal or starts with a member, and the top
/// is no title in the corner.
fn is_layered(cx: &Context<'_, '_>, headings: &[Row<'_>]) -> bool {
    let first = cx.region.rows[cx.region.rows.len() - 1][0].column;
    let is_decimal = |cell: &SheetCell| cx.region.content(*cell) == Content::Decimal;
    (headings[0].len() > 1 || headings[0][0].column > headings[headings.len() - 1][0].column)
        && !headings
            .iter()
            .any(|row| row.iter().take(100).any(is_decimal))
        && !headings[1..].iter().any(|row| {
            cx.is_known_word(row[0])
                && row[0].column == first
                && row.len() > 1
                && cx.meaning(row[0]).index.is_none()
                && cx.meaning(row[0]).symbol.is_none()
        })
}

/// Whether rows are full, repeat no label and hold numbers: an upper level of headings does none of that.
fn are_entries(cx: &Context<'_, '_>, rows: &[Row<'_>]) -> bool {
    let (width, last) = (cx.region.width(), rows[rows.len() - 1]);
    let is_distinct = |row: &Row<'_>| {
        HashSet::from_iter(row.iter().map(|&cell| cx.text(cell))).len() == row.len()
    };
    let names_symbol = |cell: &SheetCell| {
        cell.column > last[0].column && cx.catalog.clearly_valued(cx.text(*cell)).is_some()
    };
    width > 2
        && rows.iter().all(|row| row.len() == width)
        && is_distinct(&rows[0])
        && !rows[0].iter().any(names_symbol)
        && last[1..]
            .iter()
            .any(|&cell| cx.region.is_number(cell) && !cx.evidence.knows_anywhere(cx.text(cell)))
}

fn shift(cx: &Context<'_, '_>, top: usize) -> Option<u32> {
    let (heading, below) = (cx.region.rows[top], &cx.region.rows[top + 1..]);
    let (first, last) = (heading[0].column, heading[heading.len() - 1].column);
    let shift = below
        .iter()
        .take(20)
        .map(|row| row[row.len() - 1].column)
        .max()?
        .checked_sub(last)?;
    let is_number = |cell: &SheetCell| cx.region.content(*cell).is_figure();
    let has_row_names = |(row, number): (&Row<'_>, u32)| {
        let is_counted = shift == 1
            && cx.text(row[0]) == number.to_string()
            && row.get(1).is_some_and(|cell| !is_number(cell));
        row[0].column == first
            && (is_counted
                || row
                    .iter()
                    .filter(|cell| cell.column >= first + shift)
                    .all(is_number))
    };
    let corner = cx.meaning(heading[0]);
    let heads_labels =
        corner.index.is_some() && !corner.is_faint() || corner.has_topic(Topic::heads_labels);
    let is_numbered =
        cx.text(below[0][0]) == "1" && below[0].get(1).is_some_and(|cell| !is_number(cell));
    let is_regular = 2 * below
        .iter()
        .take(20)
        .filter(|row| row.len() > heading.len())
        .count()
        > below.len().min(20);
    (shift > 0
        && heading.len() > 1
        && is_regular
        && (!heads_labels || is_numbered)
        && below.iter().zip(1..20).all(has_row_names))
    .then_some(shift)
}

/// Whether a row under the heading gives only units.
fn is_units(cx: &Context<'_, '_>, row: Row<'_>, first_column: u32) -> bool {
    let is_unit = |cell: &SheetCell| {
        let text = cx.text(*cell);
        let is_marked = text.starts_with(['(', '['])
            || text.contains(['/', '%', '€', '$', '£'])
            || matches!(text, "h" | "t" | "m");
        cx.region.content(*cell) == Content::Word
            && !cx.is_known_word(*cell)
            && (is_marked
                || words(text)
                    .iter()
                    .any(|word| Topic::of(word) == Some(Topic::Unit)))
    };
    row.iter().any(is_unit)
        && row
            .iter()
            .all(|cell| is_unit(cell) || cx.text(*cell) == "-")
        && row[row.len() - 1].column > first_column
}

impl<'a> Frame<'a> {
    fn new(cx: &Context<'_, 'a>, headings: Range<usize>, shift: u32) -> Self {
        let (region, rows) = (cx.region, &cx.region.rows);
        let has_units = !headings.is_empty()
            && region.sheet.form == Form::Free
            && matches!(&rows[headings.end..], [units, next, ..] if is_units(cx, units, next[0].column) && region.has_number(next));
        let body = headings.end + usize::from(has_units);
        let half = (SAMPLED_CELLS / region.width().max(1)).clamp(20, SAMPLED_ROWS) / 2;
        let (start, rest) = rows[body..].split_at(half.min(rows.len() - body));
        let mut spread = Vec::from_iter(
            rest.iter()
                .rev()
                .step_by((rest.len() / half).max(1))
                .copied(),
        );
        spread.reverse();
        let sample = [start, &spread].concat();
        let by_column: BTreeMap<_, _> = rows[headings.clone()]
            .iter()
            .flat_map(|row| row.iter())
            .map(|&cell| (cell.column + shift, cell))
            .collect();
        let positions: BTreeSet<u32> = sample
            .iter()
            .flat_map(|row| row.iter().map(|cell| cell.column))
            .chain(by_column.keys().copied())
            .collect();
        let column = |position: u32| {
            let heading = by_column.get(&position).copied();
            let meaning = heading.map(|cell| cx.meaning(cell)).unwrap_or_default();
            let profile = Profile::new(
                region,
                cx.catalog,
                sample.iter().filter_map(|row| at(row, position)),
            );
            (!heading.is_some_and(|cell| cx.catalog.hints.skips(cx.text(cell)))).then_some(Column {
                position,
                heading,
                meaning,
                profile,
            })
        };
        let columns = positions.into_iter().filter_map(column).collect();
        let doubt = (0..headings.start)
            .map(|title| title_doubt(cx, title, &headings))
            .sum::<Doubt>()
            + when(shift > 0, 1)
            + when(region.sheet.form == Form::Rows && !headings.is_empty(), 6)
            + when(region.sheet.form == Form::Free, start_doubt(cx, &headings));
        Frame {
            headings,
            body,
            shift,
            sample,
            columns,
            doubt,
            by_column: Rc::new(by_column),
            repeats: RefCell::default(),
        }
    }

    pub fn column(&self, position: u32) -> Option<&Column<'a>> {
        let found = self
            .columns
            .binary_search_by_key(&position, |column| column.position);
        found.ok().map(|at| &self.columns[at])
    }

    /// The cell that a row of the heading has over a column.
    pub fn heading(&self, cx: &Context<'_, 'a>, row: usize, column: u32) -> Option<SheetCell> {
        at(cx.region.rows[row], column.checked_sub(self.shift)?)
    }

    /// How many sampled rows have the same labels in these columns as an earlier one.
    pub fn repeats(&self, cx: &Context<'_, 'a>, keys: &[u32]) -> usize {
        let count = || {
            let (mut seen, mut labels) = (HashSet::default(), vec![""; keys.len()]);
            let is_repeat = |row: &&Row<'a>| {
                for (label, &key) in labels.iter_mut().zip(keys) {
                    *label = at(row, key).map_or(
                        if Some(&key) == keys.last() {
                            ""
                        } else {
                            *label
                        },
                        |cell| cx.text(cell),
                    );
                }
                labels.last() != Some(&"") && !seen.insert(labels.clone())
            };
            self.sample.iter().filter(is_repeat).count()
        };
        *self
            .repeats
            .borrow_mut()
            .entry(keys.to_vec())
            .or_insert_with(count)
    }

    /// A reading of it with no targets yet.
    pub fn reading(&self) -> Reading {
        Reading {
            top: self.headings.start,
            body: self.body,
            headings: self.by_column.clone(),
            doubt: self.doubt,
            ..Reading::default()
        }
    }
}

fn title_doubt(cx: &Context<'_, '_>, position: usize, headings: &Range<usize>) -> Doubt {
    let (region, row) = (cx.region, cx.region.rows[position]);
    let (text, is_set_off) = (cx.text(row[0]), region.has_gap_after(position));
    let is_member =
        |cell: &SheetCell| cx.is_known_word(*cell) && cx.meaning(*cell).symbol.is_none();
    let names_something =
        |cell: &SheetCell| cx.meaning(*cell).index.is_some() && !cx.meaning(*cell).is_faint();
    points(match row {
        _ if row.iter().any(is_member) && !region.is_block => 12,
        _ if text.starts_with("# ") => 0,
        // In a list, a title looks just like a member.
        [_] if region.width() == 1
            && (headings.is_empty() || !is_set_off)
            && !(is_set_off && is_sentence(text)) =>
        {
            6 - 4 * i32::from(is_sentence(text))
        }
        [_] => 0,
        _ if is_set_off && is_sentence(text) => 1,
        _ if region.has_number(row) || row.iter().any(names_something) => 8,
        _ if is_set_off || row.len() < region.width() => 2,
        _ => 5,
    })
}

/// How much the first row below the titles looks like one more.
fn start_doubt(cx: &Context<'_, '_>, headings: &Range<usize>) -> i32 {
    let (region, row) = (cx.region, cx.region.rows[headings.start]);
    match row {
        _ if cx.is_known_word(row[0]) => 0,
        _ if cx.text(row[0]).starts_with("# ") => 4,
        [only]
            if region.width() > 1
                && (headings.is_empty()
                    || only.column
                        == region
                            .rows
                            .get(headings.end)
                            .map_or(0, |next| next[0].column)) =>
        {
            4
        }
        _ if region.has_gap_after(headings.start) && is_sentence(cx.text(row[0])) => 6,
        _ => 0,
    }
}
