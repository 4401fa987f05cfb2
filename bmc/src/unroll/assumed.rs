//! Asserts shared lemmas in the frames of an unrolling.

use super::Paths;
use crate::knowledge::Lemmas;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_engine::{Halt, Term, TermMap};

#[derive(Default)]
pub(super) struct Assumed {
    lemmas: Option<Arc<Lemmas>>,
    parts: Vec<(Term, Option<usize>)>,
    variables: FxHashMap<Term, Term>,
    /// The frames before this one have those parts.
    frames: usize,
    asserted: FxHashSet<Term>,
}

impl Paths {
    /// Asserts lemmas in each frame so far for which they hold. Paths that start anywhere get only the invariants.
    pub fn assume(&mut self, lemmas: &Arc<Lemmas>, only_invariants: bool) -> Result<(), Halt> {
        if !self.assumed.lemmas.as_ref().is_some_and(|known| Arc::ptr_eq(known, lemmas)) {
            (self.assumed.parts, self.assumed.variables) = lemmas.about(&self.design);
            self.assumed.parts.retain(|(_, last)| !only_invariants || last.is_none());
            self.assumed.lemmas = Some(lemmas.clone());
            self.assumed.frames = 0;
        }
        let source = &lemmas.invariant.terms;
        for frame in self.assumed.frames..self.frames {
            let mut copies = TermMap::default();
            for (part, _) in
                self.assumed.parts.clone().into_iter().filter(|(_, last)| last.is_none_or(|last| frame <= last))
            {
                for variable in source.variables_of(part) {
                    copies.insert(variable, self.at(self.assumed.variables[&variable], frame)?);
                }
                let fact = self.solver.terms().import(source, part, &mut copies);
                if self.assumed.asserted.insert(fact) {
                    self.solver.assert(fact)?;
                }
            }
            self.assumed.frames = frame + 1;
        }
        Ok(())
    }
}
