//! A planned nest as Rust loops.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, local};
use super::number;
use crate::model::{Argument, Attribute, Expr, IndexDomain};
use crate::plan::{self, Driver, DriverKind, Nest, Step, Term};

/// Makes the innermost statements. It gets the certainties of the conditions around them: each is
/// 1, or NaN where the condition could not be decided, and must be multiplied into the result.
pub(super) type Leaf<'l, 'a> = &'l mut dyn FnMut(&mut Body<'a>, &[Ident]) -> TokenStream;

impl<'a> Body<'a> {
    pub fn nest(&mut self, nest: &Nest, leaf: Leaf<'_, 'a>) -> TokenStream {
        let (bound, known) = (self.bound.len(), self.known.len());
        // Each step is a function from what it encloses to its statements, so depth costs no stack.
        let mut certainties = Vec::new();
        let steps: Vec<_> = nest
            .steps
            .iter()
            .map(|step| self.step(step, &mut certainties))
            .collect();
        let statements = steps
            .into_iter()
            .rev()
            .fold(leaf(self, &certainties), |inside, step| step(inside));
        self.bound.truncate(bound);
        self.known.truncate(known);
        statements
    }

    /// Runs `leaf` at each member of a domain. With `ordered`, the last index runs fastest.
    pub fn each(&mut self, domain: &IndexDomain, ordered: bool, leaf: Leaf<'_, 'a>) -> TokenStream {
        let term = Term::over(domain);
        let nests = if ordered {
            plan::ordered_nests(self.model, &term)
        } else {
            plan::nests(self.model, &term, &domain.indices)
        };
        nests.iter().map(|nest| self.nest(nest, leaf)).collect()
    }

    /// Statements for one row, with the indices bound that the leads in its head start from.
    pub fn behind_leads(&mut self, row: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let leads = self.model.symbol(self.symbol).leads.iter();
        let steps = leads
            .filter_map(|(dimension, member)| member.inverse(*dimension))
            .map(|(index, member)| Step::Bind(index, member));
        let (nest, mut row) = (
            Nest {
                steps: steps.collect(),
            },
            Some(row),
        );
        self.nest(&nest, &mut |body, _| {
            row.take().map(|row| row(body)).unwrap_or_default()
        })
    }

    fn step(
        &mut self,
        step: &Step,
        certainties: &mut Vec<Ident>,
    ) -> Box<dyn FnOnce(TokenStream) -> TokenStream> {
        let shared = std::mem::take(&mut self.shared);
        let emitted: Box<dyn FnOnce(TokenStream) -> TokenStream> = match step {
            Step::Range(index, window) => {
                let (set, member) = (self.model.index(*index).set, local(*index));
                let len = self.len(set);
                let range = if window.is_open() {
                    quote!(0..#len)
                } else {
                    let (lowest, highest) =
                        (self.values(&window.lowest), self.values(&window.highest));
                    quote!(math::window(f64::NEG_INFINITY #(.max(#lowest))*, f64::INFINITY #(.min(#highest))*, #len))
                };
                let range = share(range, shared);
                let axis = self
                    .model
                    .over_subset(*index)
                    .then(|| self.axis(set))
                    .into_iter();
                let from_position = quote!(#(let #member = #axis.member(#member);)*);
                Box::new(move |inside| quote!(for #member in #range { #from_position #inside }))
            }
            Step::Bind(index, argument) => {
                let (member, members) = (local(*index), self.members([argument]));
                Box::new(move |inside| {
                    let value = &members.members[0];
                    members.wrap(
                        quote!({ let #member = #value; #inside }),
                        TokenStream::new(),
                    )
                })
            }
            Step::Scan {
                driver,
                known,
                binds,
            } => self.scan(driver, (known, binds), shared, certainties),
            Step::Filter(condition) => match self.certain(condition) {
                Some(holds) => Box::new(move |inside| quote!(if #holds { #inside })),
                None => {
                    let (certainty, holds) = (self.fresh("c"), self.condition(condition));
                    certainties.push(certainty.clone());
                    Box::new(
                        move |inside| quote!({ let #certainty = #holds; if #certainty != 0.0 { #inside } }),
                    )
                }
            },
            Step::Nonzero(factor) => {
                let (local, value) = (self.fresh("v"), self.value(factor));
                self.known.push((factor.clone(), quote!(#local)));
                Box::new(
                    move |inside| quote!({ let #local = #value; if #local != 0.0 { #inside } }),
                )
            }
        };
        self.bound.extend(step.binds());
        emitted
    }

    fn scan(
        &mut self,
        driver: &Driver,
        (known, binds): (&[usize], &[usize]),
        shared: bool,
        certainties: &mut Vec<Ident>,
    ) -> Box<dyn FnOnce(TokenStream) -> TokenStream> {
        let arguments = &driver.reference.arguments;
        let members = self.members(known.iter().map(|&dimension| &arguments[dimension]));
        certainties.extend(members.certainties.iter().cloned());
        // An entry found at `t - 1` gives `t` by the opposite shift.
        let (mut found, mut unshifted) = (Vec::new(), Vec::new());
        for argument in binds.iter().map(|&dimension| &arguments[dimension]) {
            let Some(index) = argument.index() else {
                continue;
            };
            let member = local(index);
            if let Argument::Shifted {
                offset,
                circular,
                within,
                ..
            } = argument
            {
                let back = number(-plan::literal(offset).unwrap_or_default());
                unshifted.push((
                    member.clone(),
                    self.shift(*within, quote!(#member), back, *circular),
                ));
            }
            found.push(member);
        }
        let (slot, key, item) = (self.slot(&driver.expr), members.array(), self.fresh("v"));
        let (b, f, order) = (known.len(), binds.len(), known.iter().chain(binds));
        let (head, opening) = if matches!(driver.kind, DriverKind::Set | DriverKind::Variable) {
            let scan = self.handle(quote!(scope.scan::<#b, #f>(#slot, &[#(#order),*])));
            let value = if driver.kind == DriverKind::Set {
                number(1.0)
            } else {
                quote!(#scan.column(#item))
            };
            self.known.push((driver.expr.clone(), value));
            let matches = share(quote!(#scan.matches(#key)), shared);
            (
                quote!(#item in #matches),
                quote!(let [#(#found),*] = #scan.members(#item);),
            )
        } else {
            let scan = self.handle(quote!(scope.table_scan::<#b, #f>(#slot, &[#(#order),*])));
            self.known.push((driver.expr.clone(), quote!(#item)));
            let certainty = (driver.kind == DriverKind::Condition).then(|| self.fresh("c"));
            certainties.extend(certainty.clone());
            let certainty = certainty.into_iter();
            (
                quote!(([#(#found),*], #item) in #scan.matches(#key)),
                quote!(#(let #certainty = math::truth(#item);)*),
            )
        };
        Box::new(move |inside| {
            let inside = unshifted.into_iter().fold(
                inside,
                |inside, (member, option)| quote!(if let Some(#member) = #option { #inside }),
            );
            members.wrap(quote!(for #head { #opening #inside }), TokenStream::new())
        })
    }

    /// Where the scope keeps what a reference reads. Each further layer follows all the symbols.
    pub fn slot(&self, expr: &Expr) -> usize {
        let layer = match expr {
            Expr::Marginal(_) => 1,
            Expr::Setting(Attribute::Lower, _) => 2,
            Expr::Setting(Attribute::Upper, _) => 3,
            Expr::Setting(Attribute::Start, _) => 4,
            _ => 0,
        };
        layer * self.model.symbols.len()
            + expr.reference().map_or(0, |reference| reference.symbol.0)
    }

    /// A test that each list has a table which turns out to be sparse, in a large symbol.
    pub fn is_worth_sparsity(&self, tables: &[Vec<Expr>]) -> TokenStream {
        let slots = tables
            .iter()
            .map(|tables| Vec::from_iter(tables.iter().map(|table| self.slot(table))));
        let slots = Vec::from_iter(slots);
        quote!(out.is_large() #(&& scope.any_sparse(&[#(#slots),*]))*)
    }

    /// Loops that end the function if `out` says that they would be too long.
    pub fn admitted(&mut self, nest: &Nest, leaf: Leaf<'_, 'a>) -> TokenStream {
        let (crossed, filtered) = (nest.crossed_sets(self.model), !nest.is_unconditional());
        let admission = (!crossed.is_empty())
            .then(|| quote!(if !out.admits(scope, &[#(#crossed),*], #filtered) { return; }));
        let loops = self.nest(nest, leaf);
        quote!(#admission #loops)
    }
}

fn share(range: TokenStream, shared: bool) -> TokenStream {
    if shared {
        quote!(out.share(#range))
    } else {
        range
    }
}
