//! `Solution` and `Ranging`.

use proc_macro2::TokenStream;
use quote::quote;

use super::doubts::{has_gaps, unknown};
use super::{Home, Types, computed_name};
use crate::model::Definition;

impl Types<'_> {
    pub(super) fn solution_fields(&self) -> (TokenStream, TokenStream) {
        let (amp, mut reports) = (self.amp, 0usize..);
        self.fields(
            Some(Home::Solution),
            self.symbols(|_| true).filter_map(|(id, symbol)| {
                let table = self.table(id);
                let (field_type, value) = match symbol.definition {
                    Definition::Variable(_) => (
                        quote!(#amp::solution::Variable<#table>),
                        quote!(results.variable(#id)),
                    ),
                    Definition::Equation(_) => (
                        quote!(#amp::solution::Equation<#table>),
                        quote!(results.equation(#id)),
                    ),
                    Definition::Report(_) => {
                        let earlier = reports.next();
                        (table, quote!(results.report(#earlier)))
                    }
                    Definition::Named(_) => {
                        let earlier = reports.next();
                        (
                            quote!(#amp::solution::Expression<#table>),
                            quote!(results.expression(#earlier)),
                        )
                    }
                    _ => return None,
                };
                Some((id, field_type, value))
            }),
        )
    }

    pub(super) fn solution(&self) -> TokenStream {
        let (amp, (fields, _)) = (self.amp, self.solution_fields());
        let doc = "A solution: a field for each variable, equation, named expression and report. `objective()`, `status()` and the rest are those of the untyped solution that it dereferences to.";
        let computed = computed_name(self.model);
        self.wrapper(
            quote!(Solution),
            doc,
            quote!(#fields __computed: #computed,),
            quote!(#amp::Solution),
        )
    }

    pub(super) fn ranging(&self) -> TokenStream {
        let amp = self.amp;
        let ranged =
            self.symbols(|kind| matches!(kind, Definition::Variable(_) | Definition::Equation(_)));
        let (fields, values) = self.fields(
            None,
            ranged.map(|(id, _)| {
                let table = self.table(id);
                let value = quote!(#amp::__private::interval(self, &ranging, #id));
                (id, quote!(#amp::solution::Interval<#table>), value)
            }),
        );
        let doc = "For each variable and equation, the range of its objective coefficient or right-hand side over which the basis stays optimal.";
        let ranging = self.wrapper(
            quote!(Ranging),
            doc,
            fields,
            quote!(#amp::analysis::Ranging),
        );
        quote! {
            #ranging

            impl Solution {
                /// The ranges of the objective coefficients and right-hand sides.
                pub fn ranging(&self) -> #amp::Result<Ranging> {
                    let ranging = self.__untyped.ranging()?;
                    ::core::result::Result::Ok(Ranging { #values __untyped: ranging })
                }
            }
        }
    }

    /// A struct of typed fields around an untyped value, which it dereferences to and prints as.
    fn wrapper(
        &self,
        name: TokenStream,
        doc: &str,
        fields: TokenStream,
        untyped: TokenStream,
    ) -> TokenStream {
        let target = if has_gaps(self.model) {
            unknown()
        } else {
            untyped.clone()
        };
        quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone)]
            pub struct #name { #fields __untyped: #untyped }

            impl ::core::ops::Deref for #name {
                type Target = #target;

                fn deref(&self) -> &Self::Target { &self.__untyped }
            }

            impl ::core::fmt::Display for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(&self.__untyped, f) }
            }

            impl ::core::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(&self.__untyped, f) }
            }
        }
    }
}
