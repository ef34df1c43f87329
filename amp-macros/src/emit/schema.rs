//! The static description of a model's symbols, with its inline data.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::{line, number};
use crate::model::{CheckedModel, Definition, Label, Members, Symbol};

pub(super) fn emit(model: &CheckedModel) -> TokenStream {
    let name = model.name.to_string();
    let (name, doc) = (name.trim_start_matches("r#"), &model.doc);
    let symbols = model
        .symbols
        .iter()
        .map(|symbol| self::symbol(model, symbol));
    quote!(pub static SCHEMA: Schema = Schema { name: #name, doc: #doc, symbols: &[#(#symbols),*] };)
}

fn symbol(model: &CheckedModel, symbol: &Symbol) -> TokenStream {
    let Symbol {
        name,
        doc,
        algebra,
        unit,
        marginal_unit,
        field,
        ..
    } = symbol;
    let indices = symbol.head.indices.iter().map(|&index| model.index(index));
    let (sets, indices): (Vec<_>, Vec<_>) = indices.map(|index| (index.set, &index.name)).unzip();
    let (file, line) = (
        quote_spanned!(field.span()=> ::core::file!()),
        line(field.span()),
    );
    let latex = super::latex::statement(model, symbol);
    let kind = kind(&symbol.definition);
    quote!(Symbol { name: #name, doc: #doc, algebra: #algebra, latex: #latex, unit: #unit, marginal_unit: #marginal_unit, location: (#file, #line), sets: &[#(#sets),*], indices: &[#(#indices),*], kind: Kind::#kind })
}

fn kind(definition: &Definition) -> TokenStream {
    match definition {
        Definition::RootSet {
            members: Members::Listed(members),
            ..
        } => {
            let labels = members.iter().map(|(label, _)| label);
            quote!(ListedSet(&[#(#labels),*]))
        }
        Definition::RootSet {
            members: Members::Range { first, last },
            ..
        } => quote!(RangeSet(#first, #last)),
        Definition::RootSet {
            members: Members::Open,
            ..
        } => quote!(OpenSet),
        Definition::Subset { members, .. } => {
            let inline = inline(members.iter().flatten(), std::iter::empty());
            quote!(Subset(#inline))
        }
        Definition::Input(input) => {
            let inline = inline(
                input.entries.iter().flat_map(|(key, _)| key),
                input.entries.iter().map(|&(_, value)| value),
            );
            let default = input
                .default
                .map(number)
                .map_or_else(|| quote!(None), |default| quote!(Some(#default)));
            quote!(Input(#inline, #default))
        }
        Definition::ComputedSet => quote!(ComputedSet),
        Definition::Computed { .. } => quote!(Computed),
        Definition::Check(_) => quote!(Check),
        Definition::Variable(_) => quote!(Variable),
        Definition::Objective { .. } => quote!(Objective),
        Definition::Equation(_) => quote!(Equation),
        Definition::Report(_) => quote!(Report),
        Definition::Submodel { .. } => quote!(Submodel),
    }
}

/// Byte strings, as rustc takes far longer over an array with a literal for each number.
fn inline<'a>(
    keys: impl Iterator<Item = &'a Label>,
    values: impl Iterator<Item = f64>,
) -> TokenStream {
    let mut labels = Vec::new();
    let keys: Vec<u8> = keys
        .flat_map(|label| match label {
            Label::Fixed(position) => position.to_le_bytes(),
            Label::Open(label) => {
                labels.push(label);
                (labels.len() as u32 - 1).to_le_bytes()
            }
        })
        .collect();
    let (keys, values) = (
        Literal::byte_string(&keys),
        Literal::byte_string(&Vec::from_iter(values.flat_map(f64::to_le_bytes))),
    );
    quote!(Inline { keys: #keys, labels: &[#(#labels),*], values: #values })
}
