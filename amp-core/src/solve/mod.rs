//! From a problem to a solution, or to the reason why there is none.

mod memory;

use std::sync::Arc;

use crate::solvers::{Outcome, Progress};
use crate::{Error, Options, Problem, Result, Solution, analysis, route};

impl Problem {
    /// Solves the problem with the default options.
    pub fn solve(&self) -> Result<Solution> {
        self.solve_with(&Options::default())
    }

    /// Solves the problem.
    pub fn solve_with(&self, options: &Options) -> Result<Solution> {
        solve(Arc::new(self.clone()), options)
    }
}

pub(crate) fn solve(mut problem: Arc<Problem>, options: &Options) -> Result<Solution> {
    options.validate()?;
    let options = &options.started();
    memory::require(&problem)?;
    // The solution is then that of the relaxation, and can be analysed as an LP.
    if options.relax && !problem.integers.is_empty() {
        problem = Arc::new(problem.relaxation());
    }
    let uses_levels =
        !problem.integers.is_empty() || problem.expressions.is_some() || problem.hessian.is_some();
    if let Some(start) = options.warm_start.as_ref().filter(|_| uses_levels) {
        Arc::make_mut(&mut problem).start = start.levels_for(&problem);
    }
    let outcome = route::solve(&problem, options)?;
    report(&outcome, options);
    match outcome {
        Outcome::Solved(answer) => Ok(Solution::new(problem, *answer)),
        Outcome::Infeasible(proof) => Err(analysis::why_infeasible(&problem, proof, options)),
        Outcome::Unbounded(ray) => Err(analysis::why_unbounded(&problem, ray, options)),
        Outcome::Stopped(limit) => Err(Error::Limit(limit)),
    }
}

/// The last word to the callback and the log.
fn report(outcome: &Outcome, options: &Options) {
    let monitor = &options.monitor;
    match outcome {
        Outcome::Solved(answer) => {
            let progress = Progress {
                iterations: answer.iterations,
                nodes: answer.nodes,
                objective: Some(answer.objective),
                bound: answer.bound,
            };
            monitor.report(options.deadline(), &progress, true);
            monitor.note(format_args!("status: {:?}", answer.status));
        }
        Outcome::Infeasible(_) => monitor.note(format_args!("status: infeasible")),
        Outcome::Unbounded(_) => monitor.note(format_args!("status: unbounded")),
        Outcome::Stopped(limit) => monitor.note(format_args!("status: {limit}")),
    }
}
