//! Random designs, and judges that share no code with the checker.

pub mod assertions;
pub mod calls;
pub mod case;
pub mod commands;
pub mod data;
pub mod differential;
pub mod evaluator;
pub mod exhaustive;
pub mod files;
pub mod gates;
pub mod generate;
pub mod lassos;
pub mod machine;
pub mod netlist;
pub mod outside;
pub mod parts;
pub mod reading;
pub mod reference;
pub mod settings;
pub mod shards;
pub mod shrink;
pub mod smtlib;
pub mod synthesised;
pub mod tally;
pub mod temporal;
pub mod verdicts;
