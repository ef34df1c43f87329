//! One way to read a table. Every layout is a pivot table: a value has a label in each of some
//! columns down the side and each of some rows across the top.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::catalog::{Catalog, Dimension};
use super::doubt::Doubt;
use super::hints::TableLayout;
use super::region::table::Region;
use super::sheet::{SheetCell, at};

/// Where the labels of one index stand. The order is that of reading, and so the declared one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    /// In a column of the sheet.
    Down(u32),
    /// In a row of the region.
    Across(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rows {
    All,
    /// Those that name the symbol, in the reading's column of names.
    Named,
    /// One row, such as the demands under a grid of costs.
    One(usize),
}

/// The cells that give one symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Target {
    pub symbol: usize,
    /// One for each dimension.
    pub axes: Vec<Axis>,
    /// The columns of its numbers or flags. Without any, each row is a member.
    pub columns: Vec<u32>,
    pub rows: Rows,
    /// The table has more keys than the symbol, so an entry may come again with the same value.
    pub may_repeat: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Reading {
    /// The first row below the titles, and the first below the headings.
    pub top: usize,
    pub body: usize,
    pub targets: Vec<Target>,
    /// The column whose cells name symbols.
    pub names: Option<u32>,
    /// The label that each row of the heading gives to each column.
    pub across: Rc<BTreeMap<(usize, u32), SheetCell>>,
    pub headings: Rc<BTreeMap<u32, SheetCell>>,
    pub row_ids: Vec<u32>,
    pub doubt: Doubt,
    /// How many of its columns of labels hold numbers.
    pub numeric_keys: usize,
    /// A heading names one of its indices.
    pub is_named: bool,
    pub has_repeats: bool,
    /// It is a grid whose labels would do as well the other way round.
    pub is_mirrored: bool,
    /// It was chosen over others only by the order in which the indices are declared.
    pub is_by_order: bool,
}

impl Reading {
    pub fn axes(&self) -> impl Iterator<Item = Axis> {
        self.targets
            .iter()
            .flat_map(|target| target.axes.iter().copied())
    }

    /// The columns of labels and names, from left to right.
    pub fn keys(&self) -> Vec<u32> {
        let column = |axis| {
            if let Axis::Down(column) = axis {
                Some(column)
            } else {
                None
            }
        };
        let mut keys = Vec::from_iter(self.axes().filter_map(column).chain(self.names));
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    pub fn has_same_outcome(&self, other: &Reading) -> bool {
        let cells = |target: &Target| {
            (
                target.symbol,
                target.axes.clone(),
                target.columns.clone(),
                target.rows,
            )
        };
        self.body == other.body
            && self
                .targets
                .iter()
                .map(cells)
                .eq(other.targets.iter().map(cells))
    }

    /// Whether the two differ only in which labels go to which index.
    pub fn has_same_shape(&self, other: &Reading) -> bool {
        let values = |target: &Target| (target.symbol, target.columns.clone(), target.rows);
        (self.body, self.numeric_keys) == (other.body, other.numeric_keys)
            && self
                .targets
                .iter()
                .map(values)
                .eq(other.targets.iter().map(values))
    }

    pub fn label(
        &self,
        region: &Region<'_>,
        axis: Axis,
        row: usize,
        column: u32,
    ) -> Option<SheetCell> {
        match axis {
            Axis::Down(key) => at(region.rows.get(row)?, key),
            Axis::Across(level) => self.across.get(&(level, column)).copied(),
        }
    }

    /// The layout of a target in words.
    pub fn describe(&self, target: &Target, region: &Region<'_>, catalog: &Catalog) -> String {
        let place = |(dimension, axis): (&Dimension, &Axis)| match *axis {
            Axis::Down(column) => format!("{} down column {}", dimension.index, column + 1),
            Axis::Across(level) => format!(
                "{} across row {}",
                dimension.index,
                region.rows[level][0].row + 1
            ),
        };
        let mut parts = Vec::from_iter(
            catalog.symbols[target.symbol]
                .dimensions
                .iter()
                .zip(&target.axes)
                .map(place),
        );
        let is_grid = target
            .axes
            .iter()
            .any(|axis| matches!(axis, Axis::Across(_)));
        if let ([column], false) = (&target.columns[..], is_grid) {
            let heading = self
                .headings
                .get(column)
                .map(|&cell| format!(" ({})", region.sheet.quoted(cell)));
            parts.push(format!(
                "values in column {}{}",
                column + 1,
                heading.unwrap_or_default()
            ));
        }
        if let Some(row) = region.rows.get(if let Rows::One(row) = target.rows {
            row
        } else {
            self.body
        }) {
            parts.push(format!("from row {}", row[0].row + 1));
        }
        parts.extend(self.is_by_order.then(|| "in declared order".into()));
        parts.join(", ")
    }

    /// The reading with its first entry, and the code that states it.
    pub fn explain(&self, region: &Region<'_>, catalog: &Catalog) -> String {
        let Some(target) = self.targets.first() else {
            return String::new();
        };
        let (declared, column) = (
            &catalog.symbols[target.symbol],
            target.columns.first().copied(),
        );
        let is_its = |&row: &usize| match (target.rows, self.names) {
            (Rows::Named, Some(names)) => at(region.rows[row], names)
                .is_some_and(|cell| catalog.valued(region.text(cell)) == Some(target.symbol)),
            _ => true,
        };
        let row = (self.body..region.rows.len())
            .find(is_its)
            .unwrap_or(self.body);
        let text = |cell: Option<SheetCell>| cell.map_or("", |cell| region.text(cell));
        let labels = target
            .axes
            .iter()
            .map(|&axis| text(self.label(region, axis, row, column.unwrap_or(0))));
        let value = column.map(|column| {
            format!(
                " = {}",
                text(self.label(region, Axis::Down(column), row, 0))
            )
        });
        let mut order = Vec::from_iter(target.axes.iter().zip(&declared.dimensions));
        order.sort_by_key(|(axis, _)| **axis);
        let indices = Vec::from_iter(order.iter().map(|(_, dimension)| dimension.index));
        let layout = match indices
            .split_at(order.partition_point(|(axis, _)| matches!(axis, Axis::Down(_))))
        {
            (down, []) => TableLayout::long(down).heading(self.body > self.top),
            (down, across) => TableLayout::grid(down, across),
        };
        let entry = crate::data::entry_name(declared.name, &Vec::from_iter(labels));
        format!(
            "{entry}{}: {}; `{layout}`",
            value.unwrap_or_default(),
            self.describe(target, region, catalog)
        )
    }
}
