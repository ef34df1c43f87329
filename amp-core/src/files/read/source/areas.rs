//! Excel's named tables and ranges, cut out of their worksheet.

use crate::files::read::catalog::{Catalog, Role};
use crate::files::read::cell::number::is_number;
use crate::files::read::cell::words::total_word;
use crate::files::read::report::Log;
use crate::files::read::sheet::{Form, Sheet, SheetCell, Stored};

/// Rows and columns, counted from 0, with both ends.
#[derive(Clone, Copy)]
pub struct Rectangle {
    top: u32,
    left: u32,
    bottom: u32,
    right: u32,
}

impl Rectangle {
    /// `$A$1:$C$9`, or one cell.
    pub fn parse(range: &str) -> Option<Self> {
        let corner = |cell: &str| {
            let cell = cell.replace('$', "");
            let (letters, digits) = cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase())?);
            let column = letters
                .bytes()
                .take(4)
                .fold(0, |column, letter| 26 * column + u32::from(letter - b'@'));
            Some((
                digits.parse::<u32>().ok()?.min(1 << 21).checked_sub(1)?,
                column.checked_sub(1)?,
            ))
        };
        let (first, last) = range.split_once(':').unwrap_or((range, range));
        let ((top, left), (bottom, right)) = (corner(first)?, corner(last)?);
        (top <= bottom && left <= right).then_some(Rectangle {
            top,
            left,
            bottom,
            right,
        })
    }

    fn holds(self, cell: &SheetCell) -> bool {
        (self.top..=self.bottom).contains(&cell.row)
            && (self.left..=self.right).contains(&cell.column)
    }

    fn cells(self, sheet: &Sheet) -> Vec<SheetCell> {
        let first = sheet.cells().partition_point(|cell| cell.row < self.top);
        let rows = sheet.cells()[first..]
            .iter()
            .take_while(|cell| cell.row <= self.bottom);
        rows.filter(|cell| self.holds(cell)).copied().collect()
    }

    /// These columns of another row. There is none above the first.
    fn row(self, row: Option<u32>) -> Rectangle {
        let row = row.unwrap_or(u32::MAX);
        Rectangle {
            top: row,
            bottom: row,
            ..self
        }
    }
}

#[derive(Clone)]
pub struct Area {
    pub name: String,
    pub cells: Rectangle,
    pub is_table: bool,
    /// Its last row is the table's own row of totals.
    pub has_totals: bool,
}

/// A defined name, if it is one range of this worksheet.
pub fn defined(name: &str, formula: &str, worksheet: &str) -> Option<Area> {
    let (sheet, range) = formula.rsplit_once('!')?;
    let cells = Rectangle::parse(range)
        .filter(|_| sheet.trim_matches('\'').replace("''", "'") == worksheet)?;
    Some(Area {
        name: name.to_owned(),
        cells,
        is_table: false,
        has_totals: false,
    })
}

/// The cells that make up an area's table, and those that nothing else is to read.
#[derive(Default)]
struct Cut {
    copied: Vec<SheetCell>,
    removed: Vec<SheetCell>,
    /// The labels beside a column of values. Other columns may need them too.
    shared: Vec<SheetCell>,
}

/// A sheet for each area that matters, and what is left of the worksheet.
pub fn cut_out(
    mut sheet: Sheet,
    areas: &[Area],
    catalog: &Catalog,
    log: &mut Log,
) -> Result<Vec<Sheet>, String> {
    let (mut sheets, mut removed) = (Vec::new(), foldhash::HashSet::default());
    let mut shared = Vec::new();
    for area in areas {
        let cut = if area.is_table {
            table(&sheet, area, areas, log)
        } else {
            range(&sheet, area, catalog).unwrap_or_default()
        };
        removed.extend(cut.removed.iter().map(|cell| (cell.row, cell.column)));
        shared.push(cut.shared);
        if catalog.hints.skips(&area.name) {
            log.skip(
                &sheet.source,
                format!("`{}`, as the program asks", area.name),
            );
            continue;
        }
        let mut part = Sheet::new(&sheet.source, &sheet.name, Form::Free);
        (part.area, part.is_hidden) = (Some(area.name.clone()), sheet.is_hidden && area.is_table);
        for cell in cut.copied {
            part.push(cell.row, cell.column, sheet.text(cell), cell.stored)?;
        }
        part.sort();
        sheets.push(part);
    }
    for labels in shared {
        let Some(last) = labels.last() else { continue };
        let beside = Rectangle {
            top: last.row,
            bottom: last.row,
            left: last.column + 1,
            right: u32::MAX,
        }
        .cells(&sheet);
        let mut run = beside
            .iter()
            .zip(last.column + 1..)
            .take_while(|(cell, column)| cell.column == *column);
        if run.all(|(cell, _)| removed.contains(&(cell.row, cell.column))) {
            removed.extend(labels.iter().map(|cell| (cell.row, cell.column)));
        }
    }
    sheet.retain(|cell| !removed.contains(&(cell.row, cell.column)));
    sheets.push(sheet);
    Ok(sheets)
}

fn is_figure(sheet: &Sheet, cell: &SheetCell) -> bool {
    cell.stored == Stored::Fault || is_number(sheet.text(*cell))
}

fn table(sheet: &Sheet, area: &Area, areas: &[Area], log: &mut Log) -> Cut {
    let cells = area.cells;
    let outside = |row| {
        let mut found = cells.row(row).cells(sheet);
        found.retain(|cell| !areas.iter().any(|other| other.cells.holds(cell)));
        found
    };
    let mut removed = cells.cells(sheet);
    let title = (1..=2)
        .map(|up| outside(cells.top.checked_sub(up)))
        .find(|row| !row.is_empty());
    removed.extend(
        title
            .filter(|row| row.len() == 1 && row[0].column == cells.left)
            .unwrap_or_default(),
    );
    let below = outside(Some(cells.bottom + 1));
    if below
        .iter()
        .any(|cell| total_word(sheet.text(*cell)).is_some())
    {
        removed.extend(below);
    } else if let Some(cell) = below
        .iter()
        .find(|cell| below.len() > 1 && is_figure(sheet, cell))
    {
        log.errors.add(&sheet.source, cell.place(), || {
            format!("{} stands right below the table `{}` but is not in it. Extend the table, or leave a blank row", sheet.quoted(*cell), area.name)
        });
    }
    let mut copied = removed.clone();
    if area.has_totals {
        copied.retain(|cell| cell.row < cells.bottom);
        log.skip(
            &sheet.source,
            format!("the totals of the table `{}`", area.name),
        );
    }
    Cut {
        copied,
        removed,
        ..Cut::default()
    }
}

/// A range matters if it is named after an input that no cell beside it names.
fn range(sheet: &Sheet, area: &Area, catalog: &Catalog) -> Option<Cut> {
    let id = catalog
        .meaning(&area.name)
        .symbol
        .filter(|&id| catalog.symbols[id].role.is_input())?;
    let (declared, cells) = (&catalog.symbols[id], area.cells);
    let (inside, above) = (
        cells.cells(sheet),
        cells.row(cells.top.checked_sub(1)).cells(sheet),
    );
    let before = Rectangle {
        left: 0,
        right: cells.left.saturating_sub(1),
        ..cells.row(Some(cells.top))
    };
    let before = Vec::from_iter(
        before
            .cells(sheet)
            .into_iter()
            .filter(|cell| cell.column < cells.left),
    );
    // The cells that run up to the range without a gap.
    let run = before
        .iter()
        .rev()
        .zip((0..cells.left).rev())
        .take_while(|(cell, column)| cell.column == *column);
    let run = Vec::from_iter(run.map(|(cell, _)| *cell));
    let names_it = |cell: &SheetCell| catalog.meaning(sheet.text(*cell)).symbol == Some(id);
    let whole = |cells: Vec<SheetCell>| Cut {
        copied: cells.clone(),
        removed: cells,
        ..Cut::default()
    };
    if declared.is_scalar() {
        let is_captioned = run.iter().all(|cell| !is_figure(sheet, cell));
        let caption = run.iter().chain(above.iter().filter(|cell| names_it(cell)));
        let removed = if is_captioned {
            inside.iter().chain(caption).copied().collect()
        } else {
            Vec::new()
        };
        return Some(Cut {
            copied: inside,
            removed,
            ..Cut::default()
        });
    }
    let is_narrow = cells.left == cells.right || cells.top == cells.bottom;
    if declared.role == Role::Set && is_narrow {
        return Some(Cut {
            copied: inside,
            removed: Vec::new(),
            ..Cut::default()
        });
    }
    if above
        .iter()
        .chain(&run)
        .chain(inside.first().filter(|_| is_narrow))
        .any(names_it)
    {
        return None;
    }
    let has_labels = declared.role != Role::Parameter
        || inside.first().is_some_and(|first| {
            (first.row, first.column) != (cells.top, cells.left)
                && cells.left < cells.right
                && run.is_empty()
        })
        || !inside.iter().all(|cell| is_figure(sheet, cell))
        || run.is_empty() && cells.top < cells.bottom;
    if has_labels {
        return Some(whole(inside));
    }
    // The range holds only the values, and their labels are beside it.
    let (is_column, left) = (
        cells.left == cells.right,
        run.last().map_or(cells.left, |cell| cell.column),
    );
    let width = (declared.arity() as u32).saturating_sub(u32::from(!is_column));
    let top = if is_column {
        cells.top
    } else {
        cells.top.saturating_sub(1)
    };
    let mut copied = Rectangle { top, left, ..cells }.cells(sheet);
    copied.retain(|cell| cell.column < left + width || cell.column >= cells.left);
    let removed = if is_column {
        [inside, above].concat()
    } else {
        copied.clone()
    };
    let labels = Rectangle {
        top: top.saturating_sub(1),
        left,
        right: (left + width).saturating_sub(1),
        ..cells
    };
    let shared = if is_column {
        labels.cells(sheet)
    } else {
        Vec::new()
    };
    Some(Cut {
        copied,
        removed,
        shared,
    })
}
