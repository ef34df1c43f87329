//! What a load read, and what it left out.

use std::fmt;

use crate::error::LoadError;
use crate::text::{TextTable, shown};

/// Where each input of a model came from, and what was skipped. `{:#}` prints all of a long report.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadReport {
    /// The open sets, subsets and input parameters, in order of declaration.
    pub symbols: Vec<LoadedSymbol>,
    /// The files, sheets, columns and rows that were left out.
    pub skipped: Vec<Skipped>,
}

/// One line of a [`LoadReport`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadedSymbol {
    /// The symbol.
    pub name: &'static str,
    /// The file, sheet or key. A symbol without one keeps what the model says.
    pub source: Option<String>,
    /// How its table was read, in words.
    pub layout: String,
    /// The number of its members, or of the entries that were given.
    pub entries: usize,
}

/// Something in the data that no symbol took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skipped {
    /// The file, sheet or key.
    pub source: String,
    /// What was left out, and why.
    pub what: String,
}

impl fmt::Display for LoadReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<><");
        table.row(["symbol", "entries", "source", "layout"]);
        for symbol in &self.symbols {
            let source = symbol.source.as_deref().unwrap_or("the model");
            table.row([
                symbol.name,
                &symbol.entries.to_string(),
                source,
                &symbol.layout,
            ]);
        }
        write!(f, "{table}")?;
        let shown = shown(f);
        for Skipped { source, what } in self.skipped.iter().take(shown) {
            writeln!(f, "skipped in {source}: {what}")?;
        }
        match self.skipped.len().saturating_sub(shown) {
            0 => Ok(()),
            more => writeln!(f, "... and {more} more skipped"),
        }
    }
}

/// What every stage of a load adds to.
#[derive(Default)]
pub(super) struct Log {
    pub errors: LoadError,
    pub skipped: Vec<Skipped>,
}

impl Log {
    pub fn skip(&mut self, source: &str, what: impl Into<String>) {
        self.skipped.push(Skipped {
            source: source.to_owned(),
            what: what.into(),
        });
    }
}
