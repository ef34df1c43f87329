//! The bounds and kinds of variables, and what later statements say of parts of them.

use super::contract::{FOREIGN_ENTRY, malformed};
use super::parameters::evaluate;
use super::program::{Attribute, Integrality, Limits};
use super::read::{Layer, Scope, Slot};
use super::write::Settings;
use crate::data::{RawTable, memory};
use crate::error::DataErrorKind;
use crate::problem::{Values, as_bound};
use crate::{Problem, Result};

#[derive(Default)]
pub(super) struct Columns {
    variables: Vec<Variable>,
    start: Vec<(u32, f64)>,
    column_scale: Vec<(u32, f64)>,
    row_scale: Vec<(u32, f64)>,
}

struct Variable {
    symbol: usize,
    integrality: Integrality,
    lower: Values,
    upper: Values,
    /// The scope has its bounds and starting levels as tables.
    is_exposed: bool,
}

impl Columns {
    pub fn declare(
        &mut self,
        scope: &Scope,
        symbol: usize,
        integrality: Integrality,
        Limits(lower, upper): &Limits,
    ) -> Result<()> {
        let domain = scope.block(symbol).0;
        let lower = evaluate(scope, symbol, domain, lower, "the lower bound of ")?;
        let upper = evaluate(scope, symbol, domain, upper, "the upper bound of ")?;
        self.variables.push(Variable {
            symbol,
            integrality,
            lower,
            upper,
            is_exposed: false,
        });
        Ok(())
    }

    /// Gives the scope the bounds and starting levels of a variable that has just been declared.
    pub fn expose(&mut self, scope: &mut Scope, symbol: usize) -> Result<()> {
        let Some(variable) = self
            .variables
            .last_mut()
            .filter(|last| last.symbol == symbol)
        else {
            return Err(malformed(
                scope.inputs.schema.symbols[symbol].name,
                "it is not the latest variable",
            ));
        };
        let (domain, start) = (scope.block(symbol).0.clone(), Values::constant(0.0, 1));
        if !memory::has_room(domain.len(), 3 * size_of::<f64>()) {
            return Err(domain.space.too_large(domain.len() as u128));
        }
        variable.is_exposed = true;
        for (layer, values) in [
            (Layer::Lower, &variable.lower),
            (Layer::Upper, &variable.upper),
            (Layer::Start, &start),
        ] {
            let values = (0..domain.len())
                .map(|at| variable.effective(layer, values.at(at)))
                .collect();
            *scope.slot_mut(scope.layer(layer, symbol)) =
                Slot::Table(RawTable::over(&domain, "", values));
        }
        Ok(())
    }

    pub fn assign(
        &mut self,
        scope: &mut Scope,
        symbol: usize,
        attribute: Attribute,
        line: u32,
        settings: Settings,
    ) -> Result<()> {
        let (domain, start) = scope.block(symbol);
        if settings.is_out_of_memory || !memory::has_room(domain.len(), size_of::<f64>()) {
            return Err(domain.space.too_large(domain.len() as u128));
        }
        let (name, own) = (domain.space.symbol.name, start..start + domain.len() as u32);
        if !settings
            .values
            .iter()
            .all(|(position, _)| own.contains(position))
        {
            return Err(malformed(name, FOREIGN_ENTRY));
        }
        let what = |position: u32| {
            let role = match attribute {
                Attribute::Lower => "lower bound",
                Attribute::Upper => "upper bound",
                Attribute::Fixed => "fixed level",
                Attribute::Start => "starting level",
                Attribute::Scale => "scale",
            };
            let position = (position - start) as usize;
            (
                domain.key(position),
                format!("the {role} of {}", domain.entry_name(position)),
            )
        };
        if let Some((position, fault)) = settings.refused {
            let (key, what) = what(position);
            return Err(fault.error(scope, &domain.space, key, line, &what));
        }
        let (allowed, rule): (fn(f64) -> bool, _) = match attribute {
            Attribute::Lower | Attribute::Upper => (|_| true, ""),
            Attribute::Fixed | Attribute::Start => (f64::is_finite, "finite"),
            Attribute::Scale => (
                |scale| scale.is_finite() && scale > 0.0,
                "finite and above 0",
            ),
        };
        if let Some(&(position, value)) =
            settings.values.iter().find(|&&(_, value)| !allowed(value))
        {
            let (key, what) = what(position);
            let location = (domain.space.symbol.location.0, line);
            return Err(domain.space.error_at(
                location,
                DataErrorKind::NotFinite,
                key,
                format!("{what} is {value}, but must be {rule}"),
            ));
        }
        let variable = self
            .variables
            .iter_mut()
            .find(|variable| variable.symbol == symbol);
        if let Some(variable) = variable.as_deref().filter(|variable| variable.is_exposed) {
            variable.show(scope, attribute, &settings.values);
        }
        let write = |bounds: &mut Values| {
            let bounds = bounds.to_mut();
            settings
                .values
                .iter()
                .for_each(|&(column, value)| bounds[(column - start) as usize] = value);
        };
        match (attribute, variable) {
            (Attribute::Scale, None) => self.row_scale.extend(settings.values),
            (_, None) => return Err(malformed(name, "it gives a row a variable's attribute")),
            (Attribute::Scale, _) => self.column_scale.extend(settings.values),
            (Attribute::Start, _) => self.start.extend(settings.values),
            (Attribute::Lower, Some(variable)) => write(&mut variable.lower),
            (Attribute::Upper, Some(variable)) => write(&mut variable.upper),
            (Attribute::Fixed, Some(variable)) => {
                write(&mut variable.lower);
                write(&mut variable.upper);
            }
        }
        Ok(())
    }

    /// Checks the bounds as the last statement left them, and hands everything to the problem.
    pub fn finish(self, scope: &Scope, problem: &mut Problem) -> Result<()> {
        (problem.column_lower, problem.column_upper) = Default::default();
        for mut variable in self.variables {
            let (domain, start) = scope.block(variable.symbol);
            if variable.integrality == Integrality::Binary {
                clip(&mut variable.lower, domain.len(), |lower| lower.max(0.0));
                clip(&mut variable.upper, domain.len(), |upper| upper.min(1.0));
            }
            clip(&mut variable.lower, domain.len(), as_bound);
            clip(&mut variable.upper, domain.len(), as_bound);
            variable.check_bounds(scope)?;
            if variable.integrality != Integrality::Continuous {
                if problem.integers.try_reserve(domain.len()).is_err() {
                    return Err(domain.space.too_large(domain.len() as u128));
                }
                problem.integers.extend(start..start + domain.len() as u32);
            }
            problem.column_lower.append(variable.lower);
            problem.column_upper.append(variable.upper);
        }
        problem.start = last_of_each(self.start);
        problem.column_scale = last_of_each(self.column_scale);
        problem.row_scale = last_of_each(self.row_scale);
        Ok(())
    }
}

impl Variable {
    /// A binary variable keeps within 0 and 1, whatever its bounds say.
    fn effective(&self, layer: Layer, value: f64) -> f64 {
        match (self.integrality, layer) {
            (Integrality::Binary, Layer::Lower) => value.max(0.0),
            (Integrality::Binary, Layer::Upper) => value.min(1.0),
            _ => value,
        }
    }

    /// Keeps the scope's tables in step with a statement.
    fn show(&self, scope: &mut Scope, attribute: Attribute, settings: &[(u32, f64)]) {
        let layers: &[Layer] = match attribute {
            Attribute::Lower => &[Layer::Lower],
            Attribute::Upper => &[Layer::Upper],
            Attribute::Start => &[Layer::Start],
            Attribute::Fixed => &[Layer::Lower, Layer::Upper, Layer::Start],
            Attribute::Scale => &[],
        };
        let (domain, start) = scope.block(self.symbol);
        let domain = domain.clone();
        for &layer in layers {
            if let Slot::Table(table) = scope.slot_mut(scope.layer(layer, self.symbol)) {
                for &(column, value) in settings {
                    *table.place(domain.key((column - start) as usize)) =
                        self.effective(layer, value);
                }
            }
        }
    }

    fn check_bounds(&self, scope: &Scope) -> Result<()> {
        let domain = scope.block(self.symbol).0;
        let uniform = self.lower.uniform().is_some() && self.upper.uniform().is_some();
        for position in 0..if uniform { 1 } else { domain.len() } {
            let (lower, upper) = (self.lower.at(position), self.upper.at(position));
            if lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY {
                let name = domain.entry_name(position);
                let (kind, message) = if lower > upper {
                    (
                        DataErrorKind::CrossedBounds,
                        format!(
                            "the bounds of {name} are crossed: the lower, {lower}, is above the upper, {upper}. Correct the data that they come from"
                        ),
                    )
                } else {
                    (
                        DataErrorKind::NotFinite,
                        format!(
                            "{name} would have to reach {lower}. An infinite bound means no limit only on its open side"
                        ),
                    )
                };
                return Err(domain.space.error(kind, domain.key(position), message));
            }
        }
        Ok(())
    }
}

fn clip(bounds: &mut Values, count: usize, limit: impl Fn(f64) -> f64) {
    match bounds.uniform() {
        Some(bound) => *bounds = Values::constant(limit(bound), count),
        None => bounds.iter_mut().for_each(|bound| *bound = limit(*bound)),
    }
}

/// Later statements win.
fn last_of_each(mut settings: Vec<(u32, f64)>) -> Vec<(u32, f64)> {
    settings.reverse();
    settings.sort_by_key(|&(position, _)| position);
    settings.dedup_by_key(|&mut (position, _)| position);
    settings
}
