//! The types that users see. They hold no logic: each method calls the runtime.

mod choices;
mod doubts;
mod inputs;
mod members;
mod results;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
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
    let (objectives, computed, doubts) =
        (types.objectives(), types.computed(), doubts::emit(model));
    quote!(#doubts #(#members)* #data #computed #solution #ranging #submodels #objectives)
}

pub(super) fn doc(symbol: &Symbol) -> TokenStream {
    let statements = [&symbol.algebra].into_iter().chain(&symbol.steps);
    let doc = format!(
        "{}\n\n````text\n{}\n````",
        symbol.doc,
        Vec::from_iter(statements.map(String::as_str)).join(";\n")
    );
    quote!(#[doc = #doc])
}

/// The struct whose field is a symbol's definition for an editor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Data,
    Computed,
    Solution,
}

pub(super) fn home(symbol: &Symbol) -> Option<Home> {
    match symbol.definition {
        Definition::Size
        | Definition::RootSet { .. }
        | Definition::Subset { .. }
        | Definition::Input(_) => Some(Home::Data),
        Definition::ComputedSet | Definition::Computed { .. } => Some(Home::Computed),
        Definition::Variable(_)
        | Definition::Equation(_)
        | Definition::Report(_)
        | Definition::Named(_) => Some(Home::Solution),
        _ => None,
    }
}

/// A symbol's field wherever it is not being defined in its [`Home`].
pub(super) fn field_aside(symbol: &Symbol) -> Ident {
    let mut field = symbol.field.clone();
    field.set_span(symbol.aside);
    field
}

/// `Computed`, unless the members of a set have that name.
pub(super) fn computed_name(model: &CheckedModel) -> Ident {
    let is_taken = |symbol: &Symbol| matches!(&symbol.definition, Definition::RootSet { member_type, .. } if member_type == "Computed");
    Ident::new(
        if model.symbols.iter().any(is_taken) {
            "Computed_"
        } else {
            "Computed"
        },
        Span::call_site(),
    )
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
        owner: Option<Home>,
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
                let aside = field_aside(symbol);
                let defined = if home(symbol) == owner { field } else { &aside };
                declarations.extend(quote!(#doc pub #defined: #field_type,));
                values.extend(quote!(#aside: #value,));
            }
        }
        let spare = Vec::from_iter(spare);
        declarations.extend(quote!(#(#[doc(hidden)] pub #spare: #unknown,)*));
        values.extend(quote!(#(#spare: loop {},)*));
        (declarations, values)
    }
}
