//! What the methods of local search have in common.

use super::point::{Point, Smooth};
use crate::error::Limit;
use crate::problem::INFINITE;
use crate::solvers::Progress;
use crate::{Options, Result};

/// A level from which a search has run away. It is the size at which POUNCE stops heeding bounds.
pub(super) const DIVERGED: f64 = INFINITE / 10.0;

/// Goes from a starting point towards a local optimum.
pub(super) type Search = fn(&mut Smooth, Point, &mut Budget) -> Result<Reached>;

/// Where a search ended. Nothing is taken on trust: the point is checked whatever the method says.
pub(super) struct Reached {
    pub point: Point,
    pub limit: Option<Limit>,
    /// What the method says of its own failure, for the error if no attempt succeeds.
    pub failure: Option<Failure>,
}

impl Reached {
    pub fn new(point: Point, limit: Option<Limit>) -> Self {
        Reached {
            point,
            limit,
            failure: None,
        }
    }
}

pub(super) struct Failure {
    /// A sentence for the user.
    pub account: String,
    /// Whether the method broke down, so that its last point says nothing about the model.
    pub is_breakdown: bool,
}

/// The time and iterations that all searches of one solve share.
#[derive(Clone)]
pub(super) struct Budget {
    pub options: Options,
    pub iterations: u64,
}

impl Budget {
    /// Reports progress, and counts another iteration unless a limit forbids it.
    pub fn spend(&mut self, objective: f64) -> Option<Limit> {
        let progress = Progress {
            iterations: self.iterations,
            objective: Some(objective),
            ..Progress::default()
        };
        let limit = self.options.report(progress);
        self.iterations += u64::from(limit.is_none());
        limit
    }
}
