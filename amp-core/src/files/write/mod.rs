//! Data and results out. Each becomes a list of outputs, which `tabular` or JSON then holds.

mod data;
mod solution;
mod tabular;
mod template;

pub use data::{serialize, write};
pub(crate) use tabular::{write_csv, write_json, write_tables, write_text};
pub use template::write_template;
