//! MPS, fixed and free, with the quadratic sections of QPS.

mod fields;
mod reader;
mod writer;

use fields::Layout;
use reader::Reader;
pub(super) use writer::Writer;

use super::source::LineError;
use crate::problem::ProblemBuilder;

/// Nothing in a file says which layout it has. Free reading also serves fixed files, unless names
/// hold spaces; if both fail, the one that came further has met the real fault.
pub(super) fn read(text: &str) -> Result<ProblemBuilder, LineError> {
    Reader::read(text, Layout::Free).or_else(|free| {
        Reader::read(text, Layout::Fixed)
            .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}
