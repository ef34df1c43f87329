//! Running over the entries of a symbol that match `B` bound members, giving its `F` free ones.

use std::ops::Range;

use super::fault::Fault;
use super::index::Index;
use crate::data::{BitField, RawTable, Store, is_missing};

/// A tuple set or a variable's domain as the driver of a loop.
pub struct Scan<'a, const B: usize, const F: usize> {
    index: &'a Index,
    strides: Option<[usize; B]>,
    free: [BitField; F],
    start: u32,
}

impl<'a, const B: usize, const F: usize> Scan<'a, B, F> {
    pub(super) fn new(index: &'a Index, start: u32) -> Self {
        let free = std::array::from_fn(|at| index.fields[B + at]);
        Scan {
            strides: index.strides(),
            index,
            free,
            start,
        }
    }

    /// The matches, to be read with [`Scan::members`] and [`Scan::column`].
    #[inline(always)]
    pub fn matches(&self, bound: [u32; B]) -> Range<usize> {
        match &self.strides {
            Some(strides) => self.index.bucket(
                bound
                    .iter()
                    .zip(strides)
                    .map(|(&member, stride)| member as usize * stride)
                    .sum(),
            ),
            None => self.index.matches(&{ bound }),
        }
    }

    #[inline(always)]
    pub fn members(&self, position: usize) -> [u32; F] {
        self.index.keys().members(position, &self.free)
    }

    #[inline(always)]
    pub fn column(&self, position: usize) -> u32 {
        self.start + self.index.origin(position)
    }
}

/// A table as the driver of a loop: its entries that are given and not zero.
pub struct TableScan<'a, const B: usize, const F: usize> {
    pub(super) slot: usize,
    pub(super) table: &'a RawTable,
    pub(super) values: &'a [f64],
    /// Without an index the table is mostly full, and is walked in place.
    pub(super) indexed: Option<Scan<'a, B, F>>,
    /// The size and stride of each dimension, for that walk.
    pub(super) bound: [(u32, usize); B],
    pub(super) free: [(u32, usize); F],
}

impl<const B: usize, const F: usize> TableScan<'_, B, F> {
    #[inline(always)]
    pub fn matches(&self, bound: [u32; B]) -> Matches<'_, B, F> {
        let (range, offset) = match &self.indexed {
            Some(scan) => (scan.matches(bound), 0),
            None => (
                0..self.free.iter().map(|&(size, _)| size as usize).product(),
                bound
                    .iter()
                    .zip(&self.bound)
                    .map(|(&member, &(_, stride))| member as usize * stride)
                    .sum(),
            ),
        };
        Matches {
            scan: self,
            range,
            offset,
            next: [0; F],
        }
    }
}

pub struct Matches<'a, const B: usize, const F: usize> {
    scan: &'a TableScan<'a, B, F>,
    range: Range<usize>,
    offset: usize,
    next: [u32; F],
}

impl<const B: usize, const F: usize> Matches<'_, B, F> {
    #[inline(always)]
    fn step(&mut self) -> ([u32; F], usize) {
        let current = (self.next, self.offset);
        for dimension in (0..F).rev() {
            let (size, stride) = self.scan.free[dimension];
            self.next[dimension] += 1;
            self.offset += stride;
            if self.next[dimension] < size {
                break;
            }
            self.next[dimension] = 0;
            self.offset -= size as usize * stride;
        }
        current
    }
}

impl<const B: usize, const F: usize> Iterator for Matches<'_, B, F> {
    type Item = ([u32; F], f64);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let position = self.range.next()?;
            let (members, at) = match &self.scan.indexed {
                Some(scan) => (scan.members(position), scan.column(position) as usize),
                None => self.step(),
            };
            let value = self.scan.values[at];
            if value.abs() > 0.0 {
                return Some((members, value));
            } else if value != 0.0 && !is_missing(value) {
                return Some((members, given_nan(self.scan.slot, self.scan.table, at)));
            }
        }
    }
}

#[cold]
fn given_nan(slot: usize, table: &RawTable, at: usize) -> f64 {
    let key = match &*table.store {
        Store::Dense { .. } => table.space.key_at(at),
        Store::Sparse { keys, .. } => keys.keys().get(at),
    };
    Fault::GivenNan { slot, key }.raise()
}
