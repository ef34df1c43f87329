//! Branch and cut on the embedded simplex.
//!
//! [`driver::optimise`] presolves a model, cuts at the root and explores the tree. A restart and a
//! sub-MIP heuristic both call it again with a smaller model. All report to one [`GlobalState`],
//! which holds the incumbent and checks each solution against the user's own rows. A
//! [`Worker`](worker::Worker) has what one thread needs, and [`tree`] keeps several in step. Work is
//! measured in iterations and terms, never by the clock, so every run takes the same path. The design
//! follows Achterberg, *Constraint Integer Programming* (2007).

#[cfg(test)]
mod audit;
mod branching;
mod components;
mod cuts;
mod divisibility;
mod domain;
mod driver;
mod global;
mod heuristics;
mod learning;
mod model;
mod orbital;
mod presolve;
mod pseudocosts;
mod reduced_cost_fixing;
mod relaxation;
mod root;
mod schedule;
mod symmetry;
#[cfg(test)]
mod tests;
mod tree;
mod worker;

use super::{Answer, Options, Outcome, Status, simplex};
use crate::{Error, Problem, Result};
use global::{GlobalState, Halt, OPTIMAL_GAP};
use model::Mip;
use worker::SearchKind;

/// Solves a linear problem with integer columns. The answer has no marginals.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let model = match Mip::new(problem, simplex::Interrupt::by(options)) {
        Ok(model) => model,
        Err(limit) => return Ok(Outcome::Stopped(limit)),
    };
    let mut global = GlobalState::new(&model, options);
    #[cfg(test)]
    (global.optima = audit::OPTIMA.take());
    if divisibility::has_no_whole_solution(&model) {
        return Ok(infeasible(problem, &global));
    }
    let ending = heuristics::complete_start(&mut global, &model, problem.start())
        .and_then(|()| driver::optimise(&mut global, model.clone(), SearchKind::Main));
    let limit = match ending {
        Ok(()) => None,
        Err(Halt::Limit(limit)) => Some(limit),
        Err(Halt::Unbounded) => return unbounded_or_infeasible(problem, global),
        Err(Halt::NumericalFailure) => return Err(numerical_failure()),
    };
    let Some(levels) = global.incumbent.take() else {
        return Ok(limit.map_or_else(|| infeasible(problem, &global), Outcome::Stopped));
    };
    let limit = limit.filter(|_| !global.is_within(OPTIMAL_GAP.min(options.gap)));
    let bound = limit.map_or(global.primal_bound, |_| global.dual_bound);
    let sign = problem.sense().sign();
    Ok(Outcome::Solved(Box::new(Answer {
        status: limit.map_or(Status::Optimal, Status::Feasible),
        objective: sign * global.primal_bound,
        column_marginals: vec![0.0; problem.columns()],
        row_levels: model.rows.iter().map(|row| row.level(&levels)).collect(),
        row_marginals: vec![0.0; problem.rows()],
        column_levels: levels,
        basis: None,
        bound: Some(sign * bound),
        iterations: global.iterations,
        nodes: global.nodes,
    })))
}

/// Whether divisibility shows that the problem's equations have no solution in whole numbers.
pub(crate) fn has_no_whole_solution(problem: &Problem) -> bool {
    Mip::new(problem, simplex::Interrupt::default())
        .is_ok_and(|model| divisibility::has_no_whole_solution(&model))
}

/// With an unbounded relaxation, a problem is unbounded if it has any integer point at all.
fn unbounded_or_infeasible(problem: &Problem, global: GlobalState) -> Result<Outcome> {
    let mut model = global.original.clone();
    model.cost.fill(0.0);
    let mut search = global.continued_on(&model);
    if global.incumbent.is_none() {
        match driver::optimise(&mut search, model.clone(), SearchKind::Main) {
            _ if search.incumbent.is_some() => {}
            Ok(()) => return Ok(Outcome::Infeasible(None)),
            Err(Halt::Limit(limit)) => return Ok(Outcome::Stopped(limit)),
            Err(_) => return Err(numerical_failure()),
        }
    }
    match simplex::solve(problem, &search.options.uncounted(), None)? {
        outcome @ (Outcome::Unbounded(_) | Outcome::Stopped(_)) => Ok(outcome),
        Outcome::Solved(answer) => match answer.status {
            Status::Feasible(limit) => Ok(Outcome::Stopped(limit)),
            _ => Err(numerical_failure()),
        },
        _ => Err(numerical_failure()),
    }
}

/// Adds a Farkas proof, if the relaxation is infeasible too and there is time to show it.
fn infeasible(problem: &Problem, global: &GlobalState) -> Outcome {
    match simplex::solve(problem, &global.options.uncounted(), None) {
        Ok(outcome @ Outcome::Infeasible(_)) => outcome,
        _ => Outcome::Infeasible(None),
    }
}

fn numerical_failure() -> Error {
    Error::Solver(
        "branch and cut could not solve a relaxation accurately: bring the largest and smallest \
         coefficients closer together, or use smaller bounds"
            .into(),
    )
}
