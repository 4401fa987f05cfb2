//! What to check, and within which limits.

use std::time::Duration;
use wordbmc_engine::SolverOptions;

/// The settings of a [`Checker`](crate::Checker).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The engine and its switches.
    pub solver: SolverOptions,
    /// Go on after a failure until every property has its own result.
    pub all: bool,
    /// Check only these properties, each given by its name, its source position or its index. Empty means all.
    pub properties: Vec<String>,
    /// Also try k-induction, to a depth of one more than the bound.
    pub prove: bool,
    /// Stop each check after this long.
    pub timeout: Option<Duration>,
    /// Stop when the whole process holds this many MiB. Without it, the limit is most of the machine's memory.
    pub memory_mib: Option<u64>,
    /// Frames before this one are not checked. Every verdict then speaks only of the frames from here on.
    pub first_frame: usize,
}
