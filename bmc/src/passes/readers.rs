//! Which terms read which, within a frame and from one frame to the next.

use smallvec::SmallVec;
use wordbmc_frontends::System;
use wordbmc_terms::Term;

pub(crate) struct Readers(Vec<SmallVec<[Term; 2]>>);

impl Readers {
    /// Only these terms count as readers. An operator reads its operands, and a state its initial and next values.
    pub fn among(system: &System, terms: impl Iterator<Item = Term>) -> Readers {
        let mut readers = vec![SmallVec::new(); system.terms.len()];
        for term in terms {
            system.terms.args(term).iter().for_each(|operand| readers[operand.index()].push(term));
            if let Some(state) = system.state_of(term).map(|position| &system.states[position]) {
                [state.init, state.next].into_iter().flatten().for_each(|value| readers[value.index()].push(term));
            }
        }
        Readers(readers)
    }

    pub fn of(&self, term: Term) -> &[Term] {
        &self.0[term.index()]
    }

    /// By the index of a term: whether one of the sources is in its cone of influence.
    pub fn reached_from(&self, sources: &[Term]) -> Vec<bool> {
        let mut is_reached = vec![false; self.0.len()];
        let mut todo = sources.to_vec();
        while let Some(term) = todo.pop() {
            if !std::mem::replace(&mut is_reached[term.index()], true) {
                todo.extend(self.of(term));
            }
        }
        is_reached
    }
}
