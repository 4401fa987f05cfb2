//! The bit level: a hashed graph of gates, each operator's circuit, and clauses for the gates that are read.

mod blaster;
mod cnf;
mod graph;
mod operators;

pub(crate) use blaster::{Blaster, Leaf};
pub(crate) use cnf::{ClauseSink, Cnf};
pub(crate) use graph::{Edge, Gate, Graph};
