//! The keys of a symbol.

use super::join::{Nest, Step, nests};
use super::term::{Term, sum_terms};
use super::zeros::{is_sparse, zero_factors};
use crate::model::{CheckedModel, Expr, IndexDomain, SymbolId};

/// Whether a symbol has every key of its root sets, so that positions are plain arithmetic.
pub(crate) fn is_whole(model: &CheckedModel, symbol: SymbolId) -> bool {
    let head = &model.symbol(symbol).head;
    head.condition.is_none() && !head.indices.iter().any(|&index| model.over_subset(index))
}

/// Loops that list keys, perhaps more than once.
pub(crate) struct DomainPlan {
    pub nests: Vec<Nest>,
}

impl DomainPlan {
    pub fn of(model: &CheckedModel, head: &IndexDomain) -> DomainPlan {
        DomainPlan {
            nests: nests(model, &Term::over(head), &head.indices),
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
    symbol: SymbolId,
    value: &Expr,
) -> Option<(DomainPlan, Vec<Vec<Expr>>)> {
    let head = &model.symbol(symbol).head;
    if head.indices.len() < 2
        || value.any(&|inner| matches!(inner, Expr::Parameter(own) if own.symbol == symbol))
    {
        return None;
    }
    let outer = Term::over(head);
    let (mut plan, mut tables) = (DomainPlan { nests: Vec::new() }, Vec::new());
    for term in sum_terms(model, outer.clone(), value) {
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
