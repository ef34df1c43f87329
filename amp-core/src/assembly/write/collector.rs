use std::sync::Arc;

use crate::Result;
use crate::assembly::program::DomainFn;
use crate::assembly::read::Scope;
use crate::assembly::read::fault::Fault;
use crate::data::memory::MAX_ENTRIES;
use crate::data::{Domain, KeySet, Packed, Space};
use crate::system::threads;

/// The most combinations that are tried against a condition that no sparse symbol drives.
const MOST_TRIED: u128 = 1 << 33;

/// Gathers the keys of a domain, in any order and with repeats.
pub struct Collector {
    space: Arc<Space>,
    keys: Packed,
    /// The least key that would keep the list ascending.
    floor: u128,
    ascending: bool,
    /// Which of how many equal shares of the outermost loop this one takes.
    share: Option<(usize, usize)>,
    end: End,
}

enum End {
    Listed,
    Everything,
    /// The outermost loop is long enough for this many threads, and was not run.
    Shared(usize),
    TooLarge(u128),
    Fault(u128, Fault),
}

impl Collector {
    /// The keys of a symbol: those that `list` gives, or all.
    pub(crate) fn domain(scope: &Scope, symbol: usize, list: Option<DomainFn>) -> Result<Domain> {
        let space = scope.inputs.space(symbol);
        let Some(list) = list else {
            return Domain::whole(space);
        };
        space.check_width()?;
        let run = |share| {
            let mut collector = Collector {
                keys: Packed::new(space.bits),
                space: space.clone(),
                floor: 0,
                ascending: true,
                share,
                end: End::Listed,
            };
            list(scope, &mut collector);
            collector
        };
        let mut collector = run(None);
        if let End::Shared(shares) = collector.end {
            collector.end = End::Listed;
            threads::map(shares, (0..shares).map(|share| Some((share, shares))), run)
                .into_iter()
                .for_each(|part| collector.append(part));
        }
        let Collector {
            space,
            mut keys,
            ascending,
            end,
            ..
        } = collector;
        match end {
            End::Listed | End::Shared(_) => {}
            End::Everything => return Domain::whole(space),
            End::TooLarge(count) => return Err(space.too_large(count)),
            End::Fault(key, fault) => {
                let what = format!("the condition of {}", space.entry_name(key));
                return Err(fault.error(scope, &space, key, space.symbol.location.1, &what));
            }
        }
        if !ascending {
            if !keys.has_room_for(keys.len()) {
                return Err(space.too_large(keys.len() as u128));
            }
            keys = keys.sorted_by(space.bits, |key| key).0;
            keys.dedup();
        }
        keys.shrink();
        Ok(Domain {
            listed: Some(Arc::new(KeySet::from_sorted(keys, space.bits))),
            space,
        })
    }

    fn append(&mut self, part: Collector) {
        if matches!(self.end, End::Listed) {
            self.ascending &= part.ascending
                && part
                    .keys
                    .iter()
                    .next()
                    .is_none_or(|first| first >= self.floor);
            self.floor = self.floor.max(part.floor);
            let count = self.keys.len() + part.keys.len();
            self.end = part.end;
            if count > MAX_ENTRIES || !self.keys.has_room_for(part.keys.len()) {
                self.end = End::TooLarge(self.space.size);
            } else if matches!(self.end, End::Listed) {
                self.keys.append(part.keys);
            }
        }
    }

    /// This thread's part of the outermost loop.
    pub fn share<I: ExactSizeIterator>(&mut self, steps: I) -> std::iter::Take<std::iter::Skip<I>> {
        let len = steps.len();
        let (start, end) = match (self.share, threads::useful(len)) {
            (Some((share, shares)), _) => (
                boundary(len, share, shares),
                boundary(len, share + 1, shares),
            ),
            (None, 1) => (0, len),
            (None, shares) => {
                self.end = End::Shared(shares);
                (0, 0)
            }
        };
        steps.skip(start).take(end - start)
    }

    /// Whether the symbol's space is too large to be stored whole without thought.
    pub fn is_large(&self) -> bool {
        self.space.size > crate::data::SMALL_SPACE
    }

    /// Takes every key, without listing them.
    pub fn everything(&mut self) {
        self.end = End::Everything;
    }

    /// Whether loops over the whole of these sets may start.
    pub fn admits(&mut self, scope: &Scope, sets: &[usize], filtered: bool) -> bool {
        if let Some(count) = too_many(scope, sets, filtered) {
            self.end = End::TooLarge(count);
        }
        matches!(self.end, End::Listed)
    }

    /// Takes a key whose conditions came to `certainty`, 1 or NaN, and says whether to go on.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, members: [u32; N], certainty: f64) -> bool {
        let key = crate::data::BitField::pack(&self.space.fields[..N], &members);
        if certainty.is_nan() || self.keys.len() == MAX_ENTRIES || !self.keys.try_push(key) {
            return self.refuse(key, certainty);
        }
        self.ascending &= key >= self.floor;
        self.floor = key.saturating_add(1);
        true
    }

    #[cold]
    fn refuse(&mut self, key: u128, certainty: f64) -> bool {
        self.end = if certainty.is_nan() {
            End::Fault(key, Fault::behind(certainty))
        } else {
            End::TooLarge(self.space.size)
        };
        false
    }
}

/// The number of combinations of these sets, if they are too many to run over.
pub(super) fn too_many(scope: &Scope, sets: &[usize], filtered: bool) -> Option<u128> {
    let count = sets.iter().fold(1u128, |count, &set| {
        count.saturating_mul(scope.len(set).into())
    });
    let most = if filtered {
        MOST_TRIED
    } else {
        MAX_ENTRIES as u128
    };
    (count > most).then_some(count)
}

/// Where a share of `len` steps starts. The product can be too large for a `usize`; the result cannot.
fn boundary(len: usize, share: usize, shares: usize) -> usize {
    (len as u128 * share as u128 / shares as u128) as usize
}

#[test]
fn shares_of_the_longest_loop_cover_it_evenly() {
    let third = usize::MAX / 3;
    let boundaries = [0, 1, 2, 3].map(|share| boundary(usize::MAX, share, 3));
    assert_eq!(boundaries, [0, third, 2 * third, usize::MAX]);
}
