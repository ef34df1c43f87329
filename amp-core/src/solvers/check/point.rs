//! Whether a point is feasible, and whether its marginals prove it optimal.

use super::{Flaw, Sum, Tolerances, cone_members, largest, lengths, outside};
use crate::Problem;
use crate::problem::{hessian_entries, row_entries};
use crate::solvers::{Answer, BasisStatus, Status};
use crate::text::number;

/// The share of a sum's size that rounding may account for.
const ROUNDING: f64 = 1e-12;

/// Checks an answer as far as its status goes, and puts right the figures that follow from others.
pub(crate) fn answer(
    problem: &Problem,
    answer: &mut Answer,
    tolerances: Tolerances,
) -> Result<(), Flaw> {
    let evaluation = Evaluation::new(problem, answer)?;
    evaluation.feasible(problem, &answer.column_levels, tolerances.primal)?;
    if !matches!(answer.status, Status::Feasible(_)) {
        evaluation.optimal(problem, answer, tolerances.dual)?;
    }
    evaluation.correct(answer, tolerances.primal.min(tolerances.dual) / 10.0);
    if !basis_fits(problem, answer, tolerances.primal) {
        answer.basis = None;
    }
    Ok(())
}

/// What follows from the levels of the columns and the marginals of the rows.
pub(crate) struct Evaluation {
    /// Without the constant.
    objective: Sum,
    offset: f64,
    /// The level and the largest coefficient of each row.
    pub rows: Vec<(Sum, f64)>,
    /// The marginal of each column.
    pub columns: Vec<Sum>,
    /// The size of the largest entry of the gradient.
    pub steepest: f64,
}

impl Evaluation {
    pub fn new(problem: &Problem, answer: &Answer) -> Result<Self, Flaw> {
        let (x, y) = (&answer.column_levels[..], &answer.row_marginals[..]);
        lengths("levels", x, problem.columns())?;
        lengths("row marginals", y, problem.rows())?;
        let mut objective = Sum::default();
        let linear = problem.cost.iter().zip(x).map(|(&cost, level)| {
            objective.add(cost * level);
            Sum {
                value: cost,
                size: cost.abs(),
            }
        });
        let mut columns: Vec<Sum> = linear.collect();
        for (i, j, value) in hessian_entries(problem) {
            columns[i].add(value * x[j]);
            if i != j {
                columns[j].add(value * x[i]);
            }
            objective.add(value * x[i] * x[j] * if i == j { 0.5 } else { 1.0 });
        }
        let steepest = largest(columns.iter().map(|gradient| gradient.size));
        let rows = y.iter().enumerate().map(|(row, marginal)| {
            let (mut level, mut biggest) = (Sum::default(), 0.0);
            for (column, value) in row_entries(&problem.matrix, row) {
                level.add(value * x[column]);
                columns[column].add(-value * marginal);
                biggest = value.abs().max(biggest);
            }
            (level, if biggest > 0.0 { biggest } else { 1.0 })
        });
        let rows: Vec<_> = rows.collect();
        let sums = rows
            .iter()
            .map(|row| &row.0)
            .chain(&columns)
            .chain([&objective]);
        if !sums.map(|sum| sum.size).all(f64::is_finite) {
            return Err("its figures overflow".into());
        }
        Ok(Evaluation {
            objective,
            offset: problem.offset,
            rows,
            columns,
            steepest,
        })
    }

    /// Replaces the figures that are off by more than `tolerance`. The others are kept, as the
    /// solver knows which of them are exactly zero or exactly at a bound.
    pub fn correct(&self, answer: &mut Answer, tolerance: f64) {
        let replace = |figure: &mut f64, sum: &Sum, unit: f64| {
            let close = (*figure - sum.value).abs() <= tolerance * sum.size.max(unit);
            *figure = if close { *figure } else { sum.value } + 0.0;
        };
        answer.objective = self.offset + self.objective.value + 0.0;
        answer.row_levels.resize(self.rows.len(), 0.0);
        for (level, (sum, biggest)) in answer.row_levels.iter_mut().zip(&self.rows) {
            replace(level, sum, biggest.min(1.0));
        }
        answer.column_marginals.resize(self.columns.len(), 0.0);
        for (marginal, sum) in answer.column_marginals.iter_mut().zip(&self.columns) {
            replace(marginal, sum, self.steepest.min(1.0));
        }
        // Adding zero turns -0 into 0.
        for figure in answer
            .column_levels
            .iter_mut()
            .chain(&mut answer.row_marginals)
        {
            *figure += 0.0;
        }
    }

    fn feasible(&self, problem: &Problem, x: &[f64], tolerance: f64) -> Result<(), Flaw> {
        let violated = |name: String, excess| {
            Err(format!("{name} lies {} outside its bounds", number(excess)))
        };
        let bounds = problem.column_lower.iter().zip(&*problem.column_upper);
        for (column, (level, (lower, upper))) in x.iter().zip(bounds).enumerate() {
            let excess = (lower - level).max(level - upper);
            if excess > tolerance * level.abs().max(1.0) {
                return violated(problem.column_names.name(column), excess);
            }
        }
        let bounds = problem.row_lower.iter().zip(&*problem.row_upper);
        for (row, ((level, biggest), (lower, upper))) in self.rows.iter().zip(bounds).enumerate() {
            let excess = (lower - level.value).max(level.value - upper);
            if excess > tolerance * (biggest.min(1.0) + level.value.abs() + 1e-3 * level.size) {
                return violated(problem.row_names.name(row), excess);
            }
        }
        for cone in &problem.cones {
            let (excess, size) = outside(cone, |column| x[column]);
            if excess > tolerance * size.max(1.0) {
                return Err(format!(
                    "{} lies outside its cone",
                    problem.column_names.name(cone[0] as usize)
                ));
            }
        }
        Ok(())
    }

    /// Each marginal must push against a bound, and the marginals times the distances to those
    /// bounds add up to the duality gap.
    fn optimal(&self, problem: &Problem, answer: &Answer, tolerance: f64) -> Result<(), Flaw> {
        let (sign, x) = (problem.sense.sign(), &answer.column_levels);
        let unit = if self.steepest > 0.0 {
            self.steepest.min(1.0)
        } else {
            1.0
        };
        let wrong = |name: String, marginal| {
            Err(format!(
                "{name} has the marginal {}, so the point is not optimal",
                number(marginal)
            ))
        };
        let mut gap = 0.0;
        // Whether the marginal is in order; one below `slight` may be the solver's tolerance at work.
        let mut account = |marginal: f64, slight: f64, level: f64, lower: f64, upper: f64| {
            let distance = if sign * marginal > 0.0 {
                level - lower
            } else {
                upper - level
            }
            .abs();
            let reach = if marginal.abs() <= slight {
                distance.min(level.abs())
            } else {
                distance
            };
            gap += marginal.abs() * reach;
            reach.is_finite()
        };
        let in_cone = cone_members(problem);
        let bounds = problem.column_lower.iter().zip(&*problem.column_upper);
        for (column, (marginal, (&lower, &upper))) in self.columns.iter().zip(bounds).enumerate() {
            if marginal.value.abs() > ROUNDING * marginal.size
                && in_cone.get(column) != Some(&true)
                && !account(
                    marginal.value,
                    tolerance * (unit + marginal.size),
                    x[column],
                    lower,
                    upper,
                )
            {
                return wrong(problem.column_names.name(column), marginal.value);
            }
        }
        for (row, (&marginal, (level, biggest))) in
            answer.row_marginals.iter().zip(&self.rows).enumerate()
        {
            let slight = tolerance * unit.max(1e-3 * self.steepest) / biggest.min(1.0);
            if !account(
                marginal,
                slight,
                level.value,
                problem.row_lower[row],
                problem.row_upper[row],
            ) {
                return wrong(problem.row_names.name(row), marginal);
            }
        }
        for cone in &problem.cones {
            let marginal = |column: usize| sign * self.columns[column].value;
            let (excess, size) = outside(cone, marginal);
            let head = cone[0] as usize;
            if excess > tolerance * (unit + size + self.columns[head].size) {
                return wrong(problem.column_names.name(head), self.columns[head].value);
            }
            gap += cone
                .iter()
                .map(|&j| marginal(j as usize) * x[j as usize])
                .sum::<f64>()
                .abs();
        }
        let priced = self
            .rows
            .iter()
            .zip(&answer.row_marginals)
            .map(|(row, y)| row.0.size * y.abs());
        let rounding = ROUNDING * (self.objective.size + priced.sum::<f64>());
        if gap > tolerance * self.objective.value.abs().max(unit) + rounding {
            return Err(format!(
                "its objective may be {} from the optimum",
                number(gap)
            ));
        }
        Ok(())
    }
}

/// Whether the basis has the right size, and all that is outside it stands where it says.
fn basis_fits(problem: &Problem, answer: &Answer, tolerance: f64) -> bool {
    let Some(basis) = &answer.basis else {
        return false;
    };
    let mut basic = 0;
    let mut fits = |statuses: &[BasisStatus], levels: &[f64], lower: &[f64], upper: &[f64]| {
        statuses.len() == levels.len()
            && statuses
                .iter()
                .zip(levels)
                .enumerate()
                .all(|(index, (status, level))| {
                    let place = match status {
                        BasisStatus::Basic => {
                            basic += 1;
                            return true;
                        }
                        BasisStatus::Lower => lower[index],
                        BasisStatus::Upper => upper[index],
                        BasisStatus::Zero => 0.0,
                    };
                    (level - place).abs() <= 100.0 * tolerance * level.abs().max(1.0)
                })
    };
    fits(
        &basis.columns,
        &answer.column_levels,
        &problem.column_lower,
        &problem.column_upper,
    ) && fits(
        &basis.rows,
        &answer.row_levels,
        &problem.row_lower,
        &problem.row_upper,
    ) && basic == problem.rows()
}
