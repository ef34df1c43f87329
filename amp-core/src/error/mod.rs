//! What can go wrong, in the modeller's words.

mod data;
mod load;
mod no_optimum;

use std::fmt;
use std::path::{Path, PathBuf};

pub use data::{DataError, DataErrorKind};
pub use load::{LoadError, Mistake};
pub use no_optimum::*;

/// The result of anything in amp that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data do not fit the model.
    #[error("{0}")]
    Data(Box<DataError>),
    /// Data files are malformed, or do not fit the model.
    #[error("{0}")]
    Load(Box<LoadError>),
    /// No point satisfies all rows and bounds.
    #[error("{0}")]
    Infeasible(Box<Infeasible>),
    /// The objective can be improved without end.
    #[error("{0}")]
    Unbounded(Box<Unbounded>),
    /// The solver was stopped before it had a feasible point.
    #[error("{0} before a feasible point was found")]
    Limit(Limit),
    /// An argument or option makes no sense. The text gives the remedy.
    #[error("{0}")]
    Invalid(String),
    /// The request does not apply to this model or solver. The text gives the way round.
    #[error("{0}")]
    Unsupported(String),
    /// The request needs a Cargo feature that is switched off.
    #[error(
        "{purpose} needs the `{feature}` feature: add `features = [\"{feature}\"]` to amp-core in Cargo.toml"
    )]
    #[non_exhaustive]
    Feature {
        /// The feature of `amp-core`.
        feature: &'static str,
        /// What it is needed for.
        purpose: String,
    },
    /// The solver failed, or its answer did not pass the check against the model.
    #[error("{0}")]
    Solver(String),
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// A problem or basis file is malformed or too large.
    #[error("{}{}: {cause}", path.display(), line.map(|n| format!(", line {n}")).unwrap_or_default())]
    #[non_exhaustive]
    Format {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1.
        line: Option<usize>,
        /// What is wrong there.
        cause: String,
    },
}

// `main` and `unwrap` print errors with `Debug`, and the modeller should read the same words there.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

pub(crate) fn io_error(path: &Path) -> impl FnOnce(std::io::Error) -> Error {
    move |source| Error::Io {
        path: path.to_owned(),
        source,
    }
}

/// What stopped a solver early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    #[error("the time limit was reached")]
    Time,
    /// The iteration limit.
    #[error("the iteration limit was reached")]
    Iterations,
    /// The limit on branch-and-bound nodes.
    #[error("the node limit was reached")]
    Nodes,
    /// The requested gap, while it is too wide to call the point optimal.
    #[error("the requested gap was reached")]
    Gap,
    /// The user cancelled the solve.
    #[error("the solve was cancelled")]
    Cancelled,
}
