//! Claims of a local search. The search has checked the Kuhn-Tucker conditions of its point, or
//! followed its ray, on a problem that it may have extended; this goes back to the given one.

use super::Verdict;
use crate::solvers::local::Smooth;
use crate::solvers::{Outcome, check};
use crate::{Options, Problem, Result};

pub(super) fn claim(problem: &Problem, claim: Outcome, options: &Options) -> Result<Verdict> {
    Ok(match claim {
        Outcome::Solved(answer) => {
            let mut smooth = Smooth::new(problem)?;
            let point = smooth.evaluate(answer.column_levels.clone());
            let violation = smooth.standings(&point).violation();
            if point.objective.is_finite() && violation <= check::Tolerances::new(options).primal {
                Ok(Outcome::Solved(answer))
            } else {
                Err("its point does not meet the rows".into())
            }
        }
        // Only the linear rows can prove that there is no point.
        Outcome::Infeasible(proof) => {
            let is_linear =
                |row| (problem.nonlinear_terms()).is_none_or(|all| all.row(row).is_empty());
            proof
                .filter(|proof| (0..proof.len()).all(|row| proof[row] == 0.0 || is_linear(row)))
                .and_then(|proof| check::infeasibility(problem, proof))
                .map(|proof| Outcome::Infeasible(Some(proof)))
                .ok_or_else(|| "its proof of infeasibility does not hold".into())
        }
        other => Ok(other),
    })
}
