//! Solving a model on grids to a stated tolerance.

use crate::{Instance, Model, Options, Result, reformulate};

impl<M: Model> Instance<M> {
    /// Solves the model, adding grid points around the solution until those beside it, and the
    /// error of every function, are within `tolerance`: relative to the value, or to 1 if that is larger.
    ///
    /// A grid grows past an end at which the solution stands. With integer variables, or curvature
    /// that needs them, the status is [`LocallyOptimal`](crate::Status::LocallyOptimal).
    pub fn refine(&self, tolerance: f64) -> Result<M::Solution> {
        self.refine_with(tolerance, &Options::default())
    }

    /// [`Instance::refine`] with options. The time limit is for all the solves together.
    pub fn refine_with(&self, tolerance: f64, options: &Options) -> Result<M::Solution> {
        self.typed(reformulate::refine(
            &self.problem,
            tolerance,
            options,
            crate::solve::solve,
        )?)
    }
}
