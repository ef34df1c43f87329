//! Sets whose members follow from sizes or from other sets.

use std::ops::RangeInclusive;
use std::sync::Arc;

use foldhash::HashSet;

use super::memory::MAX_ENTRIES;
use super::{Labels, Members, Sizes, Symbol};
use crate::Result;
use crate::error::DataErrorKind;

/// The integers of a range that ends with a size. It is empty if it runs backwards.
pub(crate) fn range(
    symbol: &Symbol,
    ends: fn(&dyn Sizes) -> [f64; 2],
    sizes: &dyn Sizes,
) -> Result<RangeInclusive<i64>> {
    const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let [first, last] = ends(sizes);
    let (kind, flaw) = if last - first >= MAX_ENTRIES as f64
        || first.abs().max(last.abs()) > LARGEST_EXACT
    {
        (
            DataErrorKind::TooLarge,
            format!("a set has at most {MAX_ENTRIES} members. Give it a smaller size"),
        )
    } else if first.fract() != 0.0 || last.fract() != 0.0 {
        (
            DataErrorKind::Undefined,
            "the ends of a range are integers. Correct the size, or use `floor` or `ceil`".into(),
        )
    } else {
        return Ok(first as i64..=last as i64);
    };
    let message = format!(
        "`{}` would run from {first} to {last}, but {flaw}",
        symbol.name
    );
    Err(symbol.error(kind, Vec::new(), message))
}

/// Each label once, in order of first mention.
pub(super) fn union(symbol: &'static Symbol, mut labels: Vec<Arc<str>>) -> Result<Labels> {
    let mut seen = HashSet::default();
    labels.retain(|label| seen.insert(label.clone()));
    Labels::listed(symbol, Members(labels))
}

/// A subset keeps the order of its parent, so a part that is given in another would have the wrong lags.
pub(super) fn require_order(part: &Labels, union: &Labels) -> Result<()> {
    let mut pairs = part.iter().zip(part.iter().skip(1));
    let Some((first, second)) =
        pairs.find(|(first, second)| union.find(first) > union.find(second))
    else {
        return Ok(());
    };
    let (name, whole) = (part.symbol.name, union.symbol.name);
    let message = format!(
        "`{name}` has `{first}` before `{second}`, but takes its order from `{whole}`, which has them the other way round, and the model depends on that order. Name `{name}` first in the union, or give the shared members in one order"
    );
    Err(part.symbol.error(
        DataErrorKind::Undefined,
        vec![first.into(), second.into()],
        message,
    ))
}
