//! Probing (Savelsbergh, 1994): sets each binary column both ways, to find fixed columns, equivalent
//! columns and coefficients to tighten.

use std::cmp::Reverse;

use super::{Abort, Presolver};
use crate::solvers::mip::domain::{LocalDomain, in_both};
use crate::solvers::mip::model::{Bounds, Row};

impl Presolver<'_> {
    pub(super) fn probe(&mut self) -> Result<(), Abort> {
        let model = &self.model;
        let mut rows = Vec::with_capacity(model.rows.len());
        for row in &model.rows {
            self.interrupt.step(row.terms.len())?;
            rows.push(row.clone());
        }
        let mut domain = LocalDomain::new(model, self.interrupt)?;
        let mut order: Vec<usize> = model.integers().filter(|&j| !self.removed[j]).collect();
        order.sort_by_key(|&j| Reverse(domain.columns[j].len()));
        let mut tied = vec![false; model.columns()];
        let mut strengthened = 0;
        for j in order {
            // Each reduction found raises the limit on work.
            if domain.work > 2_000_000 + 5_000 * (domain.mark() + strengthened).min(4_000) {
                break;
            }
            if !domain.is_binary(j) || tied[j] {
                continue;
            }
            self.interrupt.check()?;
            let implied = domain.probe(j, |domain, level| {
                for &(i, _) in &domain.columns[j] {
                    strengthened += usize::from(strengthen(&mut rows[i], j, level, &domain.bounds));
                }
            })?;
            domain.work += (domain.columns[j].iter())
                .map(|entry| rows[entry.0].terms.len())
                .sum::<usize>();
            for (off, on) in implied.iter().flat_map(in_both) {
                let (k, step) = (off.column, on.lower - off.lower);
                if off.lower == off.upper && on.lower == on.upper && step.abs() > 1e-3 && !tied[k] {
                    tied[k] = true;
                    let mut terms = vec![(k, 1.0), (j, -step)];
                    terms.sort_by_key(|term| term.0);
                    rows.push(Row {
                        terms,
                        lower: off.lower,
                        upper: off.lower,
                    });
                }
            }
        }
        self.changes += domain.mark() + strengthened + rows.len() - model.rows.len();
        self.model.bounds = domain.bounds;
        self.model.rows = rows;
        Ok(())
    }
}

/// If a one-sided row is slack whenever binary `j` is at `level`, takes that slack out of its
/// coefficient. `bounds` are those that the level implies.
fn strengthen(row: &mut Row, j: usize, level: f64, bounds: &Bounds) -> bool {
    let (Some((sign, limit)), Some(at)) = (row.single_side(), row.position(j)) else {
        return false;
    };
    let slack = limit + bounds.min_activity(&row.terms, -sign).value();
    let old = row.terms[at].1;
    if slack <= 1e-3 * old.abs().max(1.0) {
        return false;
    }
    let new = old + sign * slack * (2.0 * level - 1.0);
    if new.abs() < 1e-12 * old.abs() {
        row.terms.remove(at);
    } else {
        row.terms[at].1 = new;
    }
    row.set_side(sign, limit - slack * (1.0 - level));
    true
}
