//! The factors of a basis: solving with them (FTRAN and BTRAN), and the Forrest-Tomlin update.

use super::pool::Pool;
use super::triangle::{Reach, sweep};
use crate::solvers::simplex::sparse::{CANCELLED, Lines, TINY, Vector, dot};

/// A solve is hypersparse, and searches for its nonzeros, if its input and its usual result fill less
/// than these shares.
const SPARSE_INPUT: f64 = 0.05;
const SPARSE_RESULT: f64 = 0.1;
const MOVED: u32 = u32::MAX;
const MOST_UPDATES: usize = 2000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Lu {
    pub(super) l_columns: Pool,
    pub(super) l_rows: Pool,
    /// The pivots whose column, or row, of `L` holds anything, in the order of elimination.
    pub(super) l_column_order: Vec<u32>,
    pub(super) l_row_order: Vec<u32>,
    pub(super) u_columns: Pool,
    pub(super) u_rows: Pool,
    pub(super) pivots: Vec<f64>,
    pub(super) order: Vec<u32>,
    /// Where each pivot stands in `order`.
    pub(super) rank: Vec<u32>,
    /// The row operation of each update, and its row.
    pub(super) etas: Lines,
    pub(super) eta_rows: Vec<u32>,
    /// What the next update needs of the entering column and of the leaving row.
    spike: Vec<(u32, f64)>,
    row_part: Vec<(u32, f64)>,
    pub(super) reach: Reach,
    /// The rough cost of factoring, the entries that updates added to `U`, and what updates have cost solves since.
    pub(super) factor_work: f64,
    pub(super) growth: f64,
    pub(super) wasted_work: f64,
}

fn is_sparse(vector: &Vector) -> bool {
    (vector.places.len() as f64) < SPARSE_INPUT * vector.values.len() as f64
        && vector.density < SPARSE_RESULT
}

fn note_density(vector: &mut Vector) {
    vector.density +=
        0.05 * (vector.places.len() as f64 / vector.values.len().max(1) as f64 - vector.density);
}

fn keep(vector: &Vector, kept: &mut Vec<(u32, f64)>) {
    kept.clear();
    kept.extend(
        vector
            .entries()
            .filter(|(_, value)| value.abs() > TINY)
            .map(|(place, value)| (place as u32, value)),
    );
}

impl Lu {
    pub fn updates(&self) -> usize {
        self.eta_rows.len()
    }

    /// Whether the updates have cost more than factoring again, and `other_work` with it, would.
    pub fn is_stale(&self, other_work: f64) -> bool {
        self.updates() >= MOST_UPDATES
            || (self.updates() >= 30 && self.wasted_work > self.factor_work + other_work)
    }

    /// `vector = B⁻¹ vector`. With `entering`, the next update puts this column in the basis.
    pub(in crate::solvers::simplex) fn ftran(&mut self, vector: &mut Vector, entering: bool) {
        let mut listed = is_sparse(vector);
        if listed {
            self.reach.solve(&self.l_columns, &[], vector);
        } else {
            sweep(&self.l_columns, &[], self.l_column_order.iter(), vector);
        }
        for (eta, &row) in self.eta_rows.iter().enumerate() {
            let change = dot(&vector.values, self.etas.line(eta));
            if change != 0.0 {
                vector.add(row, change);
            }
        }
        if entering {
            if !std::mem::replace(&mut listed, true) {
                vector.relist();
            }
            keep(vector, &mut self.spike);
        }
        if listed && is_sparse(vector) {
            self.reach.solve(&self.u_columns, &self.pivots, vector);
        } else {
            sweep(
                &self.u_columns,
                &self.pivots,
                self.order.iter().rev(),
                vector,
            );
        }
        note_density(vector);
        self.wasted_work +=
            (self.etas.places.len() + 3 * self.updates()) as f64 + vector.density * self.growth;
    }

    /// `vector = B⁻ᵀ vector`. With `leaving`, it is the unit vector of the row that the next update replaces.
    pub(in crate::solvers::simplex) fn btran(&mut self, vector: &mut Vector, leaving: bool) {
        if is_sparse(vector) {
            self.reach.solve(&self.u_rows, &self.pivots, vector);
        } else {
            sweep(&self.u_rows, &self.pivots, self.order.iter(), vector);
        }
        if leaving {
            keep(vector, &mut self.row_part);
        }
        for (eta, &row) in self.eta_rows.iter().enumerate().rev() {
            let multiple = vector.values[row as usize];
            if multiple.abs() > CANCELLED {
                vector.add_multiple(self.etas.line(eta), multiple);
            }
        }
        if is_sparse(vector) {
            self.reach.solve(&self.l_rows, &[], vector);
        } else {
            sweep(&self.l_rows, &[], self.l_row_order.iter().rev(), vector);
            vector.relist();
        }
        note_density(vector);
    }

    /// Replaces the column at `row`. `alpha` is that row's entry of the solved entering column.
    pub fn update(&mut self, row: usize, alpha: f64) {
        let place = row as u32;
        for &column in self.u_rows.line(row).0 {
            self.u_columns.remove(column as usize, place);
        }
        for &other in self.u_columns.line(row).0 {
            self.u_rows.remove(other as usize, place);
        }
        self.growth += self.spike.len() as f64 - self.u_columns.len(row) as f64;
        self.u_rows.empty(row);
        self.u_columns.empty(row);
        self.u_columns.reserve(row, self.spike.len());
        for &(other, value) in self.spike.iter().filter(|&&(other, _)| other != place) {
            self.u_columns.push(row, other, value);
            self.u_rows.push(other as usize, place, value);
        }
        for &(other, value) in self.row_part.iter().filter(|&&(other, _)| other != place) {
            self.etas.push(other, value * self.pivots[row]);
        }
        self.etas.end_line();
        self.eta_rows.push(place);
        self.pivots[row] *= alpha;
        self.order[self.rank[row] as usize] = MOVED;
        self.rank[row] = self.order.len() as u32;
        self.order.push(place);
    }
}
