/// The terms of the objective and the rows that are not linear.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expressions {}
