//! Gaussian elimination with Markowitz's choice of pivots: the least fill among those large enough.

use super::elimination::{Eliminated, NONE, SMALLEST_PIVOT, refill};
use super::pool::Pool;
use crate::error::Limit;
use crate::solvers::simplex::interrupt::Interrupt;
use crate::solvers::simplex::sparse::Line;

/// The search for a pivot ends after this many rows and columns, once it has a candidate.
const SEARCH_LIMIT: usize = 4;

/// Lines in linked lists by their number of entries.
#[derive(Clone, Debug, Default)]
struct Buckets {
    first: Vec<u32>,
    /// The previous and the next of each line, and its bucket.
    links: Vec<[u32; 3]>,
}

impl Buckets {
    fn reset(&mut self, lines: usize, longest: usize) {
        refill(&mut self.first, longest + 1, NONE);
        self.links.resize(lines, [NONE; 3]);
    }

    fn insert(&mut self, line: usize, count: usize) {
        let next = std::mem::replace(&mut self.first[count], line as u32);
        self.links[line] = [NONE, next, count as u32];
        if let Some(links) = self.links.get_mut(next as usize) {
            links[0] = line as u32;
        }
    }

    fn remove(&mut self, line: usize) {
        let [previous, next, count] = self.links[line];
        *self
            .links
            .get_mut(previous as usize)
            .map_or(&mut self.first[count as usize], |links| &mut links[1]) = next;
        if let Some(links) = self.links.get_mut(next as usize) {
            links[0] = previous;
        }
    }

    fn update(&mut self, line: usize, count: usize) {
        if self.links[line][2] != count as u32 {
            self.remove(line);
            self.insert(line, count);
        }
    }

    fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let listed = |line: u32| (line != NONE).then_some(line as usize);
        std::iter::successors(listed(self.first[count]), move |&line| {
            listed(self.links[line][1])
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    /// The entries not yet eliminated. The rows hold only their pattern.
    columns: Pool,
    rows: Pool,
    largest: Vec<f64>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    /// The pivot column's multiplier in each row, and the last column that was found to have that row.
    multipliers: Vec<f64>,
    met_in: Vec<u32>,
    visits: u32,
    pivot_row: Vec<u32>,
}

impl Kernel {
    /// Eliminates what it can of the `pending` columns, and says roughly how much work that was.
    pub fn eliminate<'a>(
        &mut self,
        done: &mut Eliminated,
        pending: &[u32],
        source: impl Fn(usize) -> Line<'a>,
        threshold: f64,
        mut interrupt: Interrupt<'_>,
    ) -> Result<f64, Limit> {
        if pending.is_empty() {
            return Ok(0.0);
        }
        self.load(done, pending, source);
        let mut work = 0;
        for _ in pending {
            let Some((row, column)) = self.choose(threshold) else {
                break;
            };
            let entries = self.pivot(done, row, column);
            work += 60 + entries;
            interrupt.step(entries)?;
        }
        Ok(work as f64)
    }

    fn load<'a>(
        &mut self,
        done: &mut Eliminated,
        pending: &[u32],
        source: impl Fn(usize) -> Line<'a>,
    ) {
        let size = done.is_done.len();
        self.columns.reset(std::iter::repeat_n(0, size));
        self.rows.reset(
            done.is_done
                .iter()
                .map(|&is_done| if is_done { 0 } else { 8 }),
        );
        self.column_buckets.reset(size, pending.len());
        self.row_buckets.reset(size, pending.len());
        self.largest.resize(size, 0.0);
        refill(&mut self.multipliers, size, 0.0);
        refill(&mut self.met_in, size, 0);
        self.visits = 0;
        for &column in pending {
            let (line, (rows, values)) = (column as usize, source(column as usize));
            self.columns.reserve(line, 2 * rows.len());
            for (&row, &value) in rows.iter().zip(values) {
                if done.is_done[row as usize] {
                    done.u.push((column, row, value));
                } else {
                    self.columns.push(line, row, value);
                    self.rows.push(row as usize, column, 0.0);
                }
            }
            self.largest[line] = self
                .columns
                .line(line)
                .1
                .iter()
                .fold(0.0, |largest, value| value.abs().max(largest));
            self.column_buckets.insert(line, self.columns.len(line));
        }
        (0..size)
            .filter(|&row| !done.is_done[row])
            .for_each(|row| self.row_buckets.insert(row, self.rows.len(row)));
    }

    fn choose(&self, threshold: f64) -> Option<(usize, usize)> {
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        let is_large = |column: usize, value: f64| {
            value.abs() >= (threshold * self.largest[column]).max(SMALLEST_PIVOT)
        };
        for count in 1..self.column_buckets.first.len() {
            for column in self.column_buckets.with_count(count) {
                let (rows, values) = self.columns.line(column);
                for (&row, &value) in rows.iter().zip(values) {
                    let fill = (count - 1) * (self.rows.len(row as usize) - 1);
                    if fill < least_fill && is_large(column, value) {
                        (best, least_fill) = (Some((row as usize, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some()
                    && (searched >= SEARCH_LIMIT || least_fill <= (count - 1) * (count - 1))
                {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for column in self.rows.line(row).0.iter().map(|&column| column as usize) {
                    let (fill, (rows, values)) = (
                        (count - 1) * (self.columns.len(column) - 1),
                        self.columns.line(column),
                    );
                    if fill < least_fill
                        && rows
                            .iter()
                            .position(|&other| other as usize == row)
                            .is_some_and(|at| is_large(column, values[at]))
                    {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= SEARCH_LIMIT || least_fill <= count * (count - 1))
                {
                    return best;
                }
            }
        }
        best
    }

    fn pivot(&mut self, done: &mut Eliminated, row: usize, column: usize) -> usize {
        let pivot = self.columns.remove(column, row as u32);
        self.rows.remove(row, column as u32);
        self.column_buckets.remove(column);
        self.row_buckets.remove(row);
        done.pivot(row, column, pivot);
        let first = done.l.len();
        let (rows, values) = self.columns.line(column);
        for (&other, value) in rows.iter().zip(values) {
            self.multipliers[other as usize] = value / pivot;
            done.l.push((row as u32, other, value / pivot));
            self.rows.remove(other as usize, column as u32);
        }
        let below = &done.l[first..];
        self.pivot_row.clear();
        self.pivot_row.extend_from_slice(self.rows.line(row).0);
        let mut work = 0;
        for &other in &self.pivot_row {
            let line = other as usize;
            let factor = self.columns.remove(line, row as u32);
            done.u.push((other, row as u32, factor));
            self.visits += 1;
            let ((rows, values), mut largest) = (self.columns.line_mut(line), 0f64);
            for (&at, value) in rows.iter().zip(values) {
                *value -= factor * self.multipliers[at as usize];
                self.met_in[at as usize] = self.visits;
                largest = if value.abs() > largest {
                    value.abs()
                } else {
                    largest
                };
            }
            work += rows.len() + below.len();
            for &(_, at, multiplier) in below
                .iter()
                .filter(|&&(_, at, _)| self.met_in[at as usize] != self.visits)
            {
                self.columns.push(line, at, -factor * multiplier);
                self.rows.push(at as usize, other, 0.0);
                largest = largest.max((factor * multiplier).abs());
            }
            self.largest[line] = largest;
            self.column_buckets.update(line, self.columns.len(line));
        }
        for &(_, other, _) in below {
            self.multipliers[other as usize] = 0.0;
            self.row_buckets
                .update(other as usize, self.rows.len(other as usize));
        }
        work
    }
}
