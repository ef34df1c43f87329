//! A basis with its values and reduced costs, and the steps that both methods share.

use super::Engine;
use super::lu::Lu;
use super::sparse::{TINY, Vector, dot, scatter};

pub(super) const NONBASIC: u32 = u32::MAX;

/// All that iterations change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    /// The costs and bounds in force: the true ones, shifted against degeneracy or replaced for a first phase.
    pub(super) cost: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) value: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// The way that a nonbasic variable can leave its bound: 1, -1, or 0 if it is fixed, free or basic.
    pub(super) direction: Vec<i8>,
    /// The variable at each row of the basis, and the row of each variable.
    pub(super) basis: Vec<u32>,
    pub(super) row_of: Vec<u32>,
    /// The squared length of each basic variable's row of the inverse, or an estimate.
    pub(super) weight: Vec<f64>,
    pub(super) lu: Lu,
    pub(super) is_factored: bool,
}

/// The vectors of one iteration.
#[derive(Clone, Debug, Default)]
pub(super) struct Work {
    /// A row of the inverse, and that row of the tableau over the nonbasic variables that can move.
    pub rho: Vector,
    pub row: Vec<(u32, f64)>,
    pub priced: Vector,
    /// The entering column, the inverse times `rho`, and the effect of bound flips.
    pub column: Vector,
    pub tau: Vector,
    pub flips: Vector,
    pub full: Vector,
}

impl Work {
    pub fn new(rows: usize, columns: usize) -> Self {
        let vector = || Vector::new(rows);
        Work {
            rho: vector(),
            row: Vec::new(),
            priced: Vector::new(columns),
            column: vector(),
            tau: vector(),
            flips: vector(),
            full: Vector {
                density: 1.0,
                ..vector()
            },
        }
    }
}

impl Snapshot {
    #[inline(always)]
    pub(super) fn is_basic(&self, variable: usize) -> bool {
        self.row_of[variable] != NONBASIC
    }

    pub(super) fn is_free(&self, variable: usize) -> bool {
        self.lower[variable] == f64::NEG_INFINITY && self.upper[variable] == f64::INFINITY
    }

    /// Puts a nonbasic variable on a bound: the upper if that is wanted and finite.
    #[inline]
    pub(super) fn place(&mut self, variable: usize, at_upper: bool) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        (self.value[variable], self.direction[variable]) =
            match (lower.is_finite(), upper.is_finite()) {
                _ if lower == upper => (lower, 0),
                (false, false) => (0.0, 0),
                (true, has_upper) if !(has_upper && at_upper) => (lower, 1),
                _ => (upper, -1),
            };
    }

    /// How far a variable lies outside its bounds: negative below, positive above.
    #[inline(always)]
    pub(super) fn excess(&self, variable: usize) -> f64 {
        let (below, above) = (
            self.value[variable] - self.lower[variable],
            self.value[variable] - self.upper[variable],
        );
        if below < 0.0 {
            below
        } else if above > 0.0 {
            above
        } else {
            0.0
        }
    }

    /// How fast the objective falls if a nonbasic variable moves the way it can.
    #[inline(always)]
    pub(super) fn gain(&self, variable: usize) -> f64 {
        match self.direction[variable] {
            0 if self.reduced[variable] != 0.0 && self.is_free(variable) => {
                self.reduced[variable].abs()
            }
            direction => -f64::from(direction) * self.reduced[variable],
        }
    }
}

impl Engine {
    /// Factors the basis, and says whether it was regular. If not, it has been repaired.
    pub(super) fn refactor(&mut self) -> bool {
        let state = &mut self.state;
        let dropped = self
            .factorizer
            .factor(&mut state.lu, &self.lp.columns, &mut state.basis);
        for variable in dropped.iter().map(|&variable| variable as usize) {
            state.row_of[variable] = NONBASIC;
            state.place(
                variable,
                state.upper[variable] - state.value[variable]
                    < state.value[variable] - state.lower[variable],
            );
        }
        for (row, &variable) in (0..).zip(&state.basis) {
            (
                state.row_of[variable as usize],
                state.direction[variable as usize],
            ) = (row, 0);
        }
        if !dropped.is_empty() {
            state.weight.fill(1.0);
        }
        state.is_factored = true;
        dropped.is_empty()
    }

    /// Works out the basic values from the others. A second pass corrects the first one's residual.
    pub(super) fn compute_values(&mut self, passes: usize) {
        let (state, residual) = (&mut self.state, &mut self.work.full);
        state
            .basis
            .iter()
            .for_each(|&variable| state.value[variable as usize] = 0.0);
        for _ in 0..passes {
            residual.values.fill(0.0);
            for (variable, &value) in state
                .value
                .iter()
                .enumerate()
                .filter(|&(_, &value)| value != 0.0)
            {
                scatter(&mut residual.values, self.lp.columns.line(variable), -value);
            }
            residual.density = 1.0;
            state.lu.solve(residual, false);
            residual
                .entries()
                .for_each(|(row, value)| state.value[state.basis[row] as usize] += value);
        }
    }

    /// Leaves the rows' prices, under the costs in force, in `work.full`.
    pub(super) fn compute_prices(&mut self) {
        let (state, prices) = (&mut self.state, &mut self.work.full);
        prices
            .values
            .iter_mut()
            .zip(&state.basis)
            .for_each(|(price, &variable)| *price = state.cost[variable as usize]);
        prices.density = 1.0;
        state.lu.solve_transposed(prices, false);
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.compute_prices();
        let (state, prices) = (&mut self.state, &self.work.full);
        let columns = self.lp.column_count();
        state.reduced.copy_from_slice(&state.cost);
        for (row, price) in prices.entries() {
            scatter(&mut state.reduced, self.lp.rows.line(row), -price);
            state.reduced[columns + row] += price;
        }
        state
            .basis
            .iter()
            .for_each(|&variable| state.reduced[variable as usize] = 0.0);
    }

    /// Goes back to the true bounds, with each nonbasic variable on the side where it was.
    pub(super) fn restore_bounds(&mut self) {
        let state = &mut self.state;
        state.lower.clone_from(&self.lp.lower);
        state.upper.clone_from(&self.lp.upper);
        for variable in 0..state.value.len() {
            if !state.is_basic(variable) {
                let direction = state.direction[variable];
                state.place(
                    variable,
                    direction < 0 || (direction == 0 && state.reduced[variable] < 0.0),
                );
            }
        }
    }

    pub(super) fn solve_row(&mut self, row: usize) {
        self.work.rho.clear();
        self.work.rho.add(row as u32, 1.0);
        self.state.lu.solve_transposed(&mut self.work.rho, true);
    }

    pub(super) fn solve_column(&mut self, variable: usize) {
        self.work.column.clear();
        self.work
            .column
            .add_multiple(self.lp.columns.line(variable), 1.0);
        self.state.lu.solve(&mut self.work.column, true);
    }

    /// The row of the tableau for `rho`, by whichever way reads the fewest entries.
    pub(super) fn price(&mut self, with_fixed: bool) {
        let (
            state,
            lp,
            Work {
                rho, row, priced, ..
            },
        ) = (&self.state, &self.lp, &mut self.work);
        let columns = lp.column_count();
        let is_wanted = |variable: usize| {
            state.direction[variable] != 0
                || (!state.is_basic(variable)
                    && (with_fixed || state.lower[variable] != state.upper[variable]))
        };
        let entries: usize = rho
            .places
            .iter()
            .map(|&at| lp.rows.range(at as usize).len())
            .sum();
        row.clear();
        let mut take = |variable: usize, alpha: f64| {
            if alpha.abs() > TINY && is_wanted(variable) {
                row.push((variable as u32, alpha));
            }
        };
        if entries < columns / 3 {
            rho.entries()
                .for_each(|(at, multiple)| priced.add_multiple(lp.rows.line(at), multiple));
            priced.places.drain(..).for_each(|variable| {
                take(
                    variable as usize,
                    std::mem::take(&mut priced.values[variable as usize]),
                )
            });
        } else if 4 * entries < 3 * lp.rows.places.len() + 8 * columns {
            rho.entries()
                .for_each(|(at, multiple)| scatter(&mut priced.values, lp.rows.line(at), multiple));
            priced
                .values
                .iter_mut()
                .enumerate()
                .for_each(|(variable, alpha)| take(variable, std::mem::take(alpha)));
        } else {
            (0..columns)
                .filter(|&variable| is_wanted(variable))
                .for_each(|variable| take(variable, dot(&rho.values, lp.columns.line(variable))));
        }
        rho.entries()
            .for_each(|(at, multiple)| take(columns + at, -multiple));
    }

    /// Moves the entering variable by `step`, and the basic ones with it.
    pub(super) fn advance(&mut self, entering: usize, step: f64) {
        let state = &mut self.state;
        state.value[entering] += step;
        self.work
            .column
            .entries()
            .for_each(|(row, alpha)| state.value[state.basis[row] as usize] -= step * alpha);
    }

    /// Swaps `entering` for the variable at `row`, which goes to a bound, and updates the reduced costs.
    pub(super) fn exchange(&mut self, row: usize, entering: usize, dual_step: f64, to_upper: bool) {
        let state = &mut self.state;
        if dual_step != 0.0 {
            self.work.row.iter().for_each(|&(variable, alpha)| {
                state.reduced[variable as usize] -= dual_step * alpha
            });
        }
        let leaving = std::mem::replace(&mut state.basis[row], entering as u32) as usize;
        (
            state.row_of[entering],
            state.direction[entering],
            state.reduced[entering],
        ) = (row as u32, 0, 0.0);
        (state.row_of[leaving], state.reduced[leaving]) = (NONBASIC, -dual_step);
        state.place(leaving, to_upper);
        state.lu.update(row, self.work.column.values[row]);
        self.iterations += 1;
    }

    /// Whether the pivot, as the row and as the column give it, disagrees by more than rounding.
    pub(super) fn is_inaccurate(&self, row: usize, from_row: f64) -> bool {
        let from_column = self.work.column.values[row];
        let tolerance = if self.state.lu.updates() > 0 {
            1e-7
        } else {
            1e-3
        };
        let agrees =
            (from_row - from_column).abs() <= tolerance * from_column.abs().min(from_row.abs());
        !agrees
    }

    pub(super) fn wants_refactoring(&self) -> bool {
        self.state
            .lu
            .is_stale((2 * self.lp.rows.places.len() + 8 * self.lp.cost.len()) as f64)
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.state
            .basis
            .iter()
            .all(|&variable| self.state.excess(variable as usize).abs() <= self.primal_tolerance)
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        (0..self.state.value.len()).all(|variable| self.state.gain(variable) <= self.dual_tolerance)
    }
}

/// A number from 1 to 2 that depends on nothing but the variable, so that runs repeat.
pub(super) fn jitter(variable: usize) -> f64 {
    let mixed = (variable as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    1.0 + ((mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 40) as f64
        / f64::from(1 << 24)
}
