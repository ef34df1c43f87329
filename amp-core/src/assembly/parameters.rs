//! Inputs are checked against their declarations, and computed parameters worked out.

use std::sync::Arc;

use super::program::{Formula, Limits, ValueFn};
use super::read::{Scope, Slot};
use super::write::Entries;
use crate::Result;
use crate::data::{
    Domain, Fill, Input, Inputs, KeySet, Kind, MISSING, RawTable, Space, Store, is_missing,
};
use crate::error::DataErrorKind;
use crate::problem::Values;

/// The slot of an input. Fields are public, so one may have been replaced by a table or set of
/// the same type from another symbol or other data.
pub(super) fn admit(inputs: &Inputs, id: usize) -> Result<Slot> {
    let symbol = &inputs.schema.symbols[id];
    let own_space = |space: &Arc<Space>| {
        if !symbol
            .sets
            .iter()
            .zip(&space.sets)
            .all(|(&set, labels)| inputs.labels(set).same_as(labels))
        {
            let message = format!(
                "`{}` comes from data whose sets have other members. Copy its entries by label instead",
                symbol.name
            );
            return Err(symbol.error(DataErrorKind::UnknownLabel, Vec::new(), message));
        }
        space.check_width()?;
        Ok(if std::ptr::eq(space.symbol, symbol) {
            space.clone()
        } else {
            inputs.space(id)
        })
    };
    Ok(match (&inputs.values[id], &symbol.kind) {
        (Input::Subset(subset), _) => Slot::set(own_space(&subset.space)?, subset.keys.clone()),
        (Input::Scalar(value), _) => Slot::Table(RawTable::over(
            &Domain::whole(inputs.space(id))?,
            "",
            vec![*value],
        )),
        (Input::Table(table), _) if table.fill == Fill::Refused => {
            return Err(table.space.too_large(table.space.size));
        }
        (Input::Table(table), Kind::Input(_, default)) => {
            let space = own_space(&table.space)?;
            // A table from another symbol keeps its values; only its default is the declared one.
            if table.default.to_bits() == default.unwrap_or(MISSING).to_bits() {
                Slot::Table(RawTable {
                    space,
                    ..table.clone()
                })
            } else {
                let mut own = RawTable::new(space, *default);
                table
                    .iter()
                    .for_each(|(key, value)| *own.place(key) = value);
                Slot::Table(own)
            }
        }
        _ => Slot::Empty,
    })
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
        let (space, stray) = match &scope.slots[id] {
            Slot::Set { space, keys, .. } => {
                (space, keys.keys().iter().find(|&key| outside(space, key)))
            }
            Slot::Table(table) if table.fill == Fill::None => (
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
                space.symbol.name
            );
            return Err(space.error(DataErrorKind::UnknownLabel, key, message));
        }
    }
    Ok(())
}

/// A bound or limit at each key of a domain.
pub(super) fn evaluate(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    formula: &Formula,
    role: &str,
) -> Result<Values> {
    let values = |formula, count| Entries::evaluate(scope, symbol, domain, count, formula, role);
    Ok(match *formula {
        _ if domain.len() == 0 => Values::default(),
        Formula::Number(value) => Values::constant(value, domain.len()),
        Formula::Uniform(formula) => Values::constant(values(formula, 1)?[0], domain.len()),
        Formula::Each(formula) => values(formula, domain.len())?.into(),
    })
}

/// A computed parameter or a report.
pub(super) fn compute(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    formula: ValueFn,
) -> Result<RawTable> {
    Ok(RawTable::over(
        domain,
        "",
        Entries::evaluate(scope, symbol, domain, domain.len(), formula, "")?,
    ))
}

pub(super) fn check(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    condition: ValueFn,
) -> Result<()> {
    let holds = Entries::evaluate(scope, symbol, domain, domain.len(), condition, "the check ")?;
    let mut failures = (0..holds.len()).filter(|&position| holds[position] == 0.0);
    let Some(first) = failures.next() else {
        return Ok(());
    };
    let others = match failures.count() {
        0 => String::new(),
        count => format!(", as do {count} more of its entries"),
    };
    let declared = domain.space.symbol;
    let message = format!(
        "the check {} failed{others}: `{}`. Correct the data. {}",
        domain.entry_name(first),
        declared.algebra,
        declared.doc
    );
    Err(domain.space.error(
        DataErrorKind::FailedCheck,
        domain.key(first),
        message.trim_end().to_owned(),
    ))
}

/// Refuses a parameter with an entry outside its limits.
pub(super) fn check_limits(
    scope: &Scope,
    symbol: usize,
    Limits(lower, upper): &Limits,
) -> Result<()> {
    if matches!(
        (lower, upper),
        (
            Formula::Number(f64::NEG_INFINITY),
            Formula::Number(f64::INFINITY)
        )
    ) {
        return Ok(());
    }
    let table = scope.raw_table(symbol);
    let default_fits = matches!((lower, upper), (Formula::Number(lower), Formula::Number(upper)) if (lower..=upper).contains(&&table.default));
    let with_defaults = matches!(table.space.symbol.kind, Kind::Input(_, Some(_))) && !default_fits;
    let (domain, values) = entries(scope, symbol, with_defaults);
    let lower = evaluate(scope, symbol, &domain, lower, "the lower limit of ")?;
    let upper = evaluate(scope, symbol, &domain, upper, "the upper limit of ")?;
    for (position, value) in values.into_iter().enumerate() {
        let breach = match (lower.at(position), upper.at(position)) {
            (lower, upper) if (lower..=upper).contains(&value) => continue,
            (lower, _) if value < lower => format!("below its lower limit of {lower}"),
            (_, upper) if value > upper => format!("above its upper limit of {upper}"),
            _ => "which is within no limits".to_owned(),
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
