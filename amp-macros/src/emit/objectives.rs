//! The enum that names a model's objectives.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::{Definition, Model, SymbolId};

/// Nothing for a model with fewer than two.
pub(super) fn emit(model: &Model) -> Option<TokenStream> {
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
        super::doubts::unless_lost(model, quote!(Objective), false, definition)
    })
}

/// As `check` names it, which has refused two objectives with one variant.
fn variant(name: &str) -> Ident {
    match crate::check::camel_case(name) {
        empty if empty.is_empty() => quote::format_ident!("Unnamed"),
        name => quote::format_ident!("{name}"),
    }
}
