//! The symbols that one table gives, and the dimensions that they share.

use super::context::Context;
use super::frame::{Column, Frame};
use crate::files::read::catalog::{Dimension, Role};
use crate::files::read::cell::content::Content;
use crate::files::read::doubt::{Doubt, faults, when};
use crate::files::read::reading::{Axis, Rows, Target};
use crate::files::read::sheet::at;

/// For each of a symbol's dimensions, its position among those of the table.
pub fn project(symbol: &[Dimension], table: &[Dimension]) -> Option<Vec<usize>> {
    let count = |dimensions: &[Dimension], root| {
        dimensions.iter().filter(|other| other.root == root).count()
    };
    let by = |fits: &dyn Fn(&Dimension, &Dimension) -> bool| {
        symbol.iter().try_fold(Vec::new(), |mut taken, wanted| {
            taken.push(
                (0..table.len()).find(|at| !taken.contains(at) && fits(wanted, &table[*at]))?,
            );
            Some(taken)
        })
    };
    by(&|wanted, other| wanted.index == other.index).or_else(|| {
        by(&|wanted, other| {
            wanted.root == other.root && count(symbol, wanted.root) == count(table, wanted.root)
        })
    })
}

/// The different dimensions among some symbols. Each could be those of the table.
pub fn signatures(
    cx: &Context<'_, '_>,
    symbols: impl Iterator<Item = usize>,
) -> Vec<Vec<Dimension>> {
    let mut signatures: Vec<Vec<Dimension>> = Vec::new();
    for dimensions in symbols.map(|symbol| &cx.declared(symbol).dimensions) {
        if !signatures
            .iter()
            .any(|known| known.len() == dimensions.len() && project(dimensions, known).is_some())
        {
            signatures.push(dimensions.clone());
        }
    }
    signatures
}

/// A symbol's target, if the table's dimensions include its own.
pub fn target(
    cx: &Context<'_, '_>,
    symbol: usize,
    (dimensions, axes): (&[Dimension], &[Axis]),
    columns: Vec<u32>,
    rows: Rows,
) -> Option<Target> {
    let own = project(&cx.declared(symbol).dimensions, dimensions)?;
    let may_repeat = own.len() < axes.len();
    Some(Target {
        symbol,
        axes: own.into_iter().map(|at| axes[at]).collect(),
        columns,
        rows,
        may_repeat,
    })
}

/// A column whose cells name symbols.
pub struct Names {
    pub column: u32,
    pub symbols: Vec<usize>,
    pub doubt: Doubt,
}

pub fn name_columns(cx: &Context<'_, '_>, frame: &Frame<'_>) -> Vec<Names> {
    let symbol = |text: &str| {
        let is_member = cx
            .own()
            .is_some_and(|(_, own)| cx.is_member(text, &own.dimensions));
        cx.catalog
            .clearly_valued(text)
            .filter(|_| !is_member && !cx.catalog.hints.skips(text))
    };
    let names = |column: &Column<'_>| {
        column
            .profile
            .labels
            .iter()
            .take(200)
            .find_map(|text| symbol(text))?;
        let cells = cx.region.rows[frame.body..]
            .iter()
            .filter_map(|row| at(row, column.position));
        let texts = foldhash::HashSet::from_iter(cells.map(|cell| cx.text(cell)));
        let mut symbols = Vec::from_iter(texts.iter().filter_map(|text| symbol(text)));
        let strangers = (texts.len() - symbols.len()).min(6) as i32;
        symbols.sort_unstable();
        symbols.dedup();
        let clear = symbols
            .iter()
            .filter(|&&id| cx.declared(id).name.len() > 2 || cx.region.own.is_none())
            .count() as i32;
        let lacks_own = cx.own().is_some_and(|(id, own)| {
            own.role.takes_values() && !symbols.contains(&id) && !cx.region.is_loosely_named
        });
        let doubt = when(true, strangers - 4 * clear) + when(lacks_own, 8);
        Some(Names {
            column: column.position,
            symbols,
            doubt,
        })
    };
    let may_name = |column: &&Column<'_>| {
        column.profile.count(Content::Word) + column.profile.count(Content::Flag) > 0
    };
    frame
        .columns
        .iter()
        .filter(may_name)
        .take(6)
        .filter_map(names)
        .collect()
}

/// The doubt that these columns hold a symbol's numbers or flags.
pub fn values_doubt(
    cx: &Context<'_, '_>,
    frame: &Frame<'_>,
    role: Role,
    columns: &[&Column<'_>],
) -> Doubt {
    let sum = |count: &dyn Fn(&Column<'_>) -> usize| {
        columns.iter().map(|column| count(column)).sum::<usize>()
    };
    let (filled, flags) = (
        sum(&|column| column.profile.filled),
        sum(&|column| column.profile.flags),
    );
    let numbers =
        sum(&|column| column.profile.numbers() + column.profile.count(Content::Placeholder));
    let good = if role == Role::Subset || flags == filled {
        flags
    } else {
        numbers
    };
    // Words in the first row and numbers below them are a heading.
    let first = frame
        .sample
        .first()
        .map(|row| Vec::from_iter(columns.iter().filter_map(|column| at(row, column.position))))
        .unwrap_or_default();
    let is_word = |&cell: &_| matches!(cx.region.content(cell), Content::Word | Content::Moment);
    faults(filled - good, filled, 10) + when(!first.is_empty() && first.iter().all(is_word), 10)
}
