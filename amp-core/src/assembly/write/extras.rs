use crate::assembly::read::fault::Fault;
use crate::problem::expression::Builder;

/// What a build records beside the matrix: logic, grids and terms that are not linear.
#[derive(Default)]
pub struct Extras {
    pub(crate) expressions: Builder,
    /// The first fault met since the last row, objective or statement ended.
    pub(crate) refused: Option<Fault>,
    /// The column that it concerns, in a statement about a variable.
    pub(crate) refused_column: Option<u32>,
}
