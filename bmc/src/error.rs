//! What can go wrong.

use wordbmc_frontends::{InputError, names::printable};
use wordbmc_runtime::Halt;
use wordbmc_runtime::scheduler::panic_message;
use wordbmc_terms::SortError;

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read, is not valid, or is past a limit.
    #[error("{}{}: {cause}", printable(file), line.map_or(String::new(), |line| format!(":{line}")))]
    #[non_exhaustive]
    Input {
        /// The file's name, as it was given.
        file: String,
        /// The line, counted from 1, unless the fault is that of the whole file.
        line: Option<usize>,
        /// What is wrong there.
        cause: String,
    },
    /// The call was wrong, and changed nothing.
    #[error("{}", printable(.0))]
    Usage(String),
    /// A well-formed witness shows no failure.
    #[error("{}", printable(.0))]
    Replay(String),
    /// A well-formed certificate does not show its model safe.
    #[error("{}", printable(.0))]
    Certificate(String),
    /// wordbmc caught itself in a mistake. This is never a verdict.
    #[error("internal error: {}", printable(.0))]
    Internal(String),
}

impl Error {
    pub(crate) fn input(file: &str, InputError { line, cause }: InputError) -> Error {
        Error::Input { file: file.into(), line, cause }
    }

    pub(crate) fn panic(place: &str, payload: &(dyn std::any::Any + Send)) -> Error {
        Error::Internal(format!("{place} panicked: {}", panic_message(payload)))
    }

    /// For work that nothing interrupts.
    pub(crate) fn halt(halt: Halt) -> Error {
        Error::Internal(if let Halt::Fault(cause) = halt { cause } else { "work was interrupted".into() })
    }

    pub(crate) fn sort(error: SortError) -> Error {
        Error::Usage(error.to_string())
    }
}
