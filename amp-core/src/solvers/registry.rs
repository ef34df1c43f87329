//! The solvers that a user can choose, and the back ends behind each.

use std::fmt;
use std::sync::Arc;

use super::Backend;
use super::clarabel::Clarabel;
use super::embedded::Embedded;
use super::local::SuccessiveLinear;
use crate::Result;

/// Which solver to use.
#[derive(Clone)]
#[non_exhaustive]
pub enum Solver {
    /// The embedded solver for LPs and MIPs; Clarabel for convex quadratic objectives, cones and
    /// [`Method::InteriorPoint`](super::Method::InteriorPoint); POUNCE for other smooth models.
    Automatic,
    /// amp's own simplex method, branch and cut, and successive linear programming.
    Embedded,
    /// The Clarabel interior point solver.
    Clarabel,
    /// HiGHS, for LPs and MIPs. Needs the `highs` feature.
    Highs,
    /// A back end of your own.
    Custom(Arc<dyn Backend>),
}

impl Solver {
    /// Its back ends, in the order in which they are offered a problem. There is at least one.
    pub(crate) fn backends(&self) -> Result<Vec<&dyn Backend>> {
        Ok(match self {
            Solver::Automatic => vec![
                &Embedded,
                &Clarabel,
                #[cfg(feature = "nlp")]
                &super::local::Pounce,
                &SuccessiveLinear,
            ],
            Solver::Embedded => vec![&Embedded, &SuccessiveLinear],
            Solver::Clarabel => vec![&Clarabel],
            #[cfg(feature = "highs")]
            Solver::Highs => vec![&super::highs::Highs],
            #[cfg(not(feature = "highs"))]
            Solver::Highs => Err(crate::Error::Feature {
                feature: "highs",
                purpose: "solving with HiGHS".into(),
            })?,
            Solver::Custom(backend) => vec![&**backend],
        })
    }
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
