//! A point with its derivatives and multipliers, and how far it is from a Kuhn-Tucker point.

use std::rc::Rc;

use crate::calculus::Evaluator;
use crate::solvers::Answer;
use crate::{Problem, Status};

/// A problem that is ready to be evaluated.
#[derive(Clone)]
pub(crate) struct Smooth {
    problem: Rc<Problem>,
    pub evaluator: Evaluator,
    /// A typical slope of the objective, and at most 1. Marginals are judged against it.
    pub slope: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub x: Vec<f64>,
    pub objective: f64,
    pub row_levels: Vec<f64>,
    pub gradient: Vec<f64>,
    pub jacobian: Vec<f64>,
    pub row_marginals: Vec<f64>,
}

/// How a row or a column stands to its bounds, in numbers relative to its own size.
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    /// The bound that is violated, or else the one that the marginal presses against.
    pub bound: f64,
    /// The distance to that bound; negative beyond it.
    pub slack: f64,
    pub pressure: f64,
}

impl Standing {
    /// `push` is the marginal of a minimisation, relative to its size.
    fn new(level: f64, (lower, upper): (f64, f64), size: f64, push: f64) -> Self {
        let at_lower = level < lower || level <= upper && push >= 0.0;
        let (bound, slack) = if at_lower {
            (lower, level - lower)
        } else {
            (upper, upper - level)
        };
        Standing {
            bound,
            slack: if lower == upper { -slack.abs() } else { slack } / size,
            pressure: push.abs(),
        }
    }

    pub fn binds(&self) -> bool {
        self.slack <= self.pressure
    }
}

/// The standing of everything at a point.
pub(crate) struct Standings {
    pub columns: Vec<Standing>,
    pub rows: Vec<Standing>,
    /// The gradient less the rows' marginals times their derivatives.
    pub reduced: Vec<f64>,
}

impl Standings {
    fn all(&self) -> impl Iterator<Item = &Standing> {
        self.columns.iter().chain(&self.rows)
    }

    pub fn violation(&self) -> f64 {
        self.all().fold(0.0, |most, one| most.max(-one.slack))
    }

    /// The largest violation, or marginal on something that does not bind.
    pub fn error(&self) -> f64 {
        self.all().fold(self.violation(), |most, one| {
            most.max(one.slack.min(one.pressure))
        })
    }
}

const SIZED: &str = "the searches size their arrays by the problem";

impl Smooth {
    pub fn new(problem: &Problem) -> crate::Result<Self> {
        Ok(Smooth {
            problem: Rc::new(problem.clone()),
            evaluator: problem.evaluator()?,
            slope: 1.0,
        })
    }

    /// A handle that leaves the evaluator free to be borrowed.
    pub fn problem(&self) -> Rc<Problem> {
        self.problem.clone()
    }

    pub fn fix(&mut self, column: usize, level: f64) {
        let problem = Rc::make_mut(&mut self.problem);
        (problem.column_lower[column], problem.column_upper[column]) = (level, level);
    }

    /// Everything at `x`, defined or not, with marginals of zero.
    pub fn evaluate(&mut self, x: Vec<f64>) -> Point {
        let rows = self.problem.rows();
        let mut point = Point {
            objective: self.evaluator.objective(&x).expect(SIZED),
            row_levels: vec![0.0; rows],
            gradient: vec![0.0; x.len()],
            jacobian: vec![0.0; self.evaluator.jacobian_pattern().len()],
            row_marginals: vec![0.0; rows],
            x,
        };
        self.evaluator
            .row_levels(&point.x, &mut point.row_levels)
            .expect(SIZED);
        self.gradient(&point.x, &mut point.gradient);
        self.jacobian(&point.x, &mut point.jacobian);
        point
    }

    pub fn defined_at(&mut self, x: Vec<f64>) -> Option<Point> {
        Some(self.evaluate(x)).filter(Point::is_defined)
    }

    pub fn gradient(&mut self, x: &[f64], gradient: &mut [f64]) {
        self.evaluator.gradient(x, gradient).expect(SIZED);
        (0..)
            .zip(gradient)
            .for_each(|(column, slope)| self.forgive(slope, [column]));
    }

    pub fn jacobian(&mut self, x: &[f64], jacobian: &mut [f64]) {
        self.evaluator.jacobian(x, jacobian).expect(SIZED);
        self.evaluator
            .jacobian_pattern()
            .iter()
            .zip(jacobian)
            .for_each(|(&(_, column), slope)| self.forgive(slope, [column]));
    }

    pub fn hessian(
        &mut self,
        x: &[f64],
        objective_weight: f64,
        row_weights: &[f64],
        hessian: &mut [f64],
    ) {
        self.evaluator
            .hessian(x, objective_weight, row_weights, hessian)
            .expect(SIZED);
        for (entry, second) in hessian
            .iter_mut()
            .enumerate()
            .filter(|(_, second)| !second.is_finite())
        {
            let (i, j) = self.evaluator.hessian_pattern()[entry];
            self.forgive(second, [i, j]);
        }
    }

    /// A fixed variable needs no derivative: `sqrt(x)` is harmless with `x` fixed at 0.
    fn forgive<const N: usize>(&self, derivative: &mut f64, columns: [u32; N]) {
        let is_fixed = |&column: &u32| {
            self.problem.column_lower[column as usize] == self.problem.column_upper[column as usize]
        };
        if !derivative.is_finite() && columns.iter().any(is_fixed) {
            *derivative = 0.0;
        }
    }

    /// The row, column and value of each derivative of the rows.
    pub fn derivatives(&self, point: &Point) -> impl Iterator<Item = (usize, usize, f64)> {
        let entries = self
            .evaluator
            .jacobian_pattern()
            .iter()
            .zip(&point.jacobian);
        entries.map(|(&(row, column), &slope)| (row as usize, column as usize, slope))
    }

    pub fn standings(&self, point: &Point) -> Standings {
        let (problem, marginals) = (&self.problem, &point.row_marginals);
        let mut reduced = point.gradient.clone();
        let mut marginal_sizes: Vec<f64> = reduced
            .iter()
            .map(|slope| slope.abs().max(self.slope))
            .collect();
        let mut row_sizes = vec![1.0_f64; problem.rows()];
        for (row, column, slope) in self.derivatives(point) {
            row_sizes[row] = row_sizes[row].max((slope * point.x[column]).abs());
            if marginals[row] != 0.0 {
                reduced[column] -= marginals[row] * slope;
                marginal_sizes[column] = marginal_sizes[column].max((marginals[row] * slope).abs());
            }
        }
        let mut reach = vec![0.0_f64; problem.rows()];
        for (row, column, slope) in self.derivatives(point) {
            reach[row] = reach[row].max(slope.abs() / marginal_sizes[column]);
        }
        let sign = problem.sense.sign();
        let columns = point.x.iter().enumerate().map(|(j, &level)| {
            let bounds = (problem.column_lower[j], problem.column_upper[j]);
            Standing::new(
                level,
                bounds,
                level.abs().max(1.0),
                sign * reduced[j] / marginal_sizes[j],
            )
        });
        let rows = point.row_levels.iter().enumerate().map(|(i, &level)| {
            Standing::new(
                level,
                (problem.row_lower[i], problem.row_upper[i]),
                row_sizes[i],
                sign * marginals[i] * reach[i],
            )
        });
        Standings {
            columns: columns.collect(),
            rows: rows.collect(),
            reduced,
        }
    }

    /// The point as an answer, in which only what binds has a marginal.
    pub fn answer(&self, point: Point, status: Status, iterations: u64) -> Box<Answer> {
        let Standings {
            columns,
            rows,
            reduced,
        } = self.standings(&point);
        let binding = |marginals: &[f64], standings: &[Standing]| {
            let is_held = |standing: &Standing| standing.binds() && standing.slack < 1e-4;
            marginals
                .iter()
                .zip(standings)
                .map(|(&marginal, standing)| {
                    if is_held(standing) {
                        marginal + 0.0
                    } else {
                        0.0
                    }
                })
                .collect()
        };
        Box::new(Answer {
            status,
            objective: point.objective,
            column_marginals: binding(&reduced, &columns),
            row_marginals: binding(&point.row_marginals, &rows),
            column_levels: point.x,
            row_levels: point.row_levels,
            basis: None,
            bound: None,
            iterations,
            nodes: 0,
        })
    }
}

impl Point {
    pub fn is_defined(&self) -> bool {
        let numbers = [&self.x, &self.row_levels, &self.gradient, &self.jacobian];
        self.objective.is_finite()
            && numbers
                .into_iter()
                .flatten()
                .all(|number| number.is_finite())
    }
}

pub(super) fn largest(numbers: &[f64]) -> f64 {
    numbers
        .iter()
        .fold(0.0, |most, number| most.max(number.abs()))
}
