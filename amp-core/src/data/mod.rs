//! Sets and tables: a model's inputs and results, addressed by member or by label.

#[doc(hidden)]
mod domain;
#[doc(hidden)]
mod inputs;
mod key;
mod key_set;
mod labels;
pub(crate) mod memory;
#[doc(hidden)]
mod schema;
mod set;
mod space;
mod store;
mod table;

pub(crate) use domain::Domain;
#[doc(hidden)]
pub use domain::Keys;
#[doc(hidden)]
pub use inputs::{Field, Input, Inputs};
pub use key::{Dimensions, Key, Member};
pub(crate) use key_set::{KeySet, Packed};
#[doc(hidden)]
pub use labels::Labels;
pub use labels::{Label, Members};
#[doc(hidden)]
pub use schema::{Inline, Kind, Schema, Symbol};
#[doc(hidden)]
pub use set::RawSubset;
pub use set::{Set, Subset};
#[doc(hidden)]
pub use space::Space;
pub(crate) use space::{BitField, entry_name};
pub(crate) use store::{MISSING, SMALL_SPACE, Store, is_missing};
pub(crate) use table::Fill;
#[doc(hidden)]
pub use table::RawTable;
pub use table::Table;
