//! Several right-hand sides, or several costs, moving together.

use std::collections::BTreeMap;

use crate::analysis::Entry;
use crate::{Error, Problem, Result};

/// A joint move of right-hand sides or of objective coefficients: what each gains per step.
#[derive(Clone, Debug, PartialEq)]
pub struct Direction {
    moved: Moved,
    rates: Vec<(Entry, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moved {
    Rhs,
    Costs,
}

impl Direction {
    /// Moves the right-hand sides of these rows.
    pub fn rhs(rates: impl IntoIterator<Item = (impl Into<Entry>, f64)>) -> Self {
        Direction::new(Moved::Rhs, rates)
    }

    /// Moves the objective coefficients of these columns.
    pub fn costs(rates: impl IntoIterator<Item = (impl Into<Entry>, f64)>) -> Self {
        Direction::new(Moved::Costs, rates)
    }

    fn new(moved: Moved, rates: impl IntoIterator<Item = (impl Into<Entry>, f64)>) -> Self {
        let rates = rates.into_iter().map(|(entry, rate)| (entry.into(), rate));
        Direction {
            moved,
            rates: rates.collect(),
        }
    }

    /// What moves, and the rate of each variable. Repeats are added up.
    pub(super) fn resolve(&self, problem: &Problem) -> Result<(Moved, Vec<(usize, f64)>)> {
        let mut rates = BTreeMap::new();
        for (entry, rate) in &self.rates {
            let variable = match self.moved {
                Moved::Rhs => problem.columns() + entry.row(problem)?,
                Moved::Costs => entry.column(problem)?,
            };
            if !rate.is_finite() {
                return Err(Error::Invalid(format!(
                    "the rate of {} in a direction is {rate}: give a finite number",
                    problem.variable_name(variable)
                )));
            }
            *rates.entry(variable).or_insert(0.0) += rate;
        }
        Ok((self.moved, rates.into_iter().collect()))
    }
}
