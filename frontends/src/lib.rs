//! The file formats of wordbmc: Verilog, BTOR2, AIGER, SMT-LIB and task files in; witnesses in and out; VCD out.
//!
//! This crate is a part of [`wordbmc`](https://docs.rs/wordbmc), which has the public interface. Its own items are
//! hidden, and may change in any release.

#![allow(missing_docs)]

#[doc(hidden)]
pub mod aiger;
#[doc(hidden)]
pub mod btor2;
#[doc(hidden)]
pub mod certificate;
mod child;
mod cut;
mod error;
mod format;
#[doc(hidden)]
mod inits;
pub mod input;
mod listing;
#[doc(hidden)]
pub mod miter;
mod monitor;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod sby;
#[doc(hidden)]
pub mod smtlib;
mod system;
#[doc(hidden)]
pub mod vcd;
#[doc(hidden)]
pub mod verilog;
mod witness;

#[doc(hidden)]
pub use {
    error::{InputError, quoted},
    format::Format,
    listing::Listing,
    system::{Input, Justice, Label, MAX_NODES, Place, Ports, Property, State, Statement, System},
    witness::{Assignments, Witness},
};
