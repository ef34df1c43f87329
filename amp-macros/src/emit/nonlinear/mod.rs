//! Terms that are not linear, recorded in the sink's `Extras`.

mod kernel;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, tainted};
use crate::model::{Aggregate, Each, Expr};
use crate::plan::nonlinear::{self, Kernel, Operation};

impl Body<'_> {
    /// Statements that add `coefficient * expr` to `sink`.
    pub fn nonlinear(
        &mut self,
        sink: &TokenStream,
        coefficient: TokenStream,
        expr: &Expr,
    ) -> TokenStream {
        let (extras, factor) = (self.fresh("extras"), self.fresh("factor"));
        let (method, arguments) = self.operation(&extras, nonlinear::operation(self.model, expr));
        let locals: Vec<_> = arguments.iter().map(|_| self.fresh("a")).collect();
        quote!({
            let #factor: f64 = #coefficient;
            if #factor != 0.0 {
                let #extras = #sink.extras();
                #(let #locals = #arguments;)*
                #extras.#method(#factor, #(#locals),*);
                while let Some((column, value)) = #sink.extras().next_linear() {
                    match column {
                        Some(column) => #sink.add(column, value),
                        None => #sink.constant(value),
                    }
                }
            }
        })
    }

    /// The method of `Extras` that records an operation, and its arguments after the coefficient.
    fn operation(
        &mut self,
        extras: &Ident,
        operation: Operation,
    ) -> (TokenStream, Vec<TokenStream>) {
        let mut operands = |exprs: &[&Expr]| {
            exprs
                .iter()
                .map(|expr| self.operand(extras, expr))
                .collect()
        };
        match operation {
            Operation::Product(left, right) => (quote!(product), operands(&[left, right])),
            Operation::Ratio(above, below) => (quote!(ratio), operands(&[above, below])),
            Operation::Square(only) => (quote!(square), operands(&[only])),
            Operation::Sqrt(only) => (quote!(sqrt), operands(&[only])),
            Operation::Abs(only) => (quote!(abs), operands(&[only])),
            Operation::List(kind, items) => {
                let method = match kind {
                    Aggregate::Min => quote!(min),
                    Aggregate::Max => quote!(max),
                    Aggregate::Product => quote!(prod),
                    Aggregate::Sum => unreachable!("sums are flattened into terms"),
                };
                (method, vec![self.operand_list(extras, &items)])
            }
            Operation::Piecewise(argument, points) => (
                quote!(piecewise),
                vec![self.operand(extras, argument), self.points(points)],
            ),
            Operation::Power(kernel) => (quote!(power), self.element(extras, &kernel)),
            Operation::Element(kernel) => (quote!(element), self.element(extras, &kernel)),
        }
    }

    fn element(&mut self, extras: &Ident, kernel: &Kernel) -> Vec<TokenStream> {
        let operands: Vec<_> = kernel
            .operands
            .iter()
            .map(|operand| self.operand(extras, operand))
            .collect();
        let data = kernel.data.iter().map(|datum| self.value(datum));
        vec![
            kernel::emit(kernel),
            quote!(&[#(#operands),*]),
            quote!(&[#(#data),*]),
        ]
    }

    fn operand_list(&mut self, extras: &Ident, items: &[Each<&Expr>]) -> TokenStream {
        let list = self.fresh("list");
        let pushes = items.iter().map(|Each { domain, item }| {
            self.each(domain, true, &mut |body, certainties| {
                let (operand, require) = (body.operand(extras, item), require(extras, certainties));
                quote!(#require #list.push(#operand);)
            })
        });
        quote!({ let mut #list = ::std::vec::Vec::new(); #(#pushes)* #list })
    }

    /// An expression of type `Operand`. `extras` is a local of type `&mut Extras`.
    pub fn operand(&mut self, extras: &Ident, expr: &Expr) -> TokenStream {
        let Expr::Variable(reference) = expr else {
            let terms = self.form(&quote!(#extras), expr);
            return quote!({ #extras.open(); #terms #extras.close() });
        };
        let found = self.fresh("found");
        let find = self.at_column(reference, |_, column, lags| {
            let require = require(extras, lags);
            quote!(#require #found = Some(#column);)
        });
        quote!({ let mut #found = None; #find #extras.variable(#found) })
    }
}

/// A statement that refuses the row if a condition or lag could not be worked out.
fn require(extras: &Ident, certainties: &[Ident]) -> Option<TokenStream> {
    let certainty = tainted(quote!(1.0), certainties);
    (!certainties.is_empty()).then(|| quote!(#extras.require_finite(#certainty);))
}
