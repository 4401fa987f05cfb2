//! BTOR2 models and witnesses.

mod builder;
mod line;
mod witness;

pub use builder::read;
pub use line::{Line, Statement};
pub use witness::{read_witnesses, write_witness};
