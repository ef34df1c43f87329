//! Cuts a sheet into the tables that are stacked or side by side in it. A blank row or column alone
//! does not end a table: what follows must show that it starts another.

use foldhash::HashSet;

use super::table::Region;
use crate::files::read::catalog::{Catalog, Role};
use crate::files::read::cell::content::{Content, is_year};
use crate::files::read::cell::words::{Topic, is_remark, is_sentence};
use crate::files::read::sheet::{Form, Row, Sheet, SheetCell, at};

/// A sheet is cut into about this many tables at most.
const MOST_TABLES: usize = 300;

pub fn regions<'a>(sheet: &'a Sheet, catalog: &Catalog) -> Vec<Region<'a>> {
    let mut regions = vec![Region::new(sheet, sheet.rows())];
    if sheet.form != Form::Free || sheet.cells().is_empty() {
        return regions;
    }
    // Either kind of cut may open the way for the other.
    for _ in 0..2 {
        for cut in [by_columns, by_rows] {
            let is_full = regions.len() >= MOST_TABLES;
            regions = regions
                .into_iter()
                .flat_map(|region| {
                    if is_full {
                        vec![region]
                    } else {
                        cut(region, catalog)
                    }
                })
                .collect();
        }
        if regions.len() == 1 {
            break;
        }
    }
    regions
}

fn by_columns<'a>(region: Region<'a>, catalog: &Catalog) -> Vec<Region<'a>> {
    // The first and last row of each column that holds anything.
    let mut spans: Vec<Option<(usize, usize)>> = Vec::new();
    for (position, row) in region.rows.iter().enumerate() {
        spans.resize(
            spans.len().max(row[row.len() - 1].column as usize + 1),
            None,
        );
        row.iter().for_each(|cell| {
            spans[cell.column as usize]
                .get_or_insert((position, position))
                .1 = position
        });
    }
    let used =
        Vec::from_iter((0..spans.len() as u32).filter(|&column| spans[column as usize].is_some()));
    let span = |columns: &[u32]| {
        let spans = columns.iter().filter_map(|&column| spans[column as usize]);
        spans.fold((usize::MAX, 0), |(top, bottom), (first, last)| {
            (top.min(first), bottom.max(last))
        })
    };
    let (mut starts, mut left) = (vec![0], Vec::new());
    for run in used
        .chunk_by(|left, right| left + 1 == *right)
        .take(MOST_TABLES)
    {
        if !left.is_empty() && !continues(&region, catalog, (&left, span(&left)), (run, span(run)))
        {
            starts.push(run[0]);
            left.clear();
        }
        starts.extend(repeated_keys(&region, catalog, run));
        left.extend(run);
    }
    if starts.len() == 1 {
        return vec![region];
    }
    starts.truncate(MOST_TABLES);
    starts.push(u32::MAX);
    let part = |ends: &[u32]| {
        let within = |row: &Row<'a>| {
            let [start, end] =
                [ends[0], ends[1]].map(|end| row.partition_point(|cell| cell.column < end));
            Some(&row[start..end]).filter(|cells| !cells.is_empty())
        };
        let mut part = Region::new(
            region.sheet,
            region.rows.iter().filter_map(within).collect(),
        );
        part.remarks
            .extend(region.remarks.iter().filter_map(within));
        part
    };
    starts.windows(2).map(part).collect()
}

fn column(region: &Region<'_>, column: u32) -> Vec<SheetCell> {
    region
        .rows
        .iter()
        .filter_map(|row| at(row, column))
        .take(50)
        .collect()
}

type Columns<'c> = (&'c [u32], (usize, usize));

/// Whether the columns after a blank one belong to the table on their left.
fn continues(
    region: &Region<'_>,
    catalog: &Catalog,
    (left, left_rows): Columns<'_>,
    (right, right_rows): Columns<'_>,
) -> bool {
    let (keys, first) = (column(region, left[0]), column(region, right[0]));
    let meaning = catalog.meaning(region.text(first[0]));
    let symbol = meaning.symbol.map(|id| &catalog.symbols[id]);
    let is_within = left_rows.0 <= right_rows.0 + 1 && right_rows.1 <= left_rows.1;
    let body = &first[usize::from(first.len() > 1)..];
    let values = body
        .iter()
        .filter(|&&cell| region.content(cell).is_figure() || region.content(cell) == Content::Flag);
    let holds_values = 2 * values.count() > body.len()
        || first.len() == 1 && symbol.is_some_and(|symbol| symbol.role.takes_values());
    if left.len() == 1 && keys.len() > 1 && is_within {
        // A lone column is no table unless it lists a set.
        let own = catalog
            .valued(&region.sheet.name)
            .map(|id| &catalog.symbols[id]);
        let has_repeats =
            HashSet::from_iter(keys.iter().map(|&cell| region.text(cell))).len() < keys.len();
        let needs_more =
            own.is_some_and(|own| own.arity() > 1 || own.role == Role::Parameter) || has_repeats;
        if needs_more || left_rows.1 == right_rows.1 && meaning.index.is_none() {
            return true;
        }
    }
    let is_key = |cell: &SheetCell| {
        keys.iter()
            .any(|&key| region.text(key) == region.text(*cell))
    };
    let names_labels = |cell: &SheetCell| {
        let meaning = catalog.meaning(region.text(*cell));
        catalog.valued(region.text(*cell)).is_none()
            && (meaning.index.is_some() || meaning.has_topic(Topic::heads_labels))
    };
    let rest = Vec::from_iter(right[1..].iter().take(4).map(|&next| column(region, next)));
    let is_unheaded = rest.first().is_some_and(|next| next[0].row < first[0].row);
    let is_titled = symbol.is_some() && rest.iter().all(|next| next[0].row > first[0].row);
    let holds_keys = |cells: &Vec<SheetCell>| {
        let is_text_key = |cell: &SheetCell| is_key(cell) && !region.is_number(*cell);
        names_labels(&cells[0]) || cells.len() > 1 && cells[1..].iter().all(is_text_key)
    };
    let has_own_keys = !rest.is_empty()
        && (first.iter().take(2).any(names_labels)
            || is_unheaded
            || is_titled
            || rest.iter().any(holds_keys)
            || symbol.is_none() && body.iter().all(is_key)
            || is_key(&first[0]) && !region.is_number(first[0]));
    is_within && holds_values && !has_own_keys && !symbol.is_some_and(|symbol| symbol.is_scalar())
}

/// Where the heading of the first column comes again after a column of numbers, another table starts.
fn repeated_keys(region: &Region<'_>, catalog: &Catalog, run: &[u32]) -> Vec<u32> {
    let mut rows = region
        .rows
        .iter()
        .take(10)
        .filter(|row| at(row, run[0]).is_some() && row.len() > 3);
    let (Some(heading), Some(below)) = (rows.next(), rows.next()) else {
        return Vec::new();
    };
    let text = |column: u32| {
        at(heading, column)
            .filter(|&cell| region.content(cell) == Content::Word)
            .map(|cell| region.text(cell))
    };
    let Some(key) = text(run[0]).filter(|_| !region.has_number(heading)) else {
        return Vec::new();
    };
    let starts_table = |&column: &u32| {
        let follows_values = at(below, column - 1).is_some_and(|cell| region.is_number(cell))
            && text(column - 1).is_some_and(|text| catalog.meaning(text).index.is_none());
        let same_index = |text: &str| {
            catalog.meaning(text).index.is_some()
                && catalog.meaning(text).index == catalog.meaning(key).index
        };
        text(column).is_some_and(|text| text == key || same_index(text)) && follows_values
    };
    run.iter().copied().skip(2).filter(starts_table).collect()
}

/// The table that is being gathered, row by row.
struct Stack<'r, 'a> {
    whole: &'r Region<'a>,
    catalog: &'r Catalog,
    /// The distance between two rows with no gap between them.
    step: u32,
    table: Region<'a>,
    /// Its first and its latest row of several cells.
    heading: Option<Row<'a>>,
    latest: Option<Row<'a>>,
    has_numbers: bool,
    /// A row names a set, and members follow it.
    is_list: bool,
    /// The end of the run of lone cells that was last looked through.
    lone_until: usize,
}

fn by_rows<'a>(whole: Region<'a>, catalog: &Catalog) -> Vec<Region<'a>> {
    let steps = whole
        .rows
        .windows(2)
        .map(|pair| whole.sheet.step(pair[0], pair[1]));
    let step = steps.min().filter(|_| whole.rows.len() > 2).unwrap_or(1);
    let fresh = || Stack {
        whole: &whole,
        catalog,
        step,
        table: Region::new(whole.sheet, Vec::new()),
        heading: None,
        latest: None,
        has_numbers: false,
        is_list: false,
        lone_until: 0,
    };
    let (mut tables, mut stack) = (Vec::new(), fresh());
    stack.table.remarks.clone_from(&whole.remarks);
    for (position, &row) in whole.rows.iter().enumerate() {
        if stack.repeats_heading(row) {
            stack.table.remarks.push(row);
            continue;
        }
        if (stack.has_numbers || stack.is_list)
            && tables.len() < MOST_TABLES
            && stack.is_ended_by(position)
        {
            tables.push(std::mem::replace(&mut stack, fresh()).table);
        }
        stack.add(position);
    }
    tables.push(stack.table);
    tables
}

impl<'a> Stack<'_, 'a> {
    fn has_gap_before(&self, position: usize) -> bool {
        let rows = &self.whole.rows;
        position > 0
            && rows
                .get(position)
                .is_some_and(|row| self.whole.sheet.step(rows[position - 1], row) > self.step)
    }

    fn is_heading(&self, row: Row<'_>) -> bool {
        !self.whole.is_number(row[0])
            && row
                .iter()
                .all(|&cell| !self.whole.is_number(cell) || is_year(self.whole.text(cell)))
    }

    fn repeats_heading(&self, row: Row<'_>) -> bool {
        let same = |(left, right): (&SheetCell, &SheetCell)| {
            left.column == right.column && self.whole.text(*left) == self.whole.text(*right)
        };
        self.has_numbers
            && self.heading.is_some_and(|heading| {
                heading.len() == row.len() && heading.iter().zip(row).all(same)
            })
            && !self.whole.has_number(row)
    }

    fn add(&mut self, position: usize) {
        let (whole, row) = (self.whole, self.whole.rows[position]);
        if row.len() == 1 && self.is_remark(position) {
            return self.table.remarks.push(row);
        }
        let follows_scalar = || {
            self.table
                .rows
                .last()
                .is_some_and(|above| self.names_scalar(above[0]))
        };
        if !self.has_numbers && (row.len() > 1 || follows_scalar()) {
            let may_be_number =
                |cell: &SheetCell| !whole.text(*cell).starts_with(char::is_alphabetic);
            self.has_numbers = row
                .iter()
                .any(|cell| may_be_number(cell) && whole.is_number(*cell));
        }
        if !self.is_list && self.table.rows.len() < 30 && !self.has_gap_before(position) {
            self.is_list = self
                .table
                .rows
                .last()
                .is_some_and(|above| self.names_set(above[0]))
                && !is_sentence(whole.text(row[0]));
        }
        if row.len() > 1 {
            self.heading.get_or_insert(row);
            self.latest = Some(row);
        }
        self.table.rows.push(row);
    }

    /// Whether a lone cell is a remark or caption, and not a label whose values are blank.
    fn is_remark(&mut self, position: usize) -> bool {
        let (rows, cell) = (&self.whole.rows, self.whole.rows[position][0]);
        let text = self.whole.text(cell);
        let follows_remark = position > 0
            && self
                .table
                .remarks
                .last()
                .is_some_and(|above| above[0].row == rows[position - 1][0].row);
        if self.latest.is_none() {
            return self.is_list && self.has_gap_before(position) && is_remark(text);
        }
        if text.starts_with("# ") {
            return true;
        }
        if position >= self.lone_until {
            self.lone_until = position
                + rows[position..]
                    .iter()
                    .take_while(|row| row.len() == 1)
                    .count();
        }
        let is_trailing = self.lone_until == rows.len() || self.has_gap_before(self.lone_until);
        // Where there are captions after gaps, one right under the heading is a caption too.
        let is_first_caption = || {
            self.table.rows.len() == 1 + self.table.titles().len()
                && !is_trailing
                && (position + 2..rows.len().min(position + 200)).any(|later| {
                    rows[later].len() == 1
                        && self.has_gap_before(later)
                        && rows.get(later + 1).is_some_and(|next| {
                            self.whole.has_number(next) && !self.is_heading(next)
                        })
                })
        };
        let is_set_off = self.has_gap_before(position) && (self.has_numbers || is_sentence(text));
        (is_set_off || is_trailing && (follows_remark || is_remark(text)) || is_first_caption())
            && !self.whole.content(cell).is_figure()
            && (self.has_numbers
                || self.is_list
                || !is_trailing
                    && self
                        .heading
                        .is_some_and(|heading| self.names_set(heading[0])))
    }

    fn names_set(&self, cell: SheetCell) -> bool {
        self.catalog
            .meaning(self.whole.text(cell))
            .index
            .is_some_and(|(name, ..)| name.len() > 2 || name == self.whole.text(cell))
    }

    fn names_values(&self, cell: SheetCell) -> bool {
        self.catalog.clearly_valued(self.whole.text(cell)).is_some()
    }

    fn names_scalar(&self, cell: SheetCell) -> bool {
        self.catalog
            .clearly_valued(self.whole.text(cell))
            .is_some_and(|id| self.catalog.symbols[id].is_scalar())
    }

    /// Whether another table, or its title, starts at this row.
    fn is_ended_by(&self, position: usize) -> bool {
        let (rows, row) = (&self.whole.rows, self.whole.rows[position]);
        if !self.has_gap_before(position) {
            return self.has_numbers && self.is_heading_without_gap(position);
        }
        let titles = rows[position..]
            .iter()
            .take(5)
            .take_while(|row| row.len() == 1)
            .count();
        // A footnote of this table is set off from the next one's title.
        let is_footnote =
            is_remark(self.whole.text(row[0])) && titles > 0 && self.has_gap_before(position + 1);
        titles > 0 && (self.names_values(row[0]) || self.names_set(row[0]))
            || !is_footnote
                && rows.get(position + titles).is_some_and(|next| {
                    next.len() > 1 && self.opens_table(position + titles, titles > 0)
                })
    }

    fn is_heading_without_gap(&self, position: usize) -> bool {
        let (whole, row) = (self.whole, self.whole.rows[position]);
        let Some(above) = self.latest else {
            return false;
        };
        if row.len() == 1 {
            let is_headed = whole
                .rows
                .get(position + 1)
                .is_some_and(|next| next.len() > 1 && self.is_heading(next));
            return is_headed && self.names_values(row[0]);
        }
        let follows_pair = above.len() == 2
            && above[0].column == row[0].column
            && self
                .heading
                .is_some_and(|first| first.len() == 2 && whole.is_number(first[1]));
        if !follows_pair
            && whole
                .text(row[row.len() - 1])
                .starts_with(|c: char| c.is_ascii_digit())
        {
            return false;
        }
        let heads_values = |cell: &SheetCell| {
            at(above, cell.column).is_some_and(|cell| whole.is_number(cell))
                && self.names_values(*cell)
        };
        let is_below_data = above[0].column <= row[0].column && !self.names_set(above[0]);
        is_below_data
            && self.is_heading(row)
            && (follows_pair || row.iter().any(heads_values))
            && self.names_set(row[0])
    }

    /// Whether a row of several cells after a gap is the heading, or the first line, of another table.
    fn opens_table(&self, position: usize, has_title: bool) -> bool {
        let (whole, row) = (self.whole, self.whole.rows[position]);
        let Some(above) = self.latest else {
            return true;
        };
        let next = whole
            .rows
            .get(position + 1)
            .filter(|_| !self.has_gap_before(position + 1));
        let is_text = row
            .iter()
            .all(|&cell| matches!(whole.content(cell), Content::Word | Content::Moment));
        let names_something = match is_text {
            true => {
                row.iter()
                    .any(|&cell| self.names_set(cell) || self.names_values(cell))
                    || is_remark(whole.text(row[0]))
            }
            false if self.names_values(row[0]) => {
                !self.names_values(above[0]) && (next.is_some() || self.names_scalar(row[0]))
            }
            false => self.names_set(row[0]) && !self.catalog.meaning(whole.text(row[0])).is_faint(),
        };
        let is_over_values = |cell: &SheetCell| {
            at(above, cell.column).map_or(cell.column > above[above.len() - 1].column, |cell| {
                whole.is_number(cell)
            })
        };
        let turns_to_text = is_text && self.has_numbers && row.iter().any(is_over_values);
        let has_blank_corner = next.is_some_and(|next| next[0].column < row[0].column);
        let has_same_corner = self.heading.is_some_and(|heading| {
            whole.text(heading[0]) == whole.text(row[0]) && self.is_heading(heading)
        });
        let follows_preamble =
            self.table.rows.len() <= 5 && self.table.width() == 2 && row.len() > 2;
        names_something
            || next.is_some()
                && (turns_to_text
                    || follows_preamble
                    || self.is_heading(row) && (has_same_corner || has_title))
            || has_blank_corner
                && (has_title
                    || self.is_heading(row)
                    || self
                        .heading
                        .is_some_and(|heading| heading[0].column > above[0].column))
    }
}
