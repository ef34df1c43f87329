//! Reading one entry by its members.

use std::cell::OnceCell;

use super::Scope;
use super::arithmetic::truth;
use super::fault::Fault;
use super::index::Index;
use crate::data::{Labels, RawTable, Store, is_missing};

/// The position of a key among all keys. It wraps for a space that is too large to be stored whole.
#[inline(always)]
pub(super) fn offset<const N: usize>(members: &[u32; N], sizes: &[u32; N]) -> usize {
    let mut offset = 0usize;
    for dimension in 0..N {
        offset = offset
            .wrapping_mul(sizes[dimension] as usize)
            .wrapping_add(members[dimension] as usize);
    }
    offset
}

/// Finds keys of a symbol that has only some, through an index built on first use.
pub struct Lookup<'a> {
    scope: &'a Scope,
    slot: usize,
    start: u32,
    index: OnceCell<&'a Index>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(scope: &'a Scope, slot: usize, start: u32) -> Self {
        Lookup {
            scope,
            slot,
            start,
            index: OnceCell::new(),
        }
    }

    /// The key's position; for a variable, its column.
    pub fn find(&self, members: &[u32]) -> Option<u32> {
        if self.index.get().is_none()
            && let Some((space, keys)) = self.scope.keys_in_loop(self.slot)
        {
            return keys
                .find(space.pack(members))
                .map(|position| position as u32);
        }
        let index = self.index.get_or_init(|| {
            self.scope
                .index(self.slot, &Vec::from_iter(0..members.len()), members.len())
        });
        Some(self.start + index.find(members)?)
    }
}

/// The columns of a variable that has every key of its sets.
pub struct Columns<const N: usize> {
    pub(super) start: u32,
    pub(super) sizes: [u32; N],
}

impl<const N: usize> Columns<N> {
    #[inline(always)]
    pub fn at(&self, members: [u32; N]) -> u32 {
        self.start + offset(&members, &self.sizes) as u32
    }
}

/// A parameter, report, level or marginal.
pub struct TableView<'a, const N: usize> {
    /// Empty for a sparse table.
    pub(super) dense: &'a [f64],
    pub(super) sizes: [u32; N],
    pub(super) rest: SlowPath<'a>,
}

pub(super) struct SlowPath<'a> {
    pub table: &'a RawTable,
    pub lookup: Lookup<'a>,
}

impl<const N: usize> TableView<'_, N> {
    #[inline(always)]
    pub fn get(&self, members: [u32; N]) -> f64 {
        self.read(members, false)
    }

    /// The entry of an input, unless it is left to its default.
    pub fn given(&self, members: [u32; N]) -> Option<f64> {
        let value = self.dense.get(offset(&members, &self.sizes)).copied();
        let value = value.unwrap_or_else(|| self.rest.stored(&members));
        (!is_missing(value)).then(|| self.get(members))
    }

    /// The entry as a condition, where a missing one is false.
    #[inline(always)]
    pub fn holds(&self, members: [u32; N]) -> f64 {
        truth(self.read(members, true))
    }

    #[inline(always)]
    fn read(&self, members: [u32; N], missing_is_zero: bool) -> f64 {
        match self.dense.get(offset(&members, &self.sizes)) {
            Some(value) if !value.is_nan() => *value,
            // The copy keeps the members in registers on the usual path.
            _ => self.rest.read(&{ members }, missing_is_zero),
        }
    }
}

impl SlowPath<'_> {
    fn stored(&self, members: &[u32]) -> f64 {
        let table = self.table;
        match &*table.store {
            Store::Sparse { values, .. } => self
                .lookup
                .find(members)
                .map_or(table.default, |at| values[at as usize]),
            Store::Dense { .. } => *table.value(table.space.pack(members)),
        }
    }

    #[inline(never)]
    fn read(&self, members: &[u32], missing_is_zero: bool) -> f64 {
        let (table, slot, value) = (self.table, self.lookup.slot, self.stored(members));
        match value {
            _ if !value.is_nan() => value,
            _ if !is_missing(value) => Fault::GivenNan {
                slot,
                key: table.space.pack(members),
            }
            .raise(),
            _ if missing_is_zero => 0.0,
            _ => Fault::Missing {
                slot,
                key: table.space.pack(members),
            }
            .raise(),
        }
    }
}

/// A one-dimensional subset: its members, and the position in it of each member of the root set.
#[derive(Clone, Debug)]
pub struct Axis {
    members: Vec<u32>,
    positions: Vec<u32>,
}

const OUTSIDE: u32 = u32::MAX;

impl Axis {
    pub(super) fn new(root_size: usize, members: Vec<u32>) -> Self {
        let mut positions = vec![OUTSIDE; root_size];
        for (position, &member) in (0..).zip(&members) {
            positions[member as usize] = position;
        }
        Axis { members, positions }
    }

    #[inline]
    pub fn member(&self, position: u32) -> u32 {
        self.members[position as usize]
    }

    #[inline]
    pub fn position(&self, member: u32) -> u32 {
        self.positions[member as usize]
    }

    /// The member at the position that `member` was shifted to, if `member` is in the subset at all.
    #[inline]
    pub fn shifted(&self, member: u32, position: Option<u32>) -> Option<u32> {
        position
            .filter(|_| self.contains(member))
            .map(|position| self.member(position))
    }

    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.position(member) != OUTSIDE
    }
}

/// The numbers that a set's labels stand for.
pub struct Numerals<'a> {
    pub(super) set: usize,
    pub(super) labels: &'a Labels,
}

impl Numerals<'_> {
    pub fn get(&self, member: u32) -> f64 {
        self.labels.number(member).map_or_else(
            || {
                Fault::NotANumeral {
                    set: self.set,
                    member,
                }
                .raise()
            },
            |number| number as f64,
        )
    }
}

/// Finds the members of a set among the labels of a `*` dimension.
pub struct Translation<'a> {
    pub(super) from: &'a Labels,
    pub(super) to: &'a Labels,
}

impl Translation<'_> {
    /// The member with the same label, and 1 or the fault.
    pub fn find(&self, member: u32) -> (u32, f64) {
        const STRAY: &str = "a member of a set stands at a `*` dimension that lacks its label. Take it out of the set, or declare the symbol over a set that has it";
        match self.to.find(self.from.label(member)) {
            Some(member) => (member, 1.0),
            None => (0, Fault::Invalid(STRAY).raise()),
        }
    }
}
