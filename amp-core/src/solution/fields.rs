//! The fields of a model's solution. `T` is a table, or `f64` for a symbol without an index.

/// What a solution says of a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable<T> {
    /// Its value. Outside the variable's domain that is 0.
    pub level: T,
    /// The change in the objective per unit that it is forced up.
    #[doc(alias = "reduced_cost")]
    pub marginal: T,
}

/// What a solution says of an equation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equation<T> {
    /// The value of its variable terms, moved to the left.
    #[doc(alias = "activity")]
    pub level: T,
    /// The change in the objective per unit added to the right-hand side.
    #[doc(alias("dual", "shadow_price"))]
    pub marginal: T,
    /// The distance from the level to the nearest bound.
    pub slack: T,
}

/// What a solution says of a named expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expression<T> {
    /// Its value at the solution, or NaN where it has none, as after a division by zero.
    pub level: T,
}

/// The end points between which an objective coefficient, or a right-hand side, leaves the basis optimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval<T> {
    /// The lowest value.
    pub lower: T,
    /// The highest value.
    pub upper: T,
}
