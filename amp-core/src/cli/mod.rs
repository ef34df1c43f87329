//! A model as a command-line tool, in one line of `main`. It needs the feature `cli`.

#[cfg(feature = "cli")]
mod arguments;
#[cfg(feature = "cli")]
mod settings;
#[cfg(feature = "cli")]
mod tool;

use std::io::Write;
use std::process::ExitCode;

use crate::{Error, Model};

/// Reads the command line, and loads, solves and reports the model as it says.
///
/// The exit code is 0 for a solution, 2 for wrong usage, 3 for bad data, 4 for an infeasible model,
/// 5 for an unbounded one, 6 for a limit reached with no feasible point, and 1 for anything else.
pub fn run<M: Model>() -> ExitCode {
    #[cfg(feature = "cli")]
    return tool::run::<M>().unwrap_or_else(|error| fail(&error));
    #[cfg(not(feature = "cli"))]
    fail(&Error::Feature {
        feature: "cli",
        purpose: "the command line".into(),
    })
}

fn fail(error: &Error) -> ExitCode {
    let _ = writeln!(std::io::stderr(), "error: {error}");
    exit_code(error)
}

fn exit_code(error: &Error) -> ExitCode {
    ExitCode::from(match error {
        Error::Invalid(_) => 2,
        Error::Data(_) | Error::Load(_) | Error::Format { .. } => 3,
        Error::Infeasible(_) => 4,
        Error::Unbounded(_) => 5,
        Error::Limit(_) => 6,
        _ => 1,
    })
}
