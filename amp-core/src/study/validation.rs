//! The validation experiments of McCarl and Spreen, section 18.4.2.

use std::sync::Arc;

use sprs::TriMatI;

use super::Fit;
use super::lookup::Pick;
use crate::data::{Dimensions, Table, entry_name};
use crate::problem::Names;
use crate::{Error, Instance, Model, Options, Problem, Result, Sense, Solution};

/// What was seen in the real world, by the names of the model's entries, such as `grow(corn)`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Observed {
    levels: Vec<(String, f64)>,
    marginals: Vec<(String, f64)>,
    prices: Vec<(String, f64)>,
    tolerance: f64,
}

impl Observed {
    /// The level of a variable or a row, or the value of a report.
    pub fn level(mut self, entry: impl Into<String>, value: f64) -> Self {
        self.levels.push((entry.into(), value));
        self
    }

    /// The levels of a symbol, from a table over the same sets.
    pub fn levels<D: Dimensions>(mut self, symbol: &str, table: &Table<D>) -> Self {
        self.levels.extend(
            table
                .raw
                .iter()
                .map(|(key, value)| (entry_name(symbol, &table.raw.space.labels(key)), value)),
        );
        self
    }

    /// The shadow price of a row, such as the rent of land.
    pub fn marginal(mut self, row: impl Into<String>, value: f64) -> Self {
        self.marginals.push((row.into(), value));
        self
    }

    /// The market price of a variable, signed as its coefficient in the objective would be.
    pub fn price(mut self, variable: impl Into<String>, value: f64) -> Self {
        self.prices.push((variable.into(), value));
        self
    }

    /// By what share of itself an observation may be off in the feasibility experiments. The default is 0.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Observed { tolerance, ..self }
    }

    /// The primal feasibility experiment: solves with the observed levels of variables and rows held.
    /// If the model cannot produce them, the error names the rows and bounds in conflict.
    pub fn primal_feasibility<M: Model>(&self, instance: &Instance<M>) -> Result<M::Solution> {
        self.primal_feasibility_with(instance, &Options::default())
    }

    /// [`Self::primal_feasibility`] with options.
    pub fn primal_feasibility_with<M: Model>(
        &self,
        instance: &Instance<M>,
        options: &Options,
    ) -> Result<M::Solution> {
        let mut problem = Problem::clone(instance);
        for (name, value) in self.checked(&self.levels)? {
            let (lower, upper) = match (
                problem.column_names.find(name),
                problem.row_names.find(name),
            ) {
                (Some(column), _) => (
                    &mut problem.column_lower[column],
                    &mut problem.column_upper[column],
                ),
                (_, Some(row)) => (&mut problem.row_lower[row], &mut problem.row_upper[row]),
                _ => return Err(unknown(name, "variable or row")),
            };
            (*lower, *upper) = self.within(*value, (*lower, *upper));
        }
        instance.typed(problem.solve_with(options)?)
    }

    /// The dual feasibility experiment: seeks prices for the other rows that, with the observed
    /// marginals, make the observed levels optimal. It gives each row's name and price. If there are
    /// none, the error names the variables and rows whose conditions conflict.
    pub fn dual_feasibility(&self, problem: &Problem) -> Result<Vec<(String, f64)>> {
        self.dual_feasibility_with(problem, &Options::default())
    }

    /// [`Self::dual_feasibility`] with options.
    pub fn dual_feasibility_with(
        &self,
        problem: &Problem,
        options: &Options,
    ) -> Result<Vec<(String, f64)>> {
        if problem.expressions.is_some()
            || !problem.integers.is_empty()
            || !problem.cones.is_empty()
        {
            return Err(Error::Unsupported("dual feasibility is tested on LPs and QPs. For another model, use the Kuhn-Tucker report of the primal feasibility experiment's solution".into()));
        }
        let (mut columns, mut rows) = (vec![None; problem.columns()], vec![None; problem.rows()]);
        for (name, value) in self.checked(&self.levels)? {
            match (
                problem.column_names.find(name),
                problem.row_names.find(name),
            ) {
                (Some(column), _) => columns[column] = Some(*value),
                (_, Some(row)) => rows[row] = Some(*value),
                _ => return Err(unknown(name, "variable or row")),
            }
        }
        let gradient = gradient(problem, &columns)?;
        // The unknowns are the rows' prices, and each variable gives one condition on them.
        let mut dual = Problem::new(Sense::Minimize, problem.matrix().transpose_view().to_csr());
        (dual.row_names, dual.column_names) =
            (problem.column_names.clone(), problem.row_names.clone());
        for (column, gradient) in gradient.into_iter().enumerate() {
            let (low, high) = self.marginal_range(
                problem.sense,
                columns[column].map(|level| (level, level.abs())),
                problem.column_lower[column],
                problem.column_upper[column],
            );
            let slack = self.tolerance * gradient.abs();
            (dual.row_lower[column], dual.row_upper[column]) =
                (gradient - high - slack, gradient - low + slack);
        }
        for (row, terms) in problem.matrix().outer_iterator().enumerate() {
            // Each observed term may be off, so a row whose terms cancel is as uncertain as they are large.
            let from_terms = terms
                .iter()
                .try_fold((0.0, 0.0), |(level, size), (column, value)| {
                    let term: f64 = value * columns[column]?;
                    Some((level + term, size + term.abs()))
                });
            let level = rows[row].map(|level| (level, level.abs())).or(from_terms);
            (dual.column_lower[row], dual.column_upper[row]) = self.marginal_range(
                problem.sense,
                level,
                problem.row_lower[row],
                problem.row_upper[row],
            );
        }
        for (row, value) in self.positions(&self.marginals, &problem.row_names, "row")? {
            (dual.column_lower[row], dual.column_upper[row]) =
                self.within(value, (dual.column_lower[row], dual.column_upper[row]));
        }
        Ok(dual
            .solve_with(options)?
            .column_levels()
            .iter()
            .enumerate()
            .map(|(row, &price)| (problem.row_names.name(row), price))
            .collect())
    }

    /// The quantity experiment: holds each variable that has a price at its observed level, takes it
    /// out of the objective, and compares the price with the value that the model imputes.
    pub fn quantity_experiment<M: Model>(&self, instance: &Instance<M>) -> Result<Fit> {
        self.quantity_experiment_with(instance, &Options::default())
    }

    /// [`Self::quantity_experiment`] with options.
    pub fn quantity_experiment_with<M: Model>(
        &self,
        instance: &Instance<M>,
        options: &Options,
    ) -> Result<Fit> {
        let (mut problem, priced) = self.without_priced(instance)?;
        for &(column, _) in &priced {
            let level = self
                .levels
                .iter()
                .find(|(name, _)| problem.column_names.find(name) == Some(column));
            let (_, level) = level.ok_or_else(|| {
                Error::Invalid(format!(
                    "{} has an observed price but no level, and the quantity experiment needs both",
                    problem.column_names.name(column)
                ))
            })?;
            (problem.column_lower[column], problem.column_upper[column]) = (*level, *level);
        }
        let solution = problem.solve_with(options)?;
        Ok(priced
            .into_iter()
            .map(|(column, price)| {
                (
                    problem.column_names.name(column),
                    price,
                    0.0 - solution.column_marginals()[column],
                )
            })
            .collect())
    }

    /// The price experiment: makes each observed price the variable's whole objective coefficient, and
    /// compares the solution with the observed levels and marginals.
    pub fn price_experiment<M: Model>(&self, instance: &Instance<M>) -> Result<Fit> {
        self.price_experiment_with(instance, &Options::default())
    }

    /// [`Self::price_experiment`] with options.
    pub fn price_experiment_with<M: Model>(
        &self,
        instance: &Instance<M>,
        options: &Options,
    ) -> Result<Fit> {
        let (mut problem, priced) = self.without_priced(instance)?;
        priced
            .into_iter()
            .for_each(|(column, price)| problem.cost[column] = price);
        self.prediction(&*instance.typed(problem.solve_with(options)?)?)
    }

    /// The prediction experiment: compares a solution with the observed levels and marginals.
    pub fn prediction(&self, solution: &Solution) -> Result<Fit> {
        let problem = solution.problem();
        let level = |name: &str| {
            let column = problem
                .column_names
                .find(name)
                .map(|column| solution.column_levels()[column]);
            let report = || {
                Some(Pick::new(name).entries(solution))
                    .filter(|entries| entries.len() == 1)
                    .map(|entries| entries[0].1)
            };
            column
                .or_else(|| Some(solution.row_levels()[problem.row_names.find(name)?]))
                .or_else(report)
                .ok_or_else(|| unknown(name, "variable, row or report"))
        };
        let levels = self
            .checked(&self.levels)?
            .iter()
            .map(|(name, observed)| Ok((name.clone(), *observed, level(name)?)));
        let marginals = self
            .positions(&self.marginals, &problem.row_names, "row")?
            .into_iter();
        levels
            .chain(marginals.map(|(row, observed)| {
                Ok((
                    format!("price of {}", problem.row_names.name(row)),
                    observed,
                    solution.row_marginals()[row],
                ))
            }))
            .collect()
    }

    fn checked<'a>(&self, observations: &'a [(String, f64)]) -> Result<&'a [(String, f64)]> {
        match observations.iter().find(|(_, value)| !value.is_finite()) {
            _ if !(0.0..=1.0).contains(&self.tolerance) => Err(Error::Invalid(format!(
                "the tolerance is {}, but must be a share from 0 to 1",
                self.tolerance
            ))),
            Some((name, value)) => Err(Error::Invalid(format!(
                "the observation of {name} is {value}, but must be finite"
            ))),
            None => Ok(observations),
        }
    }

    fn positions(
        &self,
        observations: &[(String, f64)],
        names: &Names,
        kind: &str,
    ) -> Result<Vec<(usize, f64)>> {
        self.checked(observations)?
            .iter()
            .map(|(name, value)| Ok((names.find(name).ok_or_else(|| unknown(name, kind))?, *value)))
            .collect()
    }

    /// The bounds, narrowed to an observation. They cross if it lies outside them.
    fn within(&self, value: f64, (lower, upper): (f64, f64)) -> (f64, f64) {
        let slack = self.tolerance * value.abs();
        (lower.max(value - slack), upper.min(value + slack))
    }

    /// The marginals that complementary slackness allows: a side counts only if the level may be on it.
    /// A level comes with the size of what it was observed from.
    fn marginal_range(
        &self,
        sense: Sense,
        level: Option<(f64, f64)>,
        lower: f64,
        upper: f64,
    ) -> (f64, f64) {
        let reach = |bound: f64, sign: f64| {
            let binds = bound.is_finite()
                && level.is_none_or(|(level, size)| {
                    sign * (bound - level)
                        <= self.tolerance.max(1e-9) * bound.abs().max(size) + 1e-9
                });
            if binds { f64::INFINITY } else { 0.0 }
        };
        let (at_lower, at_upper) = (reach(lower, -1.0), reach(upper, 1.0));
        if sense == Sense::Minimize {
            (-at_upper, at_lower)
        } else {
            (-at_lower, at_upper)
        }
    }

    /// The problem without the objective terms of the variables that have a price, and those prices.
    fn without_priced(&self, instance: &Problem) -> Result<(Problem, Vec<(usize, f64)>)> {
        self.checked(&self.levels)?;
        let (mut problem, priced) = (
            instance.clone(),
            self.positions(&self.prices, &instance.column_names, "variable")?,
        );
        if priced.is_empty() {
            return Err(Error::Invalid(
                "this experiment needs the observed `price` of at least one variable".into(),
            ));
        }
        let mut is_priced = vec![false; problem.columns()];
        for &(column, _) in &priced {
            (is_priced[column], problem.cost[column]) = (true, 0.0);
        }
        if let Some(hessian) = problem.hessian.take() {
            let mut kept = TriMatI::new(hessian.shape());
            for (&value, (row, column)) in hessian.iter().filter(|(_, (row, column))| {
                !is_priced[*row as usize] && !is_priced[*column as usize]
            }) {
                kept.add_triplet(row as usize, column as usize, value);
            }
            problem.hessian = (kept.nnz() > 0).then(|| Arc::new(kept.to_csr()));
        }
        if let Some(expressions) = problem.expressions.take() {
            let mut expressions = Arc::unwrap_or_clone(expressions);
            let mut terms = expressions.set_objective(Vec::new());
            terms.retain(|term| {
                let mut touches = false;
                expressions.for_each_column(term.node, &mut |column| {
                    touches |= is_priced[column as usize]
                });
                !touches
            });
            expressions.set_objective(terms);
            problem.expressions = (!expressions.is_empty()).then(|| expressions.into());
        }
        Ok((problem, priced))
    }
}

fn unknown(name: &str, kind: &str) -> Error {
    Error::Invalid(format!(
        "{name} was observed, but the model has no such {kind}. Write an entry as `ship(chicago, miami)`"
    ))
}

/// The objective's slope in each column at the observed levels.
fn gradient(problem: &Problem, levels: &[Option<f64>]) -> Result<Vec<f64>> {
    let mut gradient = problem.cost().to_vec();
    let level = |column: usize| {
        levels[column].ok_or_else(|| {
            Error::Invalid(format!(
                "{} is in a quadratic term, so dual feasibility needs its observed level",
                problem.column_names.name(column)
            ))
        })
    };
    for (&value, (row, column)) in problem.hessian().into_iter().flatten() {
        let (row, column) = (row as usize, column as usize);
        gradient[row] += value * level(column)?;
        if row != column {
            gradient[column] += value * level(row)?;
        }
    }
    Ok(gradient)
}

/// The change experiment: compares the change between two solutions with that between what was observed.
pub fn change(before: (&Solution, &Observed), after: (&Solution, &Observed)) -> Result<Fit> {
    tracking([before, after])
}

/// The tracking experiment: compares each change from one period to the next. Every period must
/// observe the same entries.
pub fn tracking<'a>(
    periods: impl IntoIterator<Item = (&'a Solution, &'a Observed)>,
) -> Result<Fit> {
    let fits = periods
        .into_iter()
        .map(|(solution, observed)| observed.prediction(solution))
        .collect::<Result<Vec<Fit>>>()?;
    let mut changes = Vec::new();
    for (period, pair) in (2..).zip(fits.windows(2)) {
        let before: std::collections::HashMap<_, _> = pair[0]
            .pairs()
            .map(|(name, observed, modelled)| (name, (observed, modelled)))
            .collect();
        for (name, observed, modelled) in pair[1].pairs() {
            let (was_observed, was_modelled) = before.get(name).ok_or_else(|| {
                Error::Invalid(format!(
                    "{name} is observed in period {period}, but not in the one before"
                ))
            })?;
            let name = if fits.len() > 2 {
                format!("{name} into period {period}")
            } else {
                name.to_owned()
            };
            changes.push((name, observed - was_observed, modelled - was_modelled));
        }
    }
    Ok(changes.into_iter().collect())
}
