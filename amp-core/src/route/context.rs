//! What every stage is given.

use crate::solvers::{Method, Outcome, Solver};
use crate::{Options, Problem, Result};

/// The options of the solve, and the route itself for a stage that needs another problem solved.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub options: &'a Options,
    pub solve: fn(&Problem, &Options) -> Result<Outcome>,
}

impl Context<'_> {
    /// Solves a problem as the user asked.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome> {
        (self.solve)(problem, self.options)
    }

    /// Solves a problem that checks or completes an answer, silently and with amp's own solvers.
    pub fn settle(&self, problem: &Problem) -> Result<Outcome> {
        (self.solve)(problem, &self.settling_options())
    }

    /// The options of [`Context::settle`].
    pub fn settling_options(&self) -> Options {
        let options = self.options.inner();
        options.solver(Solver::Automatic).method(Method::Automatic)
    }
}
