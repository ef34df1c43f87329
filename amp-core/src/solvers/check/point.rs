//! Whether a point is feasible, and whether its marginals prove it optimal.

use super::activity::ROUNDING;
use super::{Evaluation, Flaw, Tolerances, cone_members, lengths, outside};
use crate::Problem;
use crate::solvers::{Answer, BasisStatus, Status};
use crate::text::number;

/// Checks an answer as far as its status goes. Its levels are moved into their bounds first, and
/// the figures that follow from others are put right.
pub(crate) fn answer(
    problem: &Problem,
    answer: &mut Answer,
    tolerances: Tolerances,
) -> Result<(), Flaw> {
    clamp(problem, &mut answer.column_levels, tolerances.primal)?;
    let evaluation = Evaluation::new(problem, answer)?;
    feasible(
        problem,
        &answer.column_levels,
        &evaluation,
        tolerances.primal,
    )?;
    if !matches!(answer.status, Status::Feasible(_)) {
        optimal(problem, answer, &evaluation, tolerances.dual)?;
    }
    if !basis_fits(problem, answer, &evaluation, tolerances.primal) {
        answer.basis = None;
    }
    evaluation.correct(answer);
    Ok(())
}

fn violated(name: String, excess: f64) -> Flaw {
    format!("{name} lies {} outside its bounds", number(excess))
}

/// A large coefficient or cost would magnify the least step beyond a bound, so none is kept.
fn clamp(problem: &Problem, levels: &mut [f64], tolerance: f64) -> Result<(), Flaw> {
    lengths("levels", levels, problem.columns())?;
    let bounds = problem.column_lower.iter().zip(&*problem.column_upper);
    for (column, (level, (&lower, &upper))) in levels.iter_mut().zip(bounds).enumerate() {
        let within = level.max(lower).min(upper);
        let excess = (*level - within).abs();
        if excess > tolerance * within.abs().max(1.0) {
            return Err(violated(problem.column_names.name(column), excess));
        }
        *level = within;
    }
    Ok(())
}

fn feasible(
    problem: &Problem,
    levels: &[f64],
    evaluation: &Evaluation,
    tolerance: f64,
) -> Result<(), Flaw> {
    let bounds = problem.row_lower.iter().zip(&*problem.row_upper);
    for (row, (activity, (&lower, &upper))) in evaluation.rows.iter().zip(bounds).enumerate() {
        if let Some((bound, excess)) = activity.violation(lower, upper)
            && excess > activity.allowance(bound, tolerance)
        {
            let mut flaw = violated(problem.row_names.name(row), excess);
            if excess <= activity.rounding(bound) {
                flaw += &format!(
                    ", which is lost in rounding beside its terms of {}",
                    number(activity.rest_size)
                );
            }
            return Err(flaw);
        }
    }
    for cone in &problem.cones {
        let (excess, size) = outside(cone, |column| levels[column]);
        if excess > tolerance * size.max(1.0) {
            let name = problem.column_names.name(cone[0] as usize);
            return Err(format!("{name} lies outside its cone"));
        }
    }
    Ok(())
}

/// The duality gap: each marginal times the distance to the bound that it pushes against.
#[derive(Default)]
struct Gap {
    total: f64,
    /// The largest part, and its column or, counting on after the columns, its row.
    worst: (f64, usize),
}

impl Gap {
    fn add(&mut self, part: f64, variable: usize) {
        self.total += part;
        if part > self.worst.0 {
            self.worst = (part, variable);
        }
    }
}

fn optimal(
    problem: &Problem,
    answer: &Answer,
    evaluation: &Evaluation,
    tolerance: f64,
) -> Result<(), Flaw> {
    let (sign, x, unit) = (
        problem.sense.sign(),
        &answer.column_levels,
        evaluation.cost_unit,
    );
    let name = |variable: usize| match variable.checked_sub(x.len()) {
        Some(row) => problem.row_names.name(row),
        None => problem.column_names.name(variable),
    };
    let wrong = |variable: usize, marginal: f64| {
        let (name, marginal) = (name(variable), number(marginal));
        Err(format!(
            "{name} has the marginal {marginal}, so the point is not optimal"
        ))
    };
    // A slight marginal may be the solver's tolerance at work, so a far bound does not count for it.
    let reach = |distance: f64, level: f64, is_slight: bool| match is_slight {
        true => distance.abs().min(level.abs()),
        false => distance.abs(),
    };
    let mut gap = Gap::default();
    let in_cone = cone_members(problem);
    let bounds = problem.column_lower.iter().zip(&*problem.column_upper);
    for (column, (sum, (&lower, &upper))) in evaluation.columns.iter().zip(bounds).enumerate() {
        let marginal = sum.value();
        if marginal.abs() <= 64.0 * ROUNDING * sum.size || in_cone.get(column) == Some(&true) {
            continue;
        }
        let is_slight = marginal.abs() <= tolerance * (unit + sum.size);
        let bound = if sign * marginal > 0.0 { lower } else { upper };
        let reach = reach(x[column] - bound, x[column], is_slight);
        if reach.is_infinite() {
            return wrong(column, marginal);
        }
        gap.add(marginal.abs() * reach, column);
    }
    // Rows that rounding alone keeps off their bounds cannot move the objective by more than the
    // rounding of its own terms, however large their marginals are.
    let mut from_rounding = Gap::default();
    let priced = answer
        .row_marginals
        .iter()
        .zip(&evaluation.rows)
        .enumerate();
    for (row, (&marginal, activity)) in priced.filter(|(_, (y, _))| **y != 0.0) {
        let is_slight = marginal.abs() * activity.unit <= tolerance * unit;
        let bound = match sign * marginal > 0.0 {
            true => problem.row_lower[row],
            false => problem.row_upper[row],
        };
        let reach = reach(activity.above(bound), activity.level.high, is_slight);
        if reach.is_infinite() {
            return wrong(x.len() + row, marginal);
        } else if bound.is_finite() && reach <= 8.0 * activity.rounding(bound) {
            from_rounding.add(marginal.abs() * reach, x.len() + row);
        } else {
            gap.add(marginal.abs() * reach, x.len() + row);
        }
    }
    let own_rounding = 8.0 * ROUNDING * evaluation.objective.size;
    gap.add(from_rounding.total.min(own_rounding), from_rounding.worst.1);
    for cone in &problem.cones {
        let marginal = |column: usize| sign * evaluation.columns[column].value();
        let (excess, size) = outside(cone, marginal);
        let head = cone[0] as usize;
        if excess > tolerance * (unit + size + evaluation.columns[head].size) {
            return wrong(head, evaluation.columns[head].value());
        }
        let parts = cone.iter().map(|&j| marginal(j as usize) * x[j as usize]);
        gap.add(parts.sum::<f64>().abs(), head);
    }
    let objective = evaluation.objective.value().abs();
    if gap.total > tolerance * objective.max(unit) {
        return Err(format!(
            "its objective may be {} from the optimum, most of all through {}",
            number(gap.total),
            name(gap.worst.1)
        ));
    }
    Ok(())
}

/// Whether the basis has the right size, and all that is outside it stands where it says.
fn basis_fits(problem: &Problem, answer: &Answer, evaluation: &Evaluation, tolerance: f64) -> bool {
    let Some(basis) = &answer.basis else {
        return false;
    };
    let row_levels = Vec::from_iter(evaluation.rows.iter().map(|row| row.level.high));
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
        &row_levels,
        &problem.row_lower,
        &problem.row_upper,
    ) && basic == problem.rows()
}
