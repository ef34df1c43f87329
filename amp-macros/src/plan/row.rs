//! What can be known of a row before its data: the order of its terms, and how wide it is.

use super::driver::DriverKind;
use super::join::{Nest, Step, nests};
use super::term::{Payload, Term};
use crate::model::{CheckedModel, SymbolId};

#[derive(Clone, Debug)]
pub(crate) struct PlannedTerm {
    pub term: Term,
    pub nest: Nest,
}

/// How many nonzeros a term gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Width {
    /// In each row, at most the product of these sets. If these tables are sparse, far fewer.
    Product {
        sets: Vec<SymbolId>,
        tables: Vec<SymbolId>,
    },
    /// In all rows together, about as many as this symbol has entries.
    Like(SymbolId),
    Unknown,
}

/// The terms with their loops, in the order of their variables' columns.
pub(crate) fn plan_terms(model: &CheckedModel, mut terms: Vec<Term>) -> Vec<PlannedTerm> {
    terms.sort_by_key(|term| {
        if let Payload::Variable(reference) = &term.payload {
            Some(reference.symbol)
        } else {
            None
        }
    });
    let plan = |term: Term| {
        nests(model, &term, &[])
            .into_iter()
            .map(move |nest| PlannedTerm {
                term: term.clone(),
                nest,
            })
    };
    terms.into_iter().flat_map(plan).collect()
}

impl PlannedTerm {
    /// Nothing for a constant.
    pub fn width(&self, model: &CheckedModel) -> Option<Width> {
        let variable = match &self.term.payload {
            Payload::Constant => return None,
            Payload::Nonlinear(_) => return Some(Width::Unknown),
            Payload::Variable(reference) => reference.symbol,
        };
        let (mut sets, mut tables, mut exact) =
            (Vec::new(), Vec::new(), super::is_whole(model, variable));
        for step in &self.nest.steps {
            match step {
                Step::Range(index, window) if window.is_open() => {
                    sets.push(model.index(*index).set)
                }
                Step::Range(_, window)
                    if window
                        .lowest
                        .iter()
                        .any(|limit| window.highest.contains(limit)) => {}
                Step::Range(..) => return Some(Width::Unknown),
                Step::Scan { driver, .. } if driver.kind == DriverKind::Factor => {
                    sets.extend(step.binds().into_iter().map(|index| model.index(index).set));
                    tables.push(driver.reference.symbol);
                }
                Step::Scan { driver, .. } => return Some(Width::Like(driver.reference.symbol)),
                Step::Bind(..) => {}
                Step::Filter(_) | Step::Nonzero(_) => exact = false,
            }
        }
        Some(if exact || sets.is_empty() {
            Width::Product { sets, tables }
        } else {
            Width::Unknown
        })
    }
}
