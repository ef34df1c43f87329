//! The `model!` macro of amp. Depend on `amp-core`, which re-exports it.
//!
//! The stages are `parse`, `check`, `plan` and `emit`; `model` is what the last two are given.

mod check;
mod diagnostics;
mod emit;
mod model;
mod parse;
mod plan;
mod source;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

/// Declares a model, and generates a module with its types: `Data`, `Solution`, and one for each set.
///
/// Every index is checked against its set at compile time. The statements and expressions are in
/// the language reference, and the documentation of `amp_core` begins with an example.
#[proc_macro]
pub fn model(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).into()
}

fn expand(input: TokenStream) -> TokenStream {
    let (source, mut diagnostics) = (
        source::Source::new(input),
        diagnostics::Diagnostics::default(),
    );
    let file = parse::parse(&source, &mut diagnostics);
    let model = check::check(&file, &source, &mut diagnostics);
    emit::emit(&model, diagnostics.into_tokens(&source))
}
