//! Random designs, and judges that share no code with the checker.

pub mod data;
pub mod differential;
pub mod exhaustive;
pub mod generate;
pub mod netlist;
pub mod outside;
pub mod proofs;
pub mod reference;
pub mod shrink;
pub mod smtlib;
pub mod synthesised;
