//! Flattens an expression into terms: loops, conditions, a coefficient, and what it multiplies.

use super::zeros::{is_sparse, zero_factors};
use crate::model::{Aggregate, CheckedModel, Expr, IndexDomain, IndexId, Operator, Reference};

#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// The indices that it is summed over.
    pub indices: Vec<IndexId>,
    /// All of these hold.
    pub conditions: Vec<Expr>,
    /// Data only.
    pub coefficient: Expr,
    pub payload: Payload,
}

#[derive(Clone, Debug)]
pub(crate) enum Payload {
    Constant,
    Variable(Reference),
    /// Any other expression with variables.
    Nonlinear(Expr),
}

impl Term {
    /// The number 1 at each member of a domain.
    pub fn over(domain: &IndexDomain) -> Term {
        Term {
            indices: Vec::new(),
            conditions: Vec::new(),
            coefficient: Expr::Number(1.0),
            payload: Payload::Constant,
        }
        .within(domain)
    }

    pub fn within(mut self, domain: &IndexDomain) -> Term {
        self.indices.extend(&domain.indices);
        domain
            .condition
            .iter()
            .for_each(|condition| self.require(condition));
        self
    }

    pub fn require(&mut self, condition: &Expr) {
        match condition {
            Expr::And(parts) => parts.iter().for_each(|part| self.require(part)),
            _ if self.conditions.contains(condition) => {}
            _ => self.conditions.push(condition.clone()),
        }
    }

    pub fn negated(mut self) -> Term {
        self.coefficient = negate(self.coefficient);
        self
    }

    /// Multiplies the coefficient by data. A `$` on a factor is a condition of the whole term.
    pub fn times(mut self, factor: &Expr) -> Term {
        let factor = self.unguard(factor);
        self.coefficient = match (self.coefficient, factor) {
            (Expr::Number(1.0), other) | (other, Expr::Number(1.0)) => other,
            (Expr::Number(-1.0), other) => negate(other),
            (left, right) => Expr::Binary(Operator::Multiply, left.into(), right.into()),
        };
        self
    }

    fn unguard(&mut self, factor: &Expr) -> Expr {
        match factor {
            Expr::Guard { value, condition } => {
                self.require(condition);
                self.unguard(value)
            }
            Expr::Negate(inner) => negate(self.unguard(inner)),
            Expr::Binary(Operator::Multiply, left, right) => Expr::Binary(
                Operator::Multiply,
                self.unguard(left).into(),
                self.unguard(right).into(),
            ),
            Expr::Binary(Operator::Divide, left, right) => {
                Expr::Binary(Operator::Divide, self.unguard(left).into(), right.clone())
            }
            _ => factor.clone(),
        }
    }
}

pub(super) fn negate(expr: Expr) -> Expr {
    match expr {
        Expr::Number(value) => Expr::Number(-value),
        Expr::Negate(inner) => *inner,
        _ => Expr::Negate(expr.into()),
    }
}

/// The terms that add up to an expression with variables.
pub(crate) fn terms(expr: &Expr) -> Vec<Term> {
    let mut terms = Vec::new();
    flatten(expr, Term::over(&IndexDomain::default()), &mut terms);
    terms
}

fn flatten(expr: &Expr, mut outer: Term, terms: &mut Vec<Term>) {
    match expr {
        Expr::Number(0.0) => {}
        _ if !expr.has_variables() => terms.push(outer.times(expr)),
        Expr::Variable(reference) => terms.push(Term {
            payload: Payload::Variable(reference.clone()),
            ..outer
        }),
        Expr::Negate(inner) => flatten(inner, outer.negated(), terms),
        Expr::Add(parts) => parts
            .iter()
            .for_each(|part| flatten(part, outer.clone(), terms)),
        Expr::Guard { value, condition } => {
            outer.require(condition);
            flatten(value, outer, terms);
        }
        Expr::Aggregate(Aggregate::Sum, domain, body) => flatten(body, outer.within(domain), terms),
        Expr::Binary(Operator::Multiply, data, rest)
        | Expr::Binary(Operator::Multiply, rest, data)
            if !data.has_variables() =>
        {
            flatten(rest, outer.times(data), terms)
        }
        Expr::Binary(Operator::Divide, rest, data) if !data.has_variables() => {
            outer.coefficient =
                Expr::Binary(Operator::Divide, outer.coefficient.into(), data.clone());
            flatten(rest, outer, terms);
        }
        Expr::Binary(Operator::Power, base, exponent) if **exponent == Expr::Number(1.0) => {
            flatten(base, outer, terms)
        }
        _ => match super::nonlinear::data_first(expr) {
            Some(expr) => flatten(&expr, outer, terms),
            None => terms.push(Term {
                payload: Payload::Nonlinear(expr.clone()),
                ..outer
            }),
        },
    }
}

/// The terms of a sum of data. It is taken apart only where that lets a sparse symbol drive a loop.
pub(crate) fn sum_terms(model: &CheckedModel, outer: Term, body: &Expr) -> Vec<Term> {
    let term = outer.clone().times(body);
    match body {
        Expr::Negate(inner) => sum_terms(model, outer.negated(), inner),
        Expr::Guard { value, condition } => {
            let mut outer = outer;
            outer.require(condition);
            sum_terms(model, outer, value)
        }
        // An inner sum that ignores an outer index is cheaper worked out once.
        Expr::Aggregate(Aggregate::Sum, domain, inner)
            if outer
                .indices
                .iter()
                .all(|index| body.free_indices().contains(index)) =>
        {
            sum_terms(model, outer.within(domain), inner)
        }
        Expr::Add(parts) => {
            let parts: Vec<Term> = parts
                .iter()
                .flat_map(|part| sum_terms(model, outer.clone(), part))
                .collect();
            let driven = |part: &Term| {
                part.conditions.len() > outer.conditions.len()
                    || zero_factors(&part.coefficient)
                        .into_iter()
                        .any(|factor| is_sparse(model, factor) && factor.free_indices().len() > 1)
            };
            if parts.iter().all(driven) {
                parts
            } else {
                vec![term]
            }
        }
        _ => vec![term],
    }
}
