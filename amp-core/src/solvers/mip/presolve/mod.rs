//! MIP presolve: makes a problem smaller and its relaxation tighter, keeping at least one optimum.
//! See Achterberg, Bixby, Gu, Rothberg and Weninger, *Presolve Reductions in Mixed Integer
//! Programming* (2020).

mod columns;
mod probing;
mod rows;

use super::domain::Infeasibility;
use super::model::{Bounds, Mip, SparseVector};
use crate::error::Limit;
use crate::solvers::simplex::Interrupt;

/// A removed column: `x[column] = constant + terms`.
#[derive(Clone)]
struct Definition {
    column: usize,
    constant: f64,
    terms: SparseVector,
}

/// Maps points between a model and its reduction.
#[derive(Clone)]
pub(super) struct Postsolve {
    /// Where each column of the reduction came from.
    kept: Vec<usize>,
    definitions: Vec<Definition>,
}

impl Postsolve {
    /// Completes a point of the reduction.
    pub fn expand(&self, reduced: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.kept.len() + self.definitions.len()];
        for (&j, &level) in self.kept.iter().zip(reduced) {
            x[j] = level;
        }
        for definition in self.definitions.iter().rev() {
            let sum: f64 = definition.terms.iter().map(|&(j, a)| a * x[j]).sum();
            x[definition.column] = definition.constant + sum;
        }
        x
    }

    /// The levels of the columns that remain. They need not be feasible in the reduction.
    pub fn project(&self, x: &[f64]) -> Vec<f64> {
        self.kept.iter().map(|&j| x[j]).collect()
    }
}

/// How hard to try.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PresolveLevel {
    /// Only remove fixed columns and empty rows.
    None,
    /// Everything but probing.
    Quick,
    Full,
}

/// Why presolve gives no model.
pub(super) enum Abort {
    Infeasible,
    Interrupted(Limit),
}

impl From<Infeasibility> for Abort {
    fn from(_: Infeasibility) -> Self {
        Abort::Infeasible
    }
}

impl From<Limit> for Abort {
    fn from(limit: Limit) -> Self {
        Abort::Interrupted(limit)
    }
}

struct Presolver<'a> {
    model: Mip,
    interrupt: Interrupt<'a>,
    removed: Vec<bool>,
    definitions: Vec<Definition>,
    changes: usize,
}

/// Reduces a model, until little changes or `is_at_limit`, which is asked before each round, says so.
pub(super) fn presolve(
    model: Mip,
    level: PresolveLevel,
    interrupt: Interrupt<'_>,
    mut is_at_limit: impl FnMut() -> bool,
) -> Result<(Mip, Postsolve), Abort> {
    let bounds = &model.bounds;
    if (0..model.columns()).any(|j| bounds.lower[j] > bounds.upper[j]) {
        return Err(Abort::Infeasible);
    }
    let mut presolver = Presolver {
        removed: vec![false; model.columns()],
        model,
        interrupt,
        definitions: Vec::new(),
        changes: 0,
    };
    let mut probings = if level == PresolveLevel::Full { 3 } else { 0 };
    for _ in 0..if level == PresolveLevel::None { 0 } else { 60 } {
        if is_at_limit() {
            break;
        }
        presolver.changes = 0;
        presolver.remove_fixed_columns()?;
        presolver.reduce_rows()?;
        presolver.reduce_columns()?;
        let few = presolver.model.columns() / 2000;
        if presolver.changes <= few {
            presolver.remove_fixed_columns()?;
            presolver.merge_parallel_rows()?;
            if probings > 0 {
                probings -= 1;
                presolver.probe()?;
            }
        }
        if presolver.changes <= few {
            break;
        }
    }
    presolver.remove_fixed_columns()?;
    Ok(presolver.finish())
}

impl Presolver<'_> {
    fn define(&mut self, column: usize, constant: f64, terms: SparseVector) {
        let cost = std::mem::take(&mut self.model.cost[column]);
        self.model.offset += cost * constant;
        for &(j, a) in &terms {
            self.model.cost[j] = sum_or_zero(self.model.cost[j], cost * a);
        }
        self.removed[column] = true;
        self.changes += 1;
        self.definitions.push(Definition {
            column,
            constant,
            terms,
        });
    }

    /// Also drops the rows that are then empty or free.
    fn remove_fixed_columns(&mut self) -> Result<(), Abort> {
        for j in 0..self.model.columns() {
            if !self.removed[j] && self.model.bounds.is_fixed(j) {
                self.define(j, self.model.bounds.lower[j], SparseVector::new());
            }
        }
        let Mip { rows, bounds, .. } = &mut self.model;
        for row in rows.iter_mut() {
            self.interrupt.step(row.terms.len())?;
            let (mut shift, mut size) = (0.0, 0.0);
            row.terms.retain(|&(j, a)| {
                if bounds.is_fixed(j) {
                    shift += a * bounds.lower[j];
                    size += (a * bounds.lower[j]).abs();
                }
                !bounds.is_fixed(j)
            });
            row.lower = sum_or_zero(row.lower, -shift);
            row.upper = sum_or_zero(row.upper, -shift);
            let violated = |(_, limit): (f64, f64)| limit < -super::model::FEASIBLE - 1e-12 * size;
            if row.terms.is_empty() && row.sides().any(violated) {
                return Err(Abort::Infeasible);
            }
        }
        rows.retain(|row| !row.terms.is_empty() && row.sides().next().is_some());
        Ok(())
    }

    fn finish(self) -> (Mip, Postsolve) {
        let Presolver {
            mut model,
            removed,
            definitions,
            ..
        } = self;
        let kept: Vec<usize> = (0..removed.len()).filter(|&j| !removed[j]).collect();
        let mut position = vec![0; removed.len()];
        for (new, &old) in kept.iter().enumerate() {
            position[old] = new;
        }
        for term in model.rows.iter_mut().flat_map(|row| &mut row.terms) {
            term.0 = position[term.0];
        }
        model.integer = kept.iter().map(|&j| model.integer[j]).collect();
        let postsolve = Postsolve { kept, definitions };
        model.cost = postsolve.project(&model.cost);
        model.bounds = Bounds {
            lower: postsolve.project(&model.bounds.lower),
            upper: postsolve.project(&model.bounds.upper),
        };
        (model, postsolve)
    }
}

/// A sum in which cancellation leaves zero rather than rounding error.
fn sum_or_zero(a: f64, b: f64) -> f64 {
    if (a + b).abs() < 1e-13 * a.abs() {
        0.0
    } else {
        a + b
    }
}
