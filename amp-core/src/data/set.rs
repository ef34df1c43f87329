use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Dimensions, Key, KeySet, Labels, Member, Space};
use crate::Result;

/// A fixed or open set, whose members are of type `M`.
#[derive(Clone)]
pub struct Set<M> {
    pub(super) labels: Arc<Labels>,
    pub(super) member: PhantomData<M>,
}

impl<M: Member> Set<M> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The members, in order. The iterator does not borrow the set.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = M> + DoubleEndedIterator + Clone + use<M> {
        (0..self.len() as u32).map(M::from_index)
    }

    /// A member's label. A member of other data that is past the end of this set has the label `?`.
    pub fn label(&self, member: M) -> &str {
        label(&self.labels, member)
    }

    /// The labels, in order. `labels().into()` gives another model the same members.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.labels.iter()
    }

    /// The member with this label.
    pub fn member(&self, label: &str) -> Result<M> {
        self.labels
            .locate(label, self.labels.symbol)
            .map(M::from_index)
    }

    /// Whether a member has this label.
    pub fn contains(&self, label: &str) -> bool {
        self.labels.find(label).is_some()
    }
}

fn label(labels: &Labels, member: impl Member) -> &str {
    if member.index() < labels.len() {
        labels.label(member.index() as u32)
    } else {
        "?"
    }
}

impl<M: Member> fmt::Debug for Set<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(self.iter().map(|member| self.label(member)))
            .finish()
    }
}

/// A subset or tuple set without its type.
#[derive(Clone, Debug)]
pub struct RawSubset {
    pub(crate) space: Arc<Space>,
    pub(crate) keys: Arc<KeySet>,
}

impl RawSubset {
    pub(crate) fn new(space: Arc<Space>) -> Self {
        RawSubset {
            keys: Arc::new(KeySet::new(space.bits)),
            space,
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, key: u128) -> bool {
        let len = self.keys.len();
        Arc::make_mut(&mut self.keys).insert(key) == len
    }

    /// The keys, in order.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = u128> + Clone + use<> {
        let (keys, _) = self.keys.sorted();
        (0..keys.len()).map(move |position| keys.keys().get(position))
    }
}

/// A subset, or a set of tuples. Its members stand in the order of the sets that they come from.
#[derive(Clone)]
pub struct Subset<D> {
    pub(crate) raw: RawSubset,
    pub(super) dimensions: PhantomData<D>,
}

impl<D: Dimensions> Subset<D> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.raw.keys.len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The members, in order. The iterator does not borrow the set.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = D> + Clone + use<D> {
        let space = self.raw.space.clone();
        self.raw.iter().map(move |key| D::unpack(&space, key))
    }

    /// Adds a member, and says whether it is new. An unknown label is an error.
    pub fn insert(&mut self, key: impl Key<D>) -> Result<bool> {
        let key = self.raw.space.locate(&key)?;
        Ok(self.raw.insert(key))
    }

    /// Takes a member out, and says whether it was there. This takes time in proportion to the set.
    pub fn remove(&mut self, key: impl Key<D>) -> Result<bool> {
        let (key, len) = (self.raw.space.locate(&key)?, self.len());
        let kept = self.raw.iter().filter(|&known| known != key);
        self.clear();
        for known in kept {
            self.raw.insert(known);
        }
        Ok(self.len() < len)
    }

    /// Takes all members out.
    pub fn clear(&mut self) {
        self.raw = RawSubset::new(self.raw.space.clone());
    }

    /// Whether this is a member. An unknown label is not.
    pub fn contains(&self, key: impl Key<D>) -> bool {
        self.raw
            .space
            .locate(&key)
            .is_ok_and(|key| self.raw.keys.find(key).is_some())
    }
}

impl<M: Member> Subset<M> {
    /// A member's label, as [`Set::label`] gives it.
    pub fn label(&self, member: M) -> &str {
        label(&self.raw.space.sets[0], member)
    }
}

impl<D> fmt::Debug for Subset<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(
                self.raw
                    .iter()
                    .map(|key| self.raw.space.labels(key).join(", ")),
            )
            .finish()
    }
}
