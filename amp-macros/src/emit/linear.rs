//! Expressions with variables, written to a sink that has `add(column, coefficient)` and `constant(value)`.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::{Body, tainted};
use crate::model::{Expr, Relation, Row};
use crate::plan::{self, Payload, PlannedTerm, Step, Term, Width};

impl Body<'_> {
    /// Statements that add an expression to `sink`.
    pub fn form(&mut self, sink: &TokenStream, expr: &Expr) -> TokenStream {
        self.terms(sink, &plan::plan_terms(self.model, plan::terms(expr)))
    }

    pub fn terms(&mut self, sink: &TokenStream, terms: &[PlannedTerm]) -> TokenStream {
        self.terms_of_row(sink, terms, false)
    }

    /// In a long row, the terms that have no loop go to methods of `Terms` that are not inlined.
    fn terms_of_row(
        &mut self,
        sink: &TokenStream,
        terms: &[PlannedTerm],
        is_long: bool,
    ) -> TokenStream {
        let emit = |planned: &PlannedTerm| {
            let PlannedTerm { term, nest } = planned;
            let (add, constant) = if is_long && !has_loop(planned) {
                (quote!(add_once), quote!(constant_once))
            } else {
                (quote!(add), quote!(constant))
            };
            self.nest(nest, &mut |body, certainties| {
                let coefficient = tainted(body.value(&term.coefficient), certainties);
                match &term.payload {
                    Payload::Constant => quote!(#sink.#constant(#coefficient);),
                    Payload::Variable(reference) => body.at_column(reference, |_, column, lags| {
                        let coefficient = tainted(coefficient, lags);
                        quote!(#sink.#add(#column, #coefficient);)
                    }),
                    Payload::Nonlinear(expr) => body.nonlinear(sink, coefficient, expr),
                }
            })
        };
        terms.iter().map(emit).collect()
    }

    /// The terms of a row with everything on the left, and its bounds as two `Option<f64>`.
    pub fn sides(&mut self, row: &Row) -> (Vec<PlannedTerm>, TokenStream) {
        let (terms, bounds) = match row {
            Row::Single {
                left,
                relation,
                right,
            } => {
                let terms = plan::terms(left)
                    .into_iter()
                    .chain(plan::terms(right).into_iter().map(Term::negated));
                let bounds = match relation {
                    Relation::AtMost | Relation::Less => quote!(None, Some(0.0)),
                    Relation::AtLeast | Relation::Greater => quote!(Some(0.0), None),
                    Relation::Equal | Relation::Unequal => quote!(Some(0.0), Some(0.0)),
                };
                (terms.collect(), bounds)
            }
            Row::Between { lower, body, upper } => {
                let (lower, upper) = (self.value(lower), self.value(upper));
                (plan::terms(body), quote!(Some(#lower), Some(#upper)))
            }
        };
        (plan::plan_terms(self.model, terms), bounds)
    }

    /// Statements that write one row to `out`, and the widths of its terms.
    pub fn row(&mut self, row: &Row) -> (TokenStream, Vec<Width>) {
        let (terms, bounds) = self.sides(row);
        let is_long = terms.iter().any(has_loop);
        self.has_long_rows = is_long;
        let statements = self.terms_of_row(&quote!(out), &terms, is_long);
        let end = if is_long {
            quote!(end_once)
        } else {
            quote!(end)
        };
        let nonlinear = terms
            .iter()
            .any(|planned| matches!(planned.term.payload, Payload::Nonlinear(_)));
        let claim = nonlinear.then(|| quote!(out.claim_extras();));
        (
            quote!(#statements #claim out.#end(#bounds);),
            terms
                .iter()
                .filter_map(|term| term.width(self.model))
                .collect(),
        )
    }
}

fn has_loop(planned: &PlannedTerm) -> bool {
    (planned.nest.steps.iter()).any(|step| matches!(step, Step::Range(..) | Step::Scan { .. }))
}
