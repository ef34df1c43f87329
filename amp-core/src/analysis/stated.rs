//! The model as it was stated, before reformulations gave it helpers.
//!
//! Helpers are sound only under the rows and bounds that they were made for. So an analysis that
//! relaxes those changes the stated model, and has it rewritten afresh.

use std::borrow::Cow;
use std::sync::Arc;

use crate::problem::logic::Logic;
use crate::{Problem, Result, reformulate};

impl Problem {
    /// The model's own rows and columns, with their nonlinear terms. A rule's row is empty and free.
    pub(super) fn stated(&self) -> &Problem {
        self.rewritten
            .as_ref()
            .map_or(self, |rewritten| &rewritten.source)
    }

    pub(super) fn logic(&self) -> Option<&Logic> {
        self.rewritten.as_ref().map(|rewritten| &rewritten.logic)
    }

    /// Whether a row stands for a rule of logic.
    pub(super) fn is_rule(&self, row: usize) -> bool {
        let rules = self.logic().map_or(&[][..], |logic| &logic.rules);
        rules
            .binary_search_by_key(&row, |rule| rule.0 as usize)
            .is_ok()
    }

    pub(super) fn is_semicontinuous(&self, variable: usize) -> bool {
        (self.logic()).is_some_and(|logic| logic.semicontinuous.contains(&(variable as u32)))
    }

    /// The stated model, with the bounds of semicontinuous columns widened to take in zero.
    pub(super) fn widened(&self) -> Cow<'_, Problem> {
        let mut widened = Cow::Borrowed(self.stated());
        for &column in self.logic().iter().flat_map(|logic| &logic.semicontinuous) {
            let (lower, upper) = widened.limits(column as usize);
            (widened.to_mut()).set_limits(column as usize, (lower.min(0.0), upper.max(0.0)));
        }
        widened
    }

    /// Rewrites a changed copy of [`stated`](Self::stated). `edit` may change its logic first.
    pub(super) fn rewrite_changed(
        &self,
        mut changed: Problem,
        edit: impl FnOnce(&mut Logic),
    ) -> Result<Problem> {
        let Some(rewritten) = &self.rewritten else {
            return Ok(changed);
        };
        // Rules keep their operands in the arena, even where no term is left.
        let arena = changed.expressions.take().map(Arc::unwrap_or_clone);
        let arena = arena.unwrap_or_else(|| {
            let mut arena = rewritten.arena().clone();
            arena.set_objective(Vec::new());
            arena.clear_rows();
            arena
        });
        let mut logic = rewritten.logic.clone();
        edit(&mut logic);
        reformulate::rewrite(&mut changed, arena, logic, None)?;
        Ok(changed)
    }
}
