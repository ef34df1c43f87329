//! The types that users see. They hold no logic: each method calls the runtime.

mod choices;
mod doubts;
mod inputs;
mod members;
mod results;

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::{CheckedModel, Definition, Symbol, SymbolId};
use doubts::{has_open_shape, unknown};

pub(super) fn emit(model: &CheckedModel) -> TokenStream {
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
    let (objectives, doubts) = (types.objectives(), doubts::emit(model));
    quote!(#doubts #(#members)* #data #solution #ranging #submodels #objectives)
}

fn doc(symbol: &Symbol) -> TokenStream {
    let doc = format!("{}\n\n````text\n{}\n````", symbol.doc, symbol.algebra);
    quote!(#[doc = #doc])
}

struct Types<'a> {
    model: &'a CheckedModel,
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
        // A symbol with a mistake may be meant as another kind, which is a field here.
        let open = (self.symbols(|_| true)).filter(|&(id, _)| has_open_shape(self.model, id));
        let mut spare = BTreeSet::from_iter(open.map(|(_, symbol)| &symbol.field).chain(lost));
        let (mut declarations, mut values) = (TokenStream::new(), TokenStream::new());
        for (id, field_type, value) in fields {
            let symbol = self.model.symbol(id);
            let (doc, field) = (doc(symbol), &symbol.field);
            if !lost.contains(field) {
                spare.remove(field);
                declarations.extend(quote!(#doc pub #field: #field_type,));
                values.extend(quote!(#field: #value,));
            }
        }
        let spare = Vec::from_iter(spare);
        declarations.extend(quote!(#(#[doc(hidden)] pub #spare: #unknown,)*));
        values.extend(quote!(#(#spare: loop {},)*));
        (declarations, values)
    }
}
