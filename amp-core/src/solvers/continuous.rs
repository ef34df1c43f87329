//! Judging what a back end says of a problem without integer columns.

use super::session::{Session, Verdict};
use super::{Outcome, Solver, Status, check, run};
use crate::{Problem, Result};

impl Session<'_> {
    pub(super) fn judge_continuous(&self, problem: &Problem, claim: Outcome) -> Result<Verdict> {
        // The problems that settle a doubt go to these solvers, which must therefore prove their own claims.
        let is_last_resort = matches!(self.solver, Solver::Embedded)
            || (matches!(self.solver, Solver::Clarabel) && !problem.cones.is_empty());
        match claim {
            Outcome::Solved(mut answer) => {
                Ok(match check::answer(problem, &mut answer, self.tolerances) {
                    Ok(()) => Ok(Outcome::Solved(answer)),
                    Err(flaw) => match answer.status {
                        Status::Feasible(limit) => Ok(Outcome::Stopped(limit)),
                        _ => Err(flaw),
                    },
                })
            }
            Outcome::Infeasible(proof) => {
                match proof.and_then(|proof| check::infeasibility(problem, proof)) {
                    Some(proof) => Ok(Ok(Outcome::Infeasible(Some(proof)))),
                    None if is_last_resort => {
                        Ok(Err("its proof of infeasibility does not hold".into()))
                    }
                    None => self.without_optimum(problem, Vec::new()),
                }
            }
            Outcome::Unbounded(ray) => match check::ray(problem, ray) {
                None if is_last_resort => Ok(Err("its ray of unboundedness does not hold".into())),
                // An interior point method's ray is blurred over every column.
                Some(ray)
                    if is_last_resort
                        || problem.is_linear() && !matches!(self.solver, Solver::Clarabel) =>
                {
                    self.without_optimum(problem, ray)
                }
                _ => self.without_optimum(problem, Vec::new()),
            },
            stopped @ Outcome::Stopped(_) => Ok(Ok(stopped)),
        }
    }

    /// Proves a problem infeasible or unbounded. `ray` has been checked, or is empty.
    pub(super) fn without_optimum(&self, problem: &Problem, ray: Vec<f64>) -> Result<Verdict> {
        match run(&problem.feasibility(), &self.helper_options())? {
            Outcome::Solved(_) if !ray.is_empty() => Ok(Ok(Outcome::Unbounded(ray))),
            Outcome::Solved(_) => self.find_ray(problem),
            outcome => Ok(Ok(outcome)),
        }
    }

    /// The unbounded outcome of a problem that is known to be feasible.
    pub(super) fn find_ray(&self, problem: &Problem) -> Result<Verdict> {
        let flaw = || "it found no optimum, but the model is feasible and bounded".into();
        Ok(match run(&problem.directions(), &self.helper_options())? {
            Outcome::Solved(best) => match (check::ray(problem, best.column_levels), best.status) {
                (Some(ray), _) => Ok(Outcome::Unbounded(ray)),
                (None, Status::Feasible(limit)) => Ok(Outcome::Stopped(limit)),
                (None, _) => Err(flaw()),
            },
            stopped @ Outcome::Stopped(_) => Ok(stopped),
            _ => Err(flaw()),
        })
    }
}
