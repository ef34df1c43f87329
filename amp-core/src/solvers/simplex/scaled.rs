//! The LP as the iterations see it: `[A -I] x = 0` within bounds, scaled by powers of two.

use super::interrupt::Interrupt;
use super::sparse::Lines;
use crate::error::Limit;
use crate::problem::Matrix;

/// The first variables are the columns. After them, each row has one for its level.
#[derive(Clone, Debug)]
pub(super) struct ScaledLp {
    /// `A` by row, and `[A -I]` by column.
    pub rows: Lines,
    pub columns: Lines,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// A variable's true value is its scaled one times this.
    pub scale: Vec<f64>,
    /// The scaled objective is the true one times this.
    pub cost_scale: f64,
}

pub(super) fn power_of_two(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7FF << 52;
    f64::from_bits((value.clamp(1e-30, 1e30) * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

/// The factor that centres some magnitudes on 1.
pub(super) fn centring(magnitudes: impl Iterator<Item = f64>) -> f64 {
    let (least, most) = magnitudes.fold((f64::INFINITY, 0f64), |(least, most), size| {
        (least.min(size), most.max(size))
    });
    if most > 0.0 {
        1.0 / (least.sqrt() * most.sqrt())
    } else {
        1.0
    }
}

impl ScaledLp {
    /// `given` are the scales that the user chose, by variable.
    pub fn new(
        matrix: &Matrix,
        cost: &[f64],
        columns: (&[f64], &[f64]),
        rows: (&[f64], &[f64]),
        given: &[(u32, f64)],
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Limit> {
        let count = matrix.cols();
        let mut by_row = Lines {
            starts: matrix.proper_indptr().into_owned(),
            places: matrix.indices().to_vec(),
            values: matrix.data().to_vec(),
        };
        let scale = scales(&by_row, count, given, interrupt)?;
        for row in 0..by_row.len() {
            by_row.range(row).for_each(|at| {
                by_row.values[at] *= scale[by_row.places[at] as usize] / scale[count + row]
            });
        }
        // Tolerances are absolute, so small costs are brought up to where those can tell them apart.
        let dearest = cost
            .iter()
            .zip(&scale)
            .fold(0f64, |dearest, (cost, scale)| {
                dearest.max((cost * scale).abs())
            });
        let cost_scale = if dearest > 0.0 {
            power_of_two(dearest.clamp(1.0, 1e7) / dearest)
        } else {
            1.0
        };
        let scaled = |columns: &[f64], rows: &[f64]| {
            columns
                .iter()
                .chain(rows)
                .zip(&scale)
                .map(|(bound, scale)| bound / scale)
                .collect()
        };
        let cost = cost
            .iter()
            .zip(&scale)
            .map(|(cost, scale)| cost * scale * cost_scale)
            .chain(std::iter::repeat_n(0.0, by_row.len()))
            .collect();
        let (lower, upper) = (scaled(columns.0, rows.0), scaled(columns.1, rows.1));
        interrupt.check()?;
        let columns = by_column(&by_row, count);
        interrupt.check()?;
        Ok(ScaledLp {
            columns,
            rows: by_row,
            cost,
            lower,
            upper,
            scale,
            cost_scale,
        })
    }

    pub fn column_count(&self) -> usize {
        self.cost.len() - self.rows.len()
    }

    /// To be called after the rows have changed.
    pub fn transpose(&mut self) {
        self.columns = by_column(&self.rows, self.column_count());
    }
}

fn by_column(rows: &Lines, count: usize) -> Lines {
    let mut columns = rows.transposed(count);
    for row in 0..rows.len() as u32 {
        columns.push(row, -1.0);
        columns.end_line();
    }
    columns
}

/// A few rounds of geometric means, then each row's largest entry is brought to 1.
fn scales(
    rows: &Lines,
    count: usize,
    given: &[(u32, f64)],
    mut interrupt: Interrupt<'_>,
) -> Result<Vec<f64>, Limit> {
    const ROUNDS: usize = 4;
    let mut scale = vec![1.0; count + rows.len()];
    if given.is_empty()
        && rows
            .values
            .iter()
            .all(|value| (0.2..=5.0).contains(&value.abs()))
    {
        return Ok(scale);
    }
    let (column_scale, row_scale) = scale.split_at_mut(count);
    let mut extremes = vec![[0.0; 2]; count];
    for _ in 0..ROUNDS {
        extremes.fill([f64::INFINITY, 0.0]);
        for row in 0..rows.len() {
            interrupt.step(rows.range(row).len())?;
            let factor = centring(
                rows.entries(row)
                    .map(|(column, value)| value.abs() * column_scale[column]),
            );
            for (column, value) in rows.entries(row) {
                let ([least, most], size) = (extremes[column], value.abs() * factor);
                extremes[column] = [least.min(size), most.max(size)];
            }
        }
        for (scale, extremes) in column_scale
            .iter_mut()
            .zip(&extremes)
            .filter(|(_, [_, most])| *most > 0.0)
        {
            *scale = power_of_two(centring(extremes.iter().copied()).clamp(1e-9, 1e9));
        }
    }
    let (given_columns, given_rows) =
        given.split_at(given.partition_point(|&(variable, _)| (variable as usize) < count));
    given_columns
        .iter()
        .for_each(|&(column, scale)| column_scale[column as usize] = power_of_two(scale));
    for (row, scale) in row_scale.iter_mut().enumerate() {
        let largest = rows.entries(row).fold(0f64, |largest, (column, value)| {
            largest.max(value.abs() * column_scale[column])
        });
        *scale = if largest > 0.0 {
            power_of_two(largest)
        } else {
            1.0
        };
    }
    given_rows
        .iter()
        .for_each(|&(row, given)| scale[row as usize] = power_of_two(given));
    Ok(scale)
}
