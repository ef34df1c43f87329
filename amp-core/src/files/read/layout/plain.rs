//! The layouts that leave little to choose: what `Data::write` writes, one number, and lists of sets.

use std::rc::Rc;

use super::context::Context;
use super::frame::{Column, Frame};
use crate::files::read::catalog::Role;
use crate::files::read::cell::content::Content;
use crate::files::read::doubt::points;
use crate::files::read::reading::{Axis, Reading, Rows, Target};
use crate::files::read::sheet::{Form, SheetCell};

/// A table under the very heading that `Data::write` gives it is read by position, whatever its labels are.
pub fn as_written(cx: &Context<'_, '_>) -> Option<Reading> {
    let (symbol, own) = cx.own().filter(|_| !cx.region.is_loosely_named)?;
    let (rows, form, has_values) = (
        &cx.region.rows,
        cx.region.sheet.form,
        own.role == Role::Parameter,
    );
    let names = Vec::from_iter(
        own.dimensions
            .iter()
            .map(|dimension| dimension.index)
            .chain(has_values.then_some("value")),
    );
    let is_heading = |row: &&[SheetCell]| {
        row.iter()
            .map(|&cell| (cell.column, cx.text(cell)))
            .eq((0..).zip(names.iter().copied()))
    };
    let body = match rows.first() {
        None if has_values && form == Form::Free => return None,
        None => 0,
        _ if own.stated.is_some() => return None,
        Some(_) if form == Form::Written => 0,
        Some(first) if form == Form::Free && is_heading(first) => 1,
        Some(_) => return None,
    };
    let has_title = body == 1
        && names.len() == 1
        && rows
            .get(1)
            .is_some_and(|next| next.len() > 1 || cx.region.has_gap_after(0) && is_heading(next));
    let is_wider = rows.iter().take(200).any(|row| row.len() > names.len());
    if has_title || is_wider && form == Form::Written && !has_values {
        return None;
    }
    let arity = own.arity() as u32;
    let columns = Vec::from_iter(has_values.then_some(arity));
    let target = Target {
        symbol,
        axes: (0..arity).map(Axis::Down).collect(),
        columns,
        rows: Rows::All,
        may_repeat: false,
    };
    let headings = rows[..body]
        .iter()
        .flat_map(|row| row.iter().map(|&cell| (cell.column, cell)));
    Some(Reading {
        body,
        targets: vec![target],
        headings: Rc::new(headings.collect()),
        is_named: true,
        ..Reading::default()
    })
}

/// The one number in a scalar's table, among any words.
pub fn one_number(cx: &Context<'_, '_>) -> Option<Reading> {
    let (symbol, _) = cx.own().filter(|(_, own)| own.is_scalar())?;
    let (region, rows) = (cx.region, &cx.region.rows);
    let cells = || {
        rows.iter()
            .enumerate()
            .flat_map(|(position, row)| row.iter().map(move |&cell| (position, cell)))
    };
    let mut numbers = cells().filter(|&(_, cell)| region.is_number(cell));
    let (row, cell) = numbers.next().or_else(|| cells().next_back())?;
    let names_another = |&cell: &SheetCell| {
        cx.catalog
            .clearly_valued(cx.text(cell))
            .is_some_and(|other| other != symbol && !cx.claimed[other])
    };
    if numbers.next().is_some() || rows[row].iter().any(names_another) {
        return None;
    }
    let is_heading = region.content(cell) == Content::Word
        && (cx.meaning(cell).is_value() || cx.meaning(cell).symbol == Some(symbol));
    let rows = if is_heading {
        Rows::All
    } else {
        Rows::One(row)
    };
    let target = Target {
        symbol,
        axes: Vec::new(),
        columns: vec![cell.column],
        rows,
        may_repeat: false,
    };
    Some(Reading {
        body: region.rows.len(),
        targets: vec![target],
        is_named: true,
        ..Reading::default()
    })
}

/// Columns that each list the members of the set that heads them.
pub fn lists(cx: &Context<'_, '_>, frame: &Frame<'_>) -> Option<Reading> {
    if frame.headings.len() != 1
        || frame.sample.is_empty()
        || cx
            .own()
            .is_some_and(|(_, own)| own.role != Role::Set || frame.columns.len() == 1)
    {
        return None;
    }
    let list = |column: &Column<'_>| {
        let symbol = column.meaning.symbol.filter(|&id| {
            cx.declared(id).role != Role::Parameter
                && cx.declared(id).role.is_input()
                && cx.declared(id).arity() == 1
        })?;
        let holds_flags = cx.declared(symbol).role == Role::Subset
            && (column.profile.is_flags() || column.profile.filled == 0);
        let target = Target {
            symbol,
            axes: vec![Axis::Down(column.position)],
            columns: Vec::new(),
            rows: Rows::All,
            may_repeat: true,
        };
        (column.profile.is_distinct() && !holds_flags).then_some(target)
    };
    let columns = Vec::from_iter(
        frame
            .columns
            .iter()
            .filter(|column| !column.is_row_id(frame)),
    );
    let targets: Vec<Target> = columns
        .iter()
        .map(|column| list(column))
        .collect::<Option<_>>()
        .filter(|targets: &Vec<_>| !targets.is_empty())?;
    // Full rows may as well be the members of a tuple set.
    let is_full = columns
        .iter()
        .all(|column| column.profile.filled == frame.sample.len());
    let is_over_them = |id: usize| {
        let declared = cx.declared(id);
        declared.role == Role::Subset
            && !cx.claimed[id]
            && declared.arity() == targets.len()
            && declared
                .dimensions
                .iter()
                .all(|dimension| targets.iter().any(|target| target.symbol == dimension.root))
    };
    if is_full
        && targets.len() > 1
        && cx.catalog.inputs().any(is_over_them)
        && !matches!(
            &*cx.catalog.meaning(&cx.region.sheet.name).plain,
            "sets" | "lists"
        )
    {
        return None;
    }
    let row_ids = frame
        .columns
        .iter()
        .filter(|column| column.is_row_id(frame))
        .map(|column| column.position)
        .collect();
    let doubt = frame.doubt + points(-14 * targets.len() as i32);
    Some(Reading {
        targets,
        row_ids,
        doubt,
        is_named: true,
        ..frame.reading()
    })
}
