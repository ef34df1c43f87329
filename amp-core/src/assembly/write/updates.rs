use std::sync::Arc;

use super::collector::too_many;
use crate::Result;
use crate::assembly::read::Scope;
use crate::assembly::read::fault::Fault;
use crate::data::memory::MAX_ENTRIES;
use crate::data::{BitField, KeySet, Packed, SMALL_SPACE, Space};

/// Takes the new values of a step. They are held back until it ends, so that it reads the old ones.
pub struct Updates {
    space: Arc<Space>,
    keys: Packed,
    values: Vec<f64>,
    seen: KeySet,
    refused: Option<(u128, Fault)>,
    too_large: Option<u128>,
}

impl Updates {
    /// The keys and values that the step on this line gives.
    pub(crate) fn gather(
        scope: &Scope,
        space: Arc<Space>,
        line: u32,
        step: fn(&Scope, &mut Updates),
    ) -> Result<(Packed, Vec<f64>)> {
        let mut updates = Updates {
            keys: Packed::new(space.bits),
            values: Vec::new(),
            seen: KeySet::new(space.bits),
            refused: None,
            too_large: None,
            space,
        };
        step(scope, &mut updates);
        let space = &updates.space;
        match (updates.refused, updates.too_large) {
            (Some((key, fault)), _) => {
                Err(fault.error(scope, space, key, line, &space.entry_name(key)))
            }
            (_, Some(count)) => Err(space.too_large(count)),
            _ => Ok((updates.keys, updates.values)),
        }
    }

    /// Whether the symbol's space is too large to be stored whole without thought.
    pub fn is_large(&self) -> bool {
        self.space.size > SMALL_SPACE
    }

    /// Whether loops over the whole of these sets may start.
    pub fn admits(&mut self, scope: &Scope, sets: &[usize], filtered: bool) -> bool {
        self.too_large = self.too_large.or(too_many(scope, sets, filtered));
        self.too_large.is_none()
    }

    /// Whether this is the first time that a key is met, in loops that may meet it again.
    pub fn is_new(&mut self, members: &[u32]) -> bool {
        self.seen.len() == self.seen.insert(self.space.pack(members))
    }

    /// For a set, the value is 1 or 0.
    pub fn set(&mut self, members: &[u32], value: f64) {
        let key = BitField::pack(&self.space.fields, members);
        if value.is_nan() {
            self.refused
                .get_or_insert_with(|| (key, Fault::behind(value)));
        }
        let has_room = self.too_large.is_none()
            && self.values.len() < MAX_ENTRIES
            && self.values.try_reserve(1).is_ok();
        if has_room && self.keys.try_push(key) {
            self.values.push(value);
        } else {
            self.too_large = Some(self.space.size);
        }
    }
}
