//! Inputs are taken in, and formulas worked out.

use std::sync::Arc;

use super::program::{Formula, NumberFn, ValueFn};
use super::read::fault::Fault;
use super::read::{Scope, Slot};
use super::write::Entries;
use crate::Result;
use crate::data::{
    Domain, Fill, Input, Inputs, Kind, Labels, MISSING, Origin, RawTable, Size, Space, derived,
    is_missing,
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
        (Input::Size(Size(None)), _) => {
            let message = format!(
                "the size `{}` was never given. Give it with the data",
                symbol.name
            );
            return Err(symbol.error(DataErrorKind::Missing, Vec::new(), message));
        }
        (Input::Set(labels), _) => {
            if let Origin::Range(ends) = symbol.origin {
                let range = derived::range(symbol, ends, inputs)?;
                if !labels.same_as(&Labels::range(symbol, *range.start(), *range.end())) {
                    let message = format!(
                        "`{}` does not fit its size: one of them comes from other data. Make new `Data` for a new size",
                        symbol.name
                    );
                    return Err(symbol.error(DataErrorKind::UnknownLabel, Vec::new(), message));
                }
            }
            Slot::Empty
        }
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
        Formula::Number(value) if value.is_nan() => {
            let (space, what) = (&domain.space, format!("{role}{}", domain.entry_name(0)));
            let line = space.symbol.location.1;
            return Err(Fault::NotFinite(value).error(scope, space, domain.key(0), line, &what));
        }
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

/// An input whose default is one number that is worked out from other data.
pub(super) fn with_default(scope: &Scope, symbol: usize, default: NumberFn) -> Result<RawTable> {
    let (input, default) = (scope.raw_table(symbol), default(scope));
    let (space, given) = (&input.space, || {
        input.iter().filter(|&(_, value)| !is_missing(value))
    });
    if !default.is_nan() {
        let mut table = RawTable::new(space.clone(), Some(default));
        table.reserve(input.store.len());
        given().for_each(|(key, value)| *table.place(key) = value);
        return Ok(table);
    }
    let mut keys = (0..space.size).map(|offset| space.key_at(offset as usize));
    match keys.find(|&key| is_missing(*input.value(key))) {
        Some(key) => {
            let what = format!("the default of {}", space.entry_name(key));
            Err(Fault::behind(default).error(scope, space, key, space.symbol.location.1, &what))
        }
        None => Ok(input.clone()),
    }
}

/// An input whose default is worked out for each key of a domain.
pub(super) fn complete(
    scope: &Scope,
    symbol: usize,
    domain: &Domain,
    formula: ValueFn,
    is_zero_outside: bool,
) -> Result<RawTable> {
    let values = Entries::evaluate(
        scope,
        symbol,
        domain,
        domain.len(),
        formula,
        "the default of ",
    )?;
    let mut table = RawTable {
        default: if is_zero_outside { 0.0 } else { MISSING },
        ..RawTable::over(domain, "", values)
    };
    for (key, value) in scope.raw_table(symbol).iter() {
        if !is_missing(value) && domain.find(key).is_none() {
            *table.place(key) = value;
        }
    }
    Ok(table)
}
