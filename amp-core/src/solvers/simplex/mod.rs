//! The embedded simplex method: sparse, revised and bounded, dual and primal. See Koberstein, *The
//! Dual Simplex Method, Techniques for a Fast and Stable Implementation* (2005).

mod crash;
mod driver;
mod dual;
mod engine;
mod limits;
mod lu;
mod presolve;
mod primal;
mod ratio;
mod results;
mod scaled;
mod sparse;
mod state;
mod steps;

pub(crate) use engine::Engine;
pub(crate) use limits::{End, Limits};
pub(crate) use state::Snapshot;

use super::{Answer, Basis, Options, Outcome, Status};
use super::{Method, Progress};
use crate::error::Limit;
use crate::{Error, Problem, Result};

/// Solves the linear part of a problem, ignoring integrality. `start` may hold any statuses.
pub(crate) fn solve(
    problem: &Problem,
    options: &Options,
    start: Option<&Basis>,
) -> Result<Outcome> {
    let mut run = Run {
        problem,
        options,
        iterations: 0,
    };
    // The user's scales are for the problem as stated.
    let may_reduce = options.presolve
        && start.is_none()
        && problem.row_scale.is_empty()
        && problem.column_scale.is_empty();
    let restored = may_reduce
        .then(|| presolve::reduce(problem))
        .flatten()
        .and_then(|mut reduced| {
            match run.on(&mut reduced.engine, reduced.offset, true, Engine::solve) {
                End::Optimal => Some(reduced.basis()),
                End::IterationLimit | End::Stopped(_) => {
                    reduced.engine.factorize();
                    Some(reduced.basis())
                }
                _ => None,
            }
        });
    let (mut engine, start) = (Engine::of(problem), start.or(restored.as_ref()));
    start.inspect(|start| engine.set_basis(start));
    let status = match run.on(&mut engine, 0.0, start.is_none(), |engine, limits| {
        optimize(engine, limits, options)
    }) {
        End::Optimal => Status::Optimal,
        End::Infeasible => return Ok(Outcome::Infeasible(engine.farkas())),
        End::Unbounded => return Ok(Outcome::Unbounded(engine.ray())),
        End::IterationLimit if options.iteration_limit.is_some() => {
            Status::Feasible(Limit::Iterations)
        }
        End::Stopped(limit) => Status::Feasible(limit),
        End::IterationLimit | End::Cutoff | End::NumericalFailure => {
            return Err(Error::Solver("the simplex method could not get past its rounding errors. Bring the model's coefficients closer in size, or try another solver".into()));
        }
    };
    if let Status::Feasible(limit) = status {
        engine.evaluate(2);
        if engine.violations().0 > options.feasibility_tolerance {
            return Ok(Outcome::Stopped(limit));
        }
    }
    Ok(Outcome::Solved(Box::new(answer(&run, &engine, status))))
}

/// One solve, which may use an engine for the reduced problem and another for the original.
struct Run<'a> {
    problem: &'a Problem,
    options: &'a Options,
    iterations: u64,
}

impl Run<'_> {
    /// Runs a new engine within what is left of the limits. `offset` is missing from its objective.
    fn on(
        &mut self,
        engine: &mut Engine,
        offset: f64,
        is_cold: bool,
        solve: impl FnOnce(&mut Engine, &mut Limits<'_>) -> End,
    ) -> End {
        let Run {
            problem,
            options,
            iterations: before,
        } = *self;
        let mut poll = |iterations: u64, objective: f64| {
            let objective = Some(problem.offset + problem.sense.sign() * (objective + offset));
            options.report(Progress {
                iterations: before + iterations,
                objective,
                ..Progress::default()
            })
        };
        let primal = match options.method {
            Method::PrimalSimplex => Some(true),
            Method::DualSimplex => Some(false),
            _ => None,
        };
        if is_cold {
            engine.crash(primal == Some(true));
        }
        // Only a solve that cycles takes this many.
        let endless = 100_000 + 200 * (problem.rows() + problem.columns()) as u64;
        let iterations = options
            .iteration_limit
            .map_or(endless, |limit| limit.saturating_sub(before));
        (engine.primal_tolerance, engine.dual_tolerance) =
            (options.feasibility_tolerance, options.optimality_tolerance);
        let end = solve(
            engine,
            &mut Limits {
                iterations,
                poll: Some(&mut poll),
                primal,
                ..Limits::default()
            },
        );
        self.iterations += engine.iterations();
        end
    }
}

/// Solves, then tightens the engine's tolerances until the unscaled answer is well within the user's.
fn optimize(engine: &mut Engine, limits: &mut Limits<'_>, options: &Options) -> End {
    const TIGHTEST: f64 = 1e-11;
    let (allowed, mut end) = (limits.iterations, engine.solve(limits));
    while end == End::Optimal {
        engine.state.is_factored = engine.state.lu.updates() < 20;
        engine.evaluate(2);
        let (primal, dual) = engine.violations();
        let tighten = |tolerance: &mut f64, is_violated: bool| {
            let can = is_violated && *tolerance > TIGHTEST;
            *tolerance /= if can { 30.0 } else { 1.0 };
            can
        };
        let tightened = tighten(
            &mut engine.primal_tolerance,
            primal > 0.02 * options.feasibility_tolerance,
        ) | tighten(
            &mut engine.dual_tolerance,
            dual > 0.2 * options.optimality_tolerance,
        );
        if !tightened {
            break;
        }
        let fallback = (primal <= options.feasibility_tolerance
            && dual <= options.optimality_tolerance)
            .then(|| engine.basis());
        (limits.iterations, limits.primal) = (allowed.saturating_sub(engine.iterations), None);
        end = engine.solve(limits);
        if let (End::NumericalFailure | End::IterationLimit | End::Stopped(_), Some(basis)) =
            (end, fallback)
        {
            engine.set_basis(&basis);
            engine.evaluate(2);
            return End::Optimal;
        }
    }
    end
}

fn answer(run: &Run<'_>, engine: &Engine, status: Status) -> Answer {
    let problem = run.problem;
    let variables = 0..engine.columns() + engine.rows();
    // Adding zero turns -0 into 0.
    let mut column_levels: Vec<f64> = variables
        .clone()
        .map(|variable| engine.value(variable) + 0.0)
        .collect();
    let mut column_marginals: Vec<f64> = variables
        .map(|variable| problem.sense.sign() * engine.reduced_cost(variable) + 0.0)
        .collect();
    let (row_levels, row_marginals) = (
        column_levels.split_off(engine.columns()),
        column_marginals.split_off(engine.columns()),
    );
    let objective = problem.offset
        + problem
            .cost()
            .iter()
            .zip(&column_levels)
            .map(|(cost, level)| cost * level)
            .sum::<f64>();
    Answer {
        status,
        objective,
        column_levels,
        column_marginals,
        row_levels,
        row_marginals,
        basis: Some(engine.basis()),
        bound: None,
        iterations: run.iterations,
        nodes: 0,
    }
}
