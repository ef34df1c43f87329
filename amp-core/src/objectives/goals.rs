//! Targets, with a price on each deviation.

use super::{Compromise, Objective, Objectives, require};
use crate::reformulate::draft::Sum;
use crate::{Model, Result, Sense};

/// A target for one objective, in [`Objectives::goals`]. Unless told otherwise, each unit short of
/// the target costs 1 and going beyond it is free.
#[derive(Clone, Copy, Debug)]
pub struct Goal<O> {
    objective: O,
    target: f64,
    under: Option<f64>,
    over: Option<f64>,
    relative: bool,
}

impl<O: Objective> Goal<O> {
    /// A goal of reaching `target`.
    pub fn new(objective: O, target: f64) -> Self {
        Goal {
            objective,
            target,
            under: None,
            over: None,
            relative: false,
        }
    }

    /// The cost of each unit below the target. A negative cost is a reward.
    #[must_use]
    pub fn under(self, cost: f64) -> Self {
        Goal {
            under: Some(cost),
            ..self
        }
    }

    /// The cost of each unit above the target. A negative cost is a reward.
    #[must_use]
    pub fn over(self, cost: f64) -> Self {
        Goal {
            over: Some(cost),
            ..self
        }
    }

    /// Measures deviations as shares of the target.
    #[must_use]
    pub fn relative(self) -> Self {
        Goal {
            relative: true,
            ..self
        }
    }
}

impl<M: Model> Objectives<M> {
    /// Minimises the total cost of the deviations from some goals, which is the solution's
    /// `objective()`. An objective may have several goals.
    pub fn goals<O: Objective<Model = M>>(
        &self,
        goals: impl IntoIterator<Item = Goal<O>>,
    ) -> Result<Compromise<M>> {
        let (mut stage, mut total) = (self.stated.stage(), Sum::default());
        for goal in goals {
            let declared = self.stated.declared(goal.objective.symbol());
            let (name, larger_is_better) =
                (declared.name, f64::from(declared.sense == Sense::Maximize));
            let (under, over) = (
                goal.under.unwrap_or(larger_is_better),
                goal.over.unwrap_or(1.0 - larger_is_better),
            );
            require(
                [goal.target, under, over]
                    .iter()
                    .all(|number| number.is_finite()),
                || format!("the target and costs of the goal for {name} must be finite"),
            )?;
            require(under + over >= 0.0, || {
                format!(
                    "the goal for {name} rewards one side by more than it charges for the other, so deviating both ways would pay without end. Lower the reward"
                )
            })?;
            require(!goal.relative || goal.target != 0.0, || {
                format!(
                    "the goal for {name} has a target of 0, of which there are no shares. Leave out `relative`"
                )
            })?;
            let unit = if goal.relative {
                goal.target.abs()
            } else {
                1.0
            };
            total.add(
                1.0,
                &stage.deviation(declared, goal.target, under / unit, over / unit),
            );
        }
        require(!total.entries.is_empty(), || {
            "goal programming needs a goal with a cost".into()
        })?;
        self.compromise(stage.solve("deviations", Sense::Minimize, total, &self.options)?)
    }
}
