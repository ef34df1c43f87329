//! The places that data come from. Each gives sheets of cells.

#[cfg(feature = "xlsx")]
mod areas;
pub(super) mod csv;
pub(super) mod document;
pub(super) mod path;
#[cfg(feature = "xlsx")]
mod workbook;
