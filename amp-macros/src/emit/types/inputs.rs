//! `Sets`, `Data` and `Computed`.

use proc_macro2::TokenStream;
use quote::quote;

use super::doubts::{self, has_open_shape, unknown};
use super::{Home, Types, computed_name, doc, field_aside, home};
use crate::model::{Definition, Members, SubsetOrigin};

impl Types<'_> {
    pub(super) fn computed(&self) -> TokenStream {
        let (amp, name) = (self.amp, computed_name(self.model));
        let typed = self
            .symbols(|_| true)
            .filter(|(_, symbol)| symbol.is_computed())
            .map(|(id, symbol)| {
                let dimensions = self.dimensions(id);
                let field_type = match symbol.definition {
                    Definition::Subset { .. } | Definition::ComputedSet => {
                        quote!(#amp::Subset<#dimensions>)
                    }
                    _ => self.table(id),
                };
                (id, field_type, quote!(scope.field(#id)))
            });
        let (declarations, values) = self.fields(Some(Home::Computed), typed);
        quote! {
            /// The parameters and sets that the model works out, as its last step left them.
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            pub struct #name { #declarations }

            #[allow(unused_variables)]
            impl #amp::__private::Computes for Data {
                type Computed = #name;

                fn computed(scope: &#amp::__private::Scope) -> #name { #name { #values } }
            }

            impl Solution {
                /// The parameters and sets that the model worked out for this solve.
                pub fn computed(&self) -> &#name { &self.__computed }
            }
        }
    }

    pub(super) fn data(&self) -> TokenStream {
        let amp = self.amp;
        let given = |wanted: fn(&Definition) -> bool| -> (Vec<_>, Vec<_>) {
            self.symbols(wanted)
                .map(|(_, symbol)| (field_aside(symbol), doc(symbol)))
                .unzip()
        };
        let (sizes, size_docs) = given(|kind| matches!(kind, Definition::Size));
        let (open, open_docs) = given(|kind| {
            matches!(
                kind,
                Definition::RootSet {
                    members: Members::Open,
                    ..
                } | Definition::Subset {
                    origin: SubsetOrigin::Part { is_open: true, .. },
                    ..
                }
            )
        });
        let inputs = Vec::from_iter(
            self.symbols(|_| true)
                .filter(|(_, symbol)| home(symbol) == Some(Home::Data)),
        );
        let (ids, fields): (Vec<_>, Vec<_>) = inputs
            .iter()
            .map(|(id, symbol)| (*id, field_aside(symbol)))
            .unzip();
        let typed = inputs.iter().map(|&(id, symbol)| {
            let dimensions = self.dimensions(id);
            let field_type = match &symbol.definition {
                Definition::Size => quote!(#amp::data::Size),
                Definition::RootSet { member_type, .. } => quote!(#amp::Set<#member_type>),
                Definition::Subset { .. } => quote!(#amp::Subset<#dimensions>),
                _ => self.table(id),
            };
            (id, field_type, quote!(inputs.take(#id)))
        });
        let (declarations, values) = self.fields(Some(Home::Data), typed);
        let mut roots = self.symbols(|kind| matches!(kind, Definition::RootSet { .. }));
        let sets = if doubts::has_lost(self.model)
            || roots.any(|(id, _)| has_open_shape(self.model, id))
        {
            let unknown = unknown();
            quote!(#[doc(hidden)] pub type Sets = #unknown;)
        } else {
            quote! {
                /// The model's sizes, and the members of its open sets. Those are built by `collect()` from strings or integers.
                #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::default::Default)]
                pub struct Sets { #(#size_docs pub #sizes: ::core::primitive::usize,)* #(#open_docs pub #open: #amp::Members),* }
            }
        };
        let default = (open.is_empty() && sizes.is_empty() || self.model.doubts.is_some()).then(|| quote! {
            impl ::core::default::Default for Data {
                /// The data that are written in the model.
                fn default() -> Self { #amp::Model::from_inputs(&mut #amp::__private::Inputs::fixed(&__program::SCHEMA)) }
            }
        });
        let ((_, solution), serde) = (self.solution_fields(), quote!(#amp::__private::serde));
        quote! {
            #sets

            /// The model's sets and input parameters.
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            pub struct Data { #declarations }

            /// The model with its data, generated and not yet solved.
            pub type Instance = #amp::Instance<Data>;

            #default

            impl Data {
                /// The data that are written in the model, with these sizes and open sets.
                pub fn new(sets: Sets) -> #amp::Result<Self> {
                    let mut inputs = #amp::__private::Inputs::sized(&__program::SCHEMA, &[#(sets.#sizes),*], ::std::vec![#(sets.#open),*])?;
                    ::core::result::Result::Ok(#amp::Model::from_inputs(&mut inputs))
                }

                /// Reads the tables in a CSV file or a folder of them, an `.xlsx` workbook or a `.json` file.
                /// A symbol that is not there keeps the data that are written in the model.
                /// `amp_core::files::Loader` also takes records, and says what it read.
                pub fn read(path: impl ::core::convert::AsRef<::std::path::Path>) -> #amp::Result<Self> { #amp::__private::read(::core::convert::AsRef::as_ref(&path)) }

                /// Writes the data in a form that `read` takes. Entries still to be given are left blank.
                pub fn write(&self, path: impl ::core::convert::AsRef<::std::path::Path>) -> #amp::Result<()> { #amp::__private::write(self, ::core::convert::AsRef::as_ref(&path)) }

                /// The model's algebra as a LaTeX `align*` environment.
                pub fn latex() -> ::std::string::String { #amp::__private::latex::<Self>() }

                /// Checks the data and generates the matrices.
                pub fn build(&self) -> #amp::Result<Instance> { #amp::Model::build(self) }

                /// Builds and solves the model with the default options.
                pub fn solve(&self) -> #amp::Result<Solution> { self.build()?.solve() }

                /// Builds and solves the model.
                pub fn solve_with(&self, options: &#amp::Options) -> #amp::Result<Solution> { self.build()?.solve_with(options) }
            }

            impl #serde::Serialize for Data {
                fn serialize<__S: #serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> { #amp::__private::serialize(self, serializer) }
            }

            impl<'de> #serde::Deserialize<'de> for Data {
                fn deserialize<__D: #serde::Deserializer<'de>>(deserializer: __D) -> ::core::result::Result<Self, __D::Error> { #amp::__private::deserialize(deserializer) }
            }

            impl #serde::Serialize for Solution {
                fn serialize<__S: #serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> { #serde::Serialize::serialize(&self.__untyped, serializer) }
            }

            #[allow(unused_variables)]
            impl #amp::Model for Data {
                type Solution = Solution;

                fn program() -> &'static #amp::__private::Program { &__program::PROGRAM }

                fn to_inputs(&self) -> #amp::__private::Inputs { #amp::__private::Inputs::gather(&__program::SCHEMA, &[#((#ids, &self.#fields)),*]) }

                fn from_inputs(inputs: &mut #amp::__private::Inputs) -> Self { Self { #values } }

                fn solution(results: #amp::__private::Results) -> Solution { Solution { #solution __computed: <Self as #amp::__private::Computes>::computed(results.scope()), __untyped: results.into_solution() } }
            }
        }
    }
}
