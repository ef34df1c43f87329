//! From sheets to a model's inputs.

use std::sync::Arc;

use super::account::Audit;
use super::catalog::{Catalog, Role, SetLabels};
use super::decide::{Outcome, decide};
use super::evidence::Evidence;
use super::fill::{Filler, KnownSet, Source};
use super::members::members;
use super::region::naming::regions;
use super::region::table::Region;
use super::report::{LoadReport, LoadedSymbol, Log};
use super::sheet::Sheet;
use super::totals;
use crate::Result;
use crate::data::{
    Input, Inputs, Kind, Labels, MISSING, Origin, RawTable, Schema, Space, is_missing,
};
use crate::error::LoadError;

/// The tables of all the sheets, and what became of each.
struct Survey<'a> {
    regions: Vec<Region<'a>>,
    outcomes: Vec<Outcome<'a>>,
}

impl<'a> Survey<'a> {
    fn new(sheets: &'a [Sheet], catalog: &Catalog, log: &mut Log) -> Self {
        let regions = regions(sheets, catalog);
        let mut outcomes = decide(&regions, catalog);
        totals::leave_out(&regions, &mut outcomes, catalog, log);
        Survey { regions, outcomes }
    }

    fn tables(&self) -> impl Iterator<Item = (&Region<'a>, &Outcome<'a>)> {
        self.regions.iter().zip(&self.outcomes)
    }

    /// For each symbol, the parts that give it.
    fn sources(&self, catalog: &Catalog) -> Vec<Vec<Source<'_, 'a>>> {
        let mut sources = vec![Vec::new(); catalog.symbols.len()];
        for (region, entries) in self
            .tables()
            .filter_map(|(region, outcome)| Some((region, outcome.entries()?)))
        {
            entries.parts.iter().for_each(|part| {
                sources[part.target.symbol].push(Source {
                    region,
                    entries,
                    part,
                })
            });
        }
        sources
    }

    fn audit<'c>(&self, catalog: &'c Catalog, log: &'c mut Log) -> Audit<'c> {
        let mut given = vec![false; catalog.symbols.len()];
        for (region, outcome) in self.tables() {
            let readings = match outcome {
                Outcome::Read(entries) => std::slice::from_ref(&entries.reading),
                Outcome::Several(readings) => readings,
                Outcome::Unread => &[],
            };
            let refused = region
                .own
                .filter(|_| readings.is_empty() && !region.is_aside && !region.is_loosely_named);
            let symbols = readings
                .iter()
                .flat_map(|reading| &reading.targets)
                .map(|target| target.symbol);
            symbols
                .chain(refused)
                .for_each(|symbol| given[symbol] = true);
        }
        Audit {
            catalog,
            given,
            log,
        }
    }

    fn account(&self, catalog: &Catalog, log: &mut Log) {
        let evidence = Evidence::new(catalog, self.outcomes.iter().filter_map(Outcome::entries));
        let (mut audit, mut own_sheet) = (self.audit(catalog, log), None);
        for (region, outcome) in self.tables() {
            match outcome {
                Outcome::Read(entries) => audit.read_table(region, entries),
                Outcome::Several(readings) => audit.several(region, readings),
                Outcome::Unread => {
                    audit.unread_table(region, &evidence, own_sheet == Some(&region.sheet.source))
                }
            }
            if region.own.is_some()
                && region.sheet.area.is_none()
                && catalog.valued(&region.sheet.name) == region.own
            {
                own_sheet = Some(&region.sheet.source);
            }
        }
    }

    /// A strained reading mostly shows itself by a mistake in some cell, which says more.
    fn refuse_strained(&self, catalog: &Catalog, log: &mut Log) {
        let mut audit = self.audit(catalog, log);
        for (region, entries) in self
            .tables()
            .filter_map(|(region, outcome)| Some((region, outcome.entries()?)))
        {
            let is_refused = audit
                .log
                .errors
                .mistakes()
                .iter()
                .any(|mistake| mistake.source == region.sheet.source);
            if entries.reading.doubt.is_strained && !is_refused {
                audit.strained(region, &entries.reading);
            }
        }
    }
}

/// Replaces an input by what its sources give.
fn fill(
    input: &mut Input,
    id: usize,
    sources: &[Source<'_, '_>],
    sets: &[Option<KnownSet<'_>>],
    catalog: &Catalog,
    errors: &mut LoadError,
) -> Result<()> {
    let declared = &catalog.symbols[id];
    let sets = Vec::from_iter(
        declared
            .dimensions
            .iter()
            .filter_map(|dimension| sets[dimension.root].as_ref()),
    );
    let Some(first) = sources.first().filter(|_| sets.len() == declared.arity()) else {
        return Ok(());
    };
    let space = match input {
        Input::Subset(old) => old.space.clone(),
        Input::Table(old) => old.space.clone(),
        _ => Space::new(
            declared.symbol,
            sets.iter().map(|set| set.members.labels.clone()).collect(),
        ),
    };
    space.check_width()?;
    let mut filler = Filler {
        declared,
        space: space.clone(),
        sets,
        errors,
    };
    match input {
        Input::Subset(old) => *old = filler.subset(sources),
        Input::Table(old) => *old = filler.table(&old.emptied(), sources),
        Input::Scalar(old) => {
            let value = *filler.table(&RawTable::new(space, None), sources).value(0);
            *old = if is_missing(value) { *old } else { value };
        }
        Input::Set(labels) => {
            let listed = filler.subset(sources);
            let mut absent = (0..labels.len() as u32)
                .filter(|&member| listed.keys.find(member.into()).is_none());
            if let Some(absent) = absent
                .next()
                .filter(|_| declared.fixed.is_some() && first.entries.parts.len() == 1)
            {
                errors.add(&first.region.sheet.source, None, || {
                    format!(
                        "`{}` is left out, but the members of `{}` are fixed in the model",
                        labels.label(absent),
                        declared.name
                    )
                });
            }
        }
        Input::Size(_) | Input::None => {}
    }
    Ok(())
}

/// The model's sizes, which are read before the sets that they make.
fn sizes(
    sources: &[Vec<Source<'_, '_>>],
    catalog: &Catalog,
    name: &str,
    errors: &mut LoadError,
) -> Result<Vec<usize>> {
    let mut sizes = Vec::new();
    for (id, declared) in catalog.symbols.iter().enumerate() {
        if !matches!(declared.symbol.kind, Kind::Size) {
            continue;
        }
        let (size, mut input, known) = (declared.name, Input::Scalar(MISSING), errors.count());
        fill(&mut input, id, &sources[id], &[], catalog, errors)?;
        match (input, sources[id].first()) {
            (Input::Scalar(value), _) if value == f64::from(value as u32) => {
                sizes.push(value as usize)
            }
            (Input::Scalar(value), Some(first)) if !is_missing(value) => {
                errors.add(&first.region.sheet.source, first.region.place(), || {
                    format!(
                        "the size `{size}` is {value}. Give it a whole number from 0 to {}",
                        u32::MAX
                    )
                });
            }
            _ if errors.count() > known => {}
            _ => errors.add(name, None, || {
                format!("nothing gives the size `{size}`. Add it as a single number")
            }),
        }
    }
    Ok(sizes)
}

/// The model's inline data, with each symbol that a table gives replaced by it.
pub(super) fn load(
    schema: &'static Schema,
    catalog: &Catalog,
    sheets: &[Sheet],
    name: &str,
    mut log: Log,
) -> Result<(Inputs, LoadReport)> {
    let survey = Survey::new(sheets, catalog, &mut log);
    let sources = survey.sources(catalog);
    survey.account(catalog, &mut log);
    let (mut open_sets, mut origins) = (Vec::new(), vec![None; catalog.symbols.len()]);
    let is_sound = log.errors.count() == 0;
    for (id, symbol) in schema
        .symbols
        .iter()
        .enumerate()
        .filter(|(_, symbol)| symbol.takes_members())
    {
        let (found, origin) = members(id, &sources, catalog).unzip();
        if found.is_none() && is_sound {
            log.errors.add(name, None, || format!("nothing gives the members of the set `{0}`. Add `{0}`, or the data of a parameter over it", symbol.name));
        }
        open_sets.push(found.unwrap_or_default());
        origins[id] = origin;
    }
    if log.errors.count() == 0
        && sources.iter().all(Vec::is_empty)
        && survey.regions.iter().any(|region| !region.is_aside)
    {
        log.errors.add(name, None, || {
            catalog.no_such_symbol(&survey.regions[0].sheet.name)
        });
    }
    let known = log.errors.count();
    let sizes = sizes(&sources, catalog, name, &mut log.errors)?;
    let has_sizes = log.errors.count() == known;
    let mut inputs = match Inputs::sized(schema, &sizes, open_sets) {
        Ok(inputs) => inputs,
        Err(error) => return log.errors.into_result().and(Err(error)),
    };
    let has_members = |id: usize| !schema.symbols[id].takes_members() || origins[id].is_some();
    // Labels are not checked against a set that lacks members through an earlier mistake.
    let is_whole = |id: usize| match schema.symbols[id].origin {
        Origin::Range(_) => has_sizes,
        Origin::Union(_) => has_sizes && (0..origins.len()).all(has_members),
        _ => has_members(id),
    };
    let known = |(id, input): (usize, &Input)| match input {
        Input::Set(labels) if is_whole(id) => Some(KnownSet {
            members: SetLabels::new(labels.clone()),
            source: origins[id].filter(|_| sources[id].is_empty()),
        }),
        _ => None,
    };
    let sets = Vec::from_iter(inputs.values.iter().enumerate().map(known));
    for (id, input) in inputs.values.iter_mut().enumerate() {
        fill(input, id, &sources[id], &sets, catalog, &mut log.errors)?;
    }
    survey.refuse_strained(catalog, &mut log);
    log.errors.into_result()?;
    let loaded = |id: usize| {
        let (declared, first) = (&catalog.symbols[id], sources[id].first());
        let (source, layout) = match (first, origins[id]) {
            (Some(source), _) => (
                Some(&*source.region.sheet.source),
                source
                    .entries
                    .reading
                    .describe(&source.part.target, source.region, catalog),
            ),
            (None, Some(origin)) => (Some(origin), "the labels that the tables agree on".into()),
            (None, None) if declared.role == Role::Set || inputs.follows_its_size(id) => {
                return None;
            }
            (None, None) => (None, "not in the data".into()),
        };
        Some(LoadedSymbol {
            name: declared.name,
            source: source.map(String::from),
            layout,
            entries: count(&inputs.values[id]),
        })
    };
    let report = LoadReport {
        symbols: catalog.inputs().filter_map(loaded).collect(),
        skipped: log.skipped,
    };
    Ok((inputs, report))
}

fn count(input: &Input) -> usize {
    match input {
        Input::Set(labels) => labels.len(),
        Input::Subset(subset) => subset.keys.len(),
        Input::Table(table) => table.store.len(),
        Input::Scalar(value) => usize::from(!is_missing(*value)),
        Input::Size(_) => 1,
        Input::None => 0,
    }
}

/// Replaces the last symbol of a catalog whose sets are all fixed.
pub(super) fn load_one(
    input: &mut Input,
    catalog: &Catalog,
    sheet: Sheet,
    mut log: Log,
) -> Result<()> {
    let (id, sheets) = (catalog.symbols.len() - 1, [sheet]);
    let survey = Survey::new(&sheets, catalog, &mut log);
    let sources = survey.sources(catalog).swap_remove(id);
    survey.account(catalog, &mut log);
    if sources.is_empty() && log.errors.count() == 0 {
        log.errors.add(&sheets[0].source, None, || {
            format!(
                "there is no table for `{}` in it",
                catalog.symbols[id].head()
            )
        });
    }
    let known = |labels: &Arc<Labels>| KnownSet {
        members: SetLabels::new(labels.clone()),
        source: None,
    };
    let sets = catalog.symbols.iter().map(|declared| {
        declared
            .fixed
            .as_ref()
            .filter(|_| declared.role == Role::Set)
            .map(|fixed| known(&fixed.labels))
    });
    fill(
        input,
        id,
        &sources,
        &Vec::from_iter(sets),
        catalog,
        &mut log.errors,
    )?;
    survey.refuse_strained(catalog, &mut log);
    log.errors.into_result()
}
