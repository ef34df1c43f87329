use std::ops::Range;
use std::sync::Arc;

use super::memory::MAX_ENTRIES;
use super::{BitField, KeySet, Packed, Space};
use crate::Result;

/// The keys that a symbol has, in order.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub space: Arc<Space>,
    /// Sorted. Without them the symbol has every key of its space.
    pub listed: Option<Arc<KeySet>>,
}

impl Domain {
    pub fn whole(space: Arc<Space>) -> Result<Self> {
        if space.size > MAX_ENTRIES as u128 {
            return Err(space.too_large(space.size));
        }
        Ok(Domain {
            space,
            listed: None,
        })
    }

    pub fn empty(space: Arc<Space>) -> Self {
        Domain {
            listed: Some(Arc::new(KeySet::new(space.bits))),
            space,
        }
    }

    pub fn len(&self) -> usize {
        self.listed
            .as_ref()
            .map_or(self.space.size as usize, |keys| keys.len())
    }

    pub fn key(&self, position: usize) -> u128 {
        self.listed.as_ref().map_or_else(
            || self.space.key_at(position),
            |keys| keys.keys().get(position),
        )
    }

    pub fn find(&self, key: u128) -> Option<usize> {
        self.listed
            .as_ref()
            .map_or_else(|| Some(self.space.offset(key)), |keys| keys.find(key))
    }

    pub fn entry_name(&self, position: usize) -> String {
        self.space.entry_name(self.key(position))
    }

    pub fn keys(&self, range: Range<usize>) -> Keys<'_> {
        Keys {
            domain: self,
            range,
        }
    }
}

/// A stretch of a domain, for generated code to run over.
pub struct Keys<'a> {
    domain: &'a Domain,
    range: Range<usize>,
}

impl<'a> Keys<'a> {
    /// The members of each key.
    #[inline]
    pub fn members<const N: usize>(self) -> Tuples<'a, N> {
        let mut tuples = Tuples {
            listed: self.domain.listed.as_deref().map(KeySet::keys),
            fields: [BitField::default(); N],
            sizes: [0; N],
            next: [0; N],
            range: self.range.clone(),
        };
        self.describe(&mut tuples.fields, &mut tuples.sizes, &mut tuples.next);
        tuples
    }

    /// The same for rows that have a loop. Inlined, the two kinds of domain would each get a copy of it.
    #[inline(never)]
    pub fn members_once<const N: usize>(self) -> OutOfLine<Tuples<'a, N>> {
        OutOfLine(self.members())
    }

    fn describe(&self, fields: &mut [BitField], sizes: &mut [u32], first: &mut [u32]) {
        let space = &self.domain.space;
        let key = if self.range.is_empty() {
            0
        } else {
            self.domain.key(self.range.start)
        };
        for (dimension, (field, set)) in space.fields.iter().zip(&space.sets).enumerate() {
            (fields[dimension], sizes[dimension], first[dimension]) =
                (*field, set.len() as u32, field.get(key));
        }
    }
}

pub struct Tuples<'a, const N: usize> {
    listed: Option<&'a Packed>,
    fields: [BitField; N],
    sizes: [u32; N],
    next: [u32; N],
    range: Range<usize>,
}

impl<const N: usize> Iterator for Tuples<'_, N> {
    type Item = [u32; N];

    #[inline(always)]
    fn next(&mut self) -> Option<[u32; N]> {
        let position = self.range.next()?;
        if let Some(keys) = self.listed {
            return Some(keys.members(position, &self.fields));
        }
        let members = self.next;
        for dimension in (0..N).rev() {
            self.next[dimension] += 1;
            if self.next[dimension] < self.sizes[dimension] {
                break;
            }
            self.next[dimension] = 0;
        }
        Some(members)
    }
}

pub struct OutOfLine<I>(I);

impl<I: Iterator> Iterator for OutOfLine<I> {
    type Item = I::Item;

    #[inline(never)]
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }
}
