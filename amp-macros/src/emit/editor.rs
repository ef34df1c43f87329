//! What lets rust-analyzer work inside a model. It follows only tokens that reach the output, so each
//! use of a name becomes an access to the one field that is spanned at its declaration.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::types::{Home, doc, field_aside, home};
use crate::model::{CheckedModel, Definition};

/// To complete a word, the editor expands the model with and without a marker in it, and expects the
/// word at the same place in both. So this goes first in the output, and the word first in this.
pub(super) fn emit(model: &CheckedModel) -> TokenStream {
    let (mut module, mentions) = (model.name.clone(), &model.mentions);
    module.set_span(Span::call_site());
    let incomplete = mentions.incomplete.iter();
    let uses = mentions.uses.iter().map(|(name, symbol)| {
        let receiver = match symbol.and_then(|symbol| home(model.symbol(symbol))) {
            Some(Home::Data) => quote!(data),
            Some(Home::Computed) => quote!(computed),
            Some(Home::Solution) => quote!(solution),
            None => quote!(names),
        };
        quote!(let _ = &#receiver.#name;)
    });
    let named = (model.symbols.iter()).filter(|symbol| {
        !symbol.algebra.is_empty() && !matches!(symbol.definition, Definition::Loop)
    });
    let symbols = named.map(|symbol| {
        let (doc, field) = (
            doc(symbol),
            home(symbol).map_or_else(|| symbol.field.clone(), |_| field_aside(symbol)),
        );
        quote!(#doc #field: ())
    });
    let aliases = mentions.aliases.iter().map(|(name, text)| {
        let doc = format!("````text\n{text}\n````");
        quote!(#[doc = #doc] #name: ())
    });
    let (fields, computed) = (symbols.chain(aliases), super::types::computed_name(model));
    quote! {
        #[allow(unexpected_cfgs, unused, non_snake_case)]
        const _: () = {
            #[cfg(rust_analyzer)]
            const _: () = {
                fn complete(names: __Names) { #(let _ = &names.#incomplete;)* let _ = &names.__untyped; }

                fn uses(names: __Names, data: #module::Data, computed: #module::#computed, solution: #module::Solution) { #(#uses)* }

                struct __Names { #(#fields,)* #[doc(hidden)] __untyped: () }
            };
        };
    }
}
