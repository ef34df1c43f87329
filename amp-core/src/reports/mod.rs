//! Solutions and tables for people to read: listings, pivots, pages and plots.

mod chart;
mod grid;
pub(crate) mod latex;
mod listing;
mod output;
pub(crate) mod page;
mod pivot;

pub use chart::Plot;
pub(crate) use grid::{bracketed, write_cut};
pub(crate) use output::{Output, OutputCell, Section, failure_words, outputs};
pub use pivot::PivotTable;
