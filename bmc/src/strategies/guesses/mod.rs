//! What random runs suggest about a design's words.

mod counters;
mod equations;
pub(super) mod samples;

use crate::trace::Frame;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, Terms};

/// Linear relations that all samples satisfy.
pub(super) fn relations(store: &mut Terms, samples: &[Frame], budget: &Interrupt) -> Result<Vec<Term>, Halt> {
    Ok([equations::guess(store, samples, budget)?, counters::guess(store, samples, budget)?].concat())
}
