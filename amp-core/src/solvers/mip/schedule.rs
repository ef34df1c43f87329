//! When a primal heuristic is due in the tree, and which.

/// The work after which a search is large enough for more threads and for the costlier heuristics.
/// The unit tests' problems must reach it.
pub(super) const LARGE: u64 = if cfg!(test) { 0 } else { 150_000_000 };
/// The least and the most work of a round of neighbourhood searches.
const SEARCH_ROUND: (u64, u64) = if cfg!(test) {
    (50_000, 50_000)
} else {
    (40_000_000, 500_000_000)
};

/// Which columns a search around a point leaves free.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Neighbourhood {
    /// Those on which the incumbent and the last relaxation disagree.
    Rins,
    /// Those of random rows.
    Rows,
    /// Random ones.
    Mutation,
    /// Those near a random one, by the rows that they share.
    Ball,
    /// A run of them in the model's order, such as the variables of a few days or machines.
    Window,
    /// Those that are most fractional in the last relaxation. This needs no incumbent.
    Rounding,
    /// All, for the local search. Nor does this.
    LocalSearch,
}

/// One neighbourhood's record.
#[derive(Clone, Copy)]
struct Arm {
    kind: Neighbourhood,
    /// The share of the integer columns to fix, and the power by which the free share changes.
    share: f64,
    step: f64,
    /// Its work, of which the successful part is partly forgiven.
    debt: f64,
}

/// The effort that heuristics have had, and what came of it.
#[derive(Clone, Default)]
pub(super) struct HeuristicSchedule {
    iterations: u64,
    calls: u64,
    successes: u64,
    last_node: u64,
    /// There are none until the search is large.
    arms: Vec<Arm>,
    /// The work that the tree has earned for neighbourhoods, and the recent success of their rounds.
    credit: f64,
    success: f64,
    step_work: u64,
}

impl HeuristicSchedule {
    /// Heuristics get a share of the iterations that nodes have had. The share is larger after a
    /// success, and while there is no incumbent.
    pub fn is_due(&self, nodes: u64, node_iterations: u64, has_incumbent: bool) -> bool {
        let share = 0.05
            + 0.4 * (self.successes as f64 + f64::from(!has_incumbent)) / (self.calls + 2) as f64;
        nodes >= self.last_node + 10 && self.iterations as f64 <= share * node_iterations as f64
    }

    pub fn is_large(&self) -> bool {
        !self.arms.is_empty()
    }

    /// Whether the search is large, given that this much work has been done.
    pub fn notice_size(&mut self, work: u64) -> bool {
        if work > LARGE {
            self.begin_large_search(work);
        }
        self.is_large()
    }

    /// How much work the next step at the root is likely to be.
    pub fn step_work(&self) -> u64 {
        self.step_work.clamp(SEARCH_ROUND.0, SEARCH_ROUND.1)
    }

    pub fn note_step(&mut self, work: u64) {
        self.step_work = work;
    }

    pub fn begin_large_search(&mut self, work: u64) {
        if self.is_large() {
            return;
        }
        use Neighbourhood::*;
        let arm = |kind| Arm {
            kind,
            share: 0.75,
            step: 0.5,
            debt: 0.0,
        };
        self.arms = [Rins, LocalSearch, Rows, Mutation, Ball, Window, Rounding]
            .map(arm)
            .into();
        (self.credit, self.success) = (0.15 * work as f64, 0.15);
    }

    /// Makes each worker start with another neighbourhood.
    pub fn vary(&mut self, worker: usize) {
        let count = self.arms.len().max(1);
        self.arms.rotate_left(2 * worker % count);
    }

    /// The work for a round of neighbourhood searches, if one is due.
    pub fn neighbourhood_work(&self, work: u64, has_incumbent: bool) -> Option<u64> {
        let wanted = (work / 10).clamp(SEARCH_ROUND.0, SEARCH_ROUND.1);
        (self.credit * if has_incumbent { 1.0 } else { 3.0 } >= 0.5 * wanted as f64)
            .then_some(wanted)
    }

    /// Neighbourhoods get a twelfth of the tree's work, and up to twice as much as it while they succeed.
    pub fn note_round(&mut self, work: u64, was_searching: bool, improved: bool) {
        if was_searching {
            self.success += 0.35 * (f64::from(improved) - self.success);
            self.credit = if improved {
                self.credit
            } else {
                (self.credit - work as f64).max(0.0)
            };
        } else {
            self.credit += (0.08 + 2.0 * self.success) * work as f64;
        }
    }

    /// The next neighbourhood, and the share to fix in it.
    pub fn choose(&self, has_incumbent: bool) -> (Neighbourhood, f64) {
        let needs_none =
            |kind| matches!(kind, Neighbourhood::Rounding | Neighbourhood::LocalSearch);
        let usable = self
            .arms
            .iter()
            .filter(|arm| has_incumbent || needs_none(arm.kind));
        (usable.min_by(|a, b| a.debt.total_cmp(&b.debt)))
            .map_or((Neighbourhood::LocalSearch, 0.0), |arm| {
                (arm.kind, arm.share)
            })
    }

    pub fn note_search(
        &mut self,
        kind: Neighbourhood,
        work: u64,
        improved: bool,
        was_too_hard: bool,
    ) {
        for arm in self.arms.iter_mut().filter(|arm| arm.kind == kind) {
            arm.debt = if improved {
                0.6 * arm.debt
            } else {
                arm.debt + work as f64
            };
            let change = if was_too_hard { -arm.step } else { arm.step };
            if was_too_hard || !improved {
                arm.share = 1.0 - ((1.0 - arm.share) * change.exp2()).clamp(0.01, 0.9);
                arm.step = (0.9 * arm.step).max(0.2);
            }
        }
    }

    pub fn calls(&self) -> u64 {
        self.calls
    }

    pub fn note_call(&mut self, node: u64, iterations: u64, improved: bool) {
        self.iterations += iterations + 50;
        self.calls += 1;
        self.successes += u64::from(improved);
        self.last_node = node;
    }
}
