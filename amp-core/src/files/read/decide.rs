//! Chooses a reading for every table. The clear ones go first, and their labels are evidence for the rest.

use super::catalog::{Catalog, Role};
use super::cell::words::is_nondescript;
use super::doubt::MARGIN;
use super::entries::Entries;
use super::evidence::Evidence;
use super::layout::candidates::readings;
use super::reading::{Axis, Reading};
use super::region::table::Region;

pub(super) enum Outcome<'a> {
    Read(Box<Entries<'a>>),
    /// These readings fit about equally well.
    Several(Vec<Reading>),
    Unread,
}

impl<'a> Outcome<'a> {
    pub fn entries(&self) -> Option<&Entries<'a>> {
        if let Outcome::Read(entries) = self {
            Some(entries)
        } else {
            None
        }
    }
}

/// The readings that the best does not clearly beat.
fn contenders(mut readings: Vec<Reading>) -> Vec<Reading> {
    let best = readings.first().map_or(0, |best| best.doubt.points);
    readings.retain(|reading| reading.doubt.points < best + MARGIN);
    readings
}

/// Where nothing speaks for another order, labels go to the indices as these are declared.
fn by_order(contenders: &[Reading]) -> Option<Reading> {
    let (best, rivals) = contenders.split_first()?;
    let is_later = |rival: &Reading| best.has_same_shape(rival) && best.axes().lt(rival.axes());
    let is_settled = rivals.is_empty() || !best.is_mirrored && rivals.iter().all(is_later);
    is_settled.then(|| Reading {
        is_by_order: !rivals.is_empty(),
        ..best.clone()
    })
}

struct Tables<'t, 'a> {
    regions: &'t [Region<'a>],
    catalog: &'t Catalog,
    claimed: Vec<bool>,
    outcomes: Vec<Outcome<'a>>,
}

pub(super) fn decide<'a>(regions: &[Region<'a>], catalog: &Catalog) -> Vec<Outcome<'a>> {
    let is_claimed = |id| {
        regions
            .iter()
            .any(|region| region.own == Some(id) && !region.is_aside)
    };
    let claimed = (0..catalog.symbols.len()).map(is_claimed).collect();
    let outcomes = regions.iter().map(|_| Outcome::Unread).collect();
    let mut tables = Tables {
        regions,
        catalog,
        claimed,
        outcomes,
    };
    let mut open = Vec::from_iter((0..regions.len()).filter(|&at| !regions[at].is_aside));
    // Sets first, and then by how little there is to get wrong.
    open.sort_by_key(|&at| {
        regions[at].own.map_or((2, 0, 0), |own| {
            let declared = &catalog.symbols[own];
            (
                usize::from(declared.role != Role::Set),
                declared.arity(),
                own,
            )
        })
    });
    let all = open.clone();
    loop {
        let count = open.len();
        open.retain(|&at| !tables.take_if_clear(at));
        if open.len() == count {
            match (0..count).find(|&first| tables.take_by_order(open[first], &open)) {
                Some(taken) => _ = open.remove(taken),
                None => break,
            }
        }
    }
    if all.len() > 1 {
        all.iter().for_each(|&at| tables.review(at));
    }
    all.iter()
        .for_each(|&at| tables.infer_symbol(at, all.len() == 1));
    tables.outcomes
}

impl<'a> Tables<'_, 'a> {
    fn others(&self, at: usize) -> impl Iterator<Item = (usize, &Entries<'a>)> {
        let read = self
            .outcomes
            .iter()
            .enumerate()
            .filter(move |(other, _)| *other != at);
        read.filter_map(|(other, outcome)| Some((other, outcome.entries()?)))
    }

    fn evidence(&self, at: usize) -> Evidence<'_, 'a> {
        Evidence::new(self.catalog, self.others(at).map(|(_, entries)| entries))
    }

    fn readings(&self, at: usize) -> Vec<Reading> {
        readings(
            &self.regions[at],
            self.catalog,
            &self.evidence(at),
            &self.claimed,
        )
    }

    fn take(&mut self, at: usize, reading: Reading) {
        self.outcomes[at] = Outcome::Read(Box::new(Entries::new(
            &self.regions[at],
            reading,
            self.catalog,
        )));
    }

    /// Says whether the table is done with.
    fn take_if_clear(&mut self, at: usize) -> bool {
        let mut contenders = contenders(self.readings(at));
        if contenders.len() > 1 {
            self.outcomes[at] = Outcome::Several(contenders);
            return false;
        }
        match contenders.pop() {
            Some(only) => self.take(at, only),
            None => self.outcomes[at] = Outcome::Unread,
        }
        true
    }

    /// Tries each reading against the tables that are still open, before falling back on the declared order.
    fn take_by_order(&mut self, at: usize, open: &[usize]) -> bool {
        const MOST_TRIED: usize = 8;
        let Outcome::Several(mut rivals) =
            std::mem::replace(&mut self.outcomes[at], Outcome::Unread)
        else {
            return false;
        };
        if (2..=MOST_TRIED).contains(&open.len()) && rivals.len() <= MOST_TRIED {
            for rival in &mut rivals {
                self.take(at, rival.clone());
                let best = |&other: &usize| Some(self.readings(other).first()?.doubt.points);
                rival.doubt.points += open
                    .iter()
                    .filter(|&&other| other != at)
                    .filter_map(best)
                    .sum::<i32>();
            }
            rivals.sort_by_key(|rival| rival.doubt.points);
            rivals = contenders(rivals);
        }
        match by_order(&rivals) {
            Some(reading) => self.take(at, reading),
            None => self.outcomes[at] = Outcome::Several(rivals),
        }
        self.outcomes[at].entries().is_some()
    }

    /// Judges a table again, now that the tables after it are known too.
    fn review(&mut self, at: usize) {
        if self.outcomes[at].entries().is_none() {
            return;
        }
        let rivals = contenders(self.readings(at));
        let Outcome::Read(entries) = &mut self.outcomes[at] else {
            return;
        };
        match (
            rivals
                .iter()
                .find(|rival| rival.has_same_outcome(&entries.reading)),
            by_order(&rivals),
        ) {
            (Some(same), _) => {
                (entries.reading.doubt, entries.reading.is_by_order) =
                    (same.doubt, entries.reading.is_by_order && rivals.len() > 1)
            }
            (None, Some(better)) => self.take(at, better),
            (None, None) if rivals.is_empty() => {}
            (None, None) => self.outcomes[at] = Outcome::Several(rivals),
        }
        if self.is_unrelated(at) {
            self.outcomes[at] = Outcome::Unread;
        }
    }

    /// Whether a table shares a heading with the model only by chance, as a log of sales has `price`:
    /// other tables surely give those symbols, and its labels are foreign or come again and again.
    fn is_unrelated(&self, at: usize) -> bool {
        let Some(entries) = self.outcomes[at]
            .entries()
            .filter(|_| self.regions[at].own.is_none())
        else {
            return false;
        };
        let is_given = |symbol: usize| {
            let mut sure = self.others(at).filter(|(other, entries)| {
                self.regions[*other].own.is_some()
                    || entries.reading.is_named && !entries.reading.has_repeats
            });
            sure.any(|(_, entries)| {
                entries
                    .parts
                    .iter()
                    .any(|part| part.target.symbol == symbol)
            })
        };
        let evidence = self.evidence(at);
        let is_foreign = entries.parts.iter().all(|part| {
            let mut sides = self.catalog.symbols[part.target.symbol]
                .dimensions
                .iter()
                .zip(&part.labels);
            sides.any(|(dimension, used)| {
                !used
                    .labels()
                    .any(|label| evidence.knows(dimension.root, label))
            })
        });
        entries
            .parts
            .iter()
            .all(|part| is_given(part.target.symbol))
            && (entries.reading.has_repeats || is_foreign && !entries.reading.is_named)
    }

    /// A table that names no symbol, such as a grid on `Sheet1`, goes to the only one that it can be for.
    fn infer_symbol(&mut self, at: usize, is_alone: bool) {
        let region = &self.regions[at];
        let name = self.catalog.meaning(&region.sheet.name);
        if !matches!(self.outcomes[at], Outcome::Unread)
            || region.own.is_some()
            || !region.has_numbers()
            || !(is_nondescript(&name.plain) || is_alone && name.symbol.is_none())
        {
            return;
        }
        let is_given = |id: usize| {
            self.others(at)
                .any(|(_, entries)| entries.parts.iter().any(|part| part.target.symbol == id))
        };
        let (evidence, mut fitting) = (self.evidence(at), Vec::new());
        for id in self
            .catalog
            .inputs()
            .filter(|&id| self.catalog.symbols[id].role == Role::Parameter && !is_given(id))
        {
            let mut named = region.clone();
            (named.own, named.is_loosely_named) = (Some(id), true);
            let rivals = contenders(readings(&named, self.catalog, &evidence, &self.claimed));
            // A heading such as `weight` says that the column is something else.
            let says_no_more = |best: &Reading| {
                best.targets.iter().all(|target| {
                    let heading = target
                        .columns
                        .first()
                        .and_then(|column| best.headings.get(column));
                    target
                        .axes
                        .iter()
                        .any(|axis| matches!(axis, Axis::Across(_)))
                        || heading
                            .is_some_and(|&cell| self.catalog.meaning(region.text(cell)).is_value())
                })
            };
            let fits = |best: &Reading| {
                !best.doubt.is_strained && best.doubt.points <= -8 && says_no_more(best)
            };
            fitting.extend(
                (!self.catalog.symbols[id].is_scalar() && rivals.first().is_some_and(fits))
                    .then_some((id, rivals)),
            );
        }
        match &fitting[..] {
            [] => {}
            [(id, rivals)] if is_alone || self.catalog.symbols[*id].is_required => {
                match by_order(rivals) {
                    Some(reading) => self.take(at, reading),
                    None => self.outcomes[at] = Outcome::Several(rivals.clone()),
                }
            }
            [_] => {}
            _ => {
                self.outcomes[at] =
                    Outcome::Several(fitting.into_iter().flat_map(|(_, rivals)| rivals).collect())
            }
        }
    }
}
