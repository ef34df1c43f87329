//! Long form: a column for each index, and then one for each symbol, or one of names and one of values.

use super::assign::{Assignment, Side, Wanted, assignments};
use super::context::Context;
use super::frame::{Column, Frame};
use super::subject::{name_columns, project, signatures, target, values_doubt};
use crate::files::read::catalog::{Dimension, Role};
use crate::files::read::cell::content::{Content, is_year};
use crate::files::read::cell::words::{Topic, is_misspelling};
use crate::files::read::doubt::{Doubt, faults, points, strained_when, when};
use crate::files::read::reading::{Axis, Reading, Rows};
use crate::files::read::sheet::{Form, at};

/// Of a wide table, this many columns are tried as keys or values, and any that a heading names.
const MOST_TRIED: usize = 14;

/// What the columns other than the keys hold.
#[derive(Clone, Default)]
struct Plan<'f, 'a> {
    /// Each symbol with its column. A set without one is the rows themselves.
    symbols: Vec<(usize, Option<&'f Column<'a>>)>,
    names: Option<u32>,
    /// The column of values that no heading gives to a symbol.
    unnamed: Option<&'f Column<'a>>,
    doubt: Doubt,
}

pub fn readings<'a>(cx: &Context<'_, 'a>, frame: &Frame<'a>) -> Vec<Reading> {
    if frame.headings.len() > 1 || frame.columns.is_empty() {
        return Vec::new();
    }
    let mut readings = Vec::new();
    for plan in by_heading(cx, frame).into_iter().chain(by_names(cx, frame)) {
        let valued = plan.symbols.iter().filter(|(symbol, _)| {
            plan.symbols.len() == 1 || cx.declared(*symbol).role != Role::Set
        });
        for dimensions in signatures(cx, valued.map(|&(symbol, _)| symbol)) {
            readings.extend(place(
                cx,
                frame,
                &plan,
                widened(cx, frame, &plan, dimensions),
            ));
        }
    }
    readings
}

/// The columns that are headed by a parameter or subset, and could hold its values.
fn headed_columns<'f, 'a>(
    cx: &Context<'_, 'a>,
    frame: &'f Frame<'a>,
) -> Vec<(usize, Option<&'f Column<'a>>)> {
    let named =
        |column: &'f Column<'a>| Some((cx.catalog.valued(cx.text(column.heading?))?, column));
    let all = Vec::from_iter(frame.columns.iter().filter_map(named));
    let holds_values = |&&(symbol, column): &&(usize, &Column<'a>)| {
        let is_outranked = !column.meaning.is_exact
            && all
                .iter()
                .any(|(other, rival)| *other == symbol && rival.meaning.is_exact);
        // A subset also heads the labels of a symbol that is declared over it.
        let mut users = all
            .iter()
            .map(|&(other, _)| other)
            .chain(cx.region.own)
            .flat_map(|other| &cx.declared(other).dimensions);
        let is_key = users.any(|dimension| dimension.set == symbol)
            && frame
                .columns
                .iter()
                .filter(|other| other.meaning.root() == column.meaning.root())
                .count()
                == 1;
        !is_outranked
            && !is_key
            && match cx.declared(symbol).role {
                Role::Subset => {
                    frame.columns.len() > 1
                        && (column.profile.is_flags() || column.profile.filled == 0)
                }
                _ => {
                    column.profile.may_hold_values()
                        || Some(symbol) == cx.region.own
                            && frame.columns[0].position != column.position
                }
            }
    };
    all.iter()
        .filter(holds_values)
        .map(|&(symbol, column)| (symbol, Some(column)))
        .collect()
}

fn tried<'f, 'a>(frame: &'f Frame<'a>) -> impl Iterator<Item = &'f Column<'a>> {
    let is_tried = |&(at, column): &(usize, &Column<'a>)| {
        at < MOST_TRIED || column.meaning.index.is_some() || column.meaning.is_value()
    };
    frame
        .columns
        .iter()
        .enumerate()
        .filter(is_tried)
        .map(|(_, column)| column)
        .take(2 * MOST_TRIED)
}

fn by_heading<'f, 'a>(cx: &Context<'_, 'a>, frame: &'f Frame<'a>) -> Vec<Plan<'f, 'a>> {
    let headed = Plan {
        symbols: headed_columns(cx, frame),
        ..Plan::default()
    };
    let with = |own: usize, column, doubt: Doubt| {
        let symbols = [(own, column)]
            .into_iter()
            .chain(headed.symbols.iter().copied())
            .collect();
        Plan {
            symbols,
            names: None,
            unnamed: column,
            doubt,
        }
    };
    let Some((own, declared)) = cx
        .own()
        .filter(|(own, _)| headed.symbols.iter().all(|(symbol, _)| symbol != own))
    else {
        return Vec::from_iter((!headed.symbols.is_empty()).then_some(headed));
    };
    let is_free = |column: &&Column<'a>| {
        headed
            .symbols
            .iter()
            .all(|(_, taken)| taken.is_none_or(|taken| taken.position != column.position))
    };
    let mut plans = Vec::new();
    if declared.role == Role::Parameter {
        let is_last = |column: &Column<'a>| {
            frame.columns.len() == declared.arity() + 1
                && column.position == frame.columns[declared.arity()].position
        };
        let columns = tried(frame).filter(is_free).filter(|column| {
            column.profile.may_hold_values() || column.meaning.is_value() || is_last(column)
        });
        plans.extend(columns.map(|column| {
            with(
                own,
                Some(column),
                when(column.profile.count(Content::Flag) > 0, 6),
            )
        }));
        if let [(other, column)] = headed.symbols[..] {
            // The table's name and its heading disagree. The name wins only if the heading cannot be meant.
            let could_be_meant = cx.declared(other).arity() == declared.arity()
                && project(&cx.declared(other).dimensions, &declared.dimensions).is_some()
                && !cx.claimed[other];
            let doubt =
                points(if could_be_meant { -2 } else { -8 }) + when(cx.region.is_loosely_named, 10);
            plans.push(Plan {
                symbols: vec![(own, column)],
                names: None,
                unnamed: None,
                doubt: doubt + points(8),
            });
        }
    } else {
        plans.push(with(own, None, points(0)));
        let holds_flags = |column: &&Column<'a>| {
            declared.role == Role::Subset
                && column.profile.is_flags()
                && column.profile.numbers() <= column.profile.flags
        };
        plans.extend(
            tried(frame)
                .filter(is_free)
                .filter(holds_flags)
                .map(|column| with(own, Some(column), points(0))),
        );
    }
    if !headed.symbols.is_empty() && declared.role != Role::Set {
        plans.push(Plan {
            doubt: when(!cx.region.is_loosely_named, 6),
            ..headed
        });
    }
    plans
}

fn by_names<'f, 'a>(cx: &Context<'_, 'a>, frame: &'f Frame<'a>) -> Vec<Plan<'f, 'a>> {
    let mut plans = Vec::new();
    for names in name_columns(cx, frame) {
        let is_named = |row: &&&[_]| {
            at(row, names.column)
                .is_some_and(|cell| cx.catalog.clearly_valued(cx.text(cell)).is_some())
        };
        for column in tried(frame).filter(|column| column.position != names.column) {
            let values = Vec::from_iter(
                frame
                    .sample
                    .iter()
                    .filter(is_named)
                    .filter_map(|row| at(row, column.position)),
            );
            let words = values
                .iter()
                .filter(|&&cell| matches!(cx.region.content(cell), Content::Word | Content::Moment))
                .count();
            if words < values.len() || column.meaning.is_value() {
                let is_anothers = column.meaning.symbol.is_some() && !column.meaning.is_value();
                let doubt = names.doubt + faults(words, values.len(), 10) + when(is_anothers, 8);
                let listed = cx
                    .own()
                    .filter(|(_, own)| own.role == Role::Set)
                    .map(|(own, _)| (own, None));
                let symbols = names
                    .symbols
                    .iter()
                    .map(|&symbol| (symbol, Some(column)))
                    .chain(listed)
                    .collect();
                plans.push(Plan {
                    symbols,
                    names: Some(names.column),
                    unnamed: Some(column),
                    doubt,
                });
            }
        }
    }
    plans
}

/// Adds the dimensions of other symbols that a heading names, as in the rows of a joined query.
fn widened(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    plan: &Plan<'_, '_>,
    mut dimensions: Vec<Dimension>,
) -> Vec<Dimension> {
    for dimension in plan
        .symbols
        .iter()
        .flat_map(|&(symbol, _)| &cx.declared(symbol).dimensions)
    {
        let is_headed = frame
            .columns
            .iter()
            .any(|column| column.meaning.root() == Some(dimension.root));
        if is_headed && dimensions.iter().all(|known| known.root != dimension.root) {
            dimensions.push(*dimension);
        }
    }
    dimensions
}

fn place<'a>(
    cx: &Context<'_, 'a>,
    frame: &Frame<'a>,
    plan: &Plan<'_, 'a>,
    dimensions: Vec<Dimension>,
) -> Vec<Reading> {
    let fits = |&&(symbol, column): &&(usize, Option<&Column<'a>>)| {
        let declared = cx.declared(symbol);
        let is_narrower = declared.arity() < dimensions.len();
        let gives_way = is_narrower
            && (cx.claimed[symbol] && Some(symbol) != cx.region.own && plan.names.is_none()
                || declared.role == Role::Set);
        project(&declared.dimensions, &dimensions).is_some()
            && !gives_way
            && (column.is_some() || declared.role != Role::Parameter)
    };
    let symbols = Vec::from_iter(plan.symbols.iter().filter(fits).copied());
    let widest = symbols
        .iter()
        .map(|&(symbol, _)| symbol)
        .rev()
        .max_by_key(|&symbol| cx.declared(symbol).arity());
    let lost_values = plan.unnamed.is_some_and(|unnamed| {
        symbols
            .iter()
            .all(|(_, column)| column.is_none_or(|column| column.position != unnamed.position))
    });
    let Some(symbol) = widest.filter(|_| {
        !lost_values && (!dimensions.is_empty() || plan.names.is_some() || frame.sample.len() <= 1)
    }) else {
        return Vec::new();
    };
    let is_value = |column: &Column<'a>| {
        symbols
            .iter()
            .any(|(_, taken)| taken.is_some_and(|taken| taken.position == column.position))
    };
    let sides = Vec::from_iter(
        tried(frame)
            .filter(|column| !is_value(column) && Some(column.position) != plan.names)
            .map(Side::down),
    );
    let mut doubt = plan.doubt + when(frame.sample.is_empty(), 4);
    for &(symbol, column) in symbols.iter().filter(|_| plan.names.is_none()) {
        let Some(column) = column else { continue };
        let is_headed = plan
            .unnamed
            .is_none_or(|unnamed| unnamed.position != column.position);
        doubt += values_doubt(cx, frame, cx.declared(symbol).role, &[column]) + when(is_headed, -8);
    }
    let is_list = symbols.iter().all(|(_, column)| column.is_none());
    let reading =
        |assigned: Assignment<'_, '_, 'a>| {
            let others =
                Vec::from_iter(frame.columns.iter().filter(|column| {
                    !is_value(column) && !assigned.keys.contains(&column.position)
                }));
            let target = |&(symbol, column): &(usize, Option<&Column<'a>>)| {
                let rows = if plan.names.is_some() && column.is_some() {
                    Rows::Named
                } else {
                    Rows::All
                };
                let mut target = target(
                    cx,
                    symbol,
                    (&dimensions, &assigned.axes),
                    column.iter().map(|column| column.position).collect(),
                    rows,
                )?;
                target.may_repeat |= plan.names.is_some() && column.is_none();
                Some(target)
            };
            let start = match frame.headings.is_empty() {
                true => first_row_doubt(cx, frame, &dimensions, &assigned, plan.unnamed),
                false => heading_doubt(cx, frame, &dimensions, &assigned, is_list),
            };
            let values = plan.unnamed.map_or(points(0), |column| {
                unnamed_doubt(cx, frame, &dimensions, &assigned, column)
            });
            let left_over = others
                .iter()
                .map(|column| left_over_doubt(cx, frame, column, cx.declared(symbol).role))
                .sum::<Doubt>()
                .points
                .min(14);
            Reading {
                targets: symbols.iter().filter_map(target).collect(),
                names: plan.names,
                row_ids: others
                    .iter()
                    .filter(|column| column.is_row_id(frame))
                    .map(|column| column.position)
                    .collect(),
                doubt: frame.doubt
                    + doubt
                    + assigned.doubt
                    + start
                    + values
                    + points(left_over)
                    + assigned.choice_doubt(frame, &others)
                    + shape_doubt(cx, frame, &dimensions, &assigned, plan),
                numeric_keys: assigned.numeric_keys,
                is_named: assigned.is_named,
                has_repeats: assigned.has_repeats,
                ..frame.reading()
            }
        };
    let wanted = Wanted {
        dimensions: &dimensions,
        symbol,
        names: plan.names,
    };
    assignments(cx, frame, &wanted, &sides)
        .into_iter()
        .map(reading)
        .collect()
}

fn left_over_doubt(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    column: &Column<'_>,
    role: Role,
) -> Doubt {
    points(match column.heading {
        None if frame.headings.is_empty() => {
            if column.is_row_id(frame) {
                4
            } else {
                10
            }
        }
        _ if column.is_row_id(frame) => 0,
        None if column.profile.numbers() > 0 => 10,
        _ if role == Role::Subset
            && column.profile.is_flags()
            && column.profile.numbers() <= column.profile.flags =>
        {
            10
        }
        Some(cell) if cx.is_known_word(cell) || cx.region.content(cell) != Content::Word => 8,
        _ if column.profile.is_numeric() && column.meaning.symbol.is_none() => 4,
        _ => 1,
    })
}

/// The doubt that the column of values is this one, which no heading gives to the symbol.
fn unnamed_doubt(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    dimensions: &[Dimension],
    assigned: &Assignment<'_, '_, '_>,
    column: &Column<'_>,
) -> Doubt {
    if column.meaning.is_value() {
        return points(-8);
    }
    let later = assigned
        .keys
        .iter()
        .filter(|&&key| key > column.position)
        .filter_map(|&key| frame.column(key));
    let order = later
        .map(|key| {
            if key.profile.is_numeric() && key.meaning.index.is_none() {
                12
            } else {
                2
            }
        })
        .max();
    let has_key_heading = assigned.is_named
        || assigned
            .keys
            .iter()
            .filter_map(|&key| frame.column(key))
            .all(|key| key.heading.is_none());
    let heading = match column
        .heading
        .map(|cell| (cell, cx.text(cell), cx.region.content(cell)))
    {
        None => when(!frame.headings.is_empty(), 2),
        // pandas heads a series without a name so.
        Some((_, "0", _))
            if has_key_heading
                && !column.meaning.plain.is_empty()
                && cx.region.rows[frame.headings.start].len() <= assigned.keys.len() + 1
                && !is_faintly_named(assigned) =>
        {
            points(0)
        }
        Some((cell, text, _)) if cx.is_known_word(cell) && cx.is_member(text, dimensions) => {
            strained_when(true, 10)
        }
        Some((_, text, content)) if is_year(text) || content == Content::Moment => points(6),
        Some((_, _, Content::Garbled)) if assigned.is_named => points(4),
        Some((_, _, content)) if content != Content::Word => {
            strained_when(true, 12 + 10 * i32::from(is_faintly_named(assigned)))
        }
        Some(_) if column.meaning.index.is_some() => strained_when(
            dimensions
                .iter()
                .any(|dimension| column.meaning.root() == Some(dimension.root)),
            10,
        ),
        Some(_) if column.meaning.has_topic(Topic::heads_values) => points(-2),
        Some(_) => when(
            column.is_row_id(frame) || column.meaning.topic == Some(Topic::Notes),
            6,
        ),
    };
    heading
        + points(order.unwrap_or(0))
        + when(column.profile.filled == 0 && !frame.sample.is_empty(), 4)
}

fn is_faintly_named(assigned: &Assignment<'_, '_, '_>) -> bool {
    assigned
        .sides
        .iter()
        .any(|side| side.name.index.is_some() && side.name.is_faint())
}

/// Whether a heading is one that people would give to the labels of a dimension.
fn is_usual_heading(cx: &Context<'_, '_>, text: &str, dimension: Dimension) -> bool {
    let meaning = cx.catalog.meaning(text);
    let is_general =
        ["label", "member", "name", "id", "element", "key", "code"].contains(&&*meaning.plain);
    match meaning.index {
        Some((name, root, _)) => root == dimension.root && (!meaning.is_faint() || name == text),
        None => {
            is_general
                || meaning.symbol.is_some()
                    && meaning.symbol == cx.region.own
                    && !meaning.is_faint()
                || meaning.topic.is_some_and(|topic| {
                    matches!(topic, Topic::From | Topic::To)
                        || Some(topic) == cx.catalog.topic(dimension)
                })
        }
    }
}

/// The doubt that the cells above the keys are headings.
fn heading_doubt(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    dimensions: &[Dimension],
    assigned: &Assignment<'_, '_, '_>,
    is_list: bool,
) -> Doubt {
    let (mut doubt, mut is_shown) = (points(0), cx.region.sheet.form == Form::Records);
    for (side, &dimension) in assigned.sides.iter().zip(dimensions) {
        let Axis::Down(key) = side.axis else { continue };
        let Some(cell) = frame.column(key).and_then(|column| column.heading) else {
            continue;
        };
        let (text, content) = (cx.text(cell), cx.region.content(cell));
        let is_usual = is_usual_heading(cx, text, dimension);
        is_shown |= is_usual;
        if !(is_usual && side.names(dimension)) && cx.region.sheet.form != Form::Records {
            let is_misspelt = is_list
                && !is_usual
                && cx
                    .evidence
                    .members(dimension.root)
                    .iter()
                    .any(|member| is_misspelling(text, member));
            doubt += strained_when(cx.is_member(text, dimensions) || is_misspelt, 20)
                + strained_when(content.is_number() || content == Content::Moment, 10)
                + when(is_list && side.names(dimension), 10);
        }
    }
    let is_over_figures = |column: &Column<'_>| {
        let is_word = column
            .heading
            .is_some_and(|cell| cx.region.content(cell) == Content::Word);
        is_word
            && (column.profile.is_all(Content::Moment)
                || column.profile.numbers() == column.profile.filled && column.profile.filled > 1)
    };
    let are_known = dimensions.len() > 1
        && dimensions
            .iter()
            .all(|dimension| cx.evidence.is_known(dimension.root));
    // With no values to tell them apart, the heading of a list looks just like a member.
    let is_shown = is_shown
        || frame
            .columns
            .iter()
            .any(|column| is_over_figures(column) || column.meaning.topic == Some(Topic::Notes));
    doubt + when(is_list && !is_shown, 4) + strained_when(is_list && !is_shown && !are_known, 0)
}

/// The doubt that the first row is an entry, in a table without a heading.
fn first_row_doubt(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    dimensions: &[Dimension],
    assigned: &Assignment<'_, '_, '_>,
    values: Option<&Column<'_>>,
) -> Doubt {
    let Some(first) = frame
        .sample
        .first()
        .filter(|_| matches!(cx.region.sheet.form, Form::Free | Form::Rows))
    else {
        return points(0);
    };
    let value = values.and_then(|column| Some((column, cx.text(at(first, column.position)?))));
    let mut doubt = points(0);
    for (side, &dimension) in assigned.sides.iter().zip(dimensions) {
        let Axis::Down(key) = side.axis else { continue };
        let Some(cell) = at(first, key).filter(|&cell| cx.region.content(cell) == Content::Word)
        else {
            continue;
        };
        let (text, rest) = (cx.text(cell), side.profile.filled - 1);
        if cx.evidence.knows(dimension.root, text) {
            continue;
        }
        let is_over_figures = rest > 0 && side.profile.count(Content::Moment) == rest
            || rest > 1 && side.profile.numbers() == rest;
        let is_usual = is_usual_heading(cx, text, dimension)
            && !(values.is_some() && cx.meaning(cell).is_faint());
        let is_followed = values.is_none()
            && frame
                .sample
                .get(1)
                .and_then(|row| at(row, key))
                .is_some_and(|next| is_usual_heading(cx, cx.text(next), dimension));
        doubt += when(
            is_usual,
            if cx.meaning(cell).index.is_some() {
                10
            } else {
                7
            },
        ) + when(is_over_figures && values.is_none(), 8)
            + when(is_followed && cx.region.has_gap_after(frame.body), 8);
    }
    let is_lone_year = value.is_some_and(|(column, text)| {
        let is_small = |text: &&str| text.parse().is_ok_and(|number: f64| number.abs() < 1000.0);
        is_year(text)
            && text > "2010"
            && column.profile.labels.len() > 1
            && column.profile.labels[1..].iter().all(is_small)
    });
    doubt + when(is_lone_year && !cx.is_known_word(first[0]), 5)
}

/// The doubt that the keys are keys, by how their labels recur.
fn shape_doubt<'a>(
    cx: &Context<'_, 'a>,
    frame: &Frame<'a>,
    dimensions: &[Dimension],
    assigned: &Assignment<'_, '_, 'a>,
    plan: &Plan<'_, 'a>,
) -> Doubt {
    let Some((last, outer)) = assigned
        .keys
        .split_last()
        .and_then(|(&last, outer)| Some((frame.column(last)?, outer)))
    else {
        return points(0);
    };
    // Numbers that never serve two entries are more likely the first values of a grid.
    let recurs = last.profile.is_serial() && !last.profile.is_distinct();
    let has_one_each =
        frame.repeats(cx, outer) == 0 && (!outer.is_empty() || !frame.headings.is_empty());
    let is_grid_like = plan.unnamed.is_some()
        && last.profile.is_numeric()
        && last.meaning.index.is_none()
        && has_one_each
        && !recurs;
    // A scalar right under a table is none of its members.
    let ends_in_scalar = plan.names.is_none()
        && dimensions.len() == 1
        && last.profile.labels.last().is_some_and(|text| {
            !cx.catalog.meaning(text).is_faint()
                && cx
                    .symbol_among_labels(text, dimensions)
                    .is_some_and(|id| cx.declared(id).is_scalar() && !cx.claimed[id])
        });
    when(is_grid_like, 4)
        + strained_when(
            ends_in_scalar && plan.symbols.iter().any(|(_, column)| column.is_some()),
            0,
        )
}
