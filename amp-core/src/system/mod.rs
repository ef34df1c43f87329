//! What the other layers need from the operating system.

mod replace;
pub(crate) mod threads;

pub(crate) use replace::replace_file;
