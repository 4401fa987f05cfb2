//! The bit level: a hashed graph of gates, each operator's circuit, and clauses for the gates that are read.

mod blaster;
mod cnf;
mod graph;
mod operators;
mod restate;

pub use blaster::{Blaster, Leaf};
pub use cnf::{ClauseSink, Cnf};
pub use graph::{Edge, Gate, Graph};
pub use restate::Restater;
