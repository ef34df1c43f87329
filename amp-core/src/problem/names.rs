use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::data::{Domain, Symbol};

/// The names of a problem's rows or columns, made when asked for.
#[derive(Clone, Debug, Default)]
pub struct Names {
    blocks: Vec<Block>,
}

/// The consecutive rows or columns of one symbol.
#[derive(Clone)]
pub struct Block {
    name: Cow<'static, str>,
    range: Range<usize>,
    helper: bool,
    entries: Entries,
}

#[derive(Clone)]
enum Entries {
    /// The keys of a model's symbol.
    Indexed(Domain),
    /// Whole names, as a file or a reformulation gives them.
    Named(Arc<dyn Fn(usize) -> String + Send + Sync>),
}

impl Names {
    /// Appends `count` entries whose whole names `entry` makes from their offset in the block.
    pub(crate) fn push_named(
        &mut self,
        block: impl Into<Cow<'static, str>>,
        count: usize,
        helper: bool,
        entry: impl Fn(usize) -> String + Send + Sync + 'static,
    ) {
        self.push(block.into(), count, helper, Entries::Named(Arc::new(entry)));
    }

    /// Appends the entries of a model's symbol.
    pub(crate) fn push_indexed(&mut self, domain: Domain) {
        self.push(
            domain.space.symbol.name.into(),
            domain.len(),
            false,
            Entries::Indexed(domain),
        );
    }

    fn push(&mut self, name: Cow<'static, str>, count: usize, helper: bool, entries: Entries) {
        let start = self.len();
        self.blocks.push(Block {
            name,
            range: start..start + count,
            helper,
            entries,
        });
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.range.end)
    }

    /// The blocks, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The block that holds a row or column.
    pub fn block(&self, index: usize) -> Option<&Block> {
        self.blocks.get(
            self.blocks
                .partition_point(|block| block.range.end <= index),
        )
    }

    /// The name of a row or column, as in `ship(chicago, miami)`.
    pub fn name(&self, index: usize) -> String {
        match self.block(index) {
            Some(block) => block.entry_name(index - block.range.start),
            None => format!("#{index}"),
        }
    }

    /// The row or column of this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.blocks
            .iter()
            .find_map(|block| Some(block.range.start + block.find(name)?))
    }
}

impl Block {
    /// The symbol's name.
    pub fn name(&self) -> &str {
        &self.name
    }
    /// The rows or columns that it holds.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
    /// Whether a reformulation added it. Helpers stay out of results.
    pub fn is_helper(&self) -> bool {
        self.helper
    }
    /// The symbol's doc comment, or nothing.
    pub fn doc(&self) -> &str {
        self.symbol().map_or("", |symbol| symbol.doc)
    }
    /// The symbol's statement as the model has it, or nothing.
    pub fn algebra(&self) -> &str {
        self.symbol().map_or("", |symbol| symbol.algebra)
    }
    /// The model's file and the line of the symbol's statement.
    pub fn location(&self) -> Option<(&'static str, u32)> {
        self.symbol().map(|symbol| symbol.location)
    }

    pub(crate) fn symbol(&self) -> Option<&'static Symbol> {
        self.domain().map(|domain| domain.space.symbol)
    }

    /// The keys of its entries, where it is a symbol of a model.
    pub(crate) fn domain(&self) -> Option<&Domain> {
        match &self.entries {
            Entries::Indexed(domain) => Some(domain),
            Entries::Named(_) => None,
        }
    }

    fn entry_name(&self, offset: usize) -> String {
        match &self.entries {
            Entries::Indexed(domain) => domain.entry_name(offset),
            Entries::Named(entry) => entry(offset),
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        let Entries::Indexed(domain) = &self.entries else {
            return (0..self.range.len()).find(|&offset| self.entry_name(offset) == name);
        };
        let rest = name.trim().strip_prefix(&*self.name)?;
        if domain.space.sets.is_empty() {
            return rest.is_empty().then(|| domain.find(0))?;
        }
        domain.find(
            domain
                .space
                .parse_key(rest.strip_prefix('(')?.strip_suffix(')')?)?,
        )
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name, self.range)
    }
}
