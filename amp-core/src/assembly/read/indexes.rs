use std::sync::OnceLock;

use super::index::Index;

/// The indexes that have been built, as a chain for each slot. A chain only grows while it is
/// shared, so generated code can borrow from it and has nothing to drop.
#[derive(Debug, Default)]
pub(super) struct Indexes(OnceLock<Vec<Link>>);

type Link = OnceLock<Box<Node>>;

#[derive(Debug)]
struct Node {
    order: Vec<usize>,
    bound: usize,
    index: Index,
    next: Link,
}

impl Indexes {
    /// The index of one of so many slots, with its dimensions in this order and the first few bound.
    pub fn get_or_build(
        &self,
        (slot, slots): (usize, usize),
        order: &[usize],
        bound: usize,
        build: impl Fn() -> Index,
    ) -> &Index {
        let chains = self
            .0
            .get_or_init(|| (0..slots).map(|_| Link::new()).collect());
        let mut link = &chains[slot];
        loop {
            let node = link.get_or_init(|| {
                Box::new(Node {
                    order: order.to_vec(),
                    bound,
                    index: build(),
                    next: Link::new(),
                })
            });
            if node.order == order && node.bound == bound {
                return &node.index;
            }
            link = &node.next;
        }
    }

    pub fn forget(&mut self, slot: usize) {
        if let Some(chains) = self.0.get_mut() {
            chains[slot].take();
        }
    }
}
