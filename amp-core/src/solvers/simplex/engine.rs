//! An LP that stays in memory between solves.

use super::interrupt::Interrupt;
use super::lu::Factorizer;
use super::ratio::RatioTest;
use super::scaled::{ScaledLp, power_of_two};
use super::sparse::Lines;
use super::state::{InfeasibleRows, NONBASIC, Snapshot, WorkVectors};
use crate::Problem;
use crate::error::Limit;

use crate::problem::Matrix;
use crate::solvers::{Basis, BasisStatus};

/// Minimises. Variables `0..columns()` are the columns, and `columns() + i` is the level of row `i`.
/// Every number that goes in or comes out is unscaled.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    /// How far a scaled value may be outside its bounds, and a scaled reduced cost on the wrong side.
    pub primal_tolerance: f64,
    pub dual_tolerance: f64,
    pub(super) lp: ScaledLp,
    pub(super) state: Snapshot,
    pub(super) work: WorkVectors,
    pub(super) factorizer: Factorizer,
    pub(super) ratio_test: RatioTest,
    pub(super) infeasible_rows: InfeasibleRows,
    pub(super) iterations: u64,
    /// Nothing has been solved, and no basis given.
    pub(super) is_cold: bool,
    /// The iteration at which the current solve must stop.
    pub(super) last_iteration: u64,
    /// The direction of the row that proved infeasibility, or of the variable that proved unboundedness.
    pub(super) proof_sign: f64,
    pub(super) ray_variable: usize,
}

impl Engine {
    /// Starts with every row's level basic. Bounds are `(lower, upper)`.
    pub fn new(
        matrix: &Matrix,
        cost: &[f64],
        columns: (&[f64], &[f64]),
        rows: (&[f64], &[f64]),
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Limit> {
        ScaledLp::new(matrix, cost, columns, rows, &[], interrupt).map(Engine::over)
    }

    fn over(lp: ScaledLp) -> Self {
        let nearer_zero = |column: usize| {
            if lp.upper[column].abs() < lp.lower[column].abs() {
                BasisStatus::Upper
            } else {
                BasisStatus::Lower
            }
        };
        let statuses: Vec<BasisStatus> = (0..lp.column_count()).map(nearer_zero).collect();
        let work = WorkVectors::new(lp.rows.len(), statuses.len());
        let mut engine = Engine {
            primal_tolerance: 1e-7,
            dual_tolerance: 1e-7,
            lp,
            state: Snapshot::default(),
            work,
            factorizer: Factorizer::default(),
            ratio_test: RatioTest::default(),
            infeasible_rows: InfeasibleRows::default(),
            iterations: 0,
            is_cold: true,
            last_iteration: 0,
            proof_sign: 0.0,
            ray_variable: 0,
        };
        engine.set_statuses(
            statuses
                .into_iter()
                .chain(std::iter::repeat(BasisStatus::Basic)),
        );
        engine
    }

    /// The linear part of a problem, with the cost negated if it is maximised.
    pub fn of(problem: &Problem) -> Self {
        Engine::try_of(problem, Interrupt::default()).expect("nothing can interrupt it")
    }

    /// [`Engine::of`], unless it is interrupted.
    pub fn try_of(problem: &Problem, interrupt: Interrupt<'_>) -> Result<Self, Limit> {
        interrupt.check()?;
        let cost: Vec<f64> = problem
            .cost()
            .iter()
            .map(|cost| cost * problem.sense.sign())
            .collect();
        let row_scales = problem
            .row_scale
            .iter()
            .map(|&(row, scale)| (row + problem.columns() as u32, scale));
        let given: Vec<(u32, f64)> = problem
            .column_scale
            .iter()
            .copied()
            .chain(row_scales)
            .collect();
        ScaledLp::new(
            problem.matrix(),
            &cost,
            (problem.column_lower(), problem.column_upper()),
            (problem.row_lower(), problem.row_upper()),
            &given,
            interrupt,
        )
        .map(Engine::over)
    }

    pub fn columns(&self) -> usize {
        self.lp.column_count()
    }

    pub fn rows(&self) -> usize {
        self.lp.rows.len()
    }

    /// Over all solves.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        (self.lp.lower[variable], self.lp.upper[variable]) = (
            lower / self.lp.scale[variable],
            upper / self.lp.scale[variable],
        );
    }

    /// Appends rows as `(entries, lower, upper)`, with their levels basic.
    pub fn add_rows<'a>(&mut self, rows: impl IntoIterator<Item = (&'a [(u32, f64)], f64, f64)>) {
        let (statuses, lp) = (self.statuses(), &mut self.lp);
        for (entries, lower, upper) in rows {
            let largest = entries.iter().fold(0f64, |largest, &(column, value)| {
                largest.max(value.abs() * lp.scale[column as usize])
            });
            let scale = if largest > 0.0 {
                power_of_two(largest)
            } else {
                1.0
            };
            entries.iter().for_each(|&(column, value)| {
                lp.rows
                    .push(column, value * lp.scale[column as usize] / scale)
            });
            lp.rows.end_line();
            lp.cost.push(0.0);
            lp.lower.push(lower / scale);
            lp.upper.push(upper / scale);
            lp.scale.push(scale);
        }
        self.reshape(statuses);
    }

    /// Takes out the marked rows. The basis survives if their levels are basic.
    pub fn remove_rows(&mut self, removed: &[bool]) {
        fn keep<T>(items: &mut Vec<T>, columns: usize, removed: &[bool]) {
            let mut variables = 0usize..;
            items.retain(|_| {
                variables
                    .next()
                    .and_then(|variable| removed.get(variable.checked_sub(columns)?))
                    != Some(&true)
            });
        }
        let (columns, mut statuses, mut rows) = (self.columns(), self.statuses(), Lines::default());
        for row in (0..self.rows()).filter(|&row| removed.get(row) != Some(&true)) {
            self.lp
                .rows
                .entries(row)
                .for_each(|(column, value)| rows.push(column as u32, value));
            rows.end_line();
        }
        self.lp.rows = rows;
        keep(&mut statuses, columns, removed);
        for numbers in [
            &mut self.lp.cost,
            &mut self.lp.lower,
            &mut self.lp.upper,
            &mut self.lp.scale,
            &mut self.state.weight,
            &mut self.state.value,
            &mut self.state.reduced,
        ] {
            keep(numbers, columns, removed);
        }
        self.reshape(statuses);
    }

    fn reshape(&mut self, statuses: Vec<BasisStatus>) {
        self.lp.transpose();
        self.work = WorkVectors::new(self.rows(), self.columns());
        self.set_statuses(
            statuses
                .into_iter()
                .chain(std::iter::repeat(BasisStatus::Basic)),
        );
    }

    pub fn status(&self, variable: usize) -> BasisStatus {
        match self.state.direction[variable] {
            _ if self.state.is_basic(variable) => BasisStatus::Basic,
            0 if self.state.is_free(variable) => BasisStatus::Zero,
            0 if self.state.reduced[variable] < 0.0 => BasisStatus::Upper,
            -1 => BasisStatus::Upper,
            _ => BasisStatus::Lower,
        }
    }

    fn statuses(&self) -> Vec<BasisStatus> {
        (0..self.lp.cost.len())
            .map(|variable| self.status(variable))
            .collect()
    }

    pub fn basis(&self) -> Basis {
        let mut columns = self.statuses();
        Basis {
            rows: columns.split_off(self.columns()),
            columns,
        }
    }

    /// Any statuses will do: a wrong count or a singular choice is repaired. Rows past the end are basic.
    pub fn set_basis(&mut self, basis: &Basis) {
        self.is_cold = false;
        let columns = basis
            .columns
            .iter()
            .copied()
            .chain(std::iter::repeat(BasisStatus::Lower))
            .take(self.columns());
        self.set_statuses(
            columns
                .chain(basis.rows.iter().copied())
                .chain(std::iter::repeat(BasisStatus::Basic)),
        );
    }

    pub(super) fn set_statuses(&mut self, statuses: impl Iterator<Item = BasisStatus>) {
        let (variables, rows, state) = (self.lp.cost.len(), self.rows(), &mut self.state);
        state.lower.clone_from(&self.lp.lower);
        state.upper.clone_from(&self.lp.upper);
        state.cost.clone_from(&self.lp.cost);
        state.value.resize(variables, 0.0);
        state.reduced.resize(variables, 0.0);
        state.direction.resize(variables, 0);
        state.weight.resize(variables, 1.0);
        state.row_of.resize(variables, NONBASIC);
        state.basis.clear();
        for (variable, status) in statuses.take(variables).enumerate() {
            if status == BasisStatus::Basic {
                state.basis.push(variable as u32);
            }
            if !state.is_basic(variable) {
                state.weight[variable] = 1.0;
            }
            state.row_of[variable] = NONBASIC;
            state.place(variable, status == BasisStatus::Upper);
        }
        // If too many are basic, the first columns are dropped. If too few, rows' levels are added,
        // and factoring repairs the basis if that makes it singular.
        state.basis.drain(..state.basis.len().saturating_sub(rows));
        (0..)
            .zip(&state.basis)
            .for_each(|(row, &variable)| state.row_of[variable as usize] = row);
        for variable in (variables - rows..variables).rev() {
            if state.basis.len() < rows && !state.is_basic(variable) {
                state.row_of[variable] = state.basis.len() as u32;
                state.basis.push(variable as u32);
            }
        }
        state
            .basis
            .iter()
            .for_each(|&variable| state.direction[variable as usize] = 0);
        state.is_factored = false;
    }

    /// Keeps the basis with its factors. It holds while no row is added or removed.
    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.clone_from(&self.state);
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.state.clone_from(snapshot);
    }
}
