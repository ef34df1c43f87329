use super::context::Context;
use super::frame::frames;
use super::{grid, long, plain};
use crate::files::read::catalog::Catalog;
use crate::files::read::evidence::Evidence;
use crate::files::read::reading::{Axis, Reading};
use crate::files::read::region::table::Region;

/// The readings of a table, the least doubtful first.
pub fn readings<'a>(
    region: &Region<'a>,
    catalog: &Catalog,
    evidence: &Evidence<'_, 'a>,
    claimed: &[bool],
) -> Vec<Reading> {
    let cx = Context {
        region,
        catalog,
        evidence,
        claimed,
    };
    if let Some(reading) = plain::as_written(&cx).or_else(|| plain::one_number(&cx)) {
        return vec![reading];
    }
    let mut readings = Vec::new();
    for frame in frames(&cx) {
        readings.extend(plain::lists(&cx, &frame));
        readings.extend(long::readings(&cx, &frame));
        readings.extend(grid::readings(&cx, &frame));
    }
    for reading in &mut readings {
        reading
            .targets
            .sort_by_key(|target| (Some(target.symbol) != region.own, target.symbol));
    }
    readings.retain_mut(|reading| follows_statement(reading, catalog));
    readings.sort_by_cached_key(|reading| (reading.doubt.points, Vec::from_iter(reading.axes())));
    let mut distinct: Vec<Reading> = Vec::new();
    for reading in readings {
        if distinct.len() < 24
            && !distinct
                .iter()
                .any(|known| known.has_same_outcome(&reading))
        {
            distinct.push(reading);
        }
    }
    distinct
}

/// Whether a reading is as the program states. If so, it is no longer too odd to be taken.
fn follows_statement(reading: &mut Reading, catalog: &Catalog) -> bool {
    for target in &reading.targets {
        let Some((order, layout)) = &catalog.symbols[target.symbol].stated else {
            continue;
        };
        let down = target
            .axes
            .iter()
            .filter(|axis| matches!(axis, Axis::Down(_)))
            .count();
        if !order
            .iter()
            .map(|&dimension| target.axes[dimension])
            .is_sorted()
            || down != layout.down.len()
            || layout
                .has_heading
                .is_some_and(|has_heading| has_heading != (reading.body > reading.top))
        {
            return false;
        }
        reading.doubt.is_strained = false;
    }
    true
}
