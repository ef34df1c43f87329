//! Terms that are not linear.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use crate::model::Expr;

impl Body<'_> {
    /// Statements that add `coefficient * expr` to `sink`.
    pub fn nonlinear(
        &mut self,
        _sink: &TokenStream,
        _coefficient: TokenStream,
        _expr: &Expr,
    ) -> TokenStream {
        quote!(::core::compile_error!("this term is not linear");)
    }
}
