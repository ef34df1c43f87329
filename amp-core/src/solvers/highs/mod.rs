//! HiGHS through its C interface, for LPs and MIPs. Its QP solver is not used: it has called points
//! optimal that were not.

mod callback;
mod instance;
mod settings;

use std::panic::resume_unwind;
use std::thread;

use highs_sys as sys;

use super::{Abilities, Backend, Basis, Options, Outcome, Status};
use crate::error::Limit;
use crate::{Error, Problem, Result};
use instance::Instance;

/// HiGHS recurses in its search, so it gets the stack of a main thread.
const STACK: usize = 8 << 20;

pub(super) struct Highs;

impl Backend for Highs {
    fn name(&self) -> &str {
        "HiGHS"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.is_linear()
    }

    fn abilities(&self, _: &Problem) -> Abilities {
        Abilities {
            wants_scaling: true,
            ..Abilities::default()
        }
    }

    fn solve(
        &self,
        problem: &Problem,
        options: &Options,
        start: Option<&Basis>,
    ) -> Result<Outcome> {
        if problem.columns() == 0 {
            // HiGHS calls such a model empty without looking at its rows.
            return super::simplex::solve(problem, options, None);
        }
        // The first run on a thread fixes HiGHS's number of workers there. On a thread of our own,
        // neither we nor the application can spoil the other's choice.
        let run = || solve(problem, options, start);
        thread::scope(|scope| {
            match (thread::Builder::new().stack_size(STACK)).spawn_scoped(scope, run) {
                Ok(worker) => worker.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => run(),
            }
        })
    }
}

fn solve(problem: &Problem, options: &Options, start: Option<&Basis>) -> Result<Outcome> {
    let highs = Instance::new(problem, &settings::of(problem, options))?;
    if !highs.start_from(start) {
        (options.monitor).note(format_args!("HiGHS refused the start, and goes without it"));
    }
    let ending = highs.run(options);
    let limit = match ending.model_status {
        _ if ending.has_failed && ending.interruption.is_none() => None,
        sys::MODEL_STATUS_OPTIMAL => return Ok(highs.answer(Status::Optimal)?.into()),
        // `Highs_getDualRay` can abort the process, so the simplex finds the proof.
        sys::MODEL_STATUS_INFEASIBLE => return Ok(Outcome::Infeasible(None)),
        sys::MODEL_STATUS_UNBOUNDED | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
            return Ok(Outcome::Unbounded(Vec::new()));
        }
        sys::MODEL_STATUS_REACHED_TIME_LIMIT => Some(Limit::Time),
        sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Some(Limit::Iterations),
        sys::MODEL_STATUS_REACHED_SOLUTION_LIMIT => Some(Limit::Nodes),
        _ => ending.interruption,
    };
    let Some(limit) = limit else {
        let how = if ending.has_failed { "failed" } else { "ended" };
        return Err(Error::Solver(format!(
            "it {how} with the model status {}",
            ending.model_status
        )));
    };
    Ok(if highs.has_feasible_point()? {
        highs.answer(Status::Feasible(limit))?.into()
    } else {
        Outcome::Stopped(limit)
    })
}

#[cfg(test)]
mod tests {
    use super::settings::Value;
    use super::*;
    use crate::Sense;
    use crate::solvers::Solver;

    fn problem() -> Problem {
        let mut builder = Problem::builder(Sense::Maximize);
        let x = builder.column("x", 3.0, 0.0..);
        builder.row("limit", ..=4.0, [(x, 2.0)]);
        builder.build().unwrap()
    }

    #[test]
    fn the_application_may_run_highs_with_other_threads_before_and_after() {
        let (problem, options) = (problem(), Options::new().solver(Solver::Highs));
        let as_the_application = || {
            let settings = [
                (c"output_flag", Value::Word(c"false")),
                (c"threads", Value::Count(2)),
            ];
            let ending = Instance::new(&problem, &settings).unwrap().run(&options);
            assert_eq!(ending.model_status, sys::MODEL_STATUS_OPTIMAL);
        };
        for _ in 0..2 {
            assert_eq!(problem.solve_with(&options).unwrap().objective(), 6.0);
            as_the_application();
        }
    }

    #[test]
    fn a_setting_that_highs_refuses_is_an_error() {
        let quiet = (c"output_flag", Value::Word(c"false"));
        let problem = problem();
        let refused = Instance::new(&problem, &[quiet, (c"threads", Value::Count(-5))]);
        assert!(matches!(refused, Err(Error::Solver(text)) if text.contains("threads")));
    }
}
