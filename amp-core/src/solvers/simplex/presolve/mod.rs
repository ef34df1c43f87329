//! LP presolve (Andersen and Andersen, 1995): makes an LP smaller, and turns a basis of the smaller
//! one into a basis of the original.
//!
//! The original is then solved from that basis, which as a rule takes no iteration and gives the
//! levels and marginals. So a reduction that rounding has spoiled costs time, never the answer.

mod columns;
mod postsolve;
mod rows;
mod working;

use postsolve::Undo;
use working::{Abort, WorkingLp};

use super::engine::Engine;
use crate::Problem;
use crate::error::Limit;
use crate::problem::Matrix;
use crate::solvers::Basis;
use crate::solvers::simplex::interrupt::Interrupt;

/// A problem with fewer rows than this is solved sooner than it is reduced.
const FEWEST_ROWS: usize = 100;
const MOST_ROUNDS: usize = 12;

pub(super) struct Reduced {
    pub engine: Engine,
    /// What the reductions took out of the objective.
    pub offset: f64,
    /// The original variable of each of the engine's.
    kept: Vec<usize>,
    undos: Vec<Undo>,
    shape: (usize, usize),
}

/// Nothing if too little can be taken out, or if the problem has no optimum.
pub(super) fn reduce(
    problem: &Problem,
    mut interrupt: Interrupt<'_>,
) -> Result<Option<Reduced>, Limit> {
    if problem.rows() < FEWEST_ROWS {
        return Ok(None);
    }
    let mut lp = WorkingLp::of(problem, interrupt)?;
    let size = lp.is_alive.len();
    for round in 0..MOST_ROUNDS {
        let before = lp.removed;
        match lp
            .reduce_rows(interrupt)
            .and_then(|()| lp.reduce_columns(round > 0, interrupt))
        {
            Ok(()) => {}
            Err(Abort::NoOptimum) => return Ok(None),
            Err(Abort::Interrupted(limit)) => return Err(limit),
        }
        if round > 0 && 100 * (lp.removed - before) <= size {
            break;
        }
    }
    let kept: Vec<usize> = (0..size)
        .filter(|&variable| lp.is_alive[variable])
        .collect();
    let (columns, rows) = kept.split_at(kept.partition_point(|&variable| variable < lp.columns));
    if 25 * (problem.rows() - rows.len()) < problem.rows() && 10 * lp.removed < size {
        return Ok(None);
    }
    let mut renumbered = vec![0; size];
    (0..)
        .zip(columns)
        .for_each(|(position, &column)| renumbered[column] = position);
    let (mut starts, mut places, mut values) = (vec![0], Vec::new(), Vec::new());
    for &row in rows {
        let mut line = lp.line(row);
        interrupt.step(line.len())?;
        line.sort_unstable_by_key(|&(column, _)| column);
        places.extend(line.iter().map(|&(column, _)| renumbered[column]));
        values.extend(line.iter().map(|&(_, value)| value));
        starts.push(places.len() as u32);
    }
    let Ok(matrix) = Matrix::try_new((rows.len(), columns.len()), starts, places, values) else {
        return Ok(None);
    };
    let pick = |numbers: &[f64], variables: &[usize]| {
        Vec::from_iter(variables.iter().map(|&variable| numbers[variable]))
    };
    let engine = Engine::new(
        &matrix,
        &pick(&lp.cost, columns),
        (&pick(&lp.lower, columns), &pick(&lp.upper, columns)),
        (&pick(&lp.lower, rows), &pick(&lp.upper, rows)),
        interrupt,
    )?;
    Ok(Some(Reduced {
        engine,
        offset: lp.offset,
        kept,
        undos: lp.undos,
        shape: (lp.columns, size),
    }))
}

impl Reduced {
    /// The engine's basis, extended to the original problem.
    pub fn basis(&self, mut interrupt: Interrupt<'_>) -> Result<Basis, Limit> {
        let (columns, size) = self.shape;
        let mut restored = postsolve::RestoredBasis::new(size);
        for (position, &variable) in self.kept.iter().enumerate() {
            restored.set(
                variable,
                self.engine.status(position),
                self.engine.reduced_cost(position),
            );
        }
        for undo in self.undos.iter().rev() {
            interrupt.step(0)?;
            restored.undo(undo);
        }
        Ok(Basis {
            rows: restored.status.split_off(columns),
            columns: restored.status,
        })
    }
}
