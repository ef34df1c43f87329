//! Inputs are taken in, and formulas worked out.

use std::sync::Arc;

use super::program::{Formula, ValueFn};
use super::read::fault::Fault;
use super::read::{Scope, Slot};
use super::write::Entries;
use crate::Result;
use crate::data::{Domain, Fill, Input, Inputs, Kind, MISSING, RawTable, Space};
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
