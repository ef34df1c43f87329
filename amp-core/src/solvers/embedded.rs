//! amp's own simplex method and branch and cut, as a back end.

use super::{Abilities, Backend, Basis, Method, Options, Outcome, mip, simplex};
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
            simplex::solve(problem, options, start)
        } else {
            mip::solve(problem, options)
        }
    }
}
