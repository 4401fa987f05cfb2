//! The bit level of wordbmc: circuits and their clauses, CaDiCaL, and IC3, simulation, sweeping and fair cycles on them.
//!
//! This crate is a part of [`wordbmc`](https://docs.rs/wordbmc), which has the public interface. Its own items may
//! change in any release.

#![allow(missing_docs)]

pub mod cadical;
pub mod circuit;
pub mod cycles;
pub mod ic3;
mod lit;
pub mod netlist;
mod sat;
pub mod simulation;
mod sweep;
mod tuning;

pub use lit::Lit;
pub use sweep::sweep;
pub use tuning::Tuning;
