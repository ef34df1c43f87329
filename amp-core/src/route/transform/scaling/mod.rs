//! Scaling by powers of two, which is exact. Solvers' tolerances are absolute, so the objective is
//! always brought to one size, and the rows and columns are if they are badly scaled.

mod factors;

use std::borrow::Cow;
use std::sync::Arc;

use super::{Applied, Transformation};
use crate::problem::{Matrix, exponent, hessian_entries, lower_quartile, power_of_two};
use crate::route::classify::{Algebra, Class};
use crate::route::context::Context;
use crate::solvers::Outcome;
use crate::{Error, Options, Problem, Result};
use factors::Factors;

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    context: Context,
) -> Result<Option<Applied<'a>>> {
    let options = context.options;
    if class.algebra == Algebra::Nonlinear || options.method.is_local() {
        return Ok(None);
    }
    let backends = options.solver.backends()?;
    if !backends
        .iter()
        .any(|backend| backend.abilities(original).wants_scaling)
    {
        return Ok(None);
    }
    // The columns of a cone must share a unit, and the user's own scales are left to the solver.
    let is_free = original.cones.is_empty()
        && original.row_scale.is_empty()
        && original.column_scale.is_empty();
    let factors = is_free.then(|| Factors::of(original)).flatten();
    let mut scaled = factors.as_ref().map_or(Cow::Borrowed(original), |factors| {
        Cow::Owned(scale(original, factors))
    });
    let curvatures = hessian_entries(&scaled).map(|entry| entry.2);
    let ordinary = lower_quartile(scaled.cost.iter().copied().chain(curvatures));
    let objective_unit = ordinary.map_or(1.0, |cost| power_of_two(exponent(cost)));
    if objective_unit != 1.0 {
        let scaled = scaled.to_mut();
        scaled.offset /= objective_unit;
        scaled
            .cost
            .iter_mut()
            .for_each(|cost| *cost /= objective_unit);
        scaled.hessian = scaled
            .hessian()
            .map(|hessian| Arc::new(hessian.map(|q| q / objective_unit)));
    }
    match scaled {
        Cow::Owned(scaled) if is_within_range(&scaled) => Applied::by(Scaling {
            scaled,
            factors,
            objective_unit,
        }),
        _ => Ok(None),
    }
}

fn scale(original: &Problem, Factors { rows, columns }: &Factors) -> Problem {
    let times = |matrix: &Matrix, rows: &[f64]| {
        let mut matrix = matrix.clone();
        for (mut entries, factor) in matrix.outer_iterator_mut().zip(rows) {
            entries
                .iter_mut()
                .for_each(|(column, value)| *value *= factor * columns[column]);
        }
        Arc::new(matrix)
    };
    let mut scaled = original.clone();
    scaled.matrix = times(&original.matrix, rows);
    scaled.hessian = original.hessian().map(|hessian| times(hessian, columns));
    multiply(&mut scaled.cost, columns);
    multiply(&mut scaled.row_lower, rows);
    multiply(&mut scaled.row_upper, rows);
    divide(&mut scaled.column_lower, columns);
    divide(&mut scaled.column_upper, columns);
    (scaled.start.iter_mut()).for_each(|(column, level)| *level /= columns[*column as usize]);
    scaled
}

fn multiply(numbers: &mut [f64], factors: &[f64]) {
    numbers
        .iter_mut()
        .zip(factors)
        .for_each(|(number, factor)| *number *= factor);
}

fn divide(numbers: &mut [f64], factors: &[f64]) {
    numbers
        .iter_mut()
        .zip(factors)
        .for_each(|(number, factor)| *number /= factor);
}

/// Whether scaling has lost no coefficient, and left room for products.
fn is_within_range(problem: &Problem) -> bool {
    let fits = |number: &f64| (1e-150..1e150).contains(&number.abs());
    let curvatures = problem.hessian().map_or(&[][..], |hessian| hessian.data());
    problem.matrix.data().iter().all(fits)
        && (problem
            .cost
            .iter()
            .chain(curvatures)
            .chain([&problem.offset]))
        .all(|number| number.abs() < 1e150)
}

struct Scaling {
    scaled: Problem,
    factors: Option<Factors>,
    /// The user's objective is the scaled one times this.
    objective_unit: f64,
}

impl Transformation for Scaling {
    fn problem(&self) -> &Problem {
        &self.scaled
    }

    fn options<'a>(&self, options: &'a Options) -> Cow<'a, Options> {
        Cow::Owned(options.clone().with_objective_unit(self.objective_unit))
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, _: Context) -> Result<Outcome> {
        let mut outcome = outcome.map_err(|error| match error {
            Error::Solver(text) => {
                Error::Solver(format!("{text}. The figures are those of the scaled model"))
            }
            other => other,
        })?;
        if let Outcome::Solved(answer) = &mut outcome {
            let marginals = (answer.column_marginals.iter_mut()).chain(&mut answer.row_marginals);
            (marginals
                .chain(&mut answer.bound)
                .chain([&mut answer.objective]))
            .for_each(|figure| *figure *= self.objective_unit);
        }
        match (&mut outcome, &self.factors) {
            (Outcome::Solved(answer), Some(Factors { rows, columns })) => {
                multiply(&mut answer.column_levels, columns);
                divide(&mut answer.column_marginals, columns);
                divide(&mut answer.row_levels, rows);
                multiply(&mut answer.row_marginals, rows);
            }
            (Outcome::Infeasible(Some(proof)), Some(factors)) => multiply(proof, &factors.rows),
            (Outcome::Unbounded(ray), Some(factors)) => multiply(ray, &factors.columns),
            _ => {}
        }
        Ok(outcome)
    }
}
