//! The LP relaxation of a model and its cuts, kept warm between solves.

use super::global::GlobalState;
use super::model::{Bounds, Mip, Row, SparseVector};
use crate::error::Limit;
use crate::solvers::simplex::{End, Engine, Interrupt, Limits, Snapshot};
use crate::solvers::{Basis, BasisStatus, Options};

/// How a solve of the relaxation ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LpStatus {
    Optimal,
    /// Infeasible, or above the cutoff.
    Pruned,
    Unbounded,
    /// Stopped at a limit. The objective is only an estimate.
    Unfinished,
    NumericalFailure,
}

/// A solved relaxation to come back to. It holds while the cuts stay the same.
pub(super) struct Checkpoint {
    engine: Snapshot,
    x: Vec<f64>,
    objective: f64,
}

#[derive(Clone)]
pub(super) struct Relaxation {
    engine: Engine,
    offset: f64,
    /// The integer columns, each with the bounds that the engine has for it.
    integers: Vec<(usize, f64, f64)>,
    /// For each cut, the rounds for which it has been slack.
    ages: Vec<usize>,
    /// The rows after the model's own.
    pub cuts: Vec<Row>,
    pub x: Vec<f64>,
    /// After an optimal solve, a lower bound on the objective that is safe against rounding.
    pub objective: f64,
    /// Whether the last solve ended with a Farkas proof.
    is_infeasible: bool,
    nonzeros: usize,
}

impl Relaxation {
    pub fn new(model: &Mip, options: &Options) -> Result<Self, Limit> {
        let mut engine = Engine::try_of(&model.to_lp(), Interrupt::by(options))?;
        engine.primal_tolerance = options.feasibility_tolerance.min(1e-7);
        engine.dual_tolerance = options.optimality_tolerance.min(1e-7);
        let bounds = &model.bounds;
        Ok(Relaxation {
            engine,
            offset: model.offset,
            integers: model
                .integers()
                .map(|j| (j, bounds.lower[j], bounds.upper[j]))
                .collect(),
            ages: Vec::new(),
            cuts: Vec::new(),
            x: vec![0.0; model.columns()],
            objective: f64::NEG_INFINITY,
            is_infeasible: false,
            nonzeros: model.nonzeros(),
        })
    }

    /// After a numerical failure, drops the basis and the cuts, which are the likeliest cause.
    pub fn reset(&mut self) {
        self.engine.set_basis(&Basis::default());
        self.remove_slack_cuts(0);
    }

    /// Only the bounds of integer columns are passed on: those of the others follow from the rows,
    /// and would only make the LP more degenerate.
    pub fn solve(
        &mut self,
        bounds: &Bounds,
        cutoff: f64,
        iterations: u64,
        global: &mut GlobalState,
    ) -> LpStatus {
        let engine = &mut self.engine;
        for (j, lower, upper) in &mut self.integers {
            if (*lower, *upper) != (bounds.lower[*j], bounds.upper[*j]) {
                (*lower, *upper) = (bounds.lower[*j], bounds.upper[*j]);
                engine.set_bounds(*j, *lower, *upper);
            }
        }
        // Only a solve that cycles takes this many.
        let endless = 100_000 + 200 * (engine.rows() + engine.columns()) as u64;
        let allowed = (global.options.iteration_limit)
            .map_or(u64::MAX, |limit| limit.saturating_sub(global.iterations));
        let (spent, before) = (global.iterations, engine.iterations());
        let interrupt = global.interrupt();
        let mut poll = |now: u64, _| -> Option<Limit> {
            global.iterations = spent + now - before;
            global.limit()
        };
        let end = engine.solve(&mut Limits {
            iterations: iterations.min(endless).min(allowed),
            cutoff: cutoff - self.offset,
            poll: Some(&mut poll),
            interrupt,
            ..Limits::default()
        });
        global.iterations = spent + engine.iterations() - before;
        let (rows, columns) = (engine.rows(), engine.columns());
        let per_iteration = 300 + 8 * rows + columns + self.nonzeros / 2;
        let setup = 1000 + 40 * rows + 15 * columns + 2 * self.nonzeros;
        global.work += setup as u64 + (engine.iterations() - before) * per_iteration as u64;
        self.is_infeasible = end == End::Infeasible;
        self.objective = self.offset
            + match end {
                End::Optimal => engine.bound_at_optimum(),
                _ => engine.objective(),
            };
        match end {
            End::Optimal if self.objective <= cutoff => {
                for (j, level) in self.x.iter_mut().enumerate() {
                    *level = engine.value(j);
                }
                LpStatus::Optimal
            }
            End::Optimal | End::Infeasible | End::Cutoff => LpStatus::Pruned,
            End::Unbounded => LpStatus::Unbounded,
            End::IterationLimit | End::Stopped(_) => LpStatus::Unfinished,
            End::NumericalFailure => LpStatus::NumericalFailure,
        }
    }

    /// After a solve that pruned, a dual proof (Witzig, Berthold and Heinz, 2017): the sum of the rows,
    /// weighted by the dual values, and of the objective's cutoff. Any weights give a valid inequality.
    pub fn proof(&self, model: &Mip, cutoff: f64, work: &mut usize) -> Option<Row> {
        let (mut weights, mut sums, mut limit) = match self.is_infeasible {
            true => (self.engine.farkas()?, vec![0.0; self.x.len()], 0.0),
            false => {
                let rows = self.x.len()..self.x.len() + self.engine.rows();
                let duals = rows.map(|row| self.engine.reduced_cost(row));
                (duals.collect(), model.cost.clone(), cutoff - self.offset)
            }
        };
        if self.is_infeasible {
            let largest = weights
                .iter()
                .fold(1e-30f64, |most, weight| most.max(weight.abs()));
            weights.iter_mut().for_each(|weight| *weight /= largest);
        }
        let mut size = limit.abs();
        for (row, weight) in model.rows.iter().chain(&self.cuts).zip(weights) {
            let side = if weight > 0.0 { row.lower } else { row.upper };
            if weight.abs() > 1e-11 && side.is_finite() {
                (limit, size) = (limit - weight * side, size + (weight * side).abs());
                row.terms.iter().for_each(|&(j, a)| sums[j] -= weight * a);
                *work += row.terms.len();
            }
        }
        *work += sums.len() + model.rows.len();
        // What rounding leaves of a basic column's zero would spoil the proof where it has no bound.
        let counts = |&(j, a): &(usize, f64)| {
            a.abs() > 1e-11 || a != 0.0 && model.bounds.maximising_bound(j, -a).is_finite()
        };
        let terms = sums.into_iter().enumerate().filter(counts);
        limit
            .is_finite()
            .then(|| Row::at_most(terms.collect(), limit + 1e-9 * size))
    }

    pub fn reduced_cost(&self, column: usize) -> f64 {
        self.engine.reduced_cost(column)
    }

    /// Variables are the columns, then the levels of the rows.
    pub fn is_basic(&self, variable: usize) -> bool {
        self.engine.status(variable) == BasisStatus::Basic
    }

    /// The weights of the rows whose sum is this basic variable's row of the tableau.
    pub fn inverse_row(&mut self, variable: usize) -> SparseVector {
        self.engine.inverse_row(variable)
    }

    pub fn basis(&self) -> Basis {
        self.engine.basis()
    }

    pub fn set_basis(&mut self, basis: &Basis) {
        self.engine.set_basis(basis);
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let mut engine = Snapshot::default();
        self.engine.save(&mut engine);
        Checkpoint {
            engine,
            x: self.x.clone(),
            objective: self.objective,
        }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.engine.restore(&checkpoint.engine);
        self.x.clone_from(&checkpoint.x);
        self.objective = checkpoint.objective;
    }

    pub fn add_cuts(&mut self, cuts: Vec<Row>) {
        let narrow = |cut: &Row| cut.terms.iter().map(|&(j, a)| (j as u32, a)).collect();
        let entries: Vec<Vec<(u32, f64)>> = cuts.iter().map(narrow).collect();
        let rows = cuts.iter().zip(&entries);
        self.engine
            .add_rows(rows.map(|(cut, entries)| (&entries[..], cut.lower, cut.upper)));
        self.cuts.extend(cuts);
        self.ages.resize(self.cuts.len(), 0);
    }

    /// Takes out the cuts that have now been slack for more rounds than this.
    pub fn remove_slack_cuts(&mut self, max_age: usize) -> Vec<Row> {
        let mut removed = vec![false; self.engine.rows() - self.cuts.len()];
        let mut slack = Vec::new();
        for (cut, age) in std::mem::take(&mut self.cuts)
            .into_iter()
            .zip(std::mem::take(&mut self.ages))
        {
            let age = if self.is_basic(self.x.len() + removed.len()) {
                age + 1
            } else {
                0
            };
            removed.push(age > max_age);
            if age > max_age {
                slack.push(cut);
            } else {
                self.cuts.push(cut);
                self.ages.push(age);
            }
        }
        if !slack.is_empty() {
            self.engine.remove_rows(&removed);
        }
        slack
    }
}
