//! Objectives in lexicographic order.

use super::stage::{Declared, Stage};
use super::{Compromise, Objective, Objectives, require};
use crate::{Model, Result, Sense, Solution, Status};

/// How much of an optimum is given up to make it reachable again, where it is not at a vertex.
const INTERIOR_MARGIN: f64 = 1e-8;

/// One rank of [`Objectives::lexicographic`].
#[derive(Clone, Copy, Debug)]
pub struct Priority<O> {
    objective: O,
    rank: Rank,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rank {
    target: Option<f64>,
    absolute: f64,
    relative: f64,
}

impl<O: Objective> Priority<O> {
    /// Optimises the objective, and lets no later rank worsen it.
    pub fn new(objective: O) -> Self {
        Priority {
            objective,
            rank: Rank::default(),
        }
    }

    /// Pursues the objective only as far as this level. Anything beyond is left to later ranks.
    #[must_use]
    pub fn target(mut self, level: f64) -> Self {
        self.rank.target = Some(level);
        self
    }

    /// Lets later ranks worsen the level reached by this amount.
    #[must_use]
    pub fn tolerance(mut self, amount: f64) -> Self {
        self.rank.absolute = amount;
        self
    }

    /// Lets later ranks worsen the level reached by this share of it, if that is more than the `tolerance`.
    #[must_use]
    pub fn relative_tolerance(mut self, share: f64) -> Self {
        self.rank.relative = share;
        self
    }
}

impl<O: Objective> From<O> for Priority<O> {
    fn from(objective: O) -> Self {
        Priority::new(objective)
    }
}

impl<M: Model> Objectives<M> {
    /// Optimises objectives one after another, each within what the earlier ones reached. An item is
    /// an objective or a [`Priority`]. The solution's `objective()` and marginals are those of the
    /// last rank: its value or, if it has a target, its shortfall.
    pub fn lexicographic<O: Objective<Model = M>>(
        &self,
        priorities: impl IntoIterator<Item = impl Into<Priority<O>>>,
    ) -> Result<Compromise<M>> {
        let mut ranks = Vec::new();
        for Priority { objective, rank } in priorities.into_iter().map(Into::into) {
            let declared = self.stated.declared(objective.symbol());
            let tolerances = [rank.absolute, rank.relative]
                .iter()
                .all(|tolerance| (0.0..f64::INFINITY).contains(tolerance));
            require(tolerances && rank.target.is_none_or(f64::is_finite), || {
                format!(
                    "the target and tolerances of {} must be finite, and the tolerances at least 0",
                    declared.name
                )
            })?;
            ranks.push((declared, rank));
        }
        require(!ranks.is_empty(), || {
            "a lexicographic order needs at least one objective".into()
        })?;
        self.compromise(self.in_order(self.stated.stage(), &ranks)?)
    }

    pub(super) fn in_order(
        &self,
        mut held: Stage<'_>,
        ranks: &[(&Declared, Rank)],
    ) -> Result<Solution> {
        let (mut last, mut status) = (None, Status::Optimal);
        for &(declared, rank) in ranks {
            let (mut stage, sign) = (held.clone(), declared.sense.sign());
            let (mut solution, reached) = match rank.target {
                None => {
                    let solution = stage.optimize(declared, &self.options)?;
                    let reached = solution.objective();
                    (solution, reached)
                }
                Some(target) => {
                    let shortfall =
                        stage.deviation(declared, target, (-sign).max(0.0), sign.max(0.0));
                    let solution =
                        stage.solve("shortfall", Sense::Minimize, shortfall, &self.options)?;
                    let reached = target + sign * solution.objective();
                    (solution, reached)
                }
            };
            let margin = if solution.basis().is_some() {
                0.0
            } else {
                INTERIOR_MARGIN * reached.abs().max(1.0)
            };
            held.hold(
                declared,
                reached + sign * rank.absolute.max(rank.relative * reached.abs()).max(margin),
            );
            // The whole is proved no better than its weakest rank.
            if status == Status::Optimal || matches!(solution.status(), Status::Feasible(_)) {
                status = solution.status();
            }
            solution.answer.status = status;
            last = Some(solution);
        }
        Ok(last.expect("there is a rank"))
    }

    /// The best point for the first of some objectives, with ties broken by the others in turn.
    pub(super) fn best_first<'a>(
        &self,
        held: Stage<'_>,
        order: impl IntoIterator<Item = &'a Declared>,
    ) -> Result<Solution> {
        let ranks: Vec<_> = order
            .into_iter()
            .map(|declared| (declared, Rank::default()))
            .collect();
        self.in_order(held, &ranks)
    }
}
