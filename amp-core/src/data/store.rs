use std::sync::Arc;

use super::{Domain, KeySet, Space, memory};

/// Stands for an entry that was never given. As a NaN it cannot pass for a number.
pub(crate) const MISSING: f64 = f64::from_bits(0x7FFC_0000_0000_0A11);

pub(crate) fn is_missing(value: f64) -> bool {
    value.to_bits() == MISSING.to_bits()
}

/// A space up to this size is always stored whole.
pub(crate) const SMALL_SPACE: u128 = 4096;
/// A larger one is, once one key in this many is given: from there on that takes less memory.
const DENSE_SHARE: u128 = 8;

/// The numbers of a table.
#[derive(Clone, Debug)]
pub(crate) enum Store {
    /// A number for every key: the default where none was given.
    Dense {
        values: Vec<f64>,
        /// A bit for each key that was given; nothing where all were.
        given: Option<Vec<u64>>,
    },
    Sparse {
        keys: Arc<KeySet>,
        values: Vec<f64>,
    },
}

impl Store {
    pub fn empty(space: &Space, default: f64) -> Self {
        let sparse = || Store::Sparse {
            keys: Arc::new(KeySet::new(space.bits)),
            values: Vec::new(),
        };
        (space.size <= SMALL_SPACE)
            .then(|| Store::unfilled(space, default))
            .flatten()
            .unwrap_or_else(sparse)
    }

    fn unfilled(space: &Space, default: f64) -> Option<Self> {
        let size = usize::try_from(space.size)
            .ok()
            .filter(|&size| size <= memory::MAX_ENTRIES)?;
        Some(Store::Dense {
            values: memory::filled(default, size)?,
            given: Some(vec![0; size.div_ceil(64)]),
        })
    }

    /// One value for each key of a domain.
    pub fn over(domain: &Domain, values: Vec<f64>) -> Self {
        match &domain.listed {
            Some(keys) => Store::Sparse {
                keys: keys.clone(),
                values,
            },
            None => Store::Dense {
                values,
                given: None,
            },
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Store::Dense {
                given: Some(given), ..
            } => given.iter().map(|bits| bits.count_ones() as usize).sum(),
            Store::Dense { values, .. } | Store::Sparse { values, .. } => values.len(),
        }
    }

    #[inline]
    pub fn get(&self, space: &Space, key: u128) -> Option<&f64> {
        match self {
            Store::Dense { values, .. } => values.get(space.offset(key)),
            Store::Sparse { keys, values } => keys.find(key).map(|position| &values[position]),
        }
    }

    /// The place of a key's value, which counts as given from now on.
    #[inline]
    pub fn place(&mut self, space: &Space, key: u128, default: f64) -> &mut f64 {
        if matches!(self, Store::Sparse { values, .. } if values.len() as u128 == space.size / DENSE_SHARE)
        {
            self.make_dense(space, default);
        }
        match self {
            Store::Dense { values, given } => {
                let offset = space.offset(key);
                if let Some(given) = given {
                    given[offset / 64] |= 1 << (offset % 64);
                }
                &mut values[offset]
            }
            Store::Sparse { keys, values } => {
                let position = Arc::make_mut(keys).insert(key);
                if position == values.len() {
                    values.push(default);
                }
                &mut values[position]
            }
        }
    }

    /// Takes at once the form that this many entries will need.
    pub fn reserve(&mut self, space: &Space, entries: usize, default: f64) {
        if matches!(self, Store::Sparse { .. }) && entries as u128 > space.size / DENSE_SHARE {
            self.make_dense(space, default);
        }
    }

    #[cold]
    fn make_dense(&mut self, space: &Space, default: f64) {
        if let Some(mut dense) = Store::unfilled(space, default) {
            self.iter(space)
                .for_each(|(key, value)| *dense.place(space, key, default) = value);
            *self = dense;
        }
    }

    /// The given entries, in the order of their keys.
    pub fn iter<'a>(
        &'a self,
        space: &'a Space,
    ) -> Box<dyn Iterator<Item = (u128, f64)> + Send + 'a> {
        match self {
            Store::Dense { values, given } => {
                let keys = std::iter::successors(Some(0), |&key| Some(space.next(key)));
                let is_given = move |offset: usize| {
                    given
                        .as_ref()
                        .is_none_or(|given| given[offset / 64] >> (offset % 64) & 1 == 1)
                };
                let entries = values
                    .iter()
                    .zip(keys)
                    .enumerate()
                    .filter(move |&(offset, _)| is_given(offset));
                Box::new(entries.map(|(_, (&value, key))| (key, value)))
            }
            Store::Sparse { keys, values } => match keys.sorted().1 {
                None => Box::new(keys.keys().iter().zip(values.iter().copied())),
                Some(order) => Box::new(
                    order
                        .into_iter()
                        .map(|at| (keys.keys().get(at as usize), values[at as usize])),
                ),
            },
        }
    }
}
