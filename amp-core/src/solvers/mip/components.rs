//! Parts of a model that share no row. Searched together, their trees would multiply.

use super::domain::Empty;
use super::model::{Bounds, Model, Row};
use super::record::{Halt, Record};
use super::search::{Scope, optimise};
use crate::error::Limit;

/// A part that needs more nodes is left to the main search, with all larger ones.
const NODES: u64 = 5000;

/// Solves the smaller parts. If any were solved, returns the model with their columns fixed.
pub(super) fn fix_small_parts(model: &Model, record: &mut Record) -> Result<Option<Model>, Empty> {
    let mut parts = parts(model);
    parts.pop();
    let mut options = record.options.uncounted();
    // Half of the time is kept for finding a solution of the whole.
    if let Some(left) = options.get_time_limit() {
        options = options.within(left / 2);
    }
    (options.gap, options.node_limit) = (0.0, Some(NODES));
    let mut rest = None;
    for part in parts {
        let small = part.extract(model);
        let mut own = Record::new(&small, &options);
        let ending = optimise(&mut own, small.clone(), Scope::Whole);
        record.iterations += own.iterations;
        if !matches!(ending, Ok(()) | Err(Halt::Limit(Limit::Gap))) || record.poll().is_err() {
            break;
        }
        let rest = rest.get_or_insert_with(|| model.clone());
        for (&j, level) in part.columns.iter().zip(own.best.ok_or(Empty)?) {
            (rest.bounds.lower[j], rest.bounds.upper[j]) = (level, level);
        }
        for &i in &part.rows {
            (rest.rows[i].lower, rest.rows[i].upper) = (f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    Ok(rest)
}

#[derive(Default)]
struct Part {
    columns: Vec<usize>,
    rows: Vec<usize>,
}

impl Part {
    fn extract(&self, model: &Model) -> Model {
        let pick = |values: &[f64]| self.columns.iter().map(|&j| values[j]).collect();
        let position = |&(j, a): &(usize, f64)| (self.columns.partition_point(|&k| k < j), a);
        let rows = self.rows.iter().map(|&i| &model.rows[i]);
        Model {
            sign: 1.0,
            offset: 0.0,
            cost: pick(&model.cost),
            rows: rows
                .map(|row| Row {
                    terms: row.terms.iter().map(position).collect(),
                    ..*row
                })
                .collect(),
            bounds: Bounds {
                lower: pick(&model.bounds.lower),
                upper: pick(&model.bounds.upper),
            },
            integer: self.columns.iter().map(|&j| model.integer[j]).collect(),
        }
    }
}

/// The connected parts, smallest first.
fn parts(model: &Model) -> Vec<Part> {
    let columns = model.transpose();
    let (mut column_seen, mut row_seen) =
        (vec![false; columns.len()], vec![false; model.rows.len()]);
    let mut parts = Vec::new();
    for first in 0..columns.len() {
        let mut part = Part::default();
        let mut waiting = vec![first];
        while let Some(j) = waiting.pop() {
            if std::mem::replace(&mut column_seen[j], true) {
                continue;
            }
            part.columns.push(j);
            for &(i, _) in &columns[j] {
                if !std::mem::replace(&mut row_seen[i], true) {
                    part.rows.push(i);
                    waiting.extend(model.rows[i].terms.iter().map(|term| term.0));
                }
            }
        }
        part.columns.sort_unstable();
        parts.extend((!part.columns.is_empty()).then_some(part));
    }
    parts.sort_by_key(|part| part.columns.len());
    parts
}
