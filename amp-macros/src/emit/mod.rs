//! From a checked model to Rust.

use proc_macro2::TokenStream;

use crate::model::Model;

pub(crate) fn emit(_model: &Model) -> TokenStream {
    TokenStream::new()
}
