//! The solver's errors.

use std::fmt;
use wordbmc_runtime::Halt;
use wordbmc_terms::SortError;

/// Why a call to the solver failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverError {
    /// The call was wrong, and changed nothing.
    Usage(String),
    /// The solver caught itself in a mistake, and must not be used further.
    Internal(String),
}

impl fmt::Display for SolverError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SolverError::Usage(cause) => f.write_str(cause),
            SolverError::Internal(cause) => write!(f, "internal error: {cause}"),
        }
    }
}

impl std::error::Error for SolverError {}

impl From<SortError> for SolverError {
    fn from(error: SortError) -> SolverError {
        SolverError::Usage(error.to_string())
    }
}

/// The checker makes every call to the solver itself, so even a wrong call is its own mistake.
#[doc(hidden)]
impl From<SolverError> for Halt {
    fn from(error: SolverError) -> Halt {
        let (SolverError::Usage(cause) | SolverError::Internal(cause)) = error;
        Halt::Fault(cause)
    }
}
