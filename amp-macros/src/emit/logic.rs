//! Logic and grids, recorded for the runtime to turn into rows.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, tainted};
use crate::model::{
    Argument, Assignment, Constraint, Each, Expr, PointKind, Reference, Row, Setting, Variable,
};

impl Body<'_> {
    /// Statements that write one row of a logical equation to `out`, a `Terms`, with the head's indices bound.
    pub fn logic(&mut self, constraint: &Constraint) -> TokenStream {
        let extras = self.fresh("extras");
        let variable = |body: &mut Self, reference: &Reference| {
            body.operand(&extras, &Expr::Variable(reference.clone()))
        };
        let (method, arguments) = match constraint {
            Constraint::Row(_) => unreachable!("a plain row is not logic"),
            Constraint::Indicator { row, switch, on } => (
                quote!(indicator),
                vec![
                    self.stated_row(&extras, row),
                    variable(self, switch),
                    quote!(#on),
                ],
            ),
            Constraint::AtLeast { count, rows } => (
                quote!(at_least),
                vec![
                    self.value(count),
                    self.items(&extras, rows, |body, row| body.stated_row(&extras, row)),
                ],
            ),
            Constraint::Sos { width, members } => {
                let width = usize::from(*width);
                (
                    quote!(ordered_set),
                    vec![quote!(#width), self.items(&extras, members, variable)],
                )
            }
        };
        let locals: Vec<_> = arguments.iter().map(|_| self.fresh("a")).collect();
        quote!(let #extras = out.extras(); #(let #locals = #arguments;)* out.#method(#(#locals),*);)
    }

    /// An expression of type `Condition`.
    fn stated_row(&mut self, extras: &Ident, row: &Row) -> TokenStream {
        let (terms, bounds) = self.sides(row);
        let terms = self.terms(&quote!(#extras), &terms);
        quote!({ #extras.open(); #terms #extras.condition(#bounds) })
    }

    /// A `Vec` of the items of a list, in order.
    fn items<T>(
        &mut self,
        extras: &Ident,
        items: &[Each<T>],
        emit: impl Fn(&mut Self, &T) -> TokenStream,
    ) -> TokenStream {
        let list = self.fresh("list");
        let pushes = items.iter().map(|Each { domain, item }| {
            self.each(domain, true, &mut |body, certainties| {
                let item = emit(body, item);
                quote!(#(#extras.require_finite(#certainties);)* #list.push(#item);)
            })
        });
        quote!({ let mut #list = ::std::vec::Vec::new(); #(#pushes)* #list })
    }

    /// Statements that record in `out`, an `Extras`, which values this symbol's columns may take.
    pub fn discrete(&mut self, variable: &Variable) -> TokenStream {
        let head = &self.model.symbol(self.symbol).head;
        let own = Reference {
            symbol: self.symbol,
            arguments: head
                .indices
                .iter()
                .map(|&index| Argument::Index(index))
                .collect(),
        };
        self.each(head, true, &mut |body, _| {
            body.at_column(&own, |body, column, _| match &variable.values {
                Some(values) => {
                    // A semicontinuous variable may be 0 whatever its list says.
                    let zero = variable
                        .semicontinuous
                        .then(|| quote!(values.push(0.0); out.semicontinuous(#column);));
                    let values = body.numbers(values);
                    quote!(let mut values = #values; #zero out.values(#column, values);)
                }
                None => quote!(out.semicontinuous(#column);),
            })
        })
    }

    /// Statements that record the points of a grid statement in `out`, an `Extras`.
    pub fn grid(&mut self, assignment: &Assignment) -> TokenStream {
        self.each(&assignment.domain, false, &mut |body, certainties| {
            body.at_column(&assignment.target, |body, column, lags| {
                let record = match &assignment.setting {
                    Setting::Points(kind, points) => {
                        let method = match kind {
                            PointKind::Grid => quote!(grid),
                            PointKind::Rays => quote!(rays),
                            PointKind::Steps => quote!(steps),
                        };
                        let points = body.numbers(points);
                        quote!(let points = #points; out.#method(#column, points);)
                    }
                    Setting::EvenGrid { from, to, count } => {
                        let numbers = [from, to, count].map(|number| body.value(number));
                        quote!(out.even_grid(#column, #(#numbers),*);)
                    }
                    _ => unreachable!("the statement gives points"),
                };
                let certainty = tainted(tainted(quote!(1.0), certainties), lags);
                quote!(out.require_finite(#certainty); #record)
            })
        })
    }

    fn numbers(&mut self, numbers: &[Each<Expr>]) -> TokenStream {
        self.items(&quote::format_ident!("out"), numbers, |body, number| {
            body.value(number)
        })
    }
}
