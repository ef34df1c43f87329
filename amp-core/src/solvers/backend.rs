//! The trait of a solver, and the choice among them.

use std::fmt;
use std::sync::Arc;

use super::clarabel::Clarabel;
use super::{Basis, Method, Options, Outcome, mip, simplex};
use crate::{Error, Problem, Result};

/// A solver. Pass one to [`Options::backend`].
///
/// A back end sees the [plain form](crate::problem), unscaled and in the user's sense, with no
/// crossed bounds and a convex objective. Nothing that it says is taken on trust:
///
/// - A point is checked against the rows and bounds, and an optimum by its marginals. Give each
///   row's marginal as the change in the objective, as written, per unit added to its bound.
/// - For an integer problem the levels and [`Answer::bound`](super::Answer::bound) suffice.
/// - A proof of infeasibility or a ray is optional; the embedded simplex finds a missing one.
/// - After a failed check or an [`Error::Solver`], it is called again with tighter tolerances and
///   without presolve. Any other error goes straight to the user.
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
}

/// Which solver to use.
#[derive(Clone)]
#[non_exhaustive]
pub enum Solver {
    /// The embedded solver for LPs and MIPs; Clarabel for quadratic objectives, cones and
    /// [`Method::InteriorPoint`].
    Automatic,
    /// amp's own simplex method and branch and cut.
    Embedded,
    /// The Clarabel interior point solver.
    Clarabel,
    /// HiGHS, for LPs and MIPs. Needs the `highs` feature.
    Highs,
    /// A back end of your own.
    Custom(Arc<dyn Backend>),
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Solver::Automatic => "Automatic",
            Solver::Embedded => "Embedded",
            Solver::Clarabel => "Clarabel",
            Solver::Highs => "Highs",
            Solver::Custom(backend) => backend.name(),
        })
    }
}

impl Solver {
    pub(super) fn backend(&self) -> Result<&dyn Backend> {
        match self {
            Solver::Automatic | Solver::Embedded => Ok(&Embedded),
            Solver::Clarabel => Ok(&Clarabel),
            #[cfg(feature = "highs")]
            Solver::Highs => Ok(&super::highs::Highs),
            #[cfg(not(feature = "highs"))]
            Solver::Highs => Err(Error::Feature {
                feature: "highs",
                purpose: "solving with HiGHS".into(),
            }),
            Solver::Custom(backend) => Ok(&**backend),
        }
    }

    /// The solver for this problem, which is never `Automatic`.
    pub(super) fn choose(problem: &Problem, options: &Options) -> Result<Solver> {
        let interior = options.method == Method::InteriorPoint;
        let simplex = matches!(options.method, Method::DualSimplex | Method::PrimalSimplex);
        let integer = !problem.integers.is_empty();
        let solver = match options.solver {
            Solver::Automatic if !problem.is_linear() || (interior && !integer) => Solver::Clarabel,
            Solver::Automatic => Solver::Embedded,
            ref chosen => chosen.clone(),
        };
        let backend = solver.backend()?;
        let name = backend.name();
        if !backend.supports(problem) {
            return Err(Error::Unsupported(match (integer, problem.is_linear()) {
                (true, false) => format!(
                    "{name} does not take integer variables together with quadratic terms or cones: make the terms piecewise linear, or drop integrality with `Options::relax`"
                ),
                (true, true) => format!(
                    "{name} does not take integer variables: use `Solver::Automatic`, or drop integrality with `Options::relax`"
                ),
                (false, false) => format!(
                    "{name} does not take quadratic terms or cones: use `Solver::Automatic`"
                ),
                (false, true) => {
                    format!("{name} does not take this problem: use `Solver::Automatic`")
                }
            }));
        }
        match solver {
            Solver::Embedded if interior => Err("interior point"),
            Solver::Clarabel if simplex => Err("simplex"),
            _ => Ok(()),
        }
        .map_err(|method| {
            Error::Unsupported(format!(
                "{name} solves this problem, and has no {method} method: use `Method::Automatic`"
            ))
        })?;
        Ok(solver)
    }
}

struct Embedded;

impl Backend for Embedded {
    fn name(&self) -> &str {
        "the embedded solver"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.is_linear()
    }

    fn solve(
        &self,
        problem: &Problem,
        options: &Options,
        start: Option<&Basis>,
    ) -> Result<Outcome> {
        if problem.integers.is_empty() {
            simplex::solve(problem, options, start)
        } else {
            mip::solve(problem, options)
        }
    }
}
