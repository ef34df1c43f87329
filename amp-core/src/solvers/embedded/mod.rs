//! amp's own simplex method and branch and cut, as a back end.

mod integer;
mod linear;

use super::{Abilities, Backend, Basis, Method, Options, Outcome};
use crate::{Problem, Result};

pub(super) struct Embedded;

impl Backend for Embedded {
    fn name(&self) -> &str {
        "the embedded solver"
    }

    fn supports(&self, problem: &Problem) -> bool {
        problem.is_linear()
    }

    fn abilities(&self, _: &Problem) -> Abilities {
        Abilities {
            methods: &[
                Method::Automatic,
                Method::DualSimplex,
                Method::PrimalSimplex,
            ],
            is_last_resort: true,
            wants_scaling: true,
            ..Abilities::default()
        }
    }

    fn solve(
        &self,
        problem: &Problem,
        options: &Options,
        start: Option<&Basis>,
    ) -> Result<Outcome> {
        if problem.integers.is_empty() {
            linear::solve(problem, options, start)
        } else {
            integer::solve(problem, options)
        }
    }
}
