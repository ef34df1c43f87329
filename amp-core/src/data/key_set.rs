use std::ops::Range;
use std::sync::Arc;

use super::{BitField, memory};

/// A list of keys, each in no more bytes than its space needs.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    /// The keys end to end, then slack so that each can be read and written as a whole `u128`.
    bytes: Vec<u8>,
    width: usize,
    mask: u128,
    len: usize,
}

const WHOLE: usize = size_of::<u128>();
/// The bytes that can be read from the start of any key.
const SLACK: usize = WHOLE + size_of::<u64>();

impl Packed {
    pub fn new(bits: u32) -> Self {
        let width = (bits.div_ceil(8) as usize).clamp(1, WHOLE);
        Packed {
            bytes: Vec::new(),
            width,
            mask: u128::MAX >> (8 * (WHOLE - width)),
            len: 0,
        }
    }

    /// `len` zero keys, to be overwritten by [`Packed::set`].
    pub fn zeros(bits: u32, len: usize) -> Self {
        let mut packed = Packed::new(bits);
        packed.lengthen(len * packed.width + SLACK);
        packed.len = len;
        packed
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> u128 {
        let mut whole = [0; WHOLE];
        whole.copy_from_slice(&self.bytes[position * self.width..][..WHOLE]);
        u128::from_le_bytes(whole) & self.mask
    }

    /// The members of a key, each read straight from the bytes that hold it.
    #[inline(always)]
    pub fn members<const N: usize>(&self, position: usize, fields: &[BitField; N]) -> [u32; N] {
        let (bytes, mut members) = (&self.bytes[position * self.width..][..SLACK], [0; N]);
        for (member, field) in members.iter_mut().zip(fields) {
            let mut word = [0; 8];
            word.copy_from_slice(&bytes[(field.shift / 8) as usize % WHOLE..][..8]);
            *member = (u64::from_le_bytes(word) >> (field.shift % 8)) as u32 & field.mask;
        }
        members
    }

    #[inline]
    pub fn set(&mut self, position: usize, key: u128) {
        let width = self.width;
        self.bytes[position * width..][..width].copy_from_slice(&key.to_le_bytes()[..width]);
    }

    #[inline(always)]
    pub fn push(&mut self, key: u128) {
        let at = self.len * self.width;
        if at + SLACK > self.bytes.len() {
            self.lengthen(at + at / 2 + 4 * WHOLE);
        }
        self.bytes[at..at + WHOLE].copy_from_slice(&key.to_le_bytes());
        self.len += 1;
    }

    /// Pushes a key unless the system has no room for it.
    #[inline(always)]
    pub fn try_push(&mut self, key: u128) -> bool {
        let at = self.len * self.width;
        let has_room =
            at + SLACK <= self.bytes.len() || memory::reserve(&mut self.bytes, at / 2 + 4 * WHOLE);
        if has_room {
            self.push(key);
        }
        has_room
    }

    /// Whether there is memory for another list of this many such keys, and their positions.
    pub fn has_room_for(&self, count: usize) -> bool {
        memory::has_room(count, self.width + size_of::<u32>())
    }

    #[cold]
    fn lengthen(&mut self, bytes: usize) {
        let additional = bytes - self.bytes.len();
        memory::reserve(&mut self.bytes, additional);
        self.bytes.resize(bytes, 0);
    }

    /// Takes on the keys of a list over the same space.
    pub fn append(&mut self, other: Packed) {
        if self.len == 0 {
            *self = other;
        } else if other.len > 0 {
            let bytes = &other.bytes[..other.len * self.width];
            self.bytes.truncate(self.len * self.width);
            memory::reserve(&mut self.bytes, bytes.len() + SLACK);
            self.bytes.extend_from_slice(bytes);
            self.bytes.extend([0; SLACK]);
            self.len += other.len;
        }
    }

    /// Drops the repeats from a sorted list.
    pub fn dedup(&mut self) {
        let mut kept = self.len.min(1);
        for position in 1..self.len {
            let key = self.get(position);
            if key != self.get(kept - 1) {
                if kept != position {
                    self.set(kept, key);
                }
                kept += 1;
            }
        }
        self.len = kept;
    }

    pub fn shrink(&mut self) {
        self.bytes.truncate(self.len * self.width + SLACK);
        self.bytes.shrink_to_fit();
    }

    pub fn iter(&self) -> impl Iterator<Item = u128> {
        (0..self.len).map(|position| self.get(position))
    }

    /// The first position in a sorted range whose key is not `below`.
    #[inline]
    pub fn partition_point(
        &self,
        Range { mut start, mut end }: Range<usize>,
        below: impl Fn(u128) -> bool,
    ) -> usize {
        while start < end {
            let middle = start + (end - start) / 2;
            if below(self.get(middle)) {
                start = middle + 1
            } else {
                end = middle
            }
        }
        start
    }

    /// The keys after `map`, sorted, and the position that each came from.
    pub fn sorted_by(&self, bits: u32, map: impl Fn(u128) -> u128) -> (Packed, Vec<u32>) {
        // One counting pass on the leading bits leaves buckets that sort within the cache.
        let shift = bits.saturating_sub((self.len / 64).max(2).ilog2().min(12));
        let mut ends = vec![0; (1 << (bits - shift)) + 1];
        self.iter()
            .for_each(|key| ends[(map(key) >> shift) as usize + 1] += 1);
        (1..ends.len()).for_each(|bucket| ends[bucket] += ends[bucket - 1]);
        let (mut keys, mut origins) = (Packed::zeros(bits, self.len), vec![0; self.len]);
        for (origin, key) in self.iter().map(&map).enumerate() {
            let end = &mut ends[(key >> shift) as usize];
            keys.set(*end, key);
            origins[*end] = origin as u32;
            *end += 1;
        }
        let (mut start, mut bucket) = (0, Vec::new());
        for end in ends {
            if !(start..end).map(|at| keys.get(at)).is_sorted() {
                bucket.clear();
                bucket.extend((start..end).map(|at| (keys.get(at), origins[at])));
                bucket.sort_unstable_by_key(|&(key, _)| key);
                for (at, &(key, origin)) in (start..).zip(&bucket) {
                    keys.set(at, key);
                    origins[at] = origin;
                }
            }
            start = end;
        }
        (keys, origins)
    }
}

/// Distinct keys in order of arrival. While they arrive sorted, as most data do, they need no hash table.
#[derive(Clone, Debug)]
pub(crate) struct KeySet {
    keys: Packed,
    bits: u32,
    /// Open addressing, holding positions. Empty exactly while the keys are sorted.
    slots: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl KeySet {
    pub fn new(bits: u32) -> Self {
        KeySet::from_sorted(Packed::new(bits), bits)
    }

    pub fn from_sorted(keys: Packed, bits: u32) -> Self {
        KeySet {
            keys,
            bits,
            slots: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline(always)]
    pub fn keys(&self) -> &Packed {
        &self.keys
    }

    pub fn is_sorted(&self) -> bool {
        self.slots.is_empty()
    }

    pub fn find(&self, key: u128) -> Option<usize> {
        if !self.is_sorted() {
            let position = self.slots[self.slot(key)];
            return (position != VACANT).then_some(position as usize);
        }
        let position = self
            .keys
            .partition_point(0..self.len(), |known| known < key);
        (position < self.len() && self.keys.get(position) == key).then_some(position)
    }

    /// The position of a key, which is added at the end if it is new.
    #[inline]
    pub fn insert(&mut self, key: u128) -> usize {
        let position = self.len();
        if self.is_sorted() && (position == 0 || self.keys.get(position - 1) < key) {
            self.keys.push(key);
            return position;
        }
        if let Some(known) = self.find(key) {
            return known;
        }
        self.keys.push(key);
        if 2 * self.len() > self.slots.len() {
            self.rehash();
        } else {
            let slot = self.slot(key);
            self.slots[slot] = position as u32;
        }
        position
    }

    /// The slot that holds a key, or the vacant one where it belongs.
    fn slot(&self, key: u128) -> usize {
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let hash = (key as u64 ^ ((key >> 64) as u64).wrapping_mul(SPREAD)).wrapping_mul(SPREAD);
        let mut slot =
            ((hash ^ hash >> 32).wrapping_mul(SPREAD) >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != VACANT && self.keys.get(self.slots[slot] as usize) != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn rehash(&mut self) {
        self.slots = vec![VACANT; (3 * self.len()).next_power_of_two()];
        for position in 0..self.len() {
            let slot = self.slot(self.keys.get(position));
            self.slots[slot] = position as u32;
        }
    }

    /// The keys in order, and where they had to be sorted, the position that each came from.
    pub fn sorted(self: &Arc<Self>) -> (Arc<KeySet>, Option<Vec<u32>>) {
        if self.is_sorted() {
            return (self.clone(), None);
        }
        let (keys, origins) = self.keys.sorted_by(self.bits, |key| key);
        (
            Arc::new(KeySet::from_sorted(keys, self.bits)),
            Some(origins),
        )
    }
}
