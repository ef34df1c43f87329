//! The enums that name a model's objectives and sub-models.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Types, doc, doubts};
use crate::model::{Definition, Model, SymbolId};

/// Nothing for a model with fewer than two.
pub(super) fn objectives(model: &Model) -> Option<TokenStream> {
    let symbols = model.symbols.iter().enumerate();
    let (mut variants, mut ids, mut docs) = (Vec::<Ident>::new(), Vec::new(), Vec::new());
    for (id, symbol) in
        symbols.filter(|(_, symbol)| matches!(symbol.definition, Definition::Objective { .. }))
    {
        variants.push(variant(&symbol.name));
        ids.push(SymbolId(id));
        docs.push(format!("{}\n\n`{}`", symbol.doc, symbol.algebra));
    }
    let amp = &model.runtime;
    (variants.len() > 1).then(|| {
        let definition = quote! {
            /// The model's objectives.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum Objective { #(#[doc = #docs] #variants),* }

            impl #amp::objectives::Objective for Objective {
                type Model = Data;

                fn symbol(self) -> ::core::primitive::usize {
                    match self { #(Objective::#variants => #ids),* }
                }
            }
        };
        doubts::unless_lost(model, quote!(Objective), false, definition)
    })
}

/// As `check` names it, which has refused two objectives with one variant.
fn variant(name: &str) -> Ident {
    match crate::check::camel_case(name) {
        empty if empty.is_empty() => quote::format_ident!("Unnamed"),
        name => quote::format_ident!("{name}"),
    }
}

impl Types<'_> {
    pub(super) fn submodels(&self) -> Option<TokenStream> {
        let amp = self.amp;
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (id, symbol) in self.symbols(|_| true) {
            let Definition::Submodel { variant, .. } = &symbol.definition else {
                continue;
            };
            let doc = doc(symbol);
            variants.push(quote!(#doc #variant));
            arms.push(quote!(Submodel::#variant => #id));
        }
        let definition = quote! {
            /// The model's named choices of equations and objective.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum Submodel { #(#variants),* }
        };
        let definition = doubts::unless_lost(self.model, quote!(Submodel), false, definition);
        let takes_name = |kind: &Definition| matches!(kind, Definition::RootSet { member_type, .. } if member_type == "Submodel");
        let may_exist =
            !doubts::names(self.model).is_empty() && self.symbols(takes_name).next().is_none();
        (!variants.is_empty() || may_exist).then(|| quote! {
            #definition

            impl Data {
                /// Generates the matrices of a sub-model. It has all the variables, and the equations that it leaves out have no rows.
                pub fn build_submodel(&self, submodel: Submodel) -> #amp::Result<Instance> {
                    #amp::__private::build(self, ::core::option::Option::Some(match submodel { #(#arms),* }))
                }

                /// Builds and solves a sub-model.
                pub fn solve_submodel(&self, submodel: Submodel) -> #amp::Result<Solution> { self.build_submodel(submodel)?.solve() }
            }
        })
    }
}
