//! Asserts shared lemmas in the frames of an unrolling.

use super::{Paths, Style};
use crate::design::Design;
use crate::evidence::{Lemmas, Part};
use crate::options;
use crate::unroll::Start;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, TermMap};

#[derive(Default)]
pub(super) struct Assumed {
    batches: Vec<Batch>,
    asserted: FxHashSet<Term>,
}

/// The lemmas of one strategy, as far as they can be said of this design.
struct Batch {
    lemmas: Arc<Lemmas>,
    parts: Vec<Part>,
    variables: FxHashMap<Term, Term>,
    /// The frames before this one have those parts.
    frames: usize,
}

impl Batch {
    fn new(lemmas: &Arc<Lemmas>, design: &Design) -> Batch {
        let (parts, variables) = lemmas.about(design);
        Batch { lemmas: lemmas.clone(), parts, variables, frames: 0 }
    }
}

/// For `--self-check`: asks a new solver whether each lemma holds in the frames that it claims.
/// One that claims all frames is asked only up to the last frame that another names.
pub(crate) fn verify_lemmas(lemmas: &Arc<Lemmas>, budget: &Interrupt) -> Result<(), Halt> {
    let options = options::for_verifying();
    let mut paths = Paths::new(lemmas.base.clone(), Style::Functional, Start::Initial, &options, budget);
    let batch = Batch::new(lemmas, &lemmas.base);
    let last_frame = batch.parts.iter().filter_map(|&(_, last)| last).max().unwrap_or(0);
    for frame in 0..=last_frame {
        paths.extend()?;
        let facts = paths.facts(&batch, frame)?;
        let all_hold = paths.solver.terms().all(facts);
        let one_fails = paths.solver.terms().not(all_hold);
        if paths.exists(&[one_fails], &[])? {
            return Err(Halt::Fault(format!("self-check: a shared lemma does not hold in frame {frame}")));
        }
        paths.solver.assert(all_hold)?;
    }
    Ok(())
}

impl Paths {
    /// Asserts lemmas in each frame so far for which they hold. Paths that start anywhere get only the invariants.
    pub fn assume(&mut self, latest: &[Arc<Lemmas>], only_invariants: bool) -> Result<(), Halt> {
        let mut batches = std::mem::take(&mut self.assumed.batches);
        batches.retain(|batch| latest.iter().any(|lemmas| Arc::ptr_eq(lemmas, &batch.lemmas)));
        for lemmas in latest {
            if !batches.iter().any(|batch| Arc::ptr_eq(lemmas, &batch.lemmas)) {
                let mut batch = Batch::new(lemmas, &self.design);
                batch.parts.retain(|(_, last)| !only_invariants || last.is_none());
                batches.push(batch);
            }
        }
        let outcome = batches.iter_mut().try_for_each(|batch| self.assert_batch(batch));
        self.assumed.batches = batches;
        outcome
    }

    fn assert_batch(&mut self, batch: &mut Batch) -> Result<(), Halt> {
        for frame in batch.frames..self.frames {
            for fact in self.facts(batch, frame)? {
                if self.assumed.asserted.insert(fact) {
                    self.solver.assert(fact)?;
                }
            }
            batch.frames = frame + 1;
        }
        Ok(())
    }

    /// What the lemmas say of one frame.
    fn facts(&mut self, batch: &Batch, frame: usize) -> Result<Vec<Term>, Halt> {
        let source = &batch.lemmas.invariant.terms;
        let mut copies = TermMap::default();
        let mut facts = Vec::new();
        for &(part, _) in batch.parts.iter().filter(|(_, last)| last.is_none_or(|last| frame <= last)) {
            for variable in source.variables_of(part) {
                copies.insert(variable, self.at(batch.variables[&variable], frame)?);
            }
            facts.push(self.solver.terms().import(source, part, &mut copies));
        }
        Ok(facts)
    }
}
