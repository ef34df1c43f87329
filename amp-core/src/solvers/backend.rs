//! The trait of a solver.

use super::{Basis, Method, Options, Outcome};
use crate::{Problem, Result};

/// A solver. Pass one to [`Options::backend`].
///
/// A back end sees the [plain form](crate::problem), unscaled and in the user's sense, with no
/// crossed bounds and a convex objective. Far bounds and fixed columns' huge terms may be left out.
/// Nothing that it says is taken on trust:
///
/// - A point is checked against the rows and bounds, and an optimum by its marginals. Give each
///   row's marginal as the change in the objective, as written, per unit added to its bound.
/// - For an integer problem the levels and [`Answer::bound`](super::Answer::bound) suffice.
/// - A proof of infeasibility or a ray is optional; the embedded simplex finds a missing one.
/// - After a failed check or an [`Error::Solver`](crate::Error::Solver), it is called again with
///   tighter tolerances and without presolve. Any other error goes straight to the user.
///
/// `docs/solvers.md` has an example.
pub trait Backend: Send + Sync {
    /// The name for messages and the log.
    fn name(&self) -> &str;

    /// Whether it solves this class of problem. By default, only LPs.
    fn supports(&self, problem: &Problem) -> bool {
        problem.is_linear() && problem.integers().is_empty()
    }

    /// Solves the problem within the limits of `options`, calling [`Options::poll`] now and then.
    /// `start` has a status for every row and column, but may have too many or too few basic.
    fn solve(&self, problem: &Problem, options: &Options, start: Option<&Basis>)
    -> Result<Outcome>;

    /// Which methods it has for a problem, and how often it may be called.
    fn abilities(&self, _problem: &Problem) -> Abilities {
        Abilities::default()
    }
}

/// What a [`Backend`] says of itself. Change the fields of the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Abilities {
    /// The values of [`Options::method`] that it honours. By default these are `Automatic`, both
    /// simplex methods and `InteriorPoint`.
    pub methods: &'static [Method],
    /// How often it is called, with safer settings each time, until an answer passes the check.
    /// The default is 3.
    pub attempts: u32,
    /// It searches a smooth problem for a local optimum. The others get only convex problems.
    pub(crate) is_local: bool,
    /// Its answers lie inside a face, not at a vertex.
    pub(crate) is_interior: bool,
    /// It is the one that finds the proofs that other back ends lack, so it must give its own.
    pub(crate) is_last_resort: bool,
    /// It gets the problem scaled by powers of two, not in the user's units.
    pub(crate) wants_scaling: bool,
}

impl Default for Abilities {
    fn default() -> Self {
        Abilities {
            methods: &[
                Method::Automatic,
                Method::DualSimplex,
                Method::PrimalSimplex,
                Method::InteriorPoint,
            ],
            attempts: 3,
            is_local: false,
            is_interior: false,
            is_last_resort: false,
            wants_scaling: false,
        }
    }
}

impl Abilities {
    /// Those of a local search, which restarts by itself.
    pub(crate) fn local(methods: &'static [Method]) -> Self {
        Abilities {
            methods,
            attempts: 1,
            is_local: true,
            ..Abilities::default()
        }
    }
}
