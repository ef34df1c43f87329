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
use working::WorkingLp;

use super::engine::Engine;
use crate::Problem;
use crate::problem::Matrix;
use crate::solvers::Basis;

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

/// Nothing if too little can be taken out.
pub(super) fn reduce(problem: &Problem) -> Option<Reduced> {
    if problem.rows() < FEWEST_ROWS {
        return None;
    }
    let mut lp = WorkingLp::of(problem);
    let size = lp.is_alive.len();
    for round in 0..MOST_ROUNDS {
        let before = lp.removed;
        lp.reduce_rows()
            .and_then(|()| lp.reduce_columns(round > 0))
            .ok()?;
        if round > 0 && 100 * (lp.removed - before) <= size {
            break;
        }
    }
    let kept: Vec<usize> = (0..size)
        .filter(|&variable| lp.is_alive[variable])
        .collect();
    let (columns, rows) = kept.split_at(kept.partition_point(|&variable| variable < lp.columns));
    if 25 * (problem.rows() - rows.len()) < problem.rows() && 10 * lp.removed < size {
        return None;
    }
    let mut renumbered = vec![0; size];
    (0..)
        .zip(columns)
        .for_each(|(position, &column)| renumbered[column] = position);
    let (mut starts, mut places, mut values) = (vec![0], Vec::new(), Vec::new());
    for &row in rows {
        let mut line = lp.line(row);
        line.sort_unstable_by_key(|&(column, _)| column);
        places.extend(line.iter().map(|&(column, _)| renumbered[column]));
        values.extend(line.iter().map(|&(_, value)| value));
        starts.push(places.len() as u32);
    }
    let matrix = Matrix::try_new((rows.len(), columns.len()), starts, places, values).ok()?;
    let pick = |numbers: &[f64], variables: &[usize]| {
        Vec::from_iter(variables.iter().map(|&variable| numbers[variable]))
    };
    let engine = Engine::new(
        &matrix,
        &pick(&lp.cost, columns),
        (&pick(&lp.lower, columns), &pick(&lp.upper, columns)),
        (&pick(&lp.lower, rows), &pick(&lp.upper, rows)),
    );
    Some(Reduced {
        engine,
        offset: lp.offset,
        kept,
        undos: lp.undos,
        shape: (lp.columns, size),
    })
}

impl Reduced {
    /// The engine's basis, extended to the original problem.
    pub fn basis(&self) -> Basis {
        let (columns, size) = self.shape;
        let mut restored = postsolve::RestoredBasis::new(size);
        for (position, &variable) in self.kept.iter().enumerate() {
            restored.set(
                variable,
                self.engine.status(position),
                self.engine.reduced_cost(position),
            );
        }
        self.undos.iter().rev().for_each(|undo| restored.undo(undo));
        Basis {
            rows: restored.status.split_off(columns),
            columns: restored.status,
        }
    }
}
