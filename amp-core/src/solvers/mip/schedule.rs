//! When a primal heuristic is due in the tree.

/// The effort that heuristics have had, and what came of it.
#[derive(Default)]
pub(super) struct HeuristicSchedule {
    iterations: u64,
    calls: u64,
    successes: u64,
    last_node: u64,
}

impl HeuristicSchedule {
    /// Heuristics get a share of the iterations that nodes have had. The share is larger after a
    /// success, and while there is no incumbent.
    pub fn is_due(&self, nodes: u64, node_iterations: u64, has_incumbent: bool) -> bool {
        let share = 0.05
            + 0.4 * (self.successes as f64 + f64::from(!has_incumbent)) / (self.calls + 2) as f64;
        nodes >= self.last_node + 10 && self.iterations as f64 <= share * node_iterations as f64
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
