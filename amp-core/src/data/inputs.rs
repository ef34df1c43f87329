use std::marker::PhantomData;
use std::sync::Arc;

use super::{
    Inline, Kind, Labels, MISSING, Members, RawSubset, RawTable, Schema, Set, Space, Subset, Table,
};
use crate::Result;

/// A field of a model's `Data`, without its type.
#[derive(Clone, Debug)]
pub enum Input {
    Set(Arc<Labels>),
    Subset(RawSubset),
    Table(RawTable),
    Scalar(f64),
    /// The symbol is not an input.
    None,
}

/// A model's `Data` without its types: an entry for each symbol of the schema.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub(crate) schema: &'static Schema,
    pub(crate) values: Vec<Input>,
}

impl Inputs {
    /// The model's inline data, given the members of its open sets in order of declaration.
    pub fn new(schema: &'static Schema, open_sets: Vec<Members>) -> Result<Self> {
        let mut open_sets = open_sets.into_iter();
        let mut inputs = Inputs {
            schema,
            values: Vec::with_capacity(schema.symbols.len()),
        };
        for (id, symbol) in schema.symbols.iter().enumerate() {
            let input = match &symbol.kind {
                Kind::ListedSet(labels) => {
                    Input::Set(Arc::new(Labels::listed(symbol, labels.iter().collect())?))
                }
                Kind::RangeSet(first, last) => {
                    Input::Set(Arc::new(Labels::range(symbol, *first, *last)))
                }
                Kind::OpenSet => Input::Set(Arc::new(Labels::listed(
                    symbol,
                    open_sets.next().unwrap_or_default(),
                )?)),
                Kind::Subset(inline) => {
                    let mut subset = RawSubset::new(inputs.space(id));
                    for members in inline.keys(symbol.sets.len()) {
                        subset.insert(inline_key(&subset.space, inline, members)?);
                    }
                    Input::Subset(subset)
                }
                Kind::Input(inline, default) if symbol.sets.is_empty() => {
                    Input::Scalar(inline.values().next().or(*default).unwrap_or(MISSING))
                }
                Kind::Input(inline, default) => {
                    let mut table = RawTable::new(inputs.space(id), *default);
                    for (members, value) in inline.keys(symbol.sets.len()).zip(inline.values()) {
                        *table.place(inline_key(&table.space, inline, members)?) = value;
                    }
                    Input::Table(table)
                }
                _ => Input::None,
            };
            inputs.values.push(input);
        }
        Ok(inputs)
    }

    /// The inline data of a model without open sets.
    pub fn fixed(schema: &'static Schema) -> Self {
        Inputs::new(schema, Vec::new())
            .expect("the labels of fixed sets are checked at compile time")
    }

    /// The fields of a `Data`, each with its symbol.
    pub fn gather(schema: &'static Schema, fields: &[(usize, &dyn Field)]) -> Self {
        let mut values = vec![Input::None; schema.symbols.len()];
        for (id, field) in fields {
            values[*id] = field.to_input();
        }
        Inputs { schema, values }
    }

    /// Moves a symbol out as its field.
    pub fn take<F: Field>(&mut self, id: usize) -> F {
        F::from_input(std::mem::replace(&mut self.values[id], Input::None))
    }

    /// The members of the set that a set or subset comes from.
    pub(crate) fn labels(&self, set: usize) -> &Arc<Labels> {
        match &self.values[self.schema.root(set)] {
            Input::Set(labels) => labels,
            _ => unreachable!("sets are declared before their use"),
        }
    }

    pub(crate) fn space(&self, id: usize) -> Arc<Space> {
        let symbol = &self.schema.symbols[id];
        Space::new(
            symbol,
            symbol
                .sets
                .iter()
                .map(|&set| self.labels(set).clone())
                .collect(),
        )
    }
}

fn inline_key(space: &Space, inline: &Inline, members: &[[u8; 4]]) -> Result<u128> {
    members
        .iter()
        .enumerate()
        .try_fold(0, |key, (dimension, &bytes)| {
            let member = u32::from_le_bytes(bytes);
            Ok(key
                | match space.sets[dimension].symbol.kind {
                    Kind::OpenSet => {
                        space.locate_label(dimension, inline.labels[member as usize])?
                    }
                    _ => space.fields[dimension].put(member),
                })
        })
}

/// The type of a field of `Data` or of a solution. The macro pairs each symbol with its type.
pub trait Field {
    fn to_input(&self) -> Input;

    fn from_input(input: Input) -> Self
    where
        Self: Sized;
}

impl Field for f64 {
    fn to_input(&self) -> Input {
        Input::Scalar(*self)
    }

    fn from_input(input: Input) -> Self {
        match input {
            Input::Scalar(value) => value,
            Input::Table(table) => *table.value(0),
            _ => unreachable!("a scalar's symbol holds a number"),
        }
    }
}

macro_rules! fields {
    ($($kind:ident { $raw:ident, $marker:ident }),*) => {$(
        impl<D> Field for $kind<D> {
            fn to_input(&self) -> Input { Input::$kind(self.$raw.clone()) }

            fn from_input(input: Input) -> Self {
                let Input::$kind($raw) = input else { unreachable!("a field has the type of its symbol") };
                $kind { $raw, $marker: PhantomData }
            }
        }
    )*};
}

fields!(
    Set { labels, member },
    Subset { raw, dimensions },
    Table { raw, dimensions }
);
