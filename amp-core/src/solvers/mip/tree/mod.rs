//! The tree is searched in rounds. In each, every worker is dealt some open nodes and does a fixed
//! amount of work alone; then all share what they found, in a fixed order. Work is counted, not timed,
//! so the same number of workers always takes the same path.

mod node;
mod plunge;

use super::global::Halt;
use super::schedule::LARGE;
use super::worker::{Ending, SearchKind, Worker};
use crate::system::threads;
use node::{Assignment, Node, NodeQueue};

/// The work of a round: some hundredths of a second.
const ROUND: u64 = if cfg!(test) { 20_000 } else { 10_000_000 };
/// The fewest nodes that a worker is dealt, if there are enough.
const HAND: usize = 8;

impl Worker<'_, '_> {
    pub(super) fn explore_tree(&mut self) -> Result<Ending, Halt> {
        let root = Node::root(self.lp.objective, self.lp.basis());
        self.root_cutoff = self.cutoff();
        self.log("root finished");
        if let Some(symmetry) = self.symmetry() {
            self.log(&format!(
                "symmetry moves {:.0}% of the binaries",
                100.0 * symmetry.moved_share()
            ));
        }
        let alone = match self.kind {
            SearchKind::Main => LARGE,
            SearchKind::SubMip { work, .. } => work,
        };
        let mut first = Assignment::new([root].into(), alone);
        if let Some(ending) = self.work_on(&mut first)? {
            return Ok(ending);
        }
        let open = first.into_open();
        if open.is_empty() || self.kind != SearchKind::Main {
            return Ok(Ending::Finished);
        }
        self.schedule.begin_large_search(self.global.work);
        let mut views = vec![self.global.view(); self.global.threads() - 1];
        let mut others: Vec<_> = (1..)
            .zip(&mut views)
            .map(|(seed, view)| self.fork(view, seed))
            .collect();
        self.explore_in_rounds(open, &mut others)
    }

    fn explore_in_rounds(
        &mut self,
        mut open: NodeQueue,
        others: &mut [Worker],
    ) -> Result<Ending, Halt> {
        let mut assignments =
            Vec::from_iter((0..=others.len()).map(|_| Assignment::new(NodeQueue::new(), 0)));
        while deal(&mut open, &mut assignments) {
            let (work, objective) = (self.global.work, self.global.primal_bound);
            let searching = self
                .schedule
                .neighbourhood_work(work, objective.is_finite());
            let until = work + searching.unwrap_or(ROUND).max(ROUND);
            assignments
                .iter_mut()
                .for_each(|assignment| assignment.until = until);
            let round = |worker: &mut Worker, assignment: &mut Assignment| {
                if let Some(budget) = searching {
                    worker.search_neighbourhoods(work + budget)?;
                }
                worker.work_on(assignment)
            };
            let (own, rest) = assignments
                .split_first_mut()
                .expect("there is one for this worker");
            let counted = self.global.counts();
            let (first, later) = threads::beside(
                || round(self, own),
                others
                    .iter_mut()
                    .zip(rest)
                    .map(|(worker, assignment)| move || round(worker, assignment)),
            );
            self.share_findings(others, counted);
            let improved = self.global.primal_bound < objective;
            self.schedule
                .note_round(self.global.work - work, searching.is_some(), improved);
            // One worker's proof that nothing is better, or its reason to restart, holds for all.
            for ending in [first].into_iter().chain(later) {
                if let Some(ending) = ending? {
                    return Ok(ending);
                }
            }
        }
        Ok(Ending::Finished)
    }

    fn share_findings(&mut self, others: &mut [Worker], counted: (u64, u64)) {
        for other in others.iter() {
            self.global.absorb(other.global, counted);
        }
        let mut news = vec![self.take_news()];
        news.extend(others.iter_mut().map(Worker::take_news));
        news[1..].iter().for_each(|news| self.learn(news));
        for (place, other) in (1..).zip(others) {
            other.global.follow(self.global);
            for (_, news) in news.iter().enumerate().filter(|(from, _)| *from != place) {
                other.learn(news);
            }
        }
    }
}

/// Gathers the open nodes and deals out the best in turn. Says whether any are left at all.
fn deal(open: &mut NodeQueue, assignments: &mut [Assignment]) -> bool {
    let hand = assignments
        .iter()
        .map(|one| 2 * one.taken)
        .fold(HAND, usize::max);
    assignments
        .iter_mut()
        .for_each(|one| open.extend(one.open.drain()));
    let resumed = assignments.iter().filter_map(|one| one.resumed.as_ref());
    let Some(lowest) = resumed
        .chain(open.peek())
        .map(|node| node.bound)
        .reduce(f64::min)
    else {
        return false;
    };
    for turn in 0..hand * assignments.len() {
        // The last is served first, as the first may be the only one with a plunge to resume.
        assignments[assignments.len() - 1 - turn % assignments.len()]
            .open
            .extend(open.pop());
    }
    let is_alone = assignments.len() == 1;
    for one in assignments {
        one.taken = 0;
        one.elsewhere = if is_alone {
            open.peek().map_or(f64::INFINITY, |node| node.bound)
        } else {
            lowest
        };
    }
    true
}
