//! From the operators of the source to the few that have derivatives, as Annex F of IEEE 1800 derives them.
//!
//! Clocks are rewritten as there too: a condition waits for its tick. With a tick in every frame nothing waits.

mod properties;
mod sequences;

pub use properties::ahead;
