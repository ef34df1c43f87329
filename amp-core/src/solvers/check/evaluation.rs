//! What follows from the levels of the columns and the marginals of the rows.

use super::activity::{Activity, ROUNDING};
use super::{Flaw, Sum, largest, lengths};
use crate::Problem;
use crate::problem::{hessian_entries, lower_quartile, row_entries};
use crate::solvers::Answer;
use crate::solvers::double_double::DoubleDouble;

pub(crate) struct Evaluation {
    /// Without the constant.
    pub objective: Sum,
    offset: f64,
    pub rows: Vec<Activity>,
    /// The marginal of each column.
    pub columns: Vec<Sum>,
    /// The size of the largest entry of the gradient.
    pub steepest: f64,
    /// The size of an ordinary entry of the gradient, whatever penalties stand beside it.
    pub cost_unit: f64,
}

impl Evaluation {
    pub fn new(problem: &Problem, answer: &Answer) -> Result<Self, Flaw> {
        let (x, y) = (&answer.column_levels[..], &answer.row_marginals[..]);
        lengths("levels", x, problem.columns())?;
        lengths("row marginals", y, problem.rows())?;
        let mut objective = Sum::default();
        let linear = problem.cost.iter().zip(x).map(|(&cost, &level)| {
            objective.add(cost, level);
            Sum::from(cost)
        });
        let mut columns: Vec<Sum> = linear.collect();
        for (i, j, value) in hessian_entries(problem) {
            columns[i].add(value, x[j]);
            if i != j {
                columns[j].add(value, x[i]);
            }
            let slope = DoubleDouble::product(if i == j { 0.5 * value } else { value }, x[i]);
            objective.add(slope.high, x[j]);
            objective.add(slope.low, x[j]);
        }
        let steepest = largest(columns.iter().map(|gradient| gradient.size));
        let curvatures = hessian_entries(problem).map(|entry| entry.2);
        let cost_unit = lower_quartile(problem.cost.iter().copied().chain(curvatures));
        for (row, &marginal) in y.iter().enumerate().filter(|(_, y)| **y != 0.0) {
            for (column, value) in row_entries(&problem.matrix, row) {
                columns[column].add(-value, marginal);
            }
        }
        let rows = (0..problem.rows()).map(|row| Activity::new(problem, row, x));
        let rows: Vec<_> = rows.collect();
        let sums = columns.iter().chain([&objective]).map(Sum::value);
        if !(sums.chain(rows.iter().map(|row| row.level.high))).all(f64::is_finite) {
            return Err("its figures overflow".into());
        }
        Ok(Evaluation {
            objective,
            offset: problem.offset,
            rows,
            columns,
            steepest,
            cost_unit: cost_unit.unwrap_or(1.0),
        })
    }

    /// Puts the true figures in the answer. Its own stay where they differ only by rounding, as the
    /// solver knows which are exactly zero or exactly at a bound.
    pub fn correct(&self, answer: &mut Answer) {
        let replace = |figure: &mut f64, truth: f64, rounding: f64| {
            // Adding zero turns -0 into 0.
            *figure = if (*figure - truth).abs() <= rounding {
                *figure
            } else {
                truth
            } + 0.0;
        };
        answer.objective = (self.objective.total + self.offset.into()).high + 0.0;
        answer.row_levels.resize(self.rows.len(), 0.0);
        for (level, row) in answer.row_levels.iter_mut().zip(&self.rows) {
            let rounding = 8.0 * row.rounding(*level) + ROUNDING * row.unit;
            replace(
                level,
                row.level.high,
                rounding.min(row.allowance(*level, 1e-9)),
            );
        }
        answer.column_marginals.resize(self.columns.len(), 0.0);
        for (marginal, sum) in answer.column_marginals.iter_mut().zip(&self.columns) {
            replace(marginal, sum.value(), 1e-12 * sum.size.max(self.cost_unit));
        }
        for figure in (answer.column_levels.iter_mut()).chain(&mut answer.row_marginals) {
            *figure += 0.0;
        }
    }
}
