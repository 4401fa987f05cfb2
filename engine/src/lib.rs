//! An incremental solver for bit-vectors and arrays: MCSAT, a bit-blasting baseline, and a portfolio of the two.
//!
//! Start at [`Solver`]. Items that are hidden from this documentation serve the other wordbmc crates, and may change
//! in any release.

mod arrays;
mod assignment;
mod backend;
mod bdd;
mod bitblast;
mod cadical;
mod circuit;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod cycles;
mod explain;
mod feasible;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod ic3;
mod integers;
mod interrupt;
mod lit;
mod mcsat;
mod model;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod netlist;
mod options;
mod race;
mod sat;
#[doc(hidden)]
pub mod scheduler;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod simulation;
mod solver;
mod sweep;
#[cfg(test)]
mod testing;
mod tuning;

pub use interrupt::Interrupt;
pub use options::{Engine, Explain, SolverOptions, Stats};
pub use solver::{Answer, Solver, SolverError};
pub use wordbmc_terms::{ArrayValue, Bv, MAX_NESTING, MAX_WIDTH, Op, Sort, SortError, Term, Terms, Value};

#[doc(hidden)]
pub use {
    feasible::quickxplain,
    interrupt::Halt,
    sweep::sweep,
    tuning::Tuning,
    wordbmc_terms::{Evaluator, Kind, Linear, TermMap, apply_words},
};
