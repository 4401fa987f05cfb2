//! AIGER 1.9 models, ASCII and binary, and their witnesses.

mod binary;
mod builder;
mod syntax;
mod witness;
mod writer;

pub use binary::to_binary;
pub use builder::read;
pub(crate) use syntax::{Mapped, read_mapping};
pub use witness::{read_witnesses, write_witness};
pub use writer::write_circuit;
