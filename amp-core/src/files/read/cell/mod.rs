//! What the text of one cell can mean, apart from any model.

pub(super) mod content;
pub(super) mod number;
pub(super) mod spelling;
pub(super) mod words;
