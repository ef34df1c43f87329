//! Logic and grids, recorded for the runtime to turn into rows.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use crate::model::{Assignment, Constraint, Variable};

impl Body<'_> {
    /// Statements that write one row of a logical equation to `out`, a `Terms`, with the head's indices bound.
    pub fn logic(&mut self, _constraint: &Constraint) -> TokenStream {
        quote!(::core::compile_error!("logic is not supported");)
    }

    /// Statements that record in `out`, an `Extras`, which values this symbol's columns may take.
    pub fn discrete(&mut self, _variable: &Variable) -> TokenStream {
        quote!(::core::compile_error!("discrete values are not supported");)
    }

    /// Statements that record the points of a grid statement in `out`, an `Extras`.
    pub fn grid(&mut self, _assignment: &Assignment) -> TokenStream {
        quote!(::core::compile_error!("grids are not supported");)
    }
}
