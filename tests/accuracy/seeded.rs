//! Of each kind, none is answered wrongly and at most one in twenty is refused. `AMP_MODELS` sets how
//! many are made.

use std::time::Duration;

use amp_core::{Error, Options, Sense, Solution, Status};
use fastrand::Rng;
use num_rational::BigRational;

use crate::exact::{self, Truth, exact, rounded};
use crate::kinds::{self, Case};
use crate::model::Model;

#[derive(Debug, PartialEq)]
pub enum Judgement {
    Right,
    Refused(String),
    Wrong(String),
}

pub fn judge(case: &Case, sense: Sense, options: &Options) -> Judgement {
    let sign = if sense == Sense::Minimize { 1.0 } else { -1.0 };
    match (case.model.problem(sense).solve_with(options), &case.truth) {
        (Ok(solution), &Truth::Optimal(truth)) if solution.status() == Status::Optimal => {
            let found = sign * solution.objective();
            if (found - truth).abs() > 1e-6 * truth.abs() + case.resolution {
                return Judgement::Wrong(format!("{found:e} in place of {truth:e}"));
            }
            untrue_figure(&case.model, &solution, found).map_or(Judgement::Right, Judgement::Wrong)
        }
        (Ok(solution), Truth::Optimal(_)) => Judgement::Refused(solution.status().to_string()),
        (Err(Error::Infeasible(_)), Truth::Infeasible)
        | (Err(Error::Unbounded(_)), Truth::Unbounded) => Judgement::Right,
        (Err(error @ (Error::Solver(_) | Error::Unsupported(_) | Error::Limit(_))), _) => {
            Judgement::Refused(error.to_string())
        }
        (found, truth) => Judgement::Wrong(format!(
            "{:?} in place of {truth:?}",
            found.map(|solution| solution.objective())
        )),
    }
}

/// Works out the rows and the objective exactly from the levels that were returned.
fn untrue_figure(model: &Model, solution: &Solution, objective: f64) -> Option<String> {
    let levels = solution.column_levels();
    let x: Vec<_> = levels.iter().copied().map(exact).collect();
    for (j, (column, &level)) in model.columns.iter().zip(levels).enumerate() {
        if level < column.lower
            || level > column.upper
            || column.is_integer && level != level.round()
        {
            return Some(format!("x{j} is {level:e}"));
        }
    }
    for (i, (row, &reported)) in model.rows.iter().zip(solution.row_levels()).enumerate() {
        let level: BigRational = row.terms.iter().map(|&(j, a)| exact(a) * &x[j]).sum();
        let size = |&(j, a): &(usize, f64)| match model.columns[j].is_integer {
            true if a == a.round() => 0.0,
            _ => (a * levels[j]).abs(),
        };
        let unit = row
            .terms
            .iter()
            .map(|term| term.1.abs())
            .fold(1.0, f64::min);
        let allowed = 1e-9 * row.terms.iter().map(size).sum::<f64>() + 1e-7 * unit;
        let beyond = |bound: f64, sign: f64| {
            bound.is_finite() && sign * rounded(&(&level - exact(bound))) > allowed
        };
        let is_misreported = (rounded(&level) - reported).abs() > allowed + 1e-15 * reported.abs();
        if beyond(row.lower, -1.0) || beyond(row.upper, 1.0) || is_misreported {
            return Some(format!(
                "r{i} is {:e}, and reported as {reported:e}",
                rounded(&level)
            ));
        }
    }
    let truth = rounded(&exact::objective(model, &x));
    ((truth - objective).abs() > 1e-12 * truth.abs() + 1e-25)
        .then(|| format!("its levels give {truth:e}, not {objective:e}"))
}

/// Gives the share that was refused.
pub fn assert_none_wrong(kind: fn(&mut Rng) -> Case, count: u64, options: &Options) -> f64 {
    let count = std::env::var("AMP_MODELS").map_or(count, |count| count.parse().unwrap());
    // A search that would never end counts as a refusal.
    let options = options
        .clone()
        .time_limit(Duration::from_secs(120))
        .explain_time(Duration::ZERO);
    let (mut wrong, mut refused) = (Vec::new(), 0);
    for seed in 0..count {
        let case = kind(&mut Rng::with_seed(seed));
        match judge(
            &case,
            [Sense::Minimize, Sense::Maximize][seed as usize % 2],
            &options,
        ) {
            Judgement::Right => {}
            Judgement::Refused(why) => {
                println!("seed {seed} is refused: {why}");
                refused += 1;
            }
            Judgement::Wrong(how) => wrong.push(format!("seed {seed}: {how}\n{:?}", case.model)),
        }
    }
    assert!(
        wrong.is_empty(),
        "{} are wrong\n{}",
        wrong.len(),
        wrong[..wrong.len().min(2)].join("\n")
    );
    refused as f64 / count as f64
}

macro_rules! kinds {
    ($($kind:ident),*) => {
        $(#[test]
        fn $kind() {
            let refused = assert_none_wrong(kinds::$kind, 60, &Options::new());
            assert!(refused <= 0.05, "{refused} are refused");
        })*
    };
}

kinds!(
    well_scaled,
    wide_bounds,
    needed_far_bounds,
    big_m_schedule,
    big_m_switch,
    penalty,
    small_costs,
    mixed_costs,
    large_integers,
    large_weights,
    no_whole_solution,
    odd_units,
    nearly_parallel,
    tiny_sides,
    tiny_demand,
    quadratic,
    combined
);

/// HiGHS may be refused more often, but its mistakes must not get through.
#[cfg(feature = "highs")]
#[test]
fn highs_is_held_to_the_same_check() {
    let options = Options::new().solver(amp_core::solvers::Solver::Highs);
    for kind in [
        kinds::wide_bounds,
        kinds::big_m_schedule,
        kinds::big_m_switch,
        kinds::penalty,
        kinds::small_costs,
        kinds::large_integers,
        kinds::odd_units,
    ] {
        assert_none_wrong(kind, 30, &options);
    }
}

#[test]
fn a_point_that_is_only_nearly_feasible_does_not_beat_an_exact_one() {
    for seed in [516, 1476] {
        let case = kinds::nearly_parallel(&mut Rng::with_seed(seed));
        let judgement = judge(&case, Sense::Minimize, &Options::new());
        assert_eq!(judgement, Judgement::Right, "{:?}", case.model);
    }
}

#[test]
fn scaling_the_objective_by_a_power_of_two_changes_no_level() {
    for seed in 0..120 {
        let kind = [kinds::well_scaled, kinds::penalty, kinds::odd_units][seed as usize % 3];
        let mut model = kind(&mut Rng::with_seed(seed)).model;
        let levels = |model: &Model| {
            Some(
                model
                    .problem(Sense::Minimize)
                    .solve()
                    .ok()?
                    .column_levels()
                    .to_vec(),
            )
        };
        let first = levels(&model);
        for power in [-41, 3, 69] {
            model.scale_objective(2f64.powi(power));
            assert_eq!(levels(&model), first, "seed {seed}");
        }
    }
}
