//! Which column or row of labels goes to which index.

use std::rc::Rc;

use super::context::Context;
use super::frame::{Column, Frame};
use super::profile::Profile;
use crate::files::read::catalog::{Dimension, Meaning, Role};
use crate::files::read::cell::content::Content;
use crate::files::read::cell::words::Topic;
use crate::files::read::doubt::{Doubt, faults, points, strained_when, when};
use crate::files::read::reading::Axis;
use crate::files::read::sheet::{Form, at};

/// A column, or a row of the heading, that may hold labels.
pub struct Side<'p, 'a> {
    pub axis: Axis,
    pub name: Rc<Meaning>,
    /// Its name stands in a corner, where it may be meant for the other side.
    pub is_in_corner: bool,
    pub profile: &'p Profile<'a>,
}

impl<'p, 'a> Side<'p, 'a> {
    pub fn down(column: &'p Column<'a>) -> Self {
        Side {
            axis: Axis::Down(column.position),
            name: column.meaning.clone(),
            is_in_corner: false,
            profile: &column.profile,
        }
    }

    pub fn is_down(&self) -> bool {
        matches!(self.axis, Axis::Down(_))
    }

    pub fn names(&self, dimension: Dimension) -> bool {
        self.name.root() == Some(dimension.root)
    }
}

/// What the labels are sought for.
pub struct Wanted<'w> {
    pub dimensions: &'w [Dimension],
    /// The symbol that has most say.
    pub symbol: usize,
    pub names: Option<u32>,
}

pub struct Assignment<'s, 'p, 'a> {
    /// The side of each dimension.
    pub sides: Vec<&'s Side<'p, 'a>>,
    pub axes: Vec<Axis>,
    /// The columns of labels and names, from left to right.
    pub keys: Vec<u32>,
    pub doubt: Doubt,
    pub has_repeats: bool,
    pub is_named: bool,
    pub numeric_keys: usize,
}

/// The likelier ways to give each dimension a side. Every row of the heading is used.
pub fn assignments<'s, 'p, 'a>(
    cx: &Context<'_, 'a>,
    frame: &Frame<'a>,
    wanted: &Wanted<'_>,
    sides: &'s [Side<'p, 'a>],
) -> Vec<Assignment<'s, 'p, 'a>> {
    let options = |&dimension: &Dimension| {
        let usable = (0..sides.len()).filter(|&at| {
            sides[at].profile.filled > 0 || frame.sample.is_empty() || sides[at].names(dimension)
        });
        let mut options = Vec::from_iter(
            usable.map(|at| (at, side_doubt(cx, frame, wanted, &sides[at], dimension))),
        );
        options.sort_by_key(|(_, doubt)| doubt.points);
        options
    };
    let options = Vec::from_iter(wanted.dimensions.iter().map(options));
    let across = sides.iter().filter(|side| !side.is_down()).count();
    let Some(down) = options.len().checked_sub(across) else {
        return Vec::new();
    };
    let is_free = cx.declared(wanted.symbol).stated.is_some();
    let mut search = Search {
        options: &options,
        sides,
        chosen: Vec::new(),
        found: Vec::new(),
        best: i32::MAX / 2,
        steps: 0,
        is_free,
    };
    search.extend(Doubt::default(), down);
    search.found.sort_by_key(|(_, doubt)| doubt.points);
    let complete = |(chosen, doubt): (Vec<usize>, Doubt)| {
        assignment(
            cx,
            frame,
            wanted,
            chosen.iter().map(|&at| &sides[at]).collect(),
            doubt,
        )
    };
    let is_declared = |(chosen, _): &(Vec<usize>, Doubt)| {
        chosen.is_sorted() || cx.region.sheet.form != Form::Written
    };
    search
        .found
        .into_iter()
        .filter(is_declared)
        .take(if is_free { usize::MAX } else { 24 })
        .map(complete)
        .collect()
}

/// Branch and bound, the least doubtful side first.
struct Search<'s, 'p, 'a> {
    options: &'s [Vec<(usize, Doubt)>],
    sides: &'s [Side<'p, 'a>],
    chosen: Vec<usize>,
    found: Vec<(Vec<usize>, Doubt)>,
    best: i32,
    steps: usize,
    /// The program states the order, which may be any.
    is_free: bool,
}

impl Search<'_, '_, '_> {
    /// What is weighed later can still make up this much.
    const SLACK: i32 = 30;
    const MOST_STEPS: usize = 5000;

    fn extend(&mut self, doubt: Doubt, down_left: usize) {
        self.steps += 1;
        let rest = &self.options[self.chosen.len()..];
        let bound = doubt.points
            + rest
                .iter()
                .filter_map(|options| options.first())
                .map(|(_, doubt)| doubt.points)
                .sum::<i32>();
        if self.steps > Self::MOST_STEPS || bound > self.best + Self::SLACK && !self.is_free {
            return;
        }
        let Some(options) = rest.first() else {
            self.best = self.best.min(doubt.points);
            return self.found.push((self.chosen.clone(), doubt));
        };
        for &(side, more) in options {
            let left = down_left.checked_sub(usize::from(self.sides[side].is_down()));
            if let Some(left) =
                left.filter(|&left| left < rest.len() && !self.chosen.contains(&side))
            {
                self.chosen.push(side);
                self.extend(doubt + more, left);
                self.chosen.pop();
            }
        }
    }
}

fn side_doubt<'a>(
    cx: &Context<'_, 'a>,
    frame: &Frame<'a>,
    wanted: &Wanted<'_>,
    side: &Side<'_, 'a>,
    dimension: Dimension,
) -> Doubt {
    let (declared, profile, overlap) = (
        cx.declared(wanted.symbol),
        side.profile,
        cx.overlap(side.profile, dimension.root),
    );
    let mut doubt = overlap.doubt(declared.is_required || declared.role == Role::Set)
        + name_doubt(cx, wanted, side, dimension);
    match (cx.catalog.topic(dimension), profile.is_all(Content::Moment)) {
        (Some(Topic::Time), true) => doubt += points(-4),
        (Some(Topic::Time), false) => {
            doubt += when(
                profile.is_years(),
                if dimension.index.contains("year") {
                    -4
                } else {
                    -1
                },
            )
        }
        (topic, is_calendar) => doubt += when(topic.is_some() && is_calendar, 1),
    }
    if side.names(dimension) || overlap.is_full() {
        return doubt;
    }
    let is_headed = !frame.headings.is_empty();
    let has_decimals = profile.count(Content::Decimal) > 0;
    doubt += when(has_decimals, 10)
        + strained_when(
            has_decimals && is_headed && side.is_down() && wanted.dimensions.len() > 2,
            0,
        );
    if side.is_down() {
        let is_caption = profile.filled == 1
            && frame.sample.len() > 1
            && cx
                .catalog
                .meaning(profile.labels[0])
                .has_topic(Topic::heads_labels);
        let is_mixed = profile.numbers() > 0 && profile.numbers() + profile.totals < profile.filled;
        let are_flags =
            declared.role == Role::Subset && profile.is_flags() && profile.count(Content::Flag) > 0;
        doubt += when(profile.is_numeric(), 2)
            + when(is_mixed, 6)
            + when(is_caption, 8)
            + when(are_flags, 10)
            + strained_when(are_flags && is_headed, 0)
            + when(side.name.topic == Some(Topic::Notes), 10)
            + when(
                side.name.has_topic(Topic::heads_values) && profile.is_numeric(),
                6,
            );
    }
    doubt
}

fn name_doubt(
    cx: &Context<'_, '_>,
    wanted: &Wanted<'_>,
    side: &Side<'_, '_>,
    dimension: Dimension,
) -> Doubt {
    let against = if side.is_in_corner { 4 } else { 14 };
    if let Some((name, root, is_whole)) = side.name.index {
        let is_another = wanted.dimensions.iter().any(|other| other.index == name);
        return points(match root == dimension.root {
            true if name == dimension.index => -10 + 2 * i32::from(!is_whole),
            true if is_another => 4,
            true => -8 + 2 * i32::from(!is_whole),
            false if wanted.dimensions.iter().any(|other| other.root == root) => against,
            false => against.min(6),
        });
    }
    points(
        match (
            side.name.topic.filter(|topic| topic.heads_labels()),
            cx.catalog.topic(dimension),
        ) {
            (Some(Topic::Time), Some(Topic::Time)) => -2,
            (Some(heading), Some(own)) if heading == own => -1,
            (Some(Topic::From), Some(Topic::Plant)) | (Some(Topic::To), Some(Topic::Market)) => -1,
            (Some(Topic::From | Topic::To), Some(Topic::Plant | Topic::Market)) => 0,
            (Some(heading), Some(_)) if heading.is_specific() => 1,
            _ => 0,
        },
    )
}

/// Weighs what shows only in the sides together.
fn assignment<'s, 'p, 'a>(
    cx: &Context<'_, 'a>,
    frame: &Frame<'a>,
    wanted: &Wanted<'_>,
    sides: Vec<&'s Side<'p, 'a>>,
    mut doubt: Doubt,
) -> Assignment<'s, 'p, 'a> {
    let axes = Vec::from_iter(sides.iter().map(|side| side.axis));
    let column = |axis: &Axis| {
        if let Axis::Down(column) = *axis {
            Some(column)
        } else {
            None
        }
    };
    let mut keys = Vec::from_iter(axes.iter().filter_map(column).chain(wanted.names));
    keys.sort_unstable();
    let (repeats, rows) = (frame.repeats(cx, &keys), frame.sample.len());
    let lacks = |key: u32| {
        frame
            .column(key)
            .map_or(0, |column| rows - column.profile.filled)
    };
    let starts_blank = frame
        .sample
        .first()
        .is_some_and(|row| keys.iter().any(|&key| at(row, key).is_none()));
    doubt += faults(repeats, rows, 24) + when(starts_blank && wanted.names.is_none(), 10);
    doubt += keys
        .last()
        .filter(|_| wanted.names.is_none())
        .map_or(points(0), |&last| faults(lacks(last), rows, 8));
    for (later, second) in sides.iter().enumerate() {
        for (earlier, first) in sides[..later].iter().enumerate() {
            let [one, other] = [earlier, later].map(|at| wanted.dimensions[at]);
            if one.root == other.root && rows > 0 {
                // The two ends of an arc are of one kind, and mostly meet.
                let meet = first
                    .profile
                    .labels
                    .iter()
                    .take(50)
                    .any(|label| second.profile.labels.contains(label));
                doubt += when(meet, -3)
                    + when(
                        first.profile.is_numeric() != second.profile.is_numeric() && !meet,
                        6,
                    );
            }
            let is_reversed =
                (first.name.topic, second.name.topic) == (Some(Topic::To), Some(Topic::From));
            doubt += when(is_reversed && first.name.index.is_none(), 2);
        }
    }
    let is_named = sides
        .iter()
        .zip(wanted.dimensions)
        .any(|(side, &dimension)| side.names(dimension));
    let numeric_keys = sides
        .iter()
        .filter(|side| side.is_down() && side.profile.is_numeric())
        .count();
    Assignment {
        sides,
        axes,
        keys,
        doubt,
        has_repeats: repeats > 0,
        is_named,
        numeric_keys,
    }
}

impl Assignment<'_, '_, '_> {
    /// The doubt of taking a row id for a key, or of passing over a column that could be one.
    pub fn choice_doubt(&self, frame: &Frame<'_>, others: &[&Column<'_>]) -> Doubt {
        let could_be_key = |column: &&&Column<'_>| {
            column.profile.filled > 0
                && column.profile.count(Content::Decimal) == 0
                && !column.profile.is_flags()
                && column.meaning.symbol.is_none()
                && !column.meaning.has_topic(|topic| !topic.heads_labels())
        };
        let unnamed = self
            .keys
            .iter()
            .filter_map(|&key| frame.column(key))
            .filter(|key| key.meaning.index.is_none());
        let Some(last) = unnamed.clone().next_back() else {
            return points(0);
        };
        let passed = others
            .iter()
            .filter(could_be_key)
            .filter(|column| column.position < last.position)
            .map(|column| {
                let is_sure_id = column.heading.is_none()
                    || column.meaning.topic == Some(Topic::RowId)
                    || self.axes.len() > 1;
                points(match column.is_row_id(frame) {
                    true if is_sure_id && (column.profile.is_numeric() || self.axes.len() > 1) => 0,
                    false if column.profile.is_numeric() => 6,
                    _ => 3,
                })
            });
        let has_spare = others.iter().any(|column| could_be_key(&column));
        let taken = unnamed.take(1).map(|key| {
            let is_lone_key = self.keys.len() > 1
                && key.profile.is_distinct()
                && has_spare
                && key.position == self.keys[0];
            let is_id = key.is_row_id(frame)
                && has_spare
                && (key.meaning.topic == Some(Topic::RowId) || key.heading.is_none());
            when(
                is_id && (key.profile.is_numeric() || self.keys.len() > 1),
                4,
            ) + when(
                is_lone_key && (key.profile.filled > 2 || key.profile.is_counter()),
                4,
            )
        });
        passed.chain(taken).sum()
    }
}
