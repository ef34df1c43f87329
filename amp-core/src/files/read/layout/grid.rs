//! Grids: labels across the top, on one or more levels.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::assign::{Assignment, Side, Wanted, assignments};
use super::context::Context;
use super::frame::{Column, Frame};
use super::profile::Profile;
use super::subject::{name_columns, project, signatures, target, values_doubt};
use crate::files::read::catalog::{Dimension, Meaning, Role};
use crate::files::read::cell::content::{Content, content};
use crate::files::read::cell::words::Topic;
use crate::files::read::doubt::{Doubt, faults, points, strained_when, when};
use crate::files::read::reading::{Axis, Reading, Rows, Target};
use crate::files::read::sheet::{SheetCell, at};

/// What names the symbols of a grid: the table as a whole, a row of the heading, or a column.
#[derive(Default)]
struct Subject {
    symbols: Vec<usize>,
    row: Option<usize>,
    column: Option<u32>,
    doubt: Doubt,
}

pub fn readings<'a>(cx: &Context<'_, 'a>, frame: &Frame<'a>) -> Vec<Reading> {
    let mut readings = Vec::new();
    if frame.headings.is_empty() || frame.columns.is_empty() {
        return readings;
    }
    for subject in subjects(cx, frame) {
        for (levels, dimensions) in levels(cx, frame, &subject).iter().flat_map(|levels| {
            signatures(cx, subject.symbols.iter().copied())
                .into_iter()
                .map(move |dimensions| (levels, dimensions))
        }) {
            let Some(down) = dimensions.len().checked_sub(levels.len()) else {
                continue;
            };
            for keys in key_choices(frame, down, subject.column) {
                let grid = Grid::new(cx, frame, &subject, &dimensions, levels, keys);
                readings.extend(grid.iter().flat_map(Grid::readings));
            }
        }
    }
    readings
}

fn subjects(cx: &Context<'_, '_>, frame: &Frame<'_>) -> Vec<Subject> {
    let own = cx
        .own()
        .filter(|(_, own)| own.role.takes_values())
        .map(|(own, _)| own);
    let corner = frame.headings.clone().find_map(|row| {
        cx.catalog
            .clearly_valued(cx.text(frame.heading(cx, row, frame.columns[0].position)?))
    });
    let corner = corner
        .filter(|&id| cx.declared(id).arity() > 1 && (own.is_none() || cx.region.is_loosely_named));
    let mut subjects = Vec::from_iter(corner.or(own).map(|symbol| Subject {
        symbols: vec![symbol],
        ..Subject::default()
    }));
    for row in frame.headings.clone().filter(|_| frame.headings.len() > 1) {
        let named = cx.region.rows[row]
            .iter()
            .filter(|&&cell| !cx.is_known_word(cell))
            .filter_map(|&cell| cx.catalog.clearly_valued(cx.text(cell)));
        let symbols = Vec::from_iter(BTreeSet::from_iter(named));
        let doubt = when(own.is_some_and(|own| !symbols.contains(&own)), 8)
            + points(-4 * symbols.len() as i32);
        subjects.extend((!symbols.is_empty()).then_some(Subject {
            symbols,
            row: Some(row),
            column: None,
            doubt,
        }));
    }
    let by_column = name_columns(cx, frame).into_iter();
    subjects.extend(by_column.map(|names| Subject {
        symbols: names.symbols,
        row: None,
        column: Some(names.column),
        doubt: names.doubt,
    }));
    subjects
}

/// The choices of rows that hold labels. pandas ends a heading with a row that only names the keys.
fn levels(cx: &Context<'_, '_>, frame: &Frame<'_>, subject: &Subject) -> Vec<Vec<usize>> {
    let rows = |end: usize| {
        Vec::from_iter((frame.headings.start..end).filter(|&row| Some(row) != subject.row))
    };
    let mut choices = vec![rows(frame.headings.end)];
    if frame.headings.len() > 1 && subject.row != Some(frame.headings.end - 1) {
        choices.push(rows(frame.headings.end - 1));
    }
    if let Some(title) = frame
        .headings
        .start
        .checked_sub(1)
        .filter(|_| cx.region.is_block)
    {
        choices.push([&[title], &choices[0][..]].concat());
    }
    choices.retain(|levels| !levels.is_empty());
    choices
}

/// The likely choices of `count` columns of labels.
fn key_choices<'f, 'a>(
    frame: &'f Frame<'a>,
    count: usize,
    names: Option<u32>,
) -> Vec<Vec<&'f Column<'a>>> {
    const MOST_CHOICES: usize = 40;
    let columns = frame
        .columns
        .iter()
        .filter(|column| Some(column.position) != names)
        .enumerate();
    let is_likely = |(at, column): &(usize, &Column<'a>)| {
        *at <= count || column.meaning.index.is_some() || !column.profile.may_hold_values()
    };
    let mut choices = vec![Vec::new()];
    for (_, column) in columns.filter(is_likely).take(count + 4) {
        let longer = choices
            .iter()
            .filter(|chosen: &&Vec<_>| chosen.len() < count)
            .map(|chosen| [&chosen[..], &[column]].concat());
        let longer = Vec::from_iter(longer);
        choices.splice(0..0, longer);
        choices.truncate(8 * MOST_CHOICES);
    }
    choices.retain(|chosen| chosen.len() == count);
    choices.truncate(MOST_CHOICES);
    choices
}

/// A grid whose keys are chosen, and with them its values.
struct Grid<'g, 'a> {
    cx: &'g Context<'g, 'a>,
    frame: &'g Frame<'a>,
    subject: &'g Subject,
    dimensions: &'g [Dimension],
    symbol: usize,
    keys: Vec<&'g Column<'a>>,
    values: Vec<&'g Column<'a>>,
    /// The columns that give other symbols, over the keys alone.
    beside: Vec<(usize, &'g Column<'a>)>,
    others: Vec<&'g Column<'a>>,
    levels: Vec<(usize, Profile<'a>)>,
    across: Rc<BTreeMap<(usize, u32), SheetCell>>,
}

impl<'g, 'a> Grid<'g, 'a> {
    fn new(
        cx: &'g Context<'g, 'a>,
        frame: &'g Frame<'a>,
        subject: &'g Subject,
        dimensions: &'g [Dimension],
        levels: &[usize],
        keys: Vec<&'g Column<'a>>,
    ) -> Option<Self> {
        let fits = |&&symbol: &&usize| {
            cx.declared(symbol).arity() == dimensions.len()
                && project(&cx.declared(symbol).dimensions, dimensions).is_some()
        };
        let symbol = *subject.symbols.iter().find(fits)?;
        let is_key = |column: &Column<'a>| {
            Some(column.position) == subject.column
                || keys.iter().any(|key| key.position == column.position)
        };
        let rest = Vec::from_iter(frame.columns.iter().filter(|column| !is_key(column)));
        let takes_flags = cx.declared(symbol).role == Role::Subset
            || rest.iter().all(|column| column.profile.numbers() == 0);
        let last_key = keys
            .iter()
            .map(|key| key.position)
            .chain(subject.column)
            .max();
        let (mut values, mut beside, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for column in rest {
            let (text, profile) = (
                column.heading.map_or("", |cell| cx.text(cell)),
                &column.profile,
            );
            let is_label = cx.is_member(text, dimensions)
                || column
                    .heading
                    .is_some_and(|cell| cx.region.content(cell) == Content::Moment);
            let is_words = profile.numbers() == 0
                && profile.figures() < profile.filled
                && !(takes_flags && profile.is_flags());
            let is_before = Some(column.position) < last_key
                || last_key.is_none() && column.position == frame.columns[0].position;
            let is_aside = is_words
                || column.meaning.topic == Some(Topic::Notes)
                || is_before && (column.is_row_id(frame) || column.meaning.index.is_some());
            let is_narrow = |&id: &usize| {
                cx.declared(id).arity() <= keys.len()
                    && !subject
                        .symbols
                        .iter()
                        .any(|&own| own == id && cx.declared(id).arity() == dimensions.len())
            };
            match cx.symbol_among_labels(text, dimensions).filter(is_narrow) {
                Some(other) if profile.may_hold_values() => beside.push((other, column)),
                _ if column.heading.is_none() || is_aside && !is_label => others.push(column),
                _ => values.push(column),
            }
        }
        let mut across = BTreeMap::new();
        for &row in levels.iter().chain(&subject.row) {
            // An upper label holds until the next. The title of a block holds for all of it.
            let is_title = row < frame.headings.start;
            let is_upper = levels.iter().chain(&subject.row).any(|&other| other > row);
            let mut held = is_title.then(|| cx.region.rows[row][0]);
            for column in frame.columns.iter().filter(|column| !is_key(column)) {
                let own = frame
                    .heading(cx, row, column.position)
                    .filter(|_| !is_title);
                held = own.or(held.filter(|_| is_upper));
                let is_value = values
                    .binary_search_by_key(&column.position, |value| value.position)
                    .is_ok();
                across.extend(
                    held.filter(|_| is_value)
                        .map(|cell| ((row, column.position), cell)),
                );
            }
        }
        let labels = |row: usize| {
            across
                .range((row, 0)..=(row, u32::MAX))
                .map(|(_, &cell)| cell)
        };
        let has_values_in = |row: usize| {
            values
                .iter()
                .any(|column| frame.heading(cx, row, column.position).is_some())
        };
        let mut unused_rows = frame
            .headings
            .clone()
            .filter(|row| !levels.contains(row) && Some(*row) != subject.row);
        // One row alone is a grid only if its corner names an index.
        let is_bare = frame.sample.is_empty() && keys.iter().all(|key| key.meaning.index.is_none());
        if is_bare
            || levels.iter().any(|&row| labels(row).next().is_none())
            || unused_rows.any(has_values_in)
        {
            return None;
        }
        let levels = levels
            .iter()
            .map(|&row| (row, Profile::new(cx.region, cx.catalog, labels(row))))
            .collect();
        Some(Grid {
            cx,
            frame,
            subject,
            dimensions,
            symbol,
            keys,
            values,
            beside,
            others,
            levels,
            across: Rc::new(across),
        })
    }

    /// The last column of labels or names, whose headings may name the levels.
    fn corner(&self) -> Option<&'g Column<'a>> {
        let last = self
            .keys
            .iter()
            .map(|key| key.position)
            .chain(self.subject.column)
            .max();
        self.frame.column(last?)
    }

    fn sides(&self) -> Vec<Side<'_, 'a>> {
        let (cx, corner) = (self.cx, self.corner());
        let lowest = corner.and_then(|column| column.heading);
        // `plant \ market` names both ways.
        let halves = lowest
            .and_then(|cell| cx.text(cell).split_once(['\\', '/']))
            .map(|(down, across)| [down, across].map(|half| cx.catalog.meaning(half.trim())));
        let mut sides = Vec::from_iter(self.keys.iter().map(|key| Side {
            is_in_corner: true,
            ..Side::down(key)
        }));
        if let (Some(side), Some([down, _]), None) =
            (sides.last_mut(), &halves, self.subject.column)
        {
            side.name = down.clone();
        }
        let mut is_upper_named = false;
        for (row, profile) in &self.levels {
            let cell = corner.and_then(|column| self.frame.heading(cx, *row, column.position));
            let is_shared = cell
                .zip(lowest)
                .is_some_and(|(cell, lowest)| cx.text(cell) == cx.text(lowest))
                && corner.map(|column| column.position) != self.subject.column;
            // A caption over the labels, such as `market`, names them too.
            let above = row
                .checked_sub(1)
                .filter(|&above| above < self.frame.headings.start)
                .map(|above| cx.region.rows[above]);
            let caption = above
                .map(|title| title[title.len() - 1])
                .filter(|cell| Some(cell.column) > corner.map(|column| column.position));
            let name: Rc<Meaning> = match (&halves, cell) {
                (Some([_, across]), _) if is_shared => across.clone(),
                (_, Some(cell)) if !is_shared || is_upper_named => cx.meaning(cell),
                _ => caption.map(|cell| cx.meaning(cell)).unwrap_or_default(),
            };
            is_upper_named = name.index.is_some() && !is_shared && cell.is_some();
            sides.push(Side {
                axis: Axis::Across(*row),
                name,
                is_in_corner: true,
                profile,
            });
        }
        sides
    }

    fn readings(&self) -> Vec<Reading> {
        let (cx, frame, sides) = (self.cx, self.frame, self.sides());
        let doubt = frame.doubt + self.subject.doubt + self.columns_doubt() + self.headings_doubt();
        let reading = |assigned: Assignment<'_, '_, 'a>| {
            let (targets, strays) = self.targets(&assigned);
            let levels = assigned
                .sides
                .iter()
                .zip(self.dimensions)
                .filter(|(side, _)| !side.is_down());
            Reading {
                names: self.subject.column,
                across: self.across.clone(),
                row_ids: self
                    .others
                    .iter()
                    .filter(|column| column.is_row_id(frame))
                    .map(|column| column.position)
                    .collect(),
                doubt: doubt
                    + assigned.doubt
                    + strays
                    + assigned.choice_doubt(frame, &self.others)
                    + levels
                        .map(|(side, &dimension)| self.level_doubt(side, dimension))
                        .sum(),
                targets,
                numeric_keys: assigned.numeric_keys,
                is_named: assigned.is_named,
                has_repeats: assigned.has_repeats,
                is_mirrored: self.is_mirrored(&assigned),
                ..frame.reading()
            }
        };
        let wanted = Wanted {
            dimensions: self.dimensions,
            symbol: self.symbol,
            names: self.subject.column,
        };
        assignments(cx, frame, &wanted, &sides)
            .into_iter()
            .map(reading)
            .filter(|reading| !reading.targets.is_empty())
            .collect()
    }

    fn targets(&self, assigned: &Assignment<'_, '_, 'a>) -> (Vec<Target>, Doubt) {
        let (cx, table) = (self.cx, (self.dimensions, &assigned.axes[..]));
        let all = || self.values.iter().map(|column| column.position);
        let main = |&symbol: &usize| {
            let is_its = |&column: &u32| {
                self.subject.row.is_none_or(|row| {
                    self.across
                        .get(&(row, column))
                        .is_some_and(|&cell| cx.catalog.valued(cx.text(cell)) == Some(symbol))
                })
            };
            let columns =
                Some(Vec::from_iter(all().filter(is_its))).filter(|columns| !columns.is_empty())?;
            target(
                cx,
                symbol,
                table,
                columns,
                if self.subject.column.is_some() {
                    Rows::Named
                } else {
                    Rows::All
                },
            )
        };
        let mut targets = Vec::from_iter(self.subject.symbols.iter().filter_map(main));
        let runs = |target: &Target, is_down: bool| {
            target
                .axes
                .iter()
                .all(|axis| matches!(axis, Axis::Down(_)) == is_down)
        };
        let mut doubt = points(0);
        for &(symbol, column) in &self.beside {
            let found = target(cx, symbol, table, vec![column.position], Rows::All)
                .filter(|target| runs(target, true));
            doubt += points(if found.is_some() { -8 } else { 4 });
            targets.extend(found.map(|target| Target {
                may_repeat: target.axes.len() < assigned.keys.len(),
                ..target
            }));
        }
        // The rows at the edge may give a symbol over the top alone, as a transport tableau gives demand.
        let (rows, body) = (&cx.region.rows, self.frame.body);
        for row in (body..rows.len())
            .take(1)
            .chain(rows.len().saturating_sub(3).max(body + 1)..rows.len())
            .filter(|_| self.subject.column.is_none())
        {
            let label = self.keys.iter().find_map(|key| at(rows[row], key.position));
            let Some(symbol) =
                label.and_then(|cell| cx.symbol_among_labels(cx.text(cell), self.dimensions))
            else {
                continue;
            };
            let found = target(cx, symbol, table, all().collect(), Rows::One(row))
                .filter(|target| !target.axes.is_empty() && runs(target, false));
            doubt += when(found.is_some(), -8)
                + strained_when(found.is_none() && !cx.claimed[symbol], 0);
            targets.extend(found);
        }
        (targets, doubt)
    }

    fn columns_doubt(&self) -> Doubt {
        let (cx, frame, values) = (self.cx, self.frame, &self.values);
        let role = cx.declared(self.symbol).role;
        let rows = Vec::from_iter(
            self.levels
                .iter()
                .map(|(row, _)| *row)
                .chain(self.subject.row),
        );
        let path = |column: &&Column<'a>| {
            Vec::from_iter(rows.iter().map(|&row| {
                self.across
                    .get(&(row, column.position))
                    .map(|&cell| cx.text(cell))
            }))
        };
        let paths = foldhash::HashSet::from_iter(values.iter().map(path));
        let is_unlabelled = |path: &&Vec<Option<&str>>| {
            path.contains(&None)
                && !path
                    .iter()
                    .flatten()
                    .any(|text| cx.catalog.meaning(text).total.is_some())
        };
        let late_keys = self.keys.iter().filter(|key| {
            values
                .first()
                .is_some_and(|first| first.position < key.position)
        });
        let order = late_keys.map(|key| {
            let is_between = values
                .last()
                .is_some_and(|last| key.position < last.position);
            if key.profile.is_numeric() && key.meaning.index.is_none() {
                14
            } else if is_between {
                8
            } else {
                2
            }
        });
        let left_over = self.others.iter().map(|column| match column.heading {
            _ if column.is_row_id(frame) => 0,
            None if column.profile.numbers() > 0 => 10,
            _ => 1,
        });
        let is_lone = values.len() == 1
            && !self
                .levels
                .iter()
                .all(|(_, profile)| cx.is_member(profile.labels[0], self.dimensions));
        values_doubt(cx, frame, role, values)
            + faults(values.len() - paths.len(), values.len(), 24)
            + faults(paths.iter().filter(is_unlabelled).count(), values.len(), 12)
            + points(order.max().unwrap_or(0) + left_over.sum::<i32>().min(12))
            + when(is_lone, 4)
            + strained_when(
                is_lone && (role == Role::Subset || self.corner().is_none()),
                10,
            )
            + when(frame.sample.is_empty(), 4)
    }

    /// The doubt that the rows of the heading are headings at all.
    fn headings_doubt(&self) -> Doubt {
        let (cx, frame) = (self.cx, self.frame);
        let corners = self.keys.iter().flat_map(|key| {
            frame
                .headings
                .clone()
                .filter_map(|row| frame.heading(cx, row, key.position))
        });
        let corner_doubt = |cell: SheetCell| {
            let (is_name, content) = (
                cx.meaning(cell).index.is_some() || cx.meaning(cell).symbol.is_some(),
                cx.region.content(cell),
            );
            strained_when(!is_name && cx.is_member(cx.text(cell), self.dimensions), 20)
                + strained_when(content.is_number() || content == Content::Moment, 10)
        };
        let last = frame.headings.end - 1;
        let has_names_row =
            self.levels.iter().all(|(row, _)| *row != last) && self.subject.row != Some(last);
        let names_keys = self
            .keys
            .iter()
            .any(|key| key.meaning.index.is_some() || key.meaning.has_topic(Topic::heads_labels));
        let is_layered = frame.headings.len() - usize::from(has_names_row) > 1;
        let starts_blank = frame.sample.first().is_some_and(|row| {
            self.values
                .iter()
                .all(|column| at(row, column.position).is_none())
                && !cx.is_known_word(row[0])
        });
        let first = frame
            .sample
            .first()
            .map(|row| cx.meaning(row[0]))
            .unwrap_or_default();
        let never_repeats = self.subject.row.is_none()
            && self.values.len() > 1
            && self.levels.iter().all(|(_, profile)| profile.is_distinct());
        let are_known = self.levels.iter().all(|(_, profile)| {
            profile
                .labels
                .iter()
                .all(|text| cx.is_member(text, self.dimensions))
        });
        corners.map(corner_doubt).sum::<Doubt>()
            + when(has_names_row && !names_keys && !is_layered, 4)
            + when(
                starts_blank
                    && !has_names_row
                    && (is_layered || first.index.is_some() && !first.is_faint()),
                4,
            )
            + strained_when(is_layered && never_repeats && !are_known, 6)
    }

    /// The doubt that a row of the heading holds labels, and not the names of columns or a first entry.
    fn level_doubt(&self, side: &Side<'_, 'a>, dimension: Dimension) -> Doubt {
        let (cx, profile) = (self.cx, side.profile);
        let unknown = Vec::from_iter(profile.labels.iter().filter(|text| {
            !cx.evidence.knows(dimension.root, text) && cx.catalog.meaning(text).total.is_none()
        }));
        let meanings = Vec::from_iter(
            unknown
                .iter()
                .take(200)
                .map(|text| cx.catalog.meaning(text)),
        );
        let is_name = |meaning: &&Rc<Meaning>| {
            let names_ours = meaning.symbol == Some(self.symbol)
                || self
                    .dimensions
                    .iter()
                    .any(|ours| meaning.root() == Some(ours.root));
            !meaning.is_faint() && names_ours || meaning.is_value()
        };
        let common = meanings
            .iter()
            .filter(|meaning| meaning.topic.is_some() || is_name(meaning))
            .count();
        let regular = profile.count(Content::Moment) + profile.count(Content::Integer);
        let is_quarter = |text: &&str| {
            content(text) == Content::Moment && text.contains(['Q', 'q'])
                || cx.catalog.meaning(text).total.is_some()
        };
        let has_odd_one = regular > 1
            && 2 * regular > profile.filled - profile.totals
            && !cx.evidence.is_closed(dimension.root)
            && unknown.iter().any(|text| {
                content(text) == Content::Word
                    || is_quarter(text) && !profile.labels.iter().all(is_quarter)
            });
        let mut doubt = points(8 * common.min(3) as i32)
            + strained_when(
                meanings.iter().any(|meaning| is_name(&meaning))
                    || common == profile.labels.len() && common == 1,
                2,
            )
            + strained_when(has_odd_one, 4)
            + when(
                profile.count(Content::Placeholder) > 0 && !unknown.is_empty(),
                4,
            );
        if profile.numbers() > 0 && !side.names(dimension) {
            let integers = profile.integers();
            let steps = Vec::from_iter(
                integers
                    .windows(2)
                    .map(|pair| pair[1].saturating_sub(pair[0])),
            );
            let is_series = steps.len() > 1 && steps.iter().all(|&step| step == steps[0]);
            // Without a corner to show otherwise, numbers in no order are a first row of values.
            let is_disordered = integers.is_empty() || !integers.is_sorted();
            let has_strange_caption = self.corner().is_none()
                && self.others.iter().any(|column| {
                    column.heading.is_some()
                        && column.meaning.index.is_none()
                        && column.meaning.topic.is_none()
                        && column.meaning.symbol.is_none()
                });
            let is_headed = |key: &&Column<'a>| {
                key.heading.is_none()
                    || key.meaning.index.is_some()
                    || key.meaning.topic.is_some()
                    || key.meaning.symbol.is_some()
            };
            doubt += points(
                match self.keys.iter().any(is_headed) || self.subject.column.is_some() {
                    _ if self.corner().is_none() => {
                        6 * i32::from(self.values.len() == 2 && !unknown.is_empty())
                    }
                    true => 0,
                    false if profile.is_years() || is_series => 0,
                    false if steps == [1] => 5,
                    false => 10,
                },
            );
            let has_strange_corner = !self.keys.is_empty() && !self.keys.iter().any(is_headed);
            doubt += strained_when(
                !unknown.is_empty()
                    && (has_strange_caption && !profile.is_years()
                        || has_strange_corner && is_disordered),
                0,
            );
        }
        doubt
    }

    fn is_mirrored(&self, assigned: &Assignment<'_, '_, 'a>) -> bool {
        let sides = || assigned.sides.iter().zip(self.dimensions);
        let fits = |side: &Side<'_, 'a>, dimension: &Dimension| {
            self.cx.overlap(side.profile, dimension.root).is_full()
        };
        sides()
            .filter(|(side, _)| side.is_down())
            .any(|(down, ours)| {
                sides()
                    .filter(|(side, theirs)| !side.is_down() && theirs.root != ours.root)
                    .any(|(across, theirs)| {
                        let [left, right] = [down, across]
                            .map(|side| foldhash::HashSet::from_iter(side.profile.labels.iter()));
                        left == right || fits(down, theirs) && fits(across, ours)
                    })
            })
    }
}
