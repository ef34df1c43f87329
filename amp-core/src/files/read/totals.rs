//! Rows and columns of totals. They are known by their sums, and never become members.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::catalog::{Catalog, Role};
use super::cell::content::{Content, content};
use super::cell::number::Numbers;
use super::cell::spelling::Listing;
use super::cell::words::{TotalWord, total_word};
use super::decide::Outcome;
use super::entries::{BLANK, Entries, LeftOut, Line};
use super::reading::Rows;
use super::region::table::Region;
use super::report::Log;
use super::sheet::{SheetCell, Stored, at};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    /// Its label and its sums both say so.
    Total,
    /// The program asks to leave it out.
    Skipped,
    /// Only its label says so.
    Label,
    /// Only its sums say so.
    Sums,
}

struct Suspect<'a> {
    /// Empty for a last row without labels.
    label: &'a str,
    cell: SheetCell,
    root: Option<usize>,
    is_column: bool,
    places: Vec<u32>,
    finding: Finding,
}

pub(super) fn leave_out<'a>(
    regions: &[Region<'a>],
    outcomes: &mut [Outcome<'a>],
    catalog: &Catalog,
    log: &mut Log,
) {
    let of_table = |(region, outcome): (&Region<'a>, &Outcome<'a>)| {
        outcome
            .entries()
            .map(|entries| suspects(region, entries, catalog))
            .unwrap_or_default()
    };
    let suspects = Vec::from_iter(regions.iter().zip(&*outcomes).map(of_table));
    for (at, region) in regions.iter().enumerate() {
        let (mut left_out, source) = (LeftOut::default(), &region.sheet.source);
        for suspect in &suspects[at] {
            let (is_listed, is_used, is_closed) =
                standing(suspect, at, outcomes, &suspects, catalog);
            let (line, label) = (
                if suspect.is_column { "column" } else { "row" },
                region.sheet.quoted(suspect.cell),
            );
            let remedy = "Take it out if it is a total. If it is a member, list the members of its set in a table of their own";
            match suspect.finding {
                Finding::Skipped => log.skip(source, format!("the {line} {label}, as the program asks")),
                _ if is_listed => continue,
                Finding::Label | Finding::Sums if is_used => continue,
                Finding::Total if suspect.label.is_empty() => log.skip(source, format!("row {}, which holds totals", suspect.cell.row + 1)),
                Finding::Total => log.skip(source, format!("the {line} {label}, which holds totals")),
                Finding::Sums if is_closed => log.skip(source, format!("the {line} {label}, which holds totals")),
                Finding::Sums => log.errors.add(source, suspect.cell.place(), || format!("the {line} {label} is the sum of the others, so it may be a total. {remedy}")),
                Finding::Label => log.errors.add(source, suspect.cell.place(), || format!("the {line} {label} is named like a total, but is not the sum of the others. {remedy}")),
            }
            (if suspect.is_column {
                &mut left_out.columns
            } else {
                &mut left_out.rows
            })
            .extend(&suspect.places);
        }
        if let Outcome::Read(entries) = &mut outcomes[at]
            && left_out.rows.len() + left_out.columns.len() > 0
        {
            entries.leave_out(left_out, region, catalog);
        }
    }
}

/// Whether the label's set lists it, whether another table has it as a plain member, and whether the set is listed at all.
fn standing(
    suspect: &Suspect<'_>,
    at: usize,
    outcomes: &[Outcome<'_>],
    suspects: &[Vec<Suspect<'_>>],
    catalog: &Catalog,
) -> (bool, bool, bool) {
    let Some(root) = suspect.root else {
        return (false, false, false);
    };
    if let Some(fixed) = &catalog.symbols[root].fixed {
        return (
            fixed.find(suspect.label, suspect.is_column).is_some(),
            false,
            true,
        );
    }
    let (mut is_listed, mut is_used, mut is_closed) = (false, false, false);
    for (other, outcome) in outcomes
        .iter()
        .enumerate()
        .filter(|(other, _)| *other != at)
    {
        let is_suspect = suspects[other].iter().any(|its| its.label == suspect.label);
        for part in outcome.entries().iter().flat_map(|entries| &entries.parts) {
            let declared = &catalog.symbols[part.target.symbol];
            let mut sides = declared
                .dimensions
                .iter()
                .zip(&part.labels)
                .filter(|(dimension, _)| dimension.root == root);
            let has_it = sides.any(|(_, used)| used.contains(suspect.label, suspect.is_column));
            is_used |= has_it && !is_suspect;
            is_listed |= has_it && !is_suspect && part.target.symbol == root;
            is_closed |= part.target.symbol == root && !has_it;
        }
    }
    (is_listed, is_used, is_closed)
}

fn suspects<'a>(region: &Region<'a>, entries: &Entries<'a>, catalog: &Catalog) -> Vec<Suspect<'a>> {
    let (reading, keys) = (&entries.reading, entries.reading.keys());
    let first_rows = || {
        entries
            .rows
            .iter()
            .take(200)
            .flat_map(|&row| region.rows[row as usize].iter().copied())
    };
    let is_figure = |cell: &SheetCell| {
        !keys.contains(&cell.column)
            && !reading.row_ids.contains(&cell.column)
            && region.is_number(*cell)
    };
    let columns = Vec::from_iter(BTreeSet::from_iter(
        first_rows().filter(is_figure).map(|cell| cell.column),
    ));
    let numbers = Numbers::new(region.sheet, first_rows().filter(is_figure));
    let across = reading.targets.iter().filter(|target| {
        !matches!(target.rows, Rows::One(_))
            && target
                .axes
                .iter()
                .any(|&axis| entries.line(axis).is_some_and(|line| line.is_across()))
    });
    let across = Vec::from_iter(BTreeSet::from_iter(
        across.flat_map(|target| target.columns.iter().copied()),
    ));
    let root = |line: &Line<'a>| {
        let mut dimensions = reading.targets.iter().flat_map(|target| {
            target
                .axes
                .iter()
                .zip(&catalog.symbols[target.symbol].dimensions)
        });
        dimensions
            .find(|(axis, _)| **axis == line.axis)
            .map(|(_, dimension)| dimension.root)
    };
    let is_list = reading.targets.iter().all(|target| {
        target.columns.is_empty() && catalog.symbols[target.symbol].role == Role::Set
    }) && columns.is_empty();
    let table = |is_column: bool, places, crosses| Sums {
        region,
        numbers: &numbers,
        is_column,
        is_list,
        places,
        crosses,
        lines: entries
            .lines
            .iter()
            .filter(|line| line.is_across() == is_column)
            .filter_map(|line| Some((line, root(line)?)))
            .collect(),
    };
    let mut suspects = table(false, &entries.rows[..], &columns[..]).suspects(catalog);
    suspects.extend(table(true, &across[..], &entries.rows[..]).suspects(catalog));
    suspects
}

/// The rows of a table with the columns that cross them, or the other way round.
struct Sums<'s, 'a> {
    region: &'s Region<'a>,
    numbers: &'s Numbers<'a>,
    is_column: bool,
    is_list: bool,
    places: &'s [u32],
    crosses: &'s [u32],
    lines: Vec<(&'s Rc<Line<'a>>, usize)>,
}

/// For each crossing, a sum and how many of its terms are not zero.
type Totals = Vec<(f64, usize)>;

/// How the figures of a suspect compare with the sums of others.
#[derive(Default)]
struct Agreement {
    compared: usize,
    close: usize,
    exact: usize,
    /// The exact sums of two terms or more, and the most terms in any that is close.
    telling: usize,
    terms: usize,
    largest: f64,
}

impl Agreement {
    fn new(own: &Totals, others: &Totals, count: usize) -> Self {
        let mut agreement = Agreement::default();
        for (&(total, _), &(sum, terms)) in
            own.iter().zip(others).filter(|((_, given), _)| *given > 0)
        {
            let is_within = |sum: f64, share: f64| (total - sum).abs() <= share * sum.abs();
            // The terms may have been rounded for display.
            let is_close =
                is_within(sum, 0.005) || is_within(sum / count as f64, 0.005) && terms > 1;
            agreement.compared += 1;
            agreement.close += usize::from(is_close);
            agreement.exact += usize::from(is_within(sum, 1e-9));
            agreement.telling += usize::from(is_within(sum, 1e-9) && terms > 1);
            agreement.terms = agreement.terms.max(if is_close { terms } else { 0 });
            agreement.largest = agreement.largest.max(total.abs());
        }
        agreement
    }
}

impl<'a> Sums<'_, 'a> {
    fn cell(&self, place: u32, cross: u32) -> Option<SheetCell> {
        let (row, column) = if self.is_column {
            (cross, place)
        } else {
            (place, cross)
        };
        at(self.region.rows[row as usize], column)
    }

    fn sum(&self, places: impl Iterator<Item = u32>) -> Totals {
        let mut totals = vec![(0.0, 0); self.crosses.len()];
        for place in places {
            for ((sum, terms), &cross) in totals.iter_mut().zip(self.crosses) {
                let value = self
                    .cell(place, cross)
                    .filter(|&cell| self.region.is_number(cell))
                    .and_then(|cell| self.numbers.read(cell).ok());
                let value = value.filter(|value| value.is_finite()).unwrap_or(0.0);
                (*sum, *terms) = (*sum + value, *terms + usize::from(value != 0.0));
            }
        }
        totals
    }

    fn suspects(&self, catalog: &Catalog) -> Vec<Suspect<'a>> {
        /// Among more labels than this, only the first and the last are looked at.
        const MOST_SEARCHED: usize = 20_000;
        let (Some(&first), Some(&last), false) = (
            self.places.first(),
            self.places.last(),
            self.lines.is_empty(),
        ) else {
            return Vec::new();
        };
        let mut named = Vec::new();
        for &(line, root) in &self.lines {
            let edges = [first, last].map(|place| line.ids[place as usize]);
            let is_searched = |id: &u32| {
                line.labels.len() <= MOST_SEARCHED
                    || edges.contains(id)
                    || !catalog.hints.skipped.is_empty()
            };
            let mut found = foldhash::HashMap::default();
            for id in (0..line.labels.len() as u32).filter(is_searched) {
                let label = line.labels[id as usize];
                let word = total_word(label).filter(|_| !self.is_list);
                if word.is_some() || catalog.hints.skips(label) {
                    found.insert(id, named.len());
                    named.push((line, root, id as usize, word, Vec::new()));
                }
            }
            for &place in self.places.iter().filter(|_| !found.is_empty()) {
                found
                    .get(&line.ids[place as usize])
                    .into_iter()
                    .for_each(|&at| named[at].4.push(place));
            }
        }
        named.retain(|(.., places)| !places.is_empty());
        let is_unlabelled = !self.is_column
            && self.places.len() > 1
            && self
                .lines
                .iter()
                .all(|(line, _)| line.ids[last as usize] == BLANK);
        let sure = named
            .iter()
            .filter(|(.., word, _)| *word != Some(TotalWord::Possible))
            .flat_map(|(.., places)| places.iter().copied());
        let marked = foldhash::HashSet::from_iter(sure.chain(is_unlabelled.then_some(last)));
        let mut suspects = self.by_sums_alone(&marked, [first, last]);
        if named.is_empty() && !is_unlabelled {
            return suspects;
        }
        let plain = || {
            self.places
                .iter()
                .copied()
                .filter(|place| !marked.contains(place))
        };
        let (all, count) = (self.sum(plain()), plain().count());
        for (line, root, id, word, places) in named {
            let label = line.labels[id];
            let finding = match word.filter(|_| !catalog.hints.skips(label)) {
                Some(word) => self.judge(word, (line, id), &places, &marked, (&all, count)),
                None => Some(Finding::Skipped),
            };
            suspects.retain(|suspect| suspect.label != label || finding.is_none());
            suspects.extend(finding.map(|finding| Suspect {
                label,
                cell: line.cells[id],
                root: Some(root),
                is_column: self.is_column,
                places,
                finding,
            }));
        }
        let agreement = Agreement::new(&self.sum([last].into_iter()), &all, count);
        if is_unlabelled && (agreement.close > 0 || self.is_uncalculated(&[last])) {
            let cell = self.region.rows[last as usize][0];
            suspects.push(Suspect {
                label: "",
                cell,
                root: None,
                is_column: false,
                places: vec![last],
                finding: Finding::Total,
            });
        }
        suspects
    }

    fn is_uncalculated(&self, places: &[u32]) -> bool {
        let mut cells = places
            .iter()
            .flat_map(|&place| {
                self.crosses
                    .iter()
                    .filter_map(move |&cross| self.cell(place, cross))
            })
            .peekable();
        cells.peek().is_some() && cells.all(|cell| cell.stored == Stored::Fault)
    }

    /// What to make of a label that speaks of totals. Nothing means that it is a member.
    fn judge(
        &self,
        word: TotalWord,
        (line, id): (&Line<'a>, usize),
        places: &[u32],
        marked: &foldhash::HashSet<u32>,
        (all, count): (&Totals, usize),
    ) -> Option<Finding> {
        let (own, position) = (
            self.sum(places.iter().copied()),
            self.places.partition_point(|&place| place < places[0]),
        );
        let (before, after) = (&self.places[..position], &self.places[position + 1..]);
        let is_plain = |place: &&u32| !marked.contains(place);
        let as_subtotal = |run: Vec<u32>| {
            Agreement::new(
                &self.sum(places[..1].iter().copied()),
                &self.sum(run.iter().copied()),
                run.len(),
            )
        };
        let whole = match word {
            TotalWord::Possible => {
                let rest = all
                    .iter()
                    .zip(&own)
                    .map(|(all, own)| (all.0 - own.0, all.1.saturating_sub(own.1)));
                Agreement::new(&own, &rest.collect(), count.saturating_sub(places.len()))
            }
            _ => Agreement::new(&own, all, count),
        };
        let has_figures = whole.compared > 0;
        let mut agreements = vec![whole];
        if word != TotalWord::Possible {
            agreements.push(as_subtotal(
                before.iter().rev().take_while(is_plain).copied().collect(),
            ));
            agreements.push(as_subtotal(
                after.iter().take_while(is_plain).copied().collect(),
            ));
        }
        let label = line.labels[id];
        let is_sure = word == TotalWord::Wholly
            || word == TotalWord::Partly
                && [
                    label.rsplit_once(' ').map(|(start, _)| start),
                    label.split_once(' ').map(|(_, end)| end),
                ]
                .into_iter()
                .flatten()
                .any(|rest| line.position(rest).is_some());
        let is_last = self.places.last() == places.last();
        let agrees = |found: &Agreement| match is_sure || is_last && word == TotalWord::Partly {
            true => found.close > 0 && found.terms > 1 || 2 * found.close > found.compared,
            false => found.terms > 1 && found.close == found.compared,
        };
        if agreements.iter().any(agrees)
            || word != TotalWord::Possible && self.is_uncalculated(places)
            || is_sure && is_last && !has_figures && !self.crosses.is_empty()
        {
            return Some(Finding::Total);
        }
        let is_subtotal =
            is_sure && (word == TotalWord::Partly || label.to_lowercase().starts_with("sub"));
        (word != TotalWord::Possible && (is_last || is_subtotal || is_sure && before.is_empty()))
            .then_some(Finding::Label)
    }

    /// A first or last label, in any language, whose figures are too exactly the sums of the rest to be chance.
    fn by_sums_alone(&self, marked: &foldhash::HashSet<u32>, edges: [u32; 2]) -> Vec<Suspect<'a>> {
        let mut suspects = Vec::new();
        for (&(line, root), edge) in self
            .lines
            .iter()
            .flat_map(|line| edges.map(|edge| (line, edge)))
        {
            let id = line.ids[edge as usize];
            // A code or date like the other labels is a member.
            let has_digits = |label: &&str| label.contains(|c: char| c.is_ascii_digit());
            let stands_out = |label: &&str| match has_digits(label) {
                true => line
                    .labels
                    .iter()
                    .filter(|other| has_digits(other))
                    .nth(1)
                    .is_none(),
                false => content(label) == Content::Word && label.len() > 2,
            };
            let Some(label) = line
                .labels
                .get(id as usize)
                .copied()
                .filter(|label| line.labels.len() > 2 && stands_out(label))
            else {
                continue;
            };
            let plain = || {
                self.places
                    .iter()
                    .copied()
                    .filter(|place| !marked.contains(place))
            };
            let places = Vec::from_iter(plain().filter(|&place| line.ids[place as usize] == id));
            let others = self.sum(plain().filter(|&place| line.ids[place as usize] != id));
            let found = Agreement::new(&self.sum(places.iter().copied()), &others, 1);
            let is_telling = found.telling > 1
                || found.telling == 1 && found.terms > 2 * places.len() && found.largest > 20.0;
            if is_telling
                && found.exact == found.compared
                && suspects
                    .iter()
                    .all(|known: &Suspect<'a>| known.label != label)
            {
                suspects.push(Suspect {
                    label,
                    cell: line.cells[id as usize],
                    root: Some(root),
                    is_column: self.is_column,
                    places,
                    finding: Finding::Sums,
                });
            }
        }
        suspects
    }
}
