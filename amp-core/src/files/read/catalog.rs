//! The model's declarations as the reader needs them, and what a name in the data means to them.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::cell::spelling::{Listing, Spellings};
use super::cell::words::{
    Topic, TotalWord, is_listed, is_misspelling, is_same_noun, plain, total_word, words,
};
use super::hints::{Hints, TableLayout};
use crate::data::{Kind, Labels, Origin, Schema, Space, Symbol, entry_name};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A fixed or open set. Its one dimension is itself.
    Set,
    /// A subset or a tuple set.
    Subset,
    Parameter,
    /// A set or parameter that the model works out.
    Computed,
    /// A variable, an equation or the like.
    Other,
}

impl Role {
    /// Whether a column of numbers or flags can give it.
    pub fn takes_values(self) -> bool {
        matches!(self, Role::Subset | Role::Parameter)
    }

    pub fn is_input(self) -> bool {
        self == Role::Set || self.takes_values()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Dimension {
    pub index: &'static str,
    /// The set or subset that the index runs over, and the set that its members come from.
    pub set: usize,
    pub root: usize,
}

pub(super) struct Declared {
    pub symbol: &'static Symbol,
    pub name: &'static str,
    pub role: Role,
    pub dimensions: Vec<Dimension>,
    /// A size, or a parameter with no default, inline data or step.
    pub is_required: bool,
    /// The members of a set that the data cannot change.
    pub fixed: Option<SetLabels>,
    /// The dimensions in the order that the program states, and the statement.
    pub stated: Option<(Vec<usize>, TableLayout)>,
    plain: String,
}

/// The members of a set, to be found by any spelling.
pub(super) struct SetLabels {
    pub labels: Arc<Labels>,
    spellings: Spellings,
}

impl SetLabels {
    pub fn new(labels: Arc<Labels>) -> Self {
        let spellings = Spellings::default();
        SetLabels { labels, spellings }
    }
}

impl Listing for SetLabels {
    fn position(&self, label: &str) -> Option<u32> {
        self.labels.find(label)
    }

    fn spelled(&self) -> impl Iterator<Item = &str> {
        let is_range = self.labels.is_range();
        self.labels
            .iter()
            .take(if is_range { 0 } else { usize::MAX })
    }

    fn spellings(&self) -> &Spellings {
        &self.spellings
    }
}

impl Declared {
    fn new(
        symbol: &'static Symbol,
        dimensions: Vec<Dimension>,
        fixed: Option<Arc<Labels>>,
    ) -> Self {
        let role = match symbol.kind {
            _ if symbol.is_root_set() => Role::Set,
            Kind::Subset(_) => Role::Subset,
            Kind::Size | Kind::Input(..) => Role::Parameter,
            Kind::Computed | Kind::ComputedSet => Role::Computed,
            _ => Role::Other,
        };
        Declared {
            symbol,
            name: symbol.name,
            role,
            dimensions,
            is_required: match (&symbol.kind, &symbol.origin) {
                (Kind::Input(inline, None), Origin::Stated) => inline.values.is_empty(),
                (kind, _) => matches!(kind, Kind::Size),
            },
            fixed: fixed.map(SetLabels::new),
            stated: None,
            plain: plain(symbol.name),
        }
    }

    pub fn arity(&self) -> usize {
        self.dimensions.len()
    }

    pub fn is_scalar(&self) -> bool {
        self.role == Role::Parameter && self.dimensions.is_empty()
    }

    /// As it is declared: `cost(plant, market)`.
    pub fn head(&self) -> String {
        entry_name(self.name, self.symbol.indices)
    }
}

/// What a heading, a title or a file's name says.
#[derive(Debug, Default)]
pub(super) struct Meaning {
    pub plain: String,
    pub symbol: Option<usize>,
    /// It is the symbol's name with no plural, unit or bracket.
    pub is_exact: bool,
    /// The index or set that it names, with its root, and whether it says no more than that.
    pub index: Option<(&'static str, usize, bool)>,
    pub topic: Option<Topic>,
    pub total: Option<TotalWord>,
}

impl Meaning {
    pub fn root(&self) -> Option<usize> {
        self.index.map(|(_, root, _)| root)
    }

    /// A name of one or two letters is as likely to be a label.
    pub fn is_faint(&self) -> bool {
        self.plain.len() <= 2
    }

    pub fn is_value(&self) -> bool {
        is_same_noun(&self.plain, "value")
    }

    pub fn has_topic(&self, test: impl Fn(Topic) -> bool) -> bool {
        self.topic.is_some_and(test)
    }
}

pub(super) struct Catalog {
    pub model: &'static str,
    /// Each at the position that it has in the schema.
    pub symbols: Vec<Declared>,
    pub hints: Hints,
    /// The name of each index and set, that name made plain, and its root.
    indices: Vec<(&'static str, String, usize)>,
    meanings: RefCell<HashMap<String, Rc<Meaning>>>,
}

impl Catalog {
    pub fn new(schema: &'static Schema, hints: Hints) -> Result<Self> {
        let mut symbols = Vec::new();
        for (id, symbol) in schema.symbols.iter().enumerate() {
            let fixed = match symbol.kind {
                Kind::ListedSet(labels) => Some(Labels::listed(symbol, labels.iter().collect())?),
                Kind::RangeSet(first, last) => Some(Labels::range(symbol, first, last)),
                _ => None,
            };
            let own = symbol.is_root_set().then_some((id, symbol.name));
            let dimensions = (symbol
                .sets
                .iter()
                .copied()
                .zip(symbol.indices.iter().copied()))
            .chain(own)
            .map(|(set, index)| Dimension {
                index,
                set,
                root: schema.root(set),
            });
            symbols.push(Declared::new(
                symbol,
                dimensions.collect(),
                fixed.map(Arc::new),
            ));
        }
        let mut catalog = Catalog::with(schema.name, symbols, hints);
        catalog.check_hints()?;
        Ok(catalog)
    }

    /// One symbol, which comes last, over sets that are all fixed.
    pub fn of_space(space: &Space, role: Role) -> Self {
        let (mut symbols, mut dimensions) = (Vec::<Declared>::new(), Vec::new());
        for (labels, index) in space.sets.iter().zip(space.symbol.indices) {
            let known = symbols
                .iter()
                .position(|set| set.name == labels.symbol.name);
            let root = known.unwrap_or(symbols.len());
            let over = |index| Dimension {
                index,
                set: root,
                root,
            };
            if known.is_none() {
                symbols.push(Declared::new(
                    labels.symbol,
                    vec![over(labels.symbol.name)],
                    Some(labels.clone()),
                ));
            }
            dimensions.push(over(index));
        }
        symbols.push(Declared {
            role,
            ..Declared::new(space.symbol, dimensions, None)
        });
        Catalog::with(space.symbol.name, symbols, Hints::default())
    }

    fn with(model: &'static str, symbols: Vec<Declared>, hints: Hints) -> Self {
        let mut indices: Vec<(&str, String, usize)> = Vec::new();
        for declared in &symbols {
            let subset = match declared.dimensions[..] {
                [only] if declared.role == Role::Subset => Some((declared.name, only.root)),
                _ => None,
            };
            let used = declared
                .dimensions
                .iter()
                .map(|dimension| (dimension.index, dimension.root));
            for (name, root) in used.chain(subset) {
                if !indices.iter().any(|known| known.0 == name) {
                    indices.push((name, plain(name), root));
                }
            }
        }
        let meanings = RefCell::default();
        Catalog {
            model,
            symbols,
            hints,
            indices,
            meanings,
        }
    }

    fn check_hints(&mut self) -> Result<()> {
        let input = |name: &str| self.inputs().find(|&id| self.symbols[id].name == name);
        let unknown = |name: &str| Error::Invalid(self.no_such_symbol(name));
        for (_, name) in &self.hints.renamed {
            if input(name).is_none()
                && name != "value"
                && !self.indices.iter().any(|known| known.0 == name)
            {
                return Err(unknown(name));
            }
        }
        let mut stated = Vec::new();
        for (name, layout) in &self.hints.layouts {
            let id = input(name).ok_or_else(|| unknown(name))?;
            let (declared, mut order) = (&self.symbols[id], Vec::new());
            for index in layout.down.iter().chain(&layout.across) {
                let is_free =
                    |at: &usize| declared.dimensions[*at].index == index && !order.contains(at);
                order.push((0..declared.arity()).find(is_free).unwrap_or(usize::MAX));
            }
            if order.len() != declared.arity() || order.contains(&usize::MAX) {
                let head = declared.head();
                return Err(Error::Invalid(format!(
                    "`{layout}` does not name each index of `{head}` once"
                )));
            }
            stated.push((id, (order, layout.clone())));
        }
        for (id, layout) in stated {
            self.symbols[id].stated = Some(layout);
        }
        Ok(())
    }

    pub fn inputs(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.symbols.len()).filter(|&id| self.symbols[id].role.is_input())
    }

    pub fn no_such_symbol(&self, name: &str) -> String {
        let names = self.inputs().map(|id| self.symbols[id].name);
        let remedy = match names
            .clone()
            .find(|known| is_misspelling(&plain(name), &plain(known)))
        {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("its inputs are {}", Vec::from_iter(names).join(", ")),
        };
        format!(
            "`{name}` matches no symbol of the model `{}`; {remedy}",
            self.model
        )
    }

    /// The parameter or subset that a text names.
    pub fn valued(&self, text: &str) -> Option<usize> {
        self.meaning(text)
            .symbol
            .filter(|&id| self.symbols[id].role.takes_values())
    }

    /// As [`Catalog::valued`], for a text that could as well be a label: a short name must match to the letter.
    pub fn clearly_valued(&self, text: &str) -> Option<usize> {
        self.valued(text).filter(|&id| {
            !self.meaning(text).is_faint() || self.symbols[id].name == self.hints.renamed(text)
        })
    }

    pub fn meaning(&self, text: &str) -> Rc<Meaning> {
        if let Some(known) = self.meanings.borrow().get(text) {
            return known.clone();
        }
        let meaning = Rc::new(self.interpret(self.hints.renamed(text)));
        self.meanings
            .borrow_mut()
            .insert(text.to_owned(), meaning.clone());
        meaning
    }

    fn interpret(&self, text: &str) -> Meaning {
        let (plain, words) = (plain(text), words(text));
        let exact = self.only(|known| known.name == text);
        let exact = exact.or_else(|| self.only(|known| !plain.is_empty() && known.plain == plain));
        Meaning {
            symbol: exact.or_else(|| self.symbol_in_other_words(text, &words)),
            is_exact: exact.is_some() && !text.contains(['(', '[']),
            index: self.index(text, &plain, &words),
            total: total_word(text),
            topic: if text == "#" {
                Some(Topic::RowId)
            } else {
                Topic::of(&plain)
            },
            plain,
        }
    }

    fn only(&self, fits: impl Fn(&Declared) -> bool) -> Option<usize> {
        let mut fitting = (0..self.symbols.len()).filter(|&id| fits(&self.symbols[id]));
        match (fitting.next(), fitting.next()) {
            (first, None) => first,
            _ => {
                let mut inputs = self.inputs().filter(|&id| fits(&self.symbols[id]));
                inputs.next().filter(|_| inputs.next().is_none())
            }
        }
    }

    /// The input that is named in the plural, with a unit, or as `Data::write` had to name its file.
    fn symbol_in_other_words(&self, text: &str, words: &[String]) -> Option<usize> {
        let input = |fits: &dyn Fn(&Declared) -> bool| {
            self.only(|known| known.role.is_input() && fits(known))
        };
        let noun = |words: &[String]| {
            let noun = words.concat();
            input(&|known| is_same_noun(&noun, &known.plain))
        };
        let is_unit = |word: &String| Topic::of(word) == Some(Topic::Unit);
        let bare = match words {
            [rest @ .., per, unit] if per == "per" => {
                is_listed(unit, "unit item piece").then_some(rest)
            }
            [first, rest @ ..] if first == "is" || first == "unit" => Some(rest),
            [rest @ .., unit] if is_unit(unit) || unit == "flag" => Some(rest),
            _ => None,
        };
        let clashes = |name: &str| {
            self.inputs()
                .filter(|&id| self.symbols[id].name.eq_ignore_ascii_case(name))
                .count()
                > 1
        };
        let numbered = text
            .rsplit_once('-')
            .filter(|(name, copy)| copy.parse::<u8>().is_ok() && clashes(name));
        noun(words)
            .or_else(|| noun(bare?).filter(|&id| self.symbols[id].role.takes_values()))
            // A sheet's name is cut at 31 characters.
            .or_else(|| input(&|known| text.chars().count() == 31 && known.name.starts_with(text)))
            .or_else(|| numbered.and_then(|(name, _)| input(&|known| known.name == name)))
    }

    fn index(
        &self,
        text: &str,
        plain: &str,
        words: &[String],
    ) -> Option<(&'static str, usize, bool)> {
        let named = |noun: &str| {
            let mut indices = self.indices.iter();
            (indices
                .clone()
                .find(|known| known.1 == noun && !noun.is_empty()))
            .or_else(|| indices.find(|known| is_same_noun(noun, &known.1)))
        };
        if let Some(&(name, _, root)) = self
            .indices
            .iter()
            .find(|known| known.0 == text)
            .or_else(|| named(plain))
        {
            return Some((name, root, true));
        }
        // `Product name` and `from node` name an index, but `Plant A` is a label.
        let mut nouns = ["id", "name", "code", "no"]
            .iter()
            .filter_map(|tail| plain.strip_suffix(tail));
        let is_qualifier = |word: &String| {
            named(word).is_some() && word.len() > 1
                || is_listed(
                    word,
                    "list of our id no nr number name code key from to origin source destination target",
                )
        };
        let (name, _, root) = nouns
            .find_map(|noun| named(noun).filter(|_| noun.len() > 2))
            .or_else(|| {
                let named = words
                    .iter()
                    .filter(|_| words.iter().all(is_qualifier))
                    .filter_map(|word| named(word));
                // An index says more than its set.
                named.min_by_key(|(name, _, root)| *name == self.symbols[*root].name)
            })?;
        Some((name, *root, false))
    }

    /// What the name of a dimension says of its labels.
    pub fn topic(&self, dimension: Dimension) -> Option<Topic> {
        let names = [dimension.index, self.symbols[dimension.root].name];
        let topic = |name: &str| {
            if name == "t" {
                Some(Topic::Time)
            } else {
                self.meaning(name).topic
            }
        };
        names
            .into_iter()
            .filter_map(topic)
            .find(|topic| topic.is_specific())
    }
}
