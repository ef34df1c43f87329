//! Units of measure. They are only names: `kg` and `ton` differ, and nothing is converted.

use std::fmt;

use super::Checker;
use crate::model::Definition;
use crate::parse::syntax::{self, Body};
use crate::source::Site;

/// Names with their powers, in the order in which they were met.
#[derive(Clone, Debug, Default)]
pub(super) struct Unit(Vec<(String, f64)>);

/// What is known of an expression's unit.
#[derive(Clone, Debug)]
pub(super) enum Measure {
    Known(Unit),
    /// A bare number, or a symbol without a unit: it may be anything, and so may a product with it.
    Unknown,
    /// A count or a condition: it fits anything, and changes nothing in a product.
    Count,
}

impl Unit {
    pub(super) fn declared(unit: &syntax::Unit) -> Unit {
        Unit::default().times(&Unit(unit.powers.clone()), 1.0)
    }

    fn times(mut self, other: &Unit, exponent: f64) -> Unit {
        for (name, power) in &other.0 {
            match self.0.iter_mut().find(|(known, _)| known == name) {
                Some((_, known)) => *known += power * exponent,
                None => self.0.push((name.clone(), power * exponent)),
            }
        }
        self.0.retain(|(_, power)| power.abs() > 1e-9);
        self
    }

    fn is(&self, other: &Unit) -> bool {
        self.clone().times(other, -1.0).0.is_empty()
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |sign: f64| -> Vec<String> {
            let powers = self.0.iter().filter(|(_, power)| sign * power > 0.0);
            powers
                .map(|(name, power)| {
                    if sign * power == 1.0 {
                        name.clone()
                    } else {
                        format!("{name}^{}", sign * power)
                    }
                })
                .collect()
        };
        let (above, below) = (side(1.0), side(-1.0));
        f.write_str(&if above.is_empty() {
            "1".into()
        } else {
            above.join("*")
        })?;
        match &below[..] {
            [] => Ok(()),
            [only] => write!(f, "/{only}"),
            _ => write!(f, "/({})", below.join("*")),
        }
    }
}

impl Measure {
    pub(super) fn of(unit: Option<Unit>) -> Measure {
        unit.map_or(Measure::Unknown, Measure::Known)
    }

    pub(super) fn known(self) -> Option<Unit> {
        if let Measure::Known(unit) = self {
            Some(unit)
        } else {
            None
        }
    }

    /// `self * other ^ exponent`.
    pub(super) fn times(self, other: &Measure, exponent: f64) -> Measure {
        match (self, other) {
            (Measure::Unknown, _) | (_, Measure::Unknown) => Measure::Unknown,
            (same, Measure::Count) => same,
            (left, Measure::Known(right)) => {
                Measure::Known(left.known().unwrap_or_default().times(right, exponent))
            }
        }
    }
}

impl Checker<'_> {
    /// The one unit of things that are added or compared. The first that is known sets it.
    pub(super) fn common_unit<'m>(
        &mut self,
        parts: impl IntoIterator<Item = (&'m Measure, Site)>,
    ) -> Measure {
        let (mut first, mut agree, mut all_count) = (None, true, true);
        for (measure, site) in parts {
            all_count &= matches!(measure, Measure::Count);
            let Measure::Known(unit) = measure else {
                continue;
            };
            let (expected, first_site) = *first.get_or_insert((unit, site));
            if agree && !unit.is(expected) {
                let (found, other, factor) = (
                    self.quote(site),
                    self.quote(first_site),
                    expected.clone().times(unit, -1.0),
                );
                self.error(
                    site,
                    format!(
                        "the units differ: `{found}` is in `{unit}`, but `{other}` is in \
                         `{expected}`"
                    ),
                )
                .help(format!(
                    "multiply it by a parameter in `{factor}`, or correct a declared unit"
                ));
                agree = false;
            }
        }
        match first {
            Some((unit, _)) if agree => Measure::Known(unit.clone()),
            None if all_count => Measure::Count,
            _ => Measure::Unknown,
        }
    }

    /// The unit of every objective, if they have one in common.
    pub(super) fn objective_unit(&self) -> Measure {
        let declared = self
            .file
            .statements
            .iter()
            .filter(|statement| matches!(statement.body, Body::Objective { .. }))
            .count();
        let objectives = self
            .model
            .symbols
            .iter()
            .zip(&self.notes)
            .filter(|(symbol, _)| matches!(symbol.definition, Definition::Objective { .. }));
        let units: Vec<&Unit> = objectives
            .filter_map(|(_, notes)| notes.unit.as_ref())
            .collect();
        Measure::of(
            units
                .first()
                .filter(|first| units.len() == declared && units.iter().all(|unit| unit.is(first)))
                .map(|&unit| unit.clone()),
        )
    }

    /// Spells out the units for the listings.
    pub(super) fn name_units(&mut self) {
        let objective = self.objective_unit();
        let spelled = |unit: Option<Unit>| {
            unit.filter(|unit| !unit.0.is_empty())
                .map(|unit| unit.to_string())
                .unwrap_or_default()
        };
        for (symbol, notes) in self.model.symbols.iter_mut().zip(&self.notes) {
            symbol.unit = spelled(notes.unit.clone());
            symbol.marginal_unit = spelled(
                objective
                    .clone()
                    .times(&Measure::of(notes.unit.clone()), -1.0)
                    .known(),
            );
        }
    }
}
