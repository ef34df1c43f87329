//! Data and results as CSV files, workbooks and JSON.

mod input;
mod json;
pub(crate) mod read;
mod saved;
mod serializer;
pub(crate) mod write;

use std::path::Path;

pub(crate) use json::Json;
pub use read::{LoadReport, LoadedSymbol, Loader, Skipped, TableLayout, from_records};
pub use saved::SavedSolution;
pub use write::write_template;

/// A spreadsheet runs a cell that starts with one of these, so such a label is written after a `'`.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A path's extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

#[cfg(not(feature = "xlsx"))]
fn needs_xlsx(path: &Path) -> crate::Error {
    crate::Error::Feature {
        feature: "xlsx",
        purpose: format!("the workbook {}", path.display()),
    }
}
