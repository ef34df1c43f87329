//! Every way to read one table, each with the doubt that it raises.
//!
//! A `frame` says where the titles, headings and body are. `long`, `grid` and `plain` propose what
//! its columns hold, and `assign` tries the labels against the indices.

mod assign;
pub(super) mod candidates;
mod context;
mod frame;
mod grid;
mod long;
mod plain;
mod profile;
mod subject;
