//! What is known of one property.

use crate::cache::Experience;
use crate::evidence::Evidence;
use crate::trace::Path;
use std::fmt;
use std::sync::Arc;
use wordbmc_engine::Engine;

/// The kind of search that has settled a property.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverKind {
    /// The MCSAT search, on a design that has words at word level.
    Mcsat,
    /// A search on bits alone, whichever engine it belongs to.
    #[default]
    Bits,
}

impl fmt::Display for SolverKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            SolverKind::Mcsat => "mcsat",
            SolverKind::Bits => "bits",
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Property {
    /// If not, it belongs to another shard, and is only a hypothesis for induction.
    pub is_wanted: bool,
    /// It holds in the frames before this one, as far as they are to be checked.
    pub cleared: usize,
    /// The shortest known path on which it fails.
    pub failure: Option<Path>,
    /// The depth of the induction that proved it.
    pub induction: Option<usize>,
    /// The first proof by any strategy.
    pub proof: Option<Arc<Evidence>>,
    /// Whether a proof counts. Under a bound only induction proves, to a depth that the bound fixes. Whether another
    /// proof comes in time is a matter of luck, so it only clears the bound. One that has counted goes on counting,
    /// since other proofs may lean on it.
    pub is_proved: bool,
    /// The strategy that last made it fail, proved it or cleared a frame.
    pub settled_by: Option<Credit>,
    /// The one that last cleared a frame.
    pub cleared_by: Option<Credit>,
    /// Induction of a lesser depth has been tried on its group.
    pub next_depth: usize,
    /// Whether the cache had its frames, its proof or its failure, for the same cone.
    pub is_cached: bool,
    /// Those who won in an earlier run.
    pub favourites: Vec<Credit>,
    pub experience: Experience,
}

/// Who has found something, and after how much work.
#[derive(Clone, Copy)]
pub(crate) struct Credit {
    pub strategy: &'static str,
    pub engine: Engine,
    pub solver: SolverKind,
    pub work: u64,
}

impl Property {
    /// What stays known for the other kind of run, which has other groups and other winners.
    pub(super) fn handed_over(&self) -> Property {
        Property { next_depth: 0, favourites: Vec::new(), ..self.clone() }
    }

    pub fn is_decided(&self) -> bool {
        self.failure.is_some() || self.proof.is_some()
    }

    pub fn failing_frame(&self) -> Option<usize> {
        self.failure.as_ref().map(|path| path.len() - 1)
    }
}
