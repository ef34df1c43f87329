//! Problems from outside `model!`: MPS, QPS and CPLEX LP files, and arrays.

mod builder;
mod decimal;
mod mps;
mod source;

use std::path::Path;

pub use builder::ProblemBuilder;

use crate::{Problem, Result};

/// The most bytes that [`Problem::read`] accepts, after unpacking: 512 MiB.
pub const SIZE_LIMIT: u64 = 512 << 20;

impl Problem {
    /// Reads an MPS, QPS or CPLEX LP file of at most [`SIZE_LIMIT`] bytes, plain or gzipped.
    pub fn read(path: impl AsRef<Path>) -> Result<Problem> {
        Problem::read_with_limit(path, SIZE_LIMIT)
    }

    /// Like [`Problem::read`], with another limit on the unpacked size.
    pub fn read_with_limit(path: impl AsRef<Path>, bytes: u64) -> Result<Problem> {
        let path = path.as_ref();
        let text = source::read_text(path, bytes)?;
        mps::read(&text)
            .map_err(|fault| fault.in_file(path))?
            .build()
    }
}
