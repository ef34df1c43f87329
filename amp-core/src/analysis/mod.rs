//! Why a model gave its answer, or gave none.

mod ranging;

pub use ranging::Ranging;

use crate::{Error, Options, Problem};

pub(crate) fn why_infeasible(_: &Problem, _proof: Option<Vec<f64>>, _: &Options) -> Error {
    Error::Infeasible(Box::default())
}

pub(crate) fn why_unbounded(_: &Problem, _ray: Vec<f64>, _: &Options) -> Error {
    Error::Unbounded(Box::default())
}
