//! What generated code names. None of it is public interface: the macro's version is pinned.

pub use core::option::Option::{None, Some};

pub use crate::assembly::instance::{Computes, build};
pub use crate::assembly::program::*;
pub use crate::assembly::read::{Scope, arithmetic as math};
pub use crate::assembly::results::{Results, interval};
pub use crate::assembly::write::{Collector, Costs, Entries, Extras, Settings, Terms, Updates};
pub use crate::data::domain::Keys;
pub use crate::data::inputs::Inputs;
pub use crate::data::key::Numbered;
pub use crate::data::schema::{Inline, Kind, Origin, Part, Schema, Sizes, Symbol};
pub use crate::files::read::{deserialize, read};
pub use crate::files::write::{serialize, write};
pub use crate::problem::Class;
pub use crate::problem::expression::{Formula as KernelFormula, Kernel, Operand};
pub use crate::reports::latex::latex;
pub use serde;
