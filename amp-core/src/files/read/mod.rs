//! Data in. `load` runs these stages:
//!
//! | Stage | Does |
//! |---|---|
//! | `source` | Turns files, JSON and records into sheets of cells. |
//! | `region` | Cuts each sheet into tables, and finds what each is named after. |
//! | `layout` | Lists every reading of a table, each with its doubt. |
//! | `decide` | Takes the one reading that fits, with the other tables as evidence. |
//! | `totals` | Leaves out rows and columns of sums. |
//! | `members` | Finds the members of the open sets. |
//! | `fill` | Puts the entries into the symbols. |
//! | `account` | Reports every cell that no symbol took, as skipped or as a mistake. |

mod account;
mod catalog;
mod cell;
mod decide;
mod doubt;
mod entries;
mod evidence;
mod fill;
mod hints;
mod layout;
mod load;
mod loader;
mod members;
mod reading;
mod region;
mod report;
mod sheet;
mod source;
mod totals;

pub(super) use cell::words::{is_same_noun, plain};
pub use hints::TableLayout;
pub use loader::{Loader, deserialize, from_records, read};
pub use report::{LoadReport, LoadedSymbol, Skipped};
