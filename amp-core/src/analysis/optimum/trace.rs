//! The textbook simplex method, pivot by pivot.

use std::fmt;

use super::factors::Factors;
use super::point::{ZERO, largest, lost_accuracy};
use super::require_lp;
use super::tableau::{FullTableau, MOST_CELLS, tableau_name};
use crate::analysis::linear::clean_sum;
use crate::solvers::BasisStatus;
use crate::text::number;
use crate::{Error, Problem, Result};

/// After this many pivots without progress the first candidate enters, which cannot cycle.
const PATIENCE: usize = 10;
const MOST_PIVOTS: usize = 2000;

/// The path of the textbook simplex method from the basis of slacks.
///
/// The variable with the largest marginal enters. While a limit is broken, the objective is the sum
/// of the violations, named `infeasibility`. The solvers take other paths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The pivots, each with the tableau before it.
    pub pivots: Vec<Pivot>,
    /// The last tableau.
    pub last: FullTableau,
    /// What that tableau shows.
    pub end: TraceEnd,
}

/// One step of a [`Trace`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pivot {
    /// The tableau before the step.
    pub tableau: FullTableau,
    /// The variable that moves off its limit.
    pub entering: String,
    /// The variable that stops it. That is the same one if it reaches its other bound first.
    pub leaving: String,
    /// How far the entering variable moves.
    pub step: f64,
}

/// How a [`Trace`] ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceEnd {
    /// No variable improves the objective.
    Optimal,
    /// No variable lessens the violations.
    Infeasible,
    /// Nothing stops this variable.
    Unbounded(String),
}

impl Problem {
    /// Solves a small LP by the textbook simplex method, and keeps every tableau.
    pub fn trace(&self) -> Result<Trace> {
        require_lp(self, "a trace")?;
        if (self.rows() + 1) * self.variables() > MOST_CELLS {
            return Err(Error::Unsupported(format!(
                "a trace keeps whole tableaux of at most {MOST_CELLS} cells, and this model is too large: trace it on smaller sets, or read rows of `solution.tableau()`"
            )));
        }
        let start = |variable| match self.limits(variable) {
            _ if variable >= self.columns() => BasisStatus::Basic,
            (lower, _) if lower.is_finite() => BasisStatus::Lower,
            (_, upper) if upper.is_finite() => BasisStatus::Upper,
            _ => BasisStatus::Zero,
        };
        let mut statuses: Vec<_> = (0..self.variables()).map(start).collect();
        let crossed = (0..self.variables()).any(|v| self.limits(v).0 > self.limits(v).1);
        let (mut pivots, mut stalled) = (Vec::new(), 0);
        while pivots.len() < MOST_PIVOTS {
            let mut stage = Stage::new(self, &statuses)?;
            let tableau = stage.tableau();
            let end = match stage.entering(stalled >= PATIENCE) {
                _ if crossed => TraceEnd::Infeasible,
                None if stage.feasible => TraceEnd::Optimal,
                None => TraceEnd::Infeasible,
                Some((entering, way)) => match stage.leaving(entering, way) {
                    None => TraceEnd::Unbounded(tableau_name(self, entering)),
                    Some((step, leaving, status)) => {
                        statuses[entering] = BasisStatus::Basic;
                        statuses[leaving] = status;
                        stalled = if step > ZERO { 0 } else { stalled + 1 };
                        pivots.push(Pivot {
                            tableau,
                            entering: tableau_name(self, entering),
                            leaving: tableau_name(self, leaving),
                            step,
                        });
                        continue;
                    }
                },
            };
            return Ok(Trace {
                pivots,
                last: tableau,
                end,
            });
        }
        Err(lost_accuracy())
    }
}

/// One basis on the way, priced for the objective of its phase.
struct Stage<'a> {
    problem: &'a Problem,
    statuses: Vec<BasisStatus>,
    factors: Factors,
    levels: Vec<f64>,
    marginals: Vec<f64>,
    feasible: bool,
    objective: f64,
}

/// How far a level is above its limits, or below them if negative.
fn violation(level: f64, (lower, upper): (f64, f64)) -> f64 {
    let excess = level - level.max(lower).min(upper);
    if excess.abs() > ZERO * level.abs().max(1.0) {
        excess
    } else {
        0.0
    }
}

impl<'a> Stage<'a> {
    fn new(problem: &'a Problem, statuses: &[BasisStatus]) -> Result<Self> {
        let mut factors = Factors::new(problem, statuses)?;
        let mut levels: Vec<_> = (statuses.iter().enumerate())
            .map(|(variable, status)| match status {
                BasisStatus::Lower => problem.limits(variable).0,
                BasisStatus::Upper => problem.limits(variable).1,
                _ => 0.0,
            })
            .collect();
        for (basic, level) in factors.level_rates(&nonzeros(levels.iter().copied())) {
            levels[basic] = level;
        }
        let broken =
            nonzeros((levels.iter().enumerate()).map(|(v, &x)| violation(x, problem.limits(v))));
        let (costs, objective) = if broken.is_empty() {
            let terms = problem
                .cost()
                .iter()
                .zip(&levels)
                .map(|(cost, level)| cost * level);
            (
                nonzeros(problem.cost().iter().copied()),
                clean_sum(terms.chain([problem.offset])),
            )
        } else {
            let costs = broken
                .iter()
                .map(|&(variable, excess)| (variable, excess.signum()));
            (
                costs.collect(),
                broken.iter().map(|excess| excess.1.abs()).sum(),
            )
        };
        let mut marginals = vec![0.0; levels.len()];
        for (variable, marginal) in factors.marginal_rates(&costs) {
            marginals[variable] = marginal;
        }
        Ok(Stage {
            problem,
            statuses: statuses.to_vec(),
            factors,
            levels,
            marginals,
            feasible: broken.is_empty(),
            objective,
        })
    }

    fn tableau(&mut self) -> FullTableau {
        let name = if self.feasible {
            &*self.problem.objective_name
        } else {
            "infeasibility"
        };
        let objective = (name, self.objective, &self.marginals[..]);
        FullTableau::new(
            self.problem,
            &mut self.factors,
            &self.statuses,
            &self.levels,
            objective,
        )
    }

    /// The variable to move, and its way: 1 for up and -1 for down.
    fn entering(&self, first: bool) -> Option<(usize, f64)> {
        let sign = if self.feasible {
            self.problem.sense.sign()
        } else {
            1.0
        };
        let noise = ZERO * largest(self.marginals.iter().copied()).min(1.0);
        let mut candidates =
            self.marginals
                .iter()
                .enumerate()
                .filter_map(|(variable, marginal)| {
                    let (lower, upper) = self.problem.limits(variable);
                    let gain = -sign * marginal;
                    let blocked = if gain > 0.0 {
                        BasisStatus::Upper
                    } else {
                        BasisStatus::Lower
                    };
                    (gain.abs() > noise && lower < upper && self.statuses[variable] != blocked)
                        .then_some((variable, gain))
                });
        let best = match first {
            true => candidates.next(),
            false => candidates.min_by(|a, b| b.1.abs().total_cmp(&a.1.abs())),
        };
        best.map(|(variable, gain)| (variable, gain.signum()))
    }

    /// The ratio test: the step, the first variable to reach a limit, and which limit.
    fn leaving(&mut self, entering: usize, way: f64) -> Option<(f64, usize, BasisStatus)> {
        let mut rates = self.factors.level_rates(&[(entering, way)]);
        rates.push((entering, way));
        let stops = rates.into_iter().filter_map(|(variable, rate)| {
            let (limits, level) = (self.problem.limits(variable), self.levels[variable]);
            let (limit, status) = match violation(level, limits) {
                excess if excess * rate > 0.0 => return None,
                excess if excess > 0.0 || (excess == 0.0 && rate > 0.0) => {
                    (limits.1, BasisStatus::Upper)
                }
                _ => (limits.0, BasisStatus::Lower),
            };
            let step = (clean_sum([limit, -level]) / rate).max(0.0) + 0.0;
            step.is_finite().then_some((step, variable, status))
        });
        stops.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
    }
}

fn nonzeros(values: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
    values.enumerate().filter(|entry| entry.1 != 0.0).collect()
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (count, pivot) in (1..).zip(&self.pivots) {
            let (entering, step) = (&pivot.entering, number(pivot.step));
            write!(
                f,
                "{}Pivot {count}: {entering} moves by {step}",
                pivot.tableau
            )?;
            if pivot.leaving == *entering {
                writeln!(f, " to its other bound.\n")?;
            } else {
                writeln!(f, " and enters; {} leaves.\n", pivot.leaving)?;
            }
        }
        self.last.fmt(f)?;
        match &self.end {
            TraceEnd::Optimal => writeln!(f, "Optimal: no variable improves the objective."),
            TraceEnd::Infeasible => writeln!(f, "Infeasible: no variable lessens the violations."),
            TraceEnd::Unbounded(name) => writeln!(f, "Unbounded: nothing stops {name}."),
        }
    }
}
