//! Bound substitution (Marchand and Wolsey, 2001): rewrites a sum of rows in non-negative variables,
//! each measured from its nearest bound.

use super::implications::{Implications, VariableBound};
use crate::solvers::mip::model::{Bounds, Mip, NEAR, Row};

/// A column or the level of a row, at the point to cut off.
pub(super) struct Variable {
    pub level: f64,
    pub integer: bool,
    /// The largest coefficient of a row.
    pub scale: f64,
    /// The lower and the upper bound.
    pub bounds: [f64; 2],
    /// The closest bounds that depend on an integer column, if no further off than `bounds`.
    pub variable_bounds: [Option<VariableBound>; 2],
    /// The distance to the nearest bound of either kind, below and above.
    distances: [f64; 2],
}

impl Variable {
    fn new(level: f64, integer: bool, lower: f64, upper: f64) -> Self {
        Variable {
            level,
            integer,
            scale: 1.0,
            bounds: [lower, upper],
            variable_bounds: [None, None],
            distances: [level - lower, upper - level],
        }
    }

    pub fn distance(&self) -> f64 {
        self.distances[0].min(self.distances[1])
    }

    /// The side of the nearer plain bound, or in a tie that which makes the term positive.
    pub fn nearer_side(&self, a: f64) -> usize {
        let (below, above) = (self.level - self.bounds[0], self.bounds[1] - self.level);
        usize::from(if (below - above).abs() <= NEAR {
            a < 0.0
        } else {
            above < below
        })
    }

    /// Where to measure from when the coefficient is `a`.
    pub fn origin(&self, a: f64) -> Origin {
        let [below, above] = self.distances;
        // Measured from this side the term is positive, and can be dropped.
        let harmless = usize::from(a < 0.0);
        let tied = (below - above).abs() <= NEAR || below == above;
        let side = if !tied {
            usize::from(above < below)
        } else if self.variable_bounds[harmless].is_none()
            && self.variable_bounds[1 - harmless].is_some()
        {
            1 - harmless
        } else {
            harmless
        };
        let closer = (self.level - self.bounds[side]).abs() > self.distances[side] + NEAR;
        let variable_bound =
            self.variable_bounds[side].filter(|_| tied || closer || side == harmless);
        Origin {
            direction: [1.0, -1.0][side],
            constant: variable_bound.map_or(self.bounds[side], |bound| bound.constant),
            term: variable_bound.map(|bound| (bound.switch, bound.slope)),
        }
    }
}

pub(super) fn variables(
    model: &Mip,
    rows: &[&Row],
    bounds: &Bounds,
    x: &[f64],
    implications: &Implications,
) -> Vec<Variable> {
    let column = |j: usize| Variable::new(x[j], model.integer[j], bounds.lower[j], bounds.upper[j]);
    let mut variables: Vec<Variable> = (0..x.len()).map(column).collect();
    for bound in implications.variable_bounds() {
        if model.integer[bound.column] || bounds.is_fixed(bound.switch) {
            continue;
        }
        let (variable, side) = (&mut variables[bound.column], usize::from(bound.upper));
        let (distance, best) = (bound.slack(x).max(0.0), variable.distances[side]);
        let steeper = |old: VariableBound| bound.slope.abs() > old.slope.abs();
        if distance < best - NEAR
            || (distance <= best + NEAR && variable.variable_bounds[side].is_none_or(steeper))
        {
            variable.variable_bounds[side] = Some(*bound);
            variable.distances[side] = distance;
        }
    }
    variables.extend(rows.iter().map(|row| {
        let whole = |side: f64| side == side.round();
        let integer = model.is_integral(row) && whole(row.lower) && whole(row.upper);
        let mut variable = Variable::new(row.level(x), integer, row.lower, row.upper);
        variable.scale = row
            .terms
            .iter()
            .fold(0.0, |most, term| term.1.abs().max(most));
        variable
    }));
    variables
}

/// The new variable is `direction * (old - constant - term)`.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub direction: f64,
    pub constant: f64,
    pub term: Option<(usize, f64)>,
}

/// A variable between zero and `range`, with its coefficient.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub weight: f64,
    pub level: f64,
    pub range: f64,
    pub variable: usize,
    pub origin: Origin,
}

/// `integers + continuous <= capacity`. Continuous items have negative weights.
#[derive(Clone, Default)]
pub(super) struct Knapsack {
    pub integers: Vec<Item>,
    pub continuous: Vec<Item>,
    pub capacity: f64,
}

impl Knapsack {
    /// Measures an integer item from the other end of its range.
    pub fn complement(&mut self, position: usize) {
        let item = &mut self.integers[position];
        self.capacity -= item.weight * item.range;
        item.weight = -item.weight;
        item.level = item.range - item.level;
        item.origin.constant += item.origin.direction * item.range;
        item.origin.direction = -item.origin.direction;
    }

    /// The distance by which the point violates this inequality, moving only where bounds allow.
    pub fn efficacy(&self) -> f64 {
        let (mut violation, mut norm) = (-self.capacity, 1e-12);
        for item in self.integers.iter().chain(&self.continuous) {
            violation += item.weight * item.level;
            norm += item.share_of_norm(item.weight);
        }
        violation / norm.sqrt()
    }
}

impl Item {
    /// The constant that measuring from a plain bound takes out of the row.
    pub fn shift(&self) -> f64 {
        self.weight * self.origin.direction * self.origin.constant
    }

    pub fn share_of_norm(&self, weight: f64) -> f64 {
        let room = if weight > 0.0 {
            self.level
        } else {
            self.range - self.level
        };
        if room > NEAR { weight * weight } else { 0.0 }
    }
}
