//! The effect of a change in the matrix.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::point::{Point, lost_accuracy};
use crate::analysis::Entry;
use crate::analysis::linear::{clean_sum, matrix_of};
use crate::problem::row_entries;
use crate::solvers::Outcome;
use crate::text::number;
use crate::{Error, Options, Result, Solution};

/// What a change in some matrix coefficients does to the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CoefficientEffect {
    /// The first-order estimate: minus the sum of row marginal, change and column level.
    pub estimate: f64,
    /// The true change, from solving again. Where no optimum is left it is infinite: for the worse
    /// if the model turns infeasible, and for the better if it turns unbounded.
    pub actual: f64,
}

impl Solution {
    /// The change in an LP's objective when amounts are added to matrix coefficients, each given as
    /// `(row, column, amount)`.
    pub fn coefficient_effect(
        &self,
        changes: impl IntoIterator<Item = (impl Into<Entry>, impl Into<Entry>, f64)>,
    ) -> Result<CoefficientEffect> {
        let point = Point::of_optimum(self, "the effect of a coefficient")?;
        let problem = point.problem;
        let (mut changed_rows, mut terms) = (BTreeMap::new(), Vec::new());
        for (row, column, amount) in changes {
            let (row, column) = (row.into().row(problem)?, column.into().column(problem)?);
            if !amount.is_finite() {
                return Err(Error::Invalid(format!(
                    "the change of {} in {} is {amount}: give a finite number",
                    problem.column_names.name(column),
                    problem.row_names.name(row)
                )));
            }
            terms.push(-self.row_marginals()[row] * amount * self.column_levels()[column]);
            let coefficients = (changed_rows.entry(row))
                .or_insert_with(|| BTreeMap::from_iter(row_entries(&problem.matrix, row)));
            *coefficients.entry(column).or_insert(0.0) += amount;
        }
        let rows = (0..problem.rows()).map(|row| match changed_rows.remove(&row) {
            Some(coefficients) => Vec::from_iter(coefficients),
            None => row_entries(&problem.matrix, row).collect(),
        });
        let mut changed = problem.clone();
        changed.matrix = Arc::new(matrix_of(problem.columns(), rows));
        let worst = problem.sense.sign() * f64::INFINITY;
        Ok(CoefficientEffect {
            estimate: clean_sum(terms),
            actual: match point.solve_nearby(&changed, &Options::default())? {
                Outcome::Solved(answer) => clean_sum([answer.objective, -self.objective()]),
                Outcome::Infeasible(_) => worst,
                Outcome::Unbounded(_) => -worst,
                Outcome::Stopped(_) => return Err(lost_accuracy()),
            },
        })
    }
}

impl fmt::Display for CoefficientEffect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (estimate, actual) = (number(self.estimate), number(self.actual));
        write!(
            f,
            "The marginals put the change in the objective at {estimate}; "
        )?;
        if self.actual.is_finite() {
            writeln!(f, "solving again gives {actual}.")
        } else {
            writeln!(f, "solving again finds no optimum.")
        }
    }
}
