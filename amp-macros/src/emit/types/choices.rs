//! The enums that name a model's objectives and sub-models.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Types, doc, doubts};
use crate::model::Definition;

impl Types<'_> {
    /// An enum with a variant for each symbol that has one, if there are `least` of them, and an
    /// expression that gives the symbol of `choice`.
    fn choice(
        &self,
        name: &TokenStream,
        summary: &str,
        least: usize,
        mut lost: BTreeSet<&Ident>,
        variant_of: fn(&Definition) -> Option<&Ident>,
    ) -> Option<(TokenStream, TokenStream)> {
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (id, symbol) in self.symbols(|_| true) {
            if let Some(variant) = variant_of(&symbol.definition) {
                let doc = doc(symbol);
                lost.remove(variant);
                variants.push(quote!(#doc #variant));
                arms.push(quote!(#name::#variant => #id));
            }
        }
        let is_needed = variants.len() >= least;
        for variant in lost {
            variants.push(quote!(#[doc(hidden)] #variant));
            arms.push(quote!(#name::#variant => loop {}));
        }
        let takes_name = |kind: &Definition| matches!(kind, Definition::RootSet { member_type, .. } if *member_type == name.to_string());
        let may_exist = doubts::has_lost(self.model) && self.symbols(takes_name).next().is_none();
        let spare = doubts::choices(self.model);
        let definition = quote! {
            #[doc = #summary]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum #name { #(#variants),* }

            impl #name { #spare }
        };
        (is_needed || may_exist).then(|| (definition, quote!(match choice { #(#arms),* })))
    }

    pub(super) fn objectives(&self) -> Option<TokenStream> {
        let (amp, summary) = (self.amp, "The model's objectives.");
        let (definition, symbol) = self.choice(
            &quote!(Objective),
            summary,
            2,
            doubts::objectives(self.model),
            |kind| match kind {
                Definition::Objective { variant, .. } => Some(variant),
                _ => None,
            },
        )?;
        Some(quote! {
            #definition

            impl #amp::objectives::Objective for Objective {
                type Model = Data;

                fn symbol(self) -> ::core::primitive::usize { let choice = self; #symbol }
            }
        })
    }

    pub(super) fn submodels(&self) -> Option<TokenStream> {
        let (amp, summary) = (
            self.amp,
            "The model's named choices of equations and objective.",
        );
        let (definition, symbol) = self.choice(
            &quote!(Submodel),
            summary,
            1,
            BTreeSet::new(),
            |kind| match kind {
                Definition::Submodel { variant, .. } => Some(variant),
                _ => None,
            },
        )?;
        Some(quote! {
            #definition

            impl Data {
                /// Generates the matrices of a sub-model. It has all the variables, and the equations that it leaves out have no rows.
                pub fn build_submodel(&self, choice: Submodel) -> #amp::Result<Instance> {
                    #amp::__private::build(self, ::core::option::Option::Some(#symbol))
                }

                /// Builds and solves a sub-model.
                pub fn solve_submodel(&self, choice: Submodel) -> #amp::Result<Solution> { self.build_submodel(choice)?.solve() }

                /// Builds and solves a sub-model with these options.
                pub fn solve_submodel_with(&self, choice: Submodel, options: &#amp::Options) -> #amp::Result<Solution> {
                    self.build_submodel(choice)?.solve_with(options)
                }
            }
        })
    }
}
