//! Finds the tables in each sheet, and the symbol that each is named after.

pub(super) mod naming;
mod split;
pub(super) mod table;
