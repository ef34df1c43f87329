//! Values and exact derivatives of a problem at a point.
//!
//! `lowering` turns the terms into flat sums, `flat` runs the generated kernels over them, and
//! `chain` applies the chain rule where sums nest.

mod chain;
mod flat;
mod lanes;
mod lowering;
mod operations;
mod pattern;

use chain::Chain;
use flat::Flat;
use lowering::Sums;

use super::terms::{hessian_terms, require_smooth};
use crate::problem::expression::Expressions;
use crate::{Error, Problem, Result};

/// Evaluates the objective and the rows of a problem, and their first and second derivatives.
///
/// The derivatives are exact, and no evaluation allocates. Where a function or its derivative is
/// undefined, the result is NaN or infinite. The objective is as the model has it, in either sense.
/// A slice of another length than a method describes is an [`Error::Invalid`].
#[derive(Clone, Debug)]
pub struct Evaluator {
    columns: usize,
    row_count: usize,
    objective: Functions,
    rows: Functions,
    jacobian_pattern: Vec<(u32, u32)>,
    hessian_pattern: Option<Vec<(u32, u32)>>,
    /// How many of the Hessian's entries, the first, are the objective's.
    objective_seconds: usize,
}

/// The objective, or all rows.
#[derive(Clone, Debug)]
struct Functions {
    flat: Flat,
    chain: Option<Chain>,
}

impl Problem {
    /// Prepares to evaluate the problem and its derivatives.
    ///
    /// # Errors
    ///
    /// If a term has no derivative.
    pub fn evaluator(&self) -> Result<Evaluator> {
        require_smooth(self)?;
        let none = Expressions::default();
        let arena = self.expressions.as_deref().unwrap_or(&none);

        let mut objective = Sums::new(arena, self.columns(), vec![self.offset]);
        // The entries of zero make the gradient dense.
        objective.entries.extend(
            (0..)
                .zip(self.cost())
                .map(|(column, &cost)| (0, column, cost)),
        );
        objective.add_terms(0, arena.objective());
        objective.add_terms(0, &hessian_terms(self));

        let mut rows = Sums::new(arena, self.columns(), vec![0.0; self.rows()]);
        rows.entries.extend(
            self.matrix
                .iter()
                .map(|(&a, (row, column))| (row, column, a)),
        );
        for (row, terms) in arena.rows() {
            rows.add_terms(row as u32, terms);
        }
        let rows = Functions::new(rows);
        let pattern = rows
            .chain
            .as_ref()
            .map_or(&rows.flat.pattern, |chain| &chain.support);
        Ok(Evaluator {
            columns: self.columns(),
            row_count: self.rows(),
            objective: Functions::new(objective),
            jacobian_pattern: pattern.pairs(self.rows()).collect(),
            rows,
            hessian_pattern: None,
            objective_seconds: 0,
        })
    }
}

impl Evaluator {
    /// The objective at `x`, which holds a level for each column.
    pub fn objective(&mut self, x: &[f64]) -> Result<f64> {
        require_length("x", x, self.columns)?;
        let mut value = [0.0];
        self.objective.values(x, &mut value);
        Ok(value[0])
    }

    /// Writes the derivative of the objective by each column.
    pub fn gradient(&mut self, x: &[f64], gradient: &mut [f64]) -> Result<()> {
        require_length("x", x, self.columns)?;
        require_length("gradient", gradient, self.columns)?;
        self.objective.jacobian(x, gradient);
        Ok(())
    }

    /// Writes the level of each row.
    pub fn row_levels(&mut self, x: &[f64], levels: &mut [f64]) -> Result<()> {
        require_length("x", x, self.columns)?;
        require_length("levels", levels, self.row_count)?;
        self.rows.values(x, levels);
        Ok(())
    }

    /// The `(row, column)` of each derivative of the rows that is not always zero, ascending.
    pub fn jacobian_pattern(&self) -> &[(u32, u32)] {
        &self.jacobian_pattern
    }

    /// Writes a derivative for each entry of [`Evaluator::jacobian_pattern`].
    pub fn jacobian(&mut self, x: &[f64], jacobian: &mut [f64]) -> Result<()> {
        require_length("x", x, self.columns)?;
        require_length("jacobian", jacobian, self.jacobian_pattern.len())?;
        self.rows.jacobian(x, jacobian);
        Ok(())
    }

    /// The columns `(i, j)`, with `j <= i`, of each second derivative that is not always zero.
    /// A pair that both the objective and the rows have comes twice, and its numbers add up.
    /// The first call works the pattern out.
    pub fn hessian_pattern(&mut self) -> &[(u32, u32)] {
        self.hessian_pattern.get_or_insert_with(|| {
            let mut pattern = self.objective.lay_out_hessian();
            self.objective_seconds = pattern.len();
            pattern.extend(self.rows.lay_out_hessian());
            pattern
        })
    }

    /// Writes a second derivative for each entry of [`Evaluator::hessian_pattern`]: that of
    /// `objective_weight` times the objective plus each row times its weight.
    pub fn hessian(
        &mut self,
        x: &[f64],
        objective_weight: f64,
        row_weights: &[f64],
        hessian: &mut [f64],
    ) -> Result<()> {
        require_length("x", x, self.columns)?;
        require_length("hessian", hessian, self.hessian_pattern().len())?;
        require_length("row_weights", row_weights, self.row_count)?;
        let (objective, rows) = hessian.split_at_mut(self.objective_seconds);
        self.objective.hessian(x, &[objective_weight], objective);
        self.rows.hessian(x, row_weights, rows);
        Ok(())
    }
}

fn require_length(name: &str, numbers: &[f64], wanted: usize) -> Result<()> {
    if numbers.len() == wanted {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the length of `{name}` is {}: make it {wanted}",
        numbers.len()
    )))
}

impl Functions {
    fn new(sums: Sums) -> Self {
        let (columns, results, count) = (sums.columns, sums.results, sums.constants.len());
        let flat = Flat::new(sums);
        let chain = (count > results).then(|| Chain::new(&flat, columns, results, count));
        Functions { flat, chain }
    }

    fn lay_out_hessian(&mut self) -> Vec<(u32, u32)> {
        let pairs = self.flat.lay_out_hessian();
        match &mut self.chain {
            Some(chain) => chain.lay_out_hessian(pairs),
            None => pairs,
        }
    }

    fn values(&mut self, x: &[f64], values: &mut [f64]) {
        match &mut self.chain {
            Some(chain) => values.copy_from_slice(chain.values(&mut self.flat, x)),
            None => self.flat.values(x, values),
        }
    }

    fn jacobian(&mut self, x: &[f64], jacobian: &mut [f64]) {
        match &mut self.chain {
            Some(chain) => {
                jacobian.copy_from_slice(&chain.jacobian(&mut self.flat, x)[..jacobian.len()])
            }
            None => self.flat.jacobian(x, jacobian),
        }
    }

    fn hessian(&mut self, x: &[f64], weights: &[f64], hessian: &mut [f64]) {
        match &mut self.chain {
            Some(chain) => chain.hessian(&mut self.flat, x, weights, hessian),
            None => self.flat.hessian(x, weights, hessian),
        }
    }
}
