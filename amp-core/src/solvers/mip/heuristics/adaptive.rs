//! Adaptive large neighbourhood search (Hendel, 2022). Each neighbourhood fixes the share of the
//! columns that leaves a sub-MIP which can just be solved, and gets work by its success.

use std::collections::VecDeque;

use super::local_search::LocalSearch;
use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::driver::optimise;
use crate::solvers::mip::global::Halt;
use crate::solvers::mip::model::fractionality;
use crate::solvers::mip::schedule::Neighbourhood;
use crate::solvers::mip::worker::{SearchKind, Worker};
use crate::system::threads;

const NODES: u64 = 1000;
/// The local search's work between two looks at the limits.
const STRIDE: u64 = 500_000;

impl Worker<'_, '_> {
    /// Takes a step of the work at the root. In a large search the other threads try neighbourhoods
    /// meanwhile; if there are none, this one does when they are due.
    pub(in crate::solvers::mip) fn beside_neighbourhoods<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if self.kind != SearchKind::Main || !self.schedule.notice_size(self.global.work) {
            return step(self);
        }
        let (work, objective, counted) = (
            self.global.work,
            self.global.primal_bound,
            self.global.counts(),
        );
        if self.global.threads() == 1 {
            if let Some(budget) = self
                .schedule
                .neighbourhood_work(work, objective.is_finite())
            {
                self.search_neighbourhoods(work + budget)?;
                let improved = self.global.primal_bound < objective;
                self.schedule
                    .note_round(self.global.work - work, true, improved);
            }
            let work = self.global.work;
            let result = step(self);
            self.schedule
                .note_round(self.global.work - work, false, false);
            return result;
        }
        let until = work + self.schedule.step_work();
        let mut views = vec![self.global.view(); self.global.threads() - 1];
        let mut others: Vec<_> = views
            .iter_mut()
            .enumerate()
            .map(|(place, view)| self.fork(view, place))
            .collect();
        let jobs = others
            .iter_mut()
            .map(|worker| move || worker.search_neighbourhoods(until));
        // A limit that stops the others stops this worker too, when it next looks.
        let (result, _) = threads::beside(|| step(self), jobs);
        self.schedule = others[0].schedule.clone();
        self.schedule.note_step(self.global.work - work);
        others
            .iter()
            .for_each(|other| self.global.absorb(other.global, counted));
        result
    }

    /// Tries one neighbourhood after another, from the root, until the work has about reached `until`.
    pub(in crate::solvers::mip) fn search_neighbourhoods(
        &mut self,
        until: u64,
    ) -> Result<(), Halt> {
        let budget = until.saturating_sub(self.global.work);
        while self.global.work + budget / 4 < until {
            let (before, objective) = (self.global.work, self.global.primal_bound);
            let incumbent = self.global.projected_incumbent();
            let (kind, share) = self.schedule.choose(incumbent.is_some());
            let limit = until.min(before + budget / 2);
            if kind == Neighbourhood::LocalSearch {
                self.local_search(&incumbent.unwrap_or_else(|| self.lp.x.clone()), limit)?;
            } else {
                let center = incumbent.filter(|_| kind != Neighbourhood::Rounding);
                let center = center.unwrap_or_else(|| self.lp.x.clone());
                let order = self.fixing_order(kind, &center);
                self.search_around(&center, &order, share, limit)?;
            }
            self.count_propagation();
            self.global.work += 1000 + 10 * self.model.columns() as u64;
            let (improved, was_too_hard) = (
                self.global.primal_bound < objective,
                self.global.work >= limit,
            );
            self.schedule
                .note_search(kind, self.global.work - before, improved, was_too_hard);
        }
        self.global.poll()
    }

    /// Searches from a point, which need not be feasible or whole, until the work has reached `until`.
    pub(in crate::solvers::mip) fn local_search(
        &mut self,
        start: &[f64],
        until: u64,
    ) -> Result<(), Halt> {
        let (domain, began) = (&self.domain, self.global.work);
        // A search in tiny steps of the objective would get nowhere.
        let demanded = |worker: &Self| {
            let best = worker.global.primal_bound;
            worker.cutoff().min(if best.is_finite() {
                best - 1e-4 * best.abs()
            } else {
                best
            })
        };
        let mut search = LocalSearch::new(
            self.model,
            &domain.columns,
            &domain.bounds,
            start,
            demanded(self),
        );
        while began + search.work < until {
            let stop = (search.work + STRIDE).min(until - began);
            if let Some(point) = search.run(stop, &mut self.random) {
                let before = self.global.primal_bound;
                self.global.submit_integers(point);
                if self.global.primal_bound >= before {
                    break;
                }
                search.work += self.global.work - began;
                self.global.work = began;
                search.demand(demanded(self));
            }
            self.global.poll()?;
        }
        self.global.work += search.work;
        Ok(())
    }

    /// The integer columns, with those to be fixed first.
    fn fixing_order(&mut self, kind: Neighbourhood, center: &[f64]) -> Vec<usize> {
        let bounds = &self.domain.bounds;
        let mut order = Vec::from_iter(
            self.integers
                .iter()
                .copied()
                .filter(|&j| !bounds.is_fixed(j)),
        );
        if order.is_empty() {
            return order;
        }
        let start = self.random.u32(..order.len() as u32) as usize;
        if kind == Neighbourhood::Window {
            order.rotate_left(start);
            return order;
        }
        self.random.shuffle(&mut order);
        let is_idle = |j: usize| center[j] <= bounds.lower[j] + 1e-6;
        match kind {
            Neighbourhood::Rins => order.sort_by_key(|&j| (center[j] - self.lp.x[j]).abs() > 1e-6),
            Neighbourhood::Rounding => order
                .sort_by_key(|&j| ((20.0 * fractionality(center[j])).ceil() as u32, is_idle(j))),
            // Fixing what is in use settles its alternatives too, and leaves whole decisions open.
            Neighbourhood::Mutation => order.sort_by_key(|&j| is_idle(j)),
            _ => {
                let rank = match kind {
                    Neighbourhood::Rows => self.ranks_by_random_rows(),
                    _ => self.ranks_by_distance(order[start]),
                };
                order.sort_by_key(|&j| std::cmp::Reverse(rank[j]));
            }
        }
        order
    }

    /// For each column, the place of the first row that holds it, in a random order of the rows.
    fn ranks_by_random_rows(&mut self) -> Vec<u32> {
        let mut ranks = vec![u32::MAX; self.model.columns()];
        for row in self
            .model
            .rows
            .iter()
            .filter(|row| 4 * row.terms.len() <= self.model.columns())
        {
            // Long rows hold whole decisions, so they are likelier to come early.
            let rank = self.random.u32(..) / row.terms.len().max(1) as u32;
            row.terms
                .iter()
                .for_each(|&(j, _)| ranks[j] = ranks[j].min(rank));
        }
        self.global.work += self.model.nonzeros() as u64;
        ranks
    }

    /// The order in which a breadth-first search through the rows reaches each column.
    fn ranks_by_distance(&mut self, start: usize) -> Vec<u32> {
        let (mut ranks, mut is_seen) = (
            vec![u32::MAX; self.model.columns()],
            vec![false; self.model.rows.len()],
        );
        let (mut waiting, mut rank) = (VecDeque::from([start]), 0);
        ranks[start] = 0;
        while let Some(column) = waiting.pop_front() {
            for &(row, _) in &self.domain.columns[column] {
                let terms = &self.model.rows[row].terms;
                // A row that holds much of the model says nothing of what is near.
                if 5 * terms.len() <= ranks.len() && !std::mem::replace(&mut is_seen[row], true) {
                    rank += 1;
                    for &(other, _) in terms {
                        if ranks[other] == u32::MAX {
                            ranks[other] = rank;
                            waiting.push_back(other);
                        }
                    }
                }
            }
        }
        self.global.work += 2 * self.model.nonzeros() as u64;
        ranks
    }

    /// Fixes columns at `center` until that share of them is fixed, and solves for the rest. A fixing
    /// that propagation refutes is left out.
    fn search_around(
        &mut self,
        center: &[f64],
        order: &[usize],
        share: f64,
        until: u64,
    ) -> Result<(), Halt> {
        let (mark, wanted) = (self.domain.mark(), (share * order.len() as f64) as usize);
        let budget = self.domain.work + 1_000_000 + 200 * self.model.nonzeros();
        let (mut is_counted, mut fixed) = (vec![false; center.len()], 0);
        for &column in order {
            if fixed >= wanted || self.domain.work > budget {
                break;
            }
            let step = self.domain.mark();
            if self
                .domain
                .tighten_and_propagate(BoundChange::fix(column, center[column].round()))
                .is_err()
            {
                self.domain.undo(step);
            }
            for j in self.domain.changed_since(step) {
                let is_new =
                    self.model.integer[j] && self.domain.bounds.is_fixed(j) && !is_counted[j];
                (is_counted[j], fixed) = (is_counted[j] || is_new, fixed + usize::from(is_new));
            }
        }
        let sub_mip = self.narrowed_model(&[]);
        self.domain.undo(mark);
        self.count_propagation();
        match optimise(
            self.global,
            sub_mip,
            SearchKind::SubMip {
                nodes: NODES,
                work: until,
            },
        ) {
            limit @ Err(Halt::Limit(_)) => limit,
            _ => Ok(()),
        }
    }
}
