use std::marker::PhantomData;
use std::sync::Arc;

use super::{
    Inline, Kind, Labels, MISSING, Members, Origin, Part, RawSubset, RawTable, Schema, Set, Size,
    Sizes, Space, Subset, Table, derived,
};
use crate::Result;

/// A field of a model's `Data`, without its type.
#[derive(Clone, Debug)]
pub enum Input {
    Size(Size),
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
    /// The model's inline data, given the members of its open sets and no sizes.
    pub(crate) fn new(schema: &'static Schema, open_sets: Vec<Members>) -> Result<Self> {
        Inputs::sized(schema, &[], open_sets)
    }

    /// The model's inline data, given its sizes and the members of its open sets in order of declaration.
    pub fn sized(
        schema: &'static Schema,
        sizes: &[usize],
        open_sets: Vec<Members>,
    ) -> Result<Self> {
        let (mut sizes, mut open_sets) = (sizes.iter().copied(), open_sets.into_iter());
        let mut inputs = Inputs {
            schema,
            values: vec![Input::None; schema.symbols.len()],
        };
        let symbols = || schema.symbols.iter().enumerate();
        // Until the unions are made, each of their parts is a set of its own.
        for (id, symbol) in symbols() {
            let labels = match (&symbol.kind, &symbol.origin) {
                (Kind::Size, _) => {
                    inputs.values[id] = Input::Size(Size(sizes.next()));
                    continue;
                }
                _ if symbol.takes_members() => {
                    Labels::listed(symbol, open_sets.next().unwrap_or_default())?
                }
                (Kind::ListedSet(labels), _)
                | (Kind::Subset(Inline { labels, .. }), Origin::Part { .. }) => {
                    Labels::listed(symbol, labels.iter().collect())?
                }
                (Kind::RangeSet(first, last), _) => Labels::range(symbol, *first, *last),
                (Kind::OpenSet, Origin::Range(ends)) => {
                    let range = derived::range(symbol, *ends, &inputs)?;
                    Labels::range(symbol, *range.start(), *range.end())
                }
                _ => continue,
            };
            inputs.values[id] = Input::Set(Arc::new(labels));
        }
        // A `*` dimension may take in a union that is declared after it.
        for is_label_set in [false, true] {
            for (id, symbol) in symbols() {
                if let Origin::Union(parts) = symbol.origin
                    && matches!(symbol.kind, Kind::LabelSet) == is_label_set
                {
                    let labels = parts
                        .iter()
                        .flat_map(|part| inputs.part_labels(part))
                        .collect();
                    inputs.values[id] = Input::Set(Arc::new(derived::union(symbol, labels)?));
                }
            }
        }
        for (id, symbol) in symbols() {
            inputs.values[id] = match &symbol.kind {
                Kind::Subset(inline) => Input::Subset(inputs.subset(id, inline)?),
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
                _ => continue,
            };
        }
        Ok(inputs)
    }

    fn part_labels(&self, part: &Part) -> Vec<Arc<str>> {
        match *part {
            Part::Label(label) => vec![label.into()],
            Part::Set(set) => match &self.values[set] {
                Input::Set(labels) => labels.iter().map(Arc::from).collect(),
                _ => Vec::new(),
            },
        }
    }

    /// The members that a subset starts with.
    fn subset(&self, id: usize, inline: &Inline) -> Result<RawSubset> {
        let (symbol, mut subset) = (&self.schema.symbols[id], RawSubset::new(self.space(id)));
        match (&symbol.origin, &self.values[id]) {
            (Origin::Range(ends), _) => {
                for number in derived::range(symbol, *ends, self)? {
                    subset.insert(subset.space.locate_label(0, &number.to_string())?);
                }
            }
            (Origin::Part { is_ordered, .. }, Input::Set(part)) => {
                if *is_ordered {
                    derived::require_order(part, &subset.space.sets[0])?;
                }
                for label in part.iter() {
                    subset.insert(subset.space.locate_label(0, label)?);
                }
            }
            _ => {
                for members in inline.keys(symbol.sets.len()) {
                    subset.insert(inline_key(&subset.space, inline, members)?);
                }
            }
        }
        Ok(subset)
    }

    /// Whether this is a subset that still has just the members of its sized range. Such a one is
    /// left out of files, so that it follows a size that is changed there.
    pub(crate) fn follows_its_size(&self, id: usize) -> bool {
        let symbol = &self.schema.symbols[id];
        match (&symbol.kind, &symbol.origin, &self.values[id]) {
            (Kind::Subset(inline), Origin::Range(_), Input::Subset(subset)) => self
                .subset(id, inline)
                .is_ok_and(|range| range.iter().eq(subset.iter())),
            _ => false,
        }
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
    #[inline(never)]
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

impl Sizes for Inputs {
    fn size(&self, symbol: usize) -> f64 {
        match self.values[symbol] {
            Input::Size(size) => size.get() as f64,
            _ => f64::NAN,
        }
    }
}

fn inline_key(space: &Space, inline: &Inline, members: &[[u8; 4]]) -> Result<u128> {
    members
        .iter()
        .enumerate()
        .try_fold(0, |key, (dimension, &bytes)| {
            let member = u32::from_le_bytes(bytes);
            Ok(key
                | match inline.labels.get(!member as usize) {
                    Some(label) => space.locate_label(dimension, label)?,
                    None => space.fields[dimension].put(member),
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

impl Field for Size {
    fn to_input(&self) -> Input {
        Input::Size(*self)
    }

    fn from_input(input: Input) -> Self {
        let Input::Size(size) = input else {
            unreachable!("a field has the type of its symbol")
        };
        size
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
