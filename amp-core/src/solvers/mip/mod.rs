//! Branch and cut on the embedded simplex.
//!
//! [`search::optimise`] presolves a model, cuts at the root and explores the tree. A restart and a
//! sub-problem heuristic both come back to it with a smaller model. They all report to one
//! [`Record`], which checks each solution against the user's own rows. Effort is measured in
//! iterations and terms, never by the clock, so every run takes the same path.

mod branching;
mod components;
mod cuts;
mod domain;
mod driver;
mod heuristics;
mod model;
mod presolve;
mod pseudocosts;
mod record;
mod reduced_cost_fixing;
mod relaxation;
mod root;
mod schedule;
mod search;
mod tree;

use super::{Answer, Options, Outcome, Status, simplex};
use crate::{Error, Problem, Result};
use model::Model;
use record::{Halt, OPTIMAL_GAP, Record};
use search::Scope;

/// Solves a linear problem with integer columns. The answer has no marginals.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let model = Model::new(problem);
    let mut record = Record::new(&model, options);
    let ending = heuristics::complete_start(&mut record, &model, problem.start())
        .and_then(|()| driver::optimise(&mut record, model.clone(), Scope::Whole));
    let limit = match ending {
        Ok(()) => None,
        Err(Halt::Limit(limit)) => Some(limit),
        Err(Halt::Unbounded) => return unbounded_or_infeasible(problem, record),
        Err(Halt::Trouble) => return Err(trouble()),
    };
    let Some(levels) = record.best.take() else {
        return Ok(limit.map_or_else(|| infeasible(problem, &record), Outcome::Stopped));
    };
    let limit = limit.filter(|_| !record.is_within(OPTIMAL_GAP.min(options.gap)));
    let bound = limit.map_or(record.objective, |_| record.bound);
    let sign = problem.sense().sign();
    Ok(Outcome::Solved(Box::new(Answer {
        status: limit.map_or(Status::Optimal, Status::Feasible),
        objective: sign * record.objective,
        column_marginals: vec![0.0; problem.columns()],
        row_levels: model.rows.iter().map(|row| row.level(&levels)).collect(),
        row_marginals: vec![0.0; problem.rows()],
        column_levels: levels,
        basis: None,
        bound: Some(sign * bound),
        iterations: record.iterations,
        nodes: record.nodes,
    })))
}

/// With an unbounded relaxation, a problem is unbounded if it has any integer point at all.
fn unbounded_or_infeasible(problem: &Problem, record: Record) -> Result<Outcome> {
    let mut model = record.original.clone();
    model.cost.fill(0.0);
    let mut search = record.continued_on(&model);
    if record.best.is_none() {
        match driver::optimise(&mut search, model.clone(), Scope::Whole) {
            _ if search.best.is_some() => {}
            Ok(()) => return Ok(Outcome::Infeasible(None)),
            Err(Halt::Limit(limit)) => return Ok(Outcome::Stopped(limit)),
            Err(_) => return Err(trouble()),
        }
    }
    match simplex::solve(problem, &search.options.uncounted(), None)? {
        outcome @ (Outcome::Unbounded(_) | Outcome::Stopped(_)) => Ok(outcome),
        Outcome::Solved(answer) => match answer.status {
            Status::Feasible(limit) => Ok(Outcome::Stopped(limit)),
            _ => Err(trouble()),
        },
        _ => Err(trouble()),
    }
}

/// Adds the proof, if the relaxation is infeasible too.
fn infeasible(problem: &Problem, record: &Record) -> Outcome {
    match simplex::solve(problem, &record.options.uncounted(), None) {
        Ok(outcome @ Outcome::Infeasible(_)) => outcome,
        _ => Outcome::Infeasible(None),
    }
}

fn trouble() -> Error {
    Error::Solver(
        "branch and cut could not solve a relaxation accurately: bring the largest and smallest \
         coefficients closer together, or use smaller bounds"
            .into(),
    )
}
