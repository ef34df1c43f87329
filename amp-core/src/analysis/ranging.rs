//! How far each cost and right-hand side may move before the basis changes.

use std::fmt;

use crate::{Error, Result, Solution};

/// The end points between which each cost and right-hand side leaves the basis optimal.
#[derive(Clone, Debug)]
pub struct Ranging {
    cost_lower: Vec<f64>,
    cost_upper: Vec<f64>,
    rhs_lower: Vec<f64>,
    rhs_upper: Vec<f64>,
}

impl Solution {
    /// The range of every cost and right-hand side.
    pub fn ranging(&self) -> Result<Ranging> {
        Err(Error::Unsupported("no ranging yet".into()))
    }
}

impl Ranging {
    /// The least objective coefficient of each column.
    pub fn cost_lower(&self) -> &[f64] {
        &self.cost_lower
    }
    /// The greatest objective coefficient of each column.
    pub fn cost_upper(&self) -> &[f64] {
        &self.cost_upper
    }
    /// The least right-hand side of each row.
    pub fn rhs_lower(&self) -> &[f64] {
        &self.rhs_lower
    }
    /// The greatest right-hand side of each row.
    pub fn rhs_upper(&self) -> &[f64] {
        &self.rhs_upper
    }
}

impl fmt::Display for Ranging {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}
