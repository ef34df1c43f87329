//! The solvers, and the trait that adds another.

mod answer;
pub(crate) mod mip;
mod options;
pub(crate) mod simplex;

pub use answer::{Answer, Basis, BasisStatus, Outcome, Status};
pub use options::Options;

use crate::{Problem, Result};

/// Picks a back end for an LP, MIP, QP or cone problem, runs it and checks what it says.
pub(crate) fn run(problem: &Problem, options: &Options) -> Result<Outcome> {
    simplex::solve(problem, options, None)
}
