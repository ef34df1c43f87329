//! Reductions that remove a column, or find that it is integer.

use super::{Presolver, sum_or_zero};
use crate::error::Limit;
use crate::solvers::mip::model::{EPSILON, FEASIBLE, Mip, Row, SparseVector};

/// Longer rows are not searched for what they imply about one column.
const LONGEST_ROW: usize = 1000;

impl Presolver<'_> {
    pub(super) fn reduce_columns(&mut self) -> Result<(), Limit> {
        let columns = self.model.transpose(self.interrupt)?;
        // Columns whose entries have changed wait for the next round.
        let mut stale = vec![false; columns.len()];
        for (j, column) in columns.iter().enumerate() {
            if stale[j] || self.removed[j] || self.model.bounds.is_fixed(j) {
                continue;
            }
            // Each of its rows may be read too, at a guess of 100 terms.
            self.interrupt.step(100 * column.len())?;
            if self.dual_fixing(j, column) {
                continue;
            }
            if let Some((i, a)) = self.defining_row(j, column) {
                for &(k, _) in &self.model.rows[i].terms {
                    stale[k] = true;
                }
                self.substitute(j, i, a, column);
            } else if !self.model.integer[j] {
                self.detect_implied_integer(j, column);
            }
        }
        Ok(())
    }

    /// Moves a column in a direction that does not raise the objective: to its bound if no row locks
    /// it, and if just one does, to where that row is tight. Says whether it was fixed.
    fn dual_fixing(&mut self, j: usize, column: &SparseVector) -> bool {
        let model = &mut self.model;
        if column.is_empty() && model.cost[j] == 0.0 {
            let level = model.bounds.clamp(j, 0.0);
            (model.bounds.lower[j], model.bounds.upper[j]) = (level, level);
            self.changes += 1;
            return true;
        }
        for direction in [-1.0, 1.0] {
            let model = &mut self.model;
            if direction * model.cost[j] > 0.0 {
                continue;
            }
            let bound = model.bounds.maximising_bound(j, direction);
            let mut locking = (column.iter()).filter(|&&(i, a)| model.rows[i].locks(direction * a));
            match (locking.next(), locking.next()) {
                (None, _) if bound.abs() < 1e9 => {
                    (model.bounds.lower[j], model.bounds.upper[j]) = (bound, bound);
                    self.changes += 1;
                    return true;
                }
                (Some(&(i, a)), None)
                    if !model.integer[j]
                        && !model.rows[i].is_equation()
                        && self.implies_bound(j, direction, (i, a)) =>
                {
                    let row = &mut self.model.rows[i];
                    let side = if direction * a > 0.0 {
                        row.upper
                    } else {
                        row.lower
                    };
                    (row.lower, row.upper) = (side, side);
                    self.changes += 1;
                }
                _ => {}
            }
        }
        false
    }

    /// Whether a row keeps column `j` within its bound in this direction.
    fn implies_bound(&self, j: usize, direction: f64, (i, a): (usize, f64)) -> bool {
        let (row, bounds) = (&self.model.rows[i], &self.model.bounds);
        let bound = direction * bounds.maximising_bound(j, direction);
        if bound == f64::INFINITY {
            return true;
        }
        let sign = (direction * a).signum();
        row.terms.len() <= LONGEST_ROW
            && row.sides().filter(|side| side.0 == sign).any(|(_, limit)| {
                let rest =
                    bounds.residual_activity(bounds.min_activity(&row.terms, sign), j, sign * a);
                (limit - rest) / a.abs() <= bound + EPSILON
            })
    }

    /// The shortest equation that can replace column `j` without filling the matrix.
    fn defining_row(&self, j: usize, column: &SparseVector) -> Option<(usize, f64)> {
        let model = &self.model;
        let is_slack = !model.integer[j] && column.len() == 1;
        let spread = if is_slack { 1e6 } else { 1e3 };
        if !is_slack
            && column
                .iter()
                .any(|entry| model.rows[entry.0].terms.len() > 10 * LONGEST_ROW)
        {
            return None;
        }
        let usable = |&&(i, a): &&(usize, f64)| {
            let row = &model.rows[i];
            let (others, rows) = (row.terms.len() - 1, column.len() - 1);
            row.is_equation()
                && (rows == 0 || others * rows <= others + rows + 2)
                && (is_slack || others < LONGEST_ROW)
                && (row.terms.iter())
                    .all(|term| (1.0 / spread..=spread).contains(&(term.1 / a).abs()))
                && (!model.integer[j] || self.makes_whole(row, j, a))
        };
        let &(i, a) =
            (column.iter().filter(usable)).min_by_key(|entry| model.rows[entry.0].terms.len())?;
        let is_free = || {
            let implied = |direction| {
                column
                    .iter()
                    .any(|&entry| self.implies_bound(j, direction, entry))
            };
            implied(-1.0) && implied(1.0)
        };
        // An integer column that sums others is worth keeping to branch on.
        let worthwhile = model.rows[i].terms.len() <= 2
            || is_slack
            || ((!model.integer[j] || column.len() == 1) && is_free());
        worthwhile.then_some((i, a))
    }

    /// Whether column `j`, whose coefficient is `a`, is whole wherever the row is tight.
    fn makes_whole(&self, row: &Row, j: usize, a: f64) -> bool {
        let divides = |b: f64| (b / a - (b / a).round()).abs() <= 1e-14 * (b / a).abs();
        row.sides().all(|(_, limit)| divides(limit))
            && (row.terms.iter()).all(|&(k, b)| k == j || (self.model.integer[k] && divides(b)))
    }

    /// A continuous column is an implied integer if an equation forces it to be whole. It is also
    /// whole in some optimum if its bounds and all its rows can be tight only at whole values, as
    /// with the greatest of several counts.
    fn detect_implied_integer(&mut self, j: usize, column: &SparseVector) {
        let Mip { rows, bounds, .. } = &self.model;
        let stops_whole = |&(i, a): &(usize, f64)| self.makes_whole(&rows[i], j, a);
        let has_whole_bounds = [bounds.lower[j], bounds.upper[j]]
            .iter()
            .all(|&bound| bound == bound.round());
        let whole = (column.iter()).any(|entry| rows[entry.0].is_equation() && stops_whole(entry))
            || has_whole_bounds && !column.is_empty() && column.iter().all(stops_whole);
        let bounds = &mut self.model.bounds;
        let lower = (bounds.lower[j] - 10.0 * FEASIBLE).ceil();
        let upper = (bounds.upper[j] + 10.0 * FEASIBLE).floor();
        if whole && lower <= upper {
            (bounds.lower[j], bounds.upper[j]) = (lower, upper);
            self.model.integer[j] = true;
            self.changes += 1;
        }
    }

    /// Replaces column `j` by what equation `i` says of it. The equation is left to hold its bounds.
    fn substitute(&mut self, j: usize, i: usize, a: f64, column: &SparseVector) {
        let (row, bounds) = (&mut self.model.rows[i], &self.model.bounds);
        row.terms.retain(|term| term.0 != j);
        let constant = row.upper / a;
        let terms: SparseVector = row.terms.iter().map(|&(k, b)| (k, -b / a)).collect();
        row.lower = sum_or_zero(row.lower, -a * bounds.maximising_bound(j, a));
        row.upper = sum_or_zero(row.upper, -a * bounds.maximising_bound(j, -a));
        for &(other, factor) in column.iter().filter(|entry| entry.0 != i) {
            let row = &mut self.model.rows[other];
            row.terms.retain(|term| term.0 != j);
            for &(k, b) in &terms {
                match row.terms.binary_search_by_key(&k, |term| term.0) {
                    Ok(at) => row.terms[at].1 = sum_or_zero(row.terms[at].1, factor * b),
                    Err(at) => row.terms.insert(at, (k, factor * b)),
                }
            }
            row.terms.retain(|term| term.1 != 0.0);
            row.lower = sum_or_zero(row.lower, -factor * constant);
            row.upper = sum_or_zero(row.upper, -factor * constant);
        }
        self.define(j, constant, terms);
    }
}
