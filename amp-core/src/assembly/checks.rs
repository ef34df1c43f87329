//! Data are tested against their sets and limits, and by the model's `check` statements.

use std::sync::Arc;

use super::parameters::evaluate;
use super::program::{DataLimits, Formula, Integrality, Limits, ValueFn};
use super::read::{Scope, Slot};
use super::write::Entries;
use crate::Result;
use crate::data::{Domain, Fill, Input, Inputs, KeySet, Kind, Sizes, Space, Store, is_missing};
use crate::error::DataErrorKind;

/// The share by which rounding may part two sums that are meant to be equal.
const ROUNDING: f64 = 1e-12;

/// Refuses a symbol that names, through a size, an integer that is not in its set.
pub(super) fn check_number(
    inputs: &Inputs,
    symbol: usize,
    set: usize,
    number: fn(&dyn Sizes) -> f64,
) -> Result<()> {
    let label = (number(inputs) + 0.0).to_string();
    inputs
        .labels(set)
        .locate(&label, &inputs.schema.symbols[symbol])
        .map(drop)
}

/// Refuses an input with an entry outside a subset that it is declared over.
pub(super) fn check_subsets(scope: &Scope, id: usize) -> Result<()> {
    let schema = scope.inputs.schema;
    for (dimension, &set) in schema.symbols[id]
        .sets
        .iter()
        .enumerate()
        .filter(|&(_, &set)| schema.root(set) != set)
    {
        let outside =
            |space: &Space, key: u128| !scope.axis(set).contains(space.fields[dimension].get(key));
        let (space, stray) = match (&scope.slots[id], &scope.inputs.values[id]) {
            (Slot::Set { space, keys, .. }, _) => {
                (space, keys.keys().iter().find(|&key| outside(space, key)))
            }
            (_, Input::Table(table)) if table.fill == Fill::None => (
                &table.space,
                table
                    .iter()
                    .map(|(key, _)| key)
                    .find(|&key| outside(&table.space, key)),
            ),
            _ => return Ok(()),
        };
        if let Some(key) = stray {
            let (entry, label, subset) = (
                space.entry_name(key),
                space.labels(key)[dimension],
                schema.symbols[set].name,
            );
            let message = format!(
                "{entry} is given, but `{label}` is not in `{subset}`, over which `{}` is declared. Add it to `{subset}`, or leave the entry out",
                schema.symbols[id].name
            );
            return Err(space.error(DataErrorKind::UnknownLabel, key, message));
        }
    }
    Ok(())
}

/// Refuses a member of a subset that is not in the tuple sets of its head.
pub(super) fn check_parents(scope: &Scope, symbol: usize, test: ValueFn) -> Result<()> {
    let Slot::Set { space, keys, .. } = &scope.slots[symbol] else {
        return Ok(());
    };
    let domain = Domain {
        space: space.clone(),
        listed: Some(keys.clone()),
    };
    let holds = Entries::evaluate(scope, symbol, &domain, domain.len(), test, "")?;
    let Some(stray) = holds.iter().position(|&holds| holds == 0.0) else {
        return Ok(());
    };
    let message = format!(
        "{} is given, but is not in the tuple set of `{}`. Add it there, or leave it out",
        domain.entry_name(stray),
        space.symbol.algebra
    );
    Err(space.error(DataErrorKind::UnknownLabel, domain.key(stray), message))
}

pub(super) fn check(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    condition: ValueFn,
) -> Result<()> {
    let holds = Entries::evaluate(scope, symbol, domain, domain.len(), condition, "the check ")?;
    require(domain, |position| holds[position] != 0.0, |_| String::new())
}

/// A check that is one comparison forgives rounding, and says what it compared.
pub(super) fn compare(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    (left, relation, right): (ValueFn, fn(f64, f64) -> f64, ValueFn),
) -> Result<()> {
    let side = |side| Entries::evaluate(scope, symbol, domain, domain.len(), side, "the check ");
    let (left, right) = (side(left)?, side(right)?);
    let holds = |position: usize| {
        let (left, right): (f64, f64) = (left[position], right[position]);
        let is_near = (left - right).abs() <= ROUNDING * left.abs().min(right.abs());
        relation(left, right) != 0.0 || is_near && left.is_finite() && relation(left, left) != 0.0
    };
    require(domain, holds, |position| {
        let (left, right) = (left[position], right[position]);
        let is_rounding = left != right && (left - right).abs() < 1e-9;
        let advice = if is_rounding {
            "; to allow for rounding, compare `abs(a - b)` with a tolerance"
        } else {
            ""
        };
        format!(" compares {} with {}{advice}", exact(left), exact(right))
    })
}

fn exact(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}

fn require(
    domain: &Domain,
    holds: impl Fn(usize) -> bool,
    detail: impl Fn(usize) -> String,
) -> Result<()> {
    let mut failures = (0..domain.len()).filter(|&position| !holds(position));
    let Some(first) = failures.next() else {
        return Ok(());
    };
    let others = match failures.count() {
        0 => String::new(),
        count => format!(", as do {count} more of its entries"),
    };
    let declared = domain.space.symbol;
    let message = format!(
        "the check {} failed{others}: `{}`{}. Correct the data. {}",
        domain.entry_name(first),
        declared.algebra,
        detail(first),
        declared.doc
    );
    Err(domain.space.error(
        DataErrorKind::FailedCheck,
        domain.key(first),
        message.trim_end().to_owned(),
    ))
}

/// Refuses a parameter with an entry outside its limits.
pub(super) fn check_limits(scope: &Scope, symbol: usize, rules: &DataLimits) -> Result<()> {
    let (table, Limits(lower, upper)) = (scope.raw_table(symbol), &rules.limits);
    let default_fits = match (lower, upper) {
        (&Formula::Number(lower), &Formula::Number(upper)) => {
            breach(rules, table.default, lower, upper).is_none()
        }
        _ => false,
    };
    let has_default =
        matches!(table.space.symbol.kind, Kind::Input(..)) && !is_missing(table.default);
    let with_defaults = has_default && !default_fits;
    let (domain, values) = entries(scope, symbol, with_defaults);
    let lower = evaluate(scope, symbol, &domain, lower, "the lower limit of ")?;
    let upper = evaluate(scope, symbol, &domain, upper, "the upper limit of ")?;
    for (position, value) in values.into_iter().enumerate() {
        let Some(breach) = breach(rules, value, lower.at(position), upper.at(position)) else {
            continue;
        };
        let message = format!(
            "{} is {value}, {breach}. Correct the data, or widen the limit",
            domain.entry_name(position)
        );
        return Err(domain.space.error(
            DataErrorKind::OutsideLimits,
            domain.key(position),
            message,
        ));
    }
    Ok(())
}

fn breach(rules: &DataLimits, value: f64, lower: f64, upper: f64) -> Option<String> {
    Some(match rules.integrality {
        _ if value.is_nan() => "which is within no limits".to_owned(),
        _ if value < lower => format!("below its lower limit of {lower}"),
        _ if value > upper => format!("above its upper limit of {upper}"),
        _ if rules.is_strict[0] && value == lower => format!("but must be above {lower}"),
        _ if rules.is_strict[1] && value == upper => format!("but must be below {upper}"),
        Integrality::Integer if value != value.floor() => "but must be a whole number".to_owned(),
        Integrality::Binary if value != 0.0 && value != 1.0 => "but must be 0 or 1".to_owned(),
        _ => return None,
    })
}

/// The given entries of a parameter that lie in the sets that it is declared over, and if asked,
/// those that have the default. Of a vast space, only the first keys are tried for those.
fn entries(scope: &Scope, symbol: usize, with_defaults: bool) -> (Domain, Vec<f64>) {
    const MOST_TRIED: u128 = 1 << 24;
    let (table, schema) = (scope.raw_table(symbol), scope.inputs.schema);
    let space = table.space.clone();
    let subsets: Vec<_> = space
        .symbol
        .sets
        .iter()
        .zip(&space.fields)
        .filter(|&(&set, _)| schema.root(set) != set)
        .map(|(&set, field)| (scope.axis(set), field))
        .collect();
    if let Store::Dense {
        values,
        given: None,
    } = &*table.store
        && subsets.is_empty()
        && !values.iter().any(|&value| is_missing(value))
    {
        return (
            Domain {
                space: space.clone(),
                listed: None,
            },
            values.clone(),
        );
    }
    let (mut keys, mut values) = (KeySet::new(space.bits), Vec::new());
    let tried = if with_defaults {
        space.size.min(MOST_TRIED) as usize
    } else {
        0
    };
    let first_keys = std::iter::successors(Some(0), |&key| Some(space.next(key))).take(tried);
    let last_tried = tried.checked_sub(1).map(|offset| space.key_at(offset));
    let given = table.iter().filter(|&(key, _)| Some(key) > last_tried);
    for (key, value) in first_keys.map(|key| (key, *table.value(key))).chain(given) {
        if !is_missing(value)
            && subsets
                .iter()
                .all(|(axis, field)| axis.contains(field.get(key)))
        {
            keys.insert(key);
            values.push(value);
        }
    }
    (
        Domain {
            space: space.clone(),
            listed: Some(Arc::new(keys)),
        },
        values,
    )
}
