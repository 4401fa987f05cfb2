//! What a run has had from the cache, beside whole verdicts.

use serde::{Deserialize, Serialize};

/// What a check has taken from the [cache](crate::Options::cache), beside the verdicts that are
/// [`cached`](crate::PropertyReport::cached).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reuse {
    /// How many old lemmas were tried.
    pub lemmas_tried: usize,
    /// How many of those were shown to hold still, in all frames or in the first ones.
    pub lemmas_kept: usize,
    /// How many old paths still lead to a failure or a goal.
    pub paths: usize,
    /// The entries that were passed over or could not be written, each with the cause.
    pub notes: Vec<String>,
}

impl Reuse {
    pub(crate) fn add_lemmas(&mut self, tried: usize, kept: usize) {
        self.lemmas_tried += tried;
        self.lemmas_kept += kept;
    }

    pub(crate) fn absorb(&mut self, other: &Reuse) {
        self.add_lemmas(other.lemmas_tried, other.lemmas_kept);
        self.paths += other.paths;
        self.notes.extend(other.notes.iter().cloned());
        self.notes.sort_unstable();
        self.notes.dedup();
    }
}
