//! Seeded random LPs: degenerate, badly scaled, and full of what presolve looks for.

use std::time::Duration;

use amp_core::solvers::{BasisStatus, Method};
use amp_core::{Error, Options, Problem, Sense, Solution};
use fastrand::Rng;

const INF: f64 = f64::INFINITY;

/// Bounds around a point, often touching it.
fn around(random: &mut Rng, point: f64, unit: f64) -> (f64, f64) {
    let (below, above) = (
        point - unit * f64::from(random.u8(..3)),
        point + unit * f64::from(random.u8(..3)),
    );
    [
        (below, INF),
        (below, INF),
        (-INF, above),
        (below, above),
        (point, point),
        (-INF, INF),
    ][random.usize(..6)]
}

/// A marginal with a sign that these bounds allow.
fn price(random: &mut Rng, (lower, upper): (f64, f64)) -> f64 {
    f64::from(random.i8(if upper < INF { -3 } else { 0 }..=if lower > -INF { 3 } else { 0 }))
}

/// Feasible and bounded by construction, unless it is `spoiled`.
fn random_lp(random: &mut Rng, size: usize, spoiled: bool) -> Problem {
    let (sense, sign) = if random.bool() {
        (Sense::Minimize, 1.0)
    } else {
        (Sense::Maximize, -1.0)
    };
    let spread = if random.u8(..3) == 0 { 3 } else { 0 };
    let units: Vec<f64> = (0..random.usize(size / 2 + 1..=2 * size))
        .map(|_| 8f64.powi(random.i32(-spread..=spread)))
        .collect();
    let point: Vec<f64> = units
        .iter()
        .map(|unit| unit * f64::from(random.i8(-2..5)))
        .collect();
    let bounds: Vec<_> = point
        .iter()
        .zip(&units)
        .map(|(&level, &unit)| around(random, level, unit))
        .collect();
    let mut cost: Vec<f64> = bounds
        .iter()
        .zip(&units)
        .map(|(&bounds, unit)| price(random, bounds) / unit)
        .collect();
    let mut rows = Vec::new();
    for _ in 0..size {
        let unit = 8f64.powi(random.i32(-spread..=spread));
        let columns = random.choose_multiple(0..units.len(), random.clone().usize(..6));
        let entries: Vec<_> = columns
            .into_iter()
            .map(|column| (column, f64::from(random.i8(-4..=4)) * unit / units[column]))
            .collect();
        let shift = if spoiled && random.usize(..size) == 0 {
            5.0 * unit
        } else {
            0.0
        };
        let sides = around(
            random,
            shift
                + entries
                    .iter()
                    .map(|&(column, value)| value * point[column])
                    .sum::<f64>(),
            unit,
        );
        let price = price(random, sides) / unit;
        entries
            .iter()
            .for_each(|&(column, value)| cost[column] += price * value);
        rows.push((sides, entries));
    }
    if spoiled {
        let column = random.usize(..cost.len());
        cost[column] -= 7.0 / units[column];
    }
    let mut builder = Problem::builder(sense);
    for (column, (cost, (lower, upper))) in cost.into_iter().zip(bounds).enumerate() {
        builder.column(format!("x{column}"), sign * cost, lower..=upper);
    }
    for (row, ((lower, upper), entries)) in rows.into_iter().enumerate() {
        builder.row(format!("r{row}"), lower..=upper, entries);
    }
    builder.build().unwrap()
}

/// Feasibility, the definition of the marginals, complementary slackness, and a basis that fits.
fn assert_optimal(problem: &Problem, solution: &Solution, seed: u64) {
    let near = |left: f64, right: f64| (left - right).abs() <= 1e-6 * left.abs().max(1.0);
    let mut reduced = problem.cost().to_vec();
    for (row, terms) in problem.matrix().outer_iterator().enumerate() {
        let level = terms
            .iter()
            .map(|(column, value)| value * solution.column_levels()[column])
            .sum();
        assert!(near(level, solution.row_levels()[row]), "seed {seed}");
        terms
            .iter()
            .for_each(|(column, value)| reduced[column] -= value * solution.row_marginals()[row]);
    }
    assert!(
        reduced
            .iter()
            .zip(solution.column_marginals())
            .all(|(&ours, &theirs)| near(ours, theirs)),
        "seed {seed}"
    );
    let basis = solution.basis().unwrap();
    let statuses = [&basis.columns[..], &basis.rows].concat();
    assert_eq!(
        statuses
            .iter()
            .filter(|&&status| status == BasisStatus::Basic)
            .count(),
        problem.rows()
    );
    let [levels, marginals, lower, upper] = [
        [solution.column_levels(), solution.row_levels()],
        [solution.column_marginals(), solution.row_marginals()],
        [problem.column_lower(), problem.row_lower()],
        [problem.column_upper(), problem.row_upper()],
    ]
    .map(|parts| parts.concat());
    for (at, level) in levels.into_iter().enumerate() {
        let rate = if problem.sense() == Sense::Minimize {
            marginals[at]
        } else {
            -marginals[at]
        };
        let (at_lower, at_upper) = (near(level, lower[at]), near(level, upper[at]));
        assert!(
            (level > lower[at] || at_lower) && (level < upper[at] || at_upper),
            "seed {seed}"
        );
        assert!(
            (rate < 1e-6 || at_lower) && (rate > -1e-6 || at_upper),
            "seed {seed}"
        );
        assert!(
            statuses[at] == BasisStatus::Basic || at_lower || at_upper || level == 0.0,
            "seed {seed}: {at} is {:?} at {level:e}",
            statuses[at]
        );
    }
}

#[test]
fn every_method_meets_the_optimality_conditions_or_agrees_that_there_is_no_optimum() {
    let base = Options::default().explain_time(Duration::ZERO);
    let ways = [
        base.clone(),
        base.clone().presolve(false),
        base.method(Method::PrimalSimplex),
    ];
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..900 {
        let (mut random, spoiled) = (Rng::with_seed(seed), seed % 3 == 0);
        let size = if seed % 5 == 0 {
            random.usize(100..160)
        } else {
            random.usize(1..25)
        };
        let problem = random_lp(&mut random, size, spoiled);
        let verdicts = ways
            .each_ref()
            .map(|options| match problem.solve_with(options) {
                Ok(solution) => {
                    assert_optimal(&problem, &solution, seed);
                    "optimal"
                }
                Err(Error::Infeasible(_)) if spoiled => "infeasible",
                Err(Error::Unbounded(_)) if spoiled => "unbounded",
                Err(error) => panic!("seed {seed}: {error}"),
            });
        assert!(
            verdicts.iter().all(|verdict| *verdict == verdicts[0]),
            "seed {seed}: {verdicts:?}"
        );
        seen.insert(verdicts[0]);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn a_problem_on_which_the_textbook_rule_cycles_is_solved() {
    // Beale's example of 1955.
    let mut builder = Problem::builder(Sense::Minimize);
    for (name, cost) in [("a", -0.75), ("b", 150.0), ("c", -0.02), ("d", 6.0)] {
        builder.column(name, cost, 0.0..);
    }
    builder.row(
        "first",
        ..=0.0,
        [(0, 0.25), (1, -60.0), (2, -0.04), (3, 9.0)],
    );
    builder.row(
        "second",
        ..=0.0,
        [(0, 0.5), (1, -90.0), (2, -0.02), (3, 3.0)],
    );
    builder.row("third", ..=1.0, [(2, 1.0)]);
    let problem = builder.build().unwrap();
    for method in [Method::PrimalSimplex, Method::DualSimplex] {
        assert!(
            (problem
                .solve_with(&Options::default().method(method))
                .unwrap()
                .objective()
                + 0.05)
                .abs()
                < 1e-9
        );
    }
}
