//! An incremental solver for bit-vectors and arrays: MCSAT, a bit-blasting baseline, and a portfolio of the two.
//!
//! Start at [`Solver`]. Items that are hidden from this documentation serve the other wordbmc crates, and may change
//! in any release.

mod arrays;
mod assignment;
mod backend;
mod bitblast;
mod explain;
mod feasible;
mod integers;
mod mcsat;
mod model;
mod options;
mod products;
mod race;
mod sat;
mod solver;
#[cfg(test)]
mod testing;
mod tuning;

pub use options::{Engine, Explain, SolverOptions, Stats};
pub use solver::{Answer, Solver, SolverError};
pub use wordbmc_runtime::Interrupt;
pub use wordbmc_terms::{ArrayValue, Bv, MAX_NESTING, MAX_WIDTH, Op, Sort, SortError, Term, Terms, Value};

#[doc(hidden)]
pub use {feasible::quickxplain, tuning::Tuning};
