//! Whether an LP's outcome needs no tolerance at all. One that leans on a tolerance can be far from
//! the truth where rows are nearly parallel, or numbers far apart.

use super::activity::ROUNDING;
use super::certificate::{Strictness, holds_as_proof, holds_as_ray};
use super::{Evaluation, largest};
use crate::Problem;
use crate::solvers::{Answer, Outcome};

/// Whether the outcome holds up to the rounding of its own numbers.
pub(crate) fn is_exact(problem: &Problem, outcome: &Outcome) -> bool {
    match outcome {
        Outcome::Solved(answer) => Evaluation::new(problem, answer)
            .is_ok_and(|evaluation| is_optimum(problem, answer, &evaluation)),
        Outcome::Infeasible(proof) => (proof.clone())
            .is_some_and(|mut proof| holds_as_proof(problem, &mut proof, Strictness::EXACT)),
        Outcome::Unbounded(ray) => holds_as_ray(problem, &mut ray.clone(), Strictness::EXACT),
        Outcome::Stopped(_) => false,
    }
}

fn is_optimum(problem: &Problem, answer: &Answer, evaluation: &Evaluation) -> bool {
    let smallest =
        |sizes: &mut dyn Iterator<Item = f64>| sizes.filter(|&size| size > 0.0).fold(1.0, f64::min);
    let (sign, x) = (problem.sense.sign(), &answer.column_levels);
    let rows = || {
        let bounds = problem.row_lower.iter().zip(&*problem.row_upper);
        evaluation.rows.iter().zip(bounds)
    };
    // Sums that should be zero keep debris, which is harmless far below the smallest datum.
    let row_bounds = rows().flat_map(|(row, (l, u))| [l, u].map(|b| b.abs() / row.largest));
    let column_bounds = problem.column_lower.iter().chain(&*problem.column_upper);
    let level_debris = 1e-13 * smallest(&mut row_bounds.chain(column_bounds.map(|b| b.abs())));
    let cost_debris = 1e-13 * smallest(&mut problem.cost.iter().map(|cost| cost.abs()));

    let rows_hold = rows()
        .zip(&answer.row_marginals)
        .all(|((row, (&lower, &upper)), y)| {
            let is_at = |bound: f64| {
                let rounding = row.rounding(bound).min(row.allowance(bound, 1e-9));
                bound.is_finite() && row.above(bound).abs() <= rounding + level_debris * row.unit
            };
            row.violation(lower, upper)
                .is_none_or(|(bound, _)| is_at(bound))
                && (y.abs() * row.largest <= cost_debris
                    || is_at(if sign * y > 0.0 { lower } else { upper }))
        });
    let (objective, reach) = (
        evaluation.objective.value().abs(),
        largest(x.iter().copied()),
    );
    let columns_hold = || {
        evaluation
            .columns
            .iter()
            .enumerate()
            .all(|(column, marginal)| {
                let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
                let (level, push) = (x[column], sign * marginal.value());
                let inside = (level - lower).min(upper - level);
                // A penalty can make much of what rounding leaves of a zero.
                let is_costly_debris = inside.abs() <= 1e-13 * reach
                    && (problem.cost[column] * inside).abs() > 1e-10 * objective + cost_debris;
                let rounding = ROUNDING * marginal.size + cost_debris;
                inside >= -(level_debris + ROUNDING * level.abs())
                    && !is_costly_debris
                    && (push.abs() <= rounding || level == if push > 0.0 { lower } else { upper })
            })
    };
    // Beside a penalty's marginals, rounding is larger than an ordinary cost.
    let dearest = largest(evaluation.columns.iter().map(|marginal| marginal.size));
    rows_hold && dearest <= 1e8 * evaluation.cost_unit && columns_hold()
}
