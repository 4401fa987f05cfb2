//! What may speed up the work on a property. None of it is taken to be true.

use super::lesson::Lesson;
use crate::trace::Path;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use wordbmc_terms::Term;

/// The strategy that has learnt a lesson, and can use it again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Source {
    Bounded,
    Ic3,
    WordIc3,
    /// With the number of a kind of invariant.
    Cases(u8),
}

/// Where induction had best start in a run with no bound.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct DepthHints {
    /// The depth that has proved the property, in this revision or an earlier one.
    pub won: Option<usize>,
    /// The depth that runs on the same cone have got to.
    pub reached: usize,
}

impl DepthHints {
    pub fn first(self) -> usize {
        self.won.unwrap_or(self.reached)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Experience {
    /// A path on which it has failed, and the variables that the design did not have then.
    pub failure: Option<(Path, Arc<[Term]>)>,
    pub depths: DepthHints,
    /// Those of an earlier run, until this one has its own.
    pub lessons: BTreeMap<Source, Arc<Lesson>>,
}
