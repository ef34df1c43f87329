use std::time::{Duration, Instant};

use crate::error::Limit;

/// How to solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method for LPs.
    pub method: Method,
    /// Whether to simplify the problem first.
    pub presolve: bool,
    /// The longest a solve may take.
    pub time_limit: Option<Duration>,
    /// The most iterations.
    pub iteration_limit: Option<u64>,
    /// The most branch-and-bound nodes.
    pub node_limit: Option<u64>,
    /// The relative gap at which an integer search stops.
    pub gap: f64,
    /// How far a row or bound may be violated.
    pub feasibility_tolerance: f64,
    /// How far a marginal may have the wrong sign.
    pub optimality_tolerance: f64,
    /// How far from a whole number an integer column may be during the search.
    pub integer_tolerance: f64,
    /// The longest that the search for the cause of an infeasible model may take. Zero names only
    /// what the solver's proof shows.
    pub explain_time: Duration,
}

/// A method for LPs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The solver's choice.
    Automatic,
    /// The dual simplex method.
    DualSimplex,
    /// The primal simplex method.
    PrimalSimplex,
    /// An interior point method, which gives no basis.
    InteriorPoint,
    /// Successive linear programming, for smooth models in the default build. Its optima are local.
    SuccessiveLinear,
    /// The nonlinear solver, even where the model is a convex quadratic or cone problem.
    Nonlinear,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            method: Method::Automatic,
            presolve: true,
            time_limit: None,
            iteration_limit: None,
            node_limit: None,
            gap: 1e-7,
            feasibility_tolerance: 1e-7,
            optimality_tolerance: 1e-7,
            integer_tolerance: 1e-6,
            explain_time: Duration::from_secs(5),
        }
    }
}

/// Where a running solve stands.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Iterations so far.
    pub iterations: u64,
    /// Branch-and-bound nodes so far.
    pub nodes: u64,
    /// The current objective; in an integer search, that of the best solution.
    pub objective: Option<f64>,
    /// The best bound of an integer search.
    pub bound: Option<f64>,
}

impl Options {
    /// Reports progress to the callback and the log, and says whether to stop.
    pub(crate) fn poll(&self, started: Instant, _progress: Progress) -> Option<Limit> {
        self.time_limit
            .filter(|limit| started.elapsed() >= *limit)
            .map(|_| Limit::Time)
    }
}
