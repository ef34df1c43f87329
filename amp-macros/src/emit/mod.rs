//! From a checked model to Rust: the types that users see, and the loops that the runtime calls.

mod body;
mod data;
mod editor;
mod latex;
mod linear;
mod logic;
mod loops;
mod nonlinear;
mod program;
mod schema;
mod steps;
mod types;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::model::{CheckedModel, SymbolId};

pub(crate) fn emit(model: &CheckedModel, diagnostics: TokenStream) -> TokenStream {
    let CheckedModel {
        name,
        visibility,
        runtime,
        ..
    } = model;
    let doc = if model.doc.is_empty() {
        format!("The model `{name}`.")
    } else {
        model.doc.clone()
    };
    let doc = format!("{doc}\n\n````text\n{}````", model.listing);
    let (types, schema, program) = (
        types::emit(model),
        schema::emit(model),
        program::emit(model),
    );
    let editor = editor::emit(model);
    quote! {
        #editor

        #[doc = #doc]
        #[allow(dead_code, unreachable_code, non_snake_case, non_camel_case_types, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #name {
            #diagnostics
            #types

            // No name of the user's is in scope here, so the loops can use short ones.
            #[allow(unused, non_upper_case_globals)]
            mod __program {
                use #runtime::__private::*;
                #schema
                #program
            }
        }
    }
}

/// Generated code names a symbol by its position.
impl ToTokens for SymbolId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::usize_unsuffixed(self.0).to_tokens(tokens);
    }
}

fn number(value: f64) -> TokenStream {
    match value {
        f64::INFINITY => quote!(f64::INFINITY),
        f64::NEG_INFINITY => quote!(f64::NEG_INFINITY),
        _ if value.is_nan() => quote!(f64::NAN),
        _ if value.is_sign_negative() => {
            let magnitude = Literal::f64_suffixed(-value);
            quote!((-#magnitude))
        }
        _ => Literal::f64_suffixed(value).into_token_stream(),
    }
}
