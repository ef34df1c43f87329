//! What a worker does with the symmetry at a node.

use super::domain::{BoundChange, Infeasibility};
use super::worker::Worker;

/// The most orbits that are tried for a branch with only one child.
const TRIED: usize = 60;

impl Worker<'_, '_> {
    /// The columns that orbital fixing sets to 0 at this node or, given one, below another branch.
    fn orbital_zeros(&mut self, branch: Option<BoundChange>) -> Vec<usize> {
        let (branches, mut work) = (self.branches.iter().copied().chain(branch), 0);
        let zeros = self
            .symmetry()
            .map(|symmetry| symmetry.implied_zeros(branches, &mut work));
        self.domain.work += work;
        zeros.unwrap_or_default()
    }

    /// Applies orbital fixing at this node, and adds what it fixes to the list.
    pub(super) fn fix_orbits(
        &mut self,
        bound_changes: &mut Vec<BoundChange>,
    ) -> Result<(), Infeasibility> {
        for column in self.orbital_zeros(None) {
            if self.domain.bounds.upper[column] > 0.0 {
                bound_changes.push(BoundChange::fix(column, 0.0));
                self.domain.tighten(BoundChange::fix(column, 0.0))?;
            }
        }
        self.domain.propagate()
    }

    /// A fractional binary whose orbit cannot all be 0, as where a job fits only the machines that are
    /// still empty. Branching on it costs no node. Of several, this is the one that implies most.
    pub(super) fn forced_by_symmetry(&mut self) -> Option<usize> {
        self.symmetry()?;
        let (tries, successes) = self.forced_branches;
        if tries > 20 + 10 * successes + self.nodes / 50 {
            return None;
        }
        let (mark, mut is_seen) = (self.domain.mark(), vec![false; self.model.columns()]);
        let (mut best, mut tried) = (None, 0);
        for (column, _) in self.fractional() {
            if is_seen[column] || !self.domain.is_binary(column) || tried == TRIED {
                continue;
            }
            tried += 1;
            let zeros = self.orbital_zeros(Some(BoundChange::fix(column, 0.0)));
            zeros.iter().for_each(|&zero| is_seen[zero] = true);
            let domain = &mut self.domain;
            let fixed = (zeros.iter().chain([&column]))
                .try_for_each(|&j| domain.tighten(BoundChange::fix(j, 0.0)));
            let is_forced = fixed.and_then(|()| domain.propagate()).is_err();
            domain.undo(mark);
            if is_forced {
                let is_dead = domain
                    .tighten_and_propagate(BoundChange::fix(column, 1.0))
                    .is_err();
                best = best.max(Some((is_dead, domain.mark() - mark, column)));
                domain.undo(mark);
            }
        }
        self.forced_branches = (tries + 1, successes + u64::from(best.is_some()));
        best.map(|(_, _, column)| column)
    }
}
