//! LU factors of a small matrix, stored whole. Zeros are skipped, so a sparse one stays cheap.

use super::real::Real;

/// A pivot is at least this share of the best in its column. There are digits to spare.
const THRESHOLD: f64 = 1e-3;

pub(super) struct Lu {
    rows: usize,
    columns: usize,
    steps: Vec<Step>,
}

/// One pivot, with the multiples of its row that were taken from other rows, and the rest of its row.
struct Step {
    row: usize,
    column: usize,
    pivot: Real,
    multiples: Vec<(usize, Real)>,
    rest: Vec<(usize, Real)>,
}

impl Lu {
    /// Eliminates as far as the rank allows. `entries` are `(row, column, value)`. `proceed` is told
    /// the operations done since it was last asked, and may stop the work.
    pub fn new<Stop>(
        (rows, columns): (usize, usize),
        entries: impl Iterator<Item = (usize, usize, f64)>,
        mut proceed: impl FnMut(usize) -> Result<(), Stop>,
    ) -> Result<Self, Stop> {
        let mut matrix = vec![Real::ZERO; rows * columns];
        let (mut row_counts, mut column_counts) = (vec![0; rows], vec![0; columns]);
        let mut row_sizes = vec![0f64; rows];
        for (row, column, value) in entries {
            matrix[row * columns + column] = value.into();
            row_counts[row] += 1;
            column_counts[column] += 1;
            row_sizes[row] = row_sizes[row].max(value.abs());
        }
        let (mut open_rows, mut open_columns) =
            (Vec::from_iter(0..rows), Vec::from_iter(0..columns));
        let mut steps = Vec::new();
        while let Some(place) =
            (0..open_columns.len()).min_by_key(|&at| column_counts[open_columns[at]])
        {
            let column = open_columns.swap_remove(place);
            let below = open_rows
                .iter()
                .map(|&row| (row, matrix[row * columns + column]));
            let mut multiples: Vec<_> = below.filter(|entry| !entry.1.is_zero()).collect();
            let size = |&(row, value): &(usize, Real)| value.rounded().abs() / row_sizes[row];
            let least = THRESHOLD * multiples.iter().map(size).fold(0.0, f64::max);
            let large = (0..multiples.len()).filter(|&at| size(&multiples[at]) >= least);
            let Some(at) = large.min_by_key(|&at| row_counts[multiples[at].0]) else {
                continue;
            };
            let (row, pivot) = multiples.swap_remove(at);
            open_rows.retain(|&other| other != row);
            let beside = open_columns
                .iter()
                .map(|&other| (other, matrix[row * columns + other]));
            let rest: Vec<_> = beside.filter(|entry| !entry.1.is_zero()).collect();
            rest.iter().for_each(|entry| column_counts[entry.0] -= 1);
            for (other, multiple) in &mut multiples {
                *multiple = *multiple / pivot;
                row_counts[*other] -= 1;
                for &(column, value) in &rest {
                    let entry = &mut matrix[*other * columns + column];
                    let was_zero = entry.is_zero();
                    *entry = *entry - *multiple * value;
                    let change = isize::from(was_zero) - isize::from(entry.is_zero());
                    row_counts[*other] += change;
                    column_counts[column] += change;
                }
            }
            proceed(multiples.len() * rest.len() + (rows + columns) / 4)?;
            steps.push(Step {
                row,
                column,
                pivot,
                multiples,
                rest,
            });
        }
        Ok(Lu {
            rows,
            columns,
            steps,
        })
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    pub fn nonzeros(&self) -> usize {
        let entries = |step: &Step| 1 + step.multiples.len() + step.rest.len();
        self.steps.iter().map(entries).sum()
    }

    /// The `x` with `Bx = right`.
    pub fn solve(&self, mut right: Vec<Real>) -> Vec<Real> {
        for step in &self.steps {
            let value = right[step.row];
            subtract(&mut right, &step.multiples, value);
        }
        let mut x = vec![Real::ZERO; self.columns];
        for step in self.steps.iter().rev() {
            x[step.column] = less_products(right[step.row], &step.rest, &x) / step.pivot;
        }
        x
    }

    /// The `y` with `B'y = right`.
    pub fn solve_transposed(&self, mut right: Vec<Real>) -> Vec<Real> {
        let mut y = vec![Real::ZERO; self.rows];
        for step in &self.steps {
            y[step.row] = right[step.column] / step.pivot;
            subtract(&mut right, &step.rest, y[step.row]);
        }
        for step in self.steps.iter().rev() {
            y[step.row] = less_products(y[step.row], &step.multiples, &y);
        }
        y
    }
}

fn subtract(target: &mut [Real], entries: &[(usize, Real)], multiple: Real) {
    if !multiple.is_zero() {
        for &(place, value) in entries {
            target[place] = target[place] - multiple * value;
        }
    }
}

fn less_products(from: Real, entries: &[(usize, Real)], vector: &[Real]) -> Real {
    let present = entries.iter().filter(|entry| !vector[entry.0].is_zero());
    present.fold(from, |sum, &(place, value)| sum - value * vector[place])
}
