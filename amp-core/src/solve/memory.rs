//! Refusing a problem that cannot fit, before a solver aborts on it.

use crate::data::memory::has_room;
use crate::{Error, Problem, Result};

/// Every method needs at least the bounds, costs and answer written out, and the matrix by columns.
pub(super) fn require(problem: &Problem) -> Result<()> {
    let (rows, columns, nonzeros) = (problem.rows(), problem.columns(), problem.nonzeros());
    if has_room(
        (rows + columns).saturating_mul(4).saturating_add(nonzeros),
        12,
    ) {
        return Ok(());
    }
    Err(Error::Solver(format!(
        "{} is too large to solve in the memory that is left: it has {rows} rows, {columns} \
         columns and {nonzeros} nonzeros. Make it smaller, or `write` it for another machine",
        problem.name()
    )))
}
