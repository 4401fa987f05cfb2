//! Asserts shared lemmas in the frames of an unrolling.

use super::Paths;
use crate::knowledge::Lemmas;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_engine::{Halt, Term, TermMap};

#[derive(Default)]
pub(super) struct Assumed {
    batches: Vec<Batch>,
    asserted: FxHashSet<Term>,
}

/// The lemmas of one strategy, as far as they can be said of this design.
struct Batch {
    lemmas: Arc<Lemmas>,
    parts: Vec<(Term, Option<usize>)>,
    variables: FxHashMap<Term, Term>,
    /// The frames before this one have those parts.
    frames: usize,
}

impl Paths {
    /// Asserts lemmas in each frame so far for which they hold. Paths that start anywhere get only the invariants.
    pub fn assume(&mut self, latest: &[Arc<Lemmas>], only_invariants: bool) -> Result<(), Halt> {
        let mut batches = std::mem::take(&mut self.assumed.batches);
        batches.retain(|batch| latest.iter().any(|lemmas| Arc::ptr_eq(lemmas, &batch.lemmas)));
        for lemmas in latest {
            if !batches.iter().any(|batch| Arc::ptr_eq(lemmas, &batch.lemmas)) {
                let (mut parts, variables) = lemmas.about(&self.design);
                parts.retain(|(_, last)| !only_invariants || last.is_none());
                batches.push(Batch { lemmas: lemmas.clone(), parts, variables, frames: 0 });
            }
        }
        let outcome = batches.iter_mut().try_for_each(|batch| self.assert_batch(batch));
        self.assumed.batches = batches;
        outcome
    }

    fn assert_batch(&mut self, batch: &mut Batch) -> Result<(), Halt> {
        let source = &batch.lemmas.invariant.terms;
        for frame in batch.frames..self.frames {
            let mut copies = TermMap::default();
            for &(part, _) in batch.parts.iter().filter(|(_, last)| last.is_none_or(|last| frame <= last)) {
                for variable in source.variables_of(part) {
                    copies.insert(variable, self.at(batch.variables[&variable], frame)?);
                }
                let fact = self.solver.terms().import(source, part, &mut copies);
                if self.assumed.asserted.insert(fact) {
                    self.solver.assert(fact)?;
                }
            }
            batch.frames = frame + 1;
        }
        Ok(())
    }
}
