//! The `model!` macro of amp. Depend on `amp-core`, which re-exports it.

mod emit;
mod model;
mod plan;

use proc_macro::TokenStream;

/// Declares a model.
#[proc_macro]
pub fn model(_input: TokenStream) -> TokenStream {
    TokenStream::new()
}
