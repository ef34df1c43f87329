//! The enum that names a model's objectives.

use proc_macro2::TokenStream;

use crate::model::Model;

pub(super) fn emit(_model: &Model) -> Option<TokenStream> {
    None
}
