//! SMT-LIB 2.6 scripts in the logics QF_BV and QF_ABV.

mod constant_arrays;
mod cores;
mod definitions;
mod lexer;
mod operators;
mod printer;
mod scope;
mod session;
mod sort_syntax;
mod sorts;
mod terms;

pub use printer::Printer;
pub use session::{Outcome, Session};
