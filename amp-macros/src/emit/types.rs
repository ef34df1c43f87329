//! The types that users see. They hold no logic: each method calls the runtime.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::{Definition, Members, Model, Symbol, SymbolId};

pub(super) fn emit(model: &Model) -> TokenStream {
    let types = Types {
        model,
        amp: &model.runtime,
    };
    let members = model.symbols.iter().map(|symbol| types.member(symbol));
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

    fn dimensions(&self, symbol: &Symbol) -> TokenStream {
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

    fn table(&self, symbol: &Symbol) -> TokenStream {
        let (amp, dimensions) = (self.amp, self.dimensions(symbol));
        if symbol.head.indices.is_empty() {
            quote!(f64)
        } else {
            quote!(#amp::Table<#dimensions>)
        }
    }

    fn member(&self, symbol: &Symbol) -> Option<TokenStream> {
        let Definition::RootSet {
            member_type: name,
            members,
        } = &symbol.definition
        else {
            return None;
        };
        let (amp, doc) = (self.amp, doc(symbol));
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
        let declarations = inputs.iter().map(|(_, symbol)| {
            let (doc, field, dimensions) = (doc(symbol), &symbol.field, self.dimensions(symbol));
            let field_type = match &symbol.definition {
                Definition::RootSet { member_type, .. } => quote!(#amp::Set<#member_type>),
                Definition::Subset(_) => quote!(#amp::Subset<#dimensions>),
                _ => self.table(symbol),
            };
            quote!(#doc pub #field: #field_type)
        });
        let default = (open.is_empty() || self.model.broken).then(|| quote! {
            impl ::core::default::Default for Data {
                /// The data that are written in the model.
                fn default() -> Self { #amp::Model::from_inputs(&mut #amp::__private::Inputs::fixed(&__program::SCHEMA)) }
            }
        });
        let (solution, serde) = (self.solution_fields(), quote!(#amp::__private::serde));
        quote! {
            /// The members of the model's open sets. Each is built by `collect()` from strings or integers.
            #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::default::Default)]
            pub struct Sets { #(#open_docs pub #open: #amp::Members),* }

            /// The model's sets and input parameters.
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            pub struct Data { #(#declarations),* }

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

                fn from_inputs(inputs: &mut #amp::__private::Inputs) -> Self { Self { #(#fields: inputs.take(#ids)),* } }

                fn solution(results: #amp::__private::Results) -> Solution { Solution { #solution __untyped: results.into_solution() } }
            }
        }
    }

    fn results(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.symbols(|definition| {
            matches!(
                definition,
                Definition::Variable(_) | Definition::Equation(_) | Definition::Report(_)
            )
        })
    }

    fn solution_fields(&self) -> TokenStream {
        let mut reports = 0usize..;
        self.results()
            .map(
                |(
                    id,
                    Symbol {
                        field, definition, ..
                    },
                )| match definition {
                    Definition::Variable(_) => quote!(#field: results.variable(#id),),
                    Definition::Equation(_) => quote!(#field: results.equation(#id),),
                    _ => {
                        let earlier = reports.next();
                        quote!(#field: results.report(#earlier),)
                    }
                },
            )
            .collect()
    }

    fn solution(&self) -> TokenStream {
        let amp = self.amp;
        let fields = self.results().map(|(_, symbol)| {
            let (doc, field, table) = (doc(symbol), &symbol.field, self.table(symbol));
            match symbol.definition {
                Definition::Variable(_) => {
                    quote!(#doc pub #field: #amp::solution::Variable<#table>)
                }
                Definition::Equation(_) => {
                    quote!(#doc pub #field: #amp::solution::Equation<#table>)
                }
                _ => quote!(#doc pub #field: #table),
            }
        });
        let doc = "A solution: a field for each variable, equation and report. `objective()`, `status()` and the rest are those of the untyped solution that it dereferences to.";
        wrapper(
            quote!(Solution),
            doc,
            fields.collect(),
            quote!(#amp::Solution),
        )
    }

    fn ranging(&self) -> TokenStream {
        let amp = self.amp;
        let (mut fields, mut values) = (Vec::new(), Vec::new());
        for (id, symbol) in self.symbols(|definition| {
            matches!(
                definition,
                Definition::Variable(_) | Definition::Equation(_)
            )
        }) {
            let (doc, field, table) = (doc(symbol), &symbol.field, self.table(symbol));
            fields.push(quote!(#doc pub #field: #amp::solution::Interval<#table>));
            values.push(quote!(#field: #amp::__private::interval(self, &ranging, #id)));
        }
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
                    ::core::result::Result::Ok(Ranging { #(#values,)* __untyped: ranging })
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
        (!variants.is_empty()).then(|| quote! {
            /// The model's named choices of equations and objective.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum Submodel { #(#variants),* }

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
fn wrapper(
    name: TokenStream,
    doc: &str,
    fields: Vec<TokenStream>,
    untyped: TokenStream,
) -> TokenStream {
    quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone)]
        pub struct #name { #(#fields,)* __untyped: #untyped }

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
