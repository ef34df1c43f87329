//! `Sets` and `Data`.

use proc_macro2::TokenStream;
use quote::quote;

use super::doubts::{self, has_open_shape, unknown};
use super::{Types, doc};
use crate::model::{Definition, Members};

impl Types<'_> {
    pub(super) fn data(&self) -> TokenStream {
        let amp = self.amp;
        let (open, open_docs): (Vec<_>, Vec<_>) = self
            .symbols(|definition| {
                matches!(
                    definition,
                    Definition::RootSet {
                        members: Members::Open,
                        ..
                    }
                )
            })
            .map(|(_, symbol)| (&symbol.field, doc(symbol)))
            .unzip();
        let inputs: Vec<_> = self
            .symbols(|definition| {
                matches!(
                    definition,
                    Definition::RootSet { .. } | Definition::Subset { .. } | Definition::Input(_)
                )
            })
            .collect();
        let (ids, fields): (Vec<_>, Vec<_>) = inputs
            .iter()
            .map(|(id, symbol)| (*id, &symbol.field))
            .unzip();
        let typed = inputs.iter().map(|&(id, symbol)| {
            let dimensions = self.dimensions(id);
            let field_type = match &symbol.definition {
                Definition::RootSet { member_type, .. } => quote!(#amp::Set<#member_type>),
                Definition::Subset { .. } => quote!(#amp::Subset<#dimensions>),
                _ => self.table(id),
            };
            (id, field_type, quote!(inputs.take(#id)))
        });
        let (declarations, values) = self.fields(typed);
        let mut roots = self.symbols(|kind| matches!(kind, Definition::RootSet { .. }));
        let sets = if doubts::has_lost(self.model)
            || roots.any(|(id, _)| has_open_shape(self.model, id))
        {
            let unknown = unknown();
            quote!(#[doc(hidden)] pub type Sets = #unknown;)
        } else {
            quote! {
                /// The members of the model's open sets. Each is built by `collect()` from strings or integers.
                #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::default::Default)]
                pub struct Sets { #(#open_docs pub #open: #amp::Members),* }
            }
        };
        let default = (open.is_empty() || self.model.doubts.is_some()).then(|| quote! {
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
                /// The data that are written in the model, over these open sets.
                pub fn new(sets: Sets) -> #amp::Result<Self> {
                    let mut inputs = #amp::__private::Inputs::new(&__program::SCHEMA, ::std::vec![#(sets.#open),*])?;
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

                fn solution(results: #amp::__private::Results) -> Solution { Solution { #solution __untyped: results.into_solution() } }
            }
        }
    }
}
