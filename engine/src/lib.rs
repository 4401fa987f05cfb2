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
    rewrite::Linear,
    term::{Evaluator, Kind, TermMap},
};

#[doc(hidden)]
pub fn tune(name: &'static str, default: u64) -> u64 { // TUNE
    thread_local!(static C: std::cell::RefCell<Vec<(usize, u64)>> = Default::default());
    C.with_borrow_mut(|c| { if let Some(x) = c.iter().find(|x| x.0 == name.as_ptr() as usize) { return x.1 } let v = std::env::var(name).map_or(default, |v| v.parse().unwrap()); c.push((name.as_ptr() as usize, v)); v })
}
