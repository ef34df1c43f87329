//! The embedded simplex method.

use super::{Basis, Options, Outcome};
use crate::{Error, Problem, Result};

/// Solves the linear part of a problem, ignoring integrality. `start` may hold any statuses.
pub(crate) fn solve(_: &Problem, _: &Options, _start: Option<&Basis>) -> Result<Outcome> {
    Err(Error::Solver("no simplex yet".into()))
}
