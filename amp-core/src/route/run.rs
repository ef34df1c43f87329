//! The attempts that a back end gets.

use std::borrow::Cow;

use super::choose::Choice;
use super::context::Context;
use super::verify::{self, Verdict};
use crate::solvers::check::Flaw;
use crate::solvers::{Basis, Method, Outcome};
use crate::{Error, Options, Problem, Result};

/// Runs the back end, with safer settings each time, until `verify` accepts what it claims.
/// `verify` is told whether the attempt is the last.
pub(super) fn until_verified(
    problem: &Problem,
    Choice { backend, abilities }: &Choice,
    context: Context,
    verify: impl Fn(Outcome, bool) -> Result<Verdict>,
) -> Result<Outcome> {
    let (options, log) = (context.options, &context.options.monitor);
    if let Some(limit) = options.interruption() {
        return Ok(Outcome::Stopped(limit));
    }
    log.note(format_args!(
        "{}: {} rows, {} columns ({} integer), {} nonzeros; solving with {}",
        problem.name(),
        problem.rows(),
        problem.columns(),
        problem.integers.len(),
        problem.nonzeros(),
        backend.name()
    ));
    if problem.has_crossed_bounds() {
        return Ok(Outcome::Infeasible(None));
    }
    let (mut start, mut flaw) = (starting_basis(problem, options), Flaw::new());
    let attempts = abilities.attempts.max(1);
    for attempt in 0..attempts {
        let verdict =
            match backend.solve(problem, &safer(options, attempt), start.take().as_deref()) {
                Ok(claim) => verify(claim, attempt + 1 == attempts)?,
                // A local search has made its own attempts, and says in full why they failed.
                Err(Error::Solver(cause)) if !abilities.is_local => Err(cause),
                Err(error) => return Err(error),
            };
        match verdict {
            Ok(outcome) => return Ok(outcome),
            Err(found) => flaw = found,
        }
        log.note(format_args!("answer rejected: {flaw}"));
        if let Some(limit) = options.interruption() {
            return Ok(Outcome::Stopped(limit));
        }
    }
    // Interior point methods stall on problems at the edge of having an optimum.
    if abilities.is_interior && problem.cones.is_empty() {
        if problem.is_linear() {
            log.note(format_args!("finishing with the simplex method"));
            return context.settle(problem);
        } else if let Ok(outcome) = verify::without_optimum(problem, Vec::new(), context)? {
            return Ok(outcome);
        }
    }
    Err(Error::Solver(format!(
        "{} gave no answer that passes the check against the model: {flaw}. Bring the largest and smallest coefficients closer together, or try another solver",
        backend.name()
    )))
}

/// A basis by position serves only the problem that it was made for, not a transformed one.
fn starting_basis<'a>(problem: &Problem, options: &'a Options) -> Option<Cow<'a, Basis>> {
    match options.basis.as_deref() {
        Some(basis) => (basis.columns.len() == problem.columns()
            && basis.rows.len() == problem.rows())
        .then_some(Cow::Borrowed(basis)),
        None => options
            .warm_start
            .as_ref()?
            .basis_for(problem)
            .map(Cow::Owned),
    }
}

/// The options of each attempt: as given; tighter and without presolve; then by another method.
fn safer(options: &Options, attempt: u32) -> Cow<'_, Options> {
    if attempt == 0 {
        return Cow::Borrowed(options);
    }
    let mut options = options.clone().presolve(false);
    options.is_retry = true;
    for tolerance in [
        &mut options.feasibility_tolerance,
        &mut options.optimality_tolerance,
        &mut options.integer_tolerance,
    ] {
        *tolerance = tolerance.min(if attempt == 1 { 1e-9 } else { 1e-10 });
    }
    if attempt > 1 {
        options.method = match options.method {
            Method::PrimalSimplex | Method::InteriorPoint => Method::DualSimplex,
            _ => Method::PrimalSimplex,
        };
    }
    Cow::Owned(options)
}
