//! From a problem to a solution, or to the reason why there is none.

use std::sync::Arc;

use crate::data::memory::has_room;
use crate::solvers::Outcome;
use crate::{Error, Options, Problem, Result, Solution, analysis, reformulate};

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
    require_memory(&problem)?;
    if options.relax && !problem.integers.is_empty() {
        problem = Arc::new(problem.relaxation());
    }
    let uses_levels =
        !problem.integers.is_empty() || problem.expressions.is_some() || problem.hessian.is_some();
    if let Some(start) = options.warm_start.as_ref().filter(|_| uses_levels) {
        Arc::make_mut(&mut problem).start = start.levels_for(&problem);
    }
    match reformulate::solve(&problem, options)? {
        Outcome::Solved(answer) => Ok(Solution::new(problem, *answer)),
        Outcome::Infeasible(proof) => Err(analysis::why_infeasible(&problem, proof, options)),
        Outcome::Unbounded(ray) => Err(analysis::why_unbounded(&problem, ray, options)),
        Outcome::Stopped(limit) => Err(Error::Limit(limit)),
    }
}

/// Every method needs at least the bounds, costs and answer written out, and the matrix by columns.
fn require_memory(problem: &Problem) -> Result<()> {
    let (rows, columns, nonzeros) = (problem.rows(), problem.columns(), problem.nonzeros());
    if has_room(
        (rows + columns).saturating_mul(4).saturating_add(nonzeros),
        12,
    ) {
        return Ok(());
    }
    Err(Error::Solver(format!(
        "{} is too large to solve in the memory that is left: it has {rows} rows, {columns} \
         columns and {nonzeros} nonzeros. Make it smaller, or `write` it for another machine",
        problem.name()
    )))
}
