//! SMT-LIB 2.6 scripts in the logics QF_BV and QF_ABV.

mod definitions;
mod lexer;
mod operators;
mod printer;
mod scope;
mod session;
mod sorts;
mod terms;

pub use printer::Printer;
pub use session::{Outcome, Session};
