use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::index::Index;
use super::memo::Memo;
use super::scan::{Scan, TableScan};
use super::view::{Axis, Columns, Lookup, Numerals, SlowPath, TableView};
use crate::data::{
    Domain, Inputs, KeySet, Packed, RawTable, SMALL_SPACE, Space, Store, is_missing,
};

/// All that a statement can read: the inputs, and what earlier statements made of them.
#[derive(Debug)]
pub struct Scope {
    pub(crate) inputs: Inputs,
    /// One for each symbol. After a solve, a second round holds the marginals.
    pub(crate) slots: Vec<Slot>,
    indexes: Mutex<Vec<(IndexKey, Arc<Index>)>>,
}

/// A slot, the order of its dimensions, and how many of them are bound.
type IndexKey = (usize, Vec<usize>, usize);

#[derive(Clone, Debug)]
pub(crate) enum Slot {
    Empty,
    /// A subset or tuple set, whose keys need not be sorted.
    Set {
        space: Arc<Space>,
        keys: Arc<KeySet>,
        axis: OnceLock<Axis>,
    },
    Table(RawTable),
    /// The columns of a variable or the rows of an equation.
    Block {
        domain: Domain,
        start: u32,
    },
}

impl Slot {
    pub fn set(space: Arc<Space>, keys: Arc<KeySet>) -> Self {
        Slot::Set {
            space,
            keys,
            axis: OnceLock::new(),
        }
    }
}

impl Scope {
    pub(crate) fn new(inputs: Inputs, slots: Vec<Slot>) -> Self {
        Scope {
            inputs,
            slots,
            indexes: Mutex::default(),
        }
    }

    pub(crate) fn space(&self, slot: usize) -> Arc<Space> {
        self.inputs.space(slot % self.inputs.values.len())
    }

    pub(crate) fn raw_table(&self, slot: usize) -> &RawTable {
        match &self.slots[slot] {
            Slot::Table(table) => table,
            _ => unreachable!("a table is made before it is read"),
        }
    }

    pub(crate) fn block(&self, slot: usize) -> (&Domain, u32) {
        match &self.slots[slot] {
            Slot::Block { domain, start } => (domain, *start),
            _ => unreachable!("a variable or equation is laid out before it is read"),
        }
    }

    fn start(&self, slot: usize) -> u32 {
        if let Slot::Block { start, .. } = self.slots[slot] {
            start
        } else {
            0
        }
    }

    /// The number of members of a set, or of entries that a symbol stores.
    pub fn len(&self, slot: usize) -> u32 {
        (match &self.slots[slot] {
            Slot::Empty => self.inputs.labels(slot).len(),
            Slot::Set { keys, .. } => keys.len(),
            Slot::Table(table) => table.store.len(),
            Slot::Block { domain, .. } => domain.len(),
        }) as u32
    }

    /// Whether any of these symbols has few entries in a large space.
    pub fn any_sparse(&self, slots: &[usize]) -> bool {
        slots.iter().any(|&slot| match &self.slots[slot] {
            Slot::Table(table) => table.space.size > SMALL_SPACE && !is_mostly_full(table),
            _ => true,
        })
    }

    /// The member of an open set with a label that the build has checked.
    pub fn label(&self, set: usize, label: &str) -> u32 {
        self.inputs.labels(set).find(label).unwrap_or_default()
    }

    pub fn numerals(&self, set: usize) -> Numerals<'_> {
        Numerals {
            set,
            labels: self.inputs.labels(set),
        }
    }

    pub fn axis(&self, slot: usize) -> &Axis {
        let Slot::Set { space, keys, axis } = &self.slots[slot] else {
            unreachable!("a subset is made before it is read")
        };
        axis.get_or_init(|| {
            Axis::new(
                space.sets[0].len(),
                keys.sorted()
                    .0
                    .keys()
                    .iter()
                    .map(|key| key as u32)
                    .collect(),
            )
        })
    }

    pub fn lookup(&self, slot: usize) -> Lookup<'_> {
        Lookup::new(self, slot, self.start(slot))
    }

    pub fn memo<const N: usize>(&self, sets: [usize; N]) -> Memo<N> {
        Memo::new(sets.map(|set| self.len(set)))
    }

    pub fn columns<const N: usize>(&self, slot: usize) -> Columns<N> {
        let (domain, start) = self.block(slot);
        Columns {
            start,
            sizes: sizes(&domain.space),
        }
    }

    pub fn table<const N: usize>(&self, slot: usize) -> TableView<'_, N> {
        let table = self.raw_table(slot);
        let dense = if let Store::Dense { values, .. } = &*table.store {
            &values[..]
        } else {
            &[]
        };
        TableView {
            dense,
            sizes: sizes(&table.space),
            rest: SlowPath {
                table,
                lookup: self.lookup(slot),
            },
        }
    }

    /// `order` lists the bound dimensions, then the free ones.
    pub fn scan<const B: usize, const F: usize>(&self, slot: usize, order: &[usize]) -> Scan<B, F> {
        Scan::new(self.index(slot, order, B), self.start(slot))
    }

    pub fn table_scan<const B: usize, const F: usize>(
        &self,
        slot: usize,
        order: &[usize],
    ) -> TableScan<'_, B, F> {
        let table = self.raw_table(slot);
        let (Store::Dense { values, .. } | Store::Sparse { values, .. }) = &*table.store;
        let sets = &table.space.sets;
        let shape = |at: usize| {
            (
                sets[order[at]].len() as u32,
                sets[order[at] + 1..]
                    .iter()
                    .fold(1, |stride, set| set.len().wrapping_mul(stride)),
            )
        };
        // Beside an empty set, the sizes of the others may multiply to more than a `usize` holds.
        let indexed = (values.is_empty() || !is_mostly_full(table)).then(|| self.scan(slot, order));
        TableScan {
            slot,
            table,
            values,
            indexed,
            bound: std::array::from_fn(shape),
            free: std::array::from_fn(|at| shape(B + at)),
        }
    }

    /// The index for one way of reading a symbol. It is built once, and kept until the build ends.
    pub(super) fn index(&self, slot: usize, order: &[usize], bound: usize) -> Arc<Index> {
        let mut indexes = self.indexes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, index)) = indexes
            .iter()
            .find(|(key, _)| (key.0, &key.1[..], key.2) == (slot, order, bound))
        {
            return index.clone();
        }
        let index = Arc::new(match &self.slots[slot] {
            Slot::Set { space, keys, .. }
            | Slot::Block {
                domain:
                    Domain {
                        space,
                        listed: Some(keys),
                    },
                ..
            } => Index::new(space, keys, order, bound),
            Slot::Table(table) => match &*table.store {
                Store::Sparse { keys, .. } => Index::new(&table.space, keys, order, bound),
                Store::Dense { values, .. } => index_nonzeros(&table.space, values, order, bound),
            },
            _ => unreachable!("only a symbol with listed keys is indexed"),
        });
        indexes.push(((slot, order.to_vec(), bound), index.clone()));
        index
    }

    pub(crate) fn drop_indexes(&mut self) {
        self.indexes = Mutex::default();
    }
}

fn sizes<const N: usize>(space: &Space) -> [u32; N] {
    std::array::from_fn(|dimension| space.sets[dimension].len() as u32)
}

fn counts(value: f64) -> bool {
    value != 0.0 && !is_missing(value)
}

/// Whether walking a table in place is quicker than indexing it, by a sample of its entries.
fn is_mostly_full(table: &RawTable) -> bool {
    const SAMPLES: usize = 256;
    // A prime stride falls in step with no row length.
    const STRIDE: u64 = 2_147_483_647;
    let Store::Dense { values, .. } = &*table.store else {
        return false;
    };
    let sample = (0..SAMPLES as u64).map(|n| values[(n * STRIDE % values.len() as u64) as usize]);
    values.len() <= SAMPLES || sample.filter(|&value| counts(value)).count() >= SAMPLES / 4
}

fn index_nonzeros(space: &Space, values: &[f64], order: &[usize], bound: usize) -> Index {
    let offsets: Vec<u32> = (0..)
        .zip(values)
        .filter(|&(_, &value)| counts(value))
        .map(|(offset, _)| offset)
        .collect();
    let mut keys = Packed::new(space.bits);
    offsets
        .iter()
        .for_each(|&offset| keys.push(space.key_at(offset as usize)));
    let mut index = Index::new(
        space,
        &Arc::new(KeySet::from_sorted(keys, space.bits)),
        order,
        bound,
    );
    index.origins = (0..offsets.len())
        .map(|position| offsets[index.origin(position) as usize])
        .collect();
    index
}
