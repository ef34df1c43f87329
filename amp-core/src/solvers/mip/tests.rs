//! Whole searches against enumeration. Under test the search counts as large from its first node, so
//! these small problems meet every heuristic, and several workers.

use fastrand::Rng;

use super::audit::OPTIMA;
use super::model::Mip;
use super::symmetry::Symmetry;
use crate::solvers::simplex::Interrupt;
use crate::solvers::{Answer, Outcome};
use crate::{Options, Problem, Sense};

/// Knapsack rows and equations with both signs, over binaries and a few wider integers.
fn knapsacks(random: &mut Rng) -> Problem {
    let mut builder = Problem::builder(Sense::Minimize);
    let mut point = Vec::new();
    for j in 0..13 {
        let upper = if j < 2 { 3 } else { 1 };
        builder.column(
            format!("x{j}"),
            random.i32(-20..20).into(),
            0.0..=f64::from(upper),
        );
        builder.integer(j);
        point.push(f64::from(random.i32(0..=upper)));
    }
    for row in 0..random.u32(2..7) {
        let terms =
            Vec::from_iter((0..13).map(|j| (j, f64::from(random.i32(-30..60) * random.i32(0..2)))));
        let level: f64 = terms.iter().map(|&(j, a)| a * point[j]).sum();
        let lower = if row < 2 {
            level - f64::from(random.u32(..3))
        } else {
            f64::NEG_INFINITY
        };
        builder.row(
            format!("r{row}"),
            lower..=level + f64::from(random.u32(..3)),
            terms,
        );
    }
    builder.build().unwrap()
}

/// Jobs go to three identical machines, and some jobs are alike. Pairs may clash, or pay to be together.
fn machines(random: &mut Rng) -> Problem {
    let (jobs, machines) = (5, 3);
    let mut builder = Problem::builder(Sense::Minimize);
    let (sizes, is_optional) = (
        Vec::from_iter((0..jobs).map(|_| f64::from(random.u32(3..8)))),
        random.bool(),
    );
    for j in 0..jobs * machines {
        builder.column(
            format!("x{j}"),
            -sizes[j / machines] * f64::from(is_optional),
            0.0..=1.0,
        );
        builder.integer(j);
    }
    let span = builder.column("span", 2.0, 6.0..=12.0);
    builder.integer(span);
    let clashes =
        Vec::from_iter((0..random.u32(..4)).map(|_| (random.usize(..2), random.usize(2..jobs))));
    for job in 0..jobs {
        let lower = f64::from(!is_optional);
        builder.row(
            format!("once{job}"),
            lower..=1.0,
            (0..machines).map(|m| (job * machines + m, 1.0)),
        );
    }
    for m in 0..machines {
        let load = (0..jobs).map(|job| (job * machines + m, sizes[job]));
        builder.row(format!("load{m}"), ..=0.0, load.chain([(span, -1.0)]));
        for &(a, b) in &clashes {
            builder.row("clash", ..=1.0, [a, b].map(|job| (job * machines + m, 1.0)));
        }
    }
    builder.build().unwrap()
}

/// Covering rows that are the same under rotation, so the symmetry is not made of exchanges.
fn ring(random: &mut Rng) -> Problem {
    let size = random.usize(11..16);
    let mut builder = Problem::builder(Sense::Minimize);
    for j in 0..size {
        builder.column(format!("x{j}"), 1.0, 0.0..=1.0);
        builder.integer(j);
    }
    for _ in 0..random.u32(1..4) {
        let pattern =
            Vec::from_iter((0..3).map(|_| (random.usize(..size), f64::from(random.u32(1..4)))));
        let side = f64::from(random.u32(1..4));
        for turn in 0..size {
            builder.row(
                "cover",
                side..,
                pattern.iter().map(|&(j, a)| ((j + turn) % size, a)),
            );
        }
    }
    builder.build().unwrap()
}

fn optima(model: &Mip) -> Vec<Vec<f64>> {
    fn extend(model: &mut Mip, column: usize, best: &mut (f64, Vec<Vec<f64>>)) {
        let can_hold = |row: &super::model::Row| {
            (row.sides())
                .all(|(sign, limit)| !model.bounds.min_activity(&row.terms, sign).exceeds(limit))
        };
        if !model.rows.iter().all(can_hold) {
            return;
        } else if column == model.columns() {
            let objective = model.objective(&model.bounds.lower);
            if objective < best.0 {
                *best = (objective, Vec::new());
            }
            return best
                .1
                .extend((objective == best.0).then(|| model.bounds.lower.clone()));
        }
        let (lower, upper) = (model.bounds.lower[column], model.bounds.upper[column]);
        for level in lower as i32..=upper as i32 {
            (model.bounds.lower[column], model.bounds.upper[column]) = (level.into(), level.into());
            extend(model, column + 1, best);
        }
        (model.bounds.lower[column], model.bounds.upper[column]) = (lower, upper);
    }
    let mut best = (f64::INFINITY, Vec::new());
    extend(&mut model.clone(), 0, &mut best);
    best.1
}

fn model_of(problem: &Problem) -> Mip {
    Mip::new(problem, Interrupt::default()).unwrap()
}

fn solve(problem: &Problem, options: &Options) -> Option<Box<Answer>> {
    match super::solve(problem, options).unwrap() {
        Outcome::Solved(answer) => Some(answer),
        Outcome::Infeasible(_) => None,
        other => panic!("{other:?}"),
    }
}

fn assert_agrees_with_enumeration(kind: fn(&mut Rng) -> Problem) {
    let count = std::env::var("AMP_MODELS").map_or(60, |count| count.parse().unwrap());
    for seed in 0..count {
        let problem = kind(&mut Rng::with_seed(seed));
        let (model, options) = (model_of(&problem), Options::new());
        let optima = optima(&model);
        for options in [
            options.clone().threads(1),
            options.clone().threads(3),
            options.threads(2).presolve(false),
        ] {
            OPTIMA.set(optima.clone());
            let found = solve(&problem, &options).map(|answer| answer.objective);
            assert_eq!(
                found,
                optima.first().map(|x| model.objective(x)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn knapsacks_agree_with_enumeration() {
    assert_agrees_with_enumeration(knapsacks);
}

#[test]
fn identical_machines_agree_with_enumeration() {
    assert_agrees_with_enumeration(machines);
}

#[test]
fn rings_agree_with_enumeration() {
    assert_agrees_with_enumeration(ring);
}

#[test]
#[should_panic(expected = "presolve has removed every optimum")]
fn the_audit_notices_a_point_that_is_lost() {
    let problem = ring(&mut Rng::with_seed(0));
    OPTIMA.set(vec![vec![0.0; problem.columns()]]);
    solve(&problem, &Options::new());
}

#[test]
fn identical_machines_are_found_and_make_twins_needless() {
    let model = model_of(&machines(&mut Rng::with_seed(1)));
    let symmetry = Symmetry::detect(&model, Interrupt::default()).unwrap();
    let branch = |column, level| super::domain::BoundChange::fix(column, level);
    let zeros = |branches: &[_]| symmetry.implied_zeros(branches.iter().copied(), &mut 0);
    let free = zeros(&[branch(0, 0.0)]);
    assert!(free.contains(&1) && free.contains(&2));
    // Once another job is on the first machine, only the other two are alike.
    let taken = zeros(&[branch(12, 1.0), branch(1, 0.0)]);
    assert!(taken.contains(&2) && !taken.contains(&0));
    assert!(
        Symmetry::detect(
            &model_of(&knapsacks(&mut Rng::with_seed(1))),
            Interrupt::default()
        )
        .is_none()
    );
}

/// Too large to enumerate, and with a tree of some thousand nodes.
fn market_split(random: &mut Rng) -> Problem {
    let mut builder = Problem::builder(Sense::Minimize);
    for j in 0..16 {
        builder.column(format!("x{j}"), 0.0, 0.0..=1.0);
        builder.integer(j);
    }
    for row in 0..3 {
        let mut terms = Vec::from_iter((0..16).map(|j| (j, f64::from(random.u32(..100)))));
        let half = (terms.iter().map(|term| term.1).sum::<f64>() / 2.0).floor();
        terms.extend([1.0, -1.0].map(|sign| (builder.column("miss", 1.0, 0.0..), sign)));
        builder.row(format!("r{row}"), half..=half, terms);
    }
    builder.build().unwrap()
}

#[test]
fn a_number_of_threads_always_takes_the_same_path_and_all_find_one_optimum() {
    let problem = market_split(&mut Rng::with_seed(2));
    let run = |threads| solve(&problem, &Options::new().threads(threads)).unwrap();
    let alone = run(1);
    assert!(alone.nodes > 500);
    for threads in [2, 4] {
        let (first, again) = (run(threads), run(threads));
        assert!((first.objective - alone.objective).abs() < 1e-9);
        assert_eq!(
            (first.nodes, first.iterations),
            (again.nodes, again.iterations)
        );
        assert_eq!(first.column_levels, again.column_levels);
    }
}
