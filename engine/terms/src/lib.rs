//! Sorts, values and terms of bit-vectors and arrays, rewritten as they are made. There is no solver here.
//!
//! The crates `wordbmc` and `wordbmc-engine` export these types again. Items that are hidden from this documentation
//! serve them, and may change in any release.

mod interner;
mod op;
mod rewrite;
mod term;
#[doc(hidden)]
pub mod testing;
mod value;

pub use op::{MAX_NESTING, MAX_WIDTH, Op, Sort, SortError};
pub use term::{Term, Terms};
pub use value::{ArrayValue, Bv, Value};

#[doc(hidden)]
pub use {
    interner::Interner,
    rewrite::Linear,
    term::{Evaluator, Kind, TermMap},
    value::apply_words,
};
