//! `--set` and `--sweep`: inputs changed by name.

use crate::data::{Input, Inputs, Kind};
use crate::{Error, Result};

/// The most values in one `--sweep`.
const MOST_STEPS: f64 = 1e6;

/// Splits `name=text`.
pub(super) fn split(setting: &str) -> Result<(&str, &str)> {
    let (name, text) = setting.rsplit_once('=').ok_or_else(|| {
        Error::Invalid(format!(
            "`{setting}` has no `=`. Write `rate=5` or `demand(miami)=40`"
        ))
    })?;
    Ok((name.trim(), text))
}

pub(super) fn number(text: &str) -> Result<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| !number.is_nan())
        .ok_or_else(|| Error::Invalid(format!("`{text}` is not a number")))
}

/// `1,2,5`, or `from:to:step`.
pub(super) fn values(text: &str) -> Result<Vec<f64>> {
    let [from, to, step] = text.split(':').collect::<Vec<_>>()[..] else {
        return text.split(',').map(number).collect();
    };
    let (from, to, step) = (number(from)?, number(to)?, number(step)?);
    let steps = ((to - from) / step + 1e-9).floor();
    if !(0.0..MOST_STEPS).contains(&steps) {
        return Err(Error::Invalid(format!(
            "`{text}` does not lead from {from} to {to} in under a million steps. Write from:to:step"
        )));
    }
    // Fifteen digits undo the rounding of steps such as 0.1.
    (0..=steps as u32)
        .map(|n| number(&format!("{:.14e}", from + f64::from(n) * step)))
        .collect()
}

/// Sets a scalar, or one entry written as `demand(miami)`.
pub(super) fn set(inputs: &mut Inputs, name: &str, value: f64) -> Result<()> {
    let (symbol, labels) = name
        .strip_suffix(')')
        .and_then(|rest| rest.split_once('('))
        .unwrap_or((name, ""));
    let symbols = inputs.schema.symbols;
    match symbols
        .iter()
        .position(|known| known.name == symbol.trim())
        .map(|id| &mut inputs.values[id])
    {
        Some(Input::Scalar(scalar)) if labels.is_empty() => *scalar = value,
        Some(Input::Table(table)) => {
            let (space, parts) = (
                &table.space,
                Vec::from_iter(labels.split(',').map(str::trim)),
            );
            let key = match space.parse_key(labels) {
                Some(key) => key,
                None if parts.len() == space.sets.len() && !labels.is_empty() => parts
                    .iter()
                    .enumerate()
                    .try_fold(0, |key, (dimension, label)| {
                        space.locate_label(dimension, label).map(|part| key | part)
                    })?,
                None => {
                    return Err(Error::Invalid(format!(
                        "`{name}` does not name one entry. Write `{symbol}({})` with a label for each index",
                        space.symbol.indices.join(", ")
                    )));
                }
            };
            *table.place(key) = value;
        }
        _ => {
            let parameters = symbols
                .iter()
                .filter(|symbol| matches!(symbol.kind, Kind::Input(..)))
                .map(|symbol| crate::data::entry_name(symbol.name, symbol.indices));
            return Err(Error::Invalid(format!(
                "`{name}` is not an input parameter. Those are {}",
                Vec::from_iter(parameters).join(", ")
            )));
        }
    }
    Ok(())
}
