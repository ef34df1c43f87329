//! What every stage is given.

use crate::solvers::{Method, Outcome, Solver};
use crate::{Options, Problem, Result};

/// The options of the solve, and the route itself for a stage that needs another problem solved.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub options: &'a Options,
    route: Route,
    /// How many of the transformations have been tried on the way here.
    pub tried: usize,
}

type Route = fn(&Problem, Context) -> Result<Outcome>;

impl<'a> Context<'a> {
    pub fn new(options: &'a Options, route: Route) -> Self {
        Context {
            options,
            route,
            tried: 0,
        }
    }

    pub fn with(self, options: &Options) -> Context<'_> {
        Context {
            options,
            route: self.route,
            tried: self.tried,
        }
    }

    /// Solves a problem as the user asked, going on from this point of the route.
    pub fn solve(self, problem: &Problem) -> Result<Outcome> {
        (self.route)(problem, self)
    }

    /// Solves a problem that checks or completes an answer, silently and with amp's own solvers.
    pub fn settle(self, problem: &Problem) -> Result<Outcome> {
        self.settle_with(problem, &self.settling_options())
    }

    /// Solves a problem from the start of the route.
    pub fn settle_with(self, problem: &Problem, options: &Options) -> Result<Outcome> {
        Context::new(options, self.route).solve(problem)
    }

    /// The options of [`Context::settle`].
    pub fn settling_options(&self) -> Options {
        let options = self.options.inner();
        options.solver(Solver::Automatic).method(Method::Automatic)
    }
}
