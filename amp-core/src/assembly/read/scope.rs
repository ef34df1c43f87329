use std::sync::{Arc, OnceLock};

use super::index::Index;
use super::indexes::Indexes;
use super::memo::Memo;
use super::scan::{Scan, TableScan};
use super::view::{Axis, Columns, Lookup, Numerals, SlowPath, TableView, Translation};
use crate::data::{
    Domain, Field, Input, Inputs, KeySet, Packed, RawSubset, RawTable, SMALL_SPACE, Sizes, Space,
    Store, is_missing,
};

/// All that a statement can read: the inputs, and what earlier statements made of them.
#[derive(Debug)]
pub struct Scope {
    pub(crate) inputs: Inputs,
    /// One for each symbol, and as many again for each [`Layer`] that is in use.
    pub(crate) slots: Vec<Slot>,
    /// The members that the enclosing `for` statements have reached, outermost first.
    pub(crate) turn: Vec<u32>,
    indexes: Indexes,
}

/// The further tables of a variable or equation, in the order in which the macro counts them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Layer {
    Marginal = 1,
    Lower,
    Upper,
    Start,
}

const LAYERS: usize = Layer::Start as usize + 1;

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
            turn: Vec::new(),
            indexes: Indexes::default(),
        }
    }

    pub(crate) fn layer(&self, layer: Layer, symbol: usize) -> usize {
        layer as usize * self.inputs.values.len() + symbol
    }

    /// A slot that is about to change, so that its indexes no longer hold.
    pub(crate) fn slot_mut(&mut self, slot: usize) -> &mut Slot {
        if slot >= self.slots.len() {
            self.slots.resize(slot + 1, Slot::Empty);
        }
        self.indexes.forget(slot);
        &mut self.slots[slot]
    }

    /// A parameter or subset as the steps have left it.
    #[inline(never)]
    pub fn field<F: Field>(&self, symbol: usize) -> F {
        F::from_input(match &self.slots[symbol] {
            Slot::Set { space, keys, .. } => Input::Subset(RawSubset {
                space: space.clone(),
                keys: keys.clone(),
            }),
            _ => Input::Table(self.raw_table(symbol).clone()),
        })
    }

    pub fn size(&self, symbol: usize) -> f64 {
        self.inputs.size(symbol)
    }

    pub fn turn(&self, depth: usize) -> u32 {
        self.turn[depth]
    }

    /// The keys of a slot, where they are better searched than indexed: a step in a loop may change
    /// them at every turn.
    pub(super) fn keys_in_loop(&self, slot: usize) -> Option<(&Space, &KeySet)> {
        match &self.slots[slot] {
            _ if self.turn.is_empty() => None,
            Slot::Set { space, keys, .. } => Some((space, keys)),
            Slot::Table(table) => match &*table.store {
                Store::Sparse { keys, .. } => Some((&table.space, keys)),
                Store::Dense { .. } => None,
            },
            _ => None,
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

    /// The member with an integer label that the build has checked.
    pub fn numbered(&self, set: usize, number: f64) -> u32 {
        self.label(set, &(number + 0.0).to_string())
    }

    pub fn translation(&self, from: usize, to: usize) -> Translation<'_> {
        Translation {
            from: self.inputs.labels(from),
            to: self.inputs.labels(to),
        }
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

    #[inline(never)]
    pub fn memo<const N: usize>(&self, sets: [usize; N]) -> Memo<N> {
        Memo::new(sets.map(|set| self.len(set)))
    }

    #[inline(never)]
    pub fn columns<const N: usize>(&self, slot: usize) -> Columns<N> {
        let (domain, start) = self.block(slot);
        Columns {
            start,
            sizes: sizes(&domain.space),
        }
    }

    #[inline(never)]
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
    #[inline(never)]
    pub fn scan<const B: usize, const F: usize>(
        &self,
        slot: usize,
        order: &[usize],
    ) -> Scan<'_, B, F> {
        Scan::new(self.index(slot, order, B), self.start(slot))
    }

    #[inline(never)]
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
    pub(super) fn index(&self, slot: usize, order: &[usize], bound: usize) -> &Index {
        let slots = LAYERS * self.inputs.values.len();
        self.indexes
            .get_or_build((slot, slots), order, bound, || match &self.slots[slot] {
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
                    Store::Dense { values, .. } => {
                        index_nonzeros(&table.space, values, order, bound)
                    }
                },
                _ => unreachable!("only a symbol with listed keys is indexed"),
            })
    }

    pub(crate) fn drop_indexes(&mut self) {
        self.indexes = Indexes::default();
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
