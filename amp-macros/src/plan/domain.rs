//! The keys of a symbol.

use super::driver::drivers;
use super::join::{Nest, Step, nests};
use super::term::{Term, sum_terms};
use super::zeros::{is_sparse, literal, zero_factors};
use crate::model::{Argument, CheckedModel, Expr, IndexDomain, SymbolId};

/// Whether a symbol has every key of its root sets, so that positions are plain arithmetic.
pub(crate) fn is_whole(model: &CheckedModel, symbol: SymbolId) -> bool {
    let symbol = model.symbol(symbol);
    symbol.leads.is_empty() && covers_its_sets(model, &symbol.head)
}

pub(crate) fn covers_its_sets(model: &CheckedModel, domain: &IndexDomain) -> bool {
    domain.condition.is_none() && !domain.indices.iter().any(|&index| model.over_subset(index))
}

/// A symbol's head, with the indices that its leads start from.
pub(crate) fn head_with_leads(model: &CheckedModel, symbol: SymbolId) -> IndexDomain {
    let symbol = model.symbol(symbol);
    let mut domain = symbol.head.clone();
    for (dimension, member) in &symbol.leads {
        domain.indices.extend(member.index());
        domain.require(Expr::Same(Argument::Index(*dimension), member.clone()));
    }
    domain
}

/// Loops that list keys, perhaps more than once.
pub(crate) struct DomainPlan {
    pub nests: Vec<Nest>,
}

impl DomainPlan {
    pub fn of(model: &CheckedModel, head: &IndexDomain) -> DomainPlan {
        let mut term = Term::over(head);
        // Keys may repeat, so `any(j, arc(i, j) and arc(j, k))` can join the loops and drive them.
        for condition in term.conditions.clone() {
            let Some(witnesses) = condition.as_existence() else {
                continue;
            };
            let undriven = |term: &Term| {
                let driven = Vec::from_iter(
                    drivers(model, term)
                        .0
                        .iter()
                        .flat_map(|driver| driver.indices()),
                );
                Vec::from_iter(
                    term.indices
                        .iter()
                        .filter(|index| !driven.contains(index))
                        .copied(),
                )
            };
            let mut joined = term.clone();
            joined.conditions.retain(|other| *other != condition);
            joined = joined.within(witnesses);
            let (before, after) = (undriven(&term), undriven(&joined));
            if head.indices.len() > 1
                && after.len() < before.len()
                && after.iter().all(|index| before.contains(index))
            {
                term = joined;
            }
        }
        DomainPlan {
            nests: nests(model, &term, &head.indices),
        }
    }
}

impl Nest {
    /// The sets that it runs over whole, or nearly so.
    pub fn crossed_sets(&self, model: &CheckedModel) -> Vec<SymbolId> {
        let crossed = |step: &Step| match step {
            Step::Range(index, window) if !window.is_closed() => Some(model.index(*index).set),
            _ => None,
        };
        self.steps.iter().filter_map(crossed).collect()
    }

    /// Whether it takes every combination that its loops reach.
    pub fn is_unconditional(&self) -> bool {
        self.steps
            .iter()
            .all(|step| matches!(step, Step::Range(_, window) if window.is_open()))
    }
}

/// The keys at which a computed value can differ from 0, where that can be told from its sparse
/// factors and conditions. It pays only if one table of each list turns out to be sparse.
pub(crate) fn support(
    model: &CheckedModel,
    head: &IndexDomain,
    value: &Expr,
) -> Option<(DomainPlan, Vec<Vec<Expr>>)> {
    if head.indices.len() < 2 {
        return None;
    }
    let outer = Term::over(head);
    let (mut plan, mut tables) = (DomainPlan { nests: Vec::new() }, Vec::new());
    for term in sum_terms(model, outer.clone(), value) {
        if literal(&term.coefficient) == Some(0.0) {
            continue;
        }
        if term.conditions.len() == outer.conditions.len() {
            let factors: Vec<Expr> = zero_factors(&term.coefficient)
                .into_iter()
                .filter(|factor| is_sparse(model, factor) && !factor.free_indices().is_empty())
                .cloned()
                .collect();
            if factors.is_empty() {
                return None;
            }
            tables.push(factors);
        }
        plan.nests.extend(nests(model, &term, &head.indices));
    }
    Some((plan, tables))
}
