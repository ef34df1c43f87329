//! Data in. Every source becomes a `Sheet` of cells for each symbol; `layout` finds the entries in
//! it, and `load` checks them against the sets.

mod csv;
mod document;
mod layout;
mod load;
mod names;
mod number;
mod sheet;
mod sources;
#[cfg(feature = "xlsx")]
mod workbook;

pub(crate) use csv::{FORMULA_STARTS, text_of};
pub use sources::{deserialize, read};
