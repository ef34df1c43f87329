/// Why a model is infeasible.
#[derive(Clone, Debug, Default, thiserror::Error)]
#[error("the model is infeasible")]
#[non_exhaustive]
pub struct Infeasible {}

/// Why a model is unbounded.
#[derive(Clone, Debug, Default, thiserror::Error)]
#[error("the model is unbounded")]
#[non_exhaustive]
pub struct Unbounded {}
