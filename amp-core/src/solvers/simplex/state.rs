//! A basis with its values and reduced costs, and the vectors that an iteration works in.

use super::lu::Lu;
use super::sparse::Vector;

pub(super) const NONBASIC: u32 = u32::MAX;

/// Everything that iterations change.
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
    /// Dual steepest-edge weights: the squared length of each basic variable's row of the inverse, or
    /// an estimate.
    pub(super) weight: Vec<f64>,
    pub(super) lu: Lu,
    pub(super) is_factored: bool,
}

/// The basic variables that may be outside their bounds, so that pricing need not look at all.
#[derive(Clone, Debug, Default)]
pub(super) struct InfeasibleRows {
    pub rows: Vec<u32>,
    pub is_listed: Vec<bool>,
    /// The squared bound violation of each row.
    pub size: Vec<f64>,
}

/// The vectors of one iteration.
#[derive(Clone, Debug, Default)]
pub(super) struct WorkVectors {
    /// A row of the inverse, and that row of the tableau over the nonbasic variables that can move.
    pub rho: Vector,
    pub row: Vec<(u32, f64)>,
    pub priced: Vector,
    /// The entering column, the inverse times `rho`, and the effect of bound flips.
    pub column: Vector,
    pub tau: Vector,
    pub flips: Vector,
    pub full: Vector,
    /// What rounding left of the basic variables' reduced costs when they were last worked out.
    pub basic_residuals: Vec<f64>,
}

impl WorkVectors {
    pub fn new(rows: usize, columns: usize) -> Self {
        let vector = || Vector::new(rows);
        WorkVectors {
            rho: vector(),
            row: Vec::new(),
            basic_residuals: Vec::new(),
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
    pub(super) fn bound_violation(&self, variable: usize) -> f64 {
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
    pub(super) fn dual_infeasibility(&self, variable: usize) -> f64 {
        match self.direction[variable] {
            0 if self.reduced[variable] != 0.0 && self.is_free(variable) => {
                self.reduced[variable].abs()
            }
            direction => -f64::from(direction) * self.reduced[variable],
        }
    }
}

/// A number from 1 to 2 that depends on nothing but the variable, so that runs repeat.
pub(super) fn jitter(variable: usize) -> f64 {
    let mixed = (variable as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    1.0 + ((mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 40) as f64
        / f64::from(1 << 24)
}
