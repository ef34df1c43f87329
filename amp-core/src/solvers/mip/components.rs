//! Connected components: parts of a model that share no row. Searched together, the sizes of their
//! trees would multiply.

use super::model::{Bounds, Mip, Row};
use crate::error::Limit;
use crate::solvers::simplex::Interrupt;

#[derive(Default)]
pub(super) struct Component {
    pub columns: Vec<usize>,
    pub rows: Vec<usize>,
}

impl Component {
    pub fn extract(&self, model: &Mip) -> Mip {
        let pick = |values: &[f64]| self.columns.iter().map(|&j| values[j]).collect();
        let position = |&(j, a): &(usize, f64)| (self.columns.partition_point(|&k| k < j), a);
        let rows = self.rows.iter().map(|&i| &model.rows[i]);
        Mip {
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

/// The components, smallest first.
pub(super) fn components(
    model: &Mip,
    mut interrupt: Interrupt<'_>,
) -> Result<Vec<Component>, Limit> {
    let columns = model.transpose(interrupt)?;
    let (mut column_seen, mut row_seen) =
        (vec![false; columns.len()], vec![false; model.rows.len()]);
    let mut components = Vec::new();
    for first in 0..columns.len() {
        let mut component = Component::default();
        let mut waiting = vec![first];
        while let Some(j) = waiting.pop() {
            if std::mem::replace(&mut column_seen[j], true) {
                continue;
            }
            interrupt.step(columns[j].len())?;
            component.columns.push(j);
            for &(i, _) in &columns[j] {
                if !std::mem::replace(&mut row_seen[i], true) {
                    component.rows.push(i);
                    waiting.extend(model.rows[i].terms.iter().map(|term| term.0));
                }
            }
        }
        component.columns.sort_unstable();
        components.extend((!component.columns.is_empty()).then_some(component));
    }
    components.sort_by_key(|component| component.columns.len());
    Ok(components)
}
