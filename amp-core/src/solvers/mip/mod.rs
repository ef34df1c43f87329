//! Branch and cut on the embedded simplex.

use super::{Options, Outcome};
use crate::{Error, Problem, Result};

/// Solves a linear problem with integer columns.
pub(crate) fn solve(_: &Problem, _: &Options) -> Result<Outcome> {
    Err(Error::Solver("no branch and cut yet".into()))
}
