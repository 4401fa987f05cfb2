//! On how many occurrences of some signals a failure can rely at once.
//!
//! A failure that only needs two words to differ, once, needs one bit of them. This counts such needs through the
//! gates and 1-bit registers up to the properties: both operands of an AND that must be 1, but only one if it must be 0.

use super::Readers;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_terms::{Op, Term};

/// More than is worth counting, or what cannot be counted.
pub(super) const MANY: u32 = 16;

/// The occurrences that a signal's being 0, and its being 1, can rely on.
pub(super) type Needs = [u32; 2];

pub(super) struct Reliance<'a> {
    system: &'a System,
    readers: Readers,
    /// The terms that it has visited since this was last taken.
    pub steps: Cell<u64>,
}

impl<'a> Reliance<'a> {
    pub fn new(system: &'a System) -> Reliance<'a> {
        let readers = Readers::among(system, system.terms.since(0));
        Reliance { system, readers, steps: Cell::new(0) }
    }

    pub fn readers(&self, term: Term) -> &[Term] {
        self.readers.of(term)
    }

    /// By property: the occurrences of the `sources` that its failure relies on. `None` if a word or a constraint
    /// relies on them, since that can happen in every frame.
    pub fn of_properties(&self, sources: &[Term], own: Needs) -> Option<Vec<u32>> {
        let needs = self.of_terms(sources, own)?;
        let to_be_true = |term: &Term| needs.get(term).map_or(0, |needs| needs[1]);
        let is_free = self.system.constraints.iter().all(|constraint| to_be_true(constraint) == 0);
        is_free.then(|| self.system.properties.iter().map(|property| to_be_true(&property.bad)).collect())
    }

    /// The registers that depend on the sources, in their order. `None` unless each failure relies on at most one
    /// occurrence.
    pub fn relays(&self, sources: &[Term], own: Needs) -> Option<Vec<(Term, Needs)>> {
        self.of_properties(sources, own).filter(|counts| counts.iter().all(|&count| count <= 1))?;
        let needs = self.of_terms(sources, own)?;
        Some(self.system.states.iter().filter_map(|state| Some((state.term, *needs.get(&state.term)?))).collect())
    }

    /// By term that depends on the sources.
    fn of_terms(&self, sources: &[Term], own: Needs) -> Option<FxHashMap<Term, Needs>> {
        let mut needs: FxHashMap<Term, Needs> = sources.iter().map(|&source| (source, own)).collect();
        let mut todo: BTreeSet<Term> = sources.iter().flat_map(|&source| self.readers(source)).copied().collect();
        while let Some(term) = todo.pop_first() {
            self.steps.set(self.steps.get() + 1);
            let new = self.needs(term, &needs).filter(|_| !sources.contains(&term))?.map(|count| count.min(MANY));
            if needs.insert(term, new) != Some(new) {
                todo.extend(self.readers(term));
            }
        }
        Some(needs)
    }

    fn needs(&self, term: Term, known: &FxHashMap<Term, Needs>) -> Option<Needs> {
        let terms = &self.system.terms;
        let of = |term: Term| known.get(&term).copied().unwrap_or([0, 0]);
        let [a, b, c] = terms.operands(term).map(of);
        let either = |first: Needs, second: Needs| [first[0].max(second[0]), first[1].max(second[1])];
        let select = |then: Needs, otherwise: Needs| either(then.map(|n| n + a[1]), otherwise.map(|n| n + a[0]));
        match terms.op(term) {
            _ if terms.width(term) != 1 => None,
            Some(Op::Not) => Some([a[1], a[0]]),
            Some(Op::And) => Some([a[0].max(b[0]), a[1] + b[1]]),
            Some(Op::Or) => Some([a[0] + b[0], a[1].max(b[1])]),
            Some(Op::Xor) => Some(select([b[1], b[0]], b)),
            Some(Op::Ite) => Some(select(b, c)),
            Some(_) => None,
            None => {
                let state = &self.system.states[self.system.state_of(term)?];
                Some([state.init, state.next].into_iter().flatten().map(of).fold([0, 0], either))
            }
        }
    }
}
