//! Factoring: singletons give the triangular part of the basis, and the rest is the kernel.

use super::elimination::{Eliminated, NONE, SMALLEST_PIVOT, refill};
use super::factors::Lu;
use super::kernel::Kernel;
use super::pool::Pool;
use crate::error::Limit;
use crate::solvers::simplex::interrupt::Interrupt;
use crate::solvers::simplex::sparse::Lines;

/// The scratch of factoring, kept between calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Factorizer {
    /// Whether to take only large pivots, after the usual ones have lost accuracy.
    pub strict_pivoting: bool,
    done: Eliminated,
    kernel: Kernel,
    by_row: Pool,
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    pending: Vec<u32>,
    singletons: Vec<u32>,
}

impl Factorizer {
    /// Factors the `basis` among `columns`, which end with the rows' slack columns, `-e`. If it is
    /// singular, slacks replace the dependent variables, which are returned.
    /// An interruption leaves `lu` and `basis` as they were.
    pub(in crate::solvers::simplex) fn factor(
        &mut self,
        lu: &mut Lu,
        columns: &Lines,
        basis: &mut [u32],
        interrupt: Interrupt<'_>,
    ) -> Result<Vec<u32>, Limit> {
        let (size, done) = (basis.len(), &mut self.done);
        let first_own = columns.len() - size;
        refill(&mut done.row_of, size, NONE);
        refill(&mut done.is_done, size, false);
        refill(&mut done.pivots, size, -1.0);
        done.order.clear();
        done.l.clear();
        done.u.clear();
        self.pending.clear();
        for (column, &variable) in basis.iter().enumerate() {
            match (variable as usize).checked_sub(first_own) {
                Some(row) => done.pivot(row, column, -1.0),
                None => self.pending.push(column as u32),
            }
        }
        self.eliminate_singletons(columns, basis);
        interrupt.check()?;
        let done = &mut self.done;
        self.pending
            .retain(|&column| done.row_of[column as usize] == NONE);
        let threshold = if self.strict_pivoting { 0.5 } else { 0.1 };
        let work = self.kernel.eliminate(
            done,
            &self.pending,
            |column| columns.line(basis[column] as usize),
            threshold,
            interrupt,
        )?;

        self.pending
            .retain(|&column| done.row_of[column as usize] == NONE);
        let mut dropped = Vec::new();
        if !self.pending.is_empty() {
            done.u
                .retain(|&(column, ..)| done.row_of[column as usize] != NONE);
            for (&column, row) in self
                .pending
                .iter()
                .zip(Vec::from_iter((0..size).filter(|&row| !done.is_done[row])))
            {
                dropped.push(std::mem::replace(
                    &mut basis[column as usize],
                    (first_own + row) as u32,
                ));
                done.pivot(row, column as usize, -1.0);
            }
        }
        self.singletons.clear();
        self.singletons.extend_from_slice(basis);
        self.singletons
            .iter()
            .zip(&done.row_of)
            .for_each(|(&variable, &row)| basis[row as usize] = variable);
        self.store(lu, work);
        Ok(dropped)
    }

    /// Pivots on columns with one entry left, then on such rows. Neither changes another entry.
    fn eliminate_singletons(&mut self, columns: &Lines, basis: &[u32]) {
        let Factorizer {
            done,
            by_row,
            row_counts,
            column_counts,
            pending,
            singletons,
            ..
        } = self;
        let entries = |column: u32| columns.entries(basis[column as usize] as usize);
        refill(row_counts, basis.len(), 0);
        refill(column_counts, basis.len(), 0);
        for &column in &*pending {
            for (row, _) in entries(column).filter(|&(row, _)| !done.is_done[row]) {
                row_counts[row] += 1;
                column_counts[column as usize] += 1;
            }
        }
        by_row.reset(row_counts.iter().copied());
        for &column in &*pending {
            entries(column)
                .filter(|&(row, _)| !done.is_done[row])
                .for_each(|(row, value)| by_row.push(row, column, value));
        }

        singletons.clear();
        singletons.extend(
            pending
                .iter()
                .filter(|&&column| column_counts[column as usize] == 1),
        );
        while let Some(column) = singletons.pop() {
            let Some((row, pivot)) = entries(column)
                .find(|&(row, value)| !done.is_done[row] && value.abs() > SMALLEST_PIVOT)
            else {
                continue;
            };
            done.u.extend(
                entries(column)
                    .filter(|&(other, _)| other != row)
                    .map(|(other, value)| (column, other as u32, value)),
            );
            done.pivot(row, column as usize, pivot);
            for &other in by_row.line(row).0 {
                column_counts[other as usize] -= 1;
                if column_counts[other as usize] == 1 && done.row_of[other as usize] == NONE {
                    singletons.push(other);
                }
            }
        }

        singletons.extend(
            (0..basis.len() as u32)
                .filter(|&row| !done.is_done[row as usize] && row_counts[row as usize] == 1),
        );
        while let Some(row) = singletons.pop() {
            let (candidates, values) = by_row.line(row as usize);
            let Some((&column, &pivot)) =
                candidates.iter().zip(values).find(|&(&column, value)| {
                    done.row_of[column as usize] == NONE && value.abs() > SMALLEST_PIVOT
                })
            else {
                continue;
            };
            for (other, value) in entries(column).filter(|&(other, _)| other != row as usize) {
                if done.is_done[other] {
                    done.u.push((column, other as u32, value));
                } else {
                    done.l.push((row, other as u32, value / pivot));
                    row_counts[other] -= 1;
                    if row_counts[other] == 1 {
                        singletons.push(other as u32);
                    }
                }
            }
            done.pivot(row as usize, column as usize, pivot);
        }
    }

    fn store(&mut self, lu: &mut Lu, kernel_work: f64) {
        let (done, size) = (&mut self.done, self.singletons.len());
        done.u
            .iter_mut()
            .for_each(|entry| entry.0 = done.row_of[entry.0 as usize]);
        for (entries, columns, rows, spare) in [
            (&done.l, &mut lu.l_columns, &mut lu.l_rows, 0),
            (&done.u, &mut lu.u_columns, &mut lu.u_rows, 2),
        ] {
            refill(&mut self.column_counts, size, 0);
            refill(&mut self.row_counts, size, spare);
            for &(column, row, _) in entries {
                self.column_counts[column as usize] += 1;
                self.row_counts[row as usize] += 1;
            }
            columns.reset(self.column_counts.iter().copied());
            rows.reset(self.row_counts.iter().copied());
            for &(column, row, value) in entries {
                columns.push(column as usize, row, value);
                rows.push(row as usize, column, value);
            }
        }
        for (order, lines) in [
            (&mut lu.l_column_order, &lu.l_columns),
            (&mut lu.l_row_order, &lu.l_rows),
        ] {
            order.clear();
            order.extend(
                done.order
                    .iter()
                    .filter(|&&row| lines.len(row as usize) > 0),
            );
        }
        std::mem::swap(&mut lu.order, &mut done.order);
        std::mem::swap(&mut lu.pivots, &mut done.pivots);
        lu.rank.resize(size, 0);
        (0..)
            .zip(&lu.order)
            .for_each(|(rank, &row)| lu.rank[row as usize] = rank);
        lu.etas.clear();
        lu.eta_rows.clear();
        lu.reach.resize(size);
        lu.factor_work =
            40.0 * size as f64 + 25.0 * (done.l.len() + done.u.len()) as f64 + 3.0 * kernel_work;
        (lu.growth, lu.wasted_work) = (0.0, 0.0);
    }
}
