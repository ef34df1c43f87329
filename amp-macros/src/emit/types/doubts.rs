//! A broken model's stand-ins. rustc says nothing more about a type that it could not resolve, and
//! in a module with an error it does not report that either.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::{CheckedModel, SymbolId};

/// The type of whatever is in doubt.
pub(super) fn unknown() -> TokenStream {
    quote!(__Unknown)
}

pub(super) fn emit(model: &CheckedModel) -> Option<TokenStream> {
    let open_data = model.doubts.as_ref()?.has_gaps.then(|| {
        quote! {
            impl ::core::ops::Deref for Data {
                type Target = __Unknown;

                fn deref(&self) -> &__Unknown { loop {} }
            }
        }
    });
    Some(quote!(
        #[doc(hidden)]
        pub type __Unknown = self::UnknownUntilTheModelIsMended;
        #open_data
    ))
}

/// Whether a symbol's dimensions, or a set's members, may change when the model is mended.
pub(super) fn has_open_shape(model: &CheckedModel, id: SymbolId) -> bool {
    (model.doubts.iter()).any(|doubts| doubts.shapes.contains(&id))
}

/// The names that may turn out to be any kind of symbol.
pub(super) fn names(model: &CheckedModel) -> &[Ident] {
    model.doubts.as_ref().map_or(&[], |doubts| &doubts.names)
}

/// Whether a struct may turn out to have any field or method.
pub(super) fn has_gaps(model: &CheckedModel) -> bool {
    model.doubts.as_ref().is_some_and(|doubts| doubts.has_gaps)
}

/// Whether a declaration may be missing.
pub(super) fn has_lost(model: &CheckedModel) -> bool {
    has_gaps(model) || !names(model).is_empty()
}

/// The labels that a listed set may be meant to have.
pub(super) fn members(model: &CheckedModel, set: SymbolId) -> TokenStream {
    let members = model.doubts.iter().flat_map(|doubts| &doubts.members);
    spare_variants(
        members
            .filter(|(owner, _)| *owner == set)
            .map(|(_, variant)| variant),
    )
}

/// The objectives or sub-models that may have been lost.
pub(super) fn choices(model: &CheckedModel) -> TokenStream {
    spare_variants(model.doubts.iter().flat_map(|doubts| &doubts.choices))
}

/// The likely ones among them. They become variants, as a constant cannot be imported.
pub(super) fn objectives(model: &CheckedModel) -> BTreeSet<&Ident> {
    model
        .doubts
        .iter()
        .flat_map(|doubts| &doubts.objectives)
        .collect()
}

/// Constants, since a real variant of the same name goes first, and a `match` need not list them.
fn spare_variants<'a>(names: impl Iterator<Item = &'a Ident>) -> TokenStream {
    quote!(#(#[doc(hidden)] #[allow(non_upper_case_globals)] pub const #names: __Unknown = loop {};)*)
}
