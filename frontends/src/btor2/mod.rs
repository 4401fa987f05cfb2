//! BTOR2 models, their witnesses, and the info files that Yosys writes beside them.

mod builder;
mod info;
mod line;
mod witness;
mod writer;

pub use builder::{read, read_with_ids};
pub use info::{Clock, Info};
pub use line::{Line, Statement};
pub use witness::{read_witnesses, write_frames, write_witness};
pub use writer::write_circuit;
