//! Sets and tables: a model's inputs and results, addressed by member or by label.

pub(crate) mod derived;
#[doc(hidden)]
pub(crate) mod domain;
#[doc(hidden)]
pub(crate) mod inputs;
mod iter;
pub(crate) mod key;
mod key_set;
mod labels;
pub(crate) mod memory;
#[doc(hidden)]
pub(crate) mod schema;
mod set;
mod size;
mod space;
mod store;
mod table;

pub use iter::Iter;
pub use key::{Dimensions, Key, Member};
pub use labels::{Label, Members};
pub use set::{Set, Subset};
pub use size::Size;
pub use table::Table;

pub(crate) use domain::{Domain, Keys};
pub(crate) use inputs::{Field, Input, Inputs};
pub(crate) use key_set::{KeySet, Packed};
pub(crate) use labels::Labels;
pub(crate) use schema::{Inline, Kind, Origin, Part, Schema, Sizes, Symbol};
pub(crate) use set::RawSubset;
pub(crate) use space::{BitField, Space, entry_name};
pub(crate) use store::{MISSING, SMALL_SPACE, Store, is_missing};
pub(crate) use table::{Fill, RawTable};
