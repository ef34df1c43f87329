//! The POUNCE interior point solver.

use std::cell::RefCell;
use std::rc::Rc;

use pounce_rs::pounce_algorithm::application::{
    Ma57Config, default_backend_factory, feral_config_from_options,
};
use pounce_rs::pounce_restoration::resto_alg_builder::RestoAlgorithmBuilder;
use pounce_rs::pounce_restoration::resto_inner_solver::{
    InnerBackendFactoryFactory, make_default_restoration_factory_provider,
};
use pounce_rs::{
    ApplicationReturnStatus, BoundsInfo, IndexStyle, IpoptApplication, IpoptCq, IpoptData,
    IterStats, NlpInfo, Solution, SparsityRequest, StartingPoint, TNLP,
};

use super::point::{Point, Smooth};
use super::search::{Budget, Failure, Reached};
use crate::error::Limit;
use crate::problem::INFINITE;
use crate::solvers::watchdog::watch;
use crate::solvers::{Abilities, Backend, Basis, Method, Outcome};
use crate::{Error, Options, Problem, Result};

pub(in crate::solvers) struct Pounce;

impl Backend for Pounce {
    fn name(&self) -> &str {
        "POUNCE"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.integers.is_empty() && problem.cones.is_empty()
    }

    fn abilities(&self, _: &Problem) -> Abilities {
        Abilities::local(&[Method::Automatic, Method::InteriorPoint, Method::Nonlinear])
    }

    fn solve(&self, problem: &Problem, options: &Options, _: Option<&Basis>) -> Result<Outcome> {
        watch(problem, options, |problem, options| {
            super::solve(problem, options, search)
        })
        .unwrap_or_else(|limit| Ok(Outcome::Stopped(limit)))
    }
}

fn search(smooth: &mut Smooth, start: Point, budget: &mut Budget) -> Result<Reached> {
    let problem = smooth.problem();
    let weight = problem.sense.sign() / smooth.slope;
    let mut application = application(budget, !problem.start.is_empty())?;
    // POUNCE wants to own what it calls, so the adapter takes its own handles to everything.
    let adapter = Rc::new(RefCell::new(Adapter {
        smooth: smooth.clone(),
        budget: budget.clone(),
        weight,
        x: start.x.clone(),
        multipliers: vec![0.0; start.row_levels.len()],
        limit: None,
    }));
    let status = application.optimize_tnlp(adapter.clone());
    let adapter = adapter.borrow();
    budget.iterations = adapter.budget.iterations;
    let within_bounds = adapter
        .x
        .iter()
        .enumerate()
        .map(|(j, &level)| super::start::inside(&problem, j, level, 0.0));
    let mut point = smooth.defined_at(within_bounds.collect()).unwrap_or(start);
    point.row_marginals = adapter
        .multipliers
        .iter()
        .map(|multiplier| -multiplier / weight)
        .collect();
    let (limit, failure) = interpret(status);
    Ok(Reached {
        point,
        limit: adapter.limit.or(limit),
        failure,
    })
}

/// The limit or the failure that a status stands for. Even after a failure the point is checked,
/// as it may be good enough.
fn interpret(status: ApplicationReturnStatus) -> (Option<Limit>, Option<Failure>) {
    use ApplicationReturnStatus as Status;
    let (what, is_breakdown) = match status {
        Status::SolveSucceeded
        | Status::SolvedToAcceptableLevel
        | Status::FeasiblePointFound
        // Only our own callback asks for a stop, and it knows the limit.
        | Status::UserRequestedStop => return (None, None),
        Status::MaximumIterationsExceeded => return (Some(Limit::Iterations), None),
        Status::MaximumCpuTimeExceeded | Status::MaximumWallTimeExceeded => {
            return (Some(Limit::Time), None);
        }
        Status::InfeasibleProblemDetected => ("converged to a point of least violation", false),
        Status::RestorationFailed => ("could not find its way back to the rows", false),
        Status::SearchDirectionBecomesTooSmall => ("stalled, with steps too small to count", false),
        Status::DivergingIterates => ("saw the levels diverge", false),
        Status::ErrorInStepComputation => ("could not work out a step", false),
        Status::InvalidNumberDetected => ("met a function or derivative that is undefined", false),
        Status::NotEnoughDegreesOfFreedom => (
            "takes no more equations than free variables. Leave out those that follow from the others, or use `Method::SuccessiveLinear`",
            true,
        ),
        Status::InsufficientMemory => ("ran out of memory. Make the model smaller", true),
        Status::InvalidProblemDefinition
        | Status::InvalidOption
        | Status::UnrecoverableException
        | Status::NonIpoptExceptionThrown
        | Status::InternalError => ("broke down. Try `Method::SuccessiveLinear`", true),
    };
    let account = format!("POUNCE {what} (its status is {status:?})");
    (
        None,
        Some(Failure {
            account,
            is_breakdown,
        }),
    )
}

fn application(budget: &Budget, has_start: bool) -> Result<IpoptApplication> {
    let failed = |cause: String| Error::Solver(format!("POUNCE could not be set up: {cause}"));
    let mut application = IpoptApplication::new();
    application
        .initialize()
        .map_err(|error| failed(error.message))?;
    let options = application.options_mut();
    let most_iterations = if budget.options.iteration_limit.is_some() {
        i32::MAX
    } else {
        3000
    };
    for (name, value) in [("print_level", 0), ("max_iter", most_iterations)] {
        options
            .set_integer_value(name, value, true, true)
            .map_err(|error| failed(error.message))?;
    }
    let push = if has_start { 1e-4 } else { 1e-2 };
    let numbers = [
        ("tol", 1e-9),
        (
            "constr_viol_tol",
            budget.options.feasibility_tolerance.max(1e-12),
        ),
        // A bound may be all that keeps a logarithm defined.
        ("bound_relax_factor", 0.0),
        ("bound_push", push),
        ("bound_frac", push),
    ];
    for (name, value) in numbers {
        options
            .set_numeric_value(name, value, true, true)
            .map_err(|error| failed(error.message))?;
    }
    options
        .set_string_value("sb", "yes", true, true)
        .map_err(|error| failed(error.message))?;

    let factorisation = feral_config_from_options(application.options());
    let factories = move || -> InnerBackendFactoryFactory {
        let factorisation = factorisation.clone();
        Box::new(move || default_backend_factory(factorisation.clone(), Ma57Config::default()))
    };
    let restoration = make_default_restoration_factory_provider(
        RestoAlgorithmBuilder::new(),
        application.algorithm_builder_from_options(),
        factories,
    );
    application.set_restoration_factory_provider(restoration);
    Ok(application)
}

struct Adapter {
    smooth: Smooth,
    budget: Budget,
    /// What the objective is multiplied by: POUNCE minimises, and does not scale small slopes up.
    weight: f64,
    /// The start, and afterwards the end.
    x: Vec<f64>,
    multipliers: Vec<f64>,
    limit: Option<Limit>,
}

fn all_finite(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| number.is_finite())
}

fn write_pattern(pattern: &[(u32, u32)], rows: &mut [i32], columns: &mut [i32]) -> bool {
    for (&(i, j), (row, column)) in pattern.iter().zip(rows.iter_mut().zip(columns)) {
        (*row, *column) = (i as i32, j as i32);
    }
    true
}

impl TNLP for Adapter {
    fn get_nlp_info(&mut self) -> Option<NlpInfo> {
        Some(NlpInfo {
            n: self.x.len().try_into().ok()?,
            m: self.multipliers.len().try_into().ok()?,
            nnz_jac_g: self
                .smooth
                .evaluator
                .jacobian_pattern()
                .len()
                .try_into()
                .ok()?,
            nnz_h_lag: self
                .smooth
                .evaluator
                .hessian_pattern()
                .len()
                .try_into()
                .ok()?,
            index_style: IndexStyle::C,
        })
    }

    fn get_bounds_info(&mut self, bounds: BoundsInfo<'_>) -> bool {
        let problem = self.smooth.problem();
        let sides = [
            (bounds.x_l, problem.column_lower()),
            (bounds.x_u, problem.column_upper()),
            (bounds.g_l, problem.row_lower()),
            (bounds.g_u, problem.row_upper()),
        ];
        for (theirs, ours) in sides {
            theirs
                .iter_mut()
                .zip(ours)
                .for_each(|(theirs, ours)| *theirs = ours.clamp(-INFINITE, INFINITE));
        }
        true
    }

    fn get_starting_point(&mut self, start: StartingPoint<'_>) -> bool {
        start.x.copy_from_slice(&self.x);
        true
    }

    fn eval_f(&mut self, x: &[f64], _: bool) -> Option<f64> {
        Some(self.weight * self.smooth.evaluator.objective(x).ok()?)
            .filter(|value| value.is_finite())
    }

    fn eval_grad_f(&mut self, x: &[f64], _: bool, gradient: &mut [f64]) -> bool {
        self.smooth.gradient(x, gradient);
        gradient.iter_mut().for_each(|slope| *slope *= self.weight);
        all_finite(gradient)
    }

    fn eval_g(&mut self, x: &[f64], _: bool, levels: &mut [f64]) -> bool {
        self.smooth.evaluator.row_levels(x, levels).is_ok() && all_finite(levels)
    }

    fn eval_jac_g(&mut self, x: Option<&[f64]>, _: bool, request: SparsityRequest<'_>) -> bool {
        match (request, x) {
            (SparsityRequest::Structure { irow, jcol }, _) => {
                write_pattern(self.smooth.evaluator.jacobian_pattern(), irow, jcol)
            }
            (SparsityRequest::Values { values }, Some(x)) => {
                self.smooth.jacobian(x, values);
                all_finite(values)
            }
            _ => false,
        }
    }

    fn eval_h(
        &mut self,
        x: Option<&[f64]>,
        _: bool,
        objective_weight: f64,
        row_weights: Option<&[f64]>,
        _: bool,
        request: SparsityRequest<'_>,
    ) -> bool {
        match (request, x) {
            (SparsityRequest::Structure { irow, jcol }, _) => {
                write_pattern(self.smooth.evaluator.hessian_pattern(), irow, jcol)
            }
            (SparsityRequest::Values { values }, Some(x)) => {
                self.smooth.hessian(
                    x,
                    self.weight * objective_weight,
                    row_weights.unwrap_or(&self.multipliers),
                    values,
                );
                all_finite(values)
            }
            _ => false,
        }
    }

    fn intermediate_callback(&mut self, progress: IterStats, _: &IpoptData, _: &IpoptCq) -> bool {
        self.limit = self.budget.spend(progress.obj_value / self.weight);
        self.limit.is_none()
    }

    fn finalize_solution(&mut self, solution: Solution<'_>, _: &IpoptData, _: &IpoptCq) {
        if solution.x.len() == self.x.len() && solution.lambda.len() == self.multipliers.len() {
            self.x.copy_from_slice(solution.x);
            self.multipliers.copy_from_slice(solution.lambda);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_is_a_limit_a_failure_or_a_breakdown() {
        let timed_out = interpret(ApplicationReturnStatus::MaximumWallTimeExceeded);
        assert_eq!(timed_out.0, Some(Limit::Time));
        assert!(
            interpret(ApplicationReturnStatus::SolveSucceeded)
                .1
                .is_none()
        );
        for (status, is_breakdown) in [
            (ApplicationReturnStatus::RestorationFailed, false),
            (ApplicationReturnStatus::InternalError, true),
        ] {
            let failure = interpret(status).1.unwrap();
            assert!(failure.account.contains(&format!("{status:?}")));
            assert_eq!(failure.is_breakdown, is_breakdown);
        }
    }
}
