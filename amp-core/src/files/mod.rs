//! Data and results as CSV files, workbooks and JSON.

mod json;
pub(crate) mod read;
mod saved;
pub(crate) mod write;

use std::path::Path;

pub(crate) use json::Json;
pub use saved::SavedSolution;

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
