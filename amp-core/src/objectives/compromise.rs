//! A solution, seen from each of the objectives.

use std::fmt;
use std::ops::Deref;

use super::{Objective, Objectives};
use crate::route;
use crate::solvers::{BasisStatus, Outcome};
use crate::text::TextTable;
use crate::{Error, Model, Options, Problem, Result, Solution};

/// A solution of a model with several objectives. It dereferences to the model's own solution.
#[derive(Clone)]
pub struct Compromise<M: Model> {
    solution: M::Solution,
    objectives: Objectives<M>,
}

impl<M: Model> Objectives<M> {
    pub(super) fn compromise(&self, solution: Solution) -> Result<Compromise<M>> {
        Ok(Compromise {
            solution: self.instance.typed(solution)?,
            objectives: self.clone(),
        })
    }
}

impl<M: Model> Compromise<M> {
    /// The value of any declared objective at this solution.
    pub fn value(&self, objective: impl Objective<Model = M>) -> f64 {
        let stated = &self.objectives.stated;
        stated.value(stated.declared(objective.symbol()), &self.solution)
    }

    /// The same solution with the marginals of one linear objective: how much it changes as each
    /// right-hand side or variable moves, while the compromise keeps its basis.
    pub fn shadow_prices(&self, objective: impl Objective<Model = M>) -> Result<M::Solution> {
        let declared = self.objectives.stated.declared(objective.symbol());
        let (solution, name): (&Solution, _) = (&self.solution, declared.name);
        let (Some(basis), []) = (solution.basis(), &declared.sum.terms[..]) else {
            return Err(Error::Unsupported(format!(
                "the shadow prices of {name} need a linear objective and a simplex basis. Solve again with a right-hand side moved, and compare"
            )));
        };
        // With all else fixed the basic variables have one solution, whose duals are c_B B^-1.
        let (problem, levels) = (solution.problem(), solution.column_levels());
        let pin = |(status, level): (&BasisStatus, f64)| {
            if *status == BasisStatus::Basic {
                (f64::NEG_INFINITY, f64::INFINITY)
            } else {
                (level, level)
            }
        };
        let activities = problem
            .matrix
            .outer_iterator()
            .map(|row| row.iter().map(|(column, a)| a * levels[column]).sum());
        let (row_lower, row_upper): (Vec<_>, Vec<_>) =
            basis.rows.iter().zip(activities).map(pin).unzip();
        let (column_lower, column_upper): (Vec<_>, Vec<_>) = basis
            .columns
            .iter()
            .zip(levels.iter().copied())
            .map(pin)
            .unzip();
        let pinned = Problem {
            row_lower: row_lower.into(),
            row_upper: row_upper.into(),
            column_lower: column_lower.into(),
            column_upper: column_upper.into(),
            integers: Vec::new(),
            ..declared.sum.as_objective_of(problem, declared.sense)
        };
        let Outcome::Solved(prices) = route::solve(&pinned, &Options::default())? else {
            return Err(Error::Solver(format!(
                "the basis is too ill-conditioned to give the shadow prices of {name}"
            )));
        };
        let mut answer = solution.answer.clone();
        (
            answer.objective,
            answer.row_marginals,
            answer.column_marginals,
        ) = (
            self.value(objective),
            prices.row_marginals,
            prices.column_marginals,
        );
        (answer.basis, answer.bound) = (None, None);
        let priced = Problem {
            objective_name: name.into(),
            ..declared.sum.as_objective_of(problem, declared.sense)
        };
        self.objectives
            .instance
            .typed(Solution::new(priced.into(), answer))
    }

    /// The model's own solution.
    pub fn into_solution(self) -> M::Solution {
        self.solution
    }
}

impl<M: Model> Deref for Compromise<M> {
    type Target = M::Solution;

    fn deref(&self) -> &M::Solution {
        &self.solution
    }
}

impl<M: Model> fmt::Debug for Compromise<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Compromise").field(&self.solution).finish()
    }
}

/// The value of every objective, then the listing.
impl<M: Model> fmt::Display for Compromise<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stated, mut table) = (&self.objectives.stated, TextTable::new("<>"));
        table.row(["objective", "value"]);
        for declared in &stated.objectives {
            table.numbers(declared.name, [stated.value(declared, &self.solution)]);
        }
        write!(f, "{table}\n{}", self.solution)
    }
}
