//! Open nodes, and a worker's share of them.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::solvers::Basis;
use crate::solvers::mip::domain::BoundChange;
use crate::solvers::mip::pseudocosts::Branch;

/// The node with the lowest bound comes first.
pub(super) type NodeQueue = BinaryHeap<Node>;

/// What a worker has to do in one round.
pub(super) struct Assignment {
    pub open: NodeQueue,
    /// The node at which the last round broke off a plunge.
    pub resumed: Option<Node>,
    /// The least bound of the open nodes that are not here.
    pub elsewhere: f64,
    /// The work at which the round ends.
    pub until: u64,
    /// The nodes taken from `open` in this round.
    pub taken: usize,
}

impl Assignment {
    pub fn new(open: NodeQueue, until: u64) -> Self {
        Assignment {
            open,
            resumed: None,
            elsewhere: f64::INFINITY,
            until,
            taken: 0,
        }
    }

    pub fn into_open(mut self) -> NodeQueue {
        self.open.extend(self.resumed);
        self.open
    }
}

/// The bound changes made at a node, and through its parent those made above it.
#[derive(Default)]
pub(super) struct Path {
    pub parent: Option<Arc<Path>>,
    /// The branch that led to the node, which is also the first of its changes.
    pub branch: Option<BoundChange>,
    pub bound_changes: Vec<BoundChange>,
}

// The derived drop would recurse once for each level of the tree.
impl Drop for Path {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Arc::into_inner) {
            next = path.parent.take();
        }
    }
}

pub(super) struct Node {
    /// The objective of the parent's relaxation, or more.
    pub bound: f64,
    pub depth: usize,
    /// Decides between equal bounds; higher goes first.
    pub rank: isize,
    pub path: Arc<Path>,
    pub branch: Option<Branch>,
    pub basis: Arc<Basis>,
}

impl Path {
    /// This path and those above it.
    pub fn upwards(&self) -> impl Iterator<Item = &Path> {
        std::iter::successors(Some(self), |path| path.parent.as_deref())
    }
}

impl Node {
    pub fn root(bound: f64, basis: Basis) -> Self {
        Node {
            bound,
            depth: 0,
            rank: 0,
            path: Arc::default(),
            branch: None,
            basis: Arc::new(basis),
        }
    }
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
