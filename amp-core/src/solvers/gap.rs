//! The relative gap of an integer search, as every solver and report counts it.

/// The widest relative gap of a solution that is called optimal.
pub(crate) const OPTIMAL: f64 = 1e-6;

/// The distance from the objective to its bound, as a share of the objective's size. It is infinite
/// where the objective is 0 and the bound is not.
pub(crate) fn relative(objective: f64, bound: f64) -> f64 {
    if objective == bound {
        0.0
    } else {
        (objective - bound).abs() / objective.abs()
    }
}

/// The distance from the objective at which the [`relative`] gap is `gap`.
pub(crate) fn margin(objective: f64, gap: f64) -> f64 {
    gap * objective.abs()
}
