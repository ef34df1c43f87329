//! What can drive a loop: a reference outside whose entries the term is zero.

use std::collections::BTreeSet;

use super::term::{Payload, Term};
use super::zeros::{is_slice_of_changing, is_sparse, literal, zero_factors};
use crate::model::{Argument, CheckedModel, Elsewhere, Expr, IndexId, Reference, Relation};

#[derive(Clone, Debug)]
pub(crate) struct Driver {
    pub kind: DriverKind,
    pub reference: Reference,
    /// The reference as it stands in the term.
    pub expr: Expr,
}

/// From the least to the most likely to be sparse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DriverKind {
    /// A variable with a `$` domain, or one over a subset.
    Variable,
    /// A table that is 0 where not given, and that multiplies the term or is compared with a number.
    Factor,
    /// A table that stands alone as a condition.
    Condition,
    Set,
}

impl Driver {
    fn new(kind: DriverKind, expr: &Expr) -> Option<Driver> {
        Some(Driver {
            kind,
            reference: expr.reference()?.clone(),
            expr: expr.clone(),
        })
    }

    /// The driver that a condition is, if any.
    pub(super) fn of_condition(model: &CheckedModel, condition: &Expr) -> Option<Driver> {
        match condition {
            _ if condition
                .reference()
                .is_some_and(|reference| is_slice_of_changing(model, reference)) =>
            {
                None
            }
            // A root set has every member, and no keys to scan.
            Expr::Member(reference) if model.symbol(reference.symbol).head.indices.is_empty() => {
                None
            }
            Expr::Member(_) => Driver::new(DriverKind::Set, condition),
            Expr::Parameter(reference)
                if model.symbol(reference.symbol).elsewhere == Elsewhere::Missing =>
            {
                Driver::new(DriverKind::Condition, condition)
            }
            _ => is_sparse(model, condition)
                .then(|| Driver::new(DriverKind::Condition, condition))?,
        }
    }

    pub fn indices(&self) -> BTreeSet<IndexId> {
        self.expr.free_indices()
    }

    /// The dimensions whose members are known, and those that it would bind. It cannot drive if it
    /// names a free index twice, shifts one by other than a literal, or translates one.
    pub(super) fn split(&self, free: &[IndexId]) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut known, mut binds, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for (dimension, argument) in self.reference.arguments.iter().enumerate() {
            let offset = argument.offset();
            match argument.index().filter(|index| free.contains(index)) {
                _ if matches!(argument, Argument::Translated(..)) => return None,
                Some(index)
                    if seen.contains(&index)
                        || offset.is_some_and(|offset| {
                            !literal(offset).is_some_and(|n| n.fract() == 0.0)
                        }) =>
                {
                    return None;
                }
                Some(index) => {
                    seen.push(index);
                    binds.push(dimension);
                }
                None if offset.is_some_and(|offset| {
                    offset
                        .free_indices()
                        .iter()
                        .any(|index| free.contains(index))
                }) =>
                {
                    return None;
                }
                None => known.push(dimension),
            }
        }
        (!binds.is_empty()).then_some((known, binds))
    }
}

/// The references that make a comparison false when they are 0, as in `a(i, j) > 0`.
fn compared_factors(condition: &Expr) -> Vec<&Expr> {
    let Expr::Compare(relation, left, right) = condition else {
        return zero_factors(condition);
    };
    let (side, left, right) = match (literal(left), literal(right)) {
        (None, Some(number)) => (left, 0.0, number),
        (Some(number), None) => (right, number, 0.0),
        _ => return Vec::new(),
    };
    let holds_at_zero = match relation {
        Relation::Less => left < right,
        Relation::AtMost => left <= right,
        Relation::Equal => left == right,
        Relation::Unequal => left != right,
        Relation::AtLeast => left >= right,
        Relation::Greater => left > right,
    };
    if holds_at_zero {
        Vec::new()
    } else {
        zero_factors(side)
    }
}

/// A term's drivers, and the conditions that remain to be tested.
pub(super) fn drivers(model: &CheckedModel, term: &Term) -> (Vec<Driver>, Vec<Expr>) {
    let (mut drivers, mut tests) = (Vec::new(), Vec::new());
    let mut implied = Vec::new();
    if let Payload::Variable(reference) = &term.payload
        && !super::is_whole(model, reference.symbol)
    {
        drivers.extend(Driver::new(
            DriverKind::Variable,
            &Expr::Variable(reference.clone()),
        ));
        implied = implied_conditions(model, reference);
    }
    for condition in term
        .conditions
        .iter()
        .filter(|condition| !implied.contains(condition))
    {
        match Driver::of_condition(model, condition) {
            Some(driver) => drivers.push(driver),
            None => tests.push(condition.clone()),
        }
    }
    for factor in zero_factors(&term.coefficient)
        .into_iter()
        .chain(tests.iter().flat_map(compared_factors))
    {
        let summed = factor
            .free_indices()
            .iter()
            .any(|index| term.indices.contains(index));
        if summed
            && !drivers
                .iter()
                .any(|driver| driver.expr == *factor && driver.kind >= DriverKind::Factor)
        {
            match factor {
                Expr::Member(_) => drivers.extend(Driver::of_condition(model, factor)),
                _ if is_sparse(model, factor) => {
                    drivers.extend(Driver::new(DriverKind::Factor, factor))
                }
                _ => {}
            }
        }
    }
    (drivers, tests)
}

/// The conditions of a variable's domain, in the indices of one reference to it. A sum that repeats
/// them need not test them: the variable exists nowhere else.
fn implied_conditions(model: &CheckedModel, variable: &Reference) -> Vec<Expr> {
    let head = &model.symbol(variable.symbol).head;
    let rename = |reference: &Reference| {
        let argument = |argument: &Argument| match argument {
            Argument::Index(index) => {
                Some(variable.arguments[head.indices.iter().position(|own| own == index)?].clone())
            }
            Argument::Label(..) => Some(argument.clone()),
            Argument::Shifted { .. } | Argument::Translated(..) => None,
        };
        Some(Reference {
            symbol: reference.symbol,
            arguments: reference
                .arguments
                .iter()
                .map(argument)
                .collect::<Option<_>>()?,
        })
    };
    let implied = |condition: &Expr| match condition {
        Expr::Member(reference) => rename(reference).map(Expr::Member),
        Expr::Parameter(reference) => rename(reference).map(Expr::Parameter),
        _ => None,
    };
    Term::over(head)
        .conditions
        .iter()
        .filter_map(implied)
        .collect()
}
