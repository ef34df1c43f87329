use std::sync::Arc;

use super::{Labels, Symbol};
use crate::error::DataErrorKind;
use crate::{Error, Result};

/// Where one member stands in a packed key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BitField {
    pub shift: u32,
    pub mask: u32,
    /// `1 << shift`: multiplying by it is quicker than shifting 128 bits.
    unit: u128,
}

impl BitField {
    /// The fields for sets of these sizes, first set highest so that keys sort as tuples do, and
    /// the bits that they take together.
    pub fn lay_out(sizes: impl DoubleEndedIterator<Item = usize>) -> (Vec<BitField>, u32) {
        let mut bits = 0;
        let mut fields: Vec<_> = sizes
            .rev()
            .map(|size| {
                let width = usize::BITS - size.saturating_sub(1).leading_zeros();
                let field = BitField {
                    shift: bits % u128::BITS,
                    unit: 1 << (bits % u128::BITS),
                    mask: ((1u64 << width) - 1) as u32,
                };
                bits += width;
                field
            })
            .collect();
        fields.reverse();
        (fields, bits)
    }

    #[inline(always)]
    pub fn get(self, key: u128) -> u32 {
        (key >> self.shift) as u32 & self.mask
    }

    #[inline(always)]
    pub fn put(self, member: u32) -> u128 {
        u128::from(member).wrapping_mul(self.unit)
    }

    #[inline(always)]
    pub fn pack(fields: &[BitField], members: &[u32]) -> u128 {
        members
            .iter()
            .zip(fields)
            .fold(0, |key, (&member, field)| key | field.put(member))
    }
}

/// All the keys that a symbol could have: the product of its root sets. A key is the positions of
/// its members, packed into one integer.
#[derive(Debug)]
pub struct Space {
    pub(crate) symbol: &'static Symbol,
    pub(crate) sets: Vec<Arc<Labels>>,
    pub(crate) fields: Vec<BitField>,
    pub(crate) bits: u32,
    /// The number of keys, saturating.
    pub(crate) size: u128,
}

/// An entry as every message writes it: `ship(chicago, miami)`.
pub(crate) fn entry_name(symbol: &str, labels: &[impl std::borrow::Borrow<str>]) -> String {
    if labels.is_empty() {
        symbol.to_owned()
    } else {
        format!("{symbol}({})", labels.join(", "))
    }
}

impl Space {
    pub(crate) fn new(symbol: &'static Symbol, sets: Vec<Arc<Labels>>) -> Arc<Self> {
        let (fields, bits) = BitField::lay_out(sets.iter().map(|set| set.len()));
        let size = sets
            .iter()
            .fold(1u128, |size, set| size.saturating_mul(set.len() as u128));
        Arc::new(Space {
            symbol,
            sets,
            fields,
            bits,
            size,
        })
    }

    /// Refuses a space whose keys do not fit the packed form.
    #[inline]
    pub(crate) fn check_width(&self) -> Result<()> {
        if self.bits <= u128::BITS {
            Ok(())
        } else {
            Err(self.too_wide())
        }
    }

    #[cold]
    fn too_wide(&self) -> Error {
        let message = format!(
            "`{}` is too large to index or to hold in memory: a key over its sets takes {} bits and the limit is 128. Give it fewer or smaller sets",
            self.symbol.name, self.bits
        );
        self.symbol
            .error(DataErrorKind::TooLarge, Vec::new(), message)
    }

    /// Refuses a symbol with `count` entries.
    pub(crate) fn too_large(&self, count: u128) -> Error {
        let message = format!(
            "`{}` is too large to index: it runs over {count} combinations of its sets. Give it a `$` condition on a tuple set or a sparse parameter, so that only the entries that exist are made",
            self.symbol.name
        );
        self.symbol
            .error(DataErrorKind::TooLarge, Vec::new(), message)
    }

    #[inline]
    pub(crate) fn pack(&self, members: &[u32]) -> u128 {
        BitField::pack(&self.fields, members)
    }

    pub(crate) fn members(&self, key: u128) -> impl Iterator<Item = u32> {
        self.fields.iter().map(move |field| field.get(key))
    }

    /// The position of a key among all keys, for a space that fits in memory.
    #[inline]
    pub(crate) fn offset(&self, key: u128) -> usize {
        self.members(key)
            .zip(&self.sets)
            .fold(0, |offset, (member, set)| {
                offset * set.len() + member as usize
            })
    }

    pub(crate) fn key_at(&self, mut offset: usize) -> u128 {
        self.fields
            .iter()
            .zip(&self.sets)
            .rev()
            .fold(0, |key, (field, set)| {
                let member = offset % set.len();
                offset /= set.len();
                key | field.put(member as u32)
            })
    }

    /// The key after this one. The last is followed by the first.
    #[inline]
    pub(crate) fn next(&self, mut key: u128) -> u128 {
        for (field, set) in self.fields.iter().zip(&self.sets).rev() {
            let member = field.get(key);
            if member as usize + 1 < set.len() {
                return key + field.put(1);
            }
            key -= field.put(member);
        }
        key
    }

    pub(crate) fn labels(&self, key: u128) -> Vec<&str> {
        self.members(key)
            .zip(&self.sets)
            .map(|(member, set)| set.label(member))
            .collect()
    }

    pub(crate) fn entry_name(&self, key: u128) -> String {
        entry_name(self.symbol.name, &self.labels(key))
    }

    /// An error about one entry, placed at the symbol's declaration.
    pub(crate) fn error(&self, kind: DataErrorKind, key: u128, message: String) -> Error {
        self.error_at(self.symbol.location, kind, key, message)
    }

    pub(crate) fn error_at(
        &self,
        location: (&'static str, u32),
        kind: DataErrorKind,
        key: u128,
        message: String,
    ) -> Error {
        self.symbol.error_at(
            location,
            kind,
            self.labels(key).into_iter().map(String::from).collect(),
            message,
        )
    }

    /// One label's part of a key.
    pub(crate) fn locate_label(&self, dimension: usize, label: &str) -> Result<u128> {
        Ok(self.fields[dimension].put(self.sets[dimension].locate(label, self.symbol)?))
    }

    /// One typed member's part of a key.
    #[inline]
    pub(crate) fn locate_member(&self, dimension: usize, position: usize) -> Result<u128> {
        if position < self.sets[dimension].len() {
            Ok(self.fields[dimension].put(position as u32))
        } else {
            Err(self.foreign_member(dimension, position))
        }
    }

    #[cold]
    fn foreign_member(&self, dimension: usize, position: usize) -> Error {
        let set = &self.sets[dimension];
        let message = format!(
            "`{}` was given member {position} of `{}`, which has {} here. A member belongs to the data that it came from: use its label with other data",
            self.symbol.name,
            set.symbol.name,
            set.len()
        );
        self.symbol
            .error(DataErrorKind::UnknownLabel, Vec::new(), message)
    }

    /// The key written as `a, b`. A label may itself hold commas.
    pub(crate) fn parse_key(&self, text: &str) -> Option<u128> {
        self.parse_from(0, text)
    }

    fn parse_from(&self, dimension: usize, text: &str) -> Option<u128> {
        let part = |label: &str| {
            let set = self.sets.get(dimension)?;
            let spaced = || set.find(label.strip_prefix(' ')?);
            let member = spaced()
                .or_else(|| set.find(label))
                .or_else(|| set.find(label.trim()))?;
            Some(self.fields[dimension].put(member))
        };
        if dimension + 1 >= self.sets.len() {
            return part(text);
        }
        text.match_indices(',').find_map(|(comma, _)| {
            Some(part(&text[..comma])? | self.parse_from(dimension + 1, &text[comma + 1..])?)
        })
    }
}
