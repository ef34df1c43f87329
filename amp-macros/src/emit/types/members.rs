//! The type of each root set's members.

use proc_macro2::TokenStream;
use quote::quote;

use super::doubts::{self, has_open_shape, unknown};
use super::{Types, doc};
use crate::model::{Definition, Members, Symbol, SymbolId};

impl Types<'_> {
    pub(super) fn member(&self, id: SymbolId, symbol: &Symbol) -> Option<TokenStream> {
        let Definition::RootSet {
            member_type: name,
            members,
        } = &symbol.definition
        else {
            return None;
        };
        let (amp, doc) = (self.amp, doc(symbol));
        let summary = symbol
            .doc
            .is_empty()
            .then(|| format!("A member of the set `{}`.", symbol.name))
            .into_iter();
        let doc = quote!(#(#[doc = #summary])* #doc);
        let (is_open, is_enum) = (
            has_open_shape(self.model, id),
            matches!(members, Members::Listed(members) if !members.is_empty()),
        );
        if is_open && !is_enum {
            let unknown = unknown();
            return Some(quote!(#doc pub type #name = #unknown;));
        }
        let is_numbered = match members {
            Members::Listed(members) => members
                .iter()
                .all(|(label, _)| label.parse::<i64>().is_ok()),
            Members::Range { .. } | Members::Sized(_) => true,
            _ => false,
        };
        let numbered =
            (is_numbered || is_open).then(|| quote!(impl #amp::__private::Numbered for #name {}));
        let display = matches!(members, Members::Listed(_) | Members::Range { .. }).then(|| quote! {
            /// Prints the label.
            impl ::core::fmt::Display for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { __program::SCHEMA.symbols[#id].write_label(self.index(), f) }
            }
        });
        let strays = doubts::members(self.model, id);
        let (definition, index, from_index) = match members {
            Members::Listed(members) if !members.is_empty() => {
                let (docs, variants): (Vec<_>, Vec<_>) = members
                    .iter()
                    .map(|(label, variant)| (format!("The member `` {label} ``."), variant))
                    .unzip();
                let count = variants.len();
                let from_index = quote!(static ALL: [#name; #count] = [#(#name::#variants),*]; ALL[index as usize]);
                (
                    quote!(enum #name { #(#[doc = #docs] #variants),* }),
                    quote!(self as usize),
                    from_index,
                )
            }
            _ => (
                quote!(struct #name { index: u32 }),
                quote!(self.index as usize),
                quote!(Self { index }),
            ),
        };
        Some(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
            pub #definition

            impl #name {
                /// The member's position in its set, from 0.
                #[inline]
                pub const fn index(self) -> usize { #index }
                #strays
            }

            impl #amp::data::Member for #name {
                #[inline]
                fn index(self) -> usize { #index }
                #[inline]
                fn from_index(index: u32) -> Self { #from_index }
            }

            #numbered
            #display
        })
    }
}
