//! Which back end gets a problem, or why none does.

use super::classify::{Algebra, Class};
use super::transform::conic;
use crate::calculus::terms;
use crate::error::Limit;
use crate::solvers::{Abilities, Backend, Method, Solver, convexity};
use crate::{Error, Options, Problem, Result};

pub(super) struct Choice<'a> {
    pub backend: &'a dyn Backend,
    pub abilities: Abilities,
}

/// What a problem asks of a back end.
enum Need {
    /// A global optimum of the plain form, which is convex but for its integers.
    Global,
    /// A local optimum, because the user asks for one.
    LocalByChoice,
    /// A local optimum, because of an objective that curves the wrong way along this column.
    NotConvex(usize),
    /// A local optimum, because of terms that make no cones.
    NotConic,
}

/// The first of the chosen solver's back ends that takes the problem and has the method. The inner
/// error is a limit that was reached before that was known.
pub(super) fn backend<'a>(
    problem: &Problem,
    class: Class,
    options: &'a Options,
) -> Result<Result<Choice<'a>, Limit>> {
    let candidates = options.solver.backends()?;
    let need = match need(problem, class, options)? {
        Ok(need) => need,
        Err(limit) => return Ok(Err(limit)),
    };
    let is_local = !matches!(need, Need::Global);
    let method = match options.method {
        // Without curves to search along, these methods come to the usual one.
        method if method.is_local() && !is_local => Method::Automatic,
        method => method,
    };
    let mut lacks_method = None;
    for &backend in &candidates {
        let abilities = backend.abilities(problem);
        if abilities.is_local != is_local || !backend.supports(problem) {
            continue;
        } else if abilities.methods.contains(&method) {
            return Ok(Ok(Choice { backend, abilities }));
        }
        lacks_method = lacks_method.or(Some(backend));
    }
    Err(match lacks_method {
        _ if is_local => no_local_search(problem, &need, options, candidates[0].name()),
        Some(backend) => Error::Unsupported(format!(
            "{} solves this problem, and has no {} method: use `Method::Automatic`",
            backend.name(),
            method.name()
        )),
        None => not_taken(class, candidates[0].name()),
    })
}

fn need(problem: &Problem, class: Class, options: &Options) -> Result<Result<Need, Limit>> {
    if matches!(class.algebra, Algebra::Quadratic | Algebra::Nonlinear) {
        terms::require_smooth(problem)?;
        terms::require_continuous(problem)?;
        if options.method.is_local() {
            return Ok(Ok(Need::LocalByChoice));
        } else if class.algebra == Algebra::Nonlinear {
            return Ok(Ok(Need::NotConic));
        }
    }
    Ok(match convexity::wrong_curvature(problem, options) {
        Ok(Some(column)) if class.algebra == Algebra::Conic => {
            return Err(Error::Unsupported(format!(
                "{}, so no optimum within cones can be proved. Check the signs of the quadratic terms",
                convexity::describe(problem, column)
            )));
        }
        found => found.map(|column| column.map_or(Need::Global, Need::NotConvex)),
    })
}

fn not_taken(class: Class, name: &str) -> Error {
    Error::Unsupported(
        match (class.has_integers, class.algebra == Algebra::Linear) {
            (true, false) => format!(
                "{name} does not take integer variables together with quadratic terms or cones: make the terms piecewise linear, or drop integrality with `Options::relax`"
            ),
            (true, true) => format!(
                "{name} does not take integer variables: use `Solver::Automatic`, or drop integrality with `Options::relax`"
            ),
            (false, false) => {
                format!("{name} does not take quadratic terms or cones: use `Solver::Automatic`")
            }
            (false, true) => format!("{name} does not take this problem: use `Solver::Automatic`"),
        },
    )
}

fn no_local_search(problem: &Problem, need: &Need, options: &Options, name: &str) -> Error {
    let reason = match *need {
        Need::NotConvex(column) => Some(convexity::describe(problem, column)),
        Need::NotConic => conic::obstacle(problem, options),
        Need::LocalByChoice | Need::Global => None,
    };
    let because = reason.map_or_else(String::new, |reason| format!("{reason}. "));
    match (&options.solver, options.method) {
        (Solver::Automatic, Method::DualSimplex | Method::PrimalSimplex) => {
            Error::Unsupported(format!(
                "{because}The simplex method cannot search for a local optimum: use `Method::Automatic` or `Method::SuccessiveLinear`"
            ))
        }
        (Solver::Automatic, Method::Nonlinear) => Error::Feature {
            feature: "nlp",
            purpose: "`Method::Nonlinear`".into(),
        },
        (Solver::Automatic, _) => Error::Feature {
            feature: "nlp",
            purpose: format!(
                "{because}`Method::SuccessiveLinear` finds a local optimum of a small model in any build; the nonlinear solver"
            ),
        },
        _ => Error::Unsupported(format!(
            "{because}The model needs a search for a local optimum, which {name} does not make by this method: use `Solver::Automatic`"
        )),
    }
}
