//! The Clarabel interior point solver, for LPs, convex QPs and second-order cones.

mod form;
mod polish;

use std::sync::{Arc, OnceLock};

use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus};

use super::check;
use super::watchdog::watch;
use super::{Abilities, Answer, Backend, Basis, Method, Options, Outcome, Progress, Status};
use crate::error::Limit;
use crate::{Error, Problem, Result};
use form::ConicForm;

pub(super) struct Clarabel;

impl Backend for Clarabel {
    fn name(&self) -> &str {
        "Clarabel"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.integers.is_empty()
    }

    fn abilities(&self, problem: &Problem) -> Abilities {
        Abilities {
            methods: &[Method::Automatic, Method::InteriorPoint],
            // It has settings of its own to go through.
            attempts: 1,
            is_interior: true,
            wants_scaling: true,
            is_last_resort: !problem.cones.is_empty(),
            ..Abilities::default()
        }
    }

    fn solve(&self, problem: &Problem, options: &Options, _: Option<&Basis>) -> Result<Outcome> {
        if problem.columns() == 0 {
            return super::simplex::solve(problem, options, None);
        }
        watch(problem, options, solve).unwrap_or_else(|limit| Ok(Outcome::Stopped(limit)))
    }
}

fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let mut iterations = 0;
    let mut best = Err(Error::Solver("it made no progress".into()));
    for (rescale, settings) in attempts(options) {
        let form = ConicForm::new(problem, rescale);
        let (solver, stop) = iterate(&form, settings, options, iterations)?;
        let solution = &solver.solution;
        iterations += u64::from(solution.iterations);
        let (levels, marginals) = (form.levels(&solution.x), form.multipliers(&solution.z));
        match solution.status {
            SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
                if check::infeasibility(problem, marginals.clone()).is_some() {
                    // Without cones the simplex gives a proof that names far fewer rows.
                    return Ok(Outcome::Infeasible(
                        Some(marginals).filter(|_| !problem.cones.is_empty()),
                    ));
                }
                best = best.or(Ok(Outcome::Infeasible(None)));
            }
            SolverStatus::DualInfeasible | SolverStatus::AlmostDualInfeasible => {
                if let Some(ray) = check::ray(problem, levels) {
                    return Ok(Outcome::Unbounded(ray));
                }
                best = best.or(Ok(Outcome::Unbounded(Vec::new())));
            }
            _ => {
                let marginals = marginals
                    .iter()
                    .map(|y| y / form.objective_factor)
                    .collect();
                let status = stop.map_or(Status::Optimal, Status::Feasible);
                let rough = Answer {
                    iterations,
                    ..Answer::new(problem, status, levels, marginals)
                };
                if stop.is_some() {
                    return Ok(rough.into());
                }
                match polish::polish(problem, rough, options) {
                    Ok(answer) => return Ok(answer.into()),
                    Err(flaw) => best = best.map_err(|_| Error::Solver(flaw)),
                }
            }
        }
    }
    best
}

/// Whether to rescale the problem first, and the settings, for each try. Clarabel's own tolerances
/// leave objectives that are off in the sixth digit.
fn attempts(options: &Options) -> [(bool, DefaultSettings<f64>); 3] {
    let tolerance = 1e-3
        * options
            .feasibility_tolerance
            .min(options.optimality_tolerance);
    let usual = DefaultSettings {
        verbose: false,
        tol_gap_abs: tolerance,
        tol_gap_rel: tolerance,
        tol_feas: tolerance,
        tol_infeas_abs: tolerance,
        tol_infeas_rel: tolerance,
        ..DefaultSettings::default()
    };
    let careful = DefaultSettings {
        max_iter: 500,
        tol_gap_abs: 1e-2 * tolerance,
        tol_gap_rel: 1e-2 * tolerance,
        tol_infeas_abs: 1e-4 * tolerance,
        tol_infeas_rel: 1e-4 * tolerance,
        static_regularization_constant: 1e-11,
        iterative_refinement_max_iter: 30,
        iterative_refinement_reltol: 1e-15,
        iterative_refinement_abstol: 1e-15,
        iterative_refinement_stop_ratio: 1.2,
        max_step_fraction: 0.9,
        ..usual.clone()
    };
    [(false, usual), (true, careful.clone()), (false, careful)]
}

/// Runs Clarabel, and says which of the user's limits stopped it.
fn iterate(
    form: &ConicForm,
    settings: DefaultSettings<f64>,
    options: &Options,
    earlier: u64,
) -> Result<(DefaultSolver, Option<Limit>)> {
    let mut solver = DefaultSolver::new(
        &form.hessian,
        &form.cost,
        &form.matrix,
        &form.sides,
        &form.cones,
        settings,
    )
    .map_err(|error| Error::Solver(error.to_string()))?;
    let stop = Arc::new(OnceLock::new());
    let (options, seen) = (options.clone(), stop.clone());
    let (factor, offset) = (form.objective_factor, form.offset);
    solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
        let iterations = earlier + u64::from(info.iterations);
        let objective = Some(info.cost_primal / factor + offset);
        let spent = options
            .iteration_limit
            .is_some_and(|limit| iterations >= limit);
        let limit = options.report(Progress {
            iterations,
            objective,
            ..Progress::default()
        });
        limit
            .or(spent.then_some(Limit::Iterations))
            .map(|limit| seen.set(limit))
            .is_some()
    });
    solver.solve();
    Ok((solver, stop.get().copied()))
}
