//! The tree, by best-bound search with plunging: take the open node with the lowest bound, and go
//! depth first from it while its children look promising.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branching::Decision;
use super::domain::{BoundChange, Infeasibility};
use super::global::Halt;
use super::model::fractionality;
use super::pseudocosts::Branch;
use super::search::{Ending, Search, SearchKind};
use crate::error::Limit;
use crate::solvers::Basis;

/// The bound changes made at a node, and through its parent those made above it.
#[derive(Default)]
struct Path {
    parent: Option<Rc<Path>>,
    bound_changes: Vec<BoundChange>,
}

// The derived drop would recurse once for each level of the tree.
impl Drop for Path {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Rc::into_inner) {
            next = path.parent.take();
        }
    }
}

struct Node {
    /// The objective of the parent's relaxation, or more.
    bound: f64,
    depth: usize,
    /// Decides between equal bounds; higher goes first.
    rank: isize,
    path: Rc<Path>,
    branch: Option<Branch>,
    basis: Rc<Basis>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.total_cmp(&self.bound)).then(self.rank.cmp(&other.rank))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

impl Search<'_, '_> {
    pub(super) fn explore_tree(&mut self) -> Result<Ending, Halt> {
        let mut open = BinaryHeap::from([Node {
            bound: self.lp.objective,
            depth: 0,
            rank: 0,
            path: Rc::default(),
            branch: None,
            basis: Rc::new(self.lp.basis()),
        }]);
        let mut last_cutoff = self.cutoff();
        while let Some(node) = open.pop().filter(|node| node.bound <= self.cutoff()) {
            if matches!(self.kind, SearchKind::SubMip(nodes) if self.nodes >= nodes) {
                break;
            }
            if self.cutoff() < last_cutoff {
                last_cutoff = self.cutoff();
                if self.fix_by_root_reduced_costs().is_err() {
                    break;
                }
                // The larger the tree, the more a restart throws away.
                if let Some(restart) = self.restart_at(0.2 + self.nodes as f64 / 10_000.0) {
                    return Ok(restart);
                }
            }
            let root = self.domain.mark();
            if self.activate(&node.path).is_ok() {
                self.lp.set_basis(&node.basis);
                self.plunge(node, &mut open)?;
            }
            self.domain.undo(root);
        }
        Ok(Ending::Finished)
    }

    fn activate(&mut self, path: &Path) -> Result<(), Infeasibility> {
        for step in std::iter::successors(Some(path), |path| path.parent.as_deref()) {
            for &bound_change in &step.bound_changes {
                self.domain.tighten(bound_change)?;
            }
        }
        self.domain.propagate()
    }

    /// Goes down from a node whose parent's bounds are in the domain.
    fn plunge(&mut self, mut node: Node, open: &mut BinaryHeap<Node>) -> Result<(), Halt> {
        // The other child of the current node's parent, and the mark at that parent.
        let mut sibling: Option<(Node, usize)> = None;
        loop {
            let waiting = open
                .peek()
                .into_iter()
                .chain(sibling.as_ref().map(|entry| &entry.0));
            let lowest = waiting.fold(node.bound, |lowest, other| lowest.min(other.bound));
            self.report(lowest)?;
            if self.kind == SearchKind::Main
                && self.global.options.node_limit == Some(self.global.nodes)
            {
                return Err(Halt::Limit(Limit::Nodes));
            }
            self.nodes += 1;
            let children = self.expand(&node)?;
            self.global.nodes += u64::from(self.kind == SearchKind::Main);
            if let Some([first, second]) = children {
                open.extend(
                    sibling
                        .replace((second, self.domain.mark()))
                        .map(|entry| entry.0),
                );
                node = first;
            } else if let Some((other, mark)) = sibling.take() {
                self.domain.undo(mark);
                self.lp.set_basis(&other.basis);
                node = other;
            } else {
                return Ok(());
            }
            let promising = node.bound <= lowest + 0.4 * (self.cutoff() - lowest);
            if !promising
                || node.rank < 0
                || matches!(self.kind, SearchKind::SubMip(nodes) if self.nodes >= nodes)
            {
                open.push(node);
                open.extend(sibling.map(|entry| entry.0));
                return Ok(());
            }
        }
    }

    /// Solves a node and returns its children, the more promising first.
    fn expand(&mut self, node: &Node) -> Result<Option<[Node; 2]>, Halt> {
        let mut bound_changes = Vec::new();
        if let Some(branch) = &node.branch {
            let mark = self.domain.mark();
            bound_changes.push(branch.bound_change());
            let alive = self
                .domain
                .tighten_and_propagate(branch.bound_change())
                .is_ok()
                && self.solve_lp()?;
            self.update_pseudocosts(branch, mark, alive);
            if !alive {
                return Ok(None);
            }
        } else if !self.solve_lp()? {
            return Ok(None);
        }
        let (column, level, bounds) = loop {
            let decision = self.decide(&mut bound_changes);
            self.global.poll()?;
            match decision {
                Decision::Prune => return Ok(None),
                Decision::Split {
                    column,
                    level,
                    bounds,
                } => break (column, level, bounds),
                Decision::SolveAgain if self.solve_lp()? => {}
                Decision::SolveAgain => return Ok(None),
            }
        };
        let (objective, basis) = (self.lp.objective, Rc::new(self.lp.basis()));
        let up_first = self.prefers_up(column, level);
        self.run_scheduled_heuristic()?;
        let path = Rc::new(Path {
            parent: Some(node.path.clone()),
            bound_changes,
        });
        // Unbounded integers allow an endless plunge, so very deep nodes go back to the queue.
        let depth = node.depth + 1;
        let rank = if depth < 100 + 2 * self.integers.len() {
            depth as isize
        } else {
            -(depth as isize)
        };
        Ok(Some([up_first, !up_first].map(|up| Node {
            bound: node.bound.max(bounds[usize::from(up)]),
            depth,
            rank,
            path: path.clone(),
            branch: Some(Branch {
                column,
                level,
                up,
                objective,
            }),
            basis: basis.clone(),
        })))
    }

    /// What to do with a solved node. Bound changes that hold below it are added to the list.
    fn decide(&mut self, bound_changes: &mut Vec<BoundChange>) -> Decision {
        if self.fractional().is_empty() {
            return self.accept_integer_point();
        }
        self.simple_rounding();
        let (cutoff, mark) = (self.cutoff(), self.domain.mark());
        if self.lp.objective > cutoff {
            return Decision::Prune;
        }
        if cutoff.is_finite() {
            for bound_change in self.reduced_cost_fixing().bound_changes(cutoff) {
                let before = self.domain.mark();
                if self.domain.tighten(bound_change).is_err() {
                    return Decision::Prune;
                }
                bound_changes.extend((self.domain.mark() > before).then_some(bound_change));
            }
            if self.domain.propagate().is_err() {
                return Decision::Prune;
            }
        }
        if self.is_lp_outside_domain(mark) {
            return Decision::SolveAgain;
        }
        self.choose_branch(bound_changes)
    }

    /// A point that is integer within the tolerance closes its node only if it is as good when made
    /// exact. Beside a large coefficient it may not be, and then the search must go on.
    fn accept_integer_point(&mut self) -> Decision {
        let (x, objective) = (&self.lp.x, self.lp.objective);
        let allowed = objective + 1e-7 * (1.0 + objective.abs());
        if self.global.submit(x).is_some_and(|exact| exact <= allowed) || objective > self.cutoff()
        {
            return Decision::Prune;
        }
        let bounds = &self.domain.bounds;
        let error = |j: usize| fractionality(bounds.clamp(j, x[j]));
        let free = self
            .integers
            .iter()
            .copied()
            .filter(|&j| !bounds.is_fixed(j));
        let Some(column) = free.max_by(|&a, &b| error(a).total_cmp(&error(b))) else {
            return Decision::Prune;
        };
        let whole = bounds.clamp(column, x[column].round());
        let below =
            whole == bounds.upper[column] || (x[column] < whole && whole > bounds.lower[column]);
        let level = if below { whole - 0.5 } else { whole + 0.5 };
        Decision::Split {
            column,
            level,
            bounds: [objective; 2],
        }
    }
}
