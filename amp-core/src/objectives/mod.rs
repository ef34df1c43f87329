//! Models with several objectives.
//!
//! A model that declares two or more gets an enum `Objective`, and [`Instance::objectives`] weighs
//! them against each other: in order of rank, by weights, by goals, or along the Pareto frontier.

mod compromise;
mod frontier;
mod goals;
mod ranked;
mod stage;
mod weights;

use std::sync::Arc;

pub use compromise::Compromise;
pub use frontier::Frontier;
pub use goals::Goal;
pub use ranked::Priority;
pub use weights::Normalize;

use crate::{Error, Instance, Model, Options, Result};
use stage::Stated;

/// The `Objective` enum of a `model!`. The macro implements it.
pub trait Objective: Copy {
    /// The model's `Data`.
    type Model: Model;

    #[doc(hidden)]
    fn symbol(self) -> usize;
}

/// An instance with all its objectives worked out, from [`Instance::objectives`].
#[derive(Clone, Debug)]
pub struct Objectives<M> {
    instance: Instance<M>,
    stated: Arc<Stated>,
    options: Options,
}

impl<M: Model> Instance<M> {
    /// Works out every declared objective, to solve for any of them or for several at once.
    pub fn objectives(&self) -> Result<Objectives<M>> {
        self.objectives_with(&Options::default())
    }

    /// [`Instance::objectives`] with options. Their limits apply to each solve by itself.
    pub fn objectives_with(&self, options: &Options) -> Result<Objectives<M>> {
        Ok(Objectives {
            instance: self.clone(),
            stated: Arc::new(Stated::new(self)?),
            options: options.clone(),
        })
    }
}

impl<M: Model> Objectives<M> {
    /// Optimises one objective and ignores the others.
    pub fn solve(&self, objective: impl Objective<Model = M>) -> Result<Compromise<M>> {
        let declared = self.stated.declared(objective.symbol());
        self.compromise(self.stated.stage().optimize(declared, &self.options)?)
    }
}

fn require(holds: bool, message: impl FnOnce() -> String) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::Invalid(message()))
    }
}
