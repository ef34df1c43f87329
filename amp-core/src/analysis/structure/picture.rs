//! The matrix at a glance.

use std::collections::BTreeMap;
use std::fmt;

use super::{block_places, own_blocks};
use crate::analysis::entry::select;
use crate::problem::Names;
use crate::problem::row_entries;
use crate::text::TextTable;
use crate::{Error, Problem, Result};

/// The most rows or columns in a picture by entry.
const LARGEST: usize = 2000;
/// The columns on one page of text.
const PAGE: usize = 24;

/// The signs and magnitudes of a matrix, with the objective as its first row and the right-hand
/// sides as its last column. It displays as text; [`Picture::svg`] draws it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// The name of each row.
    pub rows: Vec<String>,
    /// The name of each column.
    pub columns: Vec<String>,
    /// The cells that are not empty, by row and column.
    pub cells: BTreeMap<(usize, usize), Cell>,
    /// The relation of each row: `<=`, `>=`, `=`, `range`, `free`, `mixed`, `min` or `max`.
    pub relations: Vec<&'static str>,
}

/// The coefficients at one place in a [`Picture`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// How many are positive.
    pub positive: usize,
    /// How many are negative.
    pub negative: usize,
    /// How many times a variable stands in a nonlinear term.
    pub nonlinear: usize,
    /// The largest absolute value.
    pub largest: f64,
}

impl Cell {
    /// The power of ten at or below the largest coefficient.
    pub(super) fn decade(&self) -> i32 {
        self.largest.log10().floor() as i32
    }
}

/// A sign (`+`, `-`, or `*` for both), a letter for the magnitude, and `~` for nonlinear terms.
impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match (self.positive, self.negative) {
            (0, 0) => return f.write_str("~"),
            (_, 0) => '+',
            (0, _) => '-',
            _ => '*',
        };
        let size = match self.decade() {
            _ if self.largest == 1.0 => '1',
            decade @ 0.. => char::from(b'A' + decade.min(25) as u8),
            decade => char::from(b'a' + (-1 - decade).min(25) as u8),
        };
        let curved = if self.nonlinear > 0 { "~" } else { "" };
        write!(f, "{sign}{size}{curved}")
    }
}

/// The names along one side of a picture, and the place there of each row or column.
struct Axis {
    names: Vec<String>,
    places: Vec<Option<u32>>,
}

impl Axis {
    fn by_block(names: &Names, count: usize) -> Self {
        Axis {
            names: own_blocks(names).map(|b| b.name().to_owned()).collect(),
            places: block_places(names, count),
        }
    }

    fn by_entry(names: &Names, count: usize, filter: &[&str], noun: &str) -> Result<Self> {
        let selected = select(names, filter, noun)?;
        if selected.len() > LARGEST {
            return Err(Error::Invalid(format!(
                "a picture by entry has at most {LARGEST} {noun}s, and this one would have {}: name fewer symbols, or use `block_picture()`",
                selected.len()
            )));
        }
        let mut places = vec![None; count];
        (0..)
            .zip(&selected)
            .for_each(|(place, &index)| places[index] = Some(place));
        Ok(Axis {
            names: selected.iter().map(|&index| names.name(index)).collect(),
            places,
        })
    }
}

impl Problem {
    /// A picture with a cell for each equation and variable.
    pub fn block_picture(&self) -> Picture {
        let stated = self.stated();
        stated.draw(
            Axis::by_block(&stated.row_names, stated.rows()),
            Axis::by_block(&stated.column_names, stated.columns()),
        )
    }

    /// A picture with a cell for each row and column. The filters hold symbols or single entries;
    /// none means all.
    pub fn picture(&self, rows: &[&str], columns: &[&str]) -> Result<Picture> {
        let stated = self.stated();
        Ok(stated.draw(
            Axis::by_entry(&stated.row_names, stated.rows(), rows, "row")?,
            Axis::by_entry(&stated.column_names, stated.columns(), columns, "column")?,
        ))
    }

    fn draw(&self, rows: Axis, columns: Axis) -> Picture {
        let mut cells = BTreeMap::<_, Cell>::new();
        // A term without a value is nonlinear.
        let mut mark = |row: usize, column: Option<u32>, value: Option<f64>| {
            let Some(column) = column.filter(|_| value != Some(0.0)) else {
                return;
            };
            let cell = cells.entry((row, column as usize)).or_default();
            cell.largest = cell.largest.max(value.unwrap_or(0.0).abs());
            *match value {
                None => &mut cell.nonlinear,
                Some(value) if value > 0.0 => &mut cell.positive,
                Some(_) => &mut cell.negative,
            } += 1;
        };
        for (&place, &cost) in columns.places.iter().zip(self.cost()) {
            mark(0, place, Some(cost));
        }
        self.for_each_curved_cost(&mut |column| mark(0, columns.places[column as usize], None));
        let mut relations = vec![""; 1 + rows.names.len()];
        relations[0] = if self.sense.sign() > 0.0 {
            "min"
        } else {
            "max"
        };
        let right = Some(columns.names.len() as u32);
        for (row, place) in rows.places.iter().enumerate() {
            let Some(place) = place.map(|place| place as usize + 1) else {
                continue;
            };
            for (column, value) in row_entries(&self.matrix, row) {
                mark(place, columns.places[column], Some(value));
            }
            for column in self.nonlinear_columns(row) {
                mark(place, columns.places[column], None);
            }
            let (lower, upper) = self.limits(self.columns() + row);
            let (relation, sides) = match (lower.is_finite(), upper.is_finite()) {
                _ if lower == upper => ("=", [lower, 0.0]),
                (true, true) => ("range", [lower, upper]),
                (true, false) => (">=", [lower, 0.0]),
                (false, true) => ("<=", [upper, 0.0]),
                (false, false) => ("free", [0.0; 2]),
            };
            sides
                .into_iter()
                .for_each(|side| mark(place, right, Some(side)));
            let agrees = ["", relation].contains(&relations[place]);
            relations[place] = if agrees { relation } else { "mixed" };
        }
        Picture {
            rows: [vec![self.objective_name.to_string()], rows.names].concat(),
            columns: [columns.names, vec!["rhs".to_owned()]].concat(),
            cells,
            relations,
        }
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text =
            |row, column| (self.cells.get(&(row, column))).map_or(".".into(), Cell::to_string);
        let right = self.columns.len().saturating_sub(1);
        // Names head the columns where they fit on a line; otherwise numbers do, with a key.
        let spelled = self
            .columns
            .iter()
            .map(|name| name.len() + 2)
            .sum::<usize>()
            <= 80;
        for first in (0..right.max(1)).step_by(PAGE) {
            let page = first..right.min(first + PAGE);
            let heading = page.clone().map(|column| match spelled {
                true => self.columns[column].clone(),
                false => (column + 1).to_string(),
            });
            let mut table = TextTable::new("<>");
            table.row(
                [String::new()]
                    .into_iter()
                    .chain(heading)
                    .chain(["".into(), "rhs".into()]),
            );
            for (row, (name, relation)) in self.rows.iter().zip(&self.relations).enumerate() {
                let cells = page.clone().map(|column| text(row, column));
                let end = [(*relation).to_owned(), text(row, right)];
                table.row([name.clone()].into_iter().chain(cells).chain(end));
            }
            table.fmt(f)?;
            for column in page.filter(|_| !spelled) {
                writeln!(f, "{:>4}  {}", column + 1, self.columns[column])?;
            }
        }
        writeln!(f, "Signs: + or -, * for both, ~ for nonlinear terms.")?;
        writeln!(
            f,
            "Sizes: 1 exactly; A from 1, B from 10, ...; a from 0.1, b from 0.01, ..."
        )
    }
}
