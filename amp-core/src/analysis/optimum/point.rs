//! An optimal vertex of an LP, by variable.

use super::require_lp;
use crate::analysis::linear::right_hand_side;
use crate::problem::row_entries;
use crate::solvers::{Answer, Basis, BasisStatus, Outcome, simplex};
use crate::{Error, Options, Problem, Result, Solution, Status};

/// Slacks and marginals below this, relative to their limit or cost, count as zero.
pub(super) const ZERO: f64 = 1e-9;
/// The share of the terms of a sum that may be left as rounding error.
const ROUNDING: f64 = 1e-13;

/// Levels, marginals and a basis that are optimal together.
#[derive(Clone, Debug)]
pub(super) struct Point<'a> {
    pub problem: &'a Problem,
    pub levels: Vec<f64>,
    pub marginals: Vec<f64>,
    pub statuses: Vec<BasisStatus>,
    /// The rounding error to expect in each level, and in any marginal.
    level_noise: Vec<f64>,
    marginal_noise: f64,
}

impl<'a> Point<'a> {
    /// The solution's own vertex, for a question about its basis.
    pub fn of_basis(solution: &'a Solution, what: &str) -> Result<Self> {
        require_lp(solution.problem(), what)?;
        require_optimal(solution, what)?;
        Point::new(solution.problem(), &solution.answer).ok_or_else(|| {
            Error::Unsupported(format!(
                "{what} needs a basis, and this answer has none, as an interior point method leaves none: solve again with `Options::method` set to `Method::DualSimplex`"
            ))
        })
    }

    /// Any optimal vertex, for a question whose answer is the same at all of them.
    pub fn of_optimum(solution: &'a Solution, what: &str) -> Result<Self> {
        let problem = solution.problem();
        Point::of_basis(solution, what).or_else(|refusal| {
            if require_lp(problem, what).is_err() || solution.status() != Status::Optimal {
                return Err(refusal);
            }
            match simplex::solve(problem, &Options::default(), None)? {
                Outcome::Solved(answer) => Point::new(problem, &answer).ok_or(refusal),
                _ => Err(lost_accuracy()),
            }
        })
    }

    fn new(problem: &'a Problem, answer: &Answer) -> Option<Self> {
        let statuses = statuses_of(answer.basis.as_ref()?);
        let size_of_row = |row| -> f64 {
            let terms = row_entries(&problem.matrix, row);
            terms
                .map(|(column, value)| (value * answer.column_levels[column]).abs())
                .sum()
        };
        let mut level_noise = vec![0.0; problem.columns()];
        level_noise.extend((0..problem.rows()).map(|row| ROUNDING * size_of_row(row)));
        let largest_cost = largest(problem.cost().iter().copied());
        let (mut levels, mut marginals) = (levels_of(answer), marginals_of(answer));
        if problem.rewritten.is_some() {
            // The answer speaks of the stated model, and the basis of the rewritten one.
            marginals[..problem.columns()].copy_from_slice(problem.cost());
            for row in 0..problem.rows() {
                let terms = row_entries(&problem.matrix, row);
                levels[problem.columns() + row] = terms.clone().map(|(j, a)| a * levels[j]).sum();
                terms.for_each(|(j, a)| marginals[j] -= a * answer.row_marginals[row]);
            }
        }
        (statuses.len() == problem.variables()).then(|| Point {
            problem,
            levels,
            marginals,
            statuses,
            level_noise,
            marginal_noise: ZERO * largest_cost.min(1.0) + ROUNDING * largest_cost,
        })
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.statuses[variable] == BasisStatus::Basic
    }

    /// Whether a variable stands at or past the lower, and the upper, of these limits.
    pub fn touches(&self, variable: usize, (lower, upper): (f64, f64)) -> (bool, bool) {
        let near = |limit: f64, room: f64| {
            limit.is_finite() && room <= ZERO * limit.abs().max(1.0) + self.level_noise[variable]
        };
        let level = self.levels[variable];
        (near(lower, level - lower), near(upper, upper - level))
    }

    /// Whether a variable's marginal holds it at a limit.
    pub fn is_held(&self, variable: usize) -> bool {
        let cost = self.problem.cost.get(variable).unwrap_or(&0.0);
        let pressure = self.marginals[variable] * self.problem.sense.sign();
        let (at_lower, at_upper) = self.touches(variable, self.problem.limits(variable));
        pressure.abs() > self.marginal_noise + ZERO * cost.abs()
            && if pressure > 0.0 { at_lower } else { at_upper }
    }

    /// How the two limits of a variable move when its right-hand side moves by `rate`.
    pub fn limit_rates(&self, variable: usize, rate: f64) -> (f64, f64) {
        let limits = self.problem.limits(variable);
        match right_hand_side(limits, self.levels[variable]).1 {
            _ if limits.0 == limits.1 => (rate, rate),
            true => (0.0, rate),
            false => (rate, 0.0),
        }
    }

    /// A variable's right-hand side.
    pub fn rhs(&self, variable: usize) -> f64 {
        right_hand_side(self.problem.limits(variable), self.levels[variable]).0
    }

    /// The basic variables that stand at a limit.
    pub fn degenerate(&self) -> impl Iterator<Item = usize> {
        (0..self.levels.len()).filter(|&variable| {
            self.is_basic(variable)
                && self.touches(variable, self.problem.limits(variable)) != (false, false)
        })
    }

    /// The nonbasic variables that could leave their limit at no cost.
    pub fn indifferent(&self) -> impl Iterator<Item = usize> {
        (0..self.levels.len()).filter(|&variable| {
            let (lower, upper) = self.problem.limits(variable);
            !self.is_basic(variable) && lower < upper && !self.is_held(variable)
        })
    }

    /// The set of all optima, as a problem with no cost: whatever a marginal holds is fixed.
    pub fn face(&self) -> Problem {
        let mut face = self.problem.without_objective();
        face.sense = self.problem.sense;
        for variable in (0..self.levels.len()).filter(|&variable| self.is_held(variable)) {
            let limit = self.rhs(variable);
            face.set_limits(variable, (limit, limit));
        }
        face
    }

    /// Solves a problem on the same matrix, from this basis.
    pub fn solve_nearby(&self, problem: &Problem, options: &Options) -> Result<Outcome> {
        simplex::solve(problem, options, Some(&basis_of(problem, &self.statuses)))
    }
}

pub(super) fn require_optimal(solution: &Solution, what: &str) -> Result<()> {
    match solution.status() {
        Status::Feasible(limit) => Err(Error::Unsupported(format!(
            "{what} needs an optimum, and {limit} before one was proven: lift the limit and solve again"
        ))),
        _ => Ok(()),
    }
}

/// The error for a solve of ours whose outcome contradicts the optimum.
pub(super) fn lost_accuracy() -> Error {
    Error::Solver(
        "the analysis lost accuracy and contradicts the solution: `scaling()` on the built model may show why".into(),
    )
}

pub(super) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |most, value| value.abs().max(most))
}

pub(super) fn levels_of(answer: &Answer) -> Vec<f64> {
    [&answer.column_levels[..], &answer.row_levels].concat()
}

pub(super) fn marginals_of(answer: &Answer) -> Vec<f64> {
    [&answer.column_marginals[..], &answer.row_marginals].concat()
}

pub(super) fn statuses_of(basis: &Basis) -> Vec<BasisStatus> {
    [&basis.columns[..], &basis.rows].concat()
}

pub(super) fn basis_of(problem: &Problem, statuses: &[BasisStatus]) -> Basis {
    let (columns, rows) = statuses.split_at(problem.columns());
    Basis {
        columns: columns.to_vec(),
        rows: rows.to_vec(),
    }
}
