//! SMT-LIB 2.6 in the logics QF_BV and QF_ABV: tokens, sorts, terms and scopes, and a printer of terms.

mod constant_arrays;
pub mod lexer;
mod operators;
mod printer;
pub mod scope;
pub mod sort_syntax;
pub mod sorts;
pub mod terms;

pub use printer::Printer;
