//! What a worker learns from a node that fails, and what it passes on to other workers.

use super::domain::{BoundChange, Literal};
use super::pseudocosts::Observation;
use super::worker::Worker;

/// What one worker has learnt since it last shared it.
pub(super) struct News {
    conflicts: Vec<Vec<Literal>>,
    observations: Vec<Observation>,
}

impl Worker<'_, '_> {
    /// Makes a decision and propagates it. If that fails, learns why and returns `false`.
    pub(super) fn branch_to(&mut self, decision: BoundChange) -> bool {
        let is_alive = self.domain.tighten_and_propagate(decision).is_ok();
        if !is_alive && self.is_analysis_due() {
            let conflict = self.domain.analyse_failure();
            self.keep_conflict(conflict);
        }
        is_alive
    }

    /// To be called straight after the relaxation was found infeasible, or above the cutoff.
    pub(super) fn learn_from_relaxation(&mut self) {
        if self.is_analysis_due() {
            let proof = self
                .lp
                .proof(self.model, self.cutoff(), &mut self.domain.work);
            let conflict = proof.and_then(|proof| self.domain.analyse_proof(&proof));
            self.keep_conflict(conflict);
        }
    }

    /// Where conflicts seldom imply anything, ever fewer failures are analysed.
    fn is_analysis_due(&mut self) -> bool {
        self.failures += 1;
        let is_due = self.analyses < 200 + self.failures / 30 + self.domain.conflict_uses() / 2;
        self.analyses += u64::from(is_due);
        is_due
    }

    fn keep_conflict(&mut self, conflict: Option<Vec<Literal>>) {
        let Some(conflict) = conflict else {
            return;
        };
        #[cfg(test)]
        self.global.audit("a conflict", |x, _| {
            (conflict.iter()).any(|literal| literal.negated().follows_from(x[literal.column]))
        });
        self.pseudocosts.observe_conflict(&conflict);
        if let Some(news) = &mut self.new_conflicts {
            news.push(conflict.clone());
        }
        self.domain.add_conflict(conflict);
    }

    /// From the first call on, what is learnt is recorded for the next.
    pub(super) fn take_news(&mut self) -> News {
        News {
            conflicts: self.new_conflicts.replace(Vec::new()).unwrap_or_default(),
            observations: self.pseudocosts.take_observations(),
        }
    }

    pub(super) fn learn(&mut self, news: &News) {
        news.conflicts
            .iter()
            .for_each(|conflict| self.domain.add_conflict(conflict.clone()));
        self.pseudocosts.replay(&news.observations);
    }
}
