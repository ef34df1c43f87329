//! Conflict analysis (Achterberg, 2007): the bound changes that a failure rests on are replaced by
//! their reasons, until only one is left that came after the last decision.

use std::collections::BTreeSet;

use super::LocalDomain;
use super::trail::{Literal, Reason};
use crate::solvers::mip::model::Row;

/// How far a row must be violated for an explanation to leave a bound change out.
const MARGIN: f64 = 1e-5;

impl LocalDomain<'_> {
    /// The conflict behind the failure of the last propagation, with the latest literal first.
    pub fn analyse_failure(&mut self) -> Option<Vec<Literal>> {
        let (reason, mut causes) = (self.failure.take()?, BTreeSet::new());
        self.explain(reason, None, self.trail.changes.len(), &mut causes)?;
        self.resolve(causes)
    }

    /// The conflict behind a valid inequality, if the bounds leave no way to meet it.
    pub fn analyse_proof(&mut self, proof: &Row) -> Option<Vec<Literal>> {
        let (mut causes, end) = (BTreeSet::new(), self.trail.changes.len());
        let slack = self.explain_row(&proof.terms, (1.0, proof.upper), None, end, &mut causes);
        (slack >= 0.0).then(|| self.resolve(causes))?
    }

    fn resolve(&mut self, mut causes: BTreeSet<usize>) -> Option<Vec<Literal>> {
        let longest = 15 + self.bounds.lower.len() / 40;
        let is_integer = |domain: &Self, place: usize| {
            domain.model.integer[domain.trail.changes[place].literal.column]
        };
        let mut level = usize::MAX;
        while let Some(&last) = causes.last().filter(|_| causes.len() <= 4 * longest) {
            if last < level {
                let is_decision =
                    |place: &usize| self.trail.changes[*place].reason == Reason::Decision;
                level = (self.trail.root..=last).rev().find(is_decision)?;
            }
            // A conflict can hold only bounds that have an opposite.
            let place = match causes.range(level..).nth(1) {
                Some(_) => Some(last),
                None => causes
                    .iter()
                    .rev()
                    .copied()
                    .find(|&place| !is_integer(self, place)),
            };
            let Some(place) = place else {
                let mut sides = BTreeSet::new();
                let literals = causes
                    .iter()
                    .rev()
                    .map(|&place| self.trail.changes[place].literal);
                // A later change to a side implies the earlier ones.
                let literals =
                    Vec::from_iter(literals.filter(|literal| sides.insert(literal.side())));
                return (literals.len() <= longest).then_some(literals);
            };
            causes.remove(&place);
            let change = self.trail.changes[place];
            self.explain(change.reason, Some(change.literal), place, &mut causes)?;
        }
        None
    }

    /// Adds the changes before `end` by which a reason implies a literal or, without one, fails.
    fn explain(
        &mut self,
        reason: Reason,
        implied: Option<Literal>,
        end: usize,
        causes: &mut BTreeSet<usize>,
    ) -> Option<()> {
        match reason {
            Reason::Decision => return None,
            Reason::Row(side) => {
                let row = &self.model.rows[side as usize / 2];
                let side = [(1.0, row.upper), (-1.0, -row.lower)][side as usize % 2];
                self.explain_row(&row.terms, side, implied, end, causes);
            }
            Reason::Conflict(conflict) => {
                let literals = self.conflicts.literals(conflict).iter();
                let others = literals.filter(|literal| Some(literal.negated()) != implied);
                causes.extend(others.filter_map(|&literal| self.trail.origin(literal)));
            }
        }
        Some(())
    }

    /// Adds enough of the changes before `end` for `sign * terms <= limit` to imply the literal, or to
    /// fail. Returns by how much all of them together do that; if negative, all are added.
    fn explain_row(
        &mut self,
        terms: &[(usize, f64)],
        (sign, limit): (f64, f64),
        implied: Option<Literal>,
        end: usize,
        causes: &mut BTreeSet<usize>,
    ) -> f64 {
        let (mut activity, mut size, mut changes) = (0.0, limit.abs(), Vec::new());
        for &(column, coefficient) in terms {
            let coefficient = sign * coefficient;
            let mut bound = self.bounds.maximising_bound(column, -coefficient);
            if let Some(literal) = implied.filter(|literal| literal.column == column) {
                bound = if self.model.integer[column] {
                    literal.negated().value
                } else {
                    literal.value
                };
            } else {
                let (mut latest, mut at_root) = (None, bound);
                for place in self
                    .trail
                    .history(2 * column + usize::from(coefficient < 0.0))
                {
                    at_root = self.trail.changes[place].old;
                    if place >= end {
                        bound = at_root;
                    } else {
                        latest = latest.or(Some(place));
                    }
                }
                // A change that is a cause already costs nothing more.
                let new = latest.filter(|place| !causes.contains(place));
                changes.extend(new.map(|place| (coefficient * (bound - at_root), place)));
            }
            activity += coefficient * bound;
            size += (coefficient * bound).abs();
        }
        self.work += 2 * terms.len() + 8 * changes.len();
        let slack = activity - limit - MARGIN - 1e-9 * size;
        changes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        let mut spare = slack;
        for (gain, place) in changes {
            if gain <= spare {
                spare -= gain;
            } else {
                causes.insert(place);
            }
        }
        slack
    }
}
