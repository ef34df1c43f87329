//! The static description of a model's symbols, with its inline data.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::body::Body;
use super::number;
use crate::model::{
    CheckedModel, Definition, Expr, Label, Members, Part, SubsetOrigin, Symbol, SymbolId,
};

pub(super) fn emit(model: &CheckedModel) -> TokenStream {
    let name = model.name.to_string();
    let (name, doc) = (name.trim_start_matches("r#"), &model.doc);
    let symbols = model
        .symbols
        .iter()
        .enumerate()
        .map(|(id, symbol)| self::symbol(model, SymbolId(id), symbol));
    let latex = super::latex::statements(model);
    quote!(pub static SCHEMA: Schema = Schema { name: #name, doc: #doc, latex: #latex, symbols: &[#(#symbols),*] };)
}

fn symbol(model: &CheckedModel, id: SymbolId, symbol: &Symbol) -> TokenStream {
    let Symbol {
        name,
        doc,
        algebra,
        unit,
        marginal_unit,
        location: (file, line),
        ..
    } = symbol;
    let indices = symbol.head.indices.iter().map(|&index| model.index(index));
    let (sets, indices): (Vec<_>, Vec<_>) = indices.map(|index| (index.set, &index.name)).unzip();
    let origin = origin(model, id, symbol);
    let kind = kind(&symbol.definition);
    quote!(Symbol { name: #name, doc: #doc, algebra: #algebra, unit: #unit, marginal_unit: #marginal_unit, location: (#file, #line), sets: &[#(#sets),*], indices: &[#(#indices),*], kind: Kind::#kind, origin: Origin::#origin })
}

fn origin(model: &CheckedModel, id: SymbolId, symbol: &Symbol) -> TokenStream {
    let range = |ends: &[Expr; 2]| {
        let ends = Body::of_sizes(model, id, |body| {
            let ends = body.values(ends);
            quote!([#(#ends),*])
        });
        quote!(Range(#ends))
    };
    match &symbol.definition {
        Definition::RootSet {
            members: Members::Sized(ends),
            ..
        }
        | Definition::Subset {
            origin: SubsetOrigin::Sized(ends),
            ..
        } => range(ends),
        Definition::RootSet {
            members: Members::Union(parts),
            ..
        } => quote!(Union(&[#(Part::Set(#parts)),*])),
        Definition::RootSet {
            members: Members::Labels(parts),
            ..
        } => {
            let parts = parts.iter().map(|part| match part {
                Part::Label(label) => quote!(Part::Label(#label)),
                Part::Set(set) => quote!(Part::Set(#set)),
            });
            quote!(Union(&[#(#parts),*]))
        }
        Definition::Subset {
            origin:
                SubsetOrigin::Part {
                    is_open,
                    is_ordered,
                },
            ..
        } => quote!(Part { is_open: #is_open, is_ordered: #is_ordered }),
        Definition::Input(_) if symbol.is_computed() => quote!(Formula),
        _ => quote!(Stated),
    }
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
            members: Members::Labels(_),
            ..
        } => quote!(LabelSet),
        Definition::RootSet { .. } => quote!(OpenSet),
        Definition::Size => quote!(Size),
        Definition::Loop => quote!(Loop),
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
        Definition::Report(_) | Definition::Named(_) => quote!(Report),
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
                (!(labels.len() as u32 - 1)).to_le_bytes()
            }
            Label::Sized(_) => unreachable!("the keys of inline data are plain labels"),
        })
        .collect();
    let (keys, values) = (
        Literal::byte_string(&keys),
        Literal::byte_string(&Vec::from_iter(values.flat_map(f64::to_le_bytes))),
    );
    quote!(Inline { keys: #keys, labels: &[#(#labels),*], values: #values })
}
