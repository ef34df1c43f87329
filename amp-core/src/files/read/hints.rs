//! What a program says of its tables, where they do not show it themselves.

use std::fmt;

use super::cell::words::plain;

/// The layout of a symbol's table, for [`Loader::layout`](crate::files::Loader::layout). It names
/// each of the symbol's indices once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableLayout {
    pub(super) down: Vec<String>,
    pub(super) across: Vec<String>,
    pub(super) has_heading: Option<bool>,
}

impl TableLayout {
    /// A column of labels for each of these indices, from left to right.
    pub fn long(indices: &[&str]) -> Self {
        TableLayout::grid(indices, &[])
    }

    /// Columns of labels from left to right, and rows of labels across the top, from the top down.
    pub fn grid(down: &[&str], across: &[&str]) -> Self {
        let owned = |indices: &[&str]| indices.iter().map(|&index| index.to_owned()).collect();
        TableLayout {
            down: owned(down),
            across: owned(across),
            has_heading: None,
        }
    }

    /// Whether a table in long form starts with a heading.
    pub fn heading(self, has_heading: bool) -> Self {
        TableLayout {
            has_heading: Some(has_heading),
            ..self
        }
    }
}

/// The Rust expression that makes it.
impl fmt::Display for TableLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.across[..] {
            [] => write!(f, "TableLayout::long(&{:?})", self.down)?,
            across => write!(f, "TableLayout::grid(&{:?}, &{across:?})", self.down)?,
        }
        self.has_heading
            .map_or(Ok(()), |has_heading| write!(f, ".heading({has_heading})"))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    pub layouts: Vec<(String, TableLayout)>,
    /// A name in the data, and the model's name for it.
    pub renamed: Vec<(String, String)>,
    pub skipped: Vec<String>,
}

fn is_meant(given: &str, text: &str) -> bool {
    // A bracket tells `price (old)` from `price`.
    let is_bare = |text: &str| !text.contains(['(', '[']) && !plain(text).is_empty();
    given.eq_ignore_ascii_case(text)
        || is_bare(given) && is_bare(text) && plain(given) == plain(text)
}

impl Hints {
    pub fn renamed<'t>(&'t self, text: &'t str) -> &'t str {
        let found = self.renamed.iter().find(|(from, _)| is_meant(from, text));
        found.map_or(text, |(_, to)| to)
    }

    pub fn skips(&self, text: &str) -> bool {
        self.skipped.iter().any(|name| is_meant(name, text))
    }
}
