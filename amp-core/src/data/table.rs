use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{Dimensions, Domain, Key, MISSING, Origin, Space, Store, is_missing, memory};
use crate::Result;
use crate::error::DataErrorKind;

/// A table without its type. Clones share their numbers until one of them is changed.
#[derive(Clone, Debug)]
pub struct RawTable {
    pub(crate) space: Arc<Space>,
    pub(crate) store: Arc<Store>,
    /// The value of an entry that was not given, or `MISSING`.
    pub(crate) default: f64,
    /// Which of the symbol's tables this is, such as `marginal`. Empty for its only one.
    pub(crate) part: &'static str,
    pub(crate) fill: Fill,
}

/// What became of the last `fill`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fill {
    None,
    /// It gave every key of the root sets, also those outside a subset that the symbol is declared over.
    Whole,
    /// The space was too large. `fill` returns nothing, so the next build reports it.
    Refused,
}

impl RawTable {
    pub(crate) fn new(space: Arc<Space>, default: Option<f64>) -> Self {
        let default = default.unwrap_or(MISSING);
        RawTable {
            store: Arc::new(Store::empty(&space, default)),
            space,
            default,
            part: "",
            fill: Fill::None,
        }
    }

    /// One value for each key of a domain, and 0 elsewhere.
    pub(crate) fn over(domain: &Domain, part: &'static str, values: Vec<f64>) -> Self {
        RawTable {
            space: domain.space.clone(),
            store: Arc::new(Store::over(domain, values)),
            default: 0.0,
            part,
            fill: Fill::None,
        }
    }

    /// The same table with no entry given.
    pub(crate) fn emptied(&self) -> Self {
        RawTable {
            part: self.part,
            ..RawTable::new(self.space.clone(), Some(self.default))
        }
    }

    /// The value of a key, which may be `MISSING`.
    #[inline]
    pub(crate) fn value(&self, key: u128) -> &f64 {
        self.store.get(&self.space, key).unwrap_or(&self.default)
    }

    #[inline]
    fn get(&self, key: u128) -> Result<&f64> {
        let value = self.value(key);
        if is_missing(*value) {
            let reason = match self.space.symbol.origin {
                Origin::Formula => {
                    "was not given. The model works it out when it is built: read it from `computed()` of an instance or a solution"
                }
                _ if !self.part.is_empty() => {
                    "was not worked out, as its domain is too large or has a condition without a value"
                }
                _ => "was never given, and has no default",
            };
            let message = format!("{} {reason}", self.space.entry_name(key));
            return Err(self.space.error(DataErrorKind::Missing, key, message));
        }
        Ok(value)
    }

    #[inline]
    pub(crate) fn place(&mut self, key: u128) -> &mut f64 {
        Arc::make_mut(&mut self.store).place(&self.space, key, self.default)
    }

    /// Prepares for this many entries.
    pub(crate) fn reserve(&mut self, entries: usize) {
        Arc::make_mut(&mut self.store).reserve(&self.space, entries, self.default);
    }

    /// The given entries, in the order of their keys.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u128, f64)> + Send {
        self.store.iter(&self.space)
    }
}

/// Numbers indexed by `D`: a parameter, the levels or marginals of a symbol, or a report.
///
/// A table stores every entry or only the given ones, whichever takes less memory.
/// `table[key]` panics where [`Table::get`] gives an error.
#[derive(Clone)]
pub struct Table<D> {
    pub(crate) raw: RawTable,
    pub(super) dimensions: PhantomData<D>,
}

impl<D: Dimensions> Table<D> {
    /// The value of an entry. An unknown label is an error, and so is an entry that was never
    /// given and has no default.
    pub fn get(&self, key: impl Key<D>) -> Result<f64> {
        self.raw.get(self.raw.space.locate(&key)?).copied()
    }

    /// Gives an entry its value. An unknown label is an error.
    pub fn set(&mut self, key: impl Key<D>, value: f64) -> Result<()> {
        let key = self.raw.space.locate(&key)?;
        *self.raw.place(key) = value;
        Ok(())
    }

    /// Gives every entry the value that `value` returns for its key. For a symbol over a subset,
    /// that is every member of the parent set. If they are too many to hold, the next build says so.
    pub fn fill(&mut self, mut value: impl FnMut(D) -> f64) {
        let space = &self.raw.space;
        let mut values = Vec::new();
        if space.size > memory::MAX_ENTRIES as u128
            || !memory::reserve(&mut values, space.size as usize)
        {
            self.raw.fill = Fill::Refused;
            return;
        }
        let mut key = 0;
        values.extend((0..space.size as usize).map(|_| {
            let members = D::unpack(space, key);
            key = space.next(key);
            value(members)
        }));
        self.raw.store = Arc::new(Store::Dense {
            values,
            given: None,
        });
        self.raw.fill = Fill::Whole;
    }

    /// Forgets every entry that was given.
    pub fn clear(&mut self) {
        self.raw = self.raw.emptied();
    }

    /// The entries that were given or computed, the last index running fastest.
    pub fn iter(&self) -> impl Iterator<Item = (D, f64)> {
        self.raw
            .iter()
            .map(|(key, value)| (D::unpack(&self.raw.space, key), value))
    }

    /// The keys of [`Table::iter`].
    pub fn keys(&self) -> impl Iterator<Item = D> {
        self.iter().map(|(key, _)| key)
    }

    /// The numbers of [`Table::iter`].
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.raw.iter().map(|(_, value)| value)
    }

    /// The number of entries that [`Table::iter`] gives.
    pub fn len(&self) -> usize {
        self.raw.store.len()
    }

    /// Whether no entry was given.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[track_caller]
fn or_panic<T>(found: Result<T>) -> T {
    match found {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

impl<D: Dimensions, K: Key<D>> Index<K> for Table<D> {
    type Output = f64;

    fn index(&self, key: K) -> &f64 {
        or_panic(
            self.raw
                .space
                .locate(&key)
                .and_then(|key| self.raw.get(key)),
        )
    }
}

impl<D: Dimensions, K: Key<D>> IndexMut<K> for Table<D> {
    fn index_mut(&mut self, key: K) -> &mut f64 {
        let key = or_panic(self.raw.space.locate(&key));
        self.raw.place(key)
    }
}

impl<D> fmt::Debug for Table<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(
                self.raw
                    .iter()
                    .map(|(key, value)| (self.raw.space.labels(key).join(", "), value)),
            )
            .finish()
    }
}
