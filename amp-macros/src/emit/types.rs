//! The types that users see. They hold no logic: each method calls the runtime.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::doubts::{self, has_open_shape, unknown};
use crate::model::{Definition, Members, Model, Symbol, SymbolId};

pub(super) fn emit(model: &Model) -> TokenStream {
    let types = Types {
        model,
        amp: &model.runtime,
    };
    let members = (types.symbols(|_| true)).map(|(id, symbol)| types.member(id, symbol));
    let (data, solution, ranging, submodels) = (
        types.data(),
        types.solution(),
        types.ranging(),
        types.submodels(),
    );
    quote!(#(#members)* #data #solution #ranging #submodels)
}

/// The model's algebra with its comments, for the module's page.
pub(super) fn listing(model: &Model) -> String {
    let statement = |symbol: &Symbol| {
        symbol
            .doc
            .lines()
            .map(|line| format!("// {line}\n"))
            .chain([format!("{}\n", symbol.algebra)])
            .collect::<String>()
    };
    format!(
        "````text\n{}````",
        model.symbols.iter().map(statement).collect::<String>()
    )
}

fn doc(symbol: &Symbol) -> TokenStream {
    let doc = format!("{}\n\n````text\n{}\n````", symbol.doc, symbol.algebra);
    quote!(#[doc = #doc])
}

struct Types<'a> {
    model: &'a Model,
    amp: &'a TokenStream,
}

impl Types<'_> {
    fn symbols(
        &self,
        wanted: impl Fn(&Definition) -> bool,
    ) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.model
            .symbols
            .iter()
            .enumerate()
            .filter(move |(_, symbol)| wanted(&symbol.definition))
            .map(|(id, symbol)| (SymbolId(id), symbol))
    }

    fn member_type(&self, set: SymbolId) -> Option<&Ident> {
        match &self.model.symbol(self.model.root(set)).definition {
            Definition::RootSet { member_type, .. } => Some(member_type),
            _ => None,
        }
    }

    fn dimensions(&self, id: SymbolId) -> TokenStream {
        if has_open_shape(self.model, id) {
            return unknown();
        }
        let symbol = self.model.symbol(id);
        match &Vec::from_iter(
            symbol
                .head
                .indices
                .iter()
                .filter_map(|&index| self.member_type(self.model.index(index).set)),
        )[..]
        {
            [member] => quote!(#member),
            members => quote!((#(#members),*)),
        }
    }

    fn table(&self, id: SymbolId) -> TokenStream {
        let (amp, dimensions) = (self.amp, self.dimensions(id));
        if !self.model.symbol(id).head.indices.is_empty() {
            quote!(#amp::Table<#dimensions>)
        } else if has_open_shape(self.model, id) {
            unknown()
        } else {
            quote!(f64)
        }
    }

    /// The declarations and values of a struct's fields, each given as its symbol, type and value.
    fn fields(
        &self,
        fields: impl Iterator<Item = (SymbolId, TokenStream, TokenStream)>,
    ) -> (TokenStream, TokenStream) {
        let (lost, unknown) = (doubts::names(self.model), unknown());
        let mut declarations = quote!(#(#[doc(hidden)] pub #lost: #unknown,)*);
        let mut values = quote!(#(#lost: loop {},)*);
        for (id, field_type, value) in fields {
            let symbol = self.model.symbol(id);
            let (doc, field) = (doc(symbol), &symbol.field);
            if !lost.contains(field) {
                declarations.extend(quote!(#doc pub #field: #field_type,));
                values.extend(quote!(#field: #value,));
            }
        }
        (declarations, values)
    }

    fn member(&self, id: SymbolId, symbol: &Symbol) -> Option<TokenStream> {
        let Definition::RootSet {
            member_type: name,
            members,
        } = &symbol.definition
        else {
            return None;
        };
        let (amp, doc) = (self.amp, doc(symbol));
        if has_open_shape(self.model, id) {
            let unknown = unknown();
            return Some(quote!(#doc pub type #name = #unknown;));
        }
        let strays = doubts::members(self.model, id);
        let (definition, index, from_index) = match members {
            Members::Listed(members) if !members.is_empty() => {
                let (docs, variants): (Vec<_>, Vec<_>) = members
                    .iter()
                    .map(|(label, variant)| (format!("The member `` {label} ``."), variant))
                    .unzip();
                let count = variants.len();
                let from_index = quote!(static ALL: [#name; #count] = [#(#name::#variants),*]; ALL[index as usize]);
                (
                    quote!(enum #name { #(#[doc = #docs] #variants),* }),
                    quote!(self as usize),
                    from_index,
                )
            }
            _ => (
                quote!(struct #name { index: u32 }),
                quote!(self.index as usize),
                quote!(Self { index }),
            ),
        };
        Some(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
            pub #definition

            impl #name {
                /// The member's position in its set, from 0.
                #[inline]
                pub const fn index(self) -> usize { #index }
                #strays
            }

            impl #amp::data::Member for #name {
                #[inline]
                fn index(self) -> usize { #index }
                #[inline]
                fn from_index(index: u32) -> Self { #from_index }
            }
        })
    }

    fn data(&self) -> TokenStream {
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
                    Definition::RootSet { .. } | Definition::Subset(_) | Definition::Input(_)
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
                Definition::Subset(_) => quote!(#amp::Subset<#dimensions>),
                _ => self.table(id),
            };
            (id, field_type, quote!(inputs.take(#id)))
        });
        // What has a mistake in its formula may be meant as an input.
        let computed = self
            .symbols(|kind| matches!(kind, Definition::Computed { .. } | Definition::ComputedSet))
            .filter(|&(id, _)| has_open_shape(self.model, id))
            .map(|(id, _)| (id, unknown(), quote!(loop {})));
        let (declarations, values) = self.fields(typed.chain(computed));
        let sets = doubts::unless_lost(
            self.model,
            quote!(Sets),
            (self.symbols(|kind| matches!(kind, Definition::RootSet { .. })))
                .any(|(id, _)| has_open_shape(self.model, id)),
            quote! {
                /// The members of the model's open sets. Each is built by `collect()` from strings or integers.
                #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::default::Default)]
                pub struct Sets { #(#open_docs pub #open: #amp::Members),* }
            },
        );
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

                /// Reads a folder of CSV files named after the symbols, an `.xlsx` workbook or a `.json` file.
                /// A symbol that is not there keeps the data that are written in the model.
                pub fn read(path: impl ::core::convert::AsRef<::std::path::Path>) -> #amp::Result<Self> { #amp::__private::read(::core::convert::AsRef::as_ref(&path)) }

                /// Writes the data in a form that `read` takes. Entries still to be given are left blank.
                pub fn write(&self, path: impl ::core::convert::AsRef<::std::path::Path>) -> #amp::Result<()> { #amp::__private::write(self, ::core::convert::AsRef::as_ref(&path)) }

                /// The model's algebra as a LaTeX `align*` environment.
                pub fn latex() -> ::std::string::String { #amp::reports::latex::<Self>() }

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

    fn solution_fields(&self) -> (TokenStream, TokenStream) {
        let (amp, mut reports) = (self.amp, 0usize..);
        self.fields(self.symbols(|_| true).filter_map(|(id, symbol)| {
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
                _ => return None,
            };
            Some((id, field_type, value))
        }))
    }

    fn solution(&self) -> TokenStream {
        let (amp, (fields, _)) = (self.amp, self.solution_fields());
        let doc = "A solution: a field for each variable, equation and report. `objective()`, `status()` and the rest are those of the untyped solution that it dereferences to.";
        wrapper(quote!(Solution), doc, fields, quote!(#amp::Solution))
    }

    fn ranging(&self) -> TokenStream {
        let amp = self.amp;
        let ranged =
            self.symbols(|kind| matches!(kind, Definition::Variable(_) | Definition::Equation(_)));
        let (fields, values) = self.fields(ranged.map(|(id, _)| {
            let table = self.table(id);
            let value = quote!(#amp::__private::interval(self, &ranging, #id));
            (id, quote!(#amp::solution::Interval<#table>), value)
        }));
        let doc = "For each variable and equation, the range of its objective coefficient or right-hand side over which the basis stays optimal.";
        let ranging = wrapper(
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

    fn submodels(&self) -> Option<TokenStream> {
        let amp = self.amp;
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (id, symbol) in self.symbols(|_| true) {
            let Definition::Submodel { variant, .. } = &symbol.definition else {
                continue;
            };
            let doc = doc(symbol);
            variants.push(quote!(#doc #variant));
            arms.push(quote!(Submodel::#variant => #id));
        }
        let definition = quote! {
            /// The model's named choices of equations and objective.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum Submodel { #(#variants),* }
        };
        let definition = doubts::unless_lost(self.model, quote!(Submodel), false, definition);
        let is_named = |(_, symbol): (_, &Symbol)| matches!(&symbol.definition, Definition::RootSet { member_type, .. } if member_type == "Submodel");
        let may_exist =
            !doubts::names(self.model).is_empty() && !self.symbols(|_| true).any(is_named);
        (!variants.is_empty() || may_exist).then(|| quote! {
            #definition

            impl Data {
                /// Generates the matrices of a sub-model. It has all the variables, and the equations that it leaves out have no rows.
                pub fn build_submodel(&self, submodel: Submodel) -> #amp::Result<Instance> {
                    #amp::__private::build(self, ::core::option::Option::Some(match submodel { #(#arms),* }))
                }

                /// Builds and solves a sub-model.
                pub fn solve_submodel(&self, submodel: Submodel) -> #amp::Result<Solution> { self.build_submodel(submodel)?.solve() }
            }
        })
    }
}

/// A struct of typed fields around an untyped value, which it dereferences to and prints as.
fn wrapper(name: TokenStream, doc: &str, fields: TokenStream, untyped: TokenStream) -> TokenStream {
    quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone)]
        pub struct #name { #fields __untyped: #untyped }

        impl ::core::ops::Deref for #name {
            type Target = #untyped;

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
