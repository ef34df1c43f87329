//! Why this optimum.

mod accounts;
mod coefficients;
mod degeneracy;
mod direction;
mod dual;
mod factors;
mod parametric;
mod point;
mod ranging;
mod slackness;
mod tableau;
mod trace;
mod walk;

pub use accounts::{Budget, Item, RowSum};
pub use coefficients::CoefficientEffect;
pub use degeneracy::{Degeneracy, LevelRange, OneSided};
pub use direction::Direction;
pub use parametric::{Beyond, Parametric, Segment};
pub use ranging::{Ranging, StepRange};
pub use slackness::{Pair, Slackness};
pub use tableau::{FullTableau, Rates, Tableau};
pub use trace::{Pivot, Trace, TraceEnd};

use crate::{Error, Problem, Result};

/// Refuses anything but an LP. `what` is the thing that was asked for.
fn require_lp(problem: &Problem, what: &str) -> Result<()> {
    let reason = if !problem.has_only_linear_terms() {
        "nonlinear terms, and so no basis: read its marginals, change the data and solve again, or state it with linear rows"
    } else if !problem.integers.is_empty() {
        "integer variables, and so no basis that proves its optimum: use the LP that `solution.with_integers_fixed()` or `instance.relaxation()` gives, or change the data and solve again"
    } else {
        return Ok(());
    };
    Err(Error::Unsupported(format!(
        "{what} needs a linear program, and this model has {reason}"
    )))
}
