//! Reductions that look at one row, or at two that are multiples of each other.

use std::collections::HashMap;

use super::{Abort, Presolver};
use crate::solvers::mip::domain::Infeasibility;
use crate::solvers::mip::model::{Bounds, EPSILON, FEASIBLE, Mip, Row, common_divisor};

impl Presolver<'_> {
    pub(super) fn reduce_rows(&mut self) -> Result<(), Abort> {
        let Mip {
            rows,
            bounds,
            integer,
            ..
        } = &mut self.model;
        for row in rows {
            self.interrupt.step(row.terms.len())?;
            if row.terms.iter().all(|&(j, _)| integer[j]) {
                round_sides(row);
            }
            settle_sides(row)?;
            for (sign, limit) in row.sides() {
                self.changes += reduce_side(row, sign, limit, bounds, integer)?;
            }
            self.changes += usize::from(row.tighten_coefficients(bounds, integer));
        }
        Ok(())
    }

    pub(super) fn merge_parallel_rows(&mut self) -> Result<(), Abort> {
        let rows = &mut self.model.rows;
        let mut first_with_shape = HashMap::with_capacity(rows.len());
        for i in 0..rows.len() {
            self.interrupt.step(rows[i].terms.len())?;
            let lead = rows[i].terms[0].1;
            let shape = rows[i]
                .terms
                .iter()
                .map(|&(j, a)| (j, (a / lead).to_bits()));
            let first = *first_with_shape
                .entry(shape.collect::<Vec<_>>())
                .or_insert(i);
            if first == i {
                continue;
            }
            let ratio = rows[first].terms[0].1 / lead;
            let (one, other) = (ratio * rows[i].lower, ratio * rows[i].upper);
            let (lower, upper) = if ratio > 0.0 {
                (one, other)
            } else {
                (other, one)
            };
            rows[first].lower = rows[first].lower.max(lower);
            rows[first].upper = rows[first].upper.min(upper);
            settle_sides(&mut rows[first])?;
            (rows[i].lower, rows[i].upper) = (f64::NEG_INFINITY, f64::INFINITY);
            self.changes += 1;
        }
        Ok(())
    }
}

/// Makes an equation of sides that cross by no more than the tolerance.
fn settle_sides(row: &mut Row) -> Result<(), Infeasibility> {
    if row.lower > row.upper + FEASIBLE + 1e-12 * row.upper.abs() {
        return Err(Infeasibility);
    }
    row.lower = row.lower.min(row.upper);
    Ok(())
}

/// Divides a row of integer columns by the common divisor of its coefficients and rounds its sides.
fn round_sides(row: &mut Row) {
    let Some(divisor) = common_divisor(row.terms.iter().map(|term| term.1), 1e6) else {
        return;
    };
    for (_, a) in &mut row.terms {
        *a = (*a / divisor).round();
    }
    for (sign, limit) in row.sides() {
        let forgiven = (FEASIBLE / divisor).min(1e-3) + 1e-13 * (limit / divisor).abs();
        row.set_side(sign, (limit / divisor + forgiven).floor());
    }
}

/// Narrows bounds by `sign * row <= limit`, and drops the side if they then imply it.
fn reduce_side(
    row: &mut Row,
    sign: f64,
    limit: f64,
    bounds: &mut Bounds,
    integer: &[bool],
) -> Result<usize, Infeasibility> {
    let activity = bounds.min_activity(&row.terms, sign);
    if activity.exceeds(limit) {
        return Err(Infeasibility);
    }
    let mut changes = 0;
    if let [(j, a)] = row.terms[..]
        && !integer[j]
        && !bounds.is_fixed(j)
    {
        let bound = limit / (sign * a);
        let within = bounds.clamp(j, bound);
        if sign * a * within > limit + FEASIBLE + 1e-12 * limit.abs() {
            return Err(Infeasibility);
        }
        *if sign * a > 0.0 {
            &mut bounds.upper[j]
        } else {
            &mut bounds.lower[j]
        } = within;
        row.set_side(sign, f64::INFINITY);
        return Ok(1);
    }
    for &(j, a) in &row.terms {
        let room = limit - bounds.residual_activity(activity, j, sign * a);
        if let Some(narrowed) = bounds.narrowed(j, sign * a, room, integer[j]) {
            (bounds.lower[j], bounds.upper[j]) = narrowed;
            changes += 1;
        }
    }
    // An equation keeps both its sides, because it can be used to substitute a column.
    let implied =
        |sign: f64, limit: f64| -bounds.min_activity(&row.terms, -sign).value() <= limit + EPSILON;
    if implied(sign, limit) && (!row.is_equation() || implied(-sign, -limit)) {
        row.set_side(sign, f64::INFINITY);
        changes += 1;
    }
    Ok(changes)
}
