//! Which symbol a table is named after: by its Excel name, its file or sheet, or its title.

use super::split;
use super::table::Region;
use crate::files::read::catalog::{Catalog, Role};
use crate::files::read::cell::words::{is_for_people, is_listed, words};
use crate::files::read::sheet::Sheet;

/// The tables of all the sheets.
pub fn regions<'a>(sheets: &'a [Sheet], catalog: &Catalog) -> Vec<Region<'a>> {
    let mut all = Vec::new();
    for parts in sheets.chunk_by(|left, right| left.source == right.source && left.area.is_some()) {
        let mut regions = Vec::from_iter(
            parts
                .iter()
                .flat_map(|sheet| split::regions(sheet, catalog)),
        );
        name(&mut regions, catalog);
        all.append(&mut regions);
    }
    // A hidden sheet or a loose name gives way to any other table for its symbol.
    let given = Vec::from_iter(all.iter().map(|region| {
        let own = region.own.filter(|_| !region.is_loosely_named);
        let given = headed(region, catalog).into_iter().chain(own);
        Vec::from_iter(given.filter(|_| !region.is_aside))
    }));
    for (position, region) in all.iter_mut().enumerate() {
        let Some(own) = region.own else { continue };
        let is_given_elsewhere = (given.iter().enumerate())
            .any(|(other, given)| other != position && given.contains(&own));
        if region.is_loosely_named && is_given_elsewhere {
            region.own = None;
        }
        region.is_aside &= region.is_loosely_named || is_given_elsewhere;
    }
    all
}

/// The parameters and subsets that the top rows of a table name.
pub fn headed(region: &Region<'_>, catalog: &Catalog) -> Vec<usize> {
    let titles = region.titles().len();
    let cells = region.first_cells(titles + 2).skip(titles);
    cells
        .filter_map(|cell| catalog.clearly_valued(region.text(cell)))
        .collect()
}

/// The parameter or subset that a name speaks of, as `Cost by lane` or `demand table` does.
fn mentioned(name: &str, catalog: &Catalog) -> Option<usize> {
    let words = words(name);
    if words
        .iter()
        .any(|word| is_listed(word, "old backup last previous copy draft"))
    {
        return None;
    }
    let head = words
        .iter()
        .take_while(|word| !is_listed(word, "by per in for from at"));
    let is_filler = |word: &&String| {
        is_listed(
            word,
            "table tbl matrix data list grid sheet sum of the input forecast",
        ) || word.parse::<u32>().is_ok()
    };
    let core = String::from_iter(head.filter(|word| !is_filler(word)).map(String::as_str));
    // Data that the model cannot do without may be named more freely.
    let mut named = words
        .iter()
        .filter(|word| word.len() > 2)
        .filter_map(|word| catalog.valued(word));
    let required = named
        .next()
        .filter(|&id| catalog.symbols[id].is_required && named.next().is_none());
    catalog
        .valued(&core)
        .filter(|_| core.len() > 2)
        .or(required)
}

/// Names the tables of one worksheet, file or key.
fn name(regions: &mut [Region<'_>], catalog: &Catalog) {
    let Some(sheet) = regions.first().map(|region| region.sheet) else {
        return;
    };
    let input = |name: &str| {
        catalog
            .meaning(name)
            .symbol
            .filter(|&id| catalog.symbols[id].role.is_input())
    };
    let (exact, is_alone) = (input(&sheet.name), regions.len() == 1);
    for region in regions.iter_mut() {
        let titles = || {
            region
                .titles()
                .iter()
                .rev()
                .map(|row| region.text(row[0]))
                .chain(region.sheet.area.as_deref())
        };
        let by_area = region.sheet.area.as_deref().and_then(input);
        let by_sheet = exact.filter(|&id| is_alone && catalog.symbols[id].role.takes_values());
        let own = by_area
            .or(by_sheet)
            .or_else(|| titles().find_map(|title| catalog.clearly_valued(title)));
        let loose = titles()
            .find_map(|title| mentioned(title, catalog))
            .filter(|&id| Some(id) != exact);
        (region.own, region.is_loosely_named) = (own.or(loose), own.is_none() && loose.is_some());
        region.is_aside = region.sheet.is_hidden
            || exact.is_none()
                && by_area.is_none()
                && is_for_people(&catalog.meaning(&sheet.name).plain);
    }
    let Some(id) = exact.or_else(|| mentioned(&sheet.name, catalog)) else {
        return;
    };
    let mut chosen = Vec::from_iter(
        (0..regions.len()).filter(|&at| regions[at].own.is_none_or(|own| own == id)),
    );
    let (declared, has_heading) = (&catalog.symbols[id], |at: usize| {
        headed(&regions[at], catalog).contains(&id)
    });
    let mut prefer = |test: &dyn Fn(usize) -> bool| {
        if chosen.iter().any(|&at| test(at)) {
            chosen.retain(|&at| test(at));
        }
    };
    let names_its_set = |at: usize| {
        let is_its = |root| {
            declared
                .dimensions
                .iter()
                .any(|dimension| dimension.root == root)
        };
        let mut cells = regions[at].first_cells(regions[at].titles().len() + 2);
        cells.any(|cell| {
            catalog
                .meaning(regions[at].text(cell))
                .root()
                .is_some_and(is_its)
                && regions[at].rows.len() > 1
        })
    };
    prefer(&has_heading);
    prefer(&|at| declared.role == Role::Parameter && regions[at].has_numbers());
    prefer(&|at| regions[at].own.is_some() || headed(&regions[at], catalog).is_empty());
    prefer(&names_its_set);
    prefer(&|at| regions[at].rows.len() > 2);
    let is_titled = |&at: &usize| !regions[at].titles().is_empty();
    let are_blocks = chosen.len() > 1 && declared.arity() > 1 && chosen.iter().all(is_titled);
    if declared.role != Role::Parameter || chosen.iter().all(|&at| !regions[at].has_numbers()) {
        chosen.truncate(1);
    }
    // Among several tables, one with columns for other symbols is not also this symbol's.
    chosen.retain(|&at| {
        is_alone
            || declared.role == Role::Set
            || has_heading(at)
            || headed(&regions[at], catalog).is_empty()
    });
    for at in chosen {
        let region = &mut regions[at];
        region.is_loosely_named =
            exact.is_none() && (region.own.is_none() || region.is_loosely_named);
        (region.own, region.is_block) = (Some(id), are_blocks);
    }
}
