//! An LP with a basis, and what can be solved from it. Variables are the columns, then the levels of
//! the rows, and the objective is minimised.

use super::lu::Lu;
use super::real::Real;
use crate::error::Limit;
use crate::problem::row_entries;
use crate::solvers::check::Activity;
use crate::solvers::{Basis, BasisStatus};
use crate::{Options, Problem};

/// The most entries of a kernel, which is stored whole.
const LARGEST_KERNEL: usize = 2500 * 2500;
/// A cold start leaves a variable at zero rather than on a bound this far from it.
const FAR: f64 = 1e9;

/// Why work ends early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    Limit(Limit),
    /// The budget is spent, or the numbers are beyond even this precision.
    GivenUp,
}

pub(super) struct Lp<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    by_column: Vec<Vec<(usize, f64)>>,
    pub cost: Vec<Real>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub statuses: Vec<BasisStatus>,
    pub iterations: u64,
    /// Whether rows that cannot be met exactly may be met within the tolerance, and whether any could.
    pub is_tolerant: bool,
    pub has_near_miss: bool,
    /// The operations that may still be spent.
    budget: u64,
}

/// The basic columns on the nonbasic rows, factored. The other rows' levels follow from the columns.
pub(super) struct Kernel {
    rows: Vec<usize>,
    columns: Vec<usize>,
    lu: Lu,
}

impl<'a> Lp<'a> {
    /// `start` may hold any statuses.
    pub fn new(
        problem: &'a Problem,
        options: &'a Options,
        start: Option<&Basis>,
        budget: u64,
    ) -> Self {
        let mut by_column = vec![Vec::new(); problem.columns()];
        for row in 0..problem.rows() {
            for (column, value) in row_entries(&problem.matrix, row) {
                by_column[column].push((row, value));
            }
        }
        let costs = problem
            .cost
            .iter()
            .map(|cost| (problem.sense.sign() * cost).into());
        let mut lp = Lp {
            problem,
            options,
            by_column,
            cost: costs
                .chain(std::iter::repeat_n(Real::ZERO, problem.rows()))
                .collect(),
            lower: [problem.column_lower(), problem.row_lower()].concat(),
            upper: [problem.column_upper(), problem.row_upper()].concat(),
            statuses: Vec::new(),
            iterations: 0,
            is_tolerant: true,
            has_near_miss: false,
            budget,
        };
        lp.statuses = match start {
            Some(basis) => [&basis.columns[..], &basis.rows].concat(),
            None => (0..problem.columns())
                .map(|column| lp.resting(column))
                .collect(),
        };
        lp.statuses.resize(lp.cost.len(), BasisStatus::Basic);
        lp
    }

    /// Where a variable outside the basis stands when nothing says otherwise: nearest to zero.
    fn resting(&self, variable: usize) -> BasisStatus {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        if lower <= -FAR && upper >= FAR {
            BasisStatus::Zero
        } else if lower.abs() <= upper.abs() {
            BasisStatus::Lower
        } else {
            BasisStatus::Upper
        }
    }

    /// Moves each variable outside the basis to a place that its bounds allow.
    pub fn place_nonbasic(&mut self) {
        for variable in 0..self.statuses.len() {
            let level = self.nonbasic_level(variable);
            let fits =
                level.is_finite() && (self.lower[variable]..=self.upper[variable]).contains(&level);
            if !fits && !self.is_basic(variable) {
                self.statuses[variable] = self.resting(variable);
            }
        }
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.statuses[variable] == BasisStatus::Basic
    }

    pub fn nonbasic_level(&self, variable: usize) -> f64 {
        match self.statuses[variable] {
            BasisStatus::Lower => self.lower[variable],
            BasisStatus::Upper => self.upper[variable],
            BasisStatus::Zero | BasisStatus::Basic => 0.0,
        }
    }

    /// Whether a variable is outside the basis, and has room to go the way of this sign.
    pub fn can_move(&self, variable: usize, sign: f64) -> bool {
        let level = self.nonbasic_level(variable);
        !self.is_basic(variable)
            && (sign > 0.0 && level < self.upper[variable]
                || sign < 0.0 && level > self.lower[variable])
    }

    pub fn basis(&self) -> Basis {
        let (columns, rows) = self.statuses.split_at(self.problem.columns());
        Basis {
            columns: columns.to_vec(),
            rows: rows.to_vec(),
        }
    }

    pub fn spend(&mut self, operations: usize) -> Result<(), Stop> {
        self.budget = (self.budget.checked_sub(operations as u64)).ok_or(Stop::GivenUp)?;
        self.options
            .interruption()
            .map_or(Ok(()), |limit| Err(Stop::Limit(limit)))
    }

    /// Factors the basis, and repairs it if it is singular or has the wrong size.
    pub fn factor(&mut self) -> Result<Kernel, Stop> {
        let (matrix, first_row) = (&self.problem.matrix, self.problem.columns());
        // A second round always finds a regular basis, unless rounding has its way.
        for _ in 0..4 {
            let rows =
                Vec::from_iter((0..matrix.rows()).filter(|row| !self.is_basic(first_row + row)));
            let columns = Vec::from_iter((0..first_row).filter(|&column| self.is_basic(column)));
            if rows.len().saturating_mul(columns.len()) > LARGEST_KERNEL {
                break;
            }
            let mut places = vec![None; first_row];
            (columns.iter().enumerate()).for_each(|(place, &column)| places[column] = Some(place));
            let entries = rows.iter().enumerate().flat_map(|(place, &row)| {
                let places = &places;
                row_entries(matrix, row)
                    .filter_map(move |(column, value)| Some((place, places[column]?, value)))
            });
            let lu = Lu::new((rows.len(), columns.len()), entries, |work| {
                self.spend(work)
            })?;
            // An iteration goes through the matrix and the factors about three times.
            self.spend(100 + 2 * matrix.nnz() + 3 * (lu.nonzeros() + self.cost.len()))?;
            if lu.pivots().len() == rows.len().max(columns.len()) {
                return Ok(Kernel { rows, columns, lu });
            }
            rows.iter()
                .for_each(|row| self.statuses[first_row + row] = BasisStatus::Basic);
            (columns.iter()).for_each(|&column| self.statuses[column] = self.resting(column));
            for (row, column) in lu.pivots() {
                self.statuses[first_row + rows[row]] = self.resting(first_row + rows[row]);
                self.statuses[columns[column]] = BasisStatus::Basic;
            }
        }
        Err(Stop::GivenUp)
    }

    fn row_level(&self, row: usize, values: &[Real]) -> Real {
        let present =
            row_entries(&self.problem.matrix, row).filter(|entry| !values[entry.0].is_zero());
        present.fold(Real::ZERO, |sum, (column, value)| {
            sum + values[column] * value.into()
        })
    }

    /// The value of every variable, given those of the nonbasic ones.
    pub fn values(&self, kernel: &Kernel, nonbasic: impl Fn(usize) -> f64) -> Vec<Real> {
        let first_row = self.problem.columns();
        let given = |variable| {
            if self.is_basic(variable) {
                0.0
            } else {
                nonbasic(variable)
            }
        };
        let mut values: Vec<Real> = (0..self.cost.len())
            .map(|variable| given(variable).into())
            .collect();
        let right = |&row: &usize| values[first_row + row] - self.row_level(row, &values);
        let basic = kernel.lu.solve(kernel.rows.iter().map(right).collect());
        (kernel.columns.iter().zip(basic)).for_each(|(&column, value)| values[column] = value);
        for row in (0..self.problem.rows()).filter(|row| self.is_basic(first_row + row)) {
            values[first_row + row] = self.row_level(row, &values);
        }
        values
    }

    /// How fast the objective with these costs changes with each nonbasic variable. For a row whose
    /// level has no cost, that is its dual value.
    pub fn reduced_costs(&self, kernel: &Kernel, cost: &[Real]) -> Vec<Real> {
        let first_row = self.problem.columns();
        let mut reduced = cost.to_vec();
        let price = |reduced: &mut [Real], row: usize, dual: Real| {
            if !dual.is_zero() {
                for (column, value) in row_entries(&self.problem.matrix, row) {
                    reduced[column] = reduced[column] - dual * value.into();
                }
                reduced[first_row + row] = reduced[first_row + row] + dual;
            }
        };
        for row in (0..self.problem.rows()).filter(|row| self.is_basic(first_row + row)) {
            price(&mut reduced, row, -cost[first_row + row]);
        }
        let right = kernel
            .columns
            .iter()
            .map(|&column| reduced[column])
            .collect();
        for (&row, dual) in kernel.rows.iter().zip(kernel.lu.solve_transposed(right)) {
            price(&mut reduced, row, dual);
        }
        kernel
            .columns
            .iter()
            .for_each(|&column| reduced[column] = Real::ZERO);
        reduced
    }

    pub fn objective(&self, values: &[Real]) -> Real {
        let priced = self
            .cost
            .iter()
            .zip(values)
            .filter(|(cost, value)| !cost.is_zero() && !value.is_zero());
        priced.fold(Real::ZERO, |sum, (&cost, &value)| sum + cost * value)
    }

    /// How far a variable may be from one of its bounds, by `measure` of each row that this would upset.
    pub fn leeway(
        &self,
        (variable, bound): (usize, f64),
        levels: &[f64],
        measure: impl Fn(&Activity, f64) -> f64,
    ) -> f64 {
        let first_row = self.problem.columns();
        let activity = |row| {
            let entries = row_entries(&self.problem.matrix, row);
            Activity::within(entries, levels, (&self.lower, &self.upper))
        };
        match variable.checked_sub(first_row) {
            Some(row) => measure(&activity(row), bound),
            None => (self.by_column[variable].iter())
                .map(|&(row, value)| measure(&activity(row), levels[first_row + row]) / value.abs())
                .fold(f64::INFINITY, f64::min),
        }
    }
}
