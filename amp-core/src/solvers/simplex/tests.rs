use fastrand::Rng;

use super::interrupt::Countdown;
use super::{End, Engine, Interrupt, Limits, Run, Snapshot, presolve};
use crate::error::Limit;
use crate::solvers::{Basis, BasisStatus, Method, Options, Outcome, Status};
use crate::{Problem, Sense};

const INF: f64 = f64::INFINITY;

/// Minimises. Columns are `(cost, lower, upper)`, and rows `(lower, coefficients, upper)`.
fn lp<R: AsRef<[f64]>>(columns: &[(f64, f64, f64)], rows: &[(f64, R, f64)]) -> Problem {
    let mut builder = Problem::builder(Sense::Minimize);
    for (j, &(cost, lower, upper)) in columns.iter().enumerate() {
        builder.column(format!("x{j}"), cost, lower..=upper);
    }
    for (i, (lower, terms, upper)) in rows.iter().enumerate() {
        let terms = terms.as_ref().iter().copied().enumerate();
        builder.row(
            format!("r{i}"),
            *lower..=*upper,
            terms.filter(|term| term.1 != 0.0),
        );
    }
    builder.build().unwrap()
}

/// The optimum is -36, at (2, 6).
fn workshop() -> Problem {
    lp(
        &[(-3.0, 0.0, INF), (-5.0, 0.0, INF)],
        &[
            (-INF, [1.0, 0.0], 4.0),
            (-INF, [0.0, 2.0], 12.0),
            (-INF, [3.0, 2.0], 18.0),
        ],
    )
}

/// An LP with every kind of bound, built around a feasible point and feasible duals so that it has
/// an optimum. A row has at most `length` terms.
fn random_lp(seed: u64, rows: usize, length: usize) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let x = Vec::from_iter((0..rows * 3 / 2).map(|_| f64::from(rng.i32(-3..=3))));
    // Bounds around a level, and a marginal whose sign they allow.
    let around = |rng: &mut Rng, level: f64| {
        let (below, above, size) = (level - rng.f64(), level + rng.f64(), rng.f64());
        match rng.u32(..10) {
            0..3 => (below, INF, size),
            3..5 => (-INF, above, -size),
            5..7 => (below, above, size - 0.5),
            7..9 => (level, level, size - 0.5),
            _ => (-INF, INF, 0.0),
        }
    };
    let column = |&level: &f64| {
        let (lower, upper, cost) = around(&mut rng, level);
        (cost, lower, upper)
    };
    let mut columns = Vec::from_iter(x.iter().map(column));
    let row = |_| {
        let mut terms = vec![0.0; x.len()];
        for _ in 0..rng.usize(1..=length) {
            terms[rng.usize(..x.len())] = f64::from(rng.i32(-16..=16)) / 4.0;
        }
        let level = terms.iter().zip(&x).map(|(a, x)| a * x).sum();
        let (lower, upper, dual) = around(&mut rng, level);
        columns
            .iter_mut()
            .zip(&terms)
            .for_each(|(column, a)| column.0 += dual * a);
        (lower, terms, upper)
    };
    let rows = Vec::from_iter((0..rows).map(row));
    lp(&columns, &rows)
}

fn by<'a>(primal: bool) -> Limits<'a> {
    Limits {
        primal: Some(primal),
        ..Limits::default()
    }
}

fn solved(problem: &Problem, primal: bool, expected: End) -> Engine {
    let mut engine = Engine::of(problem);
    assert_eq!(engine.solve(&mut by(primal)), expected);
    engine
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-6 * expected.abs().max(1.0),
        "{found} for {expected}"
    );
}

/// Checks the optimality conditions against the problem itself.
#[track_caller]
fn assert_optimal(problem: &Problem, engine: &Engine) {
    let mut reduced = problem.cost().to_vec();
    for (i, row) in problem.matrix().outer_iterator().enumerate() {
        let slack = problem.columns() + i;
        assert_near(
            engine.value(slack),
            row.iter().map(|(j, a)| a * engine.value(j)).sum(),
        );
        row.iter()
            .for_each(|(j, a)| reduced[j] -= a * engine.reduced_cost(slack));
    }
    for (j, reduced) in reduced.into_iter().enumerate() {
        assert_near(engine.reduced_cost(j), reduced);
    }
    let lower = [problem.column_lower(), problem.row_lower()].concat();
    let upper = [problem.column_upper(), problem.row_upper()].concat();
    for (k, (lower, upper)) in lower.into_iter().zip(upper).enumerate() {
        let (value, reduced) = (engine.value(k), engine.reduced_cost(k));
        assert_near(value, value.clamp(lower, upper));
        if reduced.abs() > 1e-5 {
            assert_near(value, if reduced > 0.0 { lower } else { upper });
        }
    }
}

#[test]
fn both_methods_meet_the_optimality_conditions_with_and_without_a_crash() {
    for seed in 0..40 {
        let problem = random_lp(seed, 5 + seed as usize, 8);
        for primal in [false, true] {
            assert_optimal(&problem, &solved(&problem, primal, End::Optimal));
            let mut engine = Engine::of(&problem);
            engine.crash(primal, Interrupt::default()).unwrap();
            assert_eq!(engine.solve(&mut by(primal)), End::Optimal);
            assert_optimal(&problem, &engine);
        }
    }
}

#[test]
fn an_infeasible_lp_has_a_farkas_proof() {
    let problem = lp(
        &[(1.0, 0.0, INF), (1.0, 0.0, INF)],
        &[(-INF, [100.0, 100.0], 100.0), (3.0, [1.0, 2.0], INF)],
    );
    for primal in [false, true] {
        let y = solved(&problem, primal, End::Infeasible).farkas().unwrap();
        assert!(y[0] < 0.0 && y[1] > 0.0, "{y:?}");
        // The weighted sum is at most 0 within the columns' bounds, and above 0 within the rows'.
        assert!(100.0 * y[0] + 2.0 * y[1] <= 1e-12, "{y:?}");
        assert!(100.0 * y[0] + 3.0 * y[1] > 1e-6, "{y:?}");
    }
    let mut crossed = Engine::of(&workshop());
    crossed.set_bounds(0, 2.0, 1.0);
    assert_eq!(crossed.solve(&mut Limits::default()), End::Infeasible);
    assert_eq!(crossed.farkas(), None);
}

#[test]
fn an_unbounded_lp_has_a_ray() {
    let problem = lp(
        &[(-1.0, 0.0, INF), (0.0, -INF, 0.0)],
        &[(1.0, [1.0, 50.0], 2.0)],
    );
    for primal in [false, true] {
        let ray = solved(&problem, primal, End::Unbounded).ray();
        assert!(ray[0] > 0.0, "{ray:?}");
        assert_near(ray[1] / ray[0], -0.02);
    }
}

#[test]
fn beales_degenerate_lp_does_not_cycle() {
    let problem = lp(
        &[-0.75, 150.0, -0.02, 6.0].map(|cost| (cost, 0.0, INF)),
        &[
            (-INF, [0.25, -60.0, -0.04, 9.0], 0.0),
            (-INF, [0.5, -90.0, -0.02, 3.0], 0.0),
            (-INF, [0.0, 0.0, 1.0, 0.0], 1.0),
        ],
    );
    for primal in [false, true] {
        assert_near(solved(&problem, primal, End::Optimal).objective(), -0.05);
    }
}

#[test]
fn the_dual_method_stops_at_a_cutoff_only_below_the_optimum() {
    for (cutoff, end) in [(-29.0, End::Cutoff), (-26.0, End::Optimal)] {
        let mut engine = solved(&workshop(), false, End::Optimal);
        // The optimum is then -27.
        engine.set_bounds(1, 0.0, 3.0);
        assert_eq!(
            engine.solve(&mut Limits {
                cutoff,
                ..by(false)
            }),
            end
        );
        assert!(engine.dual_bound() <= -27.0 + 1e-6);
        assert_eq!(engine.dual_bound() > cutoff, end == End::Cutoff);
    }
}

#[test]
fn a_solve_goes_on_after_an_iteration_limit() {
    let problem = random_lp(1, 40, 8);
    for primal in [false, true] {
        let mut engine = Engine::of(&problem);
        let end = engine.solve(&mut Limits {
            iterations: 3,
            ..by(primal)
        });
        assert_eq!((end, engine.iterations()), (End::IterationLimit, 3));
        assert_eq!(engine.solve(&mut by(primal)), End::Optimal);
        assert_optimal(&problem, &engine);
    }
}

#[test]
fn scaling_is_by_powers_of_two_and_does_not_show_in_the_answer() {
    // The workshop, with its columns and rows in very different units.
    let problem = lp(
        &[(-3e4, 0.0, INF), (-5e-3, 0.0, INF)],
        &[
            (-INF, [1e4, 0.0], 4.0),
            (-INF, [0.0, 2e-6], 12e-3),
            (-INF, [3e7, 2.0], 18e3),
        ],
    );
    let engine = solved(&problem, false, End::Optimal);
    assert!(
        engine
            .lp
            .scale
            .iter()
            .all(|scale| scale.log2().fract() == 0.0)
    );
    assert!(
        engine
            .lp
            .rows
            .values
            .iter()
            .all(|value| (0.2..2.0).contains(value))
    );
    assert_near(engine.objective(), -36.0);
    assert_near(engine.value(1), 6e3);
    assert_optimal(&problem, &engine);
}

#[test]
fn rows_come_and_go_without_losing_the_basis() {
    let mut engine = solved(&workshop(), false, End::Optimal);
    let (slack, tight) = ([(0, 1.0), (1, 1.0)], [(1, 100.0)]);
    engine.add_rows([(&slack[..], -INF, 50.0), (&tight[..], -INF, 450.0)]);
    let mut assert_solve = |removed: &[bool], objective: f64| {
        let before = engine.iterations();
        engine.remove_rows(removed);
        assert_eq!(engine.solve(&mut Limits::default()), End::Optimal);
        assert_near(engine.objective(), objective);
        (engine.rows(), engine.iterations() - before)
    };
    assert_eq!(assert_solve(&[], -31.5), (5, 1));
    assert_eq!(
        assert_solve(&[false, false, false, true, false], -31.5),
        (4, 0)
    );
    assert_eq!(assert_solve(&[false, false, false, true], -36.0).0, 3);
}

#[test]
fn a_snapshot_brings_back_the_optimum_without_a_pivot() {
    let (mut engine, mut snapshot) = (
        solved(&workshop(), false, End::Optimal),
        Snapshot::default(),
    );
    let basis = engine.basis();
    engine.save(&mut snapshot);
    engine.set_bounds(1, 0.0, 1.0);
    assert_eq!(engine.solve(&mut Limits::default()), End::Optimal);
    assert_ne!(engine.basis(), basis);
    engine.set_bounds(1, 0.0, INF);
    engine.restore(&snapshot);
    assert_eq!(
        engine.solve(&mut Limits {
            iterations: 0,
            ..Limits::default()
        }),
        End::Optimal
    );
    assert_eq!(engine.basis(), basis);
    assert_optimal(&workshop(), &engine);
}

#[test]
fn any_statuses_serve_as_a_start() {
    use BasisStatus::{Basic, Lower, Upper, Zero};
    for seed in 0..20 {
        let (problem, mut rng) = (random_lp(seed, 20, 4), Rng::with_seed(seed));
        let mut statuses = || {
            Vec::from_iter(
                (0..rng.usize(..40)).map(|_| [Basic, Basic, Lower, Upper, Zero][rng.usize(..5)]),
            )
        };
        let mut engine = Engine::of(&problem);
        engine.set_basis(&Basis {
            columns: statuses(),
            rows: statuses(),
        });
        assert_eq!(engine.solve(&mut Limits::default()), End::Optimal);
        assert_optimal(&problem, &engine);
    }
}

#[test]
fn postsolve_gives_a_basis_that_needs_no_pivot() {
    for seed in 0..30 {
        let problem = random_lp(seed, 120, 3 + seed as usize % 4);
        let mut reduced = presolve::reduce(&problem, Interrupt::default())
            .unwrap()
            .unwrap();
        assert!(reduced.engine.rows() < problem.rows());
        assert_eq!(reduced.engine.solve(&mut Limits::default()), End::Optimal);
        let mut engine = Engine::of(&problem);
        engine.set_basis(&reduced.basis(Interrupt::default()).unwrap());
        assert_eq!(engine.solve(&mut Limits::default()), End::Optimal);
        assert_eq!(engine.iterations(), 0, "seed {seed}");
        assert_near(
            reduced.offset + reduced.engine.objective(),
            engine.objective(),
        );
        assert_optimal(&problem, &engine);
    }
}

#[test]
fn an_engine_interrupted_at_any_check_goes_on_to_the_optimum() {
    let problem = random_lp(3, 50, 150);
    let mut halfway = Engine::of(&problem);
    halfway.solve(&mut Limits {
        iterations: 50,
        ..by(false)
    });
    let (mut unfactored, mut iterating) = (0, 0);
    for primal in [false, true] {
        for checks in 0.. {
            let (mut engine, signal) = (Engine::of(&problem), Countdown(checks.into()));
            engine.set_basis(&halfway.basis());
            let end = engine.solve(&mut Limits {
                interrupt: Interrupt::by(&signal),
                ..by(primal)
            });
            if end != End::Optimal {
                assert_eq!(end, End::Stopped(Limit::Cancelled));
                unfactored += usize::from(!engine.state.is_factored);
                iterating += usize::from(engine.iterations() > 0);
                assert_eq!(engine.solve(&mut by(primal)), End::Optimal);
            }
            assert_optimal(&problem, &engine);
            if end == End::Optimal {
                break;
            }
        }
    }
    assert!(unfactored > 0 && iterating > 0, "{unfactored}, {iterating}");
}

#[test]
fn a_large_lp_is_checked_at_every_iteration() {
    let mut builder = Problem::builder(Sense::Minimize);
    for j in 0..3000 {
        builder.column(format!("x{j}"), 1.0, 0.0..);
        builder.row(format!("r{j}"), 1.0.., [(j, 1.0)]);
    }
    let (mut engine, signal) = (Engine::of(&builder.build().unwrap()), Countdown(7.into()));
    let end = engine.solve(&mut Limits {
        interrupt: Interrupt::by(&signal),
        ..by(false)
    });
    // Two checks come before the first iteration's: one in factoring, and one after it.
    assert_eq!(
        (end, engine.iterations()),
        (End::Stopped(Limit::Cancelled), 5)
    );
}

#[test]
fn a_solve_stopped_in_any_phase_gives_a_feasible_point_or_none() {
    let (problem, options) = (
        random_lp(2, 200, 6),
        Options::new().method(Method::PrimalSimplex),
    );
    let optimum = solved(&problem, false, End::Optimal).objective();
    let (mut in_presolve, mut with_point, mut out_of_grace) = (0, 0, 0);
    for checks in 0.. {
        let signal = Countdown(checks.into());
        let solve = |after_grace| {
            *signal.0.lock().unwrap() = checks;
            let mut run = Run {
                problem: &problem,
                options: &options,
                interrupt: Interrupt::by(&signal),
                after_grace,
                iterations: 0,
                last_basis: None,
            };
            (run.solve(None), run.iterations)
        };
        match solve(Interrupt::default()) {
            (Err(Limit::Cancelled), iterations) => in_presolve += usize::from(iterations == 0),
            (Ok(Some(Outcome::Solved(answer))), _) if answer.status == Status::Optimal => {
                assert_near(answer.objective, optimum);
                break;
            }
            (Ok(Some(Outcome::Solved(answer))), _) => {
                assert_eq!(answer.status, Status::Feasible(Limit::Cancelled));
                for (i, row) in problem.matrix().outer_iterator().enumerate() {
                    let level: f64 = row.iter().map(|(j, a)| a * answer.column_levels[j]).sum();
                    assert_near(
                        level,
                        level.clamp(problem.row_lower()[i], problem.row_upper()[i]),
                    );
                }
                with_point += 1;
                out_of_grace += usize::from(solve(Interrupt::by(&signal)).0.is_err());
            }
            other => panic!("{other:?} after {checks} checks"),
        }
    }
    assert!(
        in_presolve > 10 && with_point > 0,
        "{in_presolve}, {with_point}"
    );
    assert_eq!(out_of_grace, with_point);
}
