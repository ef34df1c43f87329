//! Quadratic and smooth nonlinear models.
//!
//! A convex model made of products and square roots becomes a QP or a cone problem, whose optimum
//! is global. Any other goes to a local search. [`Evaluator`] gives the derivatives that the search
//! uses, and [`KuhnTucker`] checks a solution against them.

mod conic;
mod evaluate;
mod extension;
mod kuhn_tucker;
mod lift;
mod local;
mod newton;
mod point;
#[cfg(feature = "nlp")]
mod pounce;
mod quadratic;
mod squares;
mod start;
mod successive;
mod terms;

pub use evaluate::Evaluator;
pub use kuhn_tucker::{KuhnTucker, Residual};
pub(crate) use quadratic::extract_quadratic;

use crate::solvers::{self, Method, Outcome};
use crate::{Options, Problem, Result};

/// Solves a problem by the method that its terms call for.
pub(crate) fn solve(problem: &Problem, options: &Options) -> Result<Outcome> {
    let arena = problem
        .expressions
        .as_deref()
        .filter(|arena| !arena.is_empty());
    if arena.is_none() && problem.hessian.is_none() || !problem.cones.is_empty() {
        return solvers::run(problem, options);
    }
    terms::require_smooth(problem)?;
    terms::require_continuous(problem)?;
    match options.method {
        Method::SuccessiveLinear => return local::solve(problem, options, successive::search),
        Method::Nonlinear => return solve_locally(problem, options, "`Method::Nonlinear`".into()),
        _ => {}
    }
    let obstacle = match arena
        .map(|arena| conic::rewrite(problem, arena, conic::Sizes::Guessed(1.0)))
        .transpose()
    {
        Ok(conic) => {
            let outcome = match arena.zip(conic.as_ref()) {
                Some((arena, conic)) => conic::solve(problem, arena, conic, options),
                None => solvers::run(problem, options),
            };
            // The back end refuses a Hessian that is not convex, and factoring it twice is dear.
            let (hessian, sign) = (
                conic.as_ref().unwrap_or(problem).hessian(),
                problem.sense.sign(),
            );
            if outcome.is_ok() || hessian.is_none_or(|hessian| solvers::is_convex(hessian, sign)) {
                return outcome;
            }
            let shape = if sign > 0.0 {
                "convex"
            } else {
                "concave, so the model is not convex"
            };
            format!("{} is not {shape}", terms::owner_name(problem, None))
        }
        Err(obstacle) => obstacle,
    };
    let purpose = format!(
        "{obstacle}. `Method::SuccessiveLinear` finds a local optimum of a small model in any build; the nonlinear solver"
    );
    solve_locally(problem, options, purpose)
}

#[cfg(feature = "nlp")]
fn solve_locally(problem: &Problem, options: &Options, _purpose: String) -> Result<Outcome> {
    local::solve(problem, options, pounce::search)
}

#[cfg(not(feature = "nlp"))]
fn solve_locally(_: &Problem, _: &Options, purpose: String) -> Result<Outcome> {
    Err(crate::Error::Feature {
        feature: "nlp",
        purpose,
    })
}
