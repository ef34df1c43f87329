//! A broken model's stand-ins. rustc says nothing more about a type that it could not resolve, and
//! in a module with an error it does not report that either.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::{Model, SymbolId};

/// The type of whatever is in doubt.
pub(super) fn unknown() -> TokenStream {
    quote!(__Unknown)
}

pub(super) fn emit(model: &Model) -> Option<TokenStream> {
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
pub(super) fn has_open_shape(model: &Model, id: SymbolId) -> bool {
    (model.doubts.iter()).any(|doubts| doubts.shapes.contains(&id))
}

/// The names that may turn out to be any kind of symbol.
pub(super) fn names(model: &Model) -> &[Ident] {
    model.doubts.as_ref().map_or(&[], |doubts| &doubts.names)
}

/// Whether a struct may turn out to have any field or method.
pub(super) fn has_gaps(model: &Model) -> bool {
    model.doubts.as_ref().is_some_and(|doubts| doubts.has_gaps)
}

/// A type's definition, unless it `is_open` or a lost declaration may add to it.
pub(super) fn unless_lost(
    model: &Model,
    name: TokenStream,
    is_open: bool,
    definition: TokenStream,
) -> TokenStream {
    if is_open || has_gaps(model) || !names(model).is_empty() {
        quote!(#[doc(hidden)] pub type #name = __Unknown;)
    } else {
        definition
    }
}

/// The labels that were used with a listed set and are not in it.
pub(super) fn members(model: &Model, set: SymbolId) -> TokenStream {
    let members = model.doubts.iter().flat_map(|doubts| &doubts.members);
    (members.filter(|(owner, _)| *owner == set))
        .map(|(_, variant)| {
            quote!(#[doc(hidden)] #[allow(non_upper_case_globals)] pub const #variant: __Unknown = loop {};)
        })
        .collect()
}
