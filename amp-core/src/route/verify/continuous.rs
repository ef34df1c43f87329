//! Claims about a convex problem without integer columns.

use super::Verdict;
use super::no_optimum::without_optimum;
use crate::route::context::Context;
use crate::solvers::check::{self, Tolerances};
use crate::solvers::{Abilities, Outcome, Status};
use crate::{Problem, Result};

pub(super) fn claim(
    problem: &Problem,
    claim: Outcome,
    abilities: &Abilities,
    context: Context,
) -> Result<Verdict> {
    match claim {
        Outcome::Solved(mut answer) => {
            let checked = check::answer(problem, &mut answer, Tolerances::new(context.options));
            Ok(match (checked, answer.status) {
                (Ok(()), _) => Ok(Outcome::Solved(answer)),
                (Err(_), Status::Feasible(limit)) => Ok(Outcome::Stopped(limit)),
                (Err(flaw), _) => Err(flaw),
            })
        }
        Outcome::Infeasible(proof) => {
            match proof.and_then(|proof| check::infeasibility(problem, proof)) {
                Some(proof) => Ok(Ok(Outcome::Infeasible(Some(proof)))),
                None if abilities.is_last_resort => {
                    Ok(Err("its proof of infeasibility does not hold".into()))
                }
                None => without_optimum(problem, Vec::new(), context),
            }
        }
        Outcome::Unbounded(ray) => {
            // An interior point method's ray is blurred over every column.
            let is_sharp = problem.is_linear() && !abilities.is_interior;
            match check::ray(problem, ray) {
                Some(ray) if is_sharp || abilities.is_last_resort => {
                    without_optimum(problem, ray, context)
                }
                None if abilities.is_last_resort => {
                    Ok(Err("its ray of unboundedness does not hold".into()))
                }
                _ => without_optimum(problem, Vec::new(), context),
            }
        }
        stopped @ Outcome::Stopped(_) => Ok(Ok(stopped)),
    }
}
