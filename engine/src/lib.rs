//! An incremental solver for bit-vectors and arrays: MCSAT, a bit-blasting baseline, and a portfolio of the two.
//!
//! Start at [`Solver`]. Items that are hidden from this documentation serve the other wordbmc crates, and may change
//! in any release.

mod arrays;
mod assignment;
mod backend;
mod bitblast;
mod cadical;
mod circuit;
mod explain;
mod feasible;
mod interrupt;
mod lit;
mod mcsat;
mod model;
mod op;
mod options;
mod race;
mod rewrite;
mod sat;
mod solver;
mod sweep;
mod term;
#[cfg(test)]
mod testing;
mod value;

pub use interrupt::Interrupt;
pub use op::{MAX_NESTING, MAX_WIDTH, Op, Sort, SortError};
pub use options::{Engine, Explain, SolverOptions, Stats};
pub use solver::{Answer, Solver, SolverError};
pub use term::{Term, Terms};
pub use value::{ArrayValue, Bv, Value};

#[doc(hidden)]
pub use {
    feasible::quickxplain,
    mcsat::NARROW,
    rewrite::Linear,
    term::{Evaluator, Kind, TermMap},
};
