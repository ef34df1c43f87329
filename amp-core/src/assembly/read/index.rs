use std::ops::Range;
use std::sync::Arc;

use crate::data::{BitField, KeySet, Packed, Space};

/// A symbol's keys, sorted so that those that agree in the bound dimensions lie together, and a
/// table on the leading bits that says where.
#[derive(Debug)]
pub(super) struct Index {
    keys: Arc<KeySet>,
    /// Where each key stands in the symbol's own order. Empty if that is the same.
    pub origins: Vec<u32>,
    /// The bound dimensions, then the free ones.
    pub fields: Vec<BitField>,
    /// Where the keys with each value of `key >> shift` start.
    starts: Vec<u32>,
    shift: u32,
    /// The bits of the free dimensions, if a bucket can hold several bound values and must be searched.
    searched: Option<u128>,
}

impl Index {
    /// `order` lists the dimensions, the `bound` ones first.
    pub fn new(space: &Space, keys: &Arc<KeySet>, order: &[usize], bound: usize) -> Self {
        let sizes = |order: &[usize]| {
            BitField::lay_out(order.iter().map(|&dimension| space.sets[dimension].len()))
        };
        let (fields, bits) = sizes(order);
        let (keys, origins) = if order.is_sorted() {
            keys.sorted()
        } else {
            let reorder = |key| {
                order.iter().zip(&fields).fold(0, |moved, (&from, to)| {
                    moved | to.put(space.fields[from].get(key))
                })
            };
            let (keys, origins) = keys.keys().sorted_by(bits, reorder);
            (Arc::new(KeySet::from_sorted(keys, bits)), Some(origins))
        };
        let free_bits = sizes(&order[bound..]).1;
        // The table stays in proportion to the keys, however large their space is.
        let table_bits = (bits - free_bits).min(keys.len().max(1024).ilog2() + 2);
        let shift = (bits - table_bits).min(u128::BITS - 1);
        let mut starts = vec![0; (1 << (bits - shift)) + 1];
        if shift == bits {
            starts[1] = keys.len() as u32;
        } else {
            for (position, key) in (1..).zip(keys.keys().iter()) {
                starts[(key >> shift) as usize + 1] = position;
            }
            (1..starts.len())
                .for_each(|bucket| starts[bucket] = starts[bucket].max(starts[bucket - 1]));
        }
        let searched =
            (shift != free_bits).then(|| u128::MAX.unbounded_shr(u128::BITS - free_bits));
        Index {
            keys,
            origins: origins.unwrap_or_default(),
            fields,
            starts,
            shift,
            searched,
        }
    }

    #[inline(always)]
    pub fn keys(&self) -> &Packed {
        self.keys.keys()
    }

    /// What each bound member adds to the number of its bucket, where each bucket is one match.
    pub fn strides<const B: usize>(&self) -> Option<[usize; B]> {
        self.searched.is_none().then(|| {
            std::array::from_fn(|at| 1 << self.fields[at].shift.saturating_sub(self.shift))
        })
    }

    #[inline(always)]
    pub fn bucket(&self, bucket: usize) -> Range<usize> {
        self.starts[bucket] as usize..self.starts[bucket + 1] as usize
    }

    /// The positions of the keys that have these members in their bound dimensions.
    pub fn matches(&self, bound: &[u32]) -> Range<usize> {
        let prefix = BitField::pack(&self.fields, bound);
        let range = self.bucket((prefix >> self.shift) as usize);
        match self.searched {
            None => range,
            Some(free) => self.search(range, prefix, prefix | free),
        }
    }

    fn search(&self, range: Range<usize>, first: u128, last: u128) -> Range<usize> {
        let start = self
            .keys()
            .partition_point(range.clone(), |key| key < first);
        start
            ..self
                .keys()
                .partition_point(start..range.end, |key| key <= last)
    }

    #[inline(always)]
    pub fn origin(&self, position: usize) -> u32 {
        self.origins
            .get(position)
            .copied()
            .unwrap_or(position as u32)
    }

    /// Where a whole key stands in the symbol's own order.
    pub fn find(&self, members: &[u32]) -> Option<u32> {
        self.matches(members)
            .next()
            .map(|position| self.origin(position))
    }
}
